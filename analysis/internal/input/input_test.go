package input_test

import (
	"slices"
	"testing"

	"lariat/analysis/c"
	"lariat/analysis/internal/input"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

// mostBytes is the size of the largest object.
const mostBytes = 4096

// subject is a C function named f, with the space of its runs.
type subject struct {
	*input.Space
	t       *testing.T
	machine *interp.Machine
	start   ir.Definition
}

func newSubject(t *testing.T, text string) *subject {
	t.Helper()
	exact, err := c.Read(t.Context(), text).Exact(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	module, err := exact.Open(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	start, _ := exact.Project.Resolve(t.Context(), module, "f")
	return &subject{input.NewSpace(module.Target, mostBytes), t, interp.New(exact.Project, module.Target, interp.Options{}), start}
}

// unsteered lets a run go where its values take it.
type unsteered struct{ *input.State }

func (unsteered) Skips(*ir.Instruction, int) bool { return false }
func (unsteered) Visit(int) bool                  { return true }

func (unsteered) Jump(_ *ir.Function, _, to ir.Label, _ int) (ir.Label, bool) { return to, true }

// run fails the test unless the function returns. It starts again when pointers have been linked.
func (s *subject) run(values input.Values) *input.State {
	s.t.Helper()
	links, state := s.Links, s.NewState(s.start, values)
	trace, err := s.machine.Follow(s.t.Context(), interp.Plan{Program: s.start.Module, Start: s.start, Loop: &interp.Loop{}, Budget: 100_000, Surroundings: unsteered{state}})
	switch {
	case err != nil:
		s.t.Fatal(err)
	case s.Links != links:
		return s.run(values)
	case trace.Stop != nil:
		s.t.Fatal(trace.Stop)
	}
	return state
}

func named(t *testing.T, state *input.State, name string) *input.Variable {
	t.Helper()
	names := namesOf(state, input.C)
	if !slices.Contains(names, name) {
		t.Fatalf("%s is not among %q", name, names)
	}
	return state.Used[slices.Index(names, name)]
}

func namesOf(state *input.State, syntax input.Syntax) (names []string) {
	for _, v := range state.Used {
		names = append(names, state.NameOf(v, syntax))
	}
	return names
}

func TestAnEnumIsAmongItsConstants(t *testing.T) {
	state := newSubject(t, `enum mode { SLOW = 3, FAST = 9 }; struct s { enum mode mode; _Bool on; }; int f(struct s *s) { return 1 / s->mode + s->on; }`).run(nil)
	for name, want := range map[string][]uint64{"s->mode": {3, 9}, "s->on": {0, 1}} {
		v := named(t, state, name)
		if !slices.Equal(v.Options(), want) || v.First() != want[0] {
			t.Errorf("%s starts as %d among %v, want %v", name, v.First(), v.Options(), want)
		}
		for value := range uint64(300) {
			if v.Allows(value) != slices.Contains(want, value) {
				t.Errorf("that %s allows %d is %v", name, value, v.Allows(value))
			}
		}
	}
}

func TestAChainEndsWhateverTheValues(t *testing.T) {
	for name, text := range map[string]string{
		"list":      `struct n { struct n *next; }; void f(struct n *p) { while (p) p = p->next; }`,
		"two kinds": `struct a { struct b *b; }; struct b { struct a *a; }; void f(struct a *p) { while (p && p->b) p = p->b->a; }`,
		"untyped":   `void f(void **p) { while (p) p = *p; }`,
		"tree":      `struct n { struct n *left, *right; }; void f(struct n *p) { if (p) { f(p->left); f(p->right); } }`,
	} {
		t.Run(name, func(t *testing.T) {
			s, values := newSubject(t, text), input.Values{}
			// Each run makes every pointer that it has read lead on, if it may.
			for range 20 {
				before := len(values)
				for _, v := range s.run(values).Used {
					values[v] = slices.Max(v.Options())
				}
				if len(values) == before {
					if before < 3 {
						t.Errorf("the longest chain has only %d pointers", before)
					}
					return
				}
			}
			t.Errorf("the chain still grows with %d pointers", len(values))
		})
	}
}

func TestPointersLeadToObjectsOfTheirOwn(t *testing.T) {
	state := newSubject(t, `int f(int *a, int *b) { *a = 1; return 1 / (a != b && *b == 0); }`).run(nil)
	if a, b := state.Pointee(named(t, state, "a")), state.Pointee(named(t, state, "b")); a == nil || b == nil || a == b {
		t.Errorf("the objects are %p and %p", a, b)
	}
}

func TestAPairSharesAnObjectThatFits(t *testing.T) {
	s := newSubject(t, `int f(int *p, int *end) { int sum = 0; while (p < end) sum += *p++; return sum; }`)
	state := s.run(nil)
	end := named(t, state, "end")
	if end.Link == nil || end.Link != state.Pointee(named(t, state, "p")) {
		t.Fatal("end does not lead into the object of p")
	}
	const most = mostBytes / 4
	if !end.Distance.Allows(most) || end.Distance.Allows(most+1) {
		t.Errorf("the greatest distance is not %d", most)
	}
	state = s.run(input.Values{end.Distance: most})
	if got := state.ValueOf(end, input.C); got != "p + 1024" || state.NameOf(state.Used[len(state.Used)-1], input.C) != "p[1023]" {
		t.Errorf("end is %s, and the run has read %d variables", got, len(state.Used))
	}
}

// sliceSubject gives the two parameters of a function the shape of one slice of records, which C cannot spell.
func sliceSubject(t *testing.T) *subject {
	t.Helper()
	s := newSubject(t, `struct item { long long size; }; long long f(struct item *items, long n) { return n ? items[n - 1].size : 0; }`)
	notes := &s.start.Function.Notes
	slice := &ir.Shape{Kind: ir.SliceShape, Size: 2 * s.Target.SizeOf(ir.Pointer), Element: notes.Parameters[0].Shape.Element}
	notes.Parameters = []ir.Parameter{{Name: "items", Shape: slice}}
	return s
}

func TestALengthFitsInMemory(t *testing.T) {
	const most = mostBytes / 8
	s := sliceSubject(t)
	length := named(t, s.run(nil), "len(items)")
	if length.First() != 0 || !length.Allows(most) || length.Allows(most+1) || length.Allows(ir.Mask(length.Width())) {
		t.Errorf("the length does not go from 0 to %d", most)
	}
	named(t, s.run(input.Values{length: most}), "items[511].size")
}
