package smt

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

var half = Query{Script: "(set-logic QF_LRA) (declare-const x Real) (assert (= (* 2 x) 1))", Values: []string{"x"}}

func newPool(t testing.TB, path string) *Pool {
	t.Helper()
	pool := NewPool(path)
	t.Cleanup(pool.Close)
	return pool
}

// solvers gives the paths of the system's Z3 and of the one that `make tools` installs.
func solvers() map[string]string {
	return map[string]string{
		"system":  "z3",
		"current": cmp.Or(os.Getenv("LARIAT_Z3_CURRENT"), filepath.Join("..", "..", ".cache", "bin", "z3-current")),
	}
}

func withEachZ3(t *testing.T, test func(*testing.T, *Pool)) {
	t.Helper()
	for name, path := range solvers() {
		t.Run(name, func(t *testing.T) { test(t, newPool(t, path)) })
	}
}

func spell(a Answer) string { return fmt.Sprintf("{%v %v}", a.Sat, a.Values) }

func wantHalf(t *testing.T, pool *Pool) {
	t.Helper()
	answer, err := pool.Check(t.Context(), half)
	if got := spell(answer); err != nil || got != "{true map[x:1/2]}" {
		t.Errorf("solving 2x = 1 gave %s, %v", got, err)
	}
}

func TestQueries(t *testing.T) {
	const x = "(declare-const x Real)"
	tests := []struct {
		name  string
		query Query
		want  string
		err   error
	}{
		{"empty", Query{}, "{true map[]}", nil},
		{"unsat", Query{Script: x + "(assert (< x x))", Values: []string{"x"}}, "{false map[]}", nil},
		{"negative fraction", Query{Script: x + "(assert (= (* 3 x) (- 1)))", Values: []string{"x"}}, "{true map[x:-1/3]}", nil},
		{"unconstrained", Query{Script: x, Values: []string{"x"}}, "{true map[x:0/1]}", nil},
		{"ends in a comment", Query{Script: "(assert false) ; why"}, "{false map[]}", nil},
		{"tactic", Query{Script: x + "(assert (< (* x x) 0))", Check: "(check-sat-using qfnra-nlsat)"}, "{false map[]}", nil},
		{"sorts and spellings", Query{
			Script: `(declare-const |n'| Int) (declare-const |é (b)| Bool) (declare-const c Bool)
				(assert (and |é (b)| (not c) (= |n'| (- 100000000000000000000))))`,
			Values: []string{"|n'|", "|é (b)|", "|c|"},
		}, "{true map[|c|:0/1 |n'|:-100000000000000000000/1 |é (b)|:1/1]}", nil},
		{"irrational", Query{Script: x + "(assert (= (* x x) 2))", Values: []string{"x"}}, "", ErrIrrational},
		{"unknown", Query{Script: x + "(assert (> x 0))", Check: "(check-sat-using skip)"}, "", ErrUndecided},
		{"unsat after an error", Query{Script: "(assert nothing) (assert false)"}, "", ErrFailed},
		{"a flood of errors", Query{Script: strings.Repeat("(assert nothing)\n", 50_000)}, "", ErrFailed},
		{"two answers", Query{Script: "(check-sat) (assert false)"}, "", ErrFailed},
		{"no answer", Query{Check: "(assert true)"}, "", ErrFailed},
		{"undeclared value", Query{Values: []string{"x"}}, "", ErrFailed},
		{"an option", Query{Script: "(set-option :pp.decimal true) (set-option :pp.decimal_precision 0)"}, "{true map[]}", nil},
	}
	withEachZ3(t, func(t *testing.T, pool *Pool) {
		for _, test := range tests {
			answer, err := pool.Check(t.Context(), test.query)
			if got := spell(answer); !errors.Is(err, test.err) || err == nil && got != test.want {
				t.Errorf("%s: got %s, %v; want %s, %v", test.name, got, err, test.want, test.err)
			}
			wantHalf(t, pool)
		}
	})
}

// randomQuery returns linear constraints with case splits and many models.
func randomQuery(seed uint64) Query {
	random := rand.New(rand.NewPCG(seed, 0))
	sort := []string{"Real", "Int"}[seed%2]
	query := Query{Script: "(set-logic QF_L" + sort[:1] + "A)", Limit: MaxWork}
	for i := range 8 {
		query.Values = append(query.Values, fmt.Sprint("x", i))
		query.Script += fmt.Sprintf("(declare-const x%d %s)", i, sort)
	}
	atom := func() string {
		return fmt.Sprintf("(< (+ (* %d x%d) %d) (- x%d x%d))",
			random.IntN(5), random.IntN(8), random.IntN(9), random.IntN(8), random.IntN(8))
	}
	for range 12 {
		query.Script += "(assert (or " + atom() + atom() + "))"
	}
	return query
}

func TestModelsAndWorkDoNotDependOnEarlierOrConcurrentQueries(t *testing.T) {
	withEachZ3(t, func(t *testing.T, pool *Pool) {
		solve := func(seed int) string {
			answer, err := pool.Check(t.Context(), randomQuery(uint64(seed)))
			if err != nil {
				t.Error(err)
			}
			return fmt.Sprint(answer)
		}
		want := make([]string, 24)
		for seed := range want {
			want[seed] = solve(seed)
		}
		var group sync.WaitGroup
		for seed := range want {
			group.Go(func() {
				if got := solve(seed); got != want[seed] {
					t.Errorf("seed %d gave %s, then %s", seed, want[seed], got)
				}
			})
		}
		group.Wait()
	})
}

func TestALimitStopsOneQueryAlwaysAtTheSamePoint(t *testing.T) {
	cubes := Query{Limit: 20_000, Check: "(check-sat-using smt)", Script: `(declare-const x Int) (declare-const y Int) (declare-const z Int)
		(assert (= (+ (* x x x) (* y y y) (* z z z)) 33))`}
	withEachZ3(t, func(t *testing.T, pool *Pool) {
		first, err := pool.Check(t.Context(), cubes)
		if !errors.Is(err, ErrUndecided) || first.Work < cubes.Limit {
			t.Errorf("got %v after a work of %d", err, first.Work)
		}
		if _, err := pool.Check(t.Context(), Query{Script: half.Script, Limit: 1}); !errors.Is(err, ErrUndecided) {
			t.Errorf("the least limit gave %v", err)
		}
		wantHalf(t, pool)
		if again, _ := pool.Check(t.Context(), cubes); again.Work != first.Work {
			t.Errorf("the work was %d, then %d", first.Work, again.Work)
		}
	})
}

func TestMemoryCap(t *testing.T) {
	withEachZ3(t, func(t *testing.T, pool *Pool) {
		pool.memoryMB = 40
		hungry := Query{Script: `(set-logic QF_BV) (declare-const a (_ BitVec 4096)) (declare-const b (_ BitVec 4096))
			(assert (= (bvmul a b) (bvadd (bvudiv a b) (_ bv12345 4096))))`}
		if _, err := pool.Check(t.Context(), hungry); !errors.Is(err, ErrUndecided) {
			t.Errorf("got %v, want %v", err, ErrUndecided)
		}
		wantHalf(t, pool)
	})
}

func TestMissingSolver(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("PATH", folder)
	text, garbage := filepath.Join(folder, "text"), filepath.Join(folder, "garbage")
	if err := errors.Join(os.WriteFile(text, nil, 0o600), os.WriteFile(garbage, []byte{0}, 0o700)); err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{"", filepath.Join(folder, "absent"), folder, text, garbage} {
		pool := newPool(t, path)
		_, err := pool.Check(t.Context(), half)
		if !errors.Is(err, ErrNotFound) || !strings.Contains(err.Error(), "install") || !strings.Contains(err.Error(), path) {
			t.Errorf("path %q: got %v", path, err)
		}
		if pool.Available() && path != garbage {
			t.Errorf("path %q is available", path)
		}
	}
}

func TestEndedContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := newPool(t, "").Check(ctx, half); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkCheck(b *testing.B) {
	query := randomQuery(0)
	check := func(b *testing.B, pool *Pool) {
		b.Helper()
		if _, err := pool.Check(b.Context(), query); err != nil {
			b.Fatal(err)
		}
	}
	for name, path := range solvers() {
		b.Run(name+"/reused", func(b *testing.B) {
			pool := newPool(b, path)
			for b.Loop() {
				check(b, pool)
			}
		})
		b.Run(name+"/fresh", func(b *testing.B) {
			for b.Loop() {
				pool := NewPool(path)
				check(b, pool)
				pool.Close()
			}
		})
	}
}
