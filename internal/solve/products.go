package solve

import (
	"slices"

	"lariat/internal/linear"
	"lariat/internal/poly"
)

// Knowing returns the same solver for formulas in which some variables stand for products.
func (s Solver) Knowing(products []linear.Product) Solver {
	s.products = products
	return s
}

// polynomial multiplies the products out, and takes each monomial for a variable of
// which only the sign is known. That settles identities, and most questions of
// which term wins. A model counts only if its products are right.
func (s Solver) polynomial(f *linear.Formula) (linear.Model, Status) {
	products, vars := linear.Defining(s.products, f.Vars())
	if s = s.Knowing(nil); len(products) == 0 {
		return s.Solve(f)
	}
	relaxed, factors := s.relaxed(f, products, vars)
	model, status := s.Solve(relaxed)
	if status == Unsat {
		return nil, Unsat
	}
	if status == Sat && !multipliesOut(model, products) {
		// With the factors fixed at the values that were found, the rest is linear.
		var fixed []*linear.Formula
		for _, v := range factors {
			fixed = append(fixed, linear.Equals(v.Term(), linear.Constant(model[v])))
		}
		relaxed, _ = s.relaxed(linear.And(append(fixed, f)...), products, vars)
		model, status = s.Solve(relaxed)
	}
	if status == Sat && multipliesOut(model, products) {
		return model, Sat
	}
	// Over the integers Z3 might never answer. Over the reals it does, but only a no counts.
	if _, status := s.askAbout(overReals(f, products, vars)); status == Unsat {
		return nil, Unsat
	}
	return nil, Undecided
}

// overReals returns a formula and its products with every variable real, and without congruences.
func overReals(f *linear.Formula, products []linear.Product, vars []linear.Var) (*linear.Formula, []linear.Product) {
	reals := linear.Substitution{}
	for i, v := range vars {
		reals[v] = linear.NewVar(i, false).Term()
	}
	products = slices.Clone(products)
	for i, p := range products {
		products[i] = p.Apply(reals)
	}
	return f.Map(func(a linear.Atom) *linear.Formula {
		if a.IsCongruence() {
			return linear.True
		}
		return a.Apply(reals).Formula()
	}), products
}

// relaxed returns a linear formula that has every model of f, and the variables that it has monomials of.
func (s Solver) relaxed(f *linear.Formula, products []linear.Product, vars []linear.Var) (relaxed *linear.Formula, factors []linear.Var) {
	var supply linear.Supply
	supply.Avoid(slices.Max(vars))
	ring := poly.NewRing(s.Ctx, supply)
	values := ring.Expand(f, products, func(linear.Var) bool { return false })
	var facts []*linear.Formula
	var used []linear.Var
	for _, p := range products {
		if value, ok := values[p.Var]; ok {
			facts, used = append(facts, linear.Equals(p.Var.Term(), value)), append(used, value.Vars()...)
		}
	}
	for _, monomial := range ring.Monomials(used) {
		own := ring.Factors(monomial.Var)
		facts, factors = append(facts, signOfProduct(monomial.Var.Term(), own)), append(factors, own...)
	}
	slices.Sort(factors)
	return linear.And(linear.And(facts...), f), slices.Compact(factors)
}

// signOfProduct says what the signs of some sorted factors make of their product's.
func signOfProduct(product linear.Term, factors []linear.Var) *linear.Formula {
	var zero linear.Term
	vanishes, positive, negative := linear.False, linear.True, linear.False
	for len(factors) > 0 {
		x, power := factors[0].Term(), 1
		for power < len(factors) && factors[power] == factors[0] {
			power++
		}
		keeps, flips := linear.Greater(x, zero), linear.Greater(zero, x)
		if power%2 == 0 {
			keeps, flips = linear.Or(keeps, flips), linear.False
		}
		vanishes, factors = linear.Or(vanishes, linear.Equals(x, zero)), factors[power:]
		positive, negative = linear.Or(linear.And(positive, keeps), linear.And(negative, flips)), linear.Or(linear.And(negative, keeps), linear.And(positive, flips))
	}
	signs := linear.Or(
		linear.And(positive, linear.Greater(product, zero)),
		linear.And(negative, linear.Greater(zero, product)),
		linear.And(vanishes, linear.Equals(product, zero)))
	if negative == linear.False {
		return linear.And(linear.AtLeast(product, zero), signs)
	}
	return signs
}

func multipliesOut(model linear.Model, products []linear.Product) bool {
	return !slices.ContainsFunc(products, func(p linear.Product) bool { return !p.Eval(model).Equal(model[p.Var]) })
}
