package lower

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/survey"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// lowerer builds the graph of one function.
type lowerer struct {
	file *file
	ctype.Target
	*frame
	memory

	// entry gives first values to what is not an input, and block is where code goes.
	entry, block *program.Block
	loops        []*program.Loop
	// openLoops are those around the current statement.
	openLoops []*openLoop
	// lastHeader is where the latest loop starts, or else the function.
	lastHeader int
	// read holds the keywords of the loops, and the labels, that have been met.
	read map[*syntax.Token]bool

	variables map[*symbol]*program.Variable
	// private holds the variables that only an assignment to their name can change.
	private map[*program.Variable]bool
	// undeclared holds the variables that must come from a header.
	undeclared map[string]*symbol
	// inputs are the signed variables that start with any value.
	inputs []value
	// inputPointers holds the pointers from the caller, and inputCells counts the cells that start as inputs.
	inputPointers map[*program.Variable]inputPointer
	inputCells    int
	// isMain says that no code calls the function, and startsProgram that globals still hold their first values.
	isMain, startsProgram bool

	// nearLimits says that the function can tell machine integers from unbounded
	// ones. Its inputs and choices are then bounded for proofs of termination too.
	nearLimits, bounded, chooses bool
	// looksOutside says that the function uses a name that it does not declare: one with a serial up to firstSerial, or none.
	looksOutside bool
	firstSerial  int
	// inlineBudget is how many more tokens may be copied for the current call.
	inlineBudget int
	// unsupported, when set, names what rules out any verdict.
	unsupported string
}

// frame is the function being lowered, or an inlined call.
type frame struct {
	function *survey.Function
	scope    *scope
	// depth counts the inlined calls that lead here.
	depth                         int
	breakTo, continueTo, returnTo *program.Block
	result                        *program.Variable
	resultType                    ctype.Type
	labels                        map[string]*label
	selection                     *selection
	// dispatch is where each computed `goto` leads.
	dispatch        *label
	knownFootprints map[*syntax.Node]footprint
	knownTypes      map[*syntax.Node]ctype.Type
}

func newFrame(function *survey.Function, s *scope) *frame {
	return &frame{
		function: function, scope: s, labels: map[string]*label{},
		knownFootprints: map[*syntax.Node]footprint{}, knownTypes: map[*syntax.Node]ctype.Type{},
	}
}

func (f *file) newLowerer(bounded bool) *lowerer {
	return &lowerer{
		file: f, Target: f.Target, bounded: bounded, firstSerial: f.symbols,
		frame:  newFrame(&survey.Function{}, f.scope),
		memory: newMemory(),
		entry:  &program.Block{}, block: &program.Block{},
		read: map[*syntax.Token]bool{}, variables: map[*symbol]*program.Variable{},
		private: map[*program.Variable]bool{}, undeclared: map[string]*symbol{}, inputPointers: map[*program.Variable]inputPointer{},
	}
}

// function fills in the graph of a definition, and the loops that it has read.
// If it cannot, it changes neither and names the cause.
func (f *file) function(lowered *program.Function, definition *survey.Function, read map[*syntax.Token]bool) (cause string) {
	if definition.Unsupported != "" {
		return definition.Unsupported
	}
	defer func() {
		if r := recover(); r != nil {
			cause = fmt.Sprintf("code that causes an internal error (%v)", r)
		}
	}()
	l := f.newLowerer(false)
	l.definition(definition)
	if l.nearLimits && l.chooses {
		l = f.newLowerer(true)
		l.definition(definition)
	}
	if l.resolveWrites(); l.unsupported == "" {
		lowered.Entry, lowered.Loops = l.entry, l.loops
		maps.Copy(read, l.read)
		if l.looksOutside || !f.isSelfContained(definition) {
			lowered.Assumptions = f.Unseen
		}
	}
	return l.unsupported
}

func (l *lowerer) definition(definition *survey.Function) {
	l.function, l.lastHeader = definition, syntax.SpanOf(definition.Tokens).Start
	l.entry.Then = l.block
	isMain := definition.Name == "main" && !l.file.survey.Mentioned["main"]
	l.isMain, l.startsProgram = isMain, isMain && !l.file.hasConstructors
	l.openScope()
	list := definition.Function().Last()
	if slices.ContainsFunc(list.Parameters, hasEffects) {
		l.giveUp("a side effect in the size of a parameter")
	}
	for i, parameter := range l.parameters(list) {
		v := l.declareLocal(parameter)
		parameter.isParameter = true
		l.startWithAnyValue(v, parameter.typ, describe(parameter), parameter)
		if isMain && i == 0 && parameter.typ.Kind == ctype.Integer {
			l.stopUnless(lessEq(zero, v))
		}
	}
	l.body(definition.Body)
	if l.nearLimits {
		l.boundInputs()
	}
}

func hasEffects(parameter *syntax.Declared) bool {
	return slices.ContainsFunc(parameter.Declarators[0].Expressions(), (*syntax.Node).HasEffects)
}

func (l *lowerer) body(n *syntax.Node) {
	start := len(l.writes)
	if l.statement(n); l.dispatch != nil {
		l.endDispatch(start)
	}
	for _, label := range l.labels {
		if label.loop == nil {
			l.giveUp("a `goto` to a label that is missing")
		}
	}
}

func (l *lowerer) giveUp(cause string) { l.unsupported = cmp.Or(l.unsupported, cause) }

func (l *lowerer) newVariable(name string, t ctype.Type) *program.Variable {
	return &program.Variable{Name: name, Sort: sortOf(t), Range: l.rangeOf(t), Machine: l.machineRangeOf(t), Temporary: l.depth > 0}
}

// declareLocal brings an automatic variable into scope.
func (l *lowerer) declareLocal(s *symbol) *program.Variable {
	v := l.newVariable(s.name, s.typ)
	l.variables[l.enter(s)] = v
	l.private[v], l.transient[v] = !l.function.Addressed[s.name], l.depth > 0
	w := &watched{variable: v, what: changed(s), place: wholeOf(s), first: len(l.writes), last: math.MaxInt}
	if !s.typ.IsScalar() {
		s.placement = &program.Variable{Name: "&" + s.name, Temporary: true}
		l.set(s.placement, unknownFor(s.placement, "the address of `"+s.name+"`"))
	}
	l.objects, l.scope.watched = append(l.objects, w), append(l.scope.watched, w)
	return v
}

// variableOf returns the variable that models an object, making one at the first use of a global.
func (l *lowerer) variableOf(s *symbol) *program.Variable {
	if v := l.variables[s]; v != nil {
		return v
	}
	v := l.newVariable(s.name, s.typ)
	v.Temporary = false
	l.variables[s] = v
	l.objects = append(l.objects, &watched{variable: v, what: changed(s), place: wholeOf(s), last: math.MaxInt})
	switch {
	case l.startsProgram && s.value.expr != nil:
		l.entry.Statements = append(l.entry.Statements, assignment(v, s.value.expr))
	case l.isInput(s):
		l.startWithAnyValue(v, s.typ, describe(s), s)
	default:
		// Not every value need be one that the program ever gives it.
		l.startUnknown(v, describe(s))
	}
	return v
}

// describe names a variable whose value is not known.
func describe(s *symbol) string {
	name := "`" + s.name + "`"
	switch {
	case s.kind == doubtful:
		return name + ", whose declaration depends on " + s.cause
	case s.name == library.Errno:
		return name
	case s.typ.Volatile && s.typ.Kind != ctype.Opaque:
		return "the volatile variable " + name
	case s.typ.Kind == ctype.Opaque && s.typ.Name == "":
		return name + ", whose type is unknown"
	case s.typ.Kind == ctype.Opaque:
		return name + ", whose type `" + s.typ.Name + "` is unknown"
	case s.typ.Kind == ctype.Unmodelled && s.typ.Name != "":
		return "the `" + s.typ.Name + "` variable " + name
	case s.typ.Kind == ctype.Pointer:
		return "the pointer " + name
	}
	return "the value of " + name
}

func changed(s *symbol) string {
	if !s.typ.IsScalar() {
		return describe(s)
	}
	return "a store or call that may change `" + s.name + "`"
}
