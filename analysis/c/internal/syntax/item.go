package syntax

import (
	"slices"

	"lariat/analysis/c/internal/cpp"
	"lariat/internal/source"
)

// piece is the tokens of an item, by their indexes. Body is that of a function's brace, or 0.
type piece struct{ start, body, end int }

// brackets pairs the brackets of some tokens. A brace closes whatever is open inside it.
type brackets struct {
	tokens []Token
	// lengths holds that of the group that each token opens, or 0.
	lengths []int32
}

func pairBrackets(tokens []Token) (brackets, *source.Error) {
	b := brackets{tokens, make([]int32, len(tokens))}
	var open []int
	for i, t := range tokens {
		if t.Kind != cpp.Punct {
			continue
		}
		opener := ""
		switch t.Text {
		case "(", "[", "{":
			if open = append(open, i); len(open) > source.MaxDepth {
				return b, tooDeep(t)
			}
			continue
		case ")":
			opener = "("
		case "]":
			opener = "["
		case "}":
			opener = "{"
		default:
			continue
		}
		for depth, at := range slices.Backward(open) {
			if tokens[at].Text == opener {
				b.lengths[at], open = int32(i-at+1), open[:depth]
			}
			if tokens[at].Text == opener || tokens[at].Text == "{" {
				break
			}
		}
	}
	return b, nil
}

// after returns the index after a token, or after the group that it opens.
func (b brackets) after(i int) int { return i + max(1, int(b.lengths[i])) }

// split finds the items by their brackets, so that an error in one cannot spread to the next.
func (b brackets) split() (pieces []piece) {
	for start := 0; start < len(b.tokens); {
		if t := b.tokens[start]; t.Kind == cpp.Unseen || t.Is(";") {
			start++
			continue
		}
		next := b.item(start)
		if n := b.oldStyleHeader(pieces); n > 0 && b.tokens[start].Is("{") {
			next.start, next.body, pieces = pieces[len(pieces)-n].start, start, pieces[:len(pieces)-n]
		}
		pieces, start = append(pieces, next), next.end
	}
	return pieces
}

func (b brackets) item(start int) piece {
	afterTag, initialised := false, false
	for i := start; i < len(b.tokens); i = b.after(i) {
		t := b.tokens[i]
		isBody := t.Is("{") && !afterTag && !initialised
		switch unclosed := b.lengths[i] == 0 && (t.Is("{") || t.Is("(") || t.Is("[")); {
		case unclosed && isBody:
			return piece{start, i, b.nextItem(i + 1)}
		case unclosed:
			return piece{start, 0, b.nextItem(i + 1)}
		case isBody:
			return piece{start, i, b.after(i)}
		case t.Is(";") || t.Is("}"):
			return piece{start, 0, i + 1}
		case t.Is("="):
			initialised = true
		case t.Is("struct") || t.Is("union") || t.Is("enum"):
			afterTag = true
		case t.Is("{") || t.Is("(") && afterTag && classOf(b.tokens[i-1]) != annotation:
			afterTag = false
		}
	}
	return piece{start, 0, len(b.tokens)}
}

// nextItem finds where a half-typed item ends: after a brace in the margin, or at a declaration there.
func (b brackets) nextItem(from int) int {
	for i := from; i+1 < len(b.tokens); i++ {
		t, previous, next := b.tokens[i], b.tokens[i-1], b.tokens[i+1]
		switch {
		case t.In != previous.In && previous.In.IsMain == t.In.IsMain || previous.Is("}") && !previous.FromMacro && previous.AtMargin():
			return i
		case t.Kind == cpp.Word && classOf(t) != statement && t.AtMargin() && t.Span != previous.Span && (next.Kind == cpp.Word || next.Is("*")):
			return i
		}
	}
	return len(b.tokens)
}

// oldStyleHeader counts the last pieces that make a header such as `int f(a, b) int a; int b;`.
func (b brackets) oldStyleHeader(pieces []piece) int {
	const mostParameters = 32
	if len(pieces) == 0 || pieces[len(pieces)-1].end == len(b.tokens) || !b.tokens[pieces[len(pieces)-1].end].Is("{") {
		return 0
	}
	for n := 1; n <= min(len(pieces), mostParameters) && pieces[len(pieces)-n].body == 0; n++ {
		for p, i := pieces[len(pieces)-n], pieces[len(pieces)-n].start; b.after(i) < p.end; i = b.after(i) {
			if next := b.tokens[b.after(i)]; b.tokens[i].Is("(") && next.Kind == cpp.Word && i > p.start && IsName(b.tokens[i-1]) {
				return n
			}
		}
	}
	return 0
}
