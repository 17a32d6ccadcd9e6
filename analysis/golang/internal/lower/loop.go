package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"math/big"
	"slices"

	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
	"lariat/internal/source"
)

// addLoop starts a loop in a fresh block. Its names are those in scope at some position.
func (l *lowerer) addLoop(kind program.LoopKind, head *program.Block, header source.Span, n ast.Node, at token.Pos) *openLoop {
	if l.depth > 0 {
		kind = program.Inlined
	}
	l.continueIn(head)
	loop := &program.Loop{Kind: kind, Head: head, Header: header, Extent: l.Span(n)}
	l.loops = append(l.loops, loop)
	return l.name(loop, at)
}

// repeat lowers a loop from its head: the test, the body, and then the step.
func (l *lowerer) repeat(loop *openLoop, t target, test func(goesOn, end *program.Block), step func()) {
	l.open = append(l.open, loop)
	goesOn, again, end := &program.Block{}, &program.Block{}, &program.Block{}
	test(goesOn, end)
	t.end, t.again = end, again
	l.inside(t, t.body.List)
	l.continueIn(again)
	step()
	l.jump(loop.Head)
	l.open = l.open[:len(l.open)-1]
	l.begin(end)
}

func (l *lowerer) forLoop(s *ast.ForStmt, name string) {
	l.statement(s.Init, "")
	loop := l.addLoop(program.Written, &program.Block{}, l.headerOf(s, s.Body), s, s.Body.Lbrace)
	loop.IsRoutine = s.Cond == nil && slices.ContainsFunc(s.Body.List, isWaitingSelect)
	l.repeat(loop, target{label: name, body: s.Body}, func(goesOn, end *program.Block) {
		if s.Cond != nil {
			loop.Test = l.Text(s.Cond)
			loop.MayCountToEnd = l.hasOwnBound(s)
			l.offerRange(s)
			l.condition(s.Cond, goesOn, end)
		}
		l.continueIn(goesOn)
	}, func() {
		l.renew(s.Init)
		l.statement(s.Post, "")
	})
}

// hasOwnBound reports whether a loop's test compares a counter with a number that the loop is not seen to move, and that is no size.
func (l *lowerer) hasOwnBound(s *ast.ForStmt) bool {
	test, _ := ast.Unparen(s.Cond).(*ast.BinaryExpr)
	return test != nil && isSum(test.X) && isSum(test.Y) && l.isAssignedIn(test.X, s.Body, s.Post) != l.isAssignedIn(test.Y, s.Body, s.Post)
}

// renew gives each iteration variables of its own, with the values of the last. Only their addresses can tell.
func (l *lowerer) renew(declaration ast.Stmt) {
	if assign, _ := declaration.(*ast.AssignStmt); assign != nil {
		for _, target := range assign.Lhs {
			name, _ := target.(*ast.Ident)
			if v, _ := l.Info.Defs[name].(*types.Var); v != nil {
				l.declare(v)
			}
		}
	}
}

// rangeMargin is how far a bound lies from the ends of a 64-bit type, unless it is near the end.
var rangeMargin = new(big.Int).Lsh(big.NewInt(1), 32)

// offerRange lets a proof take it that the bound in a loop's test is not at the end of its type, so that the counter does not wrap first.
func (l *lowerer) offerRange(s *ast.ForStmt) {
	ast.Inspect(s.Cond, func(n ast.Node) bool {
		test, _ := n.(*ast.BinaryExpr)
		if _, isParenthesised := n.(*ast.ParenExpr); test == nil || !isComparison(test.Op) {
			return isParenthesised || test != nil
		}
		margin, where := rangeMargin, program.NotNearEnd
		if _, isCounted := s.Post.(*ast.IncDecStmt); isCounted && test.Op != token.LEQ && test.Op != token.GEQ {
			return false
		} else if isCounted && !l.isAssignedIn(test.X, s.Body) && !l.isAssignedIn(test.Y, s.Body) {
			margin, where = big.NewInt(1), program.NotAtEnd
		}
		for _, side := range []ast.Expr{test.X, test.Y} {
			t := l.Info.TypeOf(side)
			if !isPath(side) || !isInteger(t) || len(l.ranges(t)) > 1 || l.ranges(t)[0].Max.BitLen() < 63 || l.isAssignedIn(side, s.Body, s.Post) {
				continue
			}
			// It is only looked at, so that nothing of it may stop the run.
			block, checked, r := l.block, l.checked, l.ranges(t)[0]
			l.begin(&program.Block{})
			bound := l.value(side).parts[0]
			if l.block, l.checked = block, checked; constantOf(bound) != nil || !program.IsRepeatable(bound, 1) {
				continue
			}
			within := lessEq(bound, number(new(big.Int).Sub(r.Max, margin)))
			if r.Min.Sign() < 0 {
				within = and(lessEq(number(new(big.Int).Add(r.Min, margin)), bound), within)
			}
			atEnd := program.Proviso{Kind: program.InRange, Subject: program.Subject{Kind: where, Name: bare(l.quoted(side)), Type: t.Underlying().String()}}
			l.block.HasProvisos = true
			l.given(bound, program.Provided{Proviso: atEnd, About: bound, Then: within, Otherwise: yes})
		}
		return false
	})
}

// isPath reports whether an expression is a name, or a field of one.
func isPath(e ast.Expr) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		return true
	case *ast.SelectorExpr:
		return isPath(e.X)
	}
	return false
}

// isSum reports whether an expression is made of paths and numbers.
func isSum(e ast.Expr) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.BinaryExpr:
		return (e.Op == token.ADD || e.Op == token.SUB) && isSum(e.X) && isSum(e.Y)
	case *ast.BasicLit:
		return true
	}
	return isPath(e)
}

// isAssignedIn reports whether some code is seen to assign what has the last name of a path, or any name before it.
func (l *lowerer) isAssignedIn(path ast.Expr, code ...ast.Stmt) (found bool) {
	last := func(e ast.Expr) string {
		if selector, isField := ast.Unparen(e).(*ast.SelectorExpr); isField {
			e = selector.Sel
		}
		return l.Text(ast.Unparen(e))
	}
	var names []string
	ast.Inspect(path, func(n ast.Node) bool {
		if name, isName := n.(*ast.Ident); isName {
			names = append(names, name.Name)
		}
		return true
	})
	for _, s := range slices.DeleteFunc(code, func(s ast.Stmt) bool { return s == nil }) {
		ast.Inspect(s, func(n ast.Node) bool {
			var targets []ast.Expr
			switch n := n.(type) {
			case *ast.AssignStmt:
				targets = n.Lhs
			case *ast.IncDecStmt:
				targets = []ast.Expr{n.X}
			case *ast.UnaryExpr:
				targets = []ast.Expr{n.X}
			case *ast.CallExpr:
				callee := l.CalleeOf(n)
				found = found || callee != nil && slices.ContainsFunc(names, l.showing(callee))
			}
			found = found || slices.ContainsFunc(targets, func(e ast.Expr) bool { return slices.Contains(names, last(e)) })
			return !found
		})
	}
	return found
}

// iteration is how a `range` goes from one turn to the next.
type iteration struct {
	// goesOn is worked out at the head, and turn gives the values of a turn that has begun.
	goesOn func() program.Expr
	turn   func() []value
	step   func()
	// abandon is as for a [target].
	abandon func()
	// left, if set, counts the turns to come.
	left *program.Variable
}

func (l *lowerer) rangeLoop(s *ast.RangeStmt, name string) {
	var it iteration
	t := l.Info.TypeOf(s.X)
	switch core := survey.Core(t).(type) {
	case *types.Map:
		it = l.overMap(s, core)
	case *types.Chan:
		it = l.overChannel(s, core)
	case *types.Signature:
		it = l.overFunction(s, core)
	default:
		it = l.overSequence(s, t)
	}
	loop := l.addLoop(program.Written, &program.Block{}, l.headerOf(s, s.Body), s, s.For)
	if loop.IsRoutine = it.left != nil; it.left != nil {
		loop.own[it.left.Name] = it.left
	}
	l.repeat(loop, target{label: name, body: s.Body, abandon: it.abandon}, func(goesOn, end *program.Block) {
		l.branch(it.goesOn(), goesOn, end)
		l.begin(goesOn)
		targets := slices.DeleteFunc([]ast.Expr{s.Key, s.Value}, func(e ast.Expr) bool { return e == nil })
		values := it.turn()
		l.assignAll(len(targets), func(i int) destination { return l.destination(targets[i]) }, values)
	}, it.step)
}

// countdown starts the count of a range's turns.
func (l *lowerer) countdown(s *ast.RangeStmt, from program.Expr) iteration {
	name := "range"
	if isPath(s.X) {
		name = l.Text(s.X)
	}
	left := program.NewCount(program.Turns, name)
	l.emit(program.Set(left, from))
	return iteration{left: left, goesOn: func() program.Expr { return less(zero, left) }, step: func() { l.emit(program.Set(left, sub(left, one))) }}
}

// overSequence is for an integer, a string, an array or a slice.
func (l *lowerer) overSequence(s *ast.RangeStmt, t types.Type) iteration {
	what, index := "an element of "+l.quoted(s.X), types.Type(intType)
	var count program.Expr
	var element types.Type = types.Typ[types.Rune]
	switch core := survey.Core(pointee(t)).(type) {
	case *types.Array:
		// It is worked out only if it has to be, and a pointer is followed only for an element.
		if count, element = program.Integer(core.Len()), core.Elem(); s.Value != nil || l.hasEffects(s.X) {
			l.value(s.X)
		}
		if s.Value != nil && pointee(t) != t {
			l.mayStop(what)
		}
	case *types.Slice:
		count, element = l.snapshot(l.value(s.X)).parts[0], core.Elem()
	default:
		if !isInteger(t) && !isString(t) {
			panic(unsupported("a range over a value of a type parameter"))
		}
		if count = l.snapshot(l.value(s.X)).parts[0]; isInteger(t) {
			index = types.Default(t)
		}
	}
	it := l.countdown(s, count)
	it.turn = func() []value {
		l.given(it.left, lessEq(it.left, count))
		return []value{single(index, sub(count, it.left)), l.unknown(element, what)}
	}
	if isString(t) {
		it.step = func() {
			width := l.snapshot(single(intType, program.Unknown{What: causeOf("the width of a rune in " + l.quoted(s.X)), Range: program.Range{Min: big.NewInt(1), Max: big.NewInt(4)}}))
			l.emit(program.Set(it.left, sub(it.left, width.parts[0])))
		}
	}
	return it
}

// finiteSequences are the library's iterators over what has a length, which each reads once.
var finiteSequences = []string{
	"slices.All", "slices.Values", "slices.Backward", "slices.Chunk",
	"strings.Lines", "strings.SplitSeq", "strings.SplitAfterSeq", "strings.FieldsSeq", "strings.FieldsFuncSeq",
	"bytes.Lines", "bytes.SplitSeq", "bytes.SplitAfterSeq", "bytes.FieldsSeq", "bytes.FieldsFuncSeq",
}

// overFunction takes the function for an input, which may do anything outside the turns.
func (l *lowerer) overFunction(s *ast.RangeStmt, signature *types.Signature) iteration {
	sequence, what := l.snapshot(l.value(s.X)), "what "+l.quoted(s.X)+" yields"
	yield, _ := survey.Core(signature.Params().At(0).Type()).(*types.Signature)
	var it iteration
	if call, _ := ast.Unparen(s.X).(*ast.CallExpr); call != nil && slices.Contains(finiteSequences, l.libraryName(call)) {
		it = l.countdown(s, program.Unknown{What: causeOf(what)})
		if counted := it.goesOn; len(call.Args) > 1 && !isPure(l.Info.TypeOf(call.Args[1])) {
			it.goesOn = func() program.Expr {
				l.synchronise(program.CallTo(bare(l.quoted(s.X))), l.MayBe(s.X)...)
				return counted()
			}
		}
	} else {
		l.requireNonNil(sequence.parts[0])
		// The function runs before each turn, and once more after a turn that leaves the loop.
		resume := func() {
			l.assume(ir.IteratorReturns, bare(l.quoted(s.X)))
			own := l.MayBe(s.X)
			l.synchronise(program.CallTo(bare(l.quoted(s.X))), own...)
			if len(own) > 0 {
				l.require(luckily("the function " + l.quoted(s.X)))
			}
		}
		it = iteration{step: func() {}, abandon: resume, goesOn: func() program.Expr {
			resume()
			goesOn := l.variable("more", leaf{kind: boolean}, true)
			l.emit(program.Set(goesOn, program.Maybe(causeOf(what))))
			l.emit(program.Consume{Stream: sequence.parts, Name: l.streamName(s.X), Result: goesOn, Took: goesOn})
			return goesOn
		}}
	}
	it.turn = func() (values []value) {
		for parameter := range yield.Params().Variables() {
			values = append(values, l.unknown(parameter.Type(), what))
		}
		return values
	}
	return it
}
