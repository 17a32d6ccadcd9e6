package lower

import (
	"slices"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

type symbolKind int

const (
	object symbolKind = iota
	// fixed stands for a value that cannot change: an enumerator, or an argument of an inlined call.
	fixed
	typeName
	function
	// doubtful is declared by code that could not be read, or that `#if` may leave out.
	doubtful
)

// symbol is what a declaration makes of a name. A tag's name starts with its keyword.
type symbol struct {
	kind symbolKind
	name string
	typ  ctype.Type
	// serial is its place among all declarations.
	serial int
	region *syntax.Region
	// value is that of a fixed symbol, and the first value of an object if that is a constant.
	value value
	// cause says why a symbol is doubtful.
	cause string

	// shared marks an object that outlives a call, and exported one that other files can name.
	shared, exported bool
	// escaped says that a pointer to the object may be stored somewhere.
	escaped bool
	// target is the object that a pointer always points to.
	target *symbol
}

type scope struct {
	parent *scope
	// symbols holds the declarations of each name, in order.
	symbols map[string][]*symbol
	// watched are the scope's variables, which need no watching once it ends.
	watched []*watched
}

func newScope(parent *scope) *scope { return &scope{parent: parent, symbols: map[string][]*symbol{}} }

// find returns what a name means in a region, among the symbols up to a serial.
func (s *scope) find(name string, region *syntax.Region, serial int) *symbol {
	for ; s != nil; s = s.parent {
		symbols := s.symbols[name]
		for _, candidate := range slices.Backward(symbols) {
			if candidate.serial <= serial && candidate.region.Encloses(region) {
				return candidate
			}
		}
		if s.parent == nil && len(symbols) > 0 {
			if symbols[0].kind == function {
				return symbols[0]
			}
			return &symbol{kind: doubtful, name: name, cause: "`#if`"}
		}
	}
	return nil
}

func (l *lowerer) find(name string) *symbol { return l.scope.find(name, l.region, l.file.symbols) }

// findHere returns what the innermost scope itself declares a name to be.
func (l *lowerer) findHere(name string) *symbol {
	for _, candidate := range slices.Backward(l.scope.symbols[name]) {
		if candidate.region.Encloses(l.region) {
			return candidate
		}
	}
	return nil
}

func (l *lowerer) enter(s *symbol) *symbol {
	l.file.symbols++
	if s.serial = l.file.symbols; l.atTopLevel() {
		s.region = l.region
	}
	l.scope.symbols[s.name] = append(l.scope.symbols[s.name], s)
	return s
}

func (l *lowerer) atTopLevel() bool { return l.scope == l.file.scope }

func (l *lowerer) openScope() { l.scope = newScope(l.scope) }

func (l *lowerer) closeScope() {
	for _, w := range l.scope.watched {
		w.last = len(l.writes)
	}
	l.scope = l.scope.parent
}

// distrust gives up on a name for the rest of the scope. It may still mean what it did before.
func (l *lowerer) distrust(name, cause string) {
	if outer := l.find(name); outer != nil {
		outer.escaped = true
	}
	l.enter(&symbol{kind: doubtful, name: name, cause: cause})
}

// lookup resolves the names in the comments on a loop whose head is at this point.
func (l *lowerer) lookup() func(string) program.Expr {
	s, region, serial, time := l.scope, l.region, l.file.symbols, len(l.writes)
	variables, undeclared, cells := l.variables, l.undeclared, l.cellsByName
	return func(name string) program.Expr {
		found := s.find(name, region, serial)
		if found == nil {
			found = undeclared[name]
		}
		switch {
		case found != nil && found.kind == fixed:
			return found.value.expr
		case found != nil && found.typ.IsScalar() && variables[found] != nil:
			return variables[found]
		case found != nil && found.kind == object && found.typ.Const && found.value.expr != nil:
			return found.value.expr
		}
		for _, cell := range slices.Backward(cells[name]) {
			if cell.first <= time && time < cell.last {
				return cell.variable
			}
		}
		return nil
	}
}
