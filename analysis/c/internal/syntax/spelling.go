package syntax

import (
	"slices"
	"unicode"

	"lariat/analysis/c/internal/cpp"
	"lariat/internal/source"
)

// Text returns the node as the user wrote it, cut short if it is long. For a
// part of a macro's body, that is the use of the macro.
func (n *Node) Text() string {
	text, _ := n.written()
	return text
}

// Expansion returns the node with its macros replaced.
func (n *Node) Expansion() string { return cpp.Spell(n.Tokens) }

// Spellings returns its Text and its Expansion, and between them the code that names its value:
// that is like the Text, but for a part of a macro's body, which is spelt out.
func (n *Node) Spellings() (text, code, expansion string) {
	text, isWhole := n.written()
	if !slices.ContainsFunc(n.Tokens[:min(len(n.Tokens), longestSample)], func(t Token) bool { return t.FromMacro }) {
		return text, text, text
	}
	if expansion = n.Expansion(); isWhole {
		return text, text, expansion
	}
	return text, expansion, expansion
}

// Enclosed puts a spelling of the node in parentheses, if it needs them inside a sum.
func (n *Node) Enclosed(text string) string {
	switch n.Kind {
	case Binary, Conditional, Assignment, Comma:
		return "(" + text + ")"
	}
	return text
}

// IsOneMacro reports whether the node is all that one use of a macro stands for.
func (n *Node) IsOneMacro() bool {
	at := slices.IndexFunc(n.Tokens, func(t Token) bool { return t.FromMacro })
	if at < 0 {
		return false
	}
	text, whole := n.written()
	return whole && text == n.Tokens[at].In.Written(n.Tokens[at].Span)
}

// longestSample is the number of tokens that are looked at for a spelling, which is short.
const longestSample = 200

// written returns the text that the node comes from, and whether that gives nothing more.
func (n *Node) written() (text string, whole bool) {
	all, start, end := *n.all, n.first, n.first+len(n.Tokens)
	sample := n.Tokens[:min(len(n.Tokens), longestSample)]
	if !slices.ContainsFunc(sample, func(t Token) bool { return t.FromMacro }) {
		return n.Expansion(), true
	}
	in, span := sample[0].In, sample[0].Span
	cover := func(t Token) {
		if t.In == in {
			span = source.Span{Start: min(span.Start, t.Span.Start), End: max(span.End, t.Span.End)}
		}
	}
	for _, t := range sample {
		cover(t)
	}
	cover(all[end-1])
	inside := func(i int) bool {
		return 0 <= i && i < len(all) && all[i].In == in && span.Start <= all[i].Span.Start && all[i].Span.End <= span.End
	}
	for inside(start-1) && inside(end) && all[start-1].Is("(") && all[end].Is(")") {
		start, end = start-1, end+1
	}
	return in.Written(span), !inside(start-1) && !inside(end)
}

// IsMacroName reports whether a name is in upper case, as those of macros are by custom.
func IsMacroName(name string) bool {
	hasUpper := false
	for _, r := range name {
		if unicode.IsLower(r) {
			return false
		}
		hasUpper = hasUpper || unicode.IsUpper(r)
	}
	return hasUpper
}
