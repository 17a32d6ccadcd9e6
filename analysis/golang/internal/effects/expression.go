package effects

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"lariat/analysis/golang/internal/survey"
)

// location is where a value is kept. It has no place if that is in a local variable, or nowhere.
type location struct {
	region *region
	place  *Place
}

func (w *walker) load(l location) *region {
	if l.place != nil {
		l.region.note(accesses{loads: []Place{*l.place}})
	}
	return l.region
}

func (w *walker) overwrite(l location) {
	if l.place != nil {
		l.region.note(accesses{stores: []Place{*l.place}})
	}
}

// store assigns a value of some region.
func (w *walker) store(target ast.Expr, value *region) location {
	l := w.locate(target)
	w.overwrite(l)
	if holdsPointers(w.TypeOf(target)) {
		join(l.region, value)
	}
	return l
}

// holdsPointers reports whether a value may lead to memory that can change. That of a string cannot.
func holdsPointers(t types.Type) bool {
	if t == nil {
		return false
	}
	switch core := survey.Core(t).(type) {
	case *types.Basic:
		return core.Kind() == types.UnsafePointer
	case *types.Array:
		return holdsPointers(core.Elem())
	case *types.Struct:
		return slices.ContainsFunc(slices.Collect(core.Fields()), func(field *types.Var) bool { return holdsPointers(field.Type()) })
	}
	return true
}

// value evaluates an expression, and returns the region that it leads to.
func (w *walker) value(e ast.Expr) *region {
	if e == nil || w.isUnknown {
		return nil
	}
	if known := w.Types[e]; known.Value != nil || known.IsType() {
		return nil
	}
	r := w.load(w.locate(e))
	switch {
	case !holdsPointers(w.TypeOf(e)):
		return nil
	case r == nil:
		return &region{}
	}
	return r
}

// values evaluates a list for some number of targets. One expression may give them all.
func (w *walker) values(list []ast.Expr, count int) (regions []*region) {
	if len(list) == 1 && count > 1 {
		if call, isCall := ast.Unparen(list[0]).(*ast.CallExpr); isCall {
			return w.call(call)
		}
	}
	regions = make([]*region, count)
	for i, e := range list {
		regions[i] = w.value(e)
	}
	return regions
}

// locate evaluates all of an expression but its last load.
func (w *walker) locate(e ast.Expr) location {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		return w.named(e)
	case *ast.SelectorExpr:
		return w.selected(e)
	case *ast.IndexExpr:
		return w.indexed(e)
	case *ast.IndexListExpr:
		return location{region: w.functionValue(e.X)}
	case *ast.StarExpr:
		return location{w.value(e.X), &Place{Kind: Pointed, Type: w.TypeOf(e)}}
	default:
		return location{region: w.computed(e)}
	}
}

func (w *walker) named(name *ast.Ident) location {
	switch object := w.ObjectOf(name).(type) {
	case *types.Func:
		return location{region: w.functionValue(name)}
	case *types.Var:
		switch {
		case !survey.IsGlobal(object):
			return location{region: w.regionOf(object)}
		case object.Exported():
			return location{w.outside, &Place{Kind: Pointed, Type: object.Type()}}
		}
		return location{w.outside, &Place{Kind: Variable, Type: object.Type(), Name: object.Name()}}
	}
	return location{}
}

func (w *walker) selected(e *ast.SelectorExpr) location {
	switch selection := w.Selections[e]; {
	case selection == nil:
		return w.named(e.Sel)
	case selection.Kind() == types.FieldVal:
		return w.follow(e.X, selection.Index())
	}
	return location{region: w.functionValue(e)}
}

// follow returns the member that a path of indexes leads to from an expression.
func (w *walker) follow(e ast.Expr, path []int) location {
	l, t := w.locate(e), w.TypeOf(e)
	for _, index := range path {
		isInMemory := l.place != nil
		if pointer, isPointer := survey.Core(t).(*types.Pointer); isPointer {
			w.load(l)
			t, isInMemory = pointer.Elem(), true
		}
		field := survey.Core(t).(*types.Struct).Field(index)
		if isInMemory {
			l.place = &Place{Kind: Member, Type: field.Type(), Owner: t, Name: field.Name()}
		}
		t = field.Type()
	}
	return l
}

func (w *walker) indexed(e *ast.IndexExpr) location {
	t := w.TypeOf(e.X)
	if _, isInstance := t.(*types.Signature); isInstance {
		return location{region: w.functionValue(e.X)}
	}
	index := w.value(e.Index)
	if _, isArray := survey.Core(t).(*types.Array); !isArray {
		// A map may keep its key.
		return w.contents(join(w.value(e.X), index), t)
	}
	array := w.locate(e.X)
	if array.place == nil {
		return array
	}
	return w.contents(array.region, t)
}

// contents returns the elements or the entries of a value.
func (w *walker) contents(r *region, t types.Type) location {
	switch core := survey.Core(t).(type) {
	case nil:
		// A type parameter may be several kinds of sequence, with one type of element.
		for _, term := range survey.Terms(t) {
			if l := w.contents(r, term); l.place != nil {
				return l
			}
		}
	case *types.Map:
		return location{r, &Place{Kind: Entries, Type: t}}
	case *types.Pointer:
		return w.contents(r, core.Elem())
	case *types.Slice:
		return location{r, &Place{Kind: Element, Type: core.Elem()}}
	case *types.Array:
		return location{r, &Place{Kind: Element, Type: core.Elem()}}
	}
	return location{}
}

// computed evaluates an expression that names no place.
func (w *walker) computed(e ast.Expr) *region {
	switch e := e.(type) {
	case *ast.CallExpr:
		return join(w.call(e)...)
	case *ast.FuncLit:
		return w.literal(e)
	case *ast.CompositeLit:
		return w.composite(e)
	case *ast.TypeAssertExpr:
		return w.value(e.X)
	case *ast.SliceExpr:
		w.value(e.Low)
		w.value(e.High)
		w.value(e.Max)
		return w.load(w.locate(e.X))
	case *ast.BinaryExpr:
		w.value(e.X)
		w.value(e.Y)
	case *ast.UnaryExpr:
		if e.Op == token.AND {
			return w.address(w.locate(e.X))
		}
		w.isUnknown = w.isUnknown || e.Op == token.ARROW
		w.value(e.X)
	}
	return nil
}

func (w *walker) address(l location) *region {
	// An element may be one of a local array, or of the slice that holds variadic arguments.
	w.allocates = w.allocates || l.place == nil || l.place.Kind == Element
	return l.region
}

func (w *walker) composite(e *ast.CompositeLit) *region {
	// An element may leave out its `&`.
	w.allocates = true
	whole := &region{}
	for _, element := range e.Elts {
		if pair, isPair := element.(*ast.KeyValueExpr); isPair {
			join(whole, w.value(pair.Key))
			element = pair.Value
		}
		join(whole, w.value(element))
	}
	return whole
}
