// Package effects works out, from the source of a dependency, what a call of one of its functions may store to and load from.
//
//	func (b *Builder) Reset() { b.addr, b.buf = nil, nil }
//
// stores to the members `addr` and `buf` of some Builder, and to nothing else. What a function makes for itself does not count,
// so `strings.Fields`, which fills a new slice, stores to nothing.
//
// The invariant is that two values which may lead to the same memory are in one region, as in Steensgaard's analysis.
// A region that holds no parameter and no package variable is then memory that the caller has never seen.
// Nothing is known of a function that may synchronise with another goroutine, or run code that its source does not name.
package effects

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"
)

// Effects is what a call may do to the memory that was there before it.
type Effects struct {
	Stores, Loads []Place
	// Varies says that the results may differ though the arguments and the Loads are the same.
	Varies bool
	// Allocates says that a pointer among the results may be new.
	Allocates bool
}

// Place is a kind of storage. Its types are from another run of the type checker, so only their structure has a meaning.
type Place struct {
	Kind Kind
	// Type is that of what it holds, or of the map for [Entries].
	Type types.Type
	// Owner is the struct of a [Member]. Name is that of a member or a [Variable].
	Owner types.Type
	Name  string
}

// Kind says how the code comes to a place.
type Kind uint8

// The kinds of place.
const (
	// Pointed is whatever a pointer leads to, which may be a place of any other kind.
	Pointed Kind = iota
	Member
	// Element is one of a slice or an array, and Entries are those of a map.
	Element
	Entries
	// Variable is a package's, and is not exported.
	Variable
)

func (p Place) isSame(q Place) bool {
	isSameOwner := p.Owner == q.Owner || p.Owner != nil && q.Owner != nil && types.Identical(p.Owner, q.Owner)
	return p.Kind == q.Kind && p.Name == q.Name && isSameOwner && types.Identical(p.Type, q.Type)
}

// with adds the places that a list lacks.
func with(places []Place, more ...Place) []Place {
	for _, p := range more {
		if !slices.ContainsFunc(places, p.isSame) {
			places = append(places, p)
		}
	}
	return places
}

// OfCall returns the effects of a call of another package's function, or nil if it may do anything.
func (f *Finder) OfCall(info *types.Info, call *ast.CallExpr) *Effects {
	callee := typeutil.StaticCallee(info, call)
	if callee == nil {
		return nil
	}
	return f.of(callee, typeArgumentsOf(info, call.Fun))
}

// OfMethod is like [Finder.OfCall].
func (f *Finder) OfMethod(method *types.Func) *Effects { return f.of(method, nil) }

func (f *Finder) of(callee *types.Func, typeArguments []types.Type) *Effects {
	f.library.mu.Lock()
	defer f.library.mu.Unlock()
	s := f.summaryOf(callee)
	if s == nil {
		return nil
	}
	effects := &Effects{Varies: s.varies, Allocates: s.allocates}
	// The first region is that of the package variables.
	for _, index := range append([]int{0}, s.parameters...) {
		r := s.regions[index]
		if r.isUnbounded() {
			return nil
		}
		effects.Stores = with(effects.Stores, s.instantiated(r.stores, typeArguments)...)
		effects.Loads = with(effects.Loads, s.instantiated(r.loads, typeArguments)...)
		effects.Varies = effects.Varies || r.isPunned
	}
	return effects
}
