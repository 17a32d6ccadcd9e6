package server

import (
	"context"
	"os"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"lariat/analysis"
)

// The first loop of callsStep ends if `step` gives 1, and not if it gives 0. The second needs no other file.
const (
	callsStep = "int step(void);\nvoid f(int x) { while (x > 0) x -= step(); }\nvoid g(int y) { while (y > 0) y--; }\n"
	givesOne  = "int step(void) { return 1; }\n"
	givesZero = "int step(void) { return 0; }\n"
)

// counting is a real prover that counts the proofs of the loop in `g`.
type counting struct {
	prover
	proofs *atomic.Int32
}

func (c counting) Prove(ctx context.Context, loop *analysis.Loop, options analysis.Options) analysis.Result {
	if loop.Function == "g" {
		c.proofs.Add(1)
	}
	return c.prover.Prove(ctx, loop, options)
}

// openCaller opens callsStep beside a callee that gives 1. The test fails if the loop that needs no callee is proved again.
func openCaller(t *testing.T, s setup) (project, *client, *buffer) {
	p, proofs := newProject(t, files{"a.c": callsStep, "step.c": givesOne}), new(atomic.Int32)
	s.newProver = func(z3Path string) prover { return counting{analysis.NewProver(z3Path), proofs} }
	c := start(t, s)
	t.Cleanup(func() { equal(t, proofs.Load(), 1) })
	return p, c, p.open(c, "a.c").settlesAt(2)
}

// settlesAt waits until every loop has a result, and so many of them are proved.
func (b *buffer) settlesAt(terminating int) *buffer {
	b.t.Helper()
	b.awaitStatus("the renewed results", func(st status) bool {
		return st.Loops > 0 && st.Pending+st.Stale == 0 && st.Terminating == terminating
	})
	return b
}

func TestSavingACalleeRenewsTheProofsThatRestOnIt(t *testing.T) {
	p, c, a := openCaller(t, setup{})
	contains(t, a.hover("while (x"), "Terminates", "step.c")
	equal(t, strings.Contains(a.hover("while (y"), "step.c"), false)

	callee := p.open(c, "step.c").replace("1", "0")
	a.waitsForASave()
	contains(t, a.hover("while (x"), "Not analysed")
	contains(t, a.hover("while (y"), "Terminates")
	p.save(callee)
	contains(t, a.settlesAt(1).hover("while (x"), "Does not terminate")

	p.save(callee.replace("0", "1"))
	contains(t, a.settlesAt(2).hover("while (x"), "Terminates", "step.c")
}

func TestAnEditToACalleeThatIsTakenBackRenewsThem(t *testing.T) {
	p, c, a := openCaller(t, setup{})
	callee := p.open(c, "step.c").replace("1", "0")
	a.waitsForASave()
	callee.replace("0", "1")
	a.settlesAt(2)

	callee.replace("1", "0")
	a.waitsForASave()
	callee.close()
	a.settlesAt(2)
}

func TestACalleeThatChangesOnDiskRenewsThem(t *testing.T) {
	p, _, a := openCaller(t, setup{poll: 5 * time.Millisecond})
	// Another size shows the change even where the clock is coarse.
	p.write("step.c", givesZero+"\n")
	a.settlesAt(1)
	p.write("step.c", givesOne)
	a.settlesAt(2)
}

func TestARivalDefinitionWithdrawsThem(t *testing.T) {
	p, c, a := openCaller(t, setup{})
	report := func() { c.notify("workspace/didChangeWatchedFiles", object{"changes": []object{}}) }

	p.write("rival.c", givesZero)
	report()
	contains(t, a.settlesAt(1).hover("while (x"), "Not proved")
	p.must(os.Remove(p.path("rival.c")))
	report()
	a.settlesAt(2)

	// Without a report, the save of a new file shows it.
	p.write("other.c", "int other;\n")
	other := p.open(c, "other.c")
	p.save(other.replace("int other;\n", givesZero))
	a.settlesAt(1)
	p.save(other.replace("step", "other"))
	a.settlesAt(2)
}

func TestACommentMayNameMemoryThatOnlyTheCalleeSpells(t *testing.T) {
	p := newProject(t, files{
		"lexer.h": "struct lexer { int at, length; };\nint next(struct lexer *l);\n",
		"lexer.c": "#include \"lexer.h\"\nint next(struct lexer *l) { return l->at < l->length ? l->at++, 0 : -1; }\n",
		"a.c":     "#include \"lexer.h\"\nvoid f(struct lexer *lexer) {\n  while (next(lexer) >= 0) {}\n}\n",
	})
	a := p.open(start(t, setup{}), "a.c").settlesAt(1)
	equal(t, a.hints(), []string{"decreases lexer->length - lexer->at"})
	contains(t, a.hover("while"), "lexer->length - lexer->at", "lexer.c")

	contains(t, a.choose("while", "Insert termination comments").text, "  // lariat: decreases lexer->length - lexer->at\n  while")
	a.settlesAt(1).expectDiagnostics()
	equal(t, strings.Contains(a.hover("while"), "Broken"), false)

	p.save(a.replace("lexer->length - ", ""))
	a.expectDiagnostics("warning broken-comment // lariat: decreases lexer->at")
}

func TestNoCommentNamesTheStaticOfAnotherFile(t *testing.T) {
	p := newProject(t, files{
		"fuel.c": "static int fuel;\nvoid fill(int n) { fuel = n; }\nint burn(void) { return fuel > 0 ? fuel--, 1 : 0; }\n",
		"a.c":    "int burn(void);\nvoid f(int n) {\n  while (burn()) {}\n}\n",
	})
	a := p.open(start(t, setup{}), "a.c").settlesAt(1)
	contains(t, a.hover("while"), "fuel#1", "fuel.c")
	offered := titles(a.offers("while", object{}))
	equal(t, slices.ContainsFunc(offered, func(title string) bool { return strings.HasPrefix(title, "Insert") }), false)

	p.save(a.replace("  while", "  // lariat: decreases n\n  while"))
	a.expectDiagnostics("warning broken-comment // lariat: decreases n")
	equal(t, strings.Contains(a.choose("while", "Remove termination comments").text, "lariat"), false)
}

func TestACallFollowsTheContractInAnotherFile(t *testing.T) {
	p := newProject(t, files{"a.c": "void by(int);\nvoid f(void) { by(1); }\n", "by.c": "void by(int step) {}\n"})
	c := start(t, setup{})
	a, callee := p.open(c, "a.c").proved(), p.open(c, "by.c")

	p.save(callee.replace("void", "// lariat: requires step >= 2\nvoid"))
	contains(t, a.expectDiagnostics("warning broken-comment by(1)"), "requires step >= 2")
	p.save(callee.replace("2", "1"))
	a.expectDiagnostics()
	p.save(callee.replace("1", "3"))
	contains(t, a.expectDiagnostics("warning broken-comment by(1)"), "requires step >= 3")
}
