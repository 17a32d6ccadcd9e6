package linear

import (
	"slices"
	"strings"

	"lariat/internal/rat"
)

// Label is what a reader knows of a variable.
type Label struct {
	Name   string
	IsBool bool
	// IsReference says that it is 0 for nil and 1 for any other value, so that to compare it with another would mislead.
	IsReference bool
	// Varies puts the variable on the left of a comparison: i <= n, not n >= i.
	Varies bool
	// Limits are constants that the reader knows by name, and compares the variable with.
	Limits []Limit
}

// Limit is a named constant. A bound within 1 of Near, or within Slack more, is printed in terms of it.
type Limit struct {
	Name               string
	Value, Near, Slack rat.Rat
}

// Names labels variables, for printing as a person would write.
type Names func(Var) Label

// LimitOf returns the limit from which a term is a distance, and the coefficient of the variable that has that limit.
func (names Names) LimitOf(t Term) (limit Limit, coeff rat.Rat, found bool) {
	for _, p := range t.Parts {
		if !p.Coeff.IsUnit() || t.Const.IsZero() {
			continue
		}
		for _, limit := range names(p.Var).Limits {
			if t.Const.Add(limit.Near.Mul(p.Coeff)).Abs().Cmp(limit.Slack.Add(rat.One)) <= 0 {
				return limit, p.Coeff, true
			}
		}
	}
	return Limit{}, rat.Zero, false
}

// named turns the constant of a term into a variable with a limit's name, if the term is a distance from that limit.
func (names Names) named(t Term) (Term, Names) {
	limit, coeff, found := names.LimitOf(t)
	if !found {
		return t, names
	}
	symbol := NewVar(slices.Max(t.Vars()).Index()+1, true)
	return t.AddScaled(coeff.Neg(), symbol.Term().Plus(limit.Value.Neg())), func(v Var) Label {
		if v == symbol {
			return Label{Name: limit.Name}
		}
		label := names(v)
		label.Limits = nil
		return label
	}
}

// Term prints t with its positive parts first: n - i, or 1 - y.
func (names Names) Term(t Term) string {
	t, names = names.named(t)
	var out strings.Builder
	write := func(coeff rat.Rat, name string) {
		switch {
		case out.Len() > 0 && coeff.Sign() < 0:
			out.WriteString(" - ")
		case out.Len() > 0:
			out.WriteString(" + ")
		case coeff.Sign() < 0:
			out.WriteString("-")
		}
		switch {
		case name == "":
			name = coeff.Abs().String()
		case !coeff.IsUnit():
			name = coeff.Abs().String() + "*" + name
		}
		out.WriteString(name)
	}
	positive, negative := bySign(t)
	for _, p := range positive.Parts {
		write(p.Coeff, names(p.Var).Name)
	}
	constantFirst := t.IsConst() || positive.IsConst() && t.Const.Sign() > 0
	if constantFirst {
		write(t.Const, "")
	}
	for _, p := range negative.Parts {
		write(p.Coeff, names(p.Var).Name)
	}
	if !constantFirst && !t.Const.IsZero() {
		write(t.Const, "")
	}
	return out.String()
}

func bySign(t Term) (positive, negative Term) {
	for _, p := range t.Parts {
		if p.Coeff.Sign() > 0 {
			positive.Parts = append(positive.Parts, p)
		} else {
			negative.Parts = append(negative.Parts, p)
		}
	}
	return positive, negative
}

// Formula prints f with the operators of C.
func (names Names) Formula(f *Formula) string {
	if slices.ContainsFunc(f.Vars(), func(v Var) bool { return names(v).IsReference }) {
		f = f.Map(names.byNilTests)
	}
	switch {
	case f == True:
		return "true"
	case f == False:
		return "false"
	case f.Kind == Atomic:
		return names.atom(f.Atom)
	}
	if t, ok := disequality(f); ok {
		t, names = names.named(t)
		return names.comparison(t, "!=", "!=")
	}
	if f.Kind == Conjunction {
		f = joinBounds(f)
		if f.Kind == Atomic {
			return names.atom(f.Atom)
		}
	}
	parts := make([]string, len(f.Parts))
	for i, part := range f.Parts {
		parts[i] = names.Formula(part)
		if _, plain := disequality(part); part.Kind != Atomic && !plain {
			parts[i] = "(" + parts[i] + ")"
		}
	}
	if f.Kind == Conjunction {
		return strings.Join(parts, " && ")
	}
	return strings.Join(parts, " || ")
}

// byNilTests splits an atom into a case for nil and one for the rest, until it only tests each reference for nil.
func (names Names) byNilTests(a Atom) *Formula {
	at := slices.IndexFunc(a.Term.Parts, func(p Part) bool { return names(p.Var).IsReference })
	if at < 0 || !a.IsCongruence() && a.Term.IsNilTest() {
		return a.Formula()
	}
	part := a.Term.Parts[at]
	reference := part.Var.Term()
	given := func(n rat.Rat) *Formula {
		known := a
		known.Term = a.Term.AddScaled(part.Coeff, Constant(n).Sub(reference))
		return known.Formula().Map(names.byNilTests)
	}
	isNil, isSet := Equals(reference, Term{}), AtLeast(reference, Int(1))
	ifNil, ifSet := given(rat.Zero), given(rat.One)
	switch {
	case ifNil == True:
		return Or(isNil, ifSet)
	case ifSet == True:
		return Or(isSet, ifNil)
	}
	return Or(And(isNil, ifNil), And(isSet, ifSet))
}

// IsNilTest reports whether a term is the distance of one variable from 0 or from 1, which are all the numbers that a reference has.
func (t Term) IsNilTest() bool {
	return len(t.Parts) == 1 && (t.Const.IsZero() || t.Const.Neg().Equal(t.Parts[0].Coeff))
}

// joinBounds writes t >= 0 && t <= 0 as t == 0.
func joinBounds(f *Formula) *Formula {
	var parts []*Formula
	isBound := func(f *Formula) bool { return f.Kind == Atomic && f.Atom.Relation == NonNegative }
	for _, part := range f.Parts {
		at := slices.IndexFunc(parts, func(other *Formula) bool {
			return isBound(part) && isBound(other) && part.Atom.Term.Add(other.Atom.Term).IsZero()
		})
		if at >= 0 {
			parts[at] = Equals(part.Atom.Term, Term{})
		} else {
			parts = append(parts, part)
		}
	}
	return And(parts...)
}

// disequality recognises t > 0 || t < 0.
func disequality(f *Formula) (Term, bool) {
	if f.Kind != Disjunction || len(f.Parts) != 2 ||
		slices.ContainsFunc(f.Parts, func(p *Formula) bool { return p.Kind != Atomic || p.Atom.Relation > Positive }) {
		return Term{}, false
	}
	a, b := f.Parts[0].Atom.Opposite(), f.Parts[1].Atom.Opposite()
	return a.Term, a.Relation == NonNegative && b.Relation == NonNegative && a.Term.Add(b.Term).IsZero()
}

func (names Names) atom(a Atom) string {
	t := a.Term
	if len(t.Parts) == 1 && names(t.Parts[0].Var).IsBool {
		v := t.Parts[0].Var
		if ifTrue := a.Holds(Model{v: rat.One}); ifTrue != a.Holds(nil) {
			if ifTrue {
				return names(v).Name
			}
			return "!" + names(v).Name
		}
	}
	if !a.IsCongruence() {
		t, names = names.named(t)
	}
	switch a.Relation {
	case Zero:
		return names.comparison(t, "==", "==")
	case Positive:
		return names.comparison(t, ">", "<")
	case NonNegative:
		if positive, negative := bySign(t); t.IsInt() && !positive.IsConst() && !negative.IsConst() && t.Const.Equal(rat.Int(-1)) {
			return names.comparison(t.Linear(), ">", "<")
		}
		return names.comparison(t, ">=", "<=")
	default:
		return names.congruence(a)
	}
}

// congruence compares with 0 only, which reads the same whichever way % rounds.
func (names Names) congruence(a Atom) string {
	t := a.Term
	if !t.Const.IsZero() {
		t = t.Plus(a.Modulus.Neg())
	}
	text := names.Term(t)
	if strings.Contains(text, " ") {
		text = "(" + text + ")"
	}
	if a.Relation == Multiple {
		return text + " % " + a.Modulus.String() + " == 0"
	}
	return text + " % " + a.Modulus.String() + " != 0"
}

// comparison prints "t operator 0" with the negative parts moved across.
func (names Names) comparison(t Term, operator, mirrored string) string {
	t = t.Scale(t.Const.Den())
	positive, negative := bySign(t)
	varies := func(t Term) bool { return !t.Only(func(v Var) bool { return !names(v).Varies }) }
	if positive.IsConst() || varies(negative) && !varies(positive) {
		return names.Term(negative.Neg()) + " " + mirrored + " " + names.Term(positive.Plus(t.Const))
	}
	return names.Term(positive) + " " + operator + " " + names.Term(negative.Plus(t.Const).Neg())
}
