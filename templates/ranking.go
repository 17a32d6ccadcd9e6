// Package templates defines the ranking templates of Leike and Heizmann,
// "Ranking Templates for Linear Loops" (2015), and the ranking functions that
// their instances denote.
//
// A [Ranking] is a tree with affine functions at its leaves. The same tree is a
// template when its leaves are function symbols:
//
//	2-phase             phases(f1, f2)
//	one instance        phases(1 - y, q)
//
// Each [Form] gives its relation once, as a formula, for both. The package
// knows nothing of programs, and solves nothing.
package templates

import (
	"slices"
	"strconv"
	"strings"

	"lariat/internal/linear"
	"lariat/internal/rat"
)

// Ranking is a ranking function.
type Ranking struct {
	Form Form
	// Function is set for the form [Affine].
	Function linear.Term
	// Parts are set for every other form.
	Parts []Ranking
	// Conditions say where each part applies, for [Pieces] and [Cases].
	Conditions []*linear.Formula
	// Stride is the number of iterations that [Every] takes as one.
	Stride int
	// Rates are the factors, all positive, by which the parts of [Paced] may grow. None means 1.
	Rates []rat.Rat
}

// Form is a way to build a ranking function.
type Form interface {
	// words returns the form's name in a printed ranking function and in a template's name.
	words() (printed, template string)
	recipe(r Ranking, s *step) recipe
	ordinal(r Ranking, p printer) (value string, bound ordinal)
}

// Of returns the ranking function of a form with the given parts.
func Of(form Form, parts ...Ranking) Ranking { return Ranking{Form: form, Parts: parts} }

// FormNamed returns the form that prints with the given word.
func FormNamed(word string) (Form, bool) {
	for _, form := range []Form{Nested, Phases, Pieces, Lex, Parallel, Cases, Every} {
		if printed, _ := form.words(); printed == word {
			return form, true
		}
	}
	return nil, false
}

// Relation returns the well-founded relation between a state and the one that
// next gives, with the positive step size delta.
func (r Ranking) Relation(reading Reading, next linear.Substitution, delta rat.Rat) *linear.Formula {
	return r.falls(&step{reading: max(reading, Paper), next: next, delta: delta})
}

// Iterations returns how many iterations of a loop make one step of the relation.
func (r Ranking) Iterations() int { return max(r.Stride, 1) }

// Functions returns the affine functions at the leaves, from left to right.
func (r Ranking) Functions() []linear.Term {
	if r.Form == Affine {
		return []linear.Term{r.Function}
	}
	var functions []linear.Term
	for _, part := range r.Parts {
		functions = append(functions, part.Functions()...)
	}
	return functions
}

// Map returns r with each function and condition replaced, from left to right.
func (r Ranking) Map(function func(linear.Term) linear.Term, condition func(*linear.Formula) *linear.Formula) Ranking {
	if r.Form == Affine {
		return Linear(function(r.Function))
	}
	r.Parts, r.Conditions = slices.Clone(r.Parts), slices.Clone(r.Conditions)
	for i := range r.Parts {
		r.Parts[i] = r.Parts[i].Map(function, condition)
	}
	for i := range r.Conditions {
		r.Conditions[i] = condition(r.Conditions[i])
	}
	return r
}

// Vars returns the variables that r depends on, sorted.
func (r Ranking) Vars() []linear.Var {
	var all []*linear.Formula
	r.Map(
		func(t linear.Term) linear.Term {
			all = append(all, &linear.Formula{Atom: linear.Atom{Term: t}})
			return t
		},
		func(f *linear.Formula) *linear.Formula { all = append(all, f); return f })
	return (&linear.Formula{Kind: linear.Conjunction, Parts: all}).Vars()
}

// Format prints r as a person would write it, such as lex(a, b).
func (r Ranking) Format(names linear.Names) string {
	if r.Form == Affine {
		return names.Term(r.Function)
	}
	if r.Form == Paced {
		return paced{}.format(r, names)
	}
	var parts []string
	if r.Form == Every {
		parts = append(parts, strconv.Itoa(r.Stride))
	}
	for i, part := range r.Parts {
		text := part.Format(names)
		if r.Conditions != nil {
			text += " if " + names.Formula(r.Conditions[i])
		}
		parts = append(parts, text)
	}
	word, _ := r.Form.words()
	return word + "(" + strings.Join(parts, ", ") + ")"
}

// Shape names the template that r is an instance of, such as lex(2-phase, affine).
func (r Ranking) Shape() string {
	_, word := r.Form.words()
	if r.Form == Affine || r.Form == Paced {
		return word
	}
	var parts []string
	if r.Form == Every {
		parts = append(parts, strconv.Itoa(r.Stride))
	} else if !slices.ContainsFunc(r.Parts, func(part Ranking) bool { return part.Form != Affine }) {
		return strconv.Itoa(len(r.Parts)) + "-" + word
	}
	for _, part := range r.Parts {
		parts = append(parts, part.Shape())
	}
	return word + "(" + strings.Join(parts, ", ") + ")"
}
