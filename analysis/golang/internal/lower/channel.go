package lower

import (
	"go/ast"
	"go/types"
	"slices"

	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
)

// synchronise lets other code run, which may change all that it can reach.
func (l *lowerer) synchronise(by program.Writer, runs ...*survey.Function) {
	l.emit(program.Clobber{Effects: program.Effects{Anything: true}, By: by, Shows: l.showingAt(nil, runs...), IsModelled: true})
}

// await is for an operation on a channel, which may block or panic.
func (l *lowerer) await(what string) {
	l.assume(ir.NoBlocking, "")
	l.synchronise(program.Writer{Kind: program.ByGoroutine})
	l.mayStop(what)
}

func (l *lowerer) streamName(e ast.Expr) string {
	quoted := l.quoted(e)
	return quoted[1 : len(quoted)-1]
}

// receive returns the value, and whether the channel was still open.
func (l *lowerer) receive(channel value, from ast.Expr, t types.Type) []value {
	values := l.received(l.reused(channel), from, t)
	l.await("the channel " + l.quoted(from))
	return values
}

func (l *lowerer) received(channel value, from ast.Expr, t types.Type) []value {
	what := "what " + l.quoted(from) + " delivers"
	isOpen := l.variable("open", leaf{kind: boolean}, true)
	l.emit(program.Set(isOpen, program.Maybe(causeOf(what))))
	l.emit(program.Consume{Stream: channel.parts, Name: l.streamName(from), Result: isOpen, Took: isOpen})
	return []value{l.unknown(t, what), single(types.Typ[types.Bool], isOpen)}
}

// send may feed a channel that the loop reads.
func (l *lowerer) send(operands []value, s *ast.SendStmt) {
	l.leak(operands[1])
	l.feed(operands[0].typ)
	l.await("the channel " + l.quoted(s.Chan))
}

// feed says that a channel of some type gets one more item, if this function receives from any such.
func (l *lowerer) feed(t types.Type) {
	sent, _ := survey.Core(t).(*types.Chan)
	isRead := l.depth > 0 || sent == nil
	ast.Inspect(l.function.Body, func(n ast.Node) bool {
		var from ast.Expr
		switch n := n.(type) {
		case *ast.RangeStmt:
			from = n.X
		case *ast.UnaryExpr:
			from = n.X
		case *ast.CallExpr:
			isRead = isRead || l.CalleeOf(n) != nil
		}
		if read, _ := survey.Core(l.Info.TypeOf(from)).(*types.Chan); !isRead && read != nil {
			isRead = mayBeSame(read.Elem(), sent.Elem())
		}
		return !isRead
	})
	if isRead {
		l.emit(program.Rewind{ByOne: true})
	}
}

func (l *lowerer) overChannel(s *ast.RangeStmt, t *types.Chan) iteration {
	channel := l.snapshot(l.value(s.X))
	var values []value
	return iteration{step: func() {}, turn: func() []value { return values }, goesOn: func() program.Expr {
		values = l.receive(channel, s.X, t.Elem())
		return values[1].parts[0]
	}}
}

// isWaitingSelect reports whether a statement is a `select` without a `default`.
func isWaitingSelect(s ast.Stmt) bool {
	choice, isSelect := s.(*ast.SelectStmt)
	return isSelect && !slices.ContainsFunc(choice.Body.List, func(s ast.Stmt) bool {
		clause, _ := s.(*ast.CommClause)
		return clause.Comm == nil
	})
}

// selectStatement works out every operand, and then takes any one clause.
func (l *lowerer) selectStatement(s *ast.SelectStmt, name string) {
	operands, from := make([][]value, len(s.Body.List)), make([]ast.Expr, len(s.Body.List))
	for i, clause := range s.Body.List {
		var receive ast.Expr
		switch comm := clause.(*ast.CommClause).Comm.(type) { //nolint:forcetypeassert // A select has no other clauses.
		case *ast.SendStmt:
			operands[i] = l.operands(comm.Chan, comm.Value)
			l.leak(operands[i][1])
		case *ast.ExprStmt:
			receive = comm.X
		case *ast.AssignStmt:
			receive = comm.Rhs[0]
		}
		if arrow, _ := ast.Unparen(receive).(*ast.UnaryExpr); arrow != nil {
			if from[i], operands[i] = arrow.X, l.operands(arrow.X); readsMemory(operands[i][0].parts[0]) {
				operands[i][0] = l.snapshot(operands[i][0])
			}
		}
	}
	const what = "which case of the `select` is ready"
	l.await(what)
	end := &program.Block{}
	for i, statement := range s.Body.List {
		clause, _ := statement.(*ast.CommClause)
		taken, next := &program.Block{}, &program.Block{}
		l.branch(program.Maybe(causeOf(what)), taken, next)
		if l.begin(taken); from[i] != nil {
			channel, _ := survey.Core(operands[i][0].typ).(*types.Chan)
			values := l.received(operands[i][0], from[i], channel.Elem())
			if assign, _ := clause.Comm.(*ast.AssignStmt); assign != nil {
				l.assignAll(len(assign.Lhs), func(i int) destination { return l.destination(assign.Lhs[i]) }, values)
			}
		} else if operands[i] != nil {
			l.feed(operands[i][0].typ)
		}
		l.inside(target{label: name, end: end}, clause.Body)
		l.jump(end)
		l.begin(next)
	}
	l.jump(nil)
	l.begin(end)
}
