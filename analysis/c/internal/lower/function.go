package lower

import (
	"cmp"
	"context"
	"slices"

	"lariat/analysis/c/internal/crash"
	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/survey"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// lowerer builds the graph of one function.
type lowerer struct {
	file *file
	ctx  context.Context
	plan program.Plan
	ctype.Target
	*frame

	// entry gives first values to what is not an input, and block is where code goes.
	entry, block *program.Block
	loops        []*program.Loop
	// openLoops are those around the current statement.
	openLoops []*openLoop
	// lastHeader is where the latest loop starts, or else the function.
	lastHeader int
	// read holds the keywords of the loops, and the labels, that have been met.
	read map[*syntax.Token]bool
	// called holds the calls of functions with bodies that have been met, and hazards counts the operands around that are in no set order.
	called  map[*syntax.Node]bool
	hazards int

	variables map[*symbol]*program.Variable
	objects   map[*symbol]*program.Object
	aliases   map[string][]alias
	// causes says why each variable that stands for something unmodelled is not known.
	causes map[*program.Variable]string
	// transient holds the values of one evaluation: their text may since mean something else.
	transient map[*program.Variable]bool
	// undeclared holds the variables that must come from a header.
	undeclared map[string]*symbol
	// inputs are the signed variables that start with any value.
	inputs []value
	// inputPointers holds the pointers from the caller, each with the type that it points to.
	inputPointers map[*program.Variable]string
	// root is the function in which a run starts, and crashes is what may make it crash.
	root    *survey.Function
	crashes crash.Rules
	// stack counts the bytes of the automatic variables.
	stack int64
	// isMain says that no code calls the function, and startsProgram that globals still hold their first values.
	isMain, startsProgram bool
	// usesProject says that other files have been asked about such a value.
	usesProject bool

	// nearLimits says that the function can tell machine integers from unbounded
	// ones. Its inputs and choices are then bounded for proofs of termination too.
	nearLimits, bounded, chooses bool
	// looksOutside says that the function uses a name that it does not declare: one with a serial up to firstSerial, or none.
	looksOutside bool
	firstSerial  int
	// unsupported, when set, names what rules out any verdict.
	unsupported string
}

// frame is the function being lowered, or an inlined call.
type frame struct {
	function *survey.Function
	scope    *scope
	// depth counts the inlined calls that lead here.
	depth int
	// start is where the function begins, unless it is inlined.
	start                         *openLoop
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

func (f *file) newLowerer(ctx context.Context, plan program.Plan, bounded bool) *lowerer {
	l := &lowerer{
		file: f, ctx: ctx, plan: plan, called: map[*syntax.Node]bool{}, Target: f.Target, bounded: bounded, firstSerial: f.symbols,
		frame: newFrame(&survey.Function{}, f.scope),
		entry: &program.Block{}, block: &program.Block{},
		read: map[*syntax.Token]bool{}, variables: map[*symbol]*program.Variable{},
		objects: map[*symbol]*program.Object{}, undeclared: map[string]*symbol{}, inputPointers: map[*program.Variable]string{},
		aliases: map[string][]alias{}, causes: map[*program.Variable]string{}, transient: map[*program.Variable]bool{},
	}
	l.crashes = l.newCrashRules()
	return l
}

func hasEffects(parameter *syntax.Declared) bool {
	return slices.ContainsFunc(parameter.Declarators[0].Expressions(), (*syntax.Node).HasEffects)
}

func (l *lowerer) body(n *syntax.Node) {
	if l.statement(n); l.dispatch != nil {
		l.endDispatch()
	}
	for _, label := range l.labels {
		if label.loop == nil {
			l.giveUp("a `goto` to a label that is missing")
		}
	}
}

func (l *lowerer) giveUp(cause string) { l.unsupported = cmp.Or(l.unsupported, cause) }

func (l *lowerer) newVariable(name string, t ctype.Type) *program.Variable {
	return &program.Variable{Name: name, Sort: sortOf(t), Range: l.rangeOf(t), Machine: l.machineRangeOf(t), Temporary: l.depth > 0, IsPointer: t.Kind == ctype.Pointer}
}

func (l *lowerer) variableFor(s *symbol) *program.Variable {
	v := l.newVariable(s.name, s.typ)
	if l.variables[s], v.Object = v, l.objectOf(s); s.typ.IsScalar() {
		v.Object.Variable = v
	} else {
		l.causes[v] = describe(s)
	}
	return v
}

// declareLocal brings an automatic variable into scope.
func (l *lowerer) declareLocal(s *symbol) *program.Variable {
	if s.typ.IsScalar() && !l.function.Addressed[s.name] {
		// Nothing else can find it to change it.
		s.typ.Volatile = false
	}
	l.noteLocal(s)
	v := l.variableFor(l.enter(s))
	if l.transient[v] = l.depth > 0; !s.typ.IsScalar() && !s.typ.IsFloat() || l.function.Addressed[s.name] && l.function.Cycle != nil {
		s.placement = &program.Variable{Name: "&" + s.name, Temporary: true}
		l.set(s.placement, s.placement.Forgotten("the address of `"+s.name+"`"))
	}
	return v
}

// variableOf returns the variable that models an object, making one at the first use of a global.
func (l *lowerer) variableOf(s *symbol) *program.Variable {
	if v := l.variables[s]; v != nil {
		return v
	}
	v := l.variableFor(s)
	v.Temporary = false
	switch {
	case l.startsProgram && s.value.expr != nil && l.keepsFirstValue(s):
		l.entry.Statements = append(l.entry.Statements, program.Set(v, s.value.expr))
	case l.isInput(s):
		l.startWithAnyValue(v, s)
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
	if !s.typ.IsScalar() && !s.typ.IsFloat() {
		return describe(s)
	}
	return "a store or call that may change `" + s.name + "`"
}
