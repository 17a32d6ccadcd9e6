package cpp

import (
	"slices"
	"strings"
)

// namesStartup reports whether a text has what looks like an attribute that makes code run around `main`, be it in a macro of its own.
func (t *Text) namesStartup() bool {
	for i := 1; i < len(t.lexemes); i++ {
		switch strings.Trim(t.spelling(t.lexemes[i]), "_") {
		case "constructor", "destructor", "section":
			if last := t.spelling(t.lexemes[i-1]); last == "(" || last == "," || last == ":" || last == "::" {
				return true
			}
		}
	}
	return false
}

// mayHideStartup reports whether a header's macro may make a constructor of a top-level item, given its tokens up to the body or the semicolon.
// Such an item is a call, as in `ON_LOAD(setup)`, or a function without parameters that has a word too many, as in `void EARLY setup(void)`.
func mayHideStartup(head []string) bool {
	head = slices.DeleteFunc(head, func(text string) bool { return text == "static" || text == "extern" || text == "inline" })
	if len(head) > 1 && head[1] == "(" && head[0] == strings.ToUpper(head[0]) {
		return true
	}
	text := strings.ReplaceAll(strings.Join(head, " "), "( void )", "( )")
	const plainWords = 4
	isProcedure := strings.Contains(text, "( )") && strings.Contains(text, "void ") && !slices.Contains(head, "*") && !slices.Contains(head, "typedef")
	return isProcedure && len(strings.Fields(text)) > plainWords
}
