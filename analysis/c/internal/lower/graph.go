package lower

import (
	"context"
	"fmt"
	"slices"

	"lariat/analysis/c/internal/crash"
	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/survey"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/calls"
	"lariat/analysis/internal/memory"
	"lariat/analysis/internal/program"
)

// graphOf returns the graph that starts in a definition, and the loops that it has read. If it cannot, it names the cause.
func (f *file) graphOf(ctx context.Context, definition *survey.Function, plan program.Plan) (graph *program.Function, read map[*syntax.Token]bool, cause string) {
	if definition.Unsupported != "" {
		return nil, nil, definition.Unsupported
	}
	defer func() {
		if r := recover(); r != nil {
			cause = fmt.Sprintf("code that causes an internal error (%v)", r)
		}
	}()
	l := f.newLowerer(ctx, plan, false)
	if graph = l.graph(definition); l.nearLimits && l.chooses {
		l = f.newLowerer(ctx, plan, true)
		graph = l.graph(definition)
	}
	if l.unsupported != "" {
		return nil, nil, l.unsupported
	}
	rules := memory.Rules{Aliasing: l.mayOverlap, Inputs: l.inputPointers, Aimed: l.file.survey.Aimed, Start: l.entry, Bounded: l.nearLimits}
	if err := memory.Remove(graph, rules); err != nil {
		return nil, nil, err.Error()
	}
	if l.looksOutside || !f.isSelfContained(definition) || plan.Target != nil {
		graph.Assumptions = f.Unseen
	}
	graph.UsesProject = l.usesProject
	return graph, l.read, ""
}

// graph returns one without calls.
func (l *lowerer) graph(definition *survey.Function) *program.Function {
	routine := l.file.routines[definition]
	l.root = definition
	l.isMain = definition.Name == "main" && (!l.file.survey.Mentioned["main"] || routine.Reach == program.Start && l.plan.Enters != nil)
	isStart := l.isMain && l.file.Entry == "" || routine.Reach == program.Start && (routine.Cycle == nil || slices.Contains(l.plan.Enters, routine))
	l.startsProgram = isStart && !l.file.hasConstructors && !l.plan.Summarises

	body, parameters := l.ownBody(definition, true, l.plan.Summarises)
	if l.entry.Then = body.Entry; l.isMain && len(parameters) > 0 && parameters[0].typ.Kind == ctype.Integer {
		// C allows a count of 0, so a proof must cover it. A real process has its name, so no witness may pick that.
		count, hasNoName := body.Parameters[0], program.Maybe("whether the program is started without its name")
		hasNoName.OnlyStops = true
		l.entry.Then = &program.Block{Cond: lessEq(zero, count), Then: &program.Block{Cond: or(less(zero, count), hasNoName), Then: body.Entry}}
	}
	graph := &program.Function{Name: definition.Name, Entry: l.entry, Routine: routine}
	global := func(o *program.Object) *program.Variable { s, _ := o.Identity.(*symbol); return l.variableOf(s) }
	if err := calls.Remove(graph, body, l.plan, global); err != nil {
		l.giveUp(err.Error())
	} else {
		l.requireStack(graph)
		crash.Guard(graph, l.crashes)
	}
	if l.nearLimits {
		l.boundInputs(graph)
	}
	return graph
}

// sketch lowers a body by itself. It has no deadline, since what is learnt from it is kept.
func (f *file) sketch(definition *survey.Function) *program.Body {
	if definition.Unsupported != "" || definition.Function() == nil {
		return nil
	}
	l := f.newLowerer(context.Background(), program.Plan{}, false)
	if body, _ := l.ownBody(definition, false, true); l.unsupported == "" {
		return body
	}
	return nil
}

// ownBody lowers a function under its own names, for any arguments. A run of the graph starts in the root.
func (l *lowerer) ownBody(definition *survey.Function, isRoot, returns bool) (*program.Body, []*symbol) {
	routine := l.file.routines[definition]
	l.frame, l.loops, l.openLoops = newFrame(definition, newScope(l.file.scope)), nil, nil
	body, list := &program.Body{Entry: &program.Block{}}, definition.Function().Last()
	if slices.ContainsFunc(list.Parameters, hasEffects) {
		l.giveUp("a side effect in the size of a parameter")
	}
	l.block = &program.Block{}
	body.Entry.Then = l.block
	parameters := l.parameters(list)
	for _, parameter := range parameters {
		parameter.isParameter = isRoot
		v := l.declareLocal(parameter)
		if body.Parameters, body.Fixed = append(body.Parameters, v), append(body.Fixed, l.isFixed(parameter)); isRoot {
			l.startWithAnyValue(v, parameter)
		}
	}
	body.Start = &program.Loop{Head: body.Entry, Header: routine.Header, Extent: routine.Extent, Of: routine}
	l.lastHeader = l.file.before[definition.Item] - 1
	if l.start = l.name(body.Start, definition.Body); routine.Cycle != nil && slices.Contains(l.plan.Enters, routine) {
		l.openLoops = []*openLoop{l.start}
	}
	if returns {
		l.resultType, body.Exit = l.resultTypeOf(definition.Name), &program.Block{}
		l.returnTo, body.Result = body.Exit, l.declareResult(definition.Name+"()")
	}
	if isRoot && l.isMain {
		l.requireSurvival()
	}
	l.body(definition.Body)
	l.jump(body.Exit)
	body.Loops = l.loops
	for _, call := range definition.Calls {
		if callee := l.file.routines[call.Callee]; call.IsPlain && !l.called[call.Node] && (callee == l.plan.Checks || slices.Contains(l.plan.Enters, callee)) {
			l.giveUp("the call `" + call.Node.Text() + "`, which may or may not be made")
		}
	}
	return body, parameters
}

func (l *lowerer) isFixed(parameter *symbol) bool {
	return parameter.typ.IsScalar() && !parameter.typ.Volatile && l.function.Fixed(parameter.name)
}

// declareResult makes the variable for the current function's result, if that is a number. It stays unknown if the function ends without one.
func (l *lowerer) declareResult(name string) *program.Variable {
	if l.resultType.IsScalar() {
		l.result = l.newVariable(name, l.resultType)
		l.result.Temporary, l.transient[l.result] = true, true
		unset := l.result.Forgotten("the result of `" + name + "`")
		unset.IsUnset = true
		l.set(l.result, unset)
	}
	return l.result
}
