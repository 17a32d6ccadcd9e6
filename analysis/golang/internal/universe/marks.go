package universe

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"lariat/analysis/golang/internal/survey"
)

// go/ssa keeps no trace of a loop statement. So while it builds a function, the syntax holds calls that mark the loops:
//
//	for i := 0; i < n; i++ { … }    for i := 0; ; i++ { mark(); if i < n {} else { break }; … }
//	for k, v := range x { … }       for k, v := range mark(x) { … }
//	again: …                        again: mark(); …
//
// The second mark has the type of a map, so that every range gets the same two instructions, whatever it is over.

// Mark is a call that stands for a point in the source.
type Mark struct {
	// Statement is a loop, or one with a label.
	Statement ast.Stmt
	// Leaves, if set, comes next. It leaves a range over a function, which then goes on to its end.
	Leaves ast.Stmt
}

// marker changes syntax and its tables, and can put them back.
type marker struct {
	info  *types.Info
	marks map[*types.Signature]Mark
	undo  []func()
}

func replace[T any](m *marker, place *T, value T) {
	old := *place
	m.undo = append(m.undo, func() { *place = old })
	*place = value
}

func record[K comparable, V any](m *marker, table map[K]V, key K, value V) {
	old, wasThere := table[key]
	m.undo = append(m.undo, func() {
		delete(table, key)
		if wasThere {
			table[key] = old
		}
	})
	table[key] = value
}

func (m *marker) restore() {
	for _, undo := range slices.Backward(m.undo) {
		undo()
	}
}

// call makes a mark. It is a call of a builtin, which go/ssa keeps with the very signature that it is given.
func (m *marker) call(mark Mark, at token.Pos, result types.Type, arguments ...ast.Expr) *ast.CallExpr {
	var parameters []*types.Var
	for _, argument := range arguments {
		parameters = append(parameters, types.NewParam(at, nil, "", types.Default(m.info.TypeOf(argument))))
	}
	signature := types.NewSignatureType(nil, nil, nil, types.NewTuple(parameters...), nil, false)
	name := &ast.Ident{NamePos: at, Name: "println"}
	call := &ast.CallExpr{Fun: name, Lparen: at, Args: arguments, Rparen: at}
	record(m, m.info.Uses, name, types.Universe.Lookup(name.Name))
	record(m, m.info.Types, ast.Expr(name), types.TypeAndValue{Type: signature})
	record(m, m.info.Types, ast.Expr(call), types.TypeAndValue{Type: result})
	m.marks[signature] = mark
	return call
}

// marked returns some statements with a mark before them.
func (m *marker) marked(mark Mark, at token.Pos, rest ...ast.Stmt) *ast.BlockStmt {
	first := &ast.ExprStmt{X: m.call(mark, at, types.NewTuple())}
	return &ast.BlockStmt{Lbrace: at, List: slices.Concat([]ast.Stmt{first}, rest), Rbrace: at}
}

// markAll marks the loops of a function, and those of its literals.
func (m *marker) markAll(function ast.Node) {
	jumps := map[types.Object][]*ast.Ident{}
	for n := range ast.Preorder(function) {
		if jump, isJump := n.(*ast.BranchStmt); isJump && jump.Tok == token.GOTO {
			jumps[m.info.Uses[jump.Label]] = append(jumps[m.info.Uses[jump.Label]], jump.Label)
		}
	}
	// The tree must not change while it is walked.
	var changes []func()
	ast.PreorderStack(function, nil, func(n ast.Node, around []ast.Node) bool {
		switch s := n.(type) {
		case *ast.ForStmt:
			changes = append(changes, func() { m.markFor(s) })
		case *ast.RangeStmt:
			changes = append(changes, func() { m.markRange(s) })
		case *ast.LabeledStmt:
			if from := jumps[m.info.Defs[s.Label]]; len(from) > 0 {
				slot := slotOf(s, around[len(around)-1])
				changes = append(changes, func() { m.markLabel(slot, s, from) })
			}
		case *ast.BranchStmt, *ast.ReturnStmt:
			leaves := s.(ast.Stmt)
			for _, loop := range m.iteratorsLeftBy(leaves, around) {
				slot := slotOf(leaves, around[len(around)-1])
				changes = append(changes, func() { replace[ast.Stmt](m, slot, m.marked(Mark{loop, leaves}, leaves.Pos(), *slot)) })
			}
		}
		return true
	})
	for _, change := range changes {
		change()
	}
}

// slotOf returns the place in which a statement's parent keeps it.
func slotOf(s ast.Stmt, parent ast.Node) *ast.Stmt {
	var list []ast.Stmt
	switch parent := parent.(type) {
	case *ast.LabeledStmt:
		return &parent.Stmt
	case *ast.BlockStmt:
		list = parent.List
	case *ast.CaseClause:
		list = parent.Body
	case *ast.CommClause:
		list = parent.Body
	}
	return &list[slices.Index(list, s)]
}

func (m *marker) markFor(s *ast.ForStmt) {
	body := []ast.Stmt{s.Body}
	if s.Cond != nil {
		leave := &ast.BranchStmt{TokPos: s.For, Tok: token.BREAK}
		body = []ast.Stmt{&ast.IfStmt{If: s.For, Cond: s.Cond, Body: &ast.BlockStmt{}, Else: leave}, s.Body}
	}
	replace(m, &s.Body, m.marked(Mark{Statement: s}, s.For, body...))
	replace(m, &s.Cond, nil)
}

// markLabel gives the jumps a label of their own, since the old one must stay on its statement for `break` and `continue`.
func (m *marker) markLabel(slot *ast.Stmt, s *ast.LabeledStmt, jumps []*ast.Ident) {
	name := &ast.Ident{NamePos: s.Pos(), Name: s.Label.Name}
	label := types.Object(types.NewLabel(s.Pos(), nil, name.Name))
	record(m, m.info.Defs, name, label)
	for _, jump := range jumps {
		record(m, m.info.Uses, jump, label)
	}
	replace[ast.Stmt](m, slot, &ast.LabeledStmt{Label: name, Colon: s.Colon, Stmt: m.marked(Mark{Statement: s}, s.Pos(), s)})
}

func (m *marker) markRange(s *ast.RangeStmt) {
	t := m.info.TypeOf(s.X)
	operands := []ast.Expr{s.X}
	if _, isArray := ArrayOf(t); isArray && !(&draft{info: m.info}).callsOrReceives(s.X) && s.Value == nil {
		// Go does not evaluate such an operand.
		operands = nil
	}
	key, element := turnOf(t)
	replace[ast.Expr](m, &s.X, m.call(Mark{Statement: s}, s.For, types.NewMap(key, element), operands...))
}

// ArrayOf returns the array that a type is, or points to.
func ArrayOf(t types.Type) (array *types.Array, isArray bool) {
	if pointer, isPointer := survey.Core(t).(*types.Pointer); isPointer {
		t = pointer.Elem()
	}
	array, isArray = survey.Core(t).(*types.Array)
	return array, isArray
}

// turnOf returns the types of the two values of each turn of a range. One that it does not have is an empty struct.
func turnOf(t types.Type) (key, element types.Type) {
	index, none := types.Typ[types.Int], types.NewStruct(nil, nil)
	if array, isArray := ArrayOf(t); isArray {
		return index, array.Elem()
	}
	switch core := survey.Core(t).(type) {
	case *types.Slice:
		return index, core.Elem()
	case *types.Map:
		return core.Key(), core.Elem()
	case *types.Chan:
		return core.Elem(), none
	case *types.Signature:
		yielded := []types.Type{none, none}
		for i, v := range slices.Collect(survey.Core(core.Params().At(0).Type()).(*types.Signature).Params().Variables()) {
			yielded[i] = v.Type()
		}
		return yielded[0], yielded[1]
	case *types.Basic:
		if core.Info()&types.IsString != 0 {
			return index, types.Typ[types.Rune]
		}
	}
	return types.Default(t), none
}

// iteratorsLeftBy lists the ranges over functions that a jump or a return leaves.
func (m *marker) iteratorsLeftBy(s ast.Stmt, around []ast.Node) (loops []*ast.RangeStmt) {
	jump, _ := s.(*ast.BranchStmt)
	for at, n := range slices.Backward(around) {
		if _, isLiteral := n.(*ast.FuncLit); isLiteral {
			break
		}
		isTarget := jump != nil && m.isTarget(n, around[max(0, at-1)], jump)
		loop, isRange := n.(*ast.RangeStmt)
		if isRange && (!isTarget || jump.Tok == token.BREAK) {
			if _, isFunction := survey.Core(m.info.TypeOf(loop.X)).(*types.Signature); isFunction {
				loops = append(loops, loop)
			}
		}
		if isTarget {
			break
		}
	}
	return loops
}

// isTarget reports whether a statement is the one that a `break` or a `continue` is for, or holds the place where another jump lands.
func (m *marker) isTarget(n, parent ast.Node, jump *ast.BranchStmt) bool {
	switch labelled, _ := parent.(*ast.LabeledStmt); {
	case jump.Tok == token.FALLTHROUGH:
		return true
	case jump.Tok == token.GOTO:
		lands := m.info.Uses[jump.Label].Pos()
		return n.Pos() <= lands && lands < n.End()
	case jump.Label != nil:
		return labelled != nil && labelled.Label.Name == jump.Label.Name
	}
	switch n.(type) {
	case *ast.ForStmt, *ast.RangeStmt:
		return true
	case *ast.SwitchStmt, *ast.TypeSwitchStmt, *ast.SelectStmt:
		return jump.Tok == token.BREAK
	}
	return false
}
