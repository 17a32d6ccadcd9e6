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
	case whole && content == declarations && r.atBoundary():
		outer := r.region
		for _, branch := range branches {
			r.region = &Region{parent: outer}
			r.sequence(branch)
		}
		r.region = outer
	case whole && content == members && r.atBoundary():
		r.optional++
		for _, branch := range branches {
			r.sequence(branch)
		}
		r.optional--
	case whole && content == statements && (r.atBoundary() || afterHeader && all(isOneStatement)):
		r.choose(marker, branches)
	default:
		r.doubt(marker, branches, !all(balanced))
	}
}

// choose writes `if (marker) { first } else if (marker) { second } else { last }`.
func (r *resolver) choose(marker Token, branches [][]Token) {
	write := func(kind cpp.Kind, text string) {
		r.emit(Token{Token: cpp.Token{Kind: kind, Text: text, Span: marker.Span}})
	}
	for i, branch := range branches {
		if i > 0 {
			write(cpp.Word, "else")
		}
		if i < len(branches)-1 {
			write(cpp.Word, "if")
			write(cpp.Punct, "(")
			r.emit(marker)
			write(cpp.Punct, ")")
		}
		write(cpp.Punct, "{")
		r.sequence(branch)
		write(cpp.Punct, "}")
	}
}

func (r *resolver) doubt(marker Token, branches [][]Token, unruly bool) {
	marker.Doubt, marker.hidden, marker.unruly = marker.Text, true, unruly
	r.emit(marker)
	for i, branch := range branches {
		// In the first branch of nested alternatives, too, only the first is seen.
		depth, hiddenFrom := 0, -1
		for _, t := range branch {
			switch {
			case t.Kind == cpp.If:
				depth++
			case t.Kind == cpp.Else && hiddenFrom < 0:
				hiddenFrom = depth
			case t.Kind == cpp.End:
				if depth--; depth < hiddenFrom {
					hiddenFrom = -1
				}
			}
			isMarker := t.Kind >= cpp.If && t.Kind != cpp.Setting
			t.Doubt, t.hidden = marker.Text, t.hidden || i > 0 || hiddenFrom >= 0 || isMarker
			t.unruly = t.unruly || t.Kind == cpp.Unseen
			r.emit(t)
		}
	}
}

// code returns the tokens of a branch without attributes and markers.
func code(branch []Token) func(func(Token) bool) {
	return func(yield func(Token) bool) {
		for _, t := range branch {
			if !t.hidden && (t.Kind < cpp.If || t.Kind == cpp.Setting) && !yield(t) {
				return
			}
		}
	}
}

// isWhole reports whether a branch is a list of statements or declarations.
func isWhole(branch []Token) bool {
	ends := true
	for t := range code(branch) {
		ends = t.Is(";") || t.Is("}")
	}
	return ends && balanced(branch)
}

// isOneStatement reports whether a whole branch is certainly a single statement.
func isOneStatement(branch []Token) bool {
	depth, ends, isDo := 0, 0, len(branch) > 0 && branch[0].Is("do")
	for t := range code(branch) {
		if depth == 0 && t.Is("if") {
			return false
		}
		if depth += nesting(t); depth == 0 && (t.Is(";") || t.Is("}") && !isDo) {
			ends++
		}
	}
	return ends == 1
}

// isDecoration reports whether a branch holds nothing but attributes and `inline`.
func isDecoration(branch []Token) bool {
	return !slices.ContainsFunc(branch, func(t Token) bool {
		return !t.hidden && keyword(t.Text) != "inline" && t.Kind != cpp.If && t.Kind != cpp.Else && t.Kind != cpp.End
	})
}
