package server

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
)

const (
	doubling = `int grow(int wanted) {
  int room = 1;
  while (room <= wanted) room <<= 1;
  return room;
}
`
	overflowWarning = "warning overflow while (room <= wanted)"

	retrying = `int busy(void);
void await(void) {
  int tries = 0;
  while (busy()) if (tries > 9) return;
}
`
)

// related returns the code that the latest diagnostics point at, besides their own.
func (b *buffer) related() (code []string) {
	b.t.Helper()
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, m := range slices.Backward(b.log) {
		var published struct {
			URI         string
			Diagnostics []struct {
				RelatedInformation []struct {
					Location struct {
						URI   string
						Range textRange
					}
					Message string
				}
			}
		}
		if m.method != "textDocument/publishDiagnostics" || json.Unmarshal(m.params, &published) != nil || published.URI != b.uri {
			continue
		}
		for _, d := range published.Diagnostics {
			for _, r := range d.RelatedInformation {
				equal(b.t, r.Location.URI, b.uri)
				mark, isKnown := map[string]string{"This runs in each iteration.": "", "The loop is stuck here.": "stuck at "}[r.Message]
				equal(b.t, isKnown, true)
				code = append(code, mark+b.slice(r.Location.Range))
			}
		}
		break
	}
	return code
}

func TestAnOverflowIsAWarningOnALoopThatTerminates(t *testing.T) {
	b := start(t, setup{}).open("a.c", doubling).proved()
	const hang = "if signed overflow wraps, it never ends when wanted = 1073741825: `room` wraps to 0 and stays there"
	contains(t, b.expectDiagnostics(overflowWarning), "This loop overflows: "+hang+".")
	equal(t, b.related(), []string{"stuck at room <<= 1;"})
	equal(t, b.hints(), []string{"hangs if overflow wraps"})
	contains(t, b.hover("while"), "Terminates", "Overflows", hang)
	equal(t, slices.Contains(titles(b.offers("while", object{})), writeTest), true)
	b.choose("while", "Ignore this loop").save().proved().expectDiagnostics()
}

func TestADeadExitIsAWarning(t *testing.T) {
	b := start(t, setup{}).open("a.c", retrying).proved()
	const warning = "`tries` never changes, so only `busy()` can end this loop."
	contains(t, b.expectDiagnostics("warning dead-exit while (busy())"), warning)
	equal(t, b.related(), nil)
	contains(t, b.hover("while"), "Not proved", warning)
	b.replace("tries > 9", "++tries > 9").save().proved().expectDiagnostics()
}

func TestOverflowsAndDeadExitsHaveTheLevelOfNontermination(t *testing.T) {
	c := start(t, setup{options: object{"diagnostics": object{"c": object{"nonterminating": "information"}}}})
	b := c.open("a.c", doubling+retrying).proved()
	b.expectDiagnostics("information overflow while (room <= wanted)", "information dead-exit while (busy())")
	c.configure(object{"diagnostics": object{"c": object{"nonterminating": "off"}}})
	b.expectDiagnostics()
}

func TestInactiveLoopsGetNeitherWarning(t *testing.T) {
	b := start(t, setup{}).open("a.c", "#ifdef DEBUG\n"+doubling+retrying+"#endif\n").proved()
	b.expectDiagnostics("hint unsupported while (busy())")
}

func TestAnOverflowGoesWhenTheCallersRuleItOut(t *testing.T) {
	b := start(t, setup{}).open("a.c", "static "+doubling+"int f(int n) { return grow(n); }\n").proved()
	contains(t, b.expectDiagnostics(overflowWarning), "in a call from `f`")
	b.replace("grow(n)", "grow(9)").save().proved().expectDiagnostics()
	b.replace("grow(9)", "grow(n)").save().proved().expectDiagnostics(overflowWarning)
}

func TestAWitnessPointsAtTheStatementsThatRepeat(t *testing.T) {
	b := start(t, setup{}).open("a.c", `void skip(int i, int n, int step) {
  while (i < n) {
    if (step == 0) continue;
    i = n;
  }
}
`).proved()
	contains(t, b.expectDiagnostics("error nonterminating while (i < n)"), "when `step` is 0, `i` does not move")
	equal(t, b.related(), []string{"step == 0", "continue;"})

	// The result outlives this edit, and its path must move with the text.
	b.replace("void skip", "// é😀\n\nvoid skip").expectDiagnostics("error nonterminating while (i < n)")
	equal(t, b.related(), []string{"step == 0", "continue;"})
}

func TestAStallIsAWarningWithItsRun(t *testing.T) {
	b := start(t, setup{}).open("a.c", `int setting(void);
static void strides(unsigned step) {
  for (unsigned i = 0; i < 9; i += step) {}
}
void run(void) { strides(setting()); }
`).proved()
	b.expectDiagnostics("warning stall for (unsigned i = 0; i < 9; i += step)")
	equal(t, b.hints(), []string{"may never end"})
	equal(t, b.awaitStatus("a stall", func(st status) bool { return st.Stalls == 1 }).Unknown, 1)
	if hover := b.hover("for ("); !strings.Contains(hover, "**Stalls**") || !strings.Contains(hover, "when `step` is 0, `i` does not move") {
		t.Error(hover)
	}
}

func TestAProofByTheEndOfAWideTypeIsAWarning(t *testing.T) {
	b := start(t, setup{}).open("a.c", "void f(unsigned long long i) {\n  while (i > 0) i++;\n}\n").proved()
	b.expectDiagnostics("warning wraparound while (i > 0)")
	b.choose("while", "Ignore this loop").save().proved().expectDiagnostics()
}

func TestTheUsersBackticksStayInHintsAndHovers(t *testing.T) {
	b := start(t, setup{}).open("a.c", "void f(int x, int *t) {\n  while (x > t['`']) x -= x / 2 > 0 ? x / 2 : 1;\n}\n").proved()
	equal(t, b.hints(), []string{"decreases x - t['`']"})
	if hover := b.hover("while"); !strings.Contains(hover, "decreases `` x - t['`'] ``") {
		t.Error(hover)
	}
}

func TestASaveProvesAgainWhatTheClockCut(t *testing.T) {
	c, puppet := startWithPuppet(t, setup{})
	b := c.open("a.while", countdown)
	cut := timedOut
	cut.Cut = true
	puppet.next().answer <- cut
	b.proved().save()
	puppet.next().answer <- timedOut
	b.proved().save().proved()
	puppet.expectNoMore()
}
