package effects

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"lariat/analysis/golang/internal/survey"
)

// The effects of a function value are counted where it is made, with all that it takes and gives in its own region.
// A call of the value then only joins its arguments to that region. If the region is the caller's, the value may be any code.

// call returns the regions of the results. It may give none once the function is unknown.
func (w *walker) call(e *ast.CallExpr) []*region {
	switch known := w.Types[e.Fun]; {
	case known.IsType():
		return []*region{w.convert(e.Args[0], known.Type)}
	case known.IsBuiltin():
		return []*region{w.builtin(typeutil.Callee(w.Info, e).Name(), e.Args)}
	}
	signature, _ := survey.Core(w.TypeOf(e.Fun)).(*types.Signature)
	if signature == nil {
		w.isUnknown = true
		return nil
	}
	callee, isNamed := typeutil.Callee(w.Info, e).(*types.Func)
	if isNamed && !w.isMethodExpression(e.Fun) {
		return w.run(callee, e.Fun, append(w.receiver(e.Fun), w.arguments(e, signature)...))
	}
	r := join(append(w.arguments(e, signature), w.value(e.Fun))...)
	r.note(accesses{isCalled: true})
	return slices.Repeat([]*region{r}, signature.Results().Len())
}

// arguments returns a region for each parameter.
func (w *walker) arguments(e *ast.CallExpr, signature *types.Signature) []*region {
	count := len(e.Args)
	if count == 1 {
		if several, isTuple := w.TypeOf(e.Args[0]).(*types.Tuple); isTuple {
			count = several.Len()
		}
	}
	given, regions := w.values(e.Args, count), make([]*region, signature.Params().Len())
	for i, r := range given {
		at := min(i, len(regions)-1)
		regions[at] = join(regions[at], r)
	}
	return regions
}

func (w *walker) selectionOf(e ast.Expr) *types.Selection {
	selector, _ := ast.Unparen(e).(*ast.SelectorExpr)
	return w.Selections[selector]
}

func (w *walker) isMethodExpression(e ast.Expr) bool {
	return w.selectionOf(e) != nil && w.selectionOf(e).Kind() == types.MethodExpr
}

// receiver returns the region of a method's, and nothing for a plain function.
func (w *walker) receiver(e ast.Expr) []*region {
	selection := w.selectionOf(e)
	if selection == nil {
		return nil
	}
	path := selection.Index()
	l := w.follow(ast.Unparen(e).(*ast.SelectorExpr).X, path[:len(path)-1])
	w.load(l)
	wanted := selection.Obj().(*types.Func).Signature().Recv().Type()
	switch _, takesAddress := types.Unalias(wanted).(*types.Pointer); {
	case takesAddress && !selection.Indirect():
		w.address(l)
	case !takesAddress && selection.Indirect():
		// The method is given a copy of what a pointer leads to.
		w.load(location{l.region, &Place{Kind: Pointed, Type: wanted}})
	}
	return []*region{l.region}
}

// run applies the summary of a function that an expression names.
func (w *walker) run(callee *types.Func, name ast.Expr, arguments []*region) []*region {
	if w.isUnknown {
		return nil
	}
	typeArguments := typeArgumentsOf(w.Info, name)
	isOwn := func(argument types.Type, own *types.TypeParam) bool { return argument == own }
	if callee.Origin() == w.function && slices.EqualFunc(typeArguments, typeParametersOf(w.function), isOwn) {
		for i, r := range arguments {
			join(w.parameters[i], r)
		}
		return slices.Clone(w.results)
	}
	// The method of an interface has no declaration. Even if the interface is sealed, a struct that embeds it can replace the method.
	s := w.summaryOf(callee)
	if s == nil {
		w.isUnknown = true
		return nil
	}
	return w.apply(s, typeArguments, arguments)
}

// functionValue is for a function or a method that is named and not called.
func (w *walker) functionValue(e ast.Expr) *region {
	named, isNamed := typeutil.Callee(w.Info, &ast.CallExpr{Fun: e}).(*types.Func)
	if !isNamed || w.isMethodExpression(e) {
		w.isUnknown = true
		return nil
	}
	receiver := w.receiver(e)
	r := join(append(receiver, &region{})...)
	arguments := slices.Repeat([]*region{r}, len(receiver)+named.Signature().Params().Len())
	return join(append(w.run(named, e, arguments), r)...)
}

func (w *walker) literal(e *ast.FuncLit) *region {
	signature, outer := w.TypeOf(e).(*types.Signature), w.returned
	w.returned = w.regionsOf(signature.Results())
	w.statements(e.Body)
	r := join(slices.Concat([]*region{{}}, w.regionsOf(signature.Params()), w.returned)...)
	w.returned = outer
	return r
}

// postponed is for a literal that is returned at once, as an iterator is. It counts as unknown code from outside, which has all that it captures.
func (w *walker) postponed(e *ast.FuncLit) *region {
	for n := range ast.Preorder(e.Body) {
		name, _ := n.(*ast.Ident)
		if v, isVariable := w.Uses[name].(*types.Var); isVariable {
			join(w.outside, w.regionOf(v))
		}
	}
	return w.outside
}

func (w *walker) convert(operand ast.Expr, to types.Type) *region {
	if hidden := w.hiddenFromEscapeAnalysis(operand); hidden != nil && types.Identical(w.TypeOf(hidden), to) {
		return w.value(hidden)
	}
	r, from := w.value(operand), w.TypeOf(operand)
	switch {
	case isUnsafePointer(from) && !isUnsafePointer(to):
		return w.pun(r, to)
	case isUnsafePointer(to) && !holdsPointers(from):
		return w.outside
	}
	// A conversion to a string or an array reads the elements.
	if _, isSlice := survey.Core(to).(*types.Slice); !isSlice {
		w.load(w.contents(r, from))
	}
	w.allocates = w.allocates || r == nil && holdsPointers(to)
	return r
}

// pun is for a pointer that is seen as one to another type, or as a number.
func (w *walker) pun(r *region, to types.Type) *region {
	pointer, isPointer := survey.Core(to).(*types.Pointer)
	if !isPointer {
		w.varies = true
	}
	// A pointer may travel as a number, and come back where no region has followed it.
	if !isPointer || holdsPointers(pointer.Elem()) {
		r = join(r, w.outside)
	}
	r.note(accesses{isPunned: true})
	return r
}

// hiddenFromEscapeAnalysis returns the `p` of `abi.NoEscape(unsafe.Pointer(p))`, which is the same pointer, or nil.
func (w *walker) hiddenFromEscapeAnalysis(e ast.Expr) ast.Expr {
	call, isCall := e.(*ast.CallExpr)
	if !isCall {
		return nil
	}
	if callee := typeutil.StaticCallee(w.Info, call); callee == nil || callee.FullName() != "internal/abi.NoEscape" {
		return nil
	}
	if conversion, isCall := call.Args[0].(*ast.CallExpr); isCall && w.Types[conversion.Fun].IsType() {
		return conversion.Args[0]
	}
	return nil
}

func isUnsafePointer(t types.Type) bool { return t.Underlying() == types.Typ[types.UnsafePointer] }

func (w *walker) builtin(name string, arguments []ast.Expr) *region {
	if name == "panic" {
		// The run ends here, unless it is recovered.
		w.hidesCalls = w.hidesCalls || doesMoreThanRead(arguments[0])
		return nil
	}
	var contents []location
	for _, argument := range arguments {
		_, isTuple := w.TypeOf(argument).(*types.Tuple)
		w.isUnknown = w.isUnknown || isTuple
		r := w.value(argument)
		contents = append(contents, location{r, w.contents(r, w.TypeOf(argument)).place})
	}
	switch name {
	case "append", "copy", "clear", "delete":
		w.isUnknown = w.isUnknown || survey.Core(w.TypeOf(arguments[0])) == nil
		return w.fill(contents[0], contents[1:])
	case "len":
		w.measure(contents[0], w.TypeOf(arguments[0]))
	case "cap":
		// Proofs do not follow the capacity of an argument.
		w.varies = true
	case "make", "new":
		w.allocates = true
		return contents[0].region
	case "recover":
		w.recovers, w.varies = true, true
		return w.outside
	case "SliceData", "String":
		return w.load(contents[0])
	case "Add", "Slice", "StringData":
		return w.pun(contents[0].region, types.Typ[types.Uintptr])
	case "min", "max", "real", "imag", "complex", "print", "println", "Sizeof", "Alignof", "Offsetof":
	default:
		w.isUnknown = true
	}
	return nil
}

// fill is for the builtins that store into a slice or a map, from some other values.
func (w *walker) fill(target location, sources []location) *region {
	w.allocates = true
	w.overwrite(target)
	w.load(target)
	for _, source := range sources {
		if w.load(source); target.place != nil && holdsPointers(target.place.Type) {
			join(target.region, source.region)
		}
	}
	return target.region
}

// measure is for `len`, which reads memory only for a map or a channel.
func (w *walker) measure(contents location, t types.Type) {
	switch survey.Core(t).(type) {
	case *types.Map:
		w.load(contents)
	case *types.Chan, nil:
		w.varies = true
	}
}

func doesMoreThanRead(e ast.Expr) bool {
	for n := range ast.Preorder(e) {
		_, isCall := n.(*ast.CallExpr)
		_, isLiteral := n.(*ast.FuncLit)
		if unary, isUnary := n.(*ast.UnaryExpr); isCall || isLiteral || isUnary && unary.Op == token.ARROW {
			return true
		}
	}
	return false
}
