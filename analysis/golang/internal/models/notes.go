package models

import (
	"slices"
	"strings"

	"lariat/analysis/internal/ir"
)

// traits holds the symbols of the functions that have each.
var traits = map[ir.Traits][]string{
	ir.Total: strings.Fields(`runtime.appendTo runtime.mapStore runtime.concat runtime.bytesToString runtime.runeToString strconv.Itoa (*os.File).Write
		(*bytes.Buffer).Write (*bytes.Buffer).WriteByte (*bytes.Buffer).WriteRune (*bytes.Buffer).WriteString`),
	ir.Formats: strings.Fields(`fmt.Print fmt.Printf fmt.Println fmt.Sprint fmt.Sprintf fmt.Sprintln fmt.Fprint fmt.Fprintf fmt.Fprintln fmt.Errorf
		log.Print log.Printf log.Println (*log.Logger).Print (*log.Logger).Printf (*log.Logger).Println`),
	ir.KeepsArguments: strings.Fields("fmt.Print fmt.Println fmt.Sprint fmt.Sprintln log.Print log.Println"),
	ir.Varies:         {"runtime.Varies", "syscall.Getenv", "syscall.Environ"},
	ir.Yields:         {"runtime.Poll", "(*sync.Mutex).Unlock", "(*sync.RWMutex).Unlock", "(*sync.RWMutex).RUnlock"},
	ir.Interrupts: strings.Fields(`runtime.spawn runtime.SetFinalizer time.AfterFunc context.AfterFunc os.Exit
		log.Fatal log.Fatalf log.Fatalln (*log.Logger).Fatal (*log.Logger).Fatalf (*log.Logger).Fatalln`),
}

// TraitsOf returns those of a function of the runtime or the standard library, by its symbol.
func TraitsOf(symbol string) (all ir.Traits) {
	for trait, symbols := range traits {
		if slices.Contains(symbols, symbol) {
			all |= trait
		}
	}
	return all
}

// OpenField is a private field of the standard library that its constructors let a caller set.
type OpenField struct {
	// Length, if not 0, is the one that a buffer has.
	Length int64
}

// OpenFields holds them by their members' names.
var OpenFields = map[string]OpenField{
	"bytes.Buffer.buf": {}, "bytes.Reader.s": {}, "strings.Reader.s": {},
	"bufio.Reader.rd": {}, "bufio.Reader.buf": {Length: 4096},
	"bufio.Writer.wr": {}, "bufio.Writer.buf": {Length: 4096},
}

// streamMethods holds the names and types of the methods of io's modelStream.
var streamMethods = []string{"Read([]uint8)(int,error)", "ReadByte()(uint8,error)", "Write([]uint8)(int,error)", "WriteString(string)(int,error)"}

// StreamMethod returns the symbol of the model for a method with some name and type, or "".
func StreamMethod(method string) string {
	if !slices.Contains(streamMethods, method) {
		return ""
	}
	name, _, _ := strings.Cut(method, "(")
	return "(*io.modelStream)." + name
}
