package survey

import (
	"regexp"
	"strconv"
	"strings"
)

// verb says how package fmt prints an operand. It is the letter of a directive, or one of the constants.
type verb string

const (
	plainVerb verb = "v"
	goSyntax  verb = "#v"
)

// directive matches one of a format. Its groups are the flags; the width, the precision and the indexes; and the letter.
var directive = regexp.MustCompile(`%([-+# 0]*)((?:\[\d+\])?(?:\*|\d*)(?:\.(?:\[\d+\])?(?:\*|\d*))?(?:\[\d+\])?)([a-zA-Z%])`)

// operandMark matches what picks an operand or uses one up, before the letter of a directive.
var operandMark = regexp.MustCompile(`\[\d+\]|\*`)

// verbsOf returns those with which a format prints each of its operands. It reports false for a format that is not well formed.
func verbsOf(format string, operands int) (verbs [][]verb, isKnown bool) {
	if strings.Contains(directive.ReplaceAllString(format, ""), "%") {
		return nil, false
	}
	verbs = make([][]verb, operands)
	next := 0
	for _, parts := range directive.FindAllStringSubmatch(format, -1) {
		for _, word := range operandMark.FindAllString(parts[2], -1) {
			if word == "*" {
				next++
				continue
			}
			index, err := strconv.Atoi(strings.Trim(word, "[]"))
			if err != nil || index < 1 || index > operands {
				return nil, false
			}
			next = index - 1
		}
		if parts[3] == "%" {
			continue
		}
		if next < operands {
			verbs[next] = append(verbs[next], verbOf(parts[1], parts[3]))
		}
		next++
	}
	// The operands that are left over are printed in a complaint.
	for ; next < operands; next++ {
		verbs[next] = append(verbs[next], plainVerb)
	}
	return verbs, true
}

func verbOf(flags, letter string) verb {
	if letter != "v" && letter != "w" {
		return verb(letter)
	}
	if strings.Contains(flags, "#") {
		return goSyntax
	}
	return plainVerb
}

// methods lists those that a verb looks for in an operand. Only the first that the operand has is called.
func (v verb) methods() []string {
	switch v {
	case "T", "p":
		return nil
	case goSyntax:
		return []string{"Format", "GoString"}
	case plainVerb, "s", "q", "x", "X":
		return []string{"Format", "Error", "String"}
	}
	return []string{"Format"}
}
