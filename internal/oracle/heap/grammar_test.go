package heap

import (
	_ "embed"
	"math/rand/v2"
	"regexp"
	"strings"
)

//go:embed testdata/grammar.txt
var grammarText string

var (
	grammar   = readGrammar(grammarText)
	reference = regexp.MustCompile(`[@$][a-z_]+`)
)

func readGrammar(text string) map[string][]string {
	rules := map[string][]string{}
	var name string
	for line := range strings.Lines(text) {
		if strings.HasPrefix(line, "#") {
			continue
		}
		if !strings.HasPrefix(line, " ") && line != "\n" {
			name, line, _ = strings.Cut(line, ":")
		}
		if strings.TrimSpace(line) == "" {
			continue
		}
		for alternative := range strings.SplitSeq(line, "¦") {
			rules[name] = append(rules[name], strings.TrimSpace(alternative))
		}
	}
	return rules
}

// expander turns references to rules into text.
type expander struct {
	*rand.Rand
	// fixed holds what each $rule has come to stand for.
	fixed map[string]string
}

func newExpander(random *rand.Rand) expander { return expander{random, map[string]string{}} }

func (e expander) pick(options ...string) string { return options[e.IntN(len(options))] }

func (e expander) expand(text string) string {
	return reference.ReplaceAllStringFunc(text, func(name string) string {
		if text, isFixed := e.fixed[name]; isFixed {
			return text
		}
		alternatives := grammar[name[1:]]
		if alternatives == nil {
			panic("the grammar has no rule for " + name)
		}
		text := e.expand(e.pick(alternatives...))
		if name[0] == '$' {
			e.fixed[name] = text
		}
		return text
	})
}
