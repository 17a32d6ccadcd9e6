// Package survey finds, from names alone, what each function of a file may
// change and call. It errs toward more: lowering needs the answers before it
// has met the code concerned.
package survey

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
	"lariat/internal/source"
)

// Names says which variables are assigned after their declaration, and which have their address taken.
type Names struct{ Assigned, Addressed map[string]bool }

func newNames() Names { return Names{map[string]bool{}, map[string]bool{}} }

// Fixed reports whether a variable keeps its first value.
func (n Names) Fixed(name string) bool { return !n.Assigned[name] && !n.Addressed[name] }

// Function is what is known of a definition.
type Function struct {
	*syntax.Item
	// Name is empty if the header does not parse.
	Name string
	Names
	// Effects include those of the functions that it calls.
	Effects program.Effects
	// Cycle and Height are as for a [program.Routine].
	Cycle  []*Function
	Height int
	// Stops says that it, or one that it calls, may end the run, and Repeats that they have a loop or another recursion.
	Stops, Repeats bool
	// Unjudged says that it is in a header, and has or calls something there that could run for ever.
	Unjudged bool
	// callsUnseen says that it calls a function of the program's whose body is in another file.
	callsUnseen bool
	// Damaged says that part of it could not be read.
	Damaged bool
	// Unsupported, when set, names what rules out a verdict on any of its loops.
	Unsupported string
	// Targets are the labels whose addresses it takes.
	Targets []string
	Calls   []Call
	// written holds the globals and members that it assigns or points to. The others remember answers.
	written, shows, borrows map[string]bool
}

func newFunction(item *syntax.Item) *Function {
	return &Function{Item: item, Names: newNames(), written: map[string]bool{}, shows: map[string]bool{}, borrows: map[string]bool{}}
}

// File is what is known of all functions. Its Names cover global and static variables.
type File struct {
	Names
	// Aimed holds the members, too, whose addresses are taken.
	Aimed     map[string]bool
	Functions []*Function
	// Obstacles are the things other than loops and recursion that could run for ever.
	Obstacles []source.Error
	// Definitions holds the functions whose bodies are surely the ones that run.
	Definitions map[string]*Function
	// Mentioned holds the functions that are called or pointed to.
	Mentioned map[string]bool
	// bodies holds what a call of a name may run in this file: its definition, even if that is weak, or that of its alias.
	bodies map[string]*Function
	// pointedTo holds the functions whose addresses are taken, and recast those of them that are then cast.
	pointedTo, recast map[*Function]bool
	// exposed holds the functions that may be called in other ways than by their own names.
	exposed  map[*Function]bool
	declared func(name string) Declared
	says     func(name string, attributes ...string) bool
	// replacements are the file's own versions of functions that any call of the library may use.
	replacements []*Function
	// MakesChannels says that it makes a pipe or a socket, which any descriptor or stream may then be.
	MakesChannels bool
	// lends says that the library has memory, a function or a stream of this file's, which any call of it may then use.
	lends bool
	// outwardCalls are those of functions without a body, and concurrent what they may set running.
	outwardCalls []*syntax.Node
	concurrent   []concurrent
	// pointsToEnder says that the code takes the address of a function such as `exit`.
	pointsToEnder bool
}

// Declared says what the top level of the file declares a name to be.
type Declared int

// The declarations.
const (
	Undeclared Declared = iota
	AsFunction
	AsSystemFunction
	// AsOwnFunction is the program's, whatever its name.
	AsOwnFunction
	AsOther
)

// Callee is a kind of function.
type Callee int

// The kinds of function.
const (
	// Defined in the file or its headers.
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

// Survey reads every item of a file. The aliases are those that no declaration shows, and says tells the attributes of a function.
func Survey(items []*syntax.Item, aliases map[string]string, declared func(name string) Declared, says func(name string, attributes ...string) bool) *File {
	file := &File{
		Names: newNames(), Aimed: map[string]bool{}, declared: declared, says: says, exposed: map[*Function]bool{},
		Definitions: map[string]*Function{}, Mentioned: map[string]bool{},
		bodies: map[string]*Function{}, pointedTo: map[*Function]bool{}, recast: map[*Function]bool{},
	}
	for _, item := range items {
		file.lends = file.lends || lends(item.Declaration) || lends(item.Body)
		f := newFunction(item)
		if d := item.Function(); d != nil {
			f.Name = d.Name
		}
		if item.Body == nil || item.InStandardHeader() && library.Modelled(f.Name) {
			continue
		}
		// Of two definitions, the first is one that GNU C has for inlining only.
		if file.Functions, file.bodies[f.Name] = append(file.Functions, f), f; f.Name != "" && !says(f.Name, "weak") {
			file.Definitions[f.Name] = f
		}
	}
	for name, other := range aliases {
		file.alias(name, other)
	}
	for _, item := range items {
		file.noteAliases(item.Declaration)
	}
	for _, f := range file.Functions {
		// The linker's `--wrap` sends calls there.
		if name, wraps := strings.CutPrefix(f.Name, "__wrap_"); wraps {
			file.alias(name, f.Name)
		}
	}
	for _, name := range library.Replaceable {
		if f := file.bodies[name]; f != nil {
			file.replacements, file.lends = append(file.replacements, f), true
		}
	}
	for _, item := range items {
		if item.Body == nil {
			file.declaration(item)
		}
	}
	for _, f := range file.Functions {
		newWalker(file, f).definition()
	}
	file.followCalls()
	file.findConcurrent()
	return file
}

func (file *File) noteAliases(declaration *syntax.Node) {
	if declaration == nil {
		return
	}
	for _, d := range declaration.Declaration.Declarators {
		for _, a := range slices.Concat(declaration.Declaration.Attributes, d.Attributes) {
			if a.Argument != nil && a.Argument.Kind == syntax.String {
				file.alias(d.Name, strings.Trim(a.Argument.Tokens[len(a.Argument.Tokens)-1].Text, `"`))
			}
		}
	}
}

// alias makes two names lead to the body that either has.
func (file *File) alias(name, other string) {
	if body := cmp.Or(file.bodies[name], file.bodies[other]); body != nil {
		file.bodies[name], file.bodies[other] = body, cmp.Or(file.bodies[other], body)
		file.exposed[body], file.exposed[file.bodies[other]] = true, true
	}
}

// HasBody reports whether a call of a name may run a definition in this file.
func (file *File) HasBody(name string) bool { return file.bodies[name] != nil }

// HasReplacements reports whether the file replaces any of the library's.
func (file *File) HasReplacements() bool { return len(file.replacements) > 0 }

// Classify tells what a call runs, unless a local variable has the callee's name.
func (file *File) Classify(call *syntax.Node) Callee {
	name := call.CalleeName()
	f, standard := library.Lookup(name)
	switch declared := file.declared(name); {
	case name == "" || declared == AsOther:
		return Indirect
	case file.Definitions[name] != nil:
		return Defined
	case standard && !file.HasBody(name) && declared != AsOwnFunction && (declared != AsFunction || !f.Unreserved) && fitsLibrary(call):
		return Standard
	case declared == Undeclared && (syntax.IsMacroName(name) || call.MustBeMacro):
		return Macro
	}
	return External
}

// EffectsOf returns what a call may change, unless a local variable has the callee's name.
func (file *File) EffectsOf(call *syntax.Node, isGlobal func(name string) bool) program.Effects {
	switch file.Classify(call) {
	case Defined:
		return file.Definitions[call.CalleeName()].Effects
	case Standard:
		f, _ := library.Lookup(call.CalleeName())
		effects := file.Unfilled(f, call, isGlobal)
		effects.Memory = effects.Memory || f.Fills > 0 || f.WritesFirst
		return effects
	}
	return program.Effects{Anything: true}
}

// MayStop reports whether a call may end the run, unless a local variable has the callee's name.
func (file *File) MayStop(call *syntax.Node) bool {
	name := call.CalleeName()
	switch file.Classify(call) {
	case Defined:
		return file.Definitions[name].Stops || file.says(name, "noreturn")
	case Standard:
		f, _ := library.Lookup(name)
		return f.MayStop() || file.says(name, "noreturn") || f.MayCallReplacement() && file.HasReplacements()
	case External:
		return file.HasBody(name) || file.says(name, "noreturn")
	}
	return true
}

// declaration notes the addresses in a top-level initialiser, or in text that could not be read.
func (file *File) declaration(item *syntax.Item) {
	w := newWalker(file, newFunction(item))
	if item.Declaration != nil {
		w.walk(item.Declaration)
		return
	}
	for i, t := range item.Tokens {
		if syntax.IsName(t) && (i+1 == len(item.Tokens) || !item.Tokens[i+1].Is("(")) {
			w.distrust(t)
		}
	}
	if syntax.Mentions(item.Tokens, "for", "while", "goto") {
		w.obstacle(Unread(item.Tokens, syntax.Unparsed))
	}
}

// Unread is the obstacle that code is when it cannot be analysed.
func Unread(tokens []syntax.Token, cause string) source.Error {
	return source.Error{Span: syntax.SpanOf(tokens), Message: "this could run for ever, since Lariat cannot analyse " + cause}
}

// Shared spells what any function's body may tell of the file as a whole.
func (file *File) Shared() string {
	return fmt.Sprint(file.Assigned, file.Addressed, file.Aimed, file.lends, file.MakesChannels, len(file.replacements), file.spellConcurrent())
}
