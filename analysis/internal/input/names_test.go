package input_test

import (
	"strings"
	"testing"

	"lariat/analysis/internal/input"
)

func TestPlacesAreSpeltAsInC(t *testing.T) {
	const types = `struct item { int size; }; struct s { char *at; struct item items[3], *first; union { int tag; }; };`
	for _, c := range []struct{ code, want string }{
		{`int f(int *p) { return *p; }`, "p, *p"},
		{`int f(int *p) { return p[0] ? 0 : p[2]; }`, "p, p[0], p[2]"},
		{`int f(struct s *s) { return *s->at; }`, "s, s->at, s->at[0]"},
		{`int f(struct s *s) { return s->items[1].size; }`, "s, s->items[1].size"},
		{`int f(struct s *s) { return s->first[2].size; }`, "s, s->first, s->first[2].size"},
		{`int f(struct s *s) { return s->tag; }`, "s, s->tag"},
		{`int f(struct item item) { return item.size; }`, "item.size"},
		{`int f(struct item **p) { return (*p)->size; }`, "p, *p, (*p)->size"},
		{`int f(void *p) { return ((struct item *)p)->size; }`, "p, ((struct item *)p)->size"},
		{`extern struct s state; int f(void) { return state.items[2].size; }`, "state.items[2].size"},
		{`int next(void); int f(void) { return next(); }`, "next()"},
	} {
		if got := strings.Join(namesOf(newSubject(t, types+c.code).run(nil), input.C), ", "); got != c.want {
			t.Errorf("%s reads %s, want %s", c.code, got, c.want)
		}
	}
}

func TestPlacesAreSpeltAsInGo(t *testing.T) {
	state := newSubject(t, `struct s { struct s *next; char *at; }; int f(struct s *s) { return *s->at ? 0 : !s->next; }`).run(nil)
	if got, want := strings.Join(namesOf(state, input.Go), ", "), "s, s.at, *s.at, s.next"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestValuesAreSpeltByTheirTypes(t *testing.T) {
	s := newSubject(t, `enum mode { SLOW, FAST }; void f(enum mode mode, int n, unsigned u, char c, float x, int *p) {}`)
	first := s.run(nil)
	for _, c := range []struct {
		name   string
		bits   uint64
		syntax input.Syntax
		want   string
	}{
		{"mode", 1, input.C, "FAST"},
		{"n", 0xffffffff, input.C, "-1"},
		{"u", 0xffffffff, input.C, "4294967295"},
		{"c", '\n', input.C, `'\n'`},
		{"c", 0x1b, input.C, "27"},
		{"x", 0x3f000000, input.C, "0.5"},
		{"p", 0, input.C, "NULL"},
		{"p", 0, input.Go, "nil"},
		{"p", 1, input.C, "non-null"},
	} {
		v := named(t, first, c.name)
		if got := s.run(input.Values{v: c.bits}).ValueOf(v, c.syntax); got != c.want {
			t.Errorf("%s with the bits %#x is %s, want %s", c.name, c.bits, got, c.want)
		}
	}
}
