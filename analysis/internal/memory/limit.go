package memory

import (
	"math/big"

	"lariat/analysis/internal/program"
)

// addresses holds every pointer into an array, and every index: x86-64 has at most 57 bits of them.
var addresses = program.Range{Min: big.NewInt(-1 << 57), Max: big.NewInt(1 << 57)}

type inLoop struct {
	*program.Variable
	time int
}

// limitBounds says, of each side of a loop's test that only unseen code changes, that it fits its type.
// A counter then cannot stay below it for ever. What the loop itself moves stays unbounded, so that a race between two counters is no proof.
func (r *remover) limitBounds() {
	unseen := map[inLoop]bool{}
	for _, b := range r.blocks {
		for _, s := range b.Statements {
			if given, _ := s.(program.Given); isReturned(given.Fact) {
				// A callee with a summary is seen.
				for _, output := range program.Terms(given.About) {
					v, _ := output.(*program.Variable)
					unseen[inLoop{v, r.sccOf[b]}] = false
				}
			}
			assign, _ := s.(program.Assign)
			for i, v := range assign.Targets {
				soFar, isKnown := unseen[inLoop{v, r.sccOf[b]}]
				unseen[inLoop{v, r.sccOf[b]}] = (soFar || !isKnown) && isForgetting(v, assign.Values[i])
			}
		}
	}
	for _, s := range r.steps {
		if b := s.block; s.repeats && s.original == nil {
			limited := func(e program.Expr) program.Expr {
				return s.limited(e, func(v *program.Variable) bool { return unseen[inLoop{v, s.time}] })
			}
			b.Cond = program.Rewrite(b.Cond, func(e program.Expr) program.Expr {
				if order, _ := e.(program.Binary); order.Op == program.Less || order.Op == program.LessEq {
					return binary(order.Op, limited(order.Left), limited(order.Right))
				}
				return e
			})
		}
	}
}

func isReturned(fact program.Expr) bool {
	_, is := fact.(*program.Returned)
	return is
}

// isForgetting reports whether a value is unknown, unless some provisos keep the variable as it is.
func isForgetting(v *program.Variable, value program.Expr) bool {
	switch value := value.(type) {
	case program.Provided:
		return (value.Then == program.Expr(v) || isForgetting(v, value.Then)) && isForgetting(v, value.Otherwise)
	case program.Unknown:
		return true
	}
	return false
}

// isSigned tells a type's limits from the empty range that marks a pointer as able to overflow.
func isSigned(r program.Range) bool { return r.Min != nil && r.Min.Sign() < 0 }

// limited returns a side of a test, and adds the limits of its terms.
func (s *step) limited(side program.Expr, isUnseen func(*program.Variable) bool) program.Expr {
	switch e := side.(type) {
	case program.Binary:
		if _, isOffset := e.Right.(program.Number); isOffset && (e.Op == program.Add || e.Op == program.Sub) {
			e.Left = s.limited(e.Left, isUnseen)
			return e
		}
	case program.Unknown:
		if isSigned(e.Machine) && e.Range == (program.Range{}) {
			fitting := e
			fitting.Range = e.Machine
			return s.provided(program.Proviso{Kind: program.Limits, Subject: program.SubjectOf(e.What)}, nil, fitting, e)
		}
	case *program.Variable:
		limits := e.Machine
		if e.IsPointer {
			limits = addresses
		}
		if isSigned(limits) && isUnseen(e) {
			fits := s.provided(program.Proviso{Kind: program.Limits, Subject: program.Subject{Kind: program.Spelt, Name: e.Name}}, e, within(e, limits), one)
			s.block.Statements = append(s.block.Statements, program.Given{Fact: fits, About: e})
		}
	}
	return side
}
