package prove

import (
	"math/big"
	"regexp"
	"slices"
	"strings"

	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/program"
	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/synth"
	"lariat/synth/lasso"
)

// Diagnosis is the mistake that a reviewer would see in an endless run.
type Diagnosis struct {
	Kind DiagnosisKind
	// Variable is the one to blame. Others are the bound that it misses, the values that are 0, or all that the loop never changes.
	Variable string
	Others   []string
	// End is that of the variable's type, for the kinds that are about one.
	End *big.Int
}

// DiagnosisKind is the class of a diagnosis.
type DiagnosisKind uint8

// The kinds of diagnosis. With the first three, the variable's type makes the loop's test true.
const (
	CannotExceed DiagnosisKind = iota + 1
	CannotBeBelow
	IsUnsigned
	WrapsBeforeReaching
	WrapsBeforePassing
	WrapsToZero
	DoesNotMove
	NeverChanged
)

// HoldsAlways reports whether there is a diagnosis, and it holds whatever the values are.
func (d *Diagnosis) HoldsAlways() bool { return d != nil && d.Kind <= IsUnsigned }

// tested sorts the variables that a loop's tests read.
type tested struct {
	moving, still []linear.Var
	// hasHidden says that a test rests on a value of its own, such as a quotient, whose source may well move.
	hasHidden bool
}

func (a *attempt) testedIn(e *lasso.Exact) (t tested) {
	var symbols []linear.Var
	for _, test := range e.Tests {
		for _, symbol := range test.Vars() {
			if !e.State.Has(symbol) {
				t.hasHidden = true
			} else if !slices.Contains(symbols, symbol) {
				symbols = append(symbols, symbol)
			}
		}
	}
	isWritten := func(v *program.Variable) bool { return slices.Contains(a.goal.Writes, a.graph().Number(v)) }
	for _, symbol := range symbols {
		switch v := a.goal.Variable(symbol); {
		case v.Temporary:
		case slices.ContainsFunc(v.Operands, isWritten):
			// What is read there changes only because its place does.
			t.hasHidden = true
		case isWritten(v):
			t.moving = append(t.moving, symbol)
		default:
			t.still = append(t.still, symbol)
		}
	}
	return t
}

// diagnose gives nil for a run that is of no known kind.
func (a *attempt) diagnose(endless *synth.Endless, w *Witness) *Diagnosis {
	if !a.isInFunction() || a.goal.IsRecursion || a.goal.NoExit || w.Period > 1 {
		return nil
	}
	if d := a.alwaysTrue(endless.Exact, w.Recurrent); d != nil {
		return d
	}
	t := a.testedIn(endless.Exact)
	if len(t.moving) > 0 {
		return a.diagnoseCounter(endless, w, t.moving)
	}
	if t.hasHidden || len(t.still) == 0 || len(w.Repeats) > 0 || a.goal.Source.Test == "" {
		return nil
	}
	d := &Diagnosis{Kind: NeverChanged}
	for _, symbol := range t.still {
		d.Others = append(d.Others, a.nameOf(symbol))
	}
	return d
}

// diagnoseCounter is for a loop that does write what it tests.
func (a *attempt) diagnoseCounter(endless *synth.Endless, w *Witness, moving []linear.Var) *Diagnosis {
	counter, state := moving[0], endless.Visits[w.Prefix].State
	zeros := a.zeroSteps(endless.Exact, state, counter)
	if d := a.wrapsFirst(endless, moving, state); d != nil || !w.IsPeriodic {
		return d
	}
	first := endless.Visits[0].State[counter]
	staysPut := len(moving) == 1 && w.Prefix <= 1 && first.Equal(state[counter])
	switch {
	case state[counter].IsZero() && !first.IsZero() && a.isSetOnlyBy(program.Mul, counter):
		return &Diagnosis{Kind: WrapsToZero, Variable: a.nameOf(counter)}
	case staysPut && (len(zeros) > 0 || len(w.Repeats) == 0):
		return &Diagnosis{Kind: DoesNotMove, Variable: a.nameOf(counter), Others: zeros}
	}
	return nil
}

func (a *attempt) nameOf(symbol linear.Var) string { return a.goal.Names()(symbol).Name }

// alwaysTrue is for a loop whose test its one variable's type makes true.
func (a *attempt) alwaysTrue(e *lasso.Exact, recurrent *linear.Formula) *Diagnosis {
	if a.goal.Source.Test == "" || len(e.Tests) == 0 || len(e.Tests[0].Parts) != 1 || !e.State.Covers(e.Tests[0].Vars()) {
		return nil
	}
	if !a.solver.InProcess().Impossible(e.WithinTypes, linear.Not(recurrent)) {
		return nil
	}
	symbol := e.Tests[0].Parts[0].Var
	v, bound := a.goal.Variable(symbol), e.Tests[0].SolveFor(symbol).Const
	// The first test of a `do` loop need not be its own.
	isOwnTest := isOneComparisonOf(a.goal.Source.Test, v.Name) && (a.goal.Trailer.End == 0 || len(e.Tests) == 1)
	switch {
	case !isOwnTest || v.Range.Min == nil || v.Range.Max == nil || v.Temporary:
		return nil
	case bound.Cmp(rat.FromBigInt(v.Range.Max)) >= 0:
		return &Diagnosis{Kind: CannotExceed, Variable: a.nameOf(symbol), End: v.Range.Max}
	case bound.Cmp(rat.FromBigInt(v.Range.Min)) > 0:
		return nil
	case v.Range.Min.Sign() == 0:
		return &Diagnosis{Kind: IsUnsigned, Variable: a.nameOf(symbol)}
	}
	return &Diagnosis{Kind: CannotBeBelow, Variable: a.nameOf(symbol), End: v.Range.Min}
}

var comparison = regexp.MustCompile(`[^-<>](<|>|!=)[^<>]`)

// isOneComparisonOf reports whether a test, as the user wrote it, can be quoted as a comparison of a variable.
func isOneComparisonOf(test, name string) bool {
	named := regexp.MustCompile(`(^|\W)` + regexp.QuoteMeta(name) + `($|\W)`)
	return named.MatchString(test) && comparison.MatchString(test) && !strings.ContainsAny(test, "|&?,")
}

// zeroSteps names the values that are 0 in a state, and with 1 would move the counter.
func (a *attempt) zeroSteps(e *lasso.Exact, state linear.Model, counter linear.Var) (names []string) {
	s := a.solver.InProcess()
	stays := linear.Equals(counter.Term(), e.Loop.Next[slices.Index(e.State, counter)])
	for _, symbol := range e.State {
		if v := a.goal.Variable(symbol); symbol == counter || !state[symbol].IsZero() || v.Temporary || v.IsPointer {
			continue
		}
		iteration := []*linear.Formula{e.Loop.Formula, linear.Equals(symbol.Term(), linear.Int(1))}
		for _, other := range e.State {
			if other != symbol {
				iteration = append(iteration, linear.Equals(other.Term(), linear.Constant(state[other])))
			}
		}
		if !s.Impossible(iteration...) && s.Impossible(append(iteration, stays)...) {
			names = append(names, a.nameOf(symbol))
		}
	}
	return names
}

// isSetOnlyBy reports whether the loop sets a variable only by one operation on itself: a sum, or a product with a constant above 1.
// From the second, it can come to 0 only by a wrap.
func (a *attempt) isSetOnlyBy(op program.Op, symbol linear.Var) bool {
	v := a.goal.Variable(symbol)
	return !slices.ContainsFunc(a.goal.Instances(), func(l *flow.Loop) bool {
		return slices.ContainsFunc(a.graph().Assigned(l, v), func(value program.Expr) bool { return !isOperationOn(v, op, value) })
	})
}

func isOperationOn(v *program.Variable, op program.Op, value program.Expr) bool {
	isFactor := func(e program.Expr) bool {
		n, isConstant := e.(program.Number)
		return isConstant && n.Value.Cmp(big.NewRat(1, 1)) > 0
	}
	switch e := value.(type) {
	case program.Wrap:
		return isOperationOn(v, op, e.Operand)
	case program.Binary:
		isLeft, isRight := e.Left == program.Expr(v), e.Right == program.Expr(v)
		if op == program.Add {
			return e.Op == program.Add && (isLeft || isRight)
		}
		return e.Op == program.Add && isLeft && isRight || e.Op == program.Mul && (isLeft && isFactor(e.Right) || isFactor(e.Left) && isRight)
	}
	return false
}

// wrapsFirst is for a counter that is tested against a bound at or past the end of its type.
func (a *attempt) wrapsFirst(endless *synth.Endless, moving []linear.Var, state linear.Model) *Diagnosis {
	for _, test := range endless.Exact.Tests {
		for _, counter := range moving {
			others := slices.DeleteFunc(test.Vars(), func(v linear.Var) bool { return v == counter })
			end := a.goal.Variable(counter).Range.Max
			hasFixedBound := len(others) == 1 && test.Coeff(counter).Add(test.Coeff(others[0])).IsZero() && !slices.Contains(moving, others[0])
			if end == nil || !hasFixedBound || !a.isSetOnlyBy(program.Add, counter) || !a.wrapsAt(endless, counter, rat.FromBigInt(end)) {
				continue
			}
			bound, isKnown := state[others[0]]
			if !isKnown || a.goal.Variable(others[0]).Temporary || bound.Cmp(rat.FromBigInt(end)) < 0 {
				continue
			}
			d := &Diagnosis{Kind: WrapsBeforeReaching, Variable: a.nameOf(counter), Others: []string{a.nameOf(others[0])}, End: end}
			if bound.Equal(rat.FromBigInt(end)) {
				d.Kind = WrapsBeforePassing
			}
			return d
		}
	}
	return nil
}

// wrapsAt reports whether a counter really rises to within a step of some end, and there falls, unlike one that saturates.
func (a *attempt) wrapsAt(endless *synth.Endless, counter linear.Var, end rat.Rat) bool {
	e, start := endless.Exact, endless.Argument().CycleStart
	step := endless.Visits[start+1].State[counter].Sub(endless.Visits[start].State[counter])
	if step.Sign() <= 0 {
		step = rat.One
	}
	s, stage := a.solver.InProcess(), endless.Argument().Stages[start].Start(e.Loop)
	now, next := counter.Term(), e.Loop.Next[slices.Index(e.State, counter)]
	rises := s.Impossible(stage, e.Loop.Formula, linear.AtLeast(linear.Constant(end.Sub(step)), now), linear.AtLeast(now, next))
	return rises && s.Impossible(stage, e.Loop.Formula, linear.Equals(now, linear.Constant(end)), linear.AtLeast(next, now))
}
