package server

import (
	"go/format"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"lariat/analysis"
)

// asGofmtWould takes edits, in order, to the comments above a header. If those are the doc comment
// of a Go function, it lays them out as gofmt does: with directives last, and a gap after a list.
func (v *view) asGofmtWould(header int, edits []protocol.TextEdit) []protocol.TextEdit {
	line := v.lineAt(header)
	if v.doc.language != analysis.Go || line.Start != header || !strings.HasPrefix(v.slice(line), "func") || len(edits) == 0 {
		return edits
	}
	doc := point(header)
	for doc.Start > 0 {
		above := v.lineAt(doc.Start - 1)
		if above.Start >= doc.Start || !strings.HasPrefix(v.slice(above), "//") {
			break
		}
		doc.Start = above.Start
	}
	edited := v.slice(doc)
	for _, edit := range slices.Backward(edits) {
		span := v.span(edit.Range)
		if span.Start < doc.Start || span.End > doc.End {
			return edits
		}
		edited = edited[:span.Start-doc.Start] + edit.NewText + edited[span.End-doc.Start:]
	}
	if tidy := formatDoc(edited, v.lineEnd(line)); tidy != edited {
		return []protocol.TextEdit{v.edit(doc, tidy)}
	}
	return edits
}

func formatDoc(comment, lineEnd string) string {
	const before, after = "package p\n\n", "func f()\n"
	file, err := format.Source([]byte(before + comment + after))
	tidy, hasBefore := strings.CutPrefix(string(file), before)
	tidy, hasAfter := strings.CutSuffix(tidy, after)
	if err != nil || !hasBefore || !hasAfter {
		return comment
	}
	return strings.ReplaceAll(tidy, "\n", lineEnd)
}
