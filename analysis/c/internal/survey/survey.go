// Package survey finds, from names alone, what each function of a file may
// change and call. It errs toward more: lowering needs the answers before it
// has met the code concerned.
package survey

import (
	"maps"
	"slices"

	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/syntax"
	"lariat/internal/source"
)

// Effects is what some code may change, apart from its own local variables.
type Effects struct {
	// Named holds the names of global and static variables.
	Named map[string]bool
	// Memory stands for whatever a pointer can reach, and Anything for that and every global.
	Memory, Anything bool
}

// None reports whether nothing changes.
func (e Effects) None() bool { return !e.Memory && !e.Anything && len(e.Named) == 0 }

// Add includes other in e.
func (e *Effects) Add(other Effects) {
	// A bound on the names keeps a long chain of calls linear.
	const mostNames = 32
	e.Memory = e.Memory || other.Memory
	e.Anything = e.Anything || other.Anything || len(e.Named) > mostNames
	if e.Anything || len(other.Named) == 0 {
		return
	}
	if e.Named == nil {
		e.Named = map[string]bool{}
	}
	maps.Copy(e.Named, other.Named)
}

// Names says which variables are assigned after their declaration, and which have their address taken.
type Names struct{ Assigned, Addressed map[string]bool }

func newNames() Names { return Names{map[string]bool{}, map[string]bool{}} }

// Fixed reports whether a variable keeps its first value.
func (n Names) Fixed(name string) bool { return !n.Assigned[name] && !n.Addressed[name] }

// Function is what is known of a definition.
type Function struct {
	*syntax.Item
	Names
	// Effects include those of the functions that it calls.
	Effects   Effects
	Recursive bool
	// Damaged says that part of it could not be read.
	Damaged bool
	// Unsupported, when set, names what rules out a verdict on any of its loops.
	Unsupported string
	calls       []call
}

// File is what is known of all functions. Its Names cover global and static variables.
type File struct {
	Names
	Functions []*Function
	// Obstacles are the things other than loops that could run for ever.
	Obstacles []source.Error
	// Definitions lists the functions of a name: several, if `#if` chooses.
	Definitions map[string][]*Function
	// Mentioned holds the functions that are called or pointed to.
	Mentioned map[string]bool
	pointedTo map[string]bool
	declared  func(name string) Declared
}

// Declared says what the top level of the file declares a name to be.
type Declared int

// The declarations.
const (
	Undeclared Declared = iota
	AsFunction
	AsOther
)

// Callee is a kind of function.
type Callee int

// The kinds of function.
const (
	// Defined in the file.
	Defined Callee = iota
	// Standard is known to package library.
	Standard
	// Macro is undeclared, with an upper-case name or a use that no function allows.
	Macro
	// External is defined elsewhere.
	External
	// Indirect is called through a pointer.
	Indirect
)

// Survey reads every item of a file.
func Survey(items []*syntax.Item, declared func(name string) Declared) *File {
	file := &File{
		Names: newNames(), declared: declared,
		Definitions: map[string][]*Function{}, Mentioned: map[string]bool{}, pointedTo: map[string]bool{},
	}
	for _, item := range items {
		if item.Function != nil {
			f := &Function{Item: item, Names: newNames()}
			file.Functions = append(file.Functions, f)
			file.Definitions[item.Function.Name] = append(file.Definitions[item.Function.Name], f)
		}
	}
	for _, item := range items {
		if item.Function == nil {
			file.declaration(item)
		}
	}
	for _, f := range file.Functions {
		(&walker{file: file, function: f, locals: map[string][]storage{}}).definition()
	}
	file.followCalls()
	slices.SortStableFunc(file.Obstacles, func(a, b source.Error) int { return a.Span.Start - b.Span.Start })
	return file
}

// Classify tells what a call runs, unless a local variable has the callee's name.
func (file *File) Classify(call *syntax.Node) Callee {
	if call.Callee().Kind != "identifier" {
		return Indirect
	}
	name := call.Callee().Name()
	f, standard := library.Lookup(name)
	switch declared := file.declared(name); {
	case len(file.Definitions[name]) > 0:
		return Defined
	case declared == AsOther:
		return Indirect
	case standard && (declared == Undeclared || !f.Unreserved):
		return Standard
	case declared == Undeclared && (syntax.IsMacroName(name) || call.MustBeMacro):
		return Macro
	}
	return External
}

// EffectsOf returns what a call may change, unless a local variable has the callee's name.
func (file *File) EffectsOf(call *syntax.Node) Effects {
	var effects Effects
	switch name, arguments := call.Callee().Name(), call.Arguments(); file.Classify(call) {
	case Defined:
		for _, f := range file.Definitions[name] {
			effects.Add(f.Effects)
		}
	case Standard:
		switch f, _ := library.Lookup(name); f.Behaviour {
		case library.Prints:
			effects.Memory = f.Target >= len(arguments) || mayCountOutput(arguments[f.Target])
		case library.Fills, library.Copies:
			effects.Memory = true
		case library.MayExit, library.Jumps:
			effects.Anything = true
		}
	default:
		effects.Anything = true
	}
	return effects
}

// declaration notes the addresses in a top-level initialiser, or in text that could not be read.
func (file *File) declaration(item *syntax.Item) {
	w := walker{file: file, function: &Function{Item: item, Names: newNames()}, locals: map[string][]storage{}}
	for _, declaration := range item.Declarations {
		w.walk(declaration)
	}
	if item.Declarations != nil {
		return
	}
	for i, t := range item.Tokens {
		if syntax.IsName(t) && (i+1 == len(item.Tokens) || !item.Tokens[i+1].Is("(")) {
			w.distrust(t)
		}
	}
	if syntax.Mentions(item.Tokens, "for", "while", "goto", "return", "if") {
		file.Obstacles = append(file.Obstacles, Unread(item.Tokens, syntax.Unparsed))
	}
}

// Unread is the obstacle that code is when it cannot be analysed.
func Unread(tokens []syntax.Token, cause string) source.Error {
	return source.Error{Span: syntax.SpanOf(tokens), Message: "this could run for ever, since Lariat cannot analyse " + cause}
}

func (file *File) obstacle(tokens []syntax.Token, message string) {
	file.Obstacles = append(file.Obstacles, source.Error{Span: syntax.SpanOf(tokens), Message: message})
}
