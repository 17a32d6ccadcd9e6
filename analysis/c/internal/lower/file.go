// Package lower turns parsed C into the program form: it resolves names, works
// out types, follows small calls, and decides what a store or a call may change.
package lower

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"sync"

	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/survey"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
	"lariat/internal/source"
)

// What a verdict may take for granted.
const (
	noOverflow     = program.NoOverflow
	oneArray       = "a pointer stays within its array"
	sameArray      = "pointers that are ordered lead to elements of one array"
	validMemory    = program.ValidMemory
	strictAliasing = "a store changes no object of an incompatible type"
	signedChar     = "`char` is signed"
	trapsOnZero    = "dividing by zero stops the program"
	validShift     = "a shift is by less than the width of its type"
	assertsEnabled = "`assert` is not turned off"
)

// Options say how a file was read.
type Options struct {
	Target ctype.Target
	// Unseen holds an assumption for each header that was not found, or the like. MissesHeader says that there is such a header.
	Unseen       []string
	MissesHeader bool
	// Altered, Weak and Aliases are the preprocessor's.
	Altered []source.Span
	Weak    []string
	Aliases map[string]string
	// IsHeader says that other code shares the file's static variables.
	IsHeader bool
	// Entry, if set, names the function at which a whole program starts.
	Entry string
	// KeepsFirstValue, if set, reports whether the constructors of other files surely leave a variable alone.
	KeepsFirstValue func(ctx context.Context, name string) bool
	// Wanted, if set, picks the items to lower by their places.
	Wanted func(source.Span) bool
	// Focus, if set, does too, but the unit still has all the routines.
	Focus *source.Span
}

// file is what all functions share.
type file struct {
	knownEnds []program.Limit
	Options
	notes  []syntax.Note
	scope  *scope
	survey *survey.File
	// statics holds the symbol of each static local, so that inlined copies share it.
	statics map[*syntax.Declarator]*symbol
	// functions holds what all the declarations of each function say.
	functions map[string]*declaredFunction
	// pointers holds the function type of each call through a pointer that has been lowered.
	pointers map[*syntax.Node]ctype.Type
	// hasConstructors says that code may run before `main`, and hasAliases that a global may have two names.
	hasConstructors, hasAliases bool
	// symbols counts declarations, and keys numbers the things that are known by their address.
	symbols int
	keys    map[any]int

	routines map[*survey.Function]*program.Routine
	// before holds where the item before each ends.
	before map[*syntax.Item]int
	// lowering is held while a graph is made for a proof.
	lowering sync.Mutex
}

// declaredFunction is what is said of a function, apart from its type.
type declaredFunction struct {
	attributes         syntax.Attributes
	inSystem, isStatic bool
	// differsFromLibrary says that the library has a function of its name, with another type.
	differsFromLibrary bool
}

// File lowers every function of the main file that has a loop or a label.
func File(ctx context.Context, parsed *syntax.File, options Options) *program.Unit {
	f := &file{
		Options: options, notes: parsed.Notes, scope: newScope(nil),
		keys: map[any]int{}, routines: map[*survey.Function]*program.Routine{}, before: map[*syntax.Item]int{},
		statics: map[*syntax.Declarator]*symbol{}, functions: map[string]*declaredFunction{}, pointers: map[*syntax.Node]ctype.Type{},
	}
	// The survey needs the declarations, which need none of its answers.
	f.survey = survey.Survey(nil, nil, f.declared, f.says)
	top := f.newLowerer(ctx, program.Plan{}, false)
	for i, item := range parsed.Items {
		if top.declareItem(item); i > 0 {
			f.before[item] = syntax.SpanOf(parsed.Items[i-1].Tokens).End
		}
	}
	f.survey = survey.Survey(parsed.Items, f.Aliases, f.declared, f.says)
	definitions := map[*syntax.Item]*survey.Function{}
	for _, definition := range f.survey.Functions {
		definitions[definition.Item] = definition
	}
	if f.Entry != "" && !f.survey.HasBody(f.Entry) && f.Wanted == nil {
		return &program.Unit{Errors: []source.Error{{Message: "the entry `" + f.Entry + "` is not defined in this file"}}}
	}
	f.makeRoutines(parsed.Items)
	unit := &program.Unit{Obstacles: f.survey.Obstacles, ReplacesLibrary: f.survey.HasReplacements()}
	for _, item := range parsed.Items {
		if ctx.Err() == nil && !item.InHeader() && syntax.Mentions(item.Tokens, "for", "while", "do", "goto") && f.wants(syntax.SpanOf(item.Tokens)) {
			f.addItem(ctx, unit, item, definitions[item])
		}
		if definition := definitions[item]; definition != nil && definition.Unjudged && item.Tokens[0].In.IsMainAgain {
			unit.Obstacles = append(unit.Obstacles, survey.Unread(item.Tokens[:1], "`"+definition.Name+"` in the copy of this file that it includes"))
		}
	}
	if f.Wanted == nil {
		routines, recursions := f.ownRoutines()
		if unit.Routines, unit.Obstacles = routines, append(unit.Obstacles, recursions...); f.Focus == nil {
			unit.Obstacles = append(unit.Obstacles, f.hiddenRecursion(ctx)...)
		}
	}
	slices.SortStableFunc(unit.Obstacles, func(a, b source.Error) int { return a.Span.Start - b.Span.Start })
	return unit
}

func (o Options) wants(item source.Span) bool {
	return (o.Wanted == nil || o.Wanted(item)) && (o.Focus == nil || item.Start <= o.Focus.End && o.Focus.Start <= item.End)
}

func (f *file) addItem(ctx context.Context, unit *program.Unit, item *syntax.Item, definition *survey.Function) {
	lowered, read, cause := &program.Function{Entry: &program.Block{}}, map[*syntax.Token]bool{}, ""
	if definition != nil {
		if graph, met, why := f.graphOf(ctx, definition, program.Plan{}); why == "" {
			lowered, read = graph, met
		} else {
			lowered.Name, cause = definition.Name, why
		}
	}
	if cause != "" && definition.Unsupported == "" {
		unit.Obstacles = append(unit.Obstacles, survey.Unread(item.Body.Tokens[:1], cause))
	}
	lowered.Loops = merge(lowered.Loops, unreadLoops(item.Tokens, read, cmp.Or(cause, syntax.Unparsed)))
	if len(lowered.Loops) > 0 {
		unit.Functions = append(unit.Functions, lowered)
	}
}

// hiddenRecursion lowers a function, if it has not been, to learn the types of the pointers that it calls.
func (f *file) hiddenRecursion(ctx context.Context) []source.Error {
	tried := map[*survey.Function]bool{}
	return f.survey.HiddenRecursion(func(in *survey.Function, call *syntax.Node, callee *survey.Function) bool {
		if _, known := f.pointers[call]; !known && !tried[in] {
			tried[in] = true
			f.graphOf(ctx, in, program.Plan{})
		}
		pointed, s := f.pointers[call], f.scope.find(callee.Name, f.symbols)
		return pointed.Kind != ctype.Function || s.kind != function || ctype.MayCall(pointed, s.typ)
	})
}

// declareItem enters the names of a top-level item.
func (l *lowerer) declareItem(item *syntax.Item) {
	if item.Declaration != nil {
		l.declaration(item.Declaration)
		return
	}
	// Any name outside brackets may be one that it declares.
	depth, tokens := 0, item.Tokens
	for i, t := range tokens[:len(tokens)-1] {
		switch next := tokens[i+1]; {
		case t.Is("(") || t.Is("{") || t.Is("["):
			depth++
		case t.Is(")") || t.Is("}") || t.Is("]"):
			depth--
		case depth > 0 || i == 0 || !syntax.IsName(t) || library.IsType(t.Text):
		case next.Is(";") || next.Is(",") || next.Is("=") || next.Is("[") || next.Is("(") && item.Body != nil || next.Kind == cpp.Unseen:
			if s := l.find(t.Text); s == nil || s.kind != typeName {
				l.distrust(t.Text, syntax.Unparsed)
			}
		}
	}
}

func (f *file) declared(name string) survey.Declared {
	symbols := f.scope.symbols[name]
	switch {
	case len(symbols) == 0:
		return survey.Undeclared
	case slices.ContainsFunc(symbols, func(b binding) bool { return b.kind != function }):
		return survey.AsOther
	case f.functions[name].inSystem && !f.mayBeReplaced(name):
		return survey.AsSystemFunction
	case f.Target.Freestanding && !strings.HasPrefix(name, "__") || f.mayBeReplaced(name):
		return survey.AsOwnFunction
	case f.functions[name].isStatic || f.functions[name].differsFromLibrary:
		return survey.AsOwnFunction
	}
	return survey.AsFunction
}

// says reports whether any declaration of a function has one of some attributes.
func (f *file) says(name string, attributes ...string) bool {
	return f.functions[name] != nil && f.functions[name].attributes.Has(attributes...)
}

// mayBeReplaced reports whether another file's definition can win over this one's.
func (f *file) mayBeReplaced(name string) bool { return f.says(name, "weak") }

// isSelfContained reports whether no header could change the meaning of a function, given that it names only its own variables.
func (f *file) isSelfContained(definition *survey.Function) bool {
	span := syntax.SpanOf(definition.Tokens)
	next, _ := slices.BinarySearchFunc(f.Altered, span.Start, func(s source.Span, start int) int { return s.Start - start })
	return !definition.Damaged && (next == 0 || f.Altered[next-1].End <= span.Start) && (next == len(f.Altered) || f.Altered[next].Start > span.End) &&
		!slices.ContainsFunc(definition.Tokens, func(t syntax.Token) bool {
			return !t.In.IsMain || t.FromMacro || t.Is("enum") || t.Is("struct") || t.Is("union")
		})
}
