package panics

import (
	"bufio"
	"bytes"
	"fmt"
	"log"
	"os"
	"strings"
	"unicode"
)

// The state of a value of the library may make its methods panic.

func used() strings.Builder {
	var text strings.Builder
	text.WriteByte('a')
	return text
}

func CopiedBuilder() {
	text := used()
	for { // want not nonterminating
		text.WriteByte('a')
	}
}

// A copy of a builder that has not been used is as good as a new one.
func BuilderByValue(text strings.Builder) {
	for { // want nonterminating
		fmt.Fprint(&text, 1)
	}
}

func ReplacedBuilder() {
	var text strings.Builder
	for { // want not nonterminating
		text.WriteByte('a')
		text = used()
	}
}

func ReplacedThroughAPointer(text *strings.Builder) {
	*text = used()
	for { // want not nonterminating
		text.WriteByte('a')
	}
}

type renamed strings.Builder

func ReplacedAsAnotherType(text *strings.Builder) {
	*(*renamed)(text) = renamed(used())
	for { // want not nonterminating
		text.WriteByte('a')
	}
}

type page struct{ text strings.Builder }

func (p *page) add() { p.text.WriteByte('a') }

func InACopiedStruct() {
	var first page
	first.add()
	second := first
	for { // want not nonterminating
		second.add()
	}
}

func ZeroScanner() {
	var lines bufio.Scanner
	for { // want not nonterminating
		lines.Scan()
	}
}

func scanForEver(lines *bufio.Scanner) {
	for { // want not nonterminating
		lines.Scan()
	}
}

func PassesAZeroScanner() { scanForEver(new(bufio.Scanner)) }

func ZeroLogger() {
	var logger log.Logger
	for { // want not nonterminating
		logger.Println()
	}
}

func NilInAnInterface() {
	var text *bytes.Buffer
	for { // want not nonterminating
		fmt.Fprint(text, 1)
	}
}

func NilUnderAConstructor() {
	var text *strings.Reader
	lines := bufio.NewScanner(text)
	for { // want not nonterminating
		lines.Scan()
	}
}

func BehindAnOwnInterface() {
	var text interface{ Truncate(int) } = &bytes.Buffer{}
	for { // want not nonterminating
		text.Truncate(1)
	}
}

func NilFunction() {
	for { // want not nonterminating
		strings.IndexFunc("a", nil)
	}
}

func NilTable() {
	for { // want not nonterminating
		unicode.In('a', nil)
	}
}

func FromAConstructor() {
	lines := bufio.NewScanner(os.Stdin)
	for { // want nonterminating
		lines.Scan()
	}
}

func FromTheCaller(p *page) {
	for { // want nonterminating
		p.add()
	}
}

func NewBuilder() {
	text := strings.Builder{}
	for { // want nonterminating
		fmt.Fprint(&text, 1)
	}
}

func PrintsACycle() {
	scope := map[string]any{}
	scope["self"] = scope
	fmt.Println(scope)
	for { // want not nonterminating
	}
}
