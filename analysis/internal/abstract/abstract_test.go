package abstract_test

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"lariat/analysis/c"
	"lariat/analysis/internal/abstract"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/report"
)

// The tests start from C, since the notes of debug mode have no printed form.

// graphOf returns that of the last function with a loop.
func graphOf(t *testing.T, text string) *program.Function {
	t.Helper()
	unit := abstract.Unit(t.Context(), c.Read(t.Context(), text))
	if len(unit.Errors) > 0 || len(unit.Functions) == 0 {
		t.Fatalf("no graph: %v", unit.Errors)
	}
	return unit.Functions[len(unit.Functions)-1]
}

func blocksOf(f *program.Function) []*program.Block { return slices.Concat(program.SCCs(f.Entry)...) }

// assignedInLoop lists the values that the first loop, or what follows it, gives to a name.
func assignedInLoop(f *program.Function, name string) (values []program.Expr) {
	for _, b := range slices.Concat(program.SCCs(f.Loops[0].Head)...) {
		for _, s := range b.Statements {
			assign, _ := s.(program.Assign)
			for i, target := range assign.Targets {
				if target.Name == name {
					values = append(values, assign.Values[i])
				}
			}
		}
	}
	return values
}

func TestOnlyArithmeticThatMayWrapDoes(t *testing.T) {
	for _, test := range []struct {
		typ, step string
		// greatest is that of the range to which it wraps, or 0.
		greatest int64
	}{
		{"int", "x + 1", 0},
		{"unsigned", "x + 1", 1<<32 - 1},
		{"unsigned", "x / 2", 0},
		{"unsigned char", "x + 1", 255},
		{"signed char", "x + 1", 127},
		{"int", "(int)(unsigned)(x + 1)", 0},
		{"int", "(unsigned short)(x + 1)", 65535},
		{"int", "(int)((unsigned)x + 1)", 1<<31 - 1},
	} {
		values := assignedInLoop(graphOf(t, "void f("+test.typ+" x) { while (x) x = "+test.step+"; }"), "x")
		if len(values) != 1 {
			t.Fatalf("%s: x has %d assignments", test.step, len(values))
		}
		wrap, wraps := values[0].(program.Wrap)
		if wraps != (test.greatest != 0) || wraps && wrap.Range.Max.Cmp(big.NewInt(test.greatest)) != 0 {
			t.Errorf("%s x = %s: got %+v", test.typ, test.step, values[0])
		}
	}
}

func TestAPointerCountsElements(t *testing.T) {
	values := assignedInLoop(graphOf(t, "void f(long *p, long *end) { while (p < end) p += 3; }"), "p")
	sum, _ := values[0].(program.Binary)
	if sum.Op != program.Add || !program.Equivalent(sum.Right, program.Integer(3)) {
		t.Errorf("got %+v", values[0])
	}
}

func TestAWriteForgetsWhatItMayChange(t *testing.T) {
	const declarations = `struct s { int n, other; }; void unseen(void), die(void) __attribute__((noreturn));
static void check(struct s *s, int depth) { if (s->other) { s->n = 0; die(); } if (depth) check(s, depth - 1); }
static void clear(struct s *s, int depth) { s->n = 0; if (depth) clear(s, depth - 1); }
`
	for statement, want := range map[string]bool{
		"*whole = 0": true, "*byte = 0": true, "t->n = 0": true, "unseen()": true, "clear(t, 1)": true,
		"*real = 0": false, "t->other = 0": false, "check(t, 1)": false,
	} {
		f := graphOf(t, declarations+"void f(struct s *s, struct s *t, int *whole, char *byte, float *real) { for (int i = 0; i < s->n; i++) "+statement+"; }")
		if got := len(assignedInLoop(f, "s->n")) > 0; got != want {
			t.Errorf("%s: that it may change `s->n` is %v, want %v", statement, got, want)
		}
	}
}

func TestEachAssumptionIsListedOnlyWhereItIsMade(t *testing.T) {
	for statement, want := range map[string]string{
		"u++":      "",
		"i++":      "no signed overflow",
		"u = *p":   "every memory access is valid",
		"u = 7/u":  "dividing by zero stops the program",
		"u >>= i":  "a shift is by less than the width of its type",
		"unseen()": "`unseen` returns",
	} {
		var got []string
		for _, b := range blocksOf(graphOf(t, "void unseen(void); void f(int i, unsigned u, unsigned *p) { while (u) "+statement+"; }")) {
			for _, assumption := range b.Assumptions {
				got = append(got, report.Assumption(assumption))
			}
		}
		if slices.Sort(got); strings.Join(slices.Compact(got), "; ") != want {
			t.Errorf("%s: got %q, want %q", statement, got, want)
		}
	}
}

func TestANameMeansWhatItDoesAtTheHead(t *testing.T) {
	f := graphOf(t, "volatile int v; void f(int n) { while (n) n--; { unsigned char n = 1; while (n && v) n++; } }")
	outer, _ := f.Loops[0].Lookup("n").(*program.Variable)
	inner, _ := f.Loops[1].Lookup("n").(*program.Variable)
	if outer == nil || inner == nil || outer == inner || inner.Range.Max.Int64() != 255 {
		t.Errorf("got %+v and %+v", outer, inner)
	}
	if v := f.Loops[1].Lookup("v"); v != nil {
		t.Errorf("a volatile variable is %+v", v)
	}
}

func TestOnlyAFunctionWhoseCallsAreAllSeenIsClosed(t *testing.T) {
	unit := abstract.Unit(t.Context(), c.Read(t.Context(), `static void called(void) {} static void unused(void) {} static void handed(void) {}
void (*exported(void))(void) { called(); handed(); return handed; }`))
	var closed []string
	for _, r := range unit.Routines {
		if r.Reach == program.Closed {
			closed = append(closed, r.Name)
		}
	}
	if !slices.Equal(closed, []string{"called"}) {
		t.Errorf("got %q", closed)
	}
}

func TestRecursionIsAnObstacleEvenThroughAPointer(t *testing.T) {
	for text, want := range map[string]program.ObstacleKind{
		"void f(void) { f(); }": program.Recursive,
		"void f(void); void (*p)(void) = f; void f(void) { p(); }": program.CycleByPointer,
	} {
		if got := abstract.Unit(t.Context(), c.Read(t.Context(), text)).Obstacles; len(got) != 1 || got[0].Kind != want || got[0].Subject != "f" {
			t.Errorf("%s: got %v", text, got)
		}
	}
}
