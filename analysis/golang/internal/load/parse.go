package load

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"strings"

	"lariat/internal/source"
)

// parse returns as much of a file as is safe to check, and its errors.
func parse(positions *token.FileSet, name, text string) (*ast.File, []source.Error) {
	file, err := parser.ParseFile(positions, name, text, parser.ParseComments|parser.SkipObjectResolution)
	errorAt := func(offset int, message string) source.Error {
		return source.Error{Span: source.Span{Start: offset, End: min(offset+1, len(text))}, Message: message}
	}
	if deep := tooDeepIn(file); deep.IsValid() {
		file.Decls = nil
		message := fmt.Sprintf("this is nested more deeply than the limit of %d", source.MaxDepth)
		return file, []source.Error{errorAt(int(deep-file.FileStart), message)}
	}
	// Where CR alone ends the lines, a comment takes in the rest of the file.
	if !strings.Contains(text, "\n") && strings.Contains(strings.TrimSpace(text), "\r") {
		return file, []source.Error{errorAt(strings.Index(text, "\r"), "Go does not take CR alone for the end of a line; save the file with LF or CRLF")}
	}
	var faults []source.Error
	list, _ := errors.AsType[scanner.ErrorList](err)
	for _, e := range list {
		faults = append(faults, errorAt(e.Pos.Offset, e.Msg))
	}
	return file, faults
}

// tooDeepIn returns the place of the first node past the limit on nesting, if there is one.
func tooDeepIn(file *ast.File) (at token.Pos) {
	ast.Walk(depthMeter{found: &at}, file)
	return at
}

type depthMeter struct {
	depth      int
	inFunction bool
	found      *token.Pos
}

// Visit implements [ast.Visitor].
func (m depthMeter) Visit(n ast.Node) ast.Visitor {
	if m.found.IsValid() {
		return nil
	}
	switch n.(type) {
	case *ast.BlockStmt:
		m.inFunction = true
	case *ast.BinaryExpr:
		// Generated code joins thousands of strings into one constant, which is never lowered.
		if m.inFunction {
			m.depth++
		}
	case *ast.Ident, *ast.BasicLit, *ast.KeyValueExpr, *ast.CaseClause, *ast.CommClause,
		*ast.ExprStmt, *ast.AssignStmt, *ast.IncDecStmt, *ast.ReturnStmt, *ast.DeclStmt, *ast.BranchStmt:
		// These add no level that a reader would count.
	case ast.Expr, ast.Stmt:
		m.depth++
	}
	if m.depth > source.MaxDepth {
		*m.found = n.Pos()
		return nil
	}
	return m
}
