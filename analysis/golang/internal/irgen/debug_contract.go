package irgen

import (
	"go/ast"
	"slices"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/remark"
	"lariat/internal/source"
)

// noteContracts gives each function its `requires` comments, so that its calls can be checked in any file of the package.
func (m *module) noteContracts() {
	for _, file := range m.debug.Files {
		if m.debug.claims[m.debug.Positions.File(file.FileStart)] == "" {
			continue
		}
		pool := remark.NewPool(m.commentsOf(file))
		for _, notes := range m.functionsIn(file) {
			for _, comment := range pool.TakeContract(notes.Header) {
				notes.Contract = append(notes.Contract, ir.Requirement{Text: comment.Text, Span: comment.Span})
			}
		}
	}
}

// commentsOf returns the whole text of a file, and the places of its comments.
func (m *module) commentsOf(file *ast.File) (text string, comments []source.Span) {
	for _, group := range file.Comments {
		for _, comment := range group.List {
			comments = append(comments, m.spanOf(comment))
		}
	}
	return m.debug.Source(&ast.BadDecl{From: file.FileStart, To: file.FileEnd}), comments
}

// functionsIn returns the notes on those of a file, in the order of the source.
func (m *module) functionsIn(file *ast.File) (functions []*ir.FunctionDebug) {
	for i, definition := range m.debug.Functions {
		if at := definition.Node.Pos(); file.FileStart <= at && at < file.FileEnd {
			functions = append(functions, m.Functions[i].Debug)
		}
	}
	slices.SortStableFunc(functions, func(a, b *ir.FunctionDebug) int { return a.Extent.Start - b.Extent.Start })
	return functions
}
