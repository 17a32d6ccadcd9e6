package server

import (
	"testing"
)

func TestWeakenedAssumption(t *testing.T) {
	b := start(t, setup{}).open("a.while", stepper).proved()
	b.expectDiagnostics()
	b.replace("k >= 1", "k >= 0").save()
	contains(t, b.expectDiagnostics("error nonterminating while (i < n)"), "This loop never ends", "k = 0")
}

func TestSyntaxErrorsShowWhileTyping(t *testing.T) {
	b := start(t, setup{newProver: always(timedOut)}).open("a.while", countdown)
	b.expectDiagnostics("warning timeout while (x > 0)")
	contains(t, b.replace("x - 1", "x / 2").expectDiagnostics("error invalid x / 2"), "div")
	b.replace("x / 2", "x - 1").expectDiagnostics("warning timeout while (x > 0)")
}

func TestClosingClearsDiagnostics(t *testing.T) {
	b := start(t, setup{newProver: always(timedOut)}).open("a.while", countdown)
	b.expectDiagnostics("warning timeout while (x > 0)")
	b.close()
	b.expectDiagnostics()
}

func TestLevels(t *testing.T) {
	c := start(t, setup{})
	while := c.open("a.while", spinner)
	while.expectDiagnostics("error nonterminating while (x > 0)")
	inC := c.open("a.c", `
void stuck(int x) { while (x > 0) { } }
int main(void) { for (;;) { } }
void walk(struct node *p) { while (p) p = p->next; }
`)
	inC.expectDiagnostics("error nonterminating while (x > 0)", "hint intended for (;;)", "hint unsupported while (p)")

	c.configure(object{"diagnostics": object{
		"while": object{"nonterminating": "off"},
		"c":     object{"nonterminating": "warning", "unknown": "information"},
	}})
	while.expectDiagnostics()
	inC.expectDiagnostics("warning nonterminating while (x > 0)", "hint intended for (;;)", "information unsupported while (p)")
}

func TestCSyntaxErrorsAreLeftToTheCompiler(t *testing.T) {
	b := start(t, setup{}).open("a.c", "int broken( { ;\n}\nvoid f(int x) { while (x > 0) x--; }\nint y = ;\n")
	equal(t, b.awaitStatus("the proofs", func(st status) bool { return st.Pending == 0 }).Errors, 0)
}

func TestRecursionThroughAPointerIsPointedOut(t *testing.T) {
	c := start(t, setup{})
	c.open("a.c", "int f(int x) { int (*p)(int) = f; return p(x); }")
	contains(t, c.awaitMessage("textDocument/publishDiagnostics", "unsupported"), `"severity":4`)
}

func TestBrokenComment(t *testing.T) {
	b := start(t, setup{}).open("a.while", "// lariat: decreases -x\n"+countdown)
	contains(t, b.expectDiagnostics("error broken-comment // lariat: decreases -x"), "x = ")
	contains(t, b.hover("decreases"), "Broken comment", "Terminates")
}

func TestAMissingHeaderGetsOneMessage(t *testing.T) {
	b := start(t, setup{}).open("a.c", "#include \"absent.h\"\nvoid f(int x) { while (x > 0) x--; }\n").proved()
	contains(t, b.expectDiagnostics(`information not-as-built #include "absent.h"`), "`absent.h` was not found", "lariat.c.flags")
	equal(t, b.hints(), []string{"decreases x"})
}

func TestInactiveLoopsRaiseNoAlarm(t *testing.T) {
	c := start(t, setup{options: object{"diagnostics": object{"c": object{"nonterminating": "error", "unknown": "error"}}}})
	b := c.open("a.c", `
void counted(int n) { while (n > 0) n--; }
#ifdef DEBUG
void stuck(int x) {
  // lariat: decreases x
  while (x > 0) { }
}
void walk(struct node *p) { while (p) p = p->next; }
#endif
`).proved()
	b.expectDiagnostics("hint broken-comment // lariat: decreases x", "hint nonterminating while (x > 0)", "hint unsupported while (p)")
	equal(t, b.awaitStatus("the counts", func(status) bool { return true }), status{URI: b.uri, Version: 1, Loops: 1, Terminating: 1, Inactive: 2})
	contains(t, b.hover("while (x"), "the build leaves this loop out", "its branch switched on", "Does not terminate")
	equal(t, b.hints()[2], "not proved (inactive)")

	c.configure(buildWith("-DDEBUG"))
	b.awaitStatus("a hang", func(st status) bool { return st.Nonterminating == 1 && st.Inactive == 0 })
}
