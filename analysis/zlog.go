package analysis

import (
	"fmt"
	"os"
)

var searchLog = func() func(string) {
	if os.Getenv("LOG") == "" {
		return nil
	}
	return func(l string) { fmt.Fprintln(os.Stderr, l) }
}()
