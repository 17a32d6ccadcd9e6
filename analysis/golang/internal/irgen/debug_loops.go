package irgen

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/golang/internal/universe"
	"lariat/analysis/internal/ir"
	"lariat/internal/source"
)

// loops ties those of the source to their code.
type loops struct {
	loopOf map[ast.Stmt]*ir.Loop
	// tests holds the loop of each comparison in a header.
	tests map[*ast.BinaryExpr]*ast.ForStmt
	// ranges holds the state of each, and keys the range over a map for each variable that only ever holds the key of its turn.
	ranges map[*ssa.Range]*rangeState
	keys   map[token.Pos]*ir.Loop
	// latches add the blocks in which the turns of ranges end.
	latches []func()
}

func bodyOf(n ast.Node) *ast.BlockStmt {
	switch n := n.(type) {
	case *ast.ForStmt:
		return n.Body
	case *ast.RangeStmt:
		return n.Body
	}
	return nil
}

// namesAt returns the place whose names a loop's comments may use.
func namesAt(s ast.Stmt) token.Pos {
	if loop, isFor := s.(*ast.ForStmt); isFor {
		return loop.Body.Lbrace
	}
	return s.Pos()
}

func (f *function) listLoops() {
	f.loops = loops{
		loopOf: map[ast.Stmt]*ir.Loop{}, tests: map[*ast.BinaryExpr]*ast.ForStmt{},
		ranges: map[*ssa.Range]*rangeState{}, keys: map[token.Pos]*ir.Loop{},
	}
	isMarked := map[ast.Stmt]bool{}
	for n := range ownNodes(f.definition.Body) {
		if jump, isJump := n.(*ast.BranchStmt); isJump && jump.Tok == token.GOTO {
			isMarked[f.labelled(jump.Label)] = true
		}
	}
	for n := range ownNodes(f.definition.Body) {
		s, _ := n.(ast.Stmt)
		switch body := bodyOf(n); {
		case body != nil:
			f.loopOf[s] = &ir.Loop{Header: f.headerOf(s, body), Extent: f.spanOf(s), Steps: f.stepsOf(s)}
		case s != nil && isMarked[s]:
			header := f.spanOf(s)
			header.End = header.Start + int(s.(*ast.LabeledStmt).Colon+1-s.Pos())
			f.loopOf[s] = &ir.Loop{IsLabel: true, Header: header, Extent: header}
		default:
			continue
		}
		f.notes.Loops = append(f.notes.Loops, f.loopOf[s])
		if loop, isFor := s.(*ast.ForStmt); isFor {
			f.noteTest(loop)
		}
	}
}

func (f *function) labelled(label *ast.Ident) ast.Stmt {
	return f.at[f.debug.Info.Uses[label].Pos()].(*ast.LabeledStmt)
}

func (f *function) noteTest(s *ast.ForStmt) {
	if s.Cond == nil {
		f.loopOf[s].IsRoutine = slices.ContainsFunc(s.Body.List, isWaitingSelect)
		return
	}
	f.loopOf[s].Test = f.debug.Text(s.Cond)
	ast.Inspect(s.Cond, func(n ast.Node) bool {
		test, isOperation := n.(*ast.BinaryExpr)
		if isOperation {
			f.tests[test] = s
		}
		_, isParenthesised := n.(*ast.ParenExpr)
		return isParenthesised || isOperation && (test.Op == token.LAND || test.Op == token.LOR)
	})
}

// isWaitingSelect reports whether a statement is a `select` without a `default`.
func isWaitingSelect(s ast.Stmt) bool {
	choice, isSelect := s.(*ast.SelectStmt)
	return isSelect && !slices.ContainsFunc(choice.Body.List, func(s ast.Stmt) bool { return s.(*ast.CommClause).Comm == nil })
}

// stepsOf lists the simple statements inside a loop, and the tests of those that hold others.
func (f *function) stepsOf(loop ast.Stmt) (steps []source.Span) {
	inside := []ast.Node{bodyOf(loop)}
	if counted, isFor := loop.(*ast.ForStmt); isFor && counted.Post != nil {
		inside = append(inside, counted.Post)
	}
	for _, code := range inside {
		for n := range ownNodes(code) {
			if step := stepOf(n); step != nil {
				steps = append(steps, f.spanOf(step))
			}
		}
	}
	return steps
}

func stepOf(n ast.Node) ast.Node {
	switch n := n.(type) {
	case *ast.IfStmt:
		return n.Cond
	case *ast.SwitchStmt:
		if n.Tag != nil {
			return n.Tag
		}
	case *ast.AssignStmt, *ast.IncDecStmt, *ast.ExprStmt, *ast.SendStmt, *ast.DeclStmt, *ast.GoStmt, *ast.DeferStmt, *ast.ReturnStmt:
		return n
	}
	return nil
}

// markOf returns the mark that a call is, if it is one.
func (f *function) markOf(call *ssa.Call) (mark universe.Mark, isMark bool) {
	if builtin, isBuiltin := call.Call.Value.(*ssa.Builtin); isBuiltin {
		mark, isMark = f.debug.marked.Marks[builtin.Type().(*types.Signature)]
	}
	return mark, isMark
}

func (f *function) lowerMark(call *ssa.Call, mark universe.Mark) {
	loop, isRange := mark.Statement.(*ast.RangeStmt)
	switch {
	case mark.Leaves != nil:
		f.resume(loop)
		// A result is worked out before the iterator goes on, and the code has that the other way round.
		_, isReturn := mark.Leaves.(*ast.ReturnStmt)
		f.notes.IsOpaque = f.notes.IsOpaque || isReturn
	case isRange:
		f.startTurns(loop, call)
	default:
		f.startHead(mark.Statement, call)
	}
}

// startHead makes an instruction the first of a loop. It reports whether that is the first of its block too, to which all later turns then lead.
func (f *function) startHead(s ast.Stmt, in ssa.Instruction) (startsBlock bool) {
	block, loop := in.Block(), f.loopOf[s]
	startsBlock = block.Index > 0 && f.order[in] == len(phisOf(block))
	loop.Head = f.labels[block.Index]
	if !startsBlock {
		loop.Head = f.NewBlock()
		f.Start(loop.Head)
	}
	return startsBlock
}

func (f *function) isInLoop(in ssa.Instruction) bool {
	for statement := range f.loopOf {
		if body := bodyOf(statement); body != nil && body.Pos() <= in.Pos() && in.Pos() < body.End() {
			return true
		}
	}
	return false
}
