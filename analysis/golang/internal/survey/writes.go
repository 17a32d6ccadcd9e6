package survey

import (
	"go/ast"
	"go/types"
	"maps"
	"regexp"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"lariat/analysis/internal/program"
	"lariat/internal/graph"
)

// Names under which [Package.Shows] knows stores that have none of their own.
const (
	Pointed = program.Nameless
	MapSize = "len of a map"
	MapKeys = "keys of a map"
	MapHas  = "key of a map"
	// Buffered is a write to a `bytes.Buffer`, and Unbuffered a read of one, or its gift to a reader.
	Buffered   = "into a buffer"
	Unbuffered = "out of a buffer"
	// Lent is the use of one as an interface that writes.
	Lent = "a buffer as a writer"
	// Rewinder is the use of a method such as `UnreadByte` as a value.
	Rewinder = "a method that rewinds"
	// OwnReader is the use of a reader that the package can move by its fields.
	OwnReader = "a reader of the package"
	// anyField is a store of a value whose type is not known.
	anyField = "any field"
)

// Shows reports whether a function, or one that it may call or hands out, is seen to write a field or a shared variable of some name.
func (p *Package) Shows(f *Function, name string) bool {
	cycles := p.cycles()
	return p.showing.get(name, func() []bool { return p.cyclesThatShow(cycles, name) })[cycles.indexOf[f]]
}

func (p *Package) cyclesThatShow(cycles condensation, name string) []bool {
	isPlace := !slices.Contains([]string{program.Rewinding, Buffered, Unbuffered, Lent, Rewinder, OwnReader}, name)
	writes := func(g *Function) bool {
		return g.written[name] || g.written[anyField] && isPlace || g.writesThroughPointer && p.addressed[name] ||
			name == Pointed && slices.ContainsFunc(slices.Collect(maps.Keys(g.written)), func(own string) bool { return p.addressed[own] })
	}
	shows := make([]bool, len(cycles.members))
	for i, members := range cycles.members {
		shows[i] = slices.ContainsFunc(members, writes) || slices.ContainsFunc(cycles.successors[i], func(next int) bool { return shows[next] })
	}
	return shows
}

// condensation is a graph of strongly connected components. Each comes after those that it leads to.
type condensation struct {
	members    [][]*Function
	successors [][]int
	indexOf    map[*Function]int
}

func (p *Package) condense() condensation {
	leadsTo := func(f *Function) []*Function { return slices.Concat(p.Targets(f), f.HandsOut) }
	c := condensation{members: graph.Components(p.Functions, leadsTo), indexOf: map[*Function]int{}}
	for i, members := range c.members {
		var successors []int
		for _, f := range members {
			c.indexOf[f] = i
		}
		for _, f := range members {
			for _, next := range leadsTo(f) {
				successors = append(successors, c.indexOf[next])
			}
		}
		slices.Sort(successors)
		c.successors = append(c.successors, slices.Compact(successors))
	}
	return c
}

// IsAddressed reports whether the package takes the address of a variable or a field of some name.
func (p *Package) IsAddressed(name string) bool { return p.addressed[name] }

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
		w.function.written[anyField] = w.function.written[anyField] || t != nil
	case *types.Array:
		w.function.written[Pointed] = true
		w.writeFields(core.Elem())
	case *types.Struct:
		if core.NumFields() > 0 && core.Field(0).Pkg() != w.Types {
			// A struct of the library goes by its underlying type, which no conversion changes.
			w.function.written[nameOf(core)] = true
		}
		for field := range core.Fields() {
			w.function.written[field.Name()] = true
			w.writeFields(field.Type())
		}
	}
}

// writeElements is for `copy`, `clear` and `append`.
func (w *walker) writeElements(container ast.Expr) {
	if slice, _ := Core(w.Info.TypeOf(container)).(*types.Slice); slice != nil {
		w.function.written[Pointed] = true
		w.writeFields(slice.Elem())
	}
}

// assign notes a store to a place.
func (w *walker) assign(e ast.Expr) {
	w.write(e, false)
	w.noteReplaced(e)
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
		w.addressed[e.Sel.Name] = w.addressed[e.Sel.Name] || isAddress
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
		written[Pointed], w.function.writesThroughPointer = true, true
	}
}

func (w *walker) writeVariable(v *types.Var, isAddress bool) {
	use, f := w.use(v), w.function
	use.IsAssigned, use.IsAddressed = true, use.IsAddressed || isAddress
	w.addressed[v.Name()] = w.addressed[v.Name()] || isAddress
	if !f.Declares(v) {
		use.IsAssignedWithin, f.written[v.Name()], f.assigns = !IsGlobal(v), true, append(f.assigns, v)
	}
}
