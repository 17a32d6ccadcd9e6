package c

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"lariat/analysis/internal/program"
	"lariat/analysis/internal/report"
	"lariat/internal/source"
)

func lowerOne(t *testing.T, text string) *program.Function {
	t.Helper()
	unit := Lower(t.Context(), text)
	checkUnit(t, text, unit)
	if len(unit.Functions) == 0 || len(unit.Obstacles) > 0 {
		t.Fatalf("%s\nlowers to %+v", text, unit)
	}
	return unit.Functions[len(unit.Functions)-1]
}

func TestExpressions(t *testing.T) {
	const declarations = "#include <stdint.h>\nenum { A = 2, B }; typedef short T; long array[3][2];\n"
	for expression, want := range map[string]string{
		"i + 1":                               "(i + 1)",
		"u + 1":                               "wrap((u + 1), 4294967295)",
		"c + c":                               "(c + c)",
		"i < u":                               "(wrap(i, 4294967295) < u)",
		"c < u":                               "(c < u)",
		"(T)i":                                "wrap(i, 32767)",
		"(T)c":                                "c",
		"(T) - 1":                             "-1",
		"(i) - 1":                             "(i - 1)",
		"(i) * (i)":                           "(i * i)",
		"(i) && u":                            "(!(i == 0) && !(u == 0))",
		"(_Bool)2":                            "1",
		"i / 2":                               "(i / 2)",
		"u / 2":                               "(u div 2)",
		"-7 / 2":                              "-3",
		"-7 % 2":                              "-1",
		"-7 >> 1":                             "-4",
		"i << 3":                              "(i * 8)",
		"i & 7":                               "(i mod 8)",
		"i & ~3":                              "(i - (i mod 4))",
		"~u":                                  "(4294967295 - u)",
		"-1u":                                 "4294967295",
		"1 << 31":                             "-2147483648",
		"i ? A : B":                           "(!(i == 0) ? 2 : 3)",
		"1 ? -1 : 0u":                         "4294967295",
		`'\n' + '\x41'`:                       "75",
		`'\377'`:                              "-1",
		`L'\377' + 'ab'`:                      "25185",
		`sizeof L"ab" + sizeof "a" "\n"`:      "15",
		"_Generic(c + c, int: 1, default: 2)": "1",
		"__builtin_choose_expr(B > A, i, u)":  "i",
		"010 + 0b11 + 1'0":                    "21",
		"sizeof array":                        "48",
		"sizeof(array[0])":                    "16",
		"sizeof(T) * 2":                       "4",
		"sizeof(int) - 1":                     "3",
		"sizeof(char *)":                      "8",
		"sizeof c + 1":                        "2",
		"UINT16_MAX":                          "65535",
		"INT64_C(1) << 40":                    "1099511627776",
		"1.5":                                 "1",
		"__builtin_abs(-2)":                   "2",
	} {
		f := lowerOne(t, declarations+"void f(int i, unsigned u, unsigned char c) { long r = "+expression+"; for (;;); }")
		lines := strings.Split(printGraph(f), "\n")
		if got := lines[len(lines)-1]; got != "r := "+want {
			t.Errorf("%s gives %s, want %s", expression, got, want)
		}
	}
}

func TestCellsAreForgottenOnlyByWhatMayChangeThem(t *testing.T) {
	const declarations = "struct s { int n, m; union { int a; short b; } u; }; int g; static int h; void other(void);\n"
	for statement, forgets := range map[string]bool{
		"s->m = 0":       false,
		"s->u.b = 0":     false,
		"*wide = 0":      false,
		"g = 0":          false,
		"local[1] = 0":   false,
		`puts("")`:       false,
		"t->n = 0":       true,
		"*same = 0":      true,
		"*bytes = 0":     true,
		"*s = *t":        true,
		"s++":            true,
		"other()":        true,
		"memset(t,0,1)":  true,
		"MACRO()":        true,
		`asm("" ::: "")`: true,
	} {
		f := lowerOne(t, declarations+"void f(struct s *s, struct s *t, int *same, long *wide, char *bytes) { int local[2]; while (s->n) "+statement+"; }")
		if got := strings.Count(printGraph(f), "s->n := unknown") > 0; got != forgets {
			t.Errorf("%s: forgets s->n is %v, want %v", statement, got, forgets)
		}
	}
}

func TestAssumptions(t *testing.T) {
	for statement, want := range map[string][]string{
		"u++":           nil,
		"i++":           {"no signed overflow"},
		"p++":           {"a pointer stays within its array"},
		"u = *p":        {"every memory access is valid"},
		"u /= u":        {"dividing by zero stops the program"},
		"u = (char)u":   {"`char` is signed"},
		"assert(i)":     {"`assert` is not turned off"},
		"u = any()":     {"`any` returns"},
		"u = u < bound": nil,
	} {
		var got []string
		for _, b := range reachable(lowerOne(t, "int any(); void f(int i, unsigned u, int *p) { for (;;) "+statement+"; }")) {
			for _, assumption := range b.Assumptions {
				got = append(got, report.Assumption(assumption))
			}
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s: %s", statement, diff)
		}
	}
}

func TestSpansWithAnyLineEnd(t *testing.T) {
	const unix = `#define EACH(i) \
  for (i = 0; i < 9; i++)
// größe \
still a comment
void f(int é) { /* "x */
  wh\
ile (é) é--;
  do { EACH(é) {} } while (0);
top: é++;
  goto top; // "//"
}`
	for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
		text := strings.ReplaceAll(unix, "\n", lineEnd)
		var got []string
		add := func(s source.Span) { got = append(got, strings.ReplaceAll(text[s.Start:s.End], lineEnd, "\n")) }
		for _, loop := range lowerOne(t, text).Loops {
			add(loop.Header)
			add(loop.Extent)
		}
		for _, comment := range Lower(t.Context(), text).Comments {
			add(comment)
		}
		want := []string{
			"wh\\\nile (é)", "wh\\\nile (é) é--;", "do", "do { EACH(é) {} } while (0);", "EACH(é)", "EACH(é) {}",
			"top:", "top: é++;\n  goto top;", "// größe \\\nstill a comment", `/* "x */`, `// "//"`,
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("with %q: %s", lineEnd, diff)
		}
	}
}

func TestKindsOfLoop(t *testing.T) {
	f := lowerOne(t, `#define ONCE(s) do { s } while (0)
		static void callee(int n) { while (n--); }
		void f(void) { for (;;) { ONCE(callee(3);); here: do; while (0); } }`)
	var got []program.LoopKind
	for _, loop := range f.Loops {
		got = append(got, loop.Kind)
	}
	if want := []program.LoopKind{program.Written, program.Label, program.Written, program.Inlined}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestLookupSeesTheScopeAtTheHead(t *testing.T) {
	f := lowerOne(t, `enum { N = 4 }; struct s { int n; };
		void f(struct s *s, unsigned i) { // lariat: invariant i <= N
		 for (long i = 0; i < s->n; i++) { char i, inner; } int later; }`)
	lookup := f.Loops[0].Lookup
	if i, _ := lookup("i").(*program.Variable); i == nil || i.Machine.Max == nil {
		t.Errorf("i is %+v, want the long", i)
	}
	for name, want := range map[string]string{"N": "4", "s->n": "s->n", "s": "s"} {
		if e := lookup(name); e == nil || printExpr(e) != want {
			t.Errorf("%s is %v, want %s", name, e, want)
		}
	}
	for _, name := range []string{"inner", "later", "f", "missing"} {
		if e := lookup(name); e != nil {
			t.Errorf("%s is %v, want nothing", name, e)
		}
	}
}

func TestLookupHidesMemoryThatIsNoLongerWatched(t *testing.T) {
	f := lowerOne(t, "void f(int *p, int *q, int n) { while (*p) { n++; n++; } while (--*q); }")
	if f.Loops[0].Lookup("*p") == nil || f.Loops[1].Lookup("*p") != nil {
		t.Error("`*p` must mean something at the first loop only")
	}
}

func TestObstacles(t *testing.T) {
	for text, want := range map[string]string{
		"int f(int n) { return f(n); }":                            "`f` may call itself",
		"void g(); void f() { g(); } void g() { f(); }":            "`f` may call itself",
		"#define AGAIN f()\nvoid f() { AGAIN; }":                   "`f` may call itself",
		"void f() { (f)(); }":                                      "`f` may call itself",
		"void f(void); void (*p)(void) = f; void f(void) { p(); }": "could lead back to `f`",
		"void f(void) { later(f); }":                               "",
		"int f(void *a, void *b) { qsort(a, 2, 1, f); }":           "`f` may call itself",
		"struct a; struct b; void f(struct a *x); void *t = f; void (*p)(struct b *); void f(struct a *x) { p(0); }": "",
		"void f(void) { STACK_OF(item) *s = g(); _Static_assert(1, \"\"); __label__ a; int b c d (1); }":             "",
		"void f(void) {\n#ifdef A\nf();\n#endif\n}":                                                                  "",
		"void f(void *a) { qsort(a, 2, 1, (int (*)())&f); }":                                                         "`f` may call itself",
		"void f(void) { atexit(f); }":                                                                                "`f` may call itself",
		"__attribute__((weak)) void f(void) { f(); }":                                                                "`f` may call itself",
		"void g(void) __attribute__((alias(\"f\"))); void f(void) { g(); }":                                          "`f` may call itself",
		"typedef void T(void); void f(void) { T f; f(); }":                                                           "`f` may call itself",
		"struct a; struct b; void f(struct a *x) { ((void (*)(struct b *))f)(0); }":                                  "`f` may call itself",
		"void *malloc(unsigned long n) { printf(\"%lu\", n); }":                                                      "`malloc` may call itself",
		"void g(void);\n#pragma weak g = f\nvoid f(void) { g(); }":                                                   "`f` may call itself",
		"void g(void) __asm__(\"f\"); void f(void) { g(); }":                                                         "`f` may call itself",
		"int abs(int n) { return __builtin_abs(n); }":                                                                "`abs` may call itself",
		"int f(void *a, void *b) { lfind(a, a, b, 1, f); }":                                                          "`f` may call itself",
		"int f(void *a) { scandir(a, a, f, 0); }":                                                                    "`f` may call itself",
		"int f(void) { asm(\"\" :: \"r\"(f())); }":                                                                   "`f` may call itself",
		"void g(void) { int f(int n) { return f(n); }; }":                                                            "does not parse",
		"void f(void) { longjmp(b, 1); }":                                                                            "`longjmp`",
		"void f(void) { l: asm goto(\"jmp %l0\" :::: l); }":                                                          "`asm goto`",
		"void f(void) { each(x) { } }":                                                                               "does not parse",
		"void f(void) { EACH(x) g(x); }":                                                                             "does not parse",
		"void f(void) { forever g(); }":                                                                              "does not parse",
		"void f(int y) { { DEBUG_ONLY y = 1; } }":                                                                    "does not parse",
		"void f(int y) { { Tree y = 1; FILE *g(void); } }":                                                           "",
		"void f(int y) { EACH(x) y = 1; }":                                                                           "does not parse",
		"void f(void) { int x __attribute__((cleanup(g))) = 0; }":                                                    "",
		"void f(void) { g(); } void g(void) {} void h(int f) { f; }":                                                 "",
		"int f(int a, int b) { return a; } void *t = f; void g(void (*p)(void)) { p(); }":                            "",
	} {
		obstacles := Lower(t.Context(), text).Obstacles
		if (want == "") != (len(obstacles) == 0) || want != "" && !strings.Contains(report.Obstacle(obstacles[0]).Message, want) {
			t.Errorf("%s\nhas obstacles %v, want %q", text, obstacles, want)
		}
	}
}

func TestLimits(t *testing.T) {
	inLoop := func(code string) string { return "void f(int x) { while (x) " + code + "; }" }
	doubling := "#define M0 x+\n"
	for i := range 40 {
		doubling += fmt.Sprintf("#define M%d M%d M%d\n", i+1, i, i)
	}
	for name, text := range map[string]string{
		"size":        strings.Repeat(" ", source.MaxFileSize+1),
		"parentheses": inLoop(strings.Repeat("(", 200_000) + "x" + strings.Repeat(")", 200_000)),
		"operators":   inLoop(strings.Repeat("!", 10_000) + "x"),
		"statements":  inLoop(strings.Repeat("if (x) ", 10_000)),
		"literal":     inLoop(strings.Repeat("1", source.MaxLiteralLength+1)),
		"#if":         strings.Repeat("#if 1\n", 10_000),
		"expansion":   doubling + inLoop("M40 1"),
	} {
		unit := Lower(t.Context(), text)
		if len(unit.Errors) != 1 || !strings.Contains(unit.Errors[0].Message, "limit") || len(unit.Functions) > 0 {
			t.Errorf("%s: got the errors %v", name, unit.Errors)
		}
	}
	lowerOne(t, inLoop(strings.Repeat("if (x) {} else ", 900)))
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if unit := Lower(ctx, "void f(void) { for (;;); }"); len(unit.Errors) != 1 || len(unit.Functions) > 0 {
		t.Errorf("got %+v", unit)
	}
}

func BenchmarkLower(b *testing.B) {
	shapes := map[string][3]string{
		"functions": {"", "void f%d(struct s *s) { for (int i = 0; i < s->n%[1]d; i++) g(s->a[i]); }\n", ""},
		"sequence":  {"void f(struct s *s) {\n", "for (int i = 0; i < s->n%d; i++) g(s->a[i]);\n", "}"},
	}
	for name, shape := range shapes {
		for _, loops := range []int{1, 100, 1000} {
			var text strings.Builder
			for i := range loops {
				fmt.Fprintf(&text, shape[1], i)
			}
			b.Run(fmt.Sprint(name, "/", loops), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					Lower(b.Context(), shape[0]+text.String()+shape[2])
				}
			})
		}
	}
}
