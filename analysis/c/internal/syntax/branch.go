package syntax

import (
	"slices"

	"lariat/analysis/c/internal/cpp"
)

// content is what the innermost open bracket holds.
type content int

const (
	declarations content = iota
	statements
	members
	expression
)

// resolver turns the preprocessor's alternatives into one text that can be parsed:
//
//   - Whole top-level declarations are all kept, each branch in its own [Region].
//   - Whole statements become an `if` on a condition that nobody knows.
//   - Whole operands become a `?:` on such a condition.
//   - Whole members of a struct are all kept, as optional.
//   - Of anything else the parser sees the first branch, and all of it is in doubt.
type resolver struct {
	out    []Token
	open   []content
	region *Region
	// recent holds the last tokens that the parser will see, the latest first.
	recent [2]Token
	// optional counts the open branches among a struct's members.
	optional int
}

func resolveBranches(input []cpp.Token) []Token {
	tokens := make([]Token, len(input))
	for i, t := range input {
		tokens[i].Token = t
	}
	hideAnnotations(tokens)
	if !slices.ContainsFunc(input, func(t cpp.Token) bool { return t.Kind == cpp.If || t.Kind == cpp.Unseen }) {
		return tokens
	}
	r := resolver{out: make([]Token, 0, len(tokens))}
	r.recent[0].Token = cpp.Token{Kind: cpp.Punct, Text: ";"}
	r.sequence(tokens)
	return r.out
}

func (r *resolver) content() content {
	if len(r.open) == 0 {
		return declarations
	}
	return r.open[len(r.open)-1]
}

func (r *resolver) atBoundary() bool {
	last := r.recent[0]
	return last.Is(";") || last.Is("{") || last.Is("}") || last.Is(":")
}

func (r *resolver) sequence(tokens []Token) {
	for len(tokens) > 0 {
		t, length := tokens[0], 1
		switch t.Kind {
		case cpp.If:
			var branches [][]Token
			branches, length = splitBranches(tokens)
			r.alternatives(t, branches)
		case cpp.Unseen, cpp.Else, cpp.End:
			if t.Kind != cpp.Unseen {
				t.Text = "a macro's arguments that `#if` cuts through"
			}
			if r.content() != declarations || !r.atBoundary() || t.FromMacro {
				t.Doubt, t.hidden, t.unruly = t.Text, true, true
				r.emit(t)
			}
		default:
			r.emit(t)
		}
		tokens = tokens[length:]
	}
}

func (r *resolver) emit(t Token) {
	t.region, t.Optional = r.region, r.optional > 0
	r.out = append(r.out, t)
	if t.hidden {
		return
	}
	switch last := r.recent[0]; {
	case nesting(t) < 0 && len(r.open) > 0:
		r.open = r.open[:len(r.open)-1]
	case nesting(t) <= 0:
	case !t.Is("{"):
		r.open = append(r.open, expression)
	case last.Is("struct") || last.Is("union") || IsName(last) && (r.recent[1].Is("struct") || r.recent[1].Is("union")):
		r.open = append(r.open, members)
	case last.Is("=") || last.Is("enum") || r.recent[1].Is("enum") || r.content() == expression && !last.Is("("):
		r.open = append(r.open, expression)
	default:
		r.open = append(r.open, statements)
	}
	r.recent = [2]Token{t, r.recent[0]}
}

// splitBranches divides the alternatives that start some tokens, and measures them.
func splitBranches(tokens []Token) (branches [][]Token, length int) {
	depth, start := 0, 1
	for i, t := range tokens {
		switch {
		case t.Kind == cpp.If:
			depth++
		case t.Kind == cpp.End && depth > 1:
			depth--
		case t.Kind == cpp.End:
			return append(branches, tokens[start:i]), i + 1
		case t.Kind == cpp.Else && depth == 1:
			branches, start = append(branches, tokens[start:i]), i+1
		}
	}
	return append(branches, tokens[start:]), len(tokens)
}

func (r *resolver) alternatives(marker Token, branches [][]Token) {
	all := func(holds func([]Token) bool) bool {
		return !slices.ContainsFunc(branches, func(branch []Token) bool { return !holds(branch) })
	}
	whole := all(isWhole)
	afterHeader := r.recent[0].Is(")") || r.recent[0].Is("else") || r.recent[0].Is("do")
	mayDeclare := r.atBoundary() || r.recent[0].Is("(")
	sameEnd := whole || all(func(b []Token) bool { return len(withoutSemicolon(b)) == len(b) })
	switch content := r.content(); {
	case all(isDecoration):
		for _, branch := range branches {
			for _, t := range branch {
				if t.Kind == cpp.Word {
					t.hidden = true
					r.emit(t)
				}
			}
		}
	case content == declarations && all(isBalanced) && (r.atBoundary() || whole && IsMacroName(r.recent[0].Text)):
		r.regions(marker, branches)
	case whole && content == members && r.atBoundary():
		r.optional++
		for _, branch := range branches {
			r.sequence(branch)
		}
		r.optional--
	case whole && content == statements && (r.atBoundary() || afterHeader && all(isOneStatement)):
		r.choose(marker, branches)
	case content != declarations && content != members && sameEnd && all(func(b []Token) bool { return isOperand(b, mayDeclare) }):
		r.chooseValue(marker, branches)
	default:
		r.doubt(marker, branches, !all(isBalanced))
	}
}

// regions keeps the whole declarations of each branch. What is left over starts the next one.
func (r *resolver) regions(marker Token, branches [][]Token) {
	outer := r.region
	var rests [][]Token
	for _, branch := range branches {
		length := wholeLength(branch)
		r.region = &Region{parent: outer}
		r.sequence(branch[:length])
		rests = append(rests, branch[length:])
	}
	r.region = outer
	if slices.ContainsFunc(rests, func(rest []Token) bool { return len(rest) > 0 }) {
		r.doubt(marker, rests, false)
	}
}

// write emits tokens that the user did not write. A "#" stands for the marker.
func (r *resolver) write(marker Token, texts ...string) {
	for _, text := range texts {
		t := Token{Token: cpp.Token{Kind: cpp.Punct, Text: text, Span: marker.Span}}
		if text == "#" {
			t = marker
		} else if keyword(text) != "" {
			t.Kind = cpp.Word
		}
		r.emit(t)
	}
}

// chooseValue writes `(marker ? first : marker ? second : last)`.
func (r *resolver) chooseValue(marker Token, branches [][]Token) {
	r.write(marker, "(")
	for i, branch := range branches {
		if i < len(branches)-1 {
			r.write(marker, "#", "?")
		}
		r.sequence(withoutSemicolon(branch))
		if i < len(branches)-1 {
			r.write(marker, ":")
		}
	}
	r.write(marker, ")")
	r.sequence(branches[0][len(withoutSemicolon(branches[0])):])
}

// choose writes `if (marker) { first } else if (marker) { second } else { last }`.
func (r *resolver) choose(marker Token, branches [][]Token) {
	for i, branch := range branches {
		if i > 0 {
			r.write(marker, "else")
		}
		if i < len(branches)-1 {
			r.write(marker, "if", "(", "#", ")")
		}
		r.write(marker, "{")
		r.sequence(branch)
		r.write(marker, "}")
	}
}

func (r *resolver) doubt(marker Token, branches [][]Token, unruly bool) {
	marker.Doubt, marker.hidden, marker.unruly = marker.Text, true, unruly
	r.emit(marker)
	for i, branch := range branches {
		for t, seen := range firstChoices(branch) {
			t.Doubt, t.hidden, t.unruly = marker.Text, i > 0 || !seen, t.unruly || t.Kind == cpp.Unseen
			r.emit(t)
		}
	}
}
