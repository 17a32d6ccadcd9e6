package linear

import (
	"slices"
	"strings"

	"lariat/internal/rat"
)

// Product says that a variable stands for the product of some terms. A formula
// with a list of these is polynomial; without the list, it allows more.
type Product struct {
	Var     Var
	Factors []Term
}

// Apply returns p with s applied. If s replaces p's own variable, it must be by a variable.
func (p Product) Apply(s Substitution) Product {
	applied := Product{Var: p.Var}
	if renamed, ok := s[p.Var]; ok {
		applied.Var = renamed.Parts[0].Var
	}
	for _, factor := range p.Factors {
		applied.Factors = append(applied.Factors, factor.Apply(s))
	}
	return applied
}

// Eval returns the product of the factors in m.
func (p Product) Eval(m Model) rat.Rat {
	value := rat.One
	for _, factor := range p.Factors {
		value = value.Mul(factor.Eval(m))
	}
	return value
}

// Vars returns p's own variable, and then those of its factors.
func (p Product) Vars() []Var {
	vars := []Var{p.Var}
	for _, factor := range p.Factors {
		vars = append(vars, factor.Vars()...)
	}
	return vars
}

// Defining returns the products that the values of vars depend on, and all the
// variables that this involves, sorted. A product must come after those in its factors.
func Defining(products []Product, vars []Var) (needed []Product, involved []Var) {
	involved = slices.Clone(vars)
	for _, p := range slices.Backward(products) {
		if slices.Contains(involved, p.Var) {
			needed, involved = append(needed, p), append(involved, p.Vars()...)
		}
	}
	slices.Reverse(needed)
	slices.Sort(involved)
	return needed, slices.Compact(involved)
}

// With also labels products of variables, as in x*x*y.
func (names Names) With(products []Product) Names {
	return func(v Var) Label {
		at := slices.IndexFunc(products, func(p Product) bool { return p.Var == v })
		if at < 0 {
			return names(v)
		}
		var factors []string
		varies := false
		for _, factor := range products[at].Vars()[1:] {
			factors, varies = append(factors, names(factor).Name), varies || names(factor).Varies
		}
		return Label{Name: strings.Join(factors, "*"), Varies: varies}
	}
}
