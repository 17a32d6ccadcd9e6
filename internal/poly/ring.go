// Package poly does arithmetic on polynomials. A polynomial is a linear term in
// which some variables stand for monomials:
//
//	(x + 1)·(x - y)    is    m1 - m2 + x - y,    with m1 for x·x and m2 for x·y
//
// so sums, comparisons and linear algebra need nothing new.
package poly

import (
	"context"
	"fmt"
	"slices"

	"lariat/internal/halt"
	"lariat/internal/linear"
)

// Limits on a product. Repeated squaring passes them within a few steps.
const (
	maxDegree = 24
	maxParts  = 200
	maxBits   = 1 << 13
)

// Ring gives each monomial one variable. Its methods halt when its context ends.
type Ring struct {
	ctx     context.Context
	supply  linear.Supply
	factors map[linear.Var][]linear.Var
	named   map[string]linear.Var
}

// NewRing returns a ring that takes the variables for its monomials from supply.
func NewRing(ctx context.Context, supply linear.Supply) *Ring {
	return &Ring{ctx, supply, map[linear.Var][]linear.Var{}, map[string]linear.Var{}}
}

// Factors returns the variables whose product v is, sorted. That is v alone unless it is a monomial.
func (r *Ring) Factors(v linear.Var) []linear.Var {
	if factors, ok := r.factors[v]; ok {
		return factors
	}
	return []linear.Var{v}
}

// Degree returns the most factors that a monomial of a polynomial has.
func (r *Ring) Degree(t linear.Term) (degree int) {
	for _, p := range t.Parts {
		degree = max(degree, len(r.Factors(p.Var)))
	}
	return degree
}

func (r *Ring) monomial(factors []linear.Var) linear.Var {
	slices.Sort(factors)
	key := fmt.Sprint(factors)
	if _, known := r.named[key]; !known {
		r.named[key] = r.supply.Fresh(!slices.ContainsFunc(factors, func(v linear.Var) bool { return !v.IsInt() }))
		r.factors[r.named[key]] = factors
	}
	return r.named[key]
}

// Multiply returns the product of polynomials, or false if it is too large.
func (r *Ring) Multiply(factors ...linear.Term) (linear.Term, bool) {
	product := linear.Int(1)
	for _, factor := range factors {
		sum := factor.Scale(product.Const)
		for _, p := range product.Parts {
			halt.If(r.ctx)
			sum = sum.AddScaled(p.Coeff.Mul(factor.Const), p.Var.Term())
			for _, q := range factor.Parts {
				vars := slices.Concat(r.Factors(p.Var), r.Factors(q.Var))
				if len(vars) > maxDegree || len(sum.Parts) > maxParts {
					return linear.Term{}, false
				}
				sum = sum.AddScaled(p.Coeff.Mul(q.Coeff), r.monomial(vars).Term())
			}
		}
		if product = sum; sum.Const.Bits() > maxBits || slices.ContainsFunc(sum.Parts, func(p linear.Part) bool { return p.Coeff.Bits() > maxBits }) {
			return linear.Term{}, false
		}
	}
	return product, true
}

// Apply puts polynomials in the place of variables, inside monomials too. It returns false if the result is too large.
func (r *Ring) Apply(t linear.Term, s linear.Substitution) (linear.Term, bool) {
	sum := linear.Constant(t.Const)
	for _, p := range t.Parts {
		var factors []linear.Term
		for _, v := range r.Factors(p.Var) {
			factors = append(factors, v.Term().Apply(s))
		}
		product, ok := r.Multiply(factors...)
		if !ok {
			return linear.Term{}, false
		}
		sum = sum.AddScaled(p.Coeff, product)
	}
	return sum, true
}

// Only reports whether every variable of a polynomial is allowed.
func (r *Ring) Only(t linear.Term, allowed func(linear.Var) bool) bool {
	return t.Only(func(v linear.Var) bool {
		return !slices.ContainsFunc(r.Factors(v), func(factor linear.Var) bool { return !allowed(factor) })
	})
}

// Monomials returns what the monomials among vars stand for, each once and in order.
func (r *Ring) Monomials(vars []linear.Var) []linear.Product {
	var products []linear.Product
	for _, v := range slices.Compact(slices.Sorted(slices.Values(vars))) {
		p := linear.Product{Var: v}
		for _, factor := range r.factors[v] {
			p.Factors = append(p.Factors, factor.Term())
		}
		if p.Factors != nil {
			products = append(products, p)
		}
	}
	return products
}
