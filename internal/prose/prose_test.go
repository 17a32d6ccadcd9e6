package prose

import (
	"strings"
	"testing"
)

func TestSplitTellsMarksFromTheUsersBackticks(t *testing.T) {
	for sentence, want := range map[string]string{
		"`i` stays below `n`":                      "<i> stays below <n>",
		"depends on `t['`']` and on `n`":           "depends on <t['`']> and on <n>",
		"`'`' - c` falls, like `n`":                "<'`' - c> falls, like <n>",
		"the call `f(\"a`b\", '\"')` or `g(\"\")`": "the call <f(\"a`b\", '\"')> or <g(\"\")>",
		"the call `f(`a`, `b`)` or `m[`k`]`":       "the call <f(`a`, `b`)> or <m[`k`]>",
		"decreases t['`'] - m[`k`], if `n` holds":  "decreases t['`'] - m[`k`], if <n> holds",
		"expected `(` or `{`":                      "expected <(> or <{>",
		"`x'` follows `y'`":                        "<x'> follows <y'>",
		"`puts(\"cut…` before `puts(\"a\")`":       "<puts(\"cut…> before <puts(\"a\")>",
		"a lone ` stays":                           "a lone ` stays",
	} {
		var got strings.Builder
		for _, p := range Split(sentence) {
			if p.IsCode {
				p.Text = "<" + p.Text + ">"
			}
			got.WriteString(p.Text)
		}
		if got.String() != want {
			t.Errorf("%s: got %s", sentence, got.String())
		}
	}
}
