package testfile

import (
	"go/ast"
	"go/build"
	"go/build/constraint"
	"io"
	"path/filepath"
	"slices"
	"strings"
)

// buildLine returns one with all that limits the builds of the file, without which the test would break the others. It may give "".
func (d *Draft) buildLine() string {
	all := d.writtenConstraints()
	tags := tagsInName(filepath.Base(d.Path))
	if slices.ContainsFunc(d.Syntax.Imports, func(spec *ast.ImportSpec) bool { return spec.Path.Value == `"C"` }) {
		tags = append(tags, "cgo")
	}
	for _, tag := range tags {
		all = append(all, &constraint.TagExpr{Tag: tag})
	}
	if len(all) == 0 {
		return ""
	}
	whole := all[0]
	for _, next := range all[1:] {
		whole = &constraint.AndExpr{X: whole, Y: next}
	}
	return "//go:build " + whole.String()
}

// writtenConstraints returns the file's `//go:build` line, or else its `// +build` lines.
func (d *Draft) writtenConstraints() (all []constraint.Expr) {
	for _, group := range d.Syntax.Comments {
		for _, comment := range group.List {
			written, err := constraint.Parse(comment.Text)
			switch {
			case err != nil || comment.Pos() > d.Syntax.Package:
			case constraint.IsGoBuild(comment.Text):
				return []constraint.Expr{written}
			case group != d.Syntax.Doc:
				all = append(all, written)
			}
		}
	}
	return all
}

// tagsInName returns the GOOS and the GOARCH that a file's name asks for.
// Package go/build exports no list of those, so they are the fewest last words with which it takes the file.
func tagsInName(name string) []string {
	stem, _, _ := strings.Cut(name, ".")
	words := strings.Split(strings.TrimSuffix(stem, "_test"), "_")
	bare := build.Context{Compiler: "gc", OpenFile: func(string) (io.ReadCloser, error) {
		return io.NopCloser(strings.NewReader("package p")), nil
	}}
	for count := range min(3, len(words)) {
		bare.BuildTags = words[len(words)-count:]
		isTaken, _ := bare.MatchFile("", name)
		if isTaken {
			return bare.BuildTags
		}
	}
	return nil
}
