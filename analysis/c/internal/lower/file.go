// Package lower turns parsed C into the program form: it resolves names, works
// out types, follows small calls, and decides what a store or a call may change.
package lower

import (
	"cmp"
	"context"
	"slices"

	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/survey"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// What a verdict may take for granted.
const (
	noOverflow     = "no signed overflow"
	oneArray       = "a pointer stays within its array"
	validMemory    = "every memory access is valid"
	strictAliasing = "a store changes no object of an incompatible type"
	signedChar     = "`char` is signed"
	trapsOnZero    = "dividing by zero stops the program"
	validShift     = "a shift is by less than the width of its type"
	assertsEnabled = "`assert` is not turned off"
	notVolatile    = "nothing of unknown type is volatile"
)

// file is what all functions share.
type file struct {
	ctx    context.Context
	scope  *scope
	survey *survey.File
	// statics holds the symbol of each static local, so that inlined copies share it.
	statics map[*syntax.Node]*symbol
	// noReturn holds the functions that are declared never to return.
	noReturn map[string]bool
	// hasConstructors says that code may run before `main`.
	hasConstructors bool
	// symbols counts declarations.
	symbols int
}

// File lowers every function that has a loop or a label.
func File(ctx context.Context, items []*syntax.Item) *program.Unit {
	f := &file{ctx: ctx, scope: newScope(nil), statics: map[*syntax.Node]*symbol{}, noReturn: map[string]bool{}}
	// The survey needs the declarations, which need none of its answers.
	f.survey = survey.Survey(nil, f.declared)
	for _, item := range items {
		f.declare(item)
	}
	f.survey = survey.Survey(items, f.declared)
	unit := &program.Unit{Obstacles: f.survey.Obstacles}
	functions := f.survey.Functions
	for _, item := range items {
		var surveyed *survey.Function
		if item.Function != nil {
			surveyed, functions = functions[0], functions[1:]
		}
		if ctx.Err() != nil || !syntax.Mentions(item.Tokens, "for", "while", "do", "goto") {
			continue
		}
		lowered, read, cause := &program.Function{Entry: &program.Block{}}, map[*syntax.Token]bool{}, ""
		if surveyed != nil {
			lowered.Name = item.Function.Name
			cause = f.function(lowered, surveyed, read)
		}
		if cause != "" && surveyed.Unsupported == "" {
			unit.Obstacles = append(unit.Obstacles, survey.Unread(item.Function.Body.Tokens[:1], cause))
		}
		lowered.Loops = merge(lowered.Loops, unreadLoops(item.Tokens, read, cmp.Or(cause, syntax.Unparsed)))
		if len(lowered.Loops) > 0 {
			unit.Functions = append(unit.Functions, lowered)
		}
	}
	return unit
}

// declare enters the names of a top-level item.
func (f *file) declare(item *syntax.Item) {
	header := item.Tokens
	if item.Function != nil {
		header = item.Function.Header
	}
	f.hasConstructors = f.hasConstructors || syntax.Mentions(header, "constructor", "__constructor__")
	f.noteNoReturn(header)
	l := f.newLowerer(item.Region, false)
	for _, declaration := range item.Declarations {
		l.declaration(declaration)
	}
	if item.Declarations != nil || item.Function != nil {
		return
	}
	depth := 0
	for i, t := range header[:len(header)-1] {
		next := header[i+1]
		switch {
		case t.Is("(") || t.Is("{") || t.Is("["):
			depth++
		case t.Is(")") || t.Is("}") || t.Is("]"):
			depth--
		case depth > 0 || i == 0 || !syntax.IsName(t) || syntax.IsMacroName(t.Text) && !next.Is(";") && !next.Is("="):
		case next.Is(";") || next.Is(",") || next.Is("=") || next.Is("[") || next.Doubt != "" && !next.Is("(") ||
			syntax.IsMacroName(next.Text) && !syntax.Mentions(header[:i], "struct", "union", "enum"):
			if _, standard := library.Type(t.Text); !standard {
				l.distrust(t.Text, cmp.Or(t.Doubt, syntax.Unparsed))
			}
		}
	}
}

// noteNoReturn finds the function in a declaration that says it never returns.
func (f *file) noteNoReturn(tokens []syntax.Token) {
	name, says, depth, inParameters := "", false, 0, false
	for i, t := range tokens {
		switch {
		case t.Is("("):
			depth++
		case t.Is(")"):
			depth--
			inParameters = inParameters && depth > 0
		case inParameters:
		case syntax.Mentions(tokens[i:i+1], "_Noreturn", "noreturn", "__noreturn__", "NORETURN"):
			says = true
		case depth > 0 || t.Is("__attribute__") || t.Is("__declspec"):
		case t.Is(",") || t.Is("{") || t.Is("=") || t.Is("typedef"):
			return
		case name == "" && syntax.IsName(t) && i+1 < len(tokens) && tokens[i+1].Is("("):
			name, inParameters = t.Text, true
		}
	}
	if says {
		f.noReturn[name] = true
	}
}

func (f *file) declared(name string) survey.Declared {
	symbols := f.scope.symbols[name]
	switch {
	case len(symbols) == 0:
		return survey.Undeclared
	case slices.ContainsFunc(symbols, func(s *symbol) bool { return s.kind != function }):
		return survey.AsOther
	}
	return survey.AsFunction
}
