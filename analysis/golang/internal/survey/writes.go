package survey

import (
	"go/ast"
	"go/types"
	"regexp"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"lariat/analysis/internal/ir"
)

// Shown lists the names of the fields and shared variables that a function's own code is seen to write, and what it does to streams.
func (f *Function) Shown() (names []string) {
	for name, isShown := range f.written {
		if isShown {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

var reflectiveWriter = regexp.MustCompile(`^(reflect\.(Copy|Select)|\(reflect\.Value\)\.(Set\w*|Clear|Grow|Send|TrySend))$`)

// WritesByReflection reports whether a call is there to write a place, or feed a channel, that the code does not name.
func (p *Package) WritesByReflection(call *ast.CallExpr) bool {
	callee := typeutil.StaticCallee(p.Info, call)
	return callee != nil && callee.Pkg().Path() == "reflect" && reflectiveWriter.MatchString(callee.FullName())
}

// writeFields notes a store of a whole value.
func (w *walker) writeFields(t types.Type) {
	switch core := Core(t).(type) {
	case nil:
		w.function.written[ir.Unnamed] = w.function.written[ir.Unnamed] || t != nil
	case *types.Array:
		w.function.written[ir.Nameless] = true
		w.writeFields(core.Elem())
	case *types.Struct:
		for field := range core.Fields() {
			w.function.written[field.Name()] = true
			w.writeFields(field.Type())
		}
	}
}

// writeElements is for `copy`, `clear` and `append`.
func (w *walker) writeElements(container ast.Expr) {
	if slice, _ := Core(w.Info.TypeOf(container)).(*types.Slice); slice != nil {
		w.function.written[ir.Nameless] = true
		w.function.written[ir.Rewinding] = w.function.written[ir.Rewinding] || w.MayBeStream(slice.Elem())
		w.writeFields(slice.Elem())
	}
}

// assign notes a store to a place.
func (w *walker) assign(e ast.Expr) {
	w.write(e, false)
	if v := w.variable(e); e != nil && (v == nil || !w.function.Declares(v)) {
		w.writeFields(w.Info.TypeOf(e))
	}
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
		if isAddress {
			w.addressedFields[e.Sel.Name] = true
		}
		if written[e.Sel.Name] = true; w.Info.Selections[e] == nil {
			w.write(e.Sel, isAddress)
		} else if !isPointer(w.Info.TypeOf(e.X)) {
			w.write(e.X, isAddress)
		}
	case *ast.IndexExpr:
		if _, isMap := Core(w.Info.TypeOf(e.X)).(*types.Map); isMap {
			written[ir.MapSize], written[ir.MapKeys] = true, true
		} else if written[ir.Nameless] = true; w.isArray(e.X) {
			w.write(e.X, isAddress)
		}
	case *ast.StarExpr:
		written[ir.Nameless] = true
	}
}

func (w *walker) writeVariable(v *types.Var, isAddress bool) {
	use, f := w.use(v), w.function
	use.IsAssigned, use.IsAddressed = true, use.IsAddressed || isAddress
	if !f.Declares(v) {
		use.IsAssignedWithin, f.written[v.Name()], f.assigns = !IsGlobal(v), true, append(f.assigns, v)
	}
}
