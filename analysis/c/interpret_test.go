package c_test

import (
	"maps"
	"math/big"

	"lariat/analysis/internal/program"
)

// state holds the variables whose values are known.
type state map[*program.Variable]*big.Int

func truth(holds bool) *big.Int {
	if holds {
		return big.NewInt(1)
	}
	return new(big.Int)
}

// evaluate returns nil for a value that is not known.
func (s state) evaluate(e program.Expr) *big.Int {
	switch e := e.(type) {
	case *program.Variable:
		return s[e]
	case program.Number:
		return e.Value.Num()
	case program.Binary:
		if a, b := s.evaluate(e.Left), s.evaluate(e.Right); a != nil && b != nil {
			return calculate(e.Op, a, b)
		}
	case program.Not:
		if a := s.evaluate(e.Operand); a != nil {
			return truth(a.Sign() == 0)
		}
	case program.If:
		if c := s.evaluate(e.Cond); c != nil && c.Sign() != 0 {
			return s.evaluate(e.Then)
		} else if c != nil {
			return s.evaluate(e.Else)
		}
	case program.Wrap:
		if a := s.evaluate(e.Operand); a != nil {
			size := new(big.Int).Sub(e.Range.Max, e.Range.Min)
			n := new(big.Int).Sub(a, e.Range.Min)
			return n.Add(n.Mod(n, size.Add(size, big.NewInt(1))), e.Range.Min)
		}
	}
	return nil
}

func calculate(op program.Op, a, b *big.Int) *big.Int {
	switch op {
	case program.Less:
		return truth(a.Cmp(b) < 0)
	case program.LessEq:
		return truth(a.Cmp(b) <= 0)
	case program.Equal:
		return truth(a.Cmp(b) == 0)
	case program.And:
		return truth(a.Sign() != 0 && b.Sign() != 0)
	case program.Or:
		return truth(a.Sign() != 0 || b.Sign() != 0)
	}
	if op >= program.Divide && b.Sign() == 0 {
		return nil
	}
	return map[program.Op]func(z, x, y *big.Int) *big.Int{
		program.Add: (*big.Int).Add, program.Sub: (*big.Int).Sub, program.Mul: (*big.Int).Mul,
		program.EuclidDiv: (*big.Int).Div, program.EuclidMod: (*big.Int).Mod,
		program.TruncDiv: (*big.Int).Quo, program.TruncMod: (*big.Int).Rem,
	}[op](new(big.Int), a, b)
}

func inRange(n *big.Int, r program.Range) bool {
	return n == nil || (r.Min == nil || r.Min.Cmp(n) <= 0) && (r.Max == nil || n.Cmp(r.Max) <= 0)
}

// run executes a block's statements. It fails if a fact is false or a value out of its range.
func (s state) run(statements []program.Statement) bool {
	for _, statement := range statements {
		switch statement := statement.(type) {
		case program.Given:
			if holds := s.evaluate(statement.Fact); holds != nil && holds.Sign() == 0 {
				return false
			}
		case program.Assign:
			before := maps.Clone(s)
			for i, target := range statement.Targets {
				if s[target] = before.evaluate(statement.Values[i]); !inRange(s[target], target.Range) {
					return false
				}
			}
		}
	}
	return true
}

// follower looks for a run of a graph that does what a compiled run did.
type follower struct {
	loops []*program.Loop
	trace trace
	// compared counts the values that the graph predicted.
	compared int
}

// follow goes on from a block, with some of the trace's visits still to come.
func (f *follower) follow(b *program.Block, s state, visits []visit) bool {
	const shown = 30
	if len(visits) == 0 && (f.trace.outcome != "returns" || len(f.trace.visits) == shown) {
		return true
	}
	if b == nil {
		return len(visits) == 0
	}
	for k, loop := range f.loops {
		if loop.Head == b {
			if len(visits) == 0 || visits[0].loop != k || !f.observe(loop, s, visits[0]) {
				return false
			}
			visits = visits[1:]
		}
	}
	statements, test := b.Resolved(func(program.Proviso) bool { return false })
	if !s.run(statements) {
		// Undefined behaviour may follow the last visit.
		return len(visits) == 0 && f.trace.outcome == "undefined"
	}
	switch cond := s.evaluate(test); {
	case test == nil || cond != nil && cond.Sign() != 0:
		return f.follow(b.Then, s, visits)
	case cond != nil:
		return f.follow(b.Else, s, visits)
	}
	return f.follow(b.Then, maps.Clone(s), visits) || f.follow(b.Else, s, visits)
}

// observe compares the state with a visit, and learns the values that it did not know.
func (f *follower) observe(loop *program.Loop, s state, v visit) bool {
	for i, name := range observed {
		variable, ok := loop.Lookup(name).(*program.Variable)
		if !ok {
			continue
		}
		if s[variable] != nil {
			f.compared++
		}
		if s[variable] != nil && s[variable].Cmp(v.values[i]) != 0 || !inRange(v.values[i], variable.Range) {
			return false
		}
		s[variable] = v.values[i]
	}
	return true
}
