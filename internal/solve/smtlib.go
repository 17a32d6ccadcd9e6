package solve

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lariat/internal/linear"
	"lariat/internal/rat"
)

// Symbol is the SMT-LIB name of a variable that has no better one.
func Symbol(v linear.Var) string { return "v" + strconv.Itoa(int(v)) }

// Declare writes the declarations of vars.
func Declare(out *strings.Builder, vars []linear.Var, symbol func(linear.Var) string) {
	for _, v := range vars {
		sort := "Real"
		if v.IsInt() {
			sort = "Int"
		}
		fmt.Fprintf(out, "(declare-const %s %s)\n", symbol(v), sort)
	}
}

// WriteQuery writes standard SMT-LIB that declares the variables of f and
// asserts it, with the products that it depends on.
func WriteQuery(out *strings.Builder, f *linear.Formula, symbol func(linear.Var) string, products ...linear.Product) {
	products, vars := linear.Defining(products, f.Vars())
	Declare(out, vars, symbol)
	for _, p := range products {
		var factors []string
		for _, factor := range p.Factors {
			factors = append(factors, TermText(factor, p.Var.IsInt(), symbol))
		}
		fmt.Fprintf(out, "(assert (= %s %s))\n", symbol(p.Var), Apply("*", factors...))
	}
	w := writer{out: out, symbol: symbol, uses: map[*linear.Formula]int{}, shared: map[*linear.Formula]string{}}
	w.count(f)
	for _, part := range f.Conjuncts() {
		text := w.formula(part)
		fmt.Fprintf(out, "(assert %s)\n", text)
	}
}

type writer struct {
	out    *strings.Builder
	symbol func(linear.Var) string
	uses   map[*linear.Formula]int
	// shared names the parts that occur twice; written out, they could take exponential room.
	shared map[*linear.Formula]string
}

func (w *writer) count(f *linear.Formula) {
	if w.uses[f]++; w.uses[f] == 1 {
		for _, part := range f.Parts {
			w.count(part)
		}
	}
}

func (w *writer) formula(f *linear.Formula) string {
	switch {
	case f == linear.False:
		return "false"
	case f.Kind == linear.Atomic:
		return w.atom(f.Atom)
	case w.shared[f] != "":
		return w.shared[f]
	}
	parts := make([]string, len(f.Parts))
	for i, part := range f.Parts {
		parts[i] = w.formula(part)
	}
	connective := "and"
	if f.Kind == linear.Disjunction {
		connective = "or"
	}
	text := Apply(connective, parts...)
	if w.uses[f] == 1 {
		return text
	}
	w.shared[f] = "part" + strconv.Itoa(len(w.shared))
	fmt.Fprintf(w.out, "(define-fun %s () Bool %s)\n", w.shared[f], text)
	return w.shared[f]
}

func (w *writer) atom(a linear.Atom) string {
	isInt := a.Term.IsInt()
	term, zero := TermText(a.Term, isInt, w.symbol), Numeral(rat.Zero, isInt)
	switch a.Relation {
	case linear.NonNegative:
		return Apply(">=", term, zero)
	case linear.Positive:
		return Apply(">", term, zero)
	case linear.Zero:
		return Apply("=", term, zero)
	case linear.Multiple:
		return Apply("=", Apply("mod", term, Numeral(a.Modulus, true)), zero)
	default:
		return Apply("distinct", Apply("mod", term, Numeral(a.Modulus, true)), zero)
	}
}

// TermText returns t as an SMT-LIB term of sort Int or Real.
func TermText(t linear.Term, isInt bool, symbol func(linear.Var) string) string {
	var summands []string
	for _, p := range t.Parts {
		text := symbol(p.Var)
		if p.Var.IsInt() && !isInt {
			text = Apply("to_real", text)
		}
		if !p.Coeff.Equal(rat.One) {
			text = Apply("*", Numeral(p.Coeff, isInt), text)
		}
		summands = append(summands, text)
	}
	if t.IsConst() || !t.Const.IsZero() {
		summands = append(summands, Numeral(t.Const, isInt))
	}
	if len(summands) == 1 {
		return summands[0]
	}
	return Apply("+", summands...)
}

// Numeral returns r as an SMT-LIB term of sort Int or Real.
// It would recur for ever only on a rational that is not in lowest terms.
//
// lariat: ignore
func Numeral(r rat.Rat, isInt bool) string {
	switch {
	case r.Sign() < 0:
		return Apply("-", Numeral(r.Neg(), isInt))
	case isInt:
		return r.String()
	case r.IsInt():
		return r.String() + ".0"
	}
	return Apply("/", Numeral(r.Mul(r.Den()), false), Numeral(r.Den(), false))
}

// Apply returns the SMT-LIB application of an operator.
func Apply(operator string, operands ...string) string {
	return "(" + operator + " " + strings.Join(operands, " ") + ")"
}

// logic names the narrowest logic for the variables, which saves Z3 most of its time to set up.
func logic(vars []linear.Var, hasProducts bool) string {
	prefix := "QF_L"
	if hasProducts {
		prefix = "QF_N"
	}
	switch ints := len(slices.DeleteFunc(slices.Clone(vars), func(v linear.Var) bool { return !v.IsInt() })); ints {
	case len(vars):
		return prefix + "IA"
	case 0:
		return prefix + "RA"
	default:
		return "ALL"
	}
}
