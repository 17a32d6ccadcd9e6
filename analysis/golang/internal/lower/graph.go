package lower

import (
	"context"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/calls"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/memory"
	"lariat/analysis/internal/program"
)

// unsupported is the panic that gives up on a graph.
type unsupported string

// lowerer makes one graph.
type lowerer struct {
	*file
	*frame
	plan program.Plan
	// root is the function in which a run starts.
	root *survey.Function
	// entry gives first values to what is not an input, and block is where code goes.
	entry, block *program.Block
	// checked holds the pointers that are known not to be nil in this run of blocks.
	checked []*program.Variable
	storage map[*types.Var]*place
	// inputPointers holds the pointers from the caller, each with the type that it points to. inputFacts say what else a caller can pass.
	inputPointers map[*program.Variable]string
	inputFacts    []program.Expr
	lengths       inputLengths
	// widths holds, for each type parameter of integers, the input that says which it is.
	widths map[*types.TypeParam]*program.Variable
	// origins is made when it is first needed.
	origins *survey.Origins
}

// frame is for one body.
type frame struct {
	function *survey.Function
	// depth counts the inlined calls that lead here, the last of which is in caller.
	depth  int
	caller *frame
	loops  []*program.Loop
	// open holds the function's start, and then the loops around the current statement.
	open    []*openLoop
	targets []*target
	labels  map[string]*label
	// results are where `return` puts its values, and exit where it then goes.
	results []*place
	exit    *program.Block
	// keys holds, for the variable of a range over a map, a token for the key of one turn.
	keys   map[*types.Var]*program.Variable
	called map[*ast.CallExpr]bool
}

func newFrame(function *survey.Function, depth int) *frame {
	return &frame{function: function, depth: depth, labels: map[string]*label{}, keys: map[*types.Var]*program.Variable{}, called: map[*ast.CallExpr]bool{}}
}

// onTheWay yields each function whose inlined call leads here, with itself and then with each function around it.
func (f *frame) onTheWay(yield func(running, around *survey.Function) bool) {
	for ; f != nil; f = f.caller {
		for around := f.function; around != nil; around = around.Parent {
			if !yield(f.function, around) {
				return
			}
		}
	}
}

func (f *file) newLowerer(root *survey.Function, plan program.Plan) *lowerer {
	return &lowerer{
		file: f, plan: plan, root: root, entry: &program.Block{}, storage: map[*types.Var]*place{},
		inputPointers: map[*program.Variable]string{}, lengths: newInputLengths(), widths: map[*types.TypeParam]*program.Variable{},
	}
}

// graphOf returns the graph that starts in a definition.
func (f *file) graphOf(ctx context.Context, definition *survey.Function, plan program.Plan) (*program.Function, *program.Gap) {
	l := f.newLowerer(definition, plan)
	body := l.ownBody(definition, true, plan.Summarises)
	graph := &program.Function{Name: definition.Name, Entry: l.entry, Routine: f.routines[definition]}
	l.entry.Then = body.Entry
	if gap := calls.Remove(graph, body, plan, nil); gap != nil {
		return nil, gap
	}
	for _, fact := range l.inputFacts {
		l.entry.Then = &program.Block{Cond: fact, Then: l.entry.Then}
	}
	rules := memory.Rules{Aliasing: mayOverlap, IsPunned: f.isPunned, Inputs: l.inputPointers, Start: l.entry, Spell: l.lengths.spell, Assumption: ir.Assumption{Kind: ir.NoRace}}
	if gap := memory.Remove(graph, rules); gap != nil {
		return nil, gap
	}
	if !plan.Summarises {
		l.limitInputs(graph)
	}
	return graph, program.Interruption(ctx)
}

// isFollowed reports whether a body shows all that a call does. What is deferred may even recover from a panic.
func isFollowed(definition *survey.Function) bool { return isEntered(definition) && !definition.Defers }

func isEntered(definition *survey.Function) bool {
	return definition.Unsupported == "" && !hasIntegerParameters(definition)
}

// sketch lowers a body by itself.
func (f *file) sketch(definition *survey.Function) (body *program.Body) {
	defer func() {
		if cause := recover(); cause != nil {
			body = nil
		}
	}()
	if !isFollowed(definition) {
		return nil
	}
	return f.newLowerer(definition, program.Plan{}).ownBody(definition, false, true)
}

// ownBody lowers a function under its own names, for any arguments. A run of the graph starts in the root.
func (l *lowerer) ownBody(definition *survey.Function, isRoot, returns bool) *program.Body {
	if definition.Unsupported != "" {
		panic(unsupported(definition.Unsupported))
	}
	routine := l.routines[definition]
	l.frame = newFrame(definition, 0)
	body := &program.Body{Entry: &program.Block{}}
	body.Start = &program.Loop{Head: body.Entry, Header: routine.Header, Extent: routine.Extent, Of: routine}
	l.open = []*openLoop{l.name(body.Start, definition.Body.Lbrace)}
	l.begin(&program.Block{})
	if body.Entry.Then = l.block; returns {
		body.Exit = &program.Block{}
	}
	l.body(body, isRoot)
	for _, call := range definition.Calls {
		if callee := l.routines[call.Callee]; call.IsPlain && !l.called[call.Node] && (callee == l.plan.Checks || slices.Contains(l.plan.Enters, callee)) {
			panic(unsupported("the call `" + l.Text(call.Node) + "`, which may or may not be made"))
		}
	}
	return body
}

func parametersOf(signature *types.Signature) []*types.Var {
	all := slices.Collect(signature.Params().Variables())
	if signature.Recv() != nil {
		return slices.Insert(all, 0, signature.Recv())
	}
	return all
}

// body lowers the function of the current frame into the current block.
func (l *lowerer) body(body *program.Body, isRoot bool) {
	signature := l.function.Signature
	for _, parameter := range parametersOf(signature) {
		use, own := l.UseOf(parameter), l.declare(parameter)
		passed := own
		if own.variables == nil {
			passed = l.private(parameter.Name(), parameter.Type(), false)
			l.store(own, l.load(passed))
		} else if own.leaks {
			l.leak(l.load(own))
		}
		for i, leaf := range l.leavesOf(parameter.Type()) {
			if v := passed.variables[i]; v != nil {
				body.Parameters, body.Fixed = append(body.Parameters, v), append(body.Fixed, !use.IsAssigned && !use.IsCaptured)
				if isRoot {
					l.startAsInput(v, leaf)
				}
			}
		}
	}
	for result := range signature.Results().Variables() {
		p := l.private(l.function.Name+"()", result.Type(), true)
		if result.Name() != "" {
			p = l.declare(result)
			l.store(p, l.zero(result.Type()))
		}
		l.results = append(l.results, p)
	}
	exit := &program.Block{}
	l.exit = exit
	l.statements(l.function.Body.List)
	l.continueIn(exit)
	if first := slices.IndexFunc(l.resultLeaves(signature), func(l leaf) bool { return l.kind != blob }); body.Exit != nil && first == 0 {
		body.Result = l.variable(l.function.Name+"()", l.resultLeaves(signature)[0], true)
		l.emit(program.Set(body.Result, l.load(l.results[0]).parts[0]))
	}
	l.jump(body.Exit)
	body.Loops = l.loops
}

// resultLeaves returns those of the first result, whose first is the one that a summary may speak of.
func (l *lowerer) resultLeaves(signature *types.Signature) []leaf {
	if signature.Results().Len() == 0 {
		return nil
	}
	return l.leavesOf(signature.Results().At(0).Type())
}

// startAsInput lets a witness pick a number or a length.
func (l *lowerer) startAsInput(v *program.Variable, leaf leaf) {
	if leaf.kind == integer && survey.Core(leaf.typ) == nil {
		fits := l.fits(v, leaf.typ)
		l.inputFacts = append(l.inputFacts, fits)
	}
	if leaf.kind == length {
		l.lengths.ofParameters[v] = leaf.typ
	}
	if leaf.kind < data {
		return
	}
	if leaf.kind == pointer || leaf.kind == table {
		l.inputPointers[v] = keyOf(pointee(leaf.typ))
	}
	l.entry.Statements = append(l.entry.Statements, program.Set(v, v.Forgotten(causeOf("the argument `"+v.Name+"`"))))
}

func (l *lowerer) emit(s program.Statement) { l.block.Statements = append(l.block.Statements, s) }

func (l *lowerer) begin(b *program.Block) { l.block, l.checked = b, nil }

func (l *lowerer) continueIn(next *program.Block) {
	l.block.Then = next
	l.begin(next)
}

// jump ends a block. What follows it is never reached.
func (l *lowerer) jump(to *program.Block) {
	l.block.Then = to
	l.begin(&program.Block{})
}

func (l *lowerer) branch(cond program.Expr, then, otherwise *program.Block) {
	l.block.Cond, l.block.Else = cond, otherwise
	l.jump(then)
}

// require stops the runs in which a condition fails.
func (l *lowerer) require(cond program.Expr) {
	if known, isConstant := cond.(program.Number); !isConstant || known.Value.Sign() == 0 {
		next := &program.Block{}
		l.block.Cond, l.block.Then, l.block = cond, next, next
	}
}

func (l *lowerer) mayStop(what string) { l.require(program.Maybe(causeOf(what))) }

// luckily is for a part of what is required that is not modelled.
func luckily(what string) program.Expr {
	maybe := program.Maybe(causeOf(what))
	maybe.OnlyStops = true
	return maybe
}

// given states a fact about a value, without which the fact does not matter.
func (l *lowerer) given(about, fact program.Expr) { l.emit(program.Given{Fact: fact, About: about}) }

func (l *lowerer) assume(kind ir.AssumptionKind, subject string) {
	assumption := ir.Assumption{Kind: kind, Subject: subject}
	if !slices.Contains(l.block.Assumptions, assumption) {
		l.block.Assumptions = append(l.block.Assumptions, assumption)
	}
}

// causeOf turns one of this package's phrases into a cause.
func causeOf(phrase string) program.Cause {
	if phrase == "" {
		return program.Cause{}
	}
	if call, isResult := strings.CutPrefix(phrase, "the result of "); isResult {
		return program.Cause{Kind: program.ResultOf, Subject: bare(call)}
	}
	return program.Cause{Kind: program.Unlowered, Subject: phrase}
}

// gapOf does so for a phrase that rules out a verdict.
func gapOf(phrase string) *program.Gap {
	if survey.IsUnread(phrase) {
		return &program.Gap{Kind: program.Faulty, Subject: phrase}
	}
	return &program.Gap{Kind: program.Unusual, Subject: phrase}
}

// bare returns quoted code without its marks.
func bare(quoted string) string { return quoted[1 : len(quoted)-1] }
