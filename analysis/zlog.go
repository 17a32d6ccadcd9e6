package analysis

import (
	"fmt"
	"os"
	"runtime/debug"
)

var searchLog = func() func(string) {
	if os.Getenv("LOG") == "" {
		return nil
	}
	return func(l string) { fmt.Fprintln(os.Stderr, l) }
}()

func init() {
	if searchLog != nil {
		os.Setenv("GOTRACEBACK", "1")
	}
}
func traceFault() {
	if searchLog != nil {
		if r := recover(); r != nil {
			os.Stderr.Write(debug.Stack())
			panic(r)
		}
	}
}
