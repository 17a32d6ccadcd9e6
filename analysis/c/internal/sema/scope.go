package sema

import (
	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/internal/ir"
)

// symbol is what a name means. A tag is known by its keyword and its name, as in "struct node".
type symbol struct {
	// An object has the first, an enumerator the second, and a type neither.
	object *Object
	value  *Expression
	typ    ctype.Type
	depth  int
}

func (s symbol) isType() bool { return s.object == nil && s.value == nil }

// scopes holds the meanings of each name, the innermost last.
type scopes struct {
	symbols map[string][]symbol
	// declared lists the names in the order of their declarations.
	declared []string
	depth    int
	// visible lists the names below the top level, for debug mode. looksOutside says that another has been sought.
	visible      *ir.Scope
	looksOutside bool
}

// openScope starts a scope, and returns the function that ends it.
func (s *scopes) openScope() (closeScope func()) {
	kept, visible := len(s.declared), s.visible
	s.depth++
	return func() {
		for _, name := range s.declared[kept:] {
			s.symbols[name] = s.symbols[name][:len(s.symbols[name])-1]
		}
		s.declared, s.visible = s.declared[:kept], visible
		s.depth--
	}
}

func (s *scopes) bind(name string, meaning symbol) {
	meaning.depth = s.depth
	s.symbols[name] = append(s.symbols[name], meaning)
	s.declared = append(s.declared, name)
	if o := meaning.object; o != nil && o.Variable == nil {
		o.Variable = &ir.Variable{Name: name}
	}
	if s.depth > 0 {
		s.visible = meaning.before(s.visible, name)
	}
}

func (s *scopes) find(name string) (symbol, bool) {
	meanings := s.symbols[name]
	if len(meanings) == 0 {
		s.looksOutside = true
		return symbol{}, false
	}
	found := meanings[len(meanings)-1]
	s.looksOutside = s.looksOutside || found.depth == 0 || found.object != nil && found.object.IsStatic
	return found, true
}

// before returns a list of names that starts with this meaning of one.
func (s symbol) before(outer *ir.Scope, name string) *ir.Scope {
	scope := &ir.Scope{Name: name, Outer: outer}
	if s.object != nil {
		scope.Variable = s.object.Variable
	} else if s.value != nil {
		scope.Constant = numberOf(s.value)
	}
	return scope
}
