// Package grammar is the tree-sitter parser of the while language. The parser
// in src is generated from grammar.js by `make grammar`.
package grammar

// #cgo CFLAGS: -std=c11 -I${SRCDIR}/src
// #include "src/parser.c"
import "C"

import (
	_ "embed" // for generatedParser
	"unsafe"
)

// Go's build cache does not see an included file in another folder. Embedding
// it makes a new parser rebuild this package; the linker drops the copy.
//
//go:embed src/parser.c
var generatedParser string

// Language returns the language, for go-tree-sitter's NewLanguage.
func Language() unsafe.Pointer { return unsafe.Pointer(C.tree_sitter_while()) }
