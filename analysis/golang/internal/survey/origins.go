package survey

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"

	"golang.org/x/tools/go/types/typeutil"
)

// A value of the library may be in a state in which its methods panic: a zero `bufio.Scanner`, a copied `strings.Builder`,
// a nil pointer in an interface. That state is not modelled, so the code here accepts the few origins that rule it out.

// maker matches the functions whose first result is fit for use if their arguments are.
var maker = regexp.MustCompile(`^((bufio|bytes|strings)\.New\w+|os\.Open|errors\.New|fmt\.Errorf)$`)

// readyAtZero lists the types whose zero value is fit for use.
var readyAtZero = []string{"strings.Builder", "strings.Reader", "bytes.Buffer", "bytes.Reader"}

// standardFiles lists the package variables that are taken to be fit for use.
var standardFiles = []string{"os.Stdin", "os.Stdout", "os.Stderr", "io.Discard"}

// redirectors lists the functions that may give the standard loggers a writer or a handler that is not fit for use.
var redirectors = []string{"log.SetOutput", "(*log.Logger).SetOutput", "log/slog.SetDefault"}

// IsSturdy reports whether a type is a pointer to one that is fit for use however it was made or copied.
func IsSturdy(t types.Type) bool {
	return slices.Contains([]string{"*strings.Reader", "*bytes.Buffer", "*bytes.Reader"}, nameOf(t))
}

func nameOf(t types.Type) string { return types.TypeString(types.Unalias(t), nil) }

// Origins traces values in the runs that start in one function, whose caller is taken to pass what is fit for use.
type Origins struct {
	*Package
	root    *Function
	reached []*Function
	// shows is [Package.Shows] for the root.
	shows func(name string) bool
	known map[*types.Var]bool
}

// OriginsFrom returns those for a root, given what that is seen to write.
func (p *Package) OriginsFrom(root *Function, shows func(name string) bool) *Origins {
	return &Origins{Package: p, root: root, reached: p.reachable(root), shows: shows, known: map[*types.Var]bool{}}
}

// IsWellMade reports whether a value plainly comes from the root's caller or from a constructor, or is the address of a new variable.
func (o *Origins) IsWellMade(e ast.Expr) bool {
	if pointer, _ := Core(o.Info.TypeOf(e)).(*types.Pointer); pointer != nil && o.isOverwritten(pointer.Elem()) {
		return false
	}
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		return o.holdsWellMade(o.variable(e))
	case *ast.SelectorExpr:
		if o.Info.Selections[e] == nil {
			return o.IsWellMade(e.Sel)
		}
		// A pointer in a field may be nil, which no test shows once it is in an interface.
		return o.isOwnField(e) && !isPointer(o.Info.TypeOf(e)) && !o.shows(e.Sel.Name) && o.IsWellMade(e.X)
	case *ast.UnaryExpr:
		return e.Op == token.AND && o.isWellPlaced(e.X)
	case *ast.CallExpr:
		if o.Info.Types[e.Fun].IsBuiltin() {
			return o.Text(e.Fun) == "new" && o.Info.Types[e.Args[0]].IsType() && o.isReadyAtZero(e.Args[0])
		}
		// The arguments of a constructor are looked at where it is called.
		callee := typeutil.StaticCallee(o.Info, e)
		return callee != nil && maker.MatchString(callee.FullName())
	}
	return false
}

// HasWellMadeReceiver is [Origins.IsWellMade] for what a method is called on.
func (o *Origins) HasWellMadeReceiver(method *ast.SelectorExpr) bool {
	selection := o.Info.Selections[method]
	object, _ := selection.Obj().(*types.Func)
	switch {
	case len(selection.Index()) > 1:
		return false
	case isPointer(object.Signature().Recv().Type()) && !isPointer(o.Info.TypeOf(method.X)):
		return o.isWellPlaced(method.X)
	}
	return o.IsWellMade(method.X)
}

// isWellPlaced reports whether the address of a place is well made.
func (o *Origins) isWellPlaced(e ast.Expr) bool {
	if o.isOverwritten(o.Info.TypeOf(e)) {
		return false
	}
	switch e := ast.Unparen(e).(type) {
	case *ast.CompositeLit:
		return o.isReadyAtZero(e)
	case *ast.Ident:
		use := o.UseOf(o.variable(e))
		_, isLiteral := use.first.(*ast.CompositeLit)
		return (use.startsAtZero || isLiteral) && !use.isReplaced && o.isReadyAtZero(e)
	case *ast.SelectorExpr:
		// Without a pointer on the way, the struct may be a copy.
		return o.isOwnField(e) && isPointer(o.Info.TypeOf(e.X)) && o.isReadyAtZero(e) && o.IsWellMade(e.X)
	}
	return false
}

// isOverwritten reports whether a run may store a whole value of a type of the library, other than to a local by its name.
func (o *Origins) isOverwritten(t types.Type) bool {
	return o.isForeign(t) && o.shows(nameOf(t.Underlying()))
}

func (o *Origins) isForeign(t types.Type) bool {
	named, isNamed := types.Unalias(t).(*types.Named)
	return isNamed && named.Obj().Pkg() != o.Types
}

func (o *Origins) isReadyAtZero(e ast.Expr) bool {
	return slices.Contains(readyAtZero, nameOf(o.Info.TypeOf(e)))
}

// isOwnField reports whether a selector names a field that is not promoted from another.
func (o *Origins) isOwnField(e *ast.SelectorExpr) bool {
	selection := o.Info.Selections[e]
	return selection != nil && selection.Kind() == types.FieldVal && len(selection.Index()) == 1
}

// holdsWellMade reports whether a variable only ever has one value, and that is well made.
func (o *Origins) holdsWellMade(v *types.Var) bool {
	switch {
	case v == nil || o.UseOf(v).IsAssigned:
		return false
	case IsGlobal(v):
		return slices.Contains(standardFiles, v.Pkg().Path()+"."+v.Name())
	}
	if _, isKnown := o.known[v]; !isKnown {
		// A recursion that passes the variable on finds this answer, and so ends.
		o.known[v] = false
		if first := o.UseOf(v).first; first != nil {
			o.known[v] = o.suits(v, first)
		} else {
			o.known[v] = o.isWellPassed(v)
		}
	}
	return o.known[v]
}

// suits reports whether a value is well made, and stays so in a variable.
// An interface of the package's own could name any method of what the library makes, even one that panics.
func (o *Origins) suits(v *types.Var, value ast.Expr) bool {
	hidesType := types.IsInterface(v.Type()) && !types.IsInterface(o.Info.TypeOf(value))
	return (!hidesType || o.isForeign(v.Type())) && o.IsWellMade(value)
}

// isWellPassed reports whether a variable is a parameter to which each call in a run gives what is well made.
func (o *Origins) isWellPassed(v *types.Var) bool {
	isPassed := o.root.Signature.Recv() == v || positionOf(v, o.root) >= 0
	for _, caller := range o.reached {
		for _, call := range caller.Calls {
			if call.Callee == nil || call.Callee.Signature == nil {
				continue
			}
			var isWellMade bool
			switch at := positionOf(v, call.Callee); {
			case call.Callee.Signature.Recv() == v:
				method, _ := ast.Unparen(call.Node.Fun).(*ast.SelectorExpr)
				isWellMade = o.Info.Selections[method] != nil && o.HasWellMadeReceiver(method)
			case at >= 0:
				isWellMade = len(call.Node.Args) == call.Callee.Signature.Params().Len() && o.suits(v, call.Node.Args[at])
			default:
				continue
			}
			if !isWellMade {
				return false
			}
			isPassed = true
		}
	}
	return isPassed
}

// positionOf returns that of a variable among a function's parameters, or -1.
func positionOf(v *types.Var, f *Function) int {
	return slices.Index(slices.Collect(f.Signature.Params().Variables()), v)
}

// noteFirstValues records what the variables of a declaration start with. Of a call's several results, only the first is traced.
func (w *walker) noteFirstValues(n ast.Node) {
	note := func(target ast.Expr, at int, values []ast.Expr) {
		name, _ := target.(*ast.Ident)
		if v, _ := w.Info.Defs[name].(*types.Var); v != nil && !IsGlobal(v) {
			if w.use(v).startsAtZero = len(values) == 0; at < len(values) {
				w.use(v).first = values[at]
			}
		}
	}
	switch n := n.(type) {
	case *ast.ValueSpec:
		for i, name := range n.Names {
			note(name, i, n.Values)
		}
	case *ast.AssignStmt:
		for i, target := range n.Lhs {
			note(target, i, n.Rhs)
		}
	case *ast.ForStmt:
		// Each turn gets a copy of the loop's variables.
		if start, _ := n.Init.(*ast.AssignStmt); start != nil {
			for _, target := range start.Lhs {
				w.noteReplaced(target)
			}
		}
	}
}

func (w *walker) noteReplaced(target ast.Expr) {
	if v := w.variable(target); v != nil {
		w.use(v).isReplaced = true
	}
}
