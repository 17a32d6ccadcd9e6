package analysis_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"lariat/analysis"
)

// contractCase is a project in which each line says what is to be reported on it: `BROKEN`, `POINTER`, `UNPROVED`, or nothing.
type contractCase map[string]string

const (
	strideHeader = "#define LEAST 2\n// lariat: requires step >= LEAST\nvoid stride(int n, int step);\n"
	strideLoop   = "{ for (int i = 0; i < n; i += step) {} }"
)

var contractCases = map[string]contractCase{
	"a static with the name of the contract's global": {
		"lib.c":  "int step;\n// lariat: requires step >= 1\nvoid run(int n) { for (int i = 0; i < n; i += step) {} }\n",
		"user.c": "void run(int n);\nstatic int step;\nvoid use(void) { step = 2; run(5); } // BROKEN\n",
	},
	"a prototype with other names": {
		"s.h": strideHeader,
		"d.c": "#include \"s.h\"\nvoid stride(int step, int n) { for (int i = 0; i < step; i += n) {} }",
		"u.c": `#include "s.h"
			void good(int n) { stride(0, 2); for (; n > 1; n--) stride(n, n); }
			void low(void) { stride(2, 1); } // BROKEN
			void late(int n) { for (; n > 0; n--) stride(n, n); } // BROKEN
			void *taken(void) { return stride; } // POINTER`,
		"blind.c": "void stride(int, int);\nvoid good(void) { stride(0, 2); }\nvoid low(void) { stride(2, 1); } // BROKEN",
	},
	"a definition that does not see the prototype": {
		"s.h": strideHeader,
		"d.c": "void stride(int n, int step) " + strideLoop + " // UNPROVED",
		"u.c": "#include \"s.h\"\nvoid good(void) { stride(0, 2); }\nvoid low(void) { stride(2, 1); } // BROKEN",
	},
	"a prototype in the file": {
		"a.c": `// lariat: requires k >= 1
			static void stride(int, int k);
			void good(int n) { stride(n, 1); }
			void low(int n) { stride(n, 0); } // BROKEN
			static void stride(int n, int step) ` + strideLoop + `
			/* lariat: requires typo > 0 */ /* BROKEN */
			void other(int n);`,
	},
	"memory": {
		"s.h": `struct b { int step, n; };
			/* lariat: requires b->step >= 1 */
			void walk(struct b *b);
			// lariat: requires p->n > step
			void bodiless(struct b *p, int step);`,
		"d.c": "#include \"s.h\"\nvoid walk(struct b *step) { for (int i = 0; i < step->n; i += step->step) {} }",
		"u.c": `#include "s.h"
			void good(struct b *q) { q->step = 1; walk(q); if (q->n > 3) bodiless(q, 3); }
			void member(struct b *q) { q->n = 1; walk(q); } // BROKEN
			void again(struct b *q) { q->step = 1; for (int i = 0; i < 2; i++) walk(q); } // BROKEN
			void equal(struct b *q) { if (q->n >= 3) bodiless(q, 3); } // BROKEN`,
	},
	"names mean what they do at the definition": {
		"d.c": `#define LEAST 3
			static int hidden;
			int shown;
			void set(int k) { hidden = k; }
			// lariat: requires step >= LEAST
			void stride(int n, int step) ` + strideLoop + `
			// lariat: requires hidden >= 1
			void by_hidden(int n) { while (n > 0) n -= hidden; }
			// lariat: requires shown >= 1
			void by_shown(int n) { while (n > 0) n -= shown; }`,
		"u.c": `#define LEAST 0
			static int hidden;
			extern int shown;
			void stride(int, int), by_hidden(int), by_shown(int);
			void good(void) { stride(0, 3); shown = 1; by_shown(5); }
			void macro(void) { stride(9, 2); } // BROKEN
			void namesake(void) { hidden = 1; by_hidden(5); } // BROKEN
			void zero(void) { shown = 0; by_shown(5); } // BROKEN`,
	},
	"a loop that needs the callee's body": {
		"d.c": "// lariat: requires k >= 1\nint less(int n, int k) { return n - k; }",
		"u.c": `int less(int, int);
			void good(int n) { while (n > 0) n = less(n, 1); }
			void zero(int n) { while (n > 0) n = less(n, 0); } // BROKEN UNPROVED`,
	},
	"a parameter that hides a global": {
		"s.h": "extern int step;\n// lariat: requires step >= 1\nvoid stride(int n, int k);",
		"d.c": "#include \"s.h\"\nvoid stride(int n, int step) // BROKEN\n" + strideLoop + " // UNPROVED",
		"u.c": "#include \"s.h\"\nvoid f(void) { step = 1; stride(1, 0); } // BROKEN",
	},
	"a macro that hides a parameter": {
		"s.h": "#define STEP step\n// lariat: requires STEP >= 1\nvoid stride(int step, int n);",
		"d.c": "#include \"s.h\"\nvoid stride(int n, int step) // BROKEN\n" + strideLoop + " // UNPROVED",
	},
	"functions in a header": {
		"s.h":    strideHeader + "// lariat: requires k != 0\nstatic inline void own(int k) {}\nstatic inline void via(int k) { stride(1, k); }",
		"good.c": "#include \"s.h\"\nvoid f(void) { own(1); via(2); }",
		"bad.c":  "#include \"s.h\" // BROKEN\nvoid f(void) { via(1); }\nvoid g(void) { own(0); } // BROKEN",
	},
	"rivals and namesakes": {
		"one.c":   "// lariat: requires k >= 1\nvoid by(int k) {}",
		"two.c":   "// lariat: requires k <= 5\nvoid by(int k) {}",
		"local.c": "static void by(int k) {}\nvoid h(void) { by(0); }",
		"u.c":     "void by(int);\nvoid good(void) { by(1); }\nvoid low(void) { by(0); } // BROKEN\nvoid high(void) { by(6); } // BROKEN",
		"table.c": "void by(int); // POINTER\nvoid (*table[])(int) = {by};",
	},
	"a Go package": {
		"a.go": `package p
			const least = 2
			type T struct{ k int }
			type U struct{ k int }
			// lariat: requires t.k >= 1
			func (t *T) M() int { return t.k }
			func (t *U) M() int { return t.k }
			// lariat: requires step >= least
			func stride(n, step int) { for n > 0 { n -= step } }`,
		"b.go": `package p
			func Good(t *T, u *U) { stride(9, 2); u.M(); t.k = 1; t.M() }
			// lariat: requires k > 1
			func Passes(k int) { stride(9, k) }
			func Low() { stride(9, 1) } // BROKEN
			func Member(t *T) { t.M() } // BROKEN`,
	},
}

func TestContractsAcrossFiles(t *testing.T) {
	prover := newProver(t, "")
	for title, texts := range contractCases {
		t.Run(title, func(t *testing.T) {
			folder := t.TempDir()
			for name, text := range texts {
				if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
					t.Fatal(err)
				}
			}
			var reader analysis.Reader
			for name, text := range texts {
				if filepath.Ext(name) == ".h" {
					continue
				}
				language, _ := analysis.LanguageOf(name)
				s := analysis.Source{Language: language, Path: filepath.Join(folder, name), Text: text, InBatch: true}
				s.Build.RunsNothing = true
				file := reader.Parse(t.Context(), s)
				if len(file.Errors)+len(file.Warnings) > 0 {
					t.Fatal(name, file.Errors, file.Warnings)
				}
				if got, want := reportsOn(t, prover, file, text), marksIn(text); !slices.Equal(got, want) {
					t.Errorf("%s: got %q, want %q", name, got, want)
				}
			}
		})
	}
}

func marksIn(text string) (marks []string) {
	for i, line := range strings.Split(text, "\n") {
		for _, word := range []string{"BROKEN", "POINTER", "UNPROVED"} {
			if strings.Contains(line, word) {
				marks = append(marks, fmt.Sprint(word, " ", i+1))
			}
		}
	}
	return slices.Sorted(slices.Values(marks))
}

func reportsOn(t *testing.T, prover *analysis.Prover, file *analysis.File, text string) (reports []string) {
	add := func(word string, offset int) {
		reports = append(reports, fmt.Sprint(word, " ", 1+strings.Count(text[:offset], "\n")))
	}
	for i, check := range file.Checks() {
		result := prover.Prove(t.Context(), check, analysis.Options{Timeout: ample})
		if i < len(file.Loops) && result.Verdict != analysis.Terminates {
			add("UNPROVED", check.Header.Start)
		}
		for _, broken := range result.Broken {
			add("BROKEN", check.Comments[broken.Index].Span.Start)
		}
	}
	for _, obstacle := range file.Obstacles {
		add("POINTER", obstacle.Span.Start)
	}
	return slices.Sorted(slices.Values(reports))
}

func TestOnlyAContractOutdatesAFileThatRestsOnNoOther(t *testing.T) {
	folder := t.TempDir()
	callee := filepath.Join(folder, "by.c")
	if err := os.WriteFile(callee, []byte("void by(int k) {}"), 0o600); err != nil {
		t.Fatal(err)
	}
	s := analysis.Source{Language: analysis.C, Path: filepath.Join(folder, "a.c"), Text: "void by(int);\nvoid f(void) { by(0); }"}
	file := new(analysis.Reader).Parse(t.Context(), s)
	for text, want := range map[string]bool{
		"void by(int k) { k++; }":                         false,
		"// lariat: requires k > 0\nvoid other(int k) {}": false,
		"// lariat: requires k > 0\nvoid by(int k) {}":    true,
	} {
		if got := file.Outdated(map[string]string{callee: text}); got != want {
			t.Errorf("%q: outdated is %v", text, got)
		}
	}
}
