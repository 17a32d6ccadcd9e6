package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"lariat/analysis/internal/program"
)

// target is a statement that `break` or `continue` may name.
type target struct {
	label      string
	end, again *program.Block
	// next is where `fallthrough` leads.
	next *program.Block
	// body is set for a loop. Its abandon, if set, lowers what runs when a jump leaves that for good.
	body    *ast.BlockStmt
	abandon func()
}

// label is the target of a `goto`. It has a loop once its statement has been met.
type label struct {
	block *program.Block
	loop  *program.Loop
}

func (l *lowerer) statements(list []ast.Stmt) {
	for _, s := range list {
		l.statement(s, "")
	}
}

func (l *lowerer) statement(s ast.Stmt, name string) {
	switch s := s.(type) {
	case nil, *ast.EmptyStmt:
	case *ast.BlockStmt:
		l.statements(s.List)
	case *ast.LabeledStmt:
		l.labelled(s)
	case *ast.IfStmt:
		l.ifStatement(s)
	case *ast.ForStmt:
		l.forLoop(s, name)
	case *ast.RangeStmt:
		l.rangeLoop(s, name)
	case *ast.SwitchStmt:
		l.switchStatement(s, name)
	case *ast.TypeSwitchStmt:
		l.typeSwitch(s, name)
	case *ast.SelectStmt:
		l.selectStatement(s, name)
	default:
		l.noteStep(s)
		l.simple(s)
	}
}

func (l *lowerer) simple(s ast.Stmt) {
	switch s := s.(type) {
	case *ast.ExprStmt:
		if call, isCall := ast.Unparen(s.X).(*ast.CallExpr); isCall {
			l.call(call)
		} else {
			l.value(s.X)
		}
	case *ast.DeclStmt:
		l.declaration(s)
	case *ast.AssignStmt:
		if s.Tok == token.ASSIGN || s.Tok == token.DEFINE {
			l.assign(s.Lhs, s.Rhs)
		} else {
			l.update(s.Lhs[0], s.Tok-token.ADD_ASSIGN+token.ADD, s.Rhs[0], s)
		}
	case *ast.IncDecStmt:
		l.update(s.X, s.Tok-token.INC+token.ADD, nil, s)
	case *ast.SendStmt:
		l.send(l.operands(s.Chan, s.Value), s)
	case *ast.GoStmt:
		l.postponed(s.Call)
		l.synchronise(program.Writer{Kind: program.ByGoroutine, Name: bare(l.quoted(s.Call.Fun))}, l.MayRun(s.Call)...)
	case *ast.DeferStmt:
		l.postponed(s.Call)
	case *ast.ReturnStmt:
		values := l.operands(s.Results...)
		l.assignAll(len(values), func(i int) destination { return destination{place: l.results[i]} }, values)
		l.abandon(l.targets)
		l.jump(l.exit)
	case *ast.BranchStmt:
		l.leave(s)
	default:
		panic(unsupported("the statement " + l.quoted(s)))
	}
}

func (l *lowerer) declaration(s *ast.DeclStmt) {
	declaration, _ := s.Decl.(*ast.GenDecl)
	for _, spec := range declaration.Specs {
		variables, _ := spec.(*ast.ValueSpec)
		if declaration.Tok != token.VAR {
			continue
		}
		var names []ast.Expr
		for _, name := range variables.Names {
			if names = append(names, name); variables.Values == nil {
				l.put(l.destination(name), l.zero(l.Info.TypeOf(name)))
			}
		}
		if variables.Values != nil {
			l.assign(names, variables.Values)
		}
	}
}

func (l *lowerer) labelNamed(name string) *label {
	if l.labels[name] == nil {
		l.labels[name] = &label{block: &program.Block{}}
	}
	return l.labels[name]
}

func (l *lowerer) labelled(s *ast.LabeledStmt) {
	at := l.labelNamed(s.Label.Name)
	at.loop = l.addLoop(program.Label, at.block, l.Between(s.Pos(), s.Colon+1), s, s.Pos()).Loop
	at.loop.Extent = at.loop.Header
	l.statement(s.Stmt, s.Label.Name)
}

func (l *lowerer) leave(s *ast.BranchStmt) {
	if s.Tok == token.GOTO {
		at, position := l.labelNamed(s.Label.Name), l.Info.Uses[s.Label].Pos()
		l.abandon(slices.DeleteFunc(slices.Clone(l.targets), func(t *target) bool {
			return t.body != nil && t.body.Pos() < position && position < t.body.End()
		}))
		if l.jump(at.block); at.loop != nil {
			at.loop.Extent.End = max(at.loop.Extent.End, l.Span(s).End)
		}
		return
	}
	for i, t := range slices.Backward(l.targets) {
		to := map[token.Token]*program.Block{token.BREAK: t.end, token.CONTINUE: t.again, token.FALLTHROUGH: t.next}[s.Tok]
		if to != nil && (s.Label == nil || s.Label.Name == t.label) {
			left := l.targets[i+1:]
			if s.Tok == token.BREAK {
				left = l.targets[i:]
			}
			l.abandon(left)
			l.jump(to)
			return
		}
	}
	panic(unsupported("the statement " + l.quoted(s)))
}

// abandon lowers what runs when a jump leaves some statements, from the innermost out.
func (l *lowerer) abandon(left []*target) {
	for _, t := range slices.Backward(left) {
		if t.abandon != nil {
			t.abandon()
		}
	}
}

// inside lowers some statements that `break` or `continue` may leave.
func (l *lowerer) inside(t target, list []ast.Stmt) {
	l.targets = append(l.targets, &t)
	l.statements(list)
	l.targets = l.targets[:len(l.targets)-1]
}

func (l *lowerer) ifStatement(s *ast.IfStmt) {
	l.statement(s.Init, "")
	then, otherwise, end := &program.Block{}, &program.Block{}, &program.Block{}
	l.noteStep(s.Cond)
	l.condition(s.Cond, then, otherwise)
	l.begin(then)
	l.statements(s.Body.List)
	l.jump(end)
	l.begin(otherwise)
	l.statement(s.Else, "")
	l.continueIn(end)
}

// cases lowers the clauses of a `switch`. Test goes to a block if an expression of a clause matches, and else goes on.
func (l *lowerer) cases(body *ast.BlockStmt, name string, test func(ast.Expr, *program.Block), enter func(*ast.CaseClause)) {
	end := &program.Block{}
	starts, otherwise := make([]*program.Block, len(body.List)+1), end
	for i, s := range body.List {
		clause, _ := s.(*ast.CaseClause)
		if starts[i] = (&program.Block{}); clause.List == nil {
			otherwise = starts[i]
		}
		for _, e := range clause.List {
			test(e, starts[i])
		}
	}
	l.jump(otherwise)
	for i, s := range body.List {
		clause, _ := s.(*ast.CaseClause)
		l.begin(starts[i])
		enter(clause)
		l.inside(target{label: name, end: end, next: starts[i+1]}, clause.Body)
		l.jump(end)
	}
	l.begin(end)
}

func (l *lowerer) jumpIf(cond program.Expr, to *program.Block) {
	next := &program.Block{}
	l.branch(cond, to, next)
	l.begin(next)
}

func (l *lowerer) switchStatement(s *ast.SwitchStmt, name string) {
	l.statement(s.Init, "")
	var tag value
	if s.Tag != nil {
		l.noteStep(s.Tag)
		if tag = l.reused(l.value(s.Tag)); slices.ContainsFunc(tag.parts, readsMemory) {
			tag = l.snapshot(tag)
		}
	}
	l.cases(s.Body, name, func(e ast.Expr, to *program.Block) {
		if s.Tag != nil {
			l.jumpIf(l.same(tag, l.reused(l.value(e)), e), to)
			return
		}
		next := &program.Block{}
		l.condition(e, to, next)
		l.begin(next)
	}, func(*ast.CaseClause) {})
}

func (l *lowerer) typeSwitch(s *ast.TypeSwitchStmt, name string) {
	l.statement(s.Init, "")
	var subject ast.Expr
	ast.Inspect(s.Assign, func(n ast.Node) bool {
		if assertion, _ := n.(*ast.TypeAssertExpr); assertion != nil && assertion.Type == nil {
			subject = assertion.X
		}
		return subject == nil
	})
	l.noteStep(s.Assign)
	held, what := l.snapshot(l.value(subject)), "the type of "+l.quoted(subject)
	l.cases(s.Body, name, func(e ast.Expr, to *program.Block) {
		if isNil := equal(held.parts[0], zero); l.Info.Types[e].IsNil() {
			l.jumpIf(isNil, to)
		} else {
			l.jumpIf(and(not(isNil), program.Maybe(causeOf(what))), to)
		}
	}, func(clause *ast.CaseClause) {
		if v, _ := l.Info.Implicits[clause].(*types.Var); v != nil {
			l.store(l.declare(v), l.unknown(v.Type(), "the value in "+l.quoted(subject)))
		}
	})
}
