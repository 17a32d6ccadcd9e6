package lower

import (
	"cmp"
	"fmt"
	"maps"
	"math"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/survey"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// lowerer builds the graph of one function.
type lowerer struct {
	file   *file
	region *syntax.Region
	*frame
	memory

	// entry gives first values to what is not an input, and block is where code goes.
	entry, block *program.Block
	loops        []*program.Loop
	// openLoops are those around the current statement.
	openLoops []*program.Loop
	// read holds the keywords of the loops, and the labels, that have been met.
	read map[*syntax.Token]bool

	variables map[*symbol]*program.Variable
	// private holds the variables that only an assignment to their name can change.
	private map[*program.Variable]bool
	// undeclared holds the variables that must come from a header.
	undeclared map[string]*symbol
	// inputs are the signed variables that start with any value.
	inputs []value
	// startsProgram says that globals still hold their first values.
	startsProgram bool

	// nearLimits says that the function can tell machine integers from unbounded
	// ones. Its inputs and choices are then bounded for proofs of termination too.
	nearLimits, bounded, chooses bool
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
	// branch names the innermost `#if` around the current statement, within its `switch`.
	branch          string
	knownFootprints map[*syntax.Node]footprint
}

func newFrame(function *survey.Function, s *scope) *frame {
	return &frame{function: function, scope: s, labels: map[string]*label{}, knownFootprints: map[*syntax.Node]footprint{}}
}

func (f *file) newLowerer(region *syntax.Region, bounded bool) *lowerer {
	return &lowerer{
		file: f, region: region, bounded: bounded,
		frame:  newFrame(&survey.Function{}, f.scope),
		memory: newMemory(),
		entry:  &program.Block{}, block: &program.Block{},
		read: map[*syntax.Token]bool{}, variables: map[*symbol]*program.Variable{},
		private: map[*program.Variable]bool{}, undeclared: map[string]*symbol{},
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
	l := f.newLowerer(definition.Region, false)
	l.definition(definition)
	if l.nearLimits && l.chooses {
		l = f.newLowerer(definition.Region, true)
		l.definition(definition)
	}
	if l.resolveWrites(); l.unsupported == "" {
		lowered.Entry, lowered.Loops = l.entry, l.loops
		maps.Copy(read, l.read)
	}
	return l.unsupported
}

func (l *lowerer) definition(definition *survey.Function) {
	l.function = definition
	l.entry.Then = l.block
	isMain := definition.Function.Name == "main" && !l.file.survey.Mentioned["main"]
	l.startsProgram = isMain && !l.file.hasConstructors
	l.openScope()
	for _, name := range definition.Function.Doubtful {
		if s := l.find(name); s == nil || s.kind == object || s.kind == fixed {
			l.distrust(name, syntax.Unparsed)
		}
	}
	for i, parameter := range l.parameters(definition.Function) {
		v := l.declareLocal(parameter)
		l.startWithAnyValue(parameter, v)
		if isMain && i == 0 && parameter.typ.Kind == ctype.Integer {
			l.stopUnless(lessEq(zero, v))
		}
	}
	l.body(definition.Function.Body)
	if l.nearLimits {
		l.boundInputs()
	}
}

// parameters returns the named parameters, not yet in scope.
func (l *lowerer) parameters(definition *syntax.Function) []*symbol {
	var symbols []*symbol
	for _, parameter := range definition.Parameters {
		if parameter.Child("type") == nil {
			continue
		}
		base, _ := l.specifiers(parameter)
		for _, d := range parameter.Children {
			if d.Field != "declarator" || d.Declared() == nil {
				continue
			}
			t := l.derive(base, d, false)
			switch t.Kind {
			case ctype.Array:
				t = ctype.PointerTo(t.Elem.Qualified(t))
			case ctype.Function:
				t = ctype.PointerTo(t)
			}
			symbols = append(symbols, &symbol{name: d.Declared().Name(), typ: t})
		}
	}
	return symbols
}

func (l *lowerer) body(n *syntax.Node) {
	l.statement(n)
	for _, label := range l.labels {
		if label.loop == nil {
			l.giveUp("a `goto` to a label that is missing")
		}
	}
}

// startWithAnyValue makes an integer an input. Nothing else may be picked by a witness.
func (l *lowerer) startWithAnyValue(s *symbol, v *program.Variable) {
	switch {
	case s.typ.Kind != ctype.Integer:
		l.startUnknown(v, describe(s))
	case s.typ.Overflows():
		l.inputs = append(l.inputs, value{expr: v, typ: s.typ})
	}
}

func (l *lowerer) startUnknown(v *program.Variable, what string) {
	l.entry.Statements = append(l.entry.Statements, assignment(v, unknownFor(v, what)))
}

func (l *lowerer) boundInputs() {
	for _, input := range l.inputs {
		least, greatest := input.typ.Limits()
		l.entry = &program.Block{Cond: and(lessEq(number(least), input.expr), lessEq(input.expr, number(greatest))), Then: l.entry}
	}
}

func (l *lowerer) giveUp(cause string) { l.unsupported = cmp.Or(l.unsupported, cause) }

func (l *lowerer) newVariable(name string, t ctype.Type) *program.Variable {
	return &program.Variable{Name: name, Sort: sortOf(t), Range: rangeOf(t), Machine: machineRangeOf(t), Temporary: l.depth > 0}
}

// declareLocal brings an automatic variable into scope.
func (l *lowerer) declareLocal(s *symbol) *program.Variable {
	v := l.newVariable(s.name, s.typ)
	l.variables[l.enter(s)] = v
	l.private[v] = !l.function.Addressed[s.name]
	w := &watched{variable: v, what: changed(s), place: wholeOf(s), first: len(l.writes), last: math.MaxInt}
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
	case s.exported && !s.typ.Const && !l.startsProgram:
		l.startWithAnyValue(s, v)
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
	case s.typ.Volatile:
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
