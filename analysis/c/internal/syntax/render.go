package syntax

import (
	"strings"

	"lariat/analysis/c/internal/cpp"
)

// roles guesses which names are types. The grammar cannot know, and `(a) - b`
// is a cast if a is one. A wrong guess is caught when the name is looked up.
type roles struct {
	types, values map[string]bool
	isStandard    func(name string) bool
}

func guessRoles(tokens []Token, isStandard func(string) bool) roles {
	r := roles{types: map[string]bool{}, values: map[string]bool{}, isStandard: isStandard}
	braces, typedefAt := 0, -1
	for i, t := range tokens[:max(0, len(tokens)-1)] {
		switch next := tokens[i+1]; {
		case t.Is("typedef"):
			typedefAt = braces
		case t.Is("{"):
			braces++
		case t.Is("}"):
			braces--
		case t.Is(";") && braces <= typedefAt:
			typedefAt = -1
		case !IsName(t) || i == 0:
		case braces == typedefAt:
			if next.Is(";") || next.Is(",") || next.Is("[") || next.Is(")") && tokens[i-1].Is("*") {
				r.types[t.Text] = true
			}
		case next.Is(")") || next.Is(","):
			r.values[t.Text] = r.values[t.Text] || !tokens[i-1].Is("(") && !isTagKeyword(tokens[i-1])
		case next.Kind == cpp.Punct && !next.Is("*"):
			r.values[t.Text] = true
		}
	}
	return r
}

// rendering is the text that the parser reads. Its names are all `x` and its
// literals trivial, so that only the structure is left to the grammar.
type rendering struct {
	text []byte
	// tokenAt gives, for each byte of the text, the index of the token that it spells or follows.
	tokenAt []int32
	// macroArguments holds the indexes of the tokens that stand for a whole [MacroArgument].
	macroArguments map[int]bool
}

func (r roles) render(tokens []Token, inBody bool) rendering {
	out := rendering{macroArguments: map[int]bool{}}
	// inCall tells, for each open bracket, whether it follows a name.
	var inCall []bool
	var last Token
	for i := 0; i < len(tokens); i++ {
		t, index := tokens[i], i
		if t.hidden {
			continue
		}
		spelling := r.spell(tokens, i)
		if inBody && len(inCall) > 0 && inCall[len(inCall)-1] && (last.Is("(") || last.Is(",")) {
			if length := macroArgumentLength(tokens[i:]); length > 0 {
				spelling, out.macroArguments[i] = "x", true
				i += length - 1
			} else if t.Is(",") || t.Is(")") && last.Is(",") {
				spelling, out.macroArguments[i] = "x "+spelling, true
			}
		}
		if nesting(t) > 0 {
			inCall = append(inCall, t.Is("(") && IsName(last))
		} else if nesting(t) < 0 && len(inCall) > 0 {
			inCall = inCall[:len(inCall)-1]
		}
		out.text = append(append(out.text, spelling...), ' ')
		for len(out.tokenAt) < len(out.text) {
			out.tokenAt = append(out.tokenAt, int32(index))
		}
		last = t
	}
	return out
}

func (r roles) spell(tokens []Token, i int) string {
	switch t := tokens[i]; t.Kind {
	case cpp.String:
		return `""`
	case cpp.Punct:
		if strings.IndexByte("#\"'\\", t.Text[0]) >= 0 || len(t.Text) > 3 || t.Text[0] >= 0x80 || t.Text[0] < ' ' {
			return "@"
		}
		return t.Text
	case cpp.Word:
		if spelling := keyword(t.Text); spelling != "" {
			return spelling
		}
		return r.spellName(tokens, i)
	}
	return "0"
}

// spellName settles whether a name in parentheses starts a cast.
func (r roles) spellName(tokens []Token, i int) string {
	if i < 2 || i+2 >= len(tokens) || !tokens[i-1].Is("(") || !tokens[i+1].Is(")") {
		return "x"
	}
	name, before, next := tokens[i].Text, tokens[i-2], tokens[i+2]
	if before.Kind == cpp.Word && !before.Is("return") && !before.Is("else") && !before.Is("case") && !before.Is("sizeof") {
		return "x"
	}
	switch next.Text {
	case "-", "+", "*", "&", "(", "++", "--":
	case "&&":
		// The grammar would split it, and take an address twice.
		return "0"
	default:
		return "x"
	}
	switch {
	case r.types[name] || r.isStandard(name):
		return "int"
	case r.values[name]:
		return "0"
	case next.Is("&") || strings.HasSuffix(name, "_t"):
		// To take an address is the more harmful reading.
		return "int"
	}
	return "x"
}

// macroArgumentLength measures the argument that starts some tokens if it cannot be an expression, or gives 0.
func macroArgumentLength(tokens []Token) int {
	const longest = 32
	depth := 0
	for i, t := range tokens[:min(len(tokens), longest)] {
		if depth == 0 && (t.Is(",") || t.Is(")")) {
			if first := tokens[0]; i > 0 && (startsType(first) || first.Is(".") || first.Is("->")) ||
				i > 1 && IsName(first) && tokens[i-1].Is("*") {
				return i
			}
			return 0
		}
		if t.Is("=") || t.Is(";") || t.Is("{") {
			return 0
		}
		depth += nesting(t)
	}
	return 0
}
