package effects

import (
	"go/ast"
	"go/types"
	"slices"
)

// accesses is what some code does to a region.
type accesses struct {
	stores, loads []Place
	// isCalled says that a function value in it is called, and isPunned that `unsafe` sees it as another type.
	isCalled, isPunned bool
}

// isUnbounded reports whether the places say too little, if the region is the caller's.
func (a accesses) isUnbounded() bool { return a.isCalled || a.isPunned && len(a.stores) > 0 }

func (a *accesses) add(other accesses) {
	a.stores, a.loads = with(a.stores, other.stores...), with(a.loads, other.loads...)
	a.isCalled, a.isPunned = a.isCalled || other.isCalled, a.isPunned || other.isPunned
}

// region is a set of a union-find structure. It stands for all the memory that some values lead to. Nil stands for none.
type region struct {
	parent *region
	accesses
}

func (r *region) root() *region {
	for r.parent != nil {
		r = r.parent
	}
	return r
}

// join makes one region of some, and returns it.
func join(regions ...*region) (whole *region) {
	for _, r := range regions {
		switch {
		case r == nil:
		case whole == nil:
			whole = r.root()
		case r.root() != whole:
			whole.add(r.root().accesses)
			r.root().parent = whole
		}
	}
	return whole
}

// note adds to the accesses of a region.
func (r *region) note(a accesses) {
	if r != nil {
		r.root().add(a)
	}
}

// traits are the facts about a function that belong to no region.
type traits struct {
	varies, allocates bool
	// recovers says that it may go on after a panic. hidesCalls says that the operand of some panic does more than read, which is not followed.
	recovers, hidesCalls bool
}

func (t *traits) add(other traits) {
	t.varies, t.allocates = t.varies || other.varies, t.allocates || other.allocates
	t.recovers, t.hidesCalls = t.recovers || other.recovers, t.hidesCalls || other.hidesCalls
}

// summary is all that a caller needs to know of a function.
type summary struct {
	traits
	// regions starts with that of the package variables.
	regions []accesses
	// parameters and results hold the index of the region of each. A receiver is the first parameter.
	parameters, results []int
	typeParameters      []*types.TypeParam
}

// mostPlaces bounds the stores, and the loads, of one region.
const mostPlaces = 32

// summarise returns nil if the function may do anything.
func (w *walker) summarise() *summary {
	if w.isUnknown || w.recovers && w.hidesCalls || w.outside.root().isUnbounded() {
		return nil
	}
	s := &summary{traits: w.traits, typeParameters: typeParametersOf(w.function)}
	var roots []*region
	indexOf := func(r *region) int {
		if !slices.Contains(roots, r.root()) {
			roots = append(roots, r.root())
		}
		return slices.Index(roots, r.root())
	}
	indexOf(w.outside)
	for _, r := range w.parameters {
		s.parameters = append(s.parameters, indexOf(r))
	}
	for _, r := range w.results {
		s.results = append(s.results, indexOf(r))
	}
	for _, r := range roots {
		if len(r.stores) > mostPlaces {
			return nil
		}
		if len(r.loads) > mostPlaces {
			s.varies, r.loads = true, nil
		}
		s.regions = append(s.regions, r.accesses)
	}
	return s
}

// apply does to the regions of some arguments what a callee does to those of its parameters. It returns the regions of the results.
func (w *walker) apply(s *summary, typeArguments []types.Type, arguments []*region) (results []*region) {
	w.add(s.traits)
	regions := make([]*region, len(s.regions))
	for i, a := range s.regions {
		a.stores, a.loads = s.instantiated(a.stores, typeArguments), s.instantiated(a.loads, typeArguments)
		regions[i] = &region{accesses: a}
	}
	join(w.outside, regions[0])
	for i, index := range s.parameters {
		join(arguments[i], regions[index])
	}
	for _, index := range s.results {
		results = append(results, regions[index])
	}
	return results
}

// instantiated returns a copy of some places for one instance of a generic function.
// A type that only mentions a parameter stays as it is, and so stands for all its instances.
func (s *summary) instantiated(places []Place, typeArguments []types.Type) (all []Place) {
	for _, p := range places {
		parameter, _ := p.Type.(*types.TypeParam)
		if at := slices.Index(s.typeParameters, parameter); 0 <= at && at < len(typeArguments) {
			p.Type = typeArguments[at]
		}
		all = with(all, p)
	}
	return all
}

func typeParametersOf(f *types.Func) []*types.TypeParam {
	return slices.Collect(f.Signature().TypeParams().TypeParams())
}

// typeArgumentsOf returns those of the function that an expression names.
func typeArgumentsOf(info *types.Info, e ast.Expr) []types.Type {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		return slices.Collect(info.Instances[e].TypeArgs.Types())
	case *ast.SelectorExpr:
		return typeArgumentsOf(info, e.Sel)
	case *ast.IndexExpr:
		return typeArgumentsOf(info, e.X)
	case *ast.IndexListExpr:
		return typeArgumentsOf(info, e.X)
	}
	return nil
}
