package server

import (
	"cmp"
	"fmt"
	"strings"
	"time"
	"unicode/utf8"

	"lariat/analysis"
)

// sentence ends a phrase with a full stop. It leaves the first word alone,
// which may be a variable's name.
func sentence(phrase string) string {
	if phrase == "" || strings.HasSuffix(phrase, ".") || strings.HasSuffix(phrase, "?") {
		return phrase
	}
	return phrase + "."
}

var oneLine = strings.NewReplacer("\r", " ", "\n", " ").Replace

// shorten cuts text to a number of characters, ellipsis included.
func shorten(text string, limit int) string {
	if utf8.RuneCountInString(text) <= limit {
		return text
	}
	return strings.TrimRight(string([]rune(text)[:limit-1]), " ") + "…"
}

// decreases says that a ranking function is the best summary of a result. A
// loop that never repeats has one too, but it is only 0.
func decreases(result analysis.Result) bool {
	return result.Ranking != "" && result.Ranking != "0"
}

// hasProof says that a loop is proved to end, outright or under conditions.
func hasProof(result analysis.Result) bool {
	return result.Verdict == analysis.Terminates || result.Reason == analysis.Conditional
}

// endlessRun returns the witness of a hang, a stall or an overflow, or nil.
func endlessRun(result analysis.Result) *analysis.Witness {
	return cmp.Or(result.Witness, result.Stall, result.Overflow)
}

// isWraparound says that a loop's proof only counts to the end of a 64-bit type, by what looks like a mistake.
func isWraparound(result analysis.Result) bool { return hasProof(result) && result.Warning != "" }

// requirement says for which arguments an endless loop ends, if that is known.
func requirement(loop *loopView) string {
	if loop.result.Requires == "" {
		return ""
	}
	return "It ends if " + code(loop.Function) + " is called with " + code(loop.result.Requires) + "."
}

func bindings(all []analysis.Binding) string {
	parts := make([]string, len(all))
	for i, b := range all {
		parts[i] = b.Name + " = " + b.Value
	}
	return strings.Join(parts, ", ")
}

func duration(d time.Duration) string {
	switch {
	case d < time.Millisecond:
		return "under 1 ms"
	case d < time.Second:
		return fmt.Sprintf("%d ms", d.Milliseconds())
	}
	return strings.TrimSuffix(fmt.Sprintf("%.1f", d.Seconds()), ".0") + " s"
}

// code marks text as code in a sentence.
func code(text string) string { return "`" + text + "`" }

// splitCases returns the arguments of a ranking function `cases(...)`, or nil
// for any other.
func splitCases(ranking string) (cases []string) {
	arguments, found := strings.CutPrefix(ranking, "cases(")
	if !found {
		return nil
	}
	depth, start := 0, 0
	for i, c := range arguments {
		switch {
		case c == '(' || c == '[':
			depth++
		case (c == ')' || c == ']') && depth > 0:
			depth--
		case c == ',' && depth == 0:
			cases, start = append(cases, strings.TrimSpace(arguments[start:i])), i+1
		case c == ')':
			if i != len(arguments)-1 {
				return nil
			}
			return append(cases, strings.TrimSpace(arguments[start:i]))
		}
	}
	return nil
}

// splitCase parts "f if c" at the `if` that is outside all brackets.
func splitCase(text string) (function, condition string) {
	depth := 0
	for i, c := range text {
		switch {
		case c == '(':
			depth++
		case c == ')':
			depth--
		case depth == 0 && strings.HasPrefix(text[i:], " if "):
			return text[:i], text[i+len(" if "):]
		}
	}
	return text, ""
}
