package cpp

import "strings"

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
