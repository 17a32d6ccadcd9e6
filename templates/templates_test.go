package templates

import (
	"fmt"
	"strings"
	"testing"

	"lariat/internal/linear"
	"lariat/internal/linear/lineartest"
	"lariat/internal/rat"
)

func parseOne(t *testing.T, name string) Template {
	t.Helper()
	pool, err := ParseList(name)
	if err != nil || len(pool) != 1 {
		t.Fatalf("%s: %v", name, err)
	}
	return pool[0]
}

// TestSizesMatchThePaper follows its table of statistics. That gives the
// lexicographic template (5k² + k)/2 atoms; counting its definition gives (k² + 5k)/2.
func TestSizesMatchThePaper(t *testing.T) {
	type sizes struct{ parameters, symbols, conjuncts, atoms int }
	for k := 2; k <= 6; k++ {
		for name, want := range map[string]sizes{
			"affine":                   {1, 1, 3, 3},
			fmt.Sprint(k, "-phase"):    {k, k, 2*k + 1, 4*k - 1},
			fmt.Sprint(k, "-nested"):   {1, k, k + 2, k + 2},
			fmt.Sprint(k, "-piece"):    {1, 2 * k, k*k + k + 2, 3*k*k + 2*k + 1},
			fmt.Sprint(k, "-lex"):      {k, k, 3 * k, (k*k + 5*k) / 2},
			fmt.Sprint(k, "-parallel"): {k, k, 1<<k + 2*k, k<<k + 2*k},
		} {
			template := parseOne(t, name)
			got := sizes{len(template.Deltas), template.Symbols, len(template.Clauses), 0}
			for _, clause := range template.Clauses {
				got.atoms += len(clause)
			}
			if got != want || template.Name() != name {
				t.Errorf("%s: got %s with %+v, want %+v", name, template.Name(), got, want)
			}
		}
	}
}

var shapes = []string{
	"affine", "2-nested", "3-phase", "2-piece", "3-lex", "2-parallel", "lex(2-phase, 2-phase)", "phase(2-piece, affine)",
	"parallel(2-lex, affine)", "lex(2-lex, affine)", "phase(2-parallel, lex(affine, 2-phase))",
}

// stepBetween reports whether going from one state to another is in the checked relation.
func stepBetween(g *lineartest.Generator, r Ranking, from, to linear.Model) bool {
	next := linear.Substitution{}
	for _, v := range g.Vars {
		next[v] = linear.Constant(to[v])
	}
	return r.Relation(Lenient, next, rat.One).Holds(from)
}

func randomInstance(g *lineartest.Generator, template Template) (Ranking, []linear.Term) {
	functions := make([]linear.Term, template.Symbols)
	for i := range functions {
		functions[i] = g.Term()
	}
	return template.Instance(functions), functions
}

// TestTheCheckedRelationContainsThePapers is what lets the checker accept any instance of a template.
func TestTheCheckedRelationContainsThePapers(t *testing.T) {
	for _, shape := range shapes {
		g, template, inside := lineartest.New(1, 2, 0), parseOne(t, shape), 0
		for range 4000 {
			ranking, functions := randomInstance(g, template)
			from, to, values := g.Model(), g.Model(), linear.Model{}
			for symbol, f := range functions {
				values[Before(symbol)], values[After(symbol)] = f.Eval(from), f.Eval(to)
			}
			for _, delta := range template.Deltas {
				values[delta] = rat.One
			}
			holds := true
			for _, clause := range template.Clauses {
				holds = holds && some(len(clause), func(i int) *linear.Formula { return clause[i].Formula() }).Holds(values)
			}
			if holds {
				if inside++; !stepBetween(g, ranking, from, to) {
					t.Fatalf("%s: %v to %v is in the paper's relation only", shape, from, to)
				}
			}
		}
		if inside < 20 {
			t.Errorf("%s: only %d steps were in the relation", shape, inside)
		}
	}
}

// TestNoRelationHasACycle is the part of well-foundedness that a finite test can see.
func TestNoRelationHasACycle(t *testing.T) {
	g := lineartest.New(2, 2, 0)
	var rankings []Ranking
	for range 12 {
		instance := func(shape string) Ranking { r, _ := randomInstance(g, parseOne(t, shape)); return r }
		for _, shape := range shapes {
			rankings = append(rankings, instance(shape))
		}
		split := Of(Cases, instance("2-lex"), instance("affine"), instance("2-piece"))
		split.Conditions = []*linear.Formula{g.Formula(1), g.Formula(0), g.Formula(1)}
		rankings = append(rankings, split, Of(Lex, instance("2-nested"), instance("2-piece"), instance("affine")))
		paced := Of(Paced, instance("affine"), instance("affine"))
		rated := paced
		rated.Rates = []rat.Rat{rat.Int(2).Inv(), rat.Int(3)}
		rankings = append(rankings, paced, Of(Lex, rated, instance("affine")), Of(Phases, rated, paced), Of(Parallel, rated, instance("affine")))
	}
	for _, r := range rankings {
		states := each(14, func(int) linear.Model { return g.Model() })
		reaches := each(len(states), func(i int) []bool {
			return each(len(states), func(j int) bool { return stepBetween(g, r, states[i], states[j]) })
		})
		for via := range states {
			for i := range states {
				for j := range states {
					reaches[i][j] = reaches[i][j] || reaches[i][via] && reaches[via][j]
				}
				if reaches[i][i] {
					t.Fatalf("%s has a cycle through %v", r.Format(letters), states[i])
				}
			}
		}
	}
}

func letters(v linear.Var) linear.Label { return linear.Label{Name: string(rune('a' + v.Index()/2))} }

func TestOrdinalForms(t *testing.T) {
	for shape, want := range map[string]string{
		"affine":                  "⌈a⌉ < ω",
		"3-phase":                 "ω·2 + ⌈a⌉ if a > 0, else ω + ⌈b⌉ if b > 0, else ⌈c⌉ < ω·3",
		"3-lex":                   "ω^2·⌈a⌉ + ω·⌈b⌉ + ⌈c⌉ < ω^3",
		"2-parallel":              "⌈a⌉ + ⌈b⌉ < ω",
		"2-piece":                 "max{⌈a⌉ if c >= 0, ⌈b⌉ if d >= 0} < ω",
		"lex(2-phase, affine)":    "ω·(ω + ⌈a⌉ if a > 0, else ⌈b⌉) + ⌈c⌉ < ω^2·2",
		"parallel(2-lex, affine)": "(ω·⌈a⌉ + ⌈b⌉) ⊕ ⌈c⌉ < ω^2",
	} {
		if value, bound := parseOne(t, shape).shape.Ordinal(letters, rat.One); value+" < "+bound != want {
			t.Errorf("%s: got %s < %s, want %s", shape, value, bound, want)
		}
	}
}

func TestBadListsNameTheCause(t *testing.T) {
	for list, want := range map[string]string{
		"afine":                       `unknown template "afine"`,
		"affine,":                     "a template is missing",
		"0-lex":                       "a size of at least 1",
		"99999999999999999999-phase":  "at most 64 functions",
		"30-parallel":                 "too large",
		"lex(affine":                  "never closed",
		"piece(affine)":               "unknown composition",
		"lex(2-nested, affine)":       "cannot be part of a composition",
		"lex(affine) affine":          "expected a comma",
		strings.Repeat("lex(", 10000): "at most 64 functions",
	} {
		if _, err := ParseList(list); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30s: got %v, want %s", list, err, want)
		}
	}
}

func FuzzParseList(f *testing.F) {
	f.Add(strings.Join(shapes, ","))
	f.Add("LEX( 2-Phase ,affine ) , 1-nested")
	f.Fuzz(func(t *testing.T, list string) {
		pool, _ := ParseList(list)
		for _, template := range pool {
			if again := parseOne(t, template.Name()); len(again.Clauses) != len(template.Clauses) || again.Symbols != template.Symbols {
				t.Errorf("%s does not read back", template.Name())
			}
		}
	})
}
