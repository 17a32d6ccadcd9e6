package survey

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"
)

// By its types alone, each wrapper could wrap itself:
//
//	func (w *wrapper) Close() error { return w.inner.Close() }
//
// The graph here says which functions the package's own code can bring to a call. It has a node for each variable and each field,
// whatever struct that is in. All the containers of one type, such as a slice or a struct of another package, are one node with all
// that they hold, so it does not matter which of them are aliases.

// flowNode stands for some values.
type flowNode struct {
	// functions are those that the values may be, or have as methods, besides those of the sources.
	functions []*Function
	sources   []*flowNode
	// put, if set, stands for what other packages may put into the containers that the values are or hold.
	put *flowNode
}

// flows is the graph of one package.
type flows struct {
	*Package
	variables map[*types.Var]*flowNode
	// ofType holds the methods of each type. calls holds all that is given to each call which has no known callee.
	ofType typeutil.Map
	calls  map[*ast.CallExpr]*flowNode
	// structs holds the first of each set of identical structs.
	structs typeutil.Map
	// containers holds the node of each type of container.
	containers typeutil.Map
}

// TiedOutside returns those of the functions that a call [Package.MayRun] which only code outside the package can bring there.
func (p *Package) TiedOutside(call *ast.CallExpr) []*Function {
	targets := p.MayRun(call)
	if len(targets) == 0 || len(p.Faults) > 0 || !p.IsWhole {
		return nil
	}
	isBrought := map[*Function]bool{}
	isSeen := map[*flowNode]bool{nil: true}
	for waiting := []*flowNode{p.flows().calls[call]}; len(waiting) > 0; waiting = waiting[1:] {
		if n := waiting[0]; !isSeen[n] {
			isSeen[n], waiting = true, append(waiting, n.sources...)
			for _, f := range n.functions {
				isBrought[f] = true
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(targets), func(f *Function) bool { return isBrought[f] || p.isMeantToNest(call, f) })
}

// isMeantToNest reports whether a call is through an interface that the package exports, and a method's type has that interface.
// Such types are there for callers to build trees of. A type parameter may be any type, even where no value flows.
func (p *Package) isMeantToNest(call *ast.CallExpr, f *Function) bool {
	selector, _ := ast.Unparen(call.Fun).(*ast.SelectorExpr)
	selection := p.Info.Selections[selector]
	if selection == nil || !f.isMethod() || f.Name != selector.Sel.Name {
		return false
	}
	if _, isParameter := types.Unalias(selection.Recv()).(*types.TypeParam); isParameter {
		return true
	}
	named, _ := types.Unalias(selection.Recv()).(*types.Named)
	if named == nil || !types.IsInterface(named) || named.Obj().Pkg() != p.Types || !named.Obj().Exported() {
		return false
	}
	lacks := func(method *types.Func) bool {
		found, _, _ := types.LookupFieldOrMethod(f.Signature.Recv().Type(), true, p.Types, method.Name())
		return found == nil
	}
	return !slices.ContainsFunc(slices.Collect(named.Underlying().(*types.Interface).Methods()), lacks)
}

func (p *Package) findFlows() *flows {
	g := &flows{Package: p, variables: map[*types.Var]*flowNode{}, calls: map[*ast.CallExpr]*flowNode{}}
	for _, file := range p.Files {
		g.read(file, nil)
	}
	return g
}

func (n *flowNode) takes(sources ...*flowNode) {
	if n != nil {
		n.sources = append(n.sources, sources...)
	}
}

// inbox returns the node for what other packages may put into the values.
func (n *flowNode) inbox() *flowNode {
	if n == nil {
		return nil
	}
	if n.put == nil {
		n.put = &flowNode{}
	}
	return n.put
}

func (g *flows) nodeOf(v *types.Var) *flowNode {
	if g.variables[v.Origin()] == nil {
		g.variables[v.Origin()] = &flowNode{}
	}
	return g.variables[v.Origin()]
}

// methodsOf returns the node with the methods of a type, and of the parts that the library can see in it.
func (g *flows) methodsOf(t types.Type) *flowNode {
	if named, isNamed := types.Unalias(t).(*types.Named); isNamed {
		// A generic type may lead to ever new instances.
		t = named.Origin()
	}
	if known, isKnown := g.ofType.At(t).(*flowNode); isKnown {
		return known
	}
	n := &flowNode{}
	g.ofType.Set(t, n)
	if named, isNamed := t.(*types.Named); isNamed {
		for method := range named.Methods() {
			n.functions = append(n.functions, g.byObject[method])
		}
	}
	switch core := t.Underlying().(type) {
	case *types.Struct:
		for field := range core.Fields() {
			if field.Exported() || field.Embedded() {
				n.takes(g.nodeOf(field), g.methodsOf(field.Type()))
			}
		}
	case interface{ Elem() types.Type }:
		n.takes(g.methodsOf(core.Elem()))
	}
	return n
}

// isOwnStruct reports whether a type is a struct whose fields have nodes of their own, or a pointer to one.
func (g *flows) isOwnStruct(t types.Type) bool {
	if pointer, isPointer := Core(t).(*types.Pointer); isPointer {
		t = pointer.Elem()
	}
	record, isRecord := Core(t).(*types.Struct)
	return isRecord && (record.NumFields() == 0 || record.Field(0).Pkg() == g.Types)
}

// isContainer reports whether code that is put into one copy of a value shows in the others.
func (g *flows) isContainer(t types.Type) bool {
	switch Core(t).(type) {
	case nil:
		// A type parameter may be any.
		return true
	case *types.Signature, *types.Interface, *types.Tuple:
		return false
	}
	return mayHoldCode(t, 0) && !g.isOwnStruct(t)
}

// asOfType makes one of a node and of that for all the containers of its type, if it stands for such.
func (g *flows) asOfType(n *flowNode, t types.Type) *flowNode {
	if t == nil || !g.isContainer(t) {
		return n
	}
	all, isKnown := g.containers.At(t.Underlying()).(*flowNode)
	if !isKnown {
		all = &flowNode{}
		g.containers.Set(t.Underlying(), all)
	}
	all.takes(n, n.inbox(), all.inbox())
	n.takes(all)
	return all
}

// flow says that a node may take a value of some type.
func (g *flows) flow(to, from *flowNode, t types.Type) {
	if t == nil {
		return
	}
	to.takes(g.methodsOf(t))
	if mayHoldCode(t, 0) && !g.isOwnStruct(t) {
		to.takes(from)
		// An interface or a method value cannot be filled, but the container that it was made from can.
		from.inbox().takes(to.inbox())
	}
	if g.isContainer(t) {
		from.takes(to, to.inbox())
	}
}
