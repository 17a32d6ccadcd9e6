package poly

import (
	"slices"

	"lariat/internal/linear"
)

// Expand returns polynomials that some variables equal wherever f and the
// products hold: the products multiplied out, and the variables that an equality
// of f defines, other than those to keep. What would be too large stays a variable.
func (r *Ring) Expand(f *linear.Formula, products []linear.Product, keep func(linear.Var) bool) linear.Substitution {
	definitions := map[linear.Var][]linear.Term{}
	var defined []linear.Var
	for _, p := range products {
		definitions[p.Var], defined = p.Factors, append(defined, p.Var)
	}
	for _, part := range f.Conjuncts() {
		if part.Kind != linear.Atomic || part.Atom.Relation != linear.Zero {
			continue
		}
		for _, v := range slices.Backward(part.Atom.Term.Vars()) {
			if definitions[v] == nil && !keep(v) {
				definitions[v], defined = []linear.Term{part.Atom.Term.SolveFor(v)}, append(defined, v)
				break
			}
		}
	}
	values := linear.Substitution{}
	var expand func(linear.Var)
	expand = func(v linear.Var) {
		factors := slices.Clone(definitions[v])
		if factors == nil {
			return
		}
		// A definition that leads back to its own variable stops there.
		delete(definitions, v)
		for i, factor := range factors {
			for _, p := range factor.Parts {
				expand(p.Var)
			}
			factors[i] = factor.Apply(values)
		}
		if value, ok := r.Multiply(factors...); ok {
			values[v] = value
		}
	}
	for _, v := range defined {
		expand(v)
	}
	return values
}
