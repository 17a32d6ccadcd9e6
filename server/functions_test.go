package server

import (
	"strings"
	"testing"
)

const (
	recursions = `int sum(int n) {
  return n <= 0 ? 0 : n + sum(n - 1);
}
void down(int n) {
  if (n) down(n - 1);
}
`
	striding = `void stride(int n, int step) {
  for (int i = 0; i < n; i += step) {}
}
`
	requiresStep = "// lariat: requires step >= 1\n"
)

func TestARecursionIsShownAsALoopIs(t *testing.T) {
	b := start(t, setup{}).open("a.c", recursions).proved()
	equal(t, b.hintsIn(textRange{End: position{Line: 5}}), []hint{
		{position{0, len("int sum(int n) {")}, "decreases n"},
		{position{3, len("void down(int n) {")}, "never ends, or overflows, when n = -1"},
	})
	contains(t, b.hover("sum"), "**Terminates**: decreases `n`")
	contains(t, b.hover("down"), "**Does not terminate**", "when n = -1", "holds at every call")
	equal(t, b.hover("sum(n - 1)"), "")
	contains(t, b.expectDiagnostics("warning runaway void down(int n)"), "This recursion never ends", "It ends if `down` is called with `n >= 0`.")
	b.choose("down", "Ignore this recursion").save().proved().expectDiagnostics()
}

func TestCommentsForARecursion(t *testing.T) {
	b := start(t, setup{}).open("a.c", strings.Replace(recursions, "if (n)", "if (n > 0)", 1)).proved()
	contains(t, b.choose("sum", insertOne).text, "// lariat: decreases n\nint sum(")
	contains(t, b.save().proved().hover("lariat:"), "**Terminates**: decreases `n`")
	b.expectDiagnostics()
	equal(t, titles(b.offers("sum", object{})), []string{insertAll})

	b.replace("decreases n", "decreases -n").save().proved().expectDiagnostics("warning broken-comment // lariat: decreases -n")
	contains(t, b.choose("sum", "Update stale termination comments").text, "// lariat: decreases n\nint sum(")
	b.save().proved().expectDiagnostics()
}

func TestCommentsForARecursionWithALoopOnItsFirstLine(t *testing.T) {
	b := start(t, setup{}).open("a.c", "void fan(int n) { for (int i = 0; i < n; i++) fan(i); }\n").proved()
	for range 2 {
		b.choose("fan", insertAll).save().proved()
	}
	equal(t, b.text, "// lariat: decreases n\nvoid fan(int n) {\n// lariat: decreases n - i\nfor (int i = 0; i < n; i++) fan(i); }\n")
	b.expectDiagnostics()
}

func TestRequiringTheConditionProvesTheLoop(t *testing.T) {
	for name, test := range map[string]struct{ text, header, contract string }{
		"loop":      {striding, "for", requiresStep},
		"one line":  {strings.ReplaceAll(striding, "\n", ""), "for", requiresStep},
		"two lines": {strings.Replace(striding, "void ", "void\n", 1), "for", requiresStep},
		"CRLF":      {strings.ReplaceAll(striding, "\n", "\r\n"), "for", "// lariat: requires step >= 1\r\n"},
		"recursion": {"void down(int n) {\n  if (n) down(n - 1);\n}\n", "down", "// lariat: requires n >= 0\n"},
	} {
		t.Run(name, func(t *testing.T) {
			b := start(t, setup{}).open("a.c", test.text).proved()
			equal(t, b.choose(test.header, "Require ").text, test.contract+test.text)
			contains(t, b.save().proved().hover(test.header), "**Terminates**")
			b.expectDiagnostics()
		})
	}
}

func TestACallThatBreaksAContract(t *testing.T) {
	b := start(t, setup{}).open("a.c", requiresStep+striding+"void keeps(int n) { stride(n, 2); }\nvoid breaks(int n) { stride(n, n); }\n").proved()
	contains(t, b.expectDiagnostics("warning broken-comment stride(n, n)"), "may break `requires step >= 1` of `stride`")
	equal(t, b.hints(), []string{"decreases n - i"})

	b.replace("stride(n, n)", "stride(n, 1)").expectDiagnostics()
	b.replace("step >= 1", "step >= 2")
	contains(t, b.hover("for"), "Not analysed")
	b.save().proved().expectDiagnostics("warning broken-comment stride(n, 1)")
}

func TestAContractThatCannotBeUsed(t *testing.T) {
	b := start(t, setup{}).open("a.c", "// lariat: requires m > 0\nvoid f(int n) {}\n")
	contains(t, b.expectDiagnostics("warning broken-comment // lariat: requires m > 0"), "no variable `m`")
}

func TestACallerEditWithdrawsOnlyWhatReliesOnIt(t *testing.T) {
	b := start(t, setup{}).open("a.c", `static void by(int step, int y) {
  while (y > 0) y--;
  for (int i = 0; i < 10; i += step) {}
}
void caller(int y) { by(2, y); }
int bystander(void) { return 7; }
`).proved()
	both := []string{"decreases y", "decreases 10 - i"}
	equal(t, b.hints(), both)
	equal(t, b.replace("return 7", "return 8").hints(), both)

	equal(t, b.replace("by(2", "by(0").hints(), both[:1])
	contains(t, b.hover("for"), "Not analysed")
	contains(t, b.save().proved().hover("for"), "**Does not terminate**", "in a call from `caller`")

	equal(t, b.replace("by(0", "by(3").hints(), both[:1])
	equal(t, b.save().proved().hints(), both)
	equal(t, b.replace("return 8", "by(0, 0); return 8").hints(), both[:1])
}

func TestACalleeEditWithdrawsOnlyWhatReliesOnItsSummary(t *testing.T) {
	// The callee is too long to be copied into its caller.
	b := start(t, setup{}).open("a.c", "int width(int n, int busy) {\n"+strings.Repeat("  busy = busy / 2;\n", 120)+`  return n > 1 ? n : 1;
}
void shrink(int n, int y) {
  while (y > 0) width(y, 0), y--;
  while (n > 0) n -= width(n / 2, 0);
}
int bystander(void) { return 7; }
`).proved()
	both := []string{"decreases y", "decreases n"}
	equal(t, b.hints(), both)
	equal(t, b.replace("return 7", "return 8").hints(), both)

	equal(t, b.replace("n : 1", "n : 0").hints(), both[:1])
	contains(t, b.hover("while (n"), "Not analysed")
	contains(t, b.save().proved().hover("while (n"), "**Does not terminate**")

	equal(t, b.replace("n : 0", "n : 2").hints(), both[:1])
	equal(t, b.save().proved().hints(), both)
}
