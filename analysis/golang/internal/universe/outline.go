package universe

import (
	"context"
	"go/types"
)

// outline is what an importer needs of a package: its declarations, and the bodies of its generic functions, which each importer
// instantiates with its own types. It is much cheaper to check than the whole package. It never changes, so universes share it.
type outline struct {
	types   *types.Package
	imports []*outline
	// generic is the checked syntax. It is kept only if the package has generic functions.
	generic *draft
	// isInert says that it makes no difference when the package is initialised.
	isInert bool
}

func (s *Sources) outline(ctx context.Context, path string) (*outline, error) {
	return s.library.outlines.get(ctx, s.keyOf(path), func() (*outline, error) {
		d, err := s.read(s.library.positions, path)
		if err != nil {
			return nil, err
		}
		hasInit := d.dropInits()
		hasGenerics := d.dropPlainBodies()
		d.emptyValues()
		o := &outline{imports: s.prepare(ctx, d)}
		o.types = d.types
		o.isInert = !hasInit && d.hasInertValues()
		if hasGenerics {
			o.generic = d
		}
		return o, nil
	})
}

// addOutline adds an imported package. go/ssa must also know beforehand of all the generic functions below it, and of what they import.
func (u *Universe) addOutline(o *outline) {
	u.addGenerics(o)
	u.Of(o.types)
}

func (u *Universe) addGenerics(o *outline) {
	if u.isSearched[o] {
		return
	}
	u.isSearched[o] = true
	for _, imported := range o.imports {
		u.addGenerics(imported)
		if o.generic != nil {
			u.Of(imported.types)
		}
	}
	if o.generic != nil {
		u.add(o.generic)
	}
}
