package analysis_test

import (
	"fmt"
	"strings"
	"testing"

	"lariat/analysis"
)

func TestAMethodIsExposedOnceItsTypeReachesAnInterface(t *testing.T) {
	const program = `package p

type T struct{ k int }

// lariat: requires t.k >= 1
func (t T) Title() {}

type maker struct{}

func (maker) Make() []*T { return nil }
func pair() (int, T)     { return 0, T{} }
func take(int, ...any)   {}
func keep[E any](E)      {}

var kept any

`
	for code, want := range map[string]bool{
		"var v any = T{}":                                        true,
		"var v = []any{0: &T{}}":                                 true,
		"var v = map[any]int{T{}: 1}":                            true,
		"var v = []*struct{ n int; a any }{{a: T{}}}":            true,
		"var v = any(struct{ T }{})":                             true,
		"var v any = maker{}":                                    true,
		"var v any = pair":                                       true,
		"func f() { panic(T{}) }":                                true,
		"func f() { take(pair()) }":                              true,
		"func f() { _, kept = pair() }":                          true,
		"func f() { keep(T{}) }":                                 true,
		"func f() (int, any) { return pair() }":                  true,
		"func f(c chan any) { c <- T{} }":                        true,
		"func f(m map[any]int) { m[T{}]++ }":                     true,
		"func f(a []any) { _ = append(a, T{}) }":                 true,
		"func f(a []T) { for _, kept = range a {} }":             true,
		"var _ any = T{}":                                        false,
		"var v = []T{{k: 1}}":                                    false,
		"func f(t T) { take(0, t.k) }":                           false,
		"func f(a []T) []T { return append(a, T{}) }":            false,
		"func f() any { _ = func() T { return T{} }; return 1 }": false,
	} {
		obstacles := parse(t, analysis.Go, program+code).Obstacles
		if got := strings.Contains(fmt.Sprint(obstacles), "`Title`"); got != want {
			t.Errorf("%s: got %v", code, obstacles)
		}
	}
}

func TestAContractMayOnlyTestAReferenceForNil(t *testing.T) {
	const program = `package p

// lariat: requires %s
func F(a, b error, in, out chan int, f, g func(), p *struct{ got, want any }, n int) {
	for n > 0 && p.got == nil && p.want == nil {
		n--
	}
}`
	for claim, isRead := range map[string]bool{
		"a == 0": true, "a <= 0": true, "f >= 1": true, "f != 0 && !in": true, "(a == 0) == (b == 0)": true,
		"a == b": false, "in >= out": false, "f == g": false, "p.got == p.want": false, "!(a - b)": false,
		"a != 2": false, "a % 2 == 0": false, "a <= n": false,
	} {
		loop := parse(t, analysis.Go, fmt.Sprintf(program, claim)).Contracts[0]
		broken := newProver(t, "").Prove(t.Context(), loop, analysis.Options{Timeout: ample}).Broken
		if isRead != (len(broken) == 0) || !isRead && !strings.Contains(broken[0].Message, "tested for nil") {
			t.Errorf("%s: got %v", claim, broken)
		}
	}
}

func TestAContractThatCannotHoldOfReferencesIsNotAssumed(t *testing.T) {
	const program = "package p\n\n// lariat: requires %s\nfunc F(a, b error) {\nfor a != nil && b != nil {\n}\n}"
	for _, claim := range []string{"a != b", "a > 1", "a == 2"} {
		loop := parse(t, analysis.Go, fmt.Sprintf(program, claim)).Loops[0]
		if r := newProver(t, "").Prove(t.Context(), loop, analysis.Options{Timeout: ample}); r.Verdict == analysis.Terminates {
			t.Errorf("%s: got %s", claim, r.Detail)
		}
	}
}

func TestAnInvariantOnReferencesCanBePasted(t *testing.T) {
	// Each body has the invariant that format 2 stored for it.
	for stored, body := range map[string]string{
		"e == f": "f := e\n%sfor n > 0 { if (e == nil) == (f == nil) { n-- } }",
		"k >= e": "k := 0\nif e != nil { k = 1 }\n%sfor n > 0 { if e == nil { n-- } else { n -= k } }",
	} {
		prove := func(comments string) analysis.Result {
			text := "package p\nfunc F(n int, e error) {\n" + fmt.Sprintf(body, comments) + "\n}"
			return newProver(t, "").Prove(t.Context(), parse(t, analysis.Go, text).Loops[0], analysis.Options{Timeout: ample})
		}
		found := prove("").Invariants
		if len(found) == 0 {
			t.Fatalf("%q needs no invariant", body)
		}
		for _, invariant := range append(found, stored) {
			if r := prove("// lariat: invariant " + invariant + "\n"); r.Verdict != analysis.Terminates || len(r.Broken) > 0 {
				t.Errorf("%s: got %s %v", invariant, r.Verdict, r.Broken)
			}
		}
	}
}
