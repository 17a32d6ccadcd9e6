package lower

import (
	"slices"

	"lariat/analysis/c/internal/crash"
	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/internal/program"
)

type symbolKind int

const (
	object symbolKind = iota
	// fixed stands for a value that cannot change: an enumerator, or an argument of an inlined call.
	fixed
	typeName
	function
	// doubtful is declared by code that could not be read.
	doubtful
)

// symbol is what a declaration makes of a name. A tag's name starts with its keyword.
type symbol struct {
	kind symbolKind
	name string
	typ  ctype.Type
	// value is that of a fixed symbol, and the first value of an object if that is a constant.
	value value
	table *table
	// cause says why a symbol is doubtful.
	cause string

	// isParameter is set for those of the function that is judged.
	isEnumerator, isParameter bool
	// shared marks an object that outlives a call, and exported one that other files can name.
	shared, exported bool
	// initialised says that a declaration has given it a value, known or not.
	initialised bool
	// weak says that another file may give it another first value.
	weak bool
	// escaped says that a pointer to the object may be kept in a way that is not shown.
	escaped bool
	// placement changes when a local array or struct is declared again, perhaps somewhere else.
	placement *program.Variable
	// firstFlaws are those of a shared variable when the program starts.
	firstFlaws crash.Flaws
}

// binding is a symbol in a scope, from its place among all declarations on.
type binding struct {
	*symbol
	serial int
}

type scope struct {
	parent *scope
	// symbols holds the declarations of each name, in order.
	symbols map[string][]binding
}

func newScope(parent *scope) *scope { return &scope{parent: parent, symbols: map[string][]binding{}} }

// find returns what a name means among the symbols up to a serial.
func (s *scope) find(name string, serial int) *symbol { return s.binding(name, serial).symbol }

func (s *scope) binding(name string, serial int) binding {
	for ; s != nil; s = s.parent {
		for _, candidate := range slices.Backward(s.symbols[name]) {
			if candidate.serial <= serial {
				return candidate
			}
		}
	}
	return binding{}
}

func (l *lowerer) find(name string) *symbol {
	b := l.scope.binding(name, l.file.symbols)
	l.looksOutside = l.looksOutside || b.serial <= l.firstSerial || b.shared || b.kind == function
	return b.symbol
}

// findHere returns what the innermost scope itself declares a name to be.
func (l *lowerer) findHere(name string) *symbol {
	if symbols := l.scope.symbols[name]; len(symbols) > 0 {
		return symbols[len(symbols)-1].symbol
	}
	return nil
}

// isGlobal reports whether no local declaration hides a name.
func (l *lowerer) isGlobal(name string) bool {
	return l.find(name) == l.file.scope.find(name, l.file.symbols)
}

func (l *lowerer) enter(s *symbol) *symbol {
	l.file.symbols++
	l.scope.symbols[s.name] = append(l.scope.symbols[s.name], binding{s, l.file.symbols})
	return s
}

func (l *lowerer) atTopLevel() bool { return l.scope == l.file.scope }

func (l *lowerer) openScope() { l.scope = newScope(l.scope) }

func (l *lowerer) closeScope() { l.scope = l.scope.parent }

// distrust gives up on a name for the rest of the scope. It may still mean what it did before.
func (l *lowerer) distrust(name, cause string) {
	if outer := l.find(name); outer != nil {
		l.escape(outer)
	}
	l.enter(&symbol{kind: doubtful, name: name, cause: cause})
}
