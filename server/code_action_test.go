package server

import (
	"fmt"
	"strings"
	"testing"

	"lariat/analysis"
)

const (
	insertOne = "Insert termination comments"
	insertAll = "Insert termination comments for the whole file"
)

// In these texts LOOP stands for a loop, and NOTE for its comment.
func TestWhereCommentsLand(t *testing.T) {
	expand := strings.NewReplacer("LOOP", "while (x > 0) { x--; }", "OTHER", "while (y > 0) { y--; }", "NOTE", "// lariat: decreases x").Replace
	for _, test := range []struct{ name, before, after string }{
		{"first line.while", "LOOP", "NOTE\nLOOP"},
		{"mark.while", "\uFEFFLOOP", "\uFEFFNOTE\nLOOP"},
		{"tabs.while", "if (*) {\n\tLOOP\n}\n", "if (*) {\n\tNOTE\n\tLOOP\n}\n"},
		{"CRLF.while", "skip;\r\n  LOOP", "skip;\r\n  NOTE\r\n  LOOP"},
		{"CR.while", "LOOP\r", "NOTE\rLOOP\r"},
		{"prose.while", "// Counts down.\nLOOP\n", "// Counts down.\nNOTE\nLOOP\n"},
		{"after code.while", "  y := 1; LOOP\n", "  NOTE\n  y := 1; LOOP\n"},
		{"second on its line.while", "  OTHER  LOOP skip;\r\n", "  OTHER\r\n  NOTE\r\n  LOOP skip;\r\n"},
		{"nested.while", "while (y > 0) { y--; LOOP }", "while (y > 0) { y--;\nNOTE\nLOOP }"},
		{"end of a comment.while", "/* a\n😀 */ LOOP", "/* a\n😀 */\nNOTE\nLOOP"},
		{"keeps invariants.while", "// lariat: invariant 1 > 0\nLOOP", "// lariat: invariant 1 > 0\nNOTE\nLOOP"},
		{"keeps a trailing one.while", "LOOP // lariat: invariant 1 > 0", "NOTE\nLOOP // lariat: invariant 1 > 0"},
		{"backtick.c", "void f(int x, int *t) {\n  while (x > t['`']) x--;\n}", "void f(int x, int *t) {\n  NOTE - t['`']\n  while (x > t['`']) x--;\n}"},
		{"one line.c", "void f(int x) { if (x < 9) LOOP }", "NOTE\nvoid f(int x) { if (x < 9) LOOP }"},
		{"else.c", "void f(int x, int y) {\n  if (y) OTHER else LOOP\n}", "void f(int x, int y) {\n  if (y) OTHER else\n  NOTE\n  LOOP\n}"},
	} {
		t.Run(test.name, func(t *testing.T) {
			b := start(t, setup{}).open(test.name, expand(test.before)).proved()
			equal(t, b.choose("while (x", insertOne).text, expand(test.after))

			b.save().proved().expectDiagnostics()
			for _, title := range titles(b.offers("while (x", object{})) {
				if title != insertAll {
					t.Errorf("with its comments in place, the loop is offered %q", title)
				}
			}
		})
	}
}

func TestAStaleCommentBesideCodeGivesWayToAWholeLine(t *testing.T) {
	const updated = "// lariat: decreases x\nwhile (x > 0) { x--; }\n"
	for _, text := range []string{
		"while (x > 0) { x--; } // lariat: decreases -x\n",
		"while (x > 0) /* lariat: decreases -x */ { x--; }\n",
		"/* lariat: decreases -x */ while (x > 0) { x--; }\n",
		"/* lariat:\n   decreases -x */\nwhile (x > 0) { x--; }\n",
	} {
		b := start(t, setup{}).open("a.while", text).proved()
		equal(t, b.choose("while (x", "Update stale termination comments").text, updated)
	}
	b := start(t, setup{}).open("a.while", "y := 1; /* lariat: decreases -x */ while (x > 0) { x--; }\n").proved()
	equal(t, b.choose("while (x", "Update stale termination comments").text, "y := 1;\n"+updated)
}

func TestNoCommentCutsAContinuedLine(t *testing.T) {
	b := start(t, setup{newProver: always(proved)}).open("a.c", "void f(int x) { \\\n  while (x > 0) x--;\n}\n").proved()
	equal(t, titles(b.offers("while", object{})), nil)
}

func TestCommentsForTheWholeFile(t *testing.T) {
	b := start(t, setup{}).open("a.while", "while (a > 0) { a--; } while (b > 0) { b--; }\n// lariat: decreases -x\n"+countdown+stepper).proved()
	equal(t, b.choose("assume", insertAll).text, `// lariat: decreases a
while (a > 0) { a--; }
// lariat: decreases b
while (b > 0) { b--; }
// lariat: decreases x
while (x > 0) { x := x - 1; }
assume k >= 1;
// lariat: decreases n - i
// lariat: invariant k >= 1
while (i < n) { i := i + k; }
`)
	b.save().proved().expectDiagnostics()
	equal(t, titles(b.offers("while", object{})), nil)
}

func TestUpdatingStaleComments(t *testing.T) {
	b := start(t, setup{}).open("a.while", "assume k >= 1;\r\n"+
		"  // lariat: decreases m - i\r\n  // Why.\r\n  // lariat: invariant k >= 5\r\n  // lariat: invariant k >= 1\r\n  // lariat: invarient\r\n"+
		"  while (i < n) { i := i + k; }").proved()
	update := b.offers("k >= 5", object{})[0]
	equal(t, update.IsPreferred && update.Kind == "quickfix" && len(update.Diagnostics) == 3, true)
	equal(t, b.choose("k >= 5", "Update stale termination comments").text, "assume k >= 1;\r\n"+
		"  // lariat: decreases n - i\r\n  // Why.\r\n  // lariat: invariant k >= 1\r\n  while (i < n) { i := i + k; }")
	b.save().proved().expectDiagnostics()
}

func TestRemovingCommentsAndIgnoring(t *testing.T) {
	b := start(t, setup{}).open("a.while", "// lariat: decreases x\n"+spinner).proved()
	equal(t, b.choose("while", "Remove termination comments").text, spinner)
	equal(t, b.save().proved().choose("skip", "Ignore this loop").text, "// lariat: ignore\n"+spinner)
	b.save().expectDiagnostics()
	equal(t, b.awaitStatus("the save", func(status) bool { return true }), status{URI: b.uri, Version: 3, Loops: 1, Ignored: 1})
}

func TestWhereAssumptionsLand(t *testing.T) {
	conditional := analysis.Result{Verdict: analysis.Unknown, Reason: analysis.NoRankingFunction, Condition: "y >= 1"}
	c := start(t, setup{newProver: always(conditional)})
	const loop = "while (x > 0) { x -= y; }"
	for before, after := range map[string]string{
		"skip;\r\n\t" + loop:                  "skip;\r\n\tassume y >= 1;\r\n\t" + loop,
		"havoc y " + loop:                     "havoc y assume y >= 1; " + loop,
		"// lariat: invariant 1 > 0\n" + loop: "assume y >= 1;\n// lariat: invariant 1 > 0\n" + loop,
	} {
		b := c.openAs("untitled:"+fmt.Sprint(len(before)), "while", before).proved()
		equal(t, b.choose("while", "Assume y >= 1").text, after)
		equal(t, b.awaitStatus("the edit", func(status) bool { return true }).Errors, 0)
	}
	inC := c.open("a.c", "void f(int x, int y) { "+loop+" }").proved()
	equal(t, titles(inC.offers("while", object{})), []string{"Ignore this loop"})
}

func TestActionsFollowTheClientsFilter(t *testing.T) {
	b := start(t, setup{newProver: always(proved)}).open("a.while", "while (x > 0) {\n  x--;\n}\n").proved()
	kinds := func(place string, context object) (all []string) {
		for _, o := range b.offers(place, context) {
			all = append(all, o.Kind)
		}
		return all
	}
	both, wholeFile := []string{"refactor.rewrite", "refactor.rewrite"}, []string{string(kindWholeFile)}
	equal(t, kinds("while", object{"triggerKind": 2}), both)
	equal(t, kinds("x--", object{"triggerKind": 1}), both)
	equal(t, kinds("x--", object{"triggerKind": 2}), wholeFile)
	equal(t, kinds("while", object{"only": []string{"refactor"}}), both)
	equal(t, kinds("while", object{"only": []string{"source"}}), wholeFile)
	equal(t, kinds("while", object{"only": []string{"quickfix", "refactor.re"}}), nil)
}

func TestUnversionedEdits(t *testing.T) {
	capabilities := strings.Replace(fullSupport, `"documentChanges": true`, "", 1)
	b := start(t, setup{capabilities: capabilities, newProver: always(proved)}).open("a+b.while", countdown).proved()
	equal(t, b.offers("while", object{})[0].Edit.Changes, map[string][]textEdit{b.uri: {{NewText: "// lariat: decreases x\n"}}})
}

func TestAssumingTheConditionProvesTheLoop(t *testing.T) {
	// With y below 1, this is the Collatz problem.
	b := start(t, setup{options: object{"timeout": "10s"}}).open("a.while", `while (x > 1) {
  if (y >= 1) { x := x - y; } else if (x % 2 == 0) { x := x div 2; } else { x := 3*x + 1; }
}`).proved()
	contains(t, b.choose("while", "Assume ").text, "assume y >= 1;\nwhile")
	contains(t, b.save().proved().hover("while"), "**Terminates**")
}
