package solve

import (
	"testing"

	"lariat/internal/linear"
	"lariat/internal/linear/lineartest"
)

func TestAnswersAboutProductsAgreeWithValues(t *testing.T) {
	g, answers := lineartest.New(1, 5, 0), map[Status]int{}
	all := g.Vars
	for range 400 {
		var products []linear.Product
		for n := 3; n < len(all); n++ {
			g.Vars = all[:n]
			products = append(products, linear.Product{Var: all[n], Factors: []linear.Term{g.Term(), g.Term()}})
		}
		g.Vars = all
		f := linear.And(g.Formula(1), g.Formula(1), g.Formula(0))
		holds := func(m linear.Model) bool {
			for _, p := range products {
				m[p.Var] = p.Eval(m)
			}
			return f.Holds(m)
		}
		model, status := New(t.Context(), nil).Knowing(products).Solve(f)
		if answers[status]++; status == Sat && !holds(model) {
			t.Fatalf("%v is no model", model)
		}
		for n := 0; n < 200 && status == Unsat; n++ {
			if m := g.Model(); holds(m) {
				t.Fatalf("%v is a model of a formula said to have none", m)
			}
		}
	}
	if answers[Sat] < 20 || answers[Unsat] < 20 {
		t.Errorf("too few answers: %v", answers)
	}
}
