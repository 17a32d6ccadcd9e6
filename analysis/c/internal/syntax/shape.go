package syntax

import (
	"iter"
	"slices"

	"lariat/analysis/c/internal/cpp"
)

// firstChoices yields a branch's tokens, and whether each is code that the
// parser sees when it takes the first of all alternatives inside.
func firstChoices(branch []Token) iter.Seq2[Token, bool] {
	return func(yield func(Token, bool) bool) {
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
			if !yield(t, !t.hidden && hiddenFrom < 0 && (t.Kind < cpp.If || t.Kind == cpp.Setting)) {
				return
			}
		}
	}
}

func isBalanced(branch []Token) bool {
	depth := 0
	for t, seen := range firstChoices(branch) {
		if seen {
			if depth += nesting(t); depth < 0 {
				return false
			}
		}
	}
	return depth == 0
}

// isWhole reports whether a branch is a list of statements or declarations.
func isWhole(branch []Token) bool {
	ends := true
	for t, seen := range firstChoices(branch) {
		if seen {
			ends = t.Is(";") || t.Is("}")
		}
	}
	return ends && isBalanced(branch)
}

// wholeLength measures the whole declarations that start a branch, without cutting alternatives inside it.
func wholeLength(branch []Token) int {
	length, i, depth, alternatives, atEnd := 0, 0, 0, 0, true
	for t, seen := range firstChoices(branch) {
		switch i++; {
		case t.Kind == cpp.If:
			alternatives++
		case t.Kind == cpp.End:
			alternatives--
		case seen:
			depth += nesting(t)
			atEnd = depth == 0 && (t.Is(";") || t.Is("}")) || atEnd && alternatives > 0 && depth == 0
		}
		if atEnd && alternatives == 0 && (seen || !t.hidden) {
			length = i
		}
	}
	return length
}

// isOneStatement reports whether a whole branch is certainly a single statement.
func isOneStatement(branch []Token) bool {
	depth, ends, isDo := 0, 0, len(branch) > 0 && branch[0].Is("do")
	for _, t := range branch {
		if depth == 0 && (t.Is("if") || t.Kind == cpp.If) {
			return false
		}
		if depth += nesting(t); depth == 0 && (t.Is(";") || t.Is("}") && !isDo) {
			ends++
		}
	}
	return ends == 1
}

// isOperand reports whether a branch is a literal, a name, a call or a parenthesised
// expression. Where a declaration or a cast may start, a name may be a type.
func isOperand(branch []Token, mayDeclare bool) bool {
	if branch = withoutSemicolon(branch); len(branch) == 0 {
		return false
	}
	if first := branch[0]; len(branch) == 1 {
		return first.Kind == cpp.Number || first.Kind == cpp.Char || first.Kind == cpp.String || first.Kind == cpp.Setting ||
			IsName(first) && !mayDeclare
	}
	if IsName(branch[0]) {
		branch = branch[1:]
	} else if len(branch) == 3 && IsName(branch[1]) {
		return false
	}
	return branch[0].Is("(") && groupLength(branch) == len(branch)
}

func withoutSemicolon(branch []Token) []Token {
	if len(branch) > 0 && branch[len(branch)-1].Is(";") {
		return branch[:len(branch)-1]
	}
	return branch
}

// isDecoration reports whether a branch holds nothing but attributes and `inline`.
func isDecoration(branch []Token) bool {
	return !slices.ContainsFunc(branch, func(t Token) bool {
		return !t.hidden && keyword(t.Text) != "inline" && t.Kind != cpp.If && t.Kind != cpp.Else && t.Kind != cpp.End
	})
}
