package survey

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"lariat/analysis/internal/program"
)

// Names under which [Package.Shows] knows stores that have none of their own.
const (
	Pointed = "*"
	MapSize = "len of a map"
	MapKeys = "keys of a map"
	MapHas  = "key of a map"
)

type walker struct {
	*Package
	function *Function
	// called holds the expressions that name a callee, and later the calls that `go` and `defer` make.
	called map[ast.Node]bool
	later  map[*ast.CallExpr]bool
}

// findLiterals finds the local variables that get a function literal where they are declared, or in the very next statement, and nothing else.
func (p *Package) findLiterals() {
	assignments := map[*types.Var]int{}
	first := map[*types.Var]*ast.FuncLit{}
	for _, file := range p.Files {
		ast.Inspect(file, func(n ast.Node) bool {
			switch n := n.(type) {
			case *ast.BlockStmt:
				for i, statement := range n.List {
					if v, literal := p.literalIn(statement, n.List[:i]); v != nil {
						first[v] = literal
					}
				}
			case *ast.AssignStmt:
				for _, target := range n.Lhs {
					assignments[p.variable(target)]++
				}
			case *ast.RangeStmt:
				assignments[p.variable(n.Key)]++
				assignments[p.variable(n.Value)]++
			case *ast.UnaryExpr:
				assignments[p.variable(n.X)]++
			}
			return true
		})
	}
	for v, literal := range first {
		if assignments[v] == 1 {
			p.use(v).Literal, p.byLiteral[literal].Name = p.byLiteral[literal], v.Name()
		}
	}
}

func (p *Package) literalIn(statement ast.Stmt, before []ast.Stmt) (*types.Var, *ast.FuncLit) {
	assign, _ := statement.(*ast.AssignStmt)
	if assign == nil || len(assign.Lhs) != 1 || len(assign.Rhs) != 1 {
		return nil, nil
	}
	v := p.variable(assign.Lhs[0])
	literal, _ := assign.Rhs[0].(*ast.FuncLit)
	if v == nil || literal == nil {
		return nil, nil
	}
	if _, isFunction := v.Type().Underlying().(*types.Signature); isFunction && v.Pos() == assign.Pos() {
		return v, literal
	}
	if last := len(before) - 1; last >= 0 && before[last].Pos() <= v.Pos() && v.Pos() < before[last].End() {
		if declaration, isDeclaration := before[last].(*ast.DeclStmt); isDeclaration && !hasValues(declaration) {
			return v, literal
		}
	}
	return nil, nil
}

func hasValues(declaration *ast.DeclStmt) (found bool) {
	ast.Inspect(declaration, func(n ast.Node) bool {
		spec, _ := n.(*ast.ValueSpec)
		found = found || spec != nil && len(spec.Values) > 0
		return !found
	})
	return found
}

func (p *Package) variable(e ast.Expr) *types.Var {
	name, isName := ast.Unparen(e).(*ast.Ident)
	if !isName {
		return nil
	}
	v, _ := p.Info.ObjectOf(name).(*types.Var)
	return v
}

// CalleeOf returns the function of this package that a call surely runs, or nil.
func (p *Package) CalleeOf(call *ast.CallExpr) *Function {
	if literal, isLiteral := ast.Unparen(call.Fun).(*ast.FuncLit); isLiteral {
		return p.byLiteral[literal]
	}
	if v := p.variable(call.Fun); v != nil {
		return p.UseOf(v).Literal
	}
	if selector, _ := ast.Unparen(call.Fun).(*ast.SelectorExpr); selector != nil && p.Info.Selections[selector] != nil && p.Info.Selections[selector].Kind() == types.MethodExpr {
		return nil
	}
	if object := typeutil.StaticCallee(p.Info, call); object != nil {
		return p.byObject[object.Origin()]
	}
	return nil
}

func (w *walker) walk(root ast.Node) {
	w.called, w.later = map[ast.Node]bool{}, map[*ast.CallExpr]bool{}
	ast.Inspect(root, func(n ast.Node) bool {
		if n == nil {
			return false
		}
		w.function.Size++
		if e, isExpression := n.(ast.Expr); isExpression {
			w.noteType(e)
		}
		switch n := n.(type) {
		case *ast.FuncDecl:
			if at := slices.IndexFunc(w.Functions, func(f *Function) bool { return f.Node == n }); at >= 0 {
				(&walker{Package: w.Package, function: w.Functions[at]}).walk(n.Body)
			}
			return false
		case *ast.FuncLit:
			f := w.byLiteral[n]
			w.handOut(f, n)
			(&walker{Package: w.Package, function: f}).walk(n.Body)
			return false
		case *ast.Ident:
			w.mention(n)
		case *ast.CallExpr:
			w.call(n)
		case *ast.SelectorExpr:
			w.selector(n)
		case *ast.ValueSpec:
			w.noteErrors(n)
		case *ast.UnaryExpr:
			if n.Op == token.AND {
				w.write(n.X, true)
			}
		case *ast.SliceExpr:
			if w.isArray(n.X) {
				w.write(n.X, true)
			}
		case ast.Stmt:
			w.statement(n)
		}
		return true
	})
}

func (w *walker) noteErrors(spec *ast.ValueSpec) {
	for i, value := range spec.Values {
		if call, _ := value.(*ast.CallExpr); call != nil && i < len(spec.Names) && w.variable(spec.Names[i]) != nil {
			callee := typeutil.StaticCallee(w.Info, call)
			w.use(w.variable(spec.Names[i])).IsNewError = callee != nil && MakesError(callee.FullName())
		}
	}
}

// noteType rules out a function that uses what a missing package declares, of which the checker says nothing.
func (w *walker) noteType(e ast.Expr) {
	name, _ := e.(*ast.Ident)
	imported, _ := w.Info.Uses[name].(*types.PkgName)
	switch known, isKnown := w.Info.Types[e]; {
	case w.function.Unsupported != "":
	case imported != nil && imported.Imported().Path() == "C":
		w.function.Unsupported = "a function that uses cgo"
	case imported != nil && len(imported.Imported().Scope().Names()) == 0:
		w.function.Unsupported = "a function that uses `" + imported.Imported().Path() + "`, which was not read"
	case isKnown && !known.IsBuiltin() && isInvalid(known.Type) || name != nil && w.variable(name) != nil && isInvalid(w.variable(name).Type()):
		w.function.Unsupported = "a function that uses a type which was not read"
	case imported != nil && imported.Imported() == types.Unsafe:
		w.function.Unsupported = "a function that uses `unsafe`"
	}
}

func isInvalid(t types.Type) bool {
	if pointer, isPointer := t.(*types.Pointer); isPointer {
		t = pointer.Elem()
	}
	return t == nil || t.Underlying() == types.Typ[types.Invalid]
}

func (w *walker) statement(n ast.Stmt) {
	f := w.function
	switch n := n.(type) {
	case *ast.AssignStmt:
		for i, target := range n.Lhs {
			if name, _ := target.(*ast.Ident); name == nil || w.Info.Defs[name] == nil {
				w.write(target, false)
				f.written[program.Rewinding] = f.written[program.Rewinding] || IsStream(w.Info.TypeOf(target))
			}
			if v := w.variable(target); v != nil && w.UseOf(v).Literal != nil {
				w.called[ast.Unparen(target)], w.called[n.Rhs[i]] = true, true
			}
		}
	case *ast.IncDecStmt:
		w.write(n.X, false)
	case *ast.RangeStmt:
		if f.HasLoops = true; n.Tok == token.ASSIGN {
			w.write(n.Key, false)
			w.write(n.Value, false)
		}
	case *ast.ForStmt:
		f.HasLoops = true
	case *ast.BranchStmt:
		f.HasLoops = f.HasLoops || n.Tok == token.GOTO
	case *ast.ReturnStmt:
		for i := 0; len(n.Results) > 0 && f.Signature != nil && i < f.Signature.Results().Len(); i++ {
			w.use(f.Signature.Results().At(i)).IsAssigned = true
		}
	case *ast.SendStmt:
		f.written[program.Rewinding] = true
	case *ast.DeferStmt:
		f.Defers, w.later[n.Call] = true, true
	case *ast.GoStmt:
		if w.later[n.Call] = true; w.CalleeOf(n.Call) != nil {
			w.launched, f.HandsOut = append(w.launched, w.CalleeOf(n.Call)), append(f.HandsOut, w.CalleeOf(n.Call))
		}
	}
}

func (w *walker) handOut(f *Function, at ast.Node) {
	if f != nil && !w.called[at] {
		f.IsExposed, w.function.HandsOut = true, append(w.function.HandsOut, f)
	}
}

func (w *walker) mention(name *ast.Ident) {
	switch object := w.Info.Uses[name].(type) {
	case *types.Func:
		w.handOut(w.byObject[object.Origin()], name)
	case *types.Var:
		w.handOut(w.UseOf(object).Literal, name)
		if !object.IsField() && !IsGlobal(object) && !w.function.Declares(object) {
			w.use(object).IsCaptured = true
		}
	case nil:
		// After a type error, a name may still be a function's.
		for _, f := range w.Functions {
			f.IsExposed = f.IsExposed || len(w.Faults) > 0 && w.Info.Defs[name] == nil && f.Name == name.Name
		}
	}
}

func (w *walker) call(n *ast.CallExpr) {
	f, callee, known := w.function, w.CalleeOf(n), w.Info.Types[n.Fun]
	name := ""
	if object := typeutil.Callee(w.Info, n); object != nil {
		name = object.Name()
	}
	switch {
	case known.IsBuiltin() && (name == "delete" || name == "clear"):
		f.written[MapSize], f.written[MapHas] = true, true
	case known.IsBuiltin() || known.IsType():
	case callee != nil:
		isPlain := !w.later[n] && f.Node != nil
		f.Calls, callee.IsExposed = append(f.Calls, Call{n, callee, isPlain}), callee.IsExposed || !isPlain
		w.called[calleeName(n.Fun)] = true
	default:
		f.Calls = append(f.Calls, Call{Node: n})
		f.written[program.Rewinding] = f.written[program.Rewinding] || Rewinds(name)
	}
}

// HasMethod reports whether a variable of a type has one.
func HasMethod(t types.Type, name string) bool {
	found, _, _ := types.LookupFieldOrMethod(t, true, nil, name)
	_, isMethod := found.(*types.Func)
	return isMethod
}

// IsStream reports whether a type is a struct that keeps a place in some input.
func IsStream(t types.Type) bool {
	_, isRecord := Core(t).(*types.Struct)
	return isRecord && slices.ContainsFunc([]string{"Read", "Scan", "Decode"}, func(name string) bool { return HasMethod(t, name) })
}

// MakesError reports whether a function of the library never gives nil.
func MakesError(name string) bool { return name == "errors.New" || name == "fmt.Errorf" }

// Rewinds reports whether a method of some name may move a stream back.
func Rewinds(method string) bool {
	return slices.Contains([]string{"Seek", "Reset", "UnreadByte", "UnreadRune", "Truncate"}, method)
}

func calleeName(e ast.Expr) ast.Node {
	switch e := ast.Unparen(e).(type) {
	case *ast.SelectorExpr:
		return e.Sel
	case *ast.IndexExpr:
		return calleeName(e.X)
	case *ast.IndexListExpr:
		return calleeName(e.X)
	default:
		return e
	}
}

// selector notes the address that a method with a pointer receiver takes.
func (w *walker) selector(n *ast.SelectorExpr) {
	selection := w.Info.Selections[n]
	if selection == nil || selection.Kind() != types.MethodVal || isPointer(w.Info.TypeOf(n.X)) {
		return
	}
	if method, _ := selection.Obj().(*types.Func); method != nil && isPointer(method.Signature().Recv().Type()) {
		w.write(n.X, true)
	}
}

func isPointer(t types.Type) bool {
	_, is := Core(t).(*types.Pointer)
	return is
}

func (w *walker) isArray(e ast.Expr) bool {
	_, is := Core(w.Info.TypeOf(e)).(*types.Array)
	return is
}

// write notes that a place is assigned, or that its address is taken.
func (w *walker) write(e ast.Expr, isAddress bool) {
	written := w.function.written
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if v := w.variable(e); v != nil {
			w.writeVariable(v, isAddress)
		}
	case *ast.SelectorExpr:
		if written[e.Sel.Name] = true; w.Info.Selections[e] == nil {
			w.write(e.Sel, isAddress)
		} else if !isPointer(w.Info.TypeOf(e.X)) {
			w.write(e.X, isAddress)
		}
	case *ast.IndexExpr:
		if _, isMap := Core(w.Info.TypeOf(e.X)).(*types.Map); isMap {
			written[MapSize], written[MapKeys] = true, true
		} else if written[Pointed] = true; w.isArray(e.X) {
			w.write(e.X, isAddress)
		}
	case *ast.StarExpr:
		written[Pointed] = true
	}
}

func (w *walker) writeVariable(v *types.Var, isAddress bool) {
	use, f := w.use(v), w.function
	use.IsAssigned, use.IsAddressed = true, use.IsAddressed || isAddress
	if !f.Declares(v) {
		use.IsAssignedWithin, f.written[v.Name()], f.assigns = !IsGlobal(v), true, append(f.assigns, v)
	}
}

// Core returns the underlying type, or for a type parameter the one that all its types share. It may give nil.
func Core(t types.Type) types.Type {
	if t == nil {
		return nil
	}
	parameter, isParameter := types.Unalias(t).(*types.TypeParam)
	if !isParameter {
		return t.Underlying()
	}
	terms := Terms(parameter)
	if len(terms) == 0 || slices.ContainsFunc(terms, func(term types.Type) bool { return !types.Identical(term, terms[0]) }) {
		return nil
	}
	return terms[0]
}

// Terms returns underlying types that include all which a type parameter may have, or nil if it may have any.
func Terms(t types.Type) (terms []types.Type) {
	switch t := t.Underlying().(type) {
	case *types.Interface:
		for embedded := range t.EmbeddedTypes() {
			own := Terms(embedded)
			if terms == nil {
				terms = own
			} else if own != nil {
				terms = slices.DeleteFunc(terms, func(a types.Type) bool {
					return !slices.ContainsFunc(own, func(b types.Type) bool { return types.Identical(a, b) })
				})
			}
		}
	case *types.Union:
		for term := range t.Terms() {
			own := Terms(term.Type())
			if own == nil {
				return nil
			}
			terms = append(terms, own...)
		}
	default:
		return []types.Type{t}
	}
	return terms
}

// MayRun returns the functions of this package that a call through a value or an interface may run.
func (p *Package) MayRun(call *ast.CallExpr) []*Function {
	method, _ := typeutil.Callee(p.Info, call).(*types.Func)
	signature, _ := Core(p.Info.TypeOf(call.Fun)).(*types.Signature)
	if signature == nil || method != nil && typeutil.StaticCallee(p.Info, call) != nil && p.byObject[method.Origin()] == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(p.Functions), func(f *Function) bool {
		if method != nil {
			return f.Object == nil || f.Name != method.Name() || f.Signature.Recv() == nil
		}
		return !f.IsExposed || f.Signature == nil || !types.Identical(f.Signature.Params(), signature.Params()) || !types.Identical(f.Signature.Results(), signature.Results())
	})
}
