package survey

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"
)

// This file adds the edges of the graph of flows, for each kind of statement and expression.

// assign gives each of some nodes its value. One expression may give them all.
func (g *flows) assign(to func(index int) *flowNode, values []ast.Expr) {
	for i, e := range values {
		several, isTuple := g.Info.TypeOf(e).(*types.Tuple)
		if !isTuple {
			g.flow(to(i), g.value(e), g.Info.TypeOf(e))
			continue
		}
		call, isCall := ast.Unparen(e).(*ast.CallExpr)
		if !isCall {
			g.flow(to(0), g.value(e), several.At(0).Type())
			continue
		}
		for j, result := range g.call(call) {
			g.flow(to(j), result, several.At(j).Type())
		}
	}
}

// read adds the statements of a file or a function.
func (g *flows) read(root ast.Node, function *types.Signature) {
	ast.Inspect(root, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncDecl:
			if object, _ := g.Info.Defs[n.Name].(*types.Func); object != nil && n.Body != nil {
				g.read(n.Body, object.Signature())
			}
		case *ast.AssignStmt:
			g.assign(func(i int) *flowNode { return g.value(n.Lhs[i]) }, n.Rhs)
		case *ast.ValueSpec:
			g.assign(func(i int) *flowNode { return g.value(n.Names[i]) }, n.Values)
		case *ast.ReturnStmt:
			g.assign(func(i int) *flowNode { return g.nodeOf(function.Results().At(i)) }, n.Results)
		case *ast.SendStmt:
			g.flow(g.value(n.Chan), g.value(n.Value), g.Info.TypeOf(n.Value))
		case *ast.RangeStmt:
			g.rangeOver(n)
			g.read(n.Body, function)
		case *ast.TypeSwitchStmt:
			g.switchOnType(n)
			return true
		case ast.Expr:
			g.value(n)
		default:
			return true
		}
		return false
	})
}

func (g *flows) rangeOver(s *ast.RangeStmt) {
	ranged := g.value(s.X)
	turns := &flowNode{sources: []*flowNode{ranged}}
	// What is put into an element shows in the whole.
	g.flow(turns, ranged, g.Info.TypeOf(s.X))
	// An iterator gives its values to its one parameter.
	for _, iterator := range g.MayBe(s.X) {
		turns.takes(g.nodeOf(iterator.Signature.Params().At(0)))
	}
	for _, target := range []ast.Expr{s.Key, s.Value} {
		if target != nil {
			g.flow(g.value(target), turns, g.Info.TypeOf(target))
		}
	}
}

func (g *flows) switchOnType(s *ast.TypeSwitchStmt) {
	guard, declares := s.Assign.(*ast.AssignStmt)
	if !declares {
		return
	}
	held := g.value(guard.Rhs[0])
	for _, clause := range s.Body.List {
		if v, isDeclared := g.Info.Implicits[clause].(*types.Var); isDeclared {
			g.flow(g.nodeOf(v), held, v.Type())
		}
	}
}

// value returns the node of an expression, which may be nil.
func (g *flows) value(e ast.Expr) *flowNode { return g.asOfType(g.ownNode(e), g.Info.TypeOf(e)) }

func (g *flows) ownNode(e ast.Expr) *flowNode {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if v := g.variable(e); v != nil {
			return g.nodeOf(v)
		}
		return &flowNode{functions: g.MayBe(e)}
	case *ast.SelectorExpr:
		return g.selected(e)
	case *ast.FuncLit:
		g.read(e.Body, g.byLiteral[e].Signature)
		return &flowNode{functions: g.MayBe(e)}
	case *ast.CompositeLit:
		return g.composite(e)
	case *ast.CallExpr:
		if results := g.call(e); len(results) > 0 {
			return results[0]
		}
	case *ast.IndexExpr:
		whole := g.value(e.X)
		g.flow(whole, g.value(e.Index), g.Info.TypeOf(e.Index))
		return whole
	case *ast.IndexListExpr, *ast.SliceExpr, *ast.StarExpr, *ast.TypeAssertExpr, *ast.UnaryExpr, *ast.BinaryExpr:
		return g.operandsOf(e)[0]
	case *ast.StructType:
		g.shareFields(g.Info.TypeOf(e))
	}
	return nil
}

// operandsOf returns the nodes of the direct parts of an expression, in order.
func (g *flows) operandsOf(e ast.Expr) (nodes []*flowNode) {
	ast.Inspect(e, func(n ast.Node) bool {
		if operand, isOperand := n.(ast.Expr); isOperand && n != e {
			nodes = append(nodes, g.value(operand))
		}
		return n == e
	})
	return nodes
}

// shareFields makes one of the fields of identical structs, since a value of one can be converted to the other.
func (g *flows) shareFields(t types.Type) {
	own, isRecord := t.(*types.Struct)
	if !isRecord {
		return
	}
	first, isKnown := g.structs.At(t).(*types.Struct)
	if !isKnown {
		g.structs.Set(t, own)
		return
	}
	for i := range own.NumFields() {
		g.nodeOf(own.Field(i)).takes(g.nodeOf(first.Field(i)))
		g.nodeOf(first.Field(i)).takes(g.nodeOf(own.Field(i)))
	}
}

func (g *flows) selected(e *ast.SelectorExpr) *flowNode {
	selection := g.Info.Selections[e]
	switch {
	case selection == nil:
		return g.value(e.Sel)
	case selection.Kind() == types.MethodExpr:
		return &flowNode{functions: g.MayBe(e)}
	}
	holder, t := g.holderOf(e)
	if selection.Kind() == types.FieldVal {
		return holder
	}
	bound := &flowNode{}
	g.flow(bound, holder, t)
	return bound
}

// holderOf returns the node and the type of the last field on the path of a selector, or else those of its operand.
func (g *flows) holderOf(e *ast.SelectorExpr) (*flowNode, types.Type) {
	selection := g.Info.Selections[e]
	holder, t, path := g.value(e.X), g.Info.TypeOf(e.X), selection.Index()
	if selection.Kind() == types.MethodVal {
		path = path[:len(path)-1]
	}
	for _, index := range path {
		if pointer, isPointer := Core(t).(*types.Pointer); isPointer {
			t = pointer.Elem()
		}
		field := Core(t).(*types.Struct).Field(index)
		if t = field.Type(); field.Pkg() == g.Types {
			holder = g.nodeOf(field)
		}
	}
	return holder, t
}

func (g *flows) composite(e *ast.CompositeLit) *flowNode {
	whole, t := &flowNode{}, g.Info.TypeOf(e)
	if pointer, isPointer := Core(t).(*types.Pointer); isPointer {
		t = pointer.Elem()
	}
	for i, element := range e.Elts {
		target := whole
		pair, isPair := element.(*ast.KeyValueExpr)
		switch {
		case isPair && g.isOwnStruct(t):
			target, element = g.value(pair.Key), pair.Value
		case isPair:
			g.flow(whole, g.value(pair.Key), g.Info.TypeOf(pair.Key))
			element = pair.Value
		case g.isOwnStruct(t):
			target = g.nodeOf(Core(t).(*types.Struct).Field(i))
		}
		g.flow(target, g.value(element), g.Info.TypeOf(element))
	}
	return whole
}

// call returns the nodes of the results.
func (g *flows) call(e *ast.CallExpr) (results []*flowNode) {
	signature, _ := Core(g.Info.TypeOf(e.Fun)).(*types.Signature)
	if known := g.Info.Types[e.Fun]; signature == nil || known.IsType() || known.IsBuiltin() {
		// A conversion gives its operand. `append` and `copy` fill their first.
		all := &flowNode{}
		g.assign(func(int) *flowNode { return all }, e.Args)
		return []*flowNode{all}
	}
	arguments := make([]*flowNode, signature.Params().Len())
	for i := range arguments {
		arguments[i] = &flowNode{}
	}
	g.assign(func(i int) *flowNode { return arguments[min(i, len(arguments)-1)] }, e.Args)
	for range signature.Results().Len() {
		results = append(results, &flowNode{})
	}
	code := g.value(e.Fun)
	if g.CalleeOf(e) == nil {
		g.leave(e, code, arguments, results)
	}
	static := typeutil.StaticCallee(g.Info, e)
	for _, target := range g.MayRun(e) {
		fits := target.Signature.Params().Len() == len(arguments) && target.Signature.Results().Len() == len(results)
		if fits && (static == nil || static.Pkg() == g.Types) {
			g.enter(target.Signature, arguments, results)
		} else {
			// The library calls it with what it was given.
			given := slices.Repeat([]*flowNode{g.calls[e]}, max(target.Signature.Params().Len(), target.Signature.Results().Len()))
			g.enter(target.Signature, given, given)
		}
		if receiver := target.Signature.Recv(); receiver != nil && !g.isOwnStruct(receiver.Type()) {
			g.flow(g.nodeOf(receiver), cmp.Or(g.calls[e], code), receiver.Type())
		}
	}
	return results
}

// leave is for a call that may go to another package, which may put all that it is handed into anything else that it is handed, or give it back.
func (g *flows) leave(e *ast.CallExpr, code *flowNode, arguments, results []*flowNode) {
	if g.calls[e] == nil {
		g.calls[e] = &flowNode{}
	}
	handed := append([]*flowNode{code}, arguments...)
	g.calls[e].takes(handed...)
	code.takes(arguments...)
	put := &flowNode{}
	put.takes(g.calls[e])
	for _, holder := range handed {
		holder.inbox().takes(put)
	}
	for _, result := range results {
		result.takes(g.calls[e])
		// A result may be a container that was handed over.
		put.takes(result.inbox())
	}
}

// enter passes the values of a call to a function of the package, and takes its results.
func (g *flows) enter(own *types.Signature, arguments, results []*flowNode) {
	for i, parameter := range slices.Collect(own.Params().Variables()) {
		g.flow(g.nodeOf(parameter), arguments[i], parameter.Type())
	}
	for i, result := range slices.Collect(own.Results().Variables()) {
		g.flow(results[i], g.nodeOf(result), result.Type())
	}
}
