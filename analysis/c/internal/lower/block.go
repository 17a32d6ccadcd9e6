package lower

import (
	"slices"

	"lariat/analysis/internal/program"
)

func (l *lowerer) emit(s program.Statement) { l.block.Statements = append(l.block.Statements, s) }

// set assigns a variable.
func (l *lowerer) set(v *program.Variable, e program.Expr) { l.emit(program.Set(v, e)) }

// distrustMemory stands for code that may write anything, and that no condition excuses.
func (l *lowerer) distrustMemory() { l.emit(program.Clobber{Effects: program.Effects{Anything: true}}) }

func (l *lowerer) assume(assumption string) {
	if !slices.Contains(l.block.Assumptions, assumption) {
		l.block.Assumptions = append(l.block.Assumptions, assumption)
	}
}

// continueIn ends the current block by going on to next.
func (l *lowerer) continueIn(next *program.Block) { l.block.Then, l.block = next, next }

// jump ends the current block. What follows is not reached from it.
func (l *lowerer) jump(to *program.Block) { l.block.Then, l.block = to, &program.Block{} }

func (l *lowerer) fork(cond program.Expr, then, otherwise *program.Block) {
	switch n, isConstant := constantOf(cond); {
	case !isConstant:
		l.block.Cond, l.block.Else = cond, otherwise
		l.jump(then)
	case n.Sign() != 0:
		l.jump(then)
	default:
		l.jump(otherwise)
	}
}

func (l *lowerer) stopUnless(cond program.Expr) {
	next := &program.Block{}
	l.fork(cond, next, nil)
	l.block = next
}

// require goes on only where a test holds. Even if it never does, the graph keeps a way on
// that no run takes, so that the verdicts which rest on the assumption list it.
func (l *lowerer) require(assumption string, test func(holds, fails *program.Block)) {
	holds := &program.Block{}
	fails := &program.Block{Cond: program.Binary{Op: program.Less, Left: zero, Right: zero}, Then: holds}
	if assumption != "" {
		fails.Assumptions = []string{assumption}
	}
	test(holds, fails)
	l.block = holds
}

// mayStop marks something that may never come back.
func (l *lowerer) mayStop(what string) { l.stopUnless(program.Maybe(what)) }

// aside is code that was lowered apart from the current block, not yet joined to it.
type aside struct{ start, end *program.Block }

func (l *lowerer) setAside(lower func()) aside {
	current, start := l.block, &program.Block{}
	l.block = start
	lower()
	end := l.block
	l.block = current
	return aside{start, end}
}

// extend lowers more at the end of some code that was set aside.
func (l *lowerer) extend(a *aside, lower func()) {
	current := l.block
	l.block = a.end
	lower()
	a.end, l.block = l.block, current
}

// isEmpty reports whether some code does nothing. A note of a read does not count, so that a test stays one expression.
func (l *lowerer) isEmpty(a aside) bool {
	return a.start == a.end && !slices.ContainsFunc(a.start.Statements, func(s program.Statement) bool { return !l.crashes.IsLoad(s) })
}

// absorb takes over the assumptions of empty code, and its notes of reads.
func (l *lowerer) absorb(a aside) {
	for _, note := range a.start.Statements {
		l.emit(l.crashes.Hoist(note))
	}
	for _, assumption := range a.start.Assumptions {
		l.assume(assumption)
	}
}
