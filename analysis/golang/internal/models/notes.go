package models

import (
	"slices"
	"strings"

	"lariat/analysis/internal/ir"
)

// total holds the functions that only add to a text or a list, and return whatever numbers they are given.
var total = strings.Fields(`runtime.appendTo runtime.concat runtime.bytesToString runtime.runeToString
	fmt.Print fmt.Printf fmt.Println fmt.Sprint fmt.Sprintf fmt.Sprintln fmt.Fprint fmt.Fprintf fmt.Fprintln fmt.Errorf
	(*log.Logger).output strconv.Itoa
	(*bytes.Buffer).Write (*bytes.Buffer).WriteByte (*bytes.Buffer).WriteRune (*bytes.Buffer).WriteString`)

// TraitsOf returns those of a function of the runtime or the standard library, by its symbol.
func TraitsOf(symbol string) ir.Traits {
	switch {
	case slices.Contains(total, symbol):
		return ir.Total
	case symbol == "runtime.Poll":
		return ir.Yields
	case symbol == "runtime.spawn":
		return ir.Interrupts
	}
	return 0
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
