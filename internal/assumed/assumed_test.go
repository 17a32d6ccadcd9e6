package assumed

import (
	"strings"
	"testing"
)

func TestGrouped(t *testing.T) {
	for all, want := range map[string]string{
		"`f` returns|no signed overflow":                                   "`f` returns|no signed overflow",
		"`f` is a function that returns|`g` returns|`char` is signed":      "`char` is signed|`f` and `g` return",
		"`a` returns|`b` returns|`c` returns|`d` returns|`e` returns":      "`a`, `b`, `c` and 2 more functions return",
		"`f` returns, with any value|`g` returns":                          "`f` returns, with any value|`g` returns",
		"`char` is signed|every memory access is valid|no signed overflow": "no undefined behaviour: every memory access is valid; no signed overflow|`char` is signed",
	} {
		if got := strings.Join(Grouped(strings.Split(all, "|")), "|"); got != want {
			t.Errorf("%s: got %s, want %s", all, got, want)
		}
	}
}
