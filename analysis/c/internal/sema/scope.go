package sema

import "lariat/analysis/c/internal/ctype"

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
}

// openScope starts a scope, and returns the function that ends it.
func (s *scopes) openScope() (closeScope func()) {
	kept := len(s.declared)
	s.depth++
	return func() {
		for _, name := range s.declared[kept:] {
			s.symbols[name] = s.symbols[name][:len(s.symbols[name])-1]
		}
		s.declared = s.declared[:kept]
		s.depth--
	}
}

func (s *scopes) bind(name string, meaning symbol) {
	meaning.depth = s.depth
	s.symbols[name] = append(s.symbols[name], meaning)
	s.declared = append(s.declared, name)
}

func (s *scopes) find(name string) (symbol, bool) {
	meanings := s.symbols[name]
	if len(meanings) == 0 {
		return symbol{}, false
	}
	return meanings[len(meanings)-1], true
}
