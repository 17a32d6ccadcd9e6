package server

import (
	"strings"
	"testing"
)

func TestAHangGoesWhenItsCalleeInAnotherFileIsMended(t *testing.T) {
	p := newProject(t, files{
		"compile_flags.txt": "",
		"a.c":               "int step(void);\nvoid f(int x) { while (x > 0) x -= step(); }\n",
		"step.c":            "int step(void) { return 0; }\n",
	})
	c := start(t, setup{})
	a := p.open(c, "a.c").hangs()
	callee := p.open(c, "step.c")
	p.save(callee.replace("0", "1"))
	a.ends()

	p.write("step.c", strings.Replace(callee.text, "1", "0", 1))
	callee.close()
	a.hangs()
}

func TestEachClassHasItsLevel(t *testing.T) {
	b := start(t, setup{}).open("a.c", "void f(int x) { while (x > 0) {} }\nvoid g(int n) { while (n--) {} }\nint main(void) { for (;;) {} }\n").proved()
	b.expectDiagnostics("error nonterminating while (x > 0)", "warning runaway while (n--)", "hint intended for (;;)")
	b.awaitStatus("the classes", func(st status) bool { return st.Nonterminating == 3 && st.Runaways == 1 && st.Intended == 1 })
	contains(t, b.hover("while (n"), "It is a runaway")
}

func TestAStallNamesTheLineOfItsBranch(t *testing.T) {
	b := start(t, setup{}).open("a.c", `int version(void);
static int is_known(void) { return version() == 3; }
void skip(const unsigned char *data, unsigned size) {
  if (!is_known()) return;
  for (unsigned at = 0; at < size;) {
    if (data[at] == 9) continue;
    at++;
  }
}
`).proved()
	const warning = "warning stall for (unsigned at = 0; at < size;)"
	contains(t, b.expectDiagnostics(warning), "This loop can stall when", "`at` does not move (line 6).")
	equal(t, b.related(), []string{"stuck at data[at] == 9"})
	contains(t, b.replace("int version", "\nint version").save().proved().expectDiagnostics(warning), "(line 7)")
}
