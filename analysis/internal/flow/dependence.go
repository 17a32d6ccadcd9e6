package flow

import (
	"cmp"
	"math/big"
	"slices"

	"lariat/analysis/internal/program"
)

// sources maps each variable to the expressions that give it values in a loop.
type sources map[uint][]program.Expr

func (g *Graph) sources(l *Loop) sources {
	all := sources{}
	for _, b := range g.Body(l) {
		for _, statement := range b.Statements {
			switch statement := statement.(type) {
			case program.Assign:
				for i, target := range statement.Targets {
					all[g.Number(target)] = append(all[g.Number(target)], statement.Values[i])
				}
			case program.Given:
				g.Reads(statement.Fact, func(v uint) { all[v] = append(all[v], statement.Fact) })
			}
		}
	}
	return all
}

// trace visits every part of an expression and of what it depends on, nearest
// first. It uses up the sources that it follows.
func (g *Graph) trace(from program.Expr, all sources, visit func(program.Expr)) {
	for queue := []program.Expr{from}; len(queue) > 0; queue = queue[1:] {
		program.Walk(queue[0], func(e program.Expr) {
			visit(e)
			if v, ok := e.(*program.Variable); ok {
				queue = append(queue, all[g.Number(v)]...)
				delete(all, g.Number(v))
			}
		})
	}
}

// Controlling returns the variables that the conditions of a loop depend on,
// through assignments in it, together with those given and what they depend on.
func (g *Graph) Controlling(l *Loop, given []uint) []uint {
	var found []uint
	all := g.sources(l)
	note := func(e program.Expr) {
		if v, ok := e.(*program.Variable); ok {
			found = append(found, g.Number(v))
		}
	}
	for _, v := range given {
		g.trace(g.Vars[v], all, note)
	}
	for _, b := range g.Body(l) {
		g.trace(b.Cond, all, note)
	}
	return sorted(found)
}

// Unknowns returns the causes of the values that are not modelled and that a loop's exits test, those of the first exit first.
// Code that merely may not return comes last, since it keeps no loop going.
func (g *Graph) Unknowns(l *Loop) []program.Cause {
	var causes, stops []program.Cause
	all := g.sources(l)
	for _, b := range g.Body(l) {
		if stop, mayStop := b.Cond.(program.Unknown); mayStop && b.Else == nil {
			stops = append(stops, stop.What)
		} else if !l.Holds(b.Then) || !l.Holds(b.Else) {
			g.trace(b.Cond, all, func(e program.Expr) {
				if unknown, ok := e.(program.Unknown); unknown.OnlyStops {
					stops = append(stops, unknown.What)
				} else if ok {
					causes = append(causes, unknown.What)
				}
			})
		}
	}
	return append(causes, stops...)
}

// TestsForgotten reports whether an exit of a loop tests a value that is not modelled, or a copy of one.
func (g *Graph) TestsForgotten(l *Loop) bool {
	forgotten, _ := g.countTests(l)
	return forgotten > 0
}

// TestsOnlyForgotten reports whether every test by which a loop may be left is such a one.
func (g *Graph) TestsOnlyForgotten(l *Loop) bool {
	forgotten, tests := g.countTests(l)
	return forgotten > 0 && forgotten == tests
}

// countTests counts those of a loop's exits, and among them those of a value that is not modelled.
func (g *Graph) countTests(l *Loop) (forgotten, tests int) {
	all := g.sources(l)
	for v, values := range all {
		all[v] = slices.DeleteFunc(values, func(value program.Expr) bool {
			_, isUnknown := value.(program.Unknown)
			return !isUnknown && !isVariable(value)
		})
	}
	for _, b := range g.Body(l) {
		if l.Holds(b.Then) && l.Holds(b.Else) || b.Cond == nil {
			continue
		}
		for _, test := range conjunctsOf(b.Cond) {
			isForgotten := false
			g.trace(test, all, func(e program.Expr) {
				unknown, isUnknown := e.(program.Unknown)
				isForgotten = isForgotten || isUnknown && !unknown.OnlyStops
			})
			if tests++; isForgotten {
				forgotten++
			}
		}
	}
	return forgotten, tests
}

func conjunctsOf(e program.Expr) []program.Expr {
	if both, isBinary := e.(program.Binary); isBinary && both.Op == program.And {
		return append(conjunctsOf(both.Left), conjunctsOf(both.Right)...)
	}
	return []program.Expr{e}
}

// Computed returns the variables that a loop sets by arithmetic on something that
// it changes. The others take only values that were there before, or picked.
func (g *Graph) Computed(l *Loop) []uint {
	_, writes := g.Used(g.Body(l))
	var computed []uint
	for _, b := range g.Body(l) {
		for _, statement := range b.Statements {
			assign, _ := statement.(program.Assign)
			for i, target := range assign.Targets {
				if !isArithmetic(assign.Values[i]) {
					continue
				}
				g.Reads(assign.Values[i], func(v uint) {
					if _, changes := slices.BinarySearch(writes, v); changes {
						computed = append(computed, g.Number(target))
					}
				})
			}
		}
	}
	return sorted(computed)
}

func isArithmetic(e program.Expr) bool {
	switch e := e.(type) {
	case program.If:
		return isArithmetic(e.Then) || isArithmetic(e.Else)
	case program.Binary:
		return e.Op < program.Less
	}
	return false
}

// DeadExit returns a local variable that keeps one constant, and by which a loop's test for an exit therefore always fails. It may give nil.
func (g *Graph) DeadExit(l *Loop) *program.Variable {
	for _, b := range g.open.Body(l) {
		test, isNegated := b.Cond, false
		if not, is := test.(program.Not); is {
			test, isNegated = not.Operand, true
		}
		order, _ := test.(program.Binary)
		if order.Op != program.Less && order.Op != program.LessEq && order.Op != program.Equal || l.open.Holds(b.Then) == l.open.Holds(b.Else) {
			continue
		}
		v, _ := order.Left.(*program.Variable)
		limit, isConstant := order.Right.(program.Number)
		side := 1
		if v == nil {
			v, _ = order.Right.(*program.Variable)
			limit, isConstant = order.Left.(program.Number)
			side = -1
		}
		// A flag that is never set is more often a switch than a mistake.
		if v == nil || !isConstant || v.Temporary || v.Object == nil || !v.IsPrivate() || limit.Value.Sign() == 0 && order.Op == program.Equal {
			continue
		}
		if value := g.open.onlyValue(v, l.open); value != nil {
			sign := side * value.Cmp(limit.Value)
			holds := sign < 0 && order.Op != program.Equal || sign == 0 && order.Op != program.Less
			if l.open.Holds(b.Then) == (holds != isNegated) {
				return v
			}
		}
	}
	return nil
}

// onlyValue returns the one constant that a variable is ever given, if that is before a loop.
func (g *Graph) onlyValue(v *program.Variable, l *Loop) (value *big.Rat) {
	for _, b := range g.Blocks {
		for _, s := range b.Statements {
			assign, _ := s.(program.Assign)
			if at := slices.Index(assign.Targets, v); at >= 0 {
				constant, isConstant := assign.Values[at].(program.Number)
				if !isConstant || value != nil || b.Index >= l.Head.Index || v.Object.IsInput {
					return nil
				}
				value = constant.Value
			}
		}
	}
	return value
}

// Used returns the variables that blocks read, and those that they write.
func (g *Graph) Used(blocks []*Block) (reads, writes []uint) {
	for _, b := range blocks {
		g.uses(b, func(v uint) { reads = append(reads, v) }, func(v uint) { writes = append(writes, v) })
	}
	return sorted(reads), sorted(writes)
}

func sorted(vars []uint) []uint {
	slices.Sort(vars)
	return slices.Compact(vars)
}

// AssignedAnywhere returns the values that the whole function gives to a variable, even if the graph is an excerpt that leaves them out.
func (g *Graph) AssignedAnywhere(v *program.Variable) (values []program.Expr) {
	for _, b := range cmp.Or(g.whole, g.open, g).Blocks {
		for _, s := range b.Statements {
			if assign, _ := s.(program.Assign); slices.Contains(assign.Targets, v) {
				values = append(values, assign.Values[slices.Index(assign.Targets, v)])
			}
		}
	}
	return values
}

// Assigned returns the values that a loop gives to a variable.
func (g *Graph) Assigned(l *Loop, v *program.Variable) (values []program.Expr) {
	for _, b := range g.open.Body(l) {
		for _, s := range b.Statements {
			if assign, _ := s.(program.Assign); slices.Contains(assign.Targets, v) {
				values = append(values, assign.Values[slices.Index(assign.Targets, v)])
			}
		}
	}
	return values
}
