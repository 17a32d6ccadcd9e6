package symex_test

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"lariat/analysis/c"
	"lariat/analysis/internal/abstract"
	"lariat/analysis/internal/input"
	"lariat/analysis/internal/symex"
	"lariat/internal/source"
)

func bindings(list string) (all []input.Binding) {
	for item := range strings.SplitSeq(list, ", ") {
		if name, text, found := strings.Cut(item, " = "); found {
			value, _ := new(big.Rat).SetString(text)
			all = append(all, input.Binding{Name: name, Value: value})
		}
	}
	return all
}

// replay takes a witness for the first loop of a text, in which `any` gives picks.
func replay(t *testing.T, text string, w symex.Witness) symex.Replayed {
	t.Helper()
	unit := abstract.Unit(t.Context(), c.Read(t.Context(), "int any(void);\n"+text))
	exact, err := unit.Exact(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	module, err := exact.Open(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	loop := unit.Functions[0].Loops[0]
	place := symex.Place{Extent: loop.Extent, Tests: []source.Span{loop.Header}}
	w.IsIntrinsic = func(name string) bool { return name == "any" }
	result, err := symex.Replay(t.Context(), symex.Question{Linker: exact.Project, Module: module, Place: place, Budget: 200_000}, w)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestReplay(t *testing.T) {
	const link = "struct s { int n; unsigned flag : 3; struct s *next; };"
	for _, test := range []struct {
		name, text, from, inputs, choices, repeats string
		want                                       symex.Failure
	}{
		{name: "argument", text: "void f(int n) { while (n == -3) {} }", inputs: "n = -3"},
		{name: "wrong argument", text: "void f(int n) { while (n == -3) {} }", inputs: "n = 3", want: symex.Left},
		{name: "memory", text: link + "int g; void f(struct s *s, int *p) { while (s->next->n == 2 && s->flag == 5 && *p == 7 && g) {} }", inputs: "s->next->n = 2, s->flag = 5, *p = 7, g = 1"},
		{name: "too large", text: "void f(char c) { while (c) {} }", inputs: "c = 257", want: symex.Unsettable},
		{name: "caller", text: "static void f(int n) { while (n == 4) {} } void g(int k) { f(k + 1); }", from: "g", inputs: "k = 3"},
		{name: "no such caller", text: "void f(void) { for (;;) {} }", from: "g", want: symex.Unlocated},
		{name: "open input", text: "int seen; void f(int d) { seen = 1 / d; for (;;) {} }"},
		{name: "named input", text: "int seen; void f(int d) { seen = 1 / d; for (;;) {} }", inputs: "d = 0", want: symex.Stopped},
		{name: "locals", text: "void f(void) { int x, y, *p = &y; while (x == 1 && y == 2) {} }", choices: "x = 1, y = 2"},
		{name: "picks", text: "void f(void) { int unused = any(), x = any(); while (x == 5 && any() == 6) {} }", choices: "any() = 5", repeats: "any() = 6"},
		{name: "pick by the state", text: "void f(int x) { while (any() == x + 1) {} }", repeats: "any() = x + 1", want: symex.Unsettable},
		{name: "late overflow", text: "void f(int x) { while (x > 0) x *= 2; }", inputs: "x = 1"},
		{name: "early overflow", text: "void f(int x) { while (x > 0) x *= 2; }", inputs: "x = 2147483647", want: symex.Stopped},
		{name: "end of a list", text: link + "void f(struct s *s) { for (;;) s = s->next; }", want: symex.Stopped},
		{name: "own array", text: "char a[99999]; void f(void) { for (long i = 0;; i++) a[i] = 1; }", want: symex.Drifting},
		{name: "caller's array", text: "void f(char *a) { for (long i = 0;; i++) a[i] = 1; }"},
		{name: "large local", text: "void f(void) { int n = 1 << 24; char a[n]; for (;;) {} }", want: symex.Stopped},
		{name: "timer", text: "#include <unistd.h>\nvoid f(void) { alarm(1); for (;;) {} }", want: symex.Interrupted},
		{name: "unseen result", text: "int get(void), seen; void f(void) { if (get()) seen = 1; for (;;) {} }", want: symex.Doubted},
		{name: "weak callee", text: "__attribute__((weak)) void g(void) {} void f(void) { g(); for (;;) {} }", want: symex.Doubted},
		{name: "constructor", text: "int *p; __attribute__((constructor)) void g(void) { __builtin_trap(); } int main(void) { for (;;) {} }", want: symex.Stopped},
		{name: "unknown start", text: "void h(void); __attribute__((constructor)) void g(void) { h(); } int main(void) { for (;;) {} }", want: symex.UnknownStart},
		{name: "opaque", text: `void f(int x) { __asm__("nop" : "+r"(x)); for (;;) {} }`, want: symex.Unfollowed},
	} {
		t.Run(test.name, func(t *testing.T) {
			got := replay(t, test.text, symex.Witness{From: test.from, Inputs: bindings(test.inputs), Choices: bindings(test.choices), Repeats: bindings(test.repeats)})
			if got.Failure != test.want || test.want == symex.NoFailure && got.Run == nil {
				t.Errorf("got %+v, want the failure %d", got, test.want)
			}
		})
	}
}

func TestAReplayScriptsEveryCallOfAPickedFunction(t *testing.T) {
	w := symex.Witness{Choices: bindings("any() = 5"), Repeats: bindings("any() = 1, any() = 2")}
	for _, step := range []string{"", "x += x / 5"} {
		run := replay(t, "void f(void) { int unused = any(), x = any(); while (x >= 5 && any() == 1 && any() == 2) "+step+"; }", w).Run
		if run == nil {
			t.Fatalf("%q: no run", step)
		}
		if got := run.Scripts["any"]; !slices.Equal(got.Once, []uint64{0, 5}) || !slices.Equal(got.Repeated, []uint64{1, 2}) {
			t.Errorf("%q: got %v", step, got)
		}
	}
}
