package server

import (
	"strings"
	"testing"
)

const assorted = `struct node { struct node *next; };
#define FILL(n) do { while (bits < n) bits += 8; } while (0)
int more(void);
void f(struct node *p, unsigned n, int bits, int low, int high) {
  FILL(3);
  do { more(); } while (--n);
  while (low < high) high = low + (high - low) / 2; // halves
  while (p) p = p->next;
  while (more()) {}
}
void g(unsigned i) { while (i >= 0) i--; }
`

func TestByDefaultOnlyWhatIsWorthReadingShows(t *testing.T) {
	c := start(t, setup{isQuiet: true})
	b := c.open("a.c", assorted).proved()
	b.expectDiagnostics("error nonterminating while (i >= 0)")
	notable := []string{"decreases high - low", "ends if the next chain from p ends", "never ends"}
	equal(t, b.hints(), notable)
	for level, want := range map[string][]string{
		"hangs":  {"never ends"},
		"proved": append([]string{"decreases 3 - bits", "decreases n"}, notable...),
		"all":    {"decreases 3 - bits", "decreases n", notable[0], notable[1], "not proved", notable[2]},
	} {
		c.configure(object{"hintsFor": level})
		equal(t, b.hints(), want)
	}
}

func TestAHintInCEndsItsLineAndFitsVSCode(t *testing.T) {
	b := start(t, setup{}).open("a.c", assorted).proved()
	lines := strings.Split(assorted, "\n")
	for _, h := range b.hintsIn(textRange{End: position{Line: len(lines)}}) {
		if h.Position.Character != len(lines[h.Position.Line]) || len([]rune(h.Label)) > 43 {
			t.Errorf("got %+v", h)
		}
	}
}

func TestTheTestOfADoLoopHasItsHover(t *testing.T) {
	b := start(t, setup{}).open("a.c", assorted).proved()
	contains(t, b.hover("while (--n)"), "decreases `n`")
	contains(t, b.hover("--n"), "decreases `n`")
	equal(t, b.hover("more(); }"), "")
}

func TestAHoverSaysEachThingOnce(t *testing.T) {
	c := start(t, setup{})
	equal(t, strings.Count(c.open("a.c", assorted).proved().hover("while (more"), "more()"), 1)
	calls := c.open("b.c", "void f(int *a, int n) { for (int i = 0; i < n; i += 2) p(a[i]), q(), r(), s(), t(); }").proved().hover("for")
	contains(t, calls, "- no undefined behaviour: ", "\n- `p`, `q`, `r` and 2 more functions return\n")
	equal(t, strings.Count(calls, "\n- "), 3)
}

func TestAMissingBraceIsNoFaultOfTheLoop(t *testing.T) {
	b := start(t, setup{}).open("a.c", "void f(int n) {\n  while (n > 0) {\n    n--;\n}\n").proved()
	contains(t, b.hover("while"), "**Not analysed**", "missing brace")
	if strings.Contains(b.hover("while"), "ignore") {
		t.Error(b.hover("while"))
	}
	equal(t, b.hints(), nil)
	equal(t, titles(b.offers("while", object{})), nil)
}

func TestInsertedCommentsKeepTheHint(t *testing.T) {
	for name, text := range map[string]string{
		"a.while": "while (n > 0) { n-- }\n",
		"a.c":     "void f(int n) { while (n > 0) n /= 2; }\n",
		"a.go":    "package p\n\nfunc F(n int) {\n\tfor /* while */ n > 0 {\n\t\tn /= 2\n\t}\n}\n",
	} {
		b := start(t, setup{isQuiet: true}).open(name, text).proved().choose("while", insertOne)
		equal(t, b.proved().hints(), []string{"decreases n"})
	}
}

func TestAReloadedFileIsJudgedAgain(t *testing.T) {
	p := newProject(t, files{"a.c": "void f(int x) { while (x > 0) x -= 1; }\n", "a.while": "while (x > 0) { x := x - 1; }\n"})
	c := start(t, setup{})
	for name, language := range map[string]string{"a.c": "c", "a.while": "while"} {
		b := p.openAs(c, name, language).ends()
		p.write(name, strings.Replace(b.text, " 1;", " 0;", 1))
		b.replace(" 1;", " 0;").awaitStatus("the new verdict", func(st status) bool { return st.Nonterminating == 1 })
	}
}

func TestLoopsAreListedByVerdict(t *testing.T) {
	c := start(t, setup{})
	b := c.open("a.c", assorted).proved()
	var listed []struct{ Group, Code string }
	c.call("workspace/executeCommand", command("lariat.loops", b.uri), &listed)
	var got []string
	for _, loop := range listed {
		got = append(got, loop.Group+": "+loop.Code)
	}
	equal(t, got, []string{
		"hangs: while (i >= 0)", "not proved: while (more())", "conditional: while (p)",
		"proved: FILL(3)", "proved: do while (--n);", "proved: while (low < high)",
	})
}

func TestTheLogSaysWhatAFileWasReadWith(t *testing.T) {
	p := newProject(t, files{"a.c": "#include <stddef.h>\n" + stepping, "include/step.h": stepOne, "compile_flags.txt": "-Iinclude\n-DN=4\n"})
	c := start(t, setup{})
	p.open(c, "a.c").ends()
	contains(t, c.awaitMessage("window/logMessage", "a.c"), p.path("compile_flags.txt"), "-DN=4", p.path("include/step.h"), "system headers: ")
	c.awaitMessage("window/logMessage", "Z3 is /")
	c.configure(object{"z3Path": "/absent"})
	p.open(c, "a.c").ends()
	c.awaitMessage("window/logMessage", "Z3 was not found")
}
