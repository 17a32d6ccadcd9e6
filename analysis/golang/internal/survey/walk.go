package survey

import (
	"go/ast"
	"go/token"
	"go/types"
	"go/version"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"lariat/analysis/internal/ir"
)

type walker struct {
	*Package
	function *Function
	// called holds the expressions that name a callee, and later the calls that `go` and `defer` make.
	called map[ast.Node]bool
	later  map[*ast.CallExpr]bool
	// selected holds the uses of a method's receiver that only name a member.
	selected map[ast.Expr]bool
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
	if p.isMethodExpression(call.Fun) {
		return nil
	}
	if object := typeutil.StaticCallee(p.Info, call); object != nil {
		return p.byObject[object.Origin()]
	}
	return nil
}

func (p *Package) isMethodExpression(e ast.Expr) bool {
	selector, _ := ast.Unparen(e).(*ast.SelectorExpr)
	selection := p.Info.Selections[selector]
	return selection != nil && selection.Kind() == types.MethodExpr
}

func (w *walker) walk(root ast.Node) {
	w.called, w.later = map[ast.Node]bool{}, map[*ast.CallExpr]bool{}
	w.selected = map[ast.Expr]bool{}
	ast.Inspect(root, func(n ast.Node) bool {
		if n == nil {
			return false
		}
		w.function.Size++
		w.noteLoans(n)
		w.noteExchange(n)
		if e, isExpression := n.(ast.Expr); isExpression {
			w.noteType(e)
			w.noteOwnReader(e)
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
			w.notePuns(n)
			w.noteSplit(n)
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

// UsesCgo is why a function that does is unsupported.
var UsesCgo = &ir.Gap{Kind: ir.Unusual, Subject: "a function that uses cgo"}

// noteType rules out a function that uses what a missing package declares, of which the checker says nothing.
func (w *walker) noteType(e ast.Expr) {
	name, _ := e.(*ast.Ident)
	imported, _ := w.Info.Uses[name].(*types.PkgName)
	switch known, isKnown := w.Info.Types[e]; {
	case w.function.IsFaulty:
		return
	case imported != nil && imported.Imported().Path() == "C":
		w.function.Unsupported = UsesCgo
	case imported != nil && len(imported.Imported().Scope().Names()) == 0:
		w.function.Unsupported = &ir.Gap{Kind: ir.Faulty, Subject: "a function that uses `" + imported.Imported().Path() + "`, which was not read"}
	case isKnown && !known.IsBuiltin() && isInvalid(known.Type) || name != nil && w.variable(name) != nil && isInvalid(w.variable(name).Type()):
		w.function.Unsupported = &ir.Gap{Kind: ir.Faulty, Subject: "a function that uses a type which was not read"}
	case imported != nil && imported.Imported() == types.Unsafe:
		w.function.Unsupported = &ir.Gap{Kind: ir.Unusual, Subject: "a function that uses `unsafe`"}
		return
	default:
		return
	}
	w.function.IsFaulty = true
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
				w.assign(target)
				f.written[ir.Rewinding] = f.written[ir.Rewinding] || w.MayBeStream(w.Info.TypeOf(target))
			}
			if v := w.variable(target); v != nil && w.UseOf(v).Literal != nil {
				w.called[ast.Unparen(target)], w.called[n.Rhs[i]] = true, true
			}
		}
	case *ast.IncDecStmt:
		w.write(n.X, false)
	case *ast.RangeStmt:
		if f.HasLoops = true; n.Tok == token.ASSIGN {
			w.assign(n.Key)
			w.assign(n.Value)
		} else if w.sharesLoopVariables(n) {
			w.reused[w.variable(n.Key)], w.reused[w.variable(n.Value)] = true, true
		}
	case *ast.ForStmt:
		f.HasLoops = true
	case *ast.BranchStmt:
		f.HasLoops = f.HasLoops || n.Tok == token.GOTO
		if n.Label != nil && w.Info.Uses[n.Label] == nil {
			// The checker takes a jump to no label for a soft error.
			f.Unsupported, f.IsFaulty = TypeError, true
		}
	case *ast.ReturnStmt:
		for i := 0; len(n.Results) > 0 && f.Signature != nil && i < f.Signature.Results().Len(); i++ {
			w.use(f.Signature.Results().At(i)).IsAssigned = true
		}
	case *ast.SendStmt:
		f.written[ir.Rewinding] = true
	case *ast.DeferStmt:
		f.Defers, w.later[n.Call] = true, true
	case *ast.GoStmt:
		if w.later[n.Call] = true; w.CalleeOf(n.Call) != nil {
			w.launched, f.HandsOut = append(w.launched, w.CalleeOf(n.Call)), append(f.HandsOut, w.CalleeOf(n.Call))
		}
	}
}

// sharesLoopVariables reports whether all turns of a loop have the same variables, as they do before Go 1.22.
func (p *Package) sharesLoopVariables(loop ast.Stmt) bool {
	for file, language := range p.Info.FileVersions {
		if file.FileStart <= loop.Pos() && loop.Pos() < file.FileEnd {
			return version.IsValid(language) && version.Compare(language, "go1.22") < 0
		}
	}
	return false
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
		w.HasRewinder = w.HasRewinder || Rewinds(name.Name) && !w.called[name]
		if isAbstract(object) && !w.called[name] {
			for _, f := range w.MayBe(name) {
				w.handOut(f, name)
			}
		}
	case *types.Var:
		w.handOut(w.UseOf(object).Literal, name)
		if !object.IsField() && !IsGlobal(object) && !w.function.Declares(object) {
			use := w.use(object)
			use.IsCaptured = true
			use.IsAssigned = use.IsAssigned || w.reused[object]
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
	case known.IsBuiltin() && len(n.Args) > 0 && slices.Contains([]string{"delete", "clear", "copy", "append"}, name):
		if w.writeElements(n.Args[0]); name == "delete" || name == "clear" {
			f.written[ir.MapSize], f.written[ir.MapHas] = true, true
		}
	case known.IsBuiltin() || known.IsType():
	case callee != nil:
		isPlain := !w.later[n] && f.Node != nil
		f.Calls, callee.IsExposed = append(f.Calls, Call{n, callee}), callee.IsExposed || !isPlain
		w.called[calleeName(n.Fun)] = true
	default:
		f.Calls = append(f.Calls, Call{Node: n})
		_, isSelected := ast.Unparen(n.Fun).(*ast.SelectorExpr)
		isStatic := typeutil.StaticCallee(w.Info, n) != nil
		if (isSelected || isStatic) && !w.mayBeOwn(n) {
			w.called[calleeName(n.Fun)] = true
		}
		f.written[ir.Rewinding] = f.written[ir.Rewinding] || Rewinds(name)
		if w.WritesByReflection(n) {
			f.written[ir.Unnamed], f.written[ir.Rewinding] = true, true
		}
		reads, writes := w.BufferUse(n)
		f.written[ir.ReadsBuffer], f.written[ir.WritesBuffer] = f.written[ir.ReadsBuffer] || reads, f.written[ir.WritesBuffer] || writes
	}
}

// MakesError reports whether a function of the library never gives nil.
func MakesError(name string) bool { return name == "errors.New" || name == "fmt.Errorf" }

// mayBeOwn reports whether a call names a function of this package, as a method expression does.
func (w *walker) mayBeOwn(call *ast.CallExpr) bool {
	object := typeutil.StaticCallee(w.Info, call)
	return object != nil && object.Pkg() == w.Types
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
	if strings.HasPrefix(n.Sel.Name, "Read") {
		w.function.ReadsFrom[w.Text(n.X)] = true
	}
	selection := w.Info.Selections[n]
	if selection == nil || selection.Kind() != types.MethodVal || isPointer(w.Info.TypeOf(n.X)) {
		return
	}
	if method, _ := selection.Obj().(*types.Func); method != nil && isPointer(method.Signature().Recv().Type()) {
		w.write(n.X, true)
	}
}

func (w *walker) isArray(e ast.Expr) bool {
	_, is := Core(w.Info.TypeOf(e)).(*types.Array)
	return is
}
