package server

import (
	"regexp"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"lariat/analysis"
	"lariat/internal/source"
)

const commentPrefix = "// lariat: "

func commentText(kind analysis.CommentKind, text string) string {
	return strings.TrimSpace(commentPrefix + string(kind) + " " + text)
}

var ownComment = regexp.MustCompile(`(?m)^[ \t]*//( lariat:.*)?\r?$`)

// rewritesComments reports whether an edit is more than a keystroke, and only to Lariat's comments, as that of a code action is.
func rewritesComments(before, after string) bool {
	removed, added := difference(before, after)
	if removed.End-removed.Start <= 1 && added.End-added.Start <= 1 || !strings.Contains(before, commentPrefix) && !strings.Contains(after, commentPrefix) {
		return false
	}
	words := func(text string) string { return strings.Join(strings.Fields(text), "") }
	return words(before) != words(after) && words(ownComment.ReplaceAllString(before, "")) == words(ownComment.ReplaceAllString(after, ""))
}

func (loop *loopView) isBroken(index int) bool {
	return slices.ContainsFunc(loop.result.Broken, func(b analysis.BrokenComment) bool { return b.Index == index })
}

// fitsComments reports whether a proof can be written down for good. A name with a number, as in `left#2`, counts the namesakes
// in all the code that the proof has read. If some of that is in another file, an edit there could break the comment.
func fitsComments(result analysis.Result) bool {
	isNumbered := strings.Contains(result.Ranking+strings.Join(result.Invariants, ""), "#")
	return result.Ranking != "" && (!isNumbered || len(result.RestsOn) == 0)
}

// proofEdits writes a loop's proof into its comments, unless they state one
// that holds. Invariants that hold stay, whether or not the proof uses them.
func (v *view) proofEdits(loop *loopView) []protocol.TextEdit {
	result := loop.result
	stated := slices.ContainsFunc(loop.Comments, func(c analysis.Comment) bool { return c.Kind == analysis.Decreases })
	if !hasProof(result) || !fitsComments(result) || (stated || loop.Ignored) && len(result.Broken) == 0 {
		return nil
	}
	outdated := func(i int) bool {
		comment := loop.Comments[i]
		return loop.isBroken(i) || comment.Kind == analysis.Decreases && comment.Text != result.Ranking
	}
	lines := []string{commentText(analysis.Decreases, result.Ranking)}
	for _, invariant := range result.Invariants {
		lines = append(lines, commentText(analysis.Invariant, invariant))
	}
	for i, comment := range loop.Comments {
		if !outdated(i) {
			lines = slices.DeleteFunc(lines, func(line string) bool { return line == commentText(comment.Kind, comment.Text) })
		}
	}
	return v.rewriteComments(loop, outdated, lines)
}

func (v *view) ignoreEdits(loop *loopView) []protocol.TextEdit {
	return v.insertComments(loop, []string{commentText(analysis.Ignore, "")})
}

func (v *view) requireEdits(loop *loopView, condition string) []protocol.TextEdit {
	line := v.lineAt(loop.FunctionHeader.Start)
	if v.inDirective(line) || line.Start+len(v.indent(line)) < loop.FunctionHeader.Start {
		return nil
	}
	edit := v.edit(point(line.Start), block(v.indent(line), []string{commentText(analysis.Requires, condition)}, v.lineEnd(line)))
	return v.asGofmtWould(loop.FunctionHeader.Start, []protocol.TextEdit{edit})
}

// rewriteComments drops some of a loop's comments, and puts lines in the place of the first that starts a line above it.
func (v *view) rewriteComments(loop *loopView, drop func(index int) bool, lines []string) (edits []protocol.TextEdit) {
	for i, comment := range loop.Comments {
		if !drop(i) {
			continue
		}
		line := v.lineAt(comment.Span.Start)
		startsLine := line.Start+len(v.indent(line)) == comment.Span.Start
		if !startsLine || comment.Span.Start > loop.Header.Start {
			edits = append(edits, v.removal(comment.Span))
			continue
		}
		edits = append(edits, v.replacement(comment.Span, lines))
		lines = nil
	}
	if len(lines) == 0 {
		return v.asGofmtWould(loop.Header.Start, edits)
	}
	if insertion := v.insertComments(loop, lines); insertion != nil {
		return append(insertion, edits...)
	}
	return nil
}

// replacement puts whole lines in the place of a comment that starts its line.
func (v *view) replacement(comment source.Span, lines []string) protocol.TextEdit {
	first, last := v.lineAt(comment.Start), v.lineAt(comment.End)
	indent, end := v.indent(first), v.lineEnd(last)
	code := strings.TrimLeft(v.text[comment.End:last.End], " \t")
	if code == "" {
		return v.edit(source.Span{Start: first.Start, End: last.End + len(end)}, block(indent, lines, end))
	}
	return v.edit(source.Span{Start: first.Start, End: last.End - len(code)}, block(indent, lines, end)+indent)
}

// removal takes out a comment that shares a line with code, and the space before it. It joins no two words.
func (v *view) removal(comment source.Span) protocol.TextEdit {
	codeEnd := len(strings.TrimRight(v.text[:comment.Start], " \t"))
	lineEnd := v.lineAt(comment.End).End
	switch rest := v.text[comment.End:lineEnd]; {
	case strings.TrimSpace(rest) == "":
		return v.edit(source.Span{Start: codeEnd, End: lineEnd}, "")
	case rest[0] == ' ' || rest[0] == '\t':
		return v.edit(source.Span{Start: codeEnd, End: comment.End}, "")
	}
	return v.edit(source.Span{Start: codeEnd, End: comment.End}, " ")
}

// top returns where a loop starts, with the comments above it.
func (loop *loopView) top() int {
	if len(loop.Comments) == 0 {
		return loop.Header.Start
	}
	return min(loop.Comments[0].Span.Start, loop.Header.Start)
}

// insertComments puts whole-line comments where the loop will read them: above
// its line if it can, and otherwise by moving it to a line of its own. It
// returns nothing for a loop that has no such place.
func (v *view) insertComments(loop *loopView, lines []string) []protocol.TextEdit {
	start := loop.Header.Start
	line := v.lineAt(start)
	indent, end := v.indent(line), v.lineEnd(line)
	before := v.text[line.Start:start]
	previous := -1
	if loop.index > 0 {
		previous = v.loops[loop.index-1].Header.Start
	}
	// A loop on a function's first line would take the comments above it.
	isShared := loop.IsRecursion && loop.index+1 < len(v.loops) && v.loops[loop.index+1].Header.Start < line.End
	switch {
	case previous == start, v.inDirective(line), isShared:
		return nil
	case previous < line.Start && (loop.top() < line.Start || !v.mayStartInToken(before)):
		return v.asGofmtWould(start, []protocol.TextEdit{v.edit(point(line.Start), block(indent, lines, end))})
	case v.doc.language == analysis.Go && loop.IsRecursion:
		// A line end before a function literal could end the statement.
		return nil
	}
	gap := source.Span{Start: line.Start + len(strings.TrimRight(before, " \t")), End: start}
	return []protocol.TextEdit{v.edit(gap, end+block(indent, lines, end)+indent)}
}

// mayStartInToken looks for the end of a comment or a raw string. It is cautious, since a /* can itself be inside a comment.
func (v *view) mayStartInToken(line string) bool {
	return strings.Contains(line, "*/") || v.doc.language == analysis.Go && strings.Contains(line, "`")
}

// inDirective says that a new line end would cut a C preprocessor line short.
func (v *view) inDirective(line source.Span) bool {
	if v.doc.language != analysis.C {
		return false
	}
	above := strings.TrimSuffix(strings.TrimSuffix(v.text[:line.Start], "\n"), "\r")
	return strings.HasSuffix(above, `\`) || strings.HasPrefix(strings.TrimSpace(v.slice(line)), "#")
}

// assumeEdits puts an assumption just before a loop, without parting the loop from its comments.
func (v *view) assumeEdits(loop *loopView, condition string) []protocol.TextEdit {
	statement := "assume " + condition + ";"
	line := v.lineAt(loop.Header.Start)
	indent := v.indent(line)
	if line.Start+len(indent) < loop.Header.Start {
		return []protocol.TextEdit{v.edit(point(loop.Header.Start), statement+" ")}
	}
	line = v.lineAt(loop.top())
	return []protocol.TextEdit{v.edit(point(line.Start), block(indent, []string{statement}, v.lineEnd(line)))}
}

func (v *view) edit(span source.Span, text string) protocol.TextEdit {
	return protocol.TextEdit{Range: v.rangeOf(span), NewText: text}
}

func block(indent string, lines []string, end string) string {
	var text strings.Builder
	for _, line := range lines {
		text.WriteString(indent + line + end)
	}
	return text.String()
}

func (v *view) indent(line source.Span) string {
	text := v.slice(line)
	return text[:len(text)-len(strings.TrimLeft(text, " \t"))]
}

// lineEnd returns what ends a line or, for a last line, the one before it.
func (v *view) lineEnd(line source.Span) string {
	for _, end := range []string{"\r\n", "\n", "\r"} {
		if strings.HasPrefix(v.text[line.End:], end) || line.End == len(v.text) && strings.HasSuffix(v.text[:line.Start], end) {
			return end
		}
	}
	return "\n"
}
