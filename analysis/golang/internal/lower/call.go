package lower

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
)

// call returns the results of one.
func (l *lowerer) call(e *ast.CallExpr) []value {
	switch known := l.Info.Types[e.Fun]; {
	case known.IsType():
		return []value{l.converted(l.value(e.Args[0]), l.Info.TypeOf(e), e)}
	case known.IsBuiltin():
		return []value{l.builtin(e)}
	}
	signature, _ := survey.Core(l.Info.TypeOf(e.Fun)).(*types.Signature)
	arguments, receivers := l.arguments(e, signature)
	model, hasModel := l.modelOf(e)
	if hasModel && (effectOf(l.libraryName(e), signature) == writesAnything || l.CalleeOf(e) != nil) {
		// The facts speak of the arguments as they were.
		for i := receivers; i < len(arguments); i++ {
			arguments[i] = l.snapshot(arguments[i])
		}
	}
	results := make([]*place, signature.Results().Len())
	for i := range results {
		results[i] = l.private(l.Text(e.Fun)+"()", signature.Results().At(i).Type(), true)
		l.store(results[i], l.unknown(results[i].typ, "the result of "+l.quoted(e)))
	}
	values := make([]value, len(results))
	for i, p := range results {
		values[i] = l.load(p)
	}
	if callee := l.CalleeOf(e); callee != nil {
		l.definedCall(e, callee, arguments, results)
	} else {
		l.unseenCall(e, signature, arguments, values)
	}
	if hasModel {
		l.describe(model, arguments[receivers:], values)
	}
	return values
}

// arguments returns a value for each parameter, after one for the receiver, or for the function if that is itself a value.
func (l *lowerer) arguments(e *ast.CallExpr, signature *types.Signature) (all []value, receivers int) {
	selector, _ := ast.Unparen(e.Fun).(*ast.SelectorExpr)
	if selection := l.Info.Selections[selector]; selection != nil && selection.Kind() == types.MethodVal {
		all = []value{l.receiver(selector, selection)}
	} else if l.CalleeOf(e) == nil && l.libraryName(e) == "" {
		all = []value{l.value(e.Fun)}
	}
	receivers, parameters := len(all), signature.Params()
	if all = l.after(all, e.Args...); signature.Variadic() && !e.Ellipsis.IsValid() {
		at, rest := receivers+parameters.Len()-1, parameters.At(parameters.Len()-1).Type()
		l.leak(all[at:]...)
		all = append(all[:at:at], value{rest, []program.Expr{program.Integer(int64(len(all) - at)), l.allocate(rest, e)}})
	}
	for i := receivers; i < len(all); i++ {
		all[i] = l.reused(l.assigned(all[i], parameters.At(i-receivers).Type()))
	}
	return all, receivers
}

// receiver follows the embedded fields to a method, and takes the address or the value that it needs.
func (l *lowerer) receiver(e *ast.SelectorExpr, selection *types.Selection) value {
	p := l.descend(l.holder(e.X), selection.Index()[:len(selection.Index())-1])
	method, _ := selection.Obj().(*types.Func)
	wanted := method.Signature().Recv().Type()
	switch isPointer, wantsPointer := pointee(p.typ) != p.typ, pointee(wanted) != wanted; {
	case wantsPointer && !isPointer:
		return l.address(p, types.NewPointer(p.typ))
	case isPointer && !wantsPointer && !types.IsInterface(wanted):
		p = l.pointedAt(p, p.name)
	}
	return l.load(p)
}

// postponed works out the operands of a call that `go` or `defer` makes later.
func (l *lowerer) postponed(e *ast.CallExpr) {
	if signature, _ := survey.Core(l.Info.TypeOf(e.Fun)).(*types.Signature); !l.Info.Types[e.Fun].IsBuiltin() {
		arguments, _ := l.arguments(e, signature)
		l.leak(arguments...)
	} else {
		l.leak(l.operands(e.Args...)...)
	}
	l.mayStop("the call " + l.quoted(e))
}

// definedCall lowers a call of a function whose body is in the package. Package calls decides whether to follow it.
func (l *lowerer) definedCall(e *ast.CallExpr, definition *survey.Function, arguments []value, results []*place) {
	if !l.holds(definition) && definition.Repeats || definition.Unsupported != "" {
		l.assume(ir.CalleeReturns, definition.Name)
	}
	l.called[e] = true
	call := program.Call{What: causeOf("the call " + l.quoted(e)), At: l.Span(e), Callee: &program.Callee{
		Routine: l.routines[definition], UsesModRef: true, Summary: program.Clobber{By: program.CallTo(definition.Name), Shows: l.showingAt(e)},
	}}
	if !isEntered(definition) {
		call.Arguments = l.pointersIn(arguments...)
		l.emit(call)
		return
	}
	for i, parameter := range parametersOf(definition.Signature) {
		parts := l.assigned(arguments[i], parameter.Type()).parts
		call.Arguments = append(call.Arguments, slices.DeleteFunc(slices.Clone(parts), func(part program.Expr) bool { return part == nil })...)
	}
	// A generic function's first result may have other leaves here.
	if own := l.resultLeaves(definition.Signature); len(own) > 0 && own[0].kind != blob && types.Identical(definition.Signature.Results().At(0).Type(), results[0].typ) {
		call.Result = results[0].variables[0]
	}
	call.Callee.Enter = func() *program.Body { return l.ownBody(definition, false, false) }
	_, hasModel := l.modelOf(e)
	// A copy of the function that made the root would take the variables that the root has captured for its own.
	isMaker := definition.Encloses(l.root)
	if definition.Cycle == nil && isFollowed(definition) && !hasModel && !isMaker {
		caller := l.frame
		call.Callee.Body = func(_ []program.Expr, depth int) *program.Body {
			return l.copyOfBody(definition, caller, depth, results)
		}
	}
	l.emit(call)
	l.checked = nil
}

// copyOfBody lowers a function for one call, and hands over all its results.
func (l *lowerer) copyOfBody(definition *survey.Function, caller *frame, depth int, results []*place) *program.Body {
	handOver := &program.Block{}
	body := &program.Body{Entry: &program.Block{}, Exit: handOver}
	l.frame = newFrame(definition, depth)
	l.caller = caller
	l.begin(body.Entry)
	l.body(body, false)
	l.begin(handOver)
	for i, p := range results {
		l.store(p, l.assigned(l.load(l.results[i]), p.typ))
	}
	body.Exit = l.block
	return body
}

// unseenCall stands for code without a body, which may keep the pointers that it is given.
func (l *lowerer) unseenCall(e *ast.CallExpr, signature *types.Signature, arguments, results []value) {
	name, by := l.libraryName(e), l.quoted(e.Fun)
	if slices.Contains(exits, name) {
		l.jump(nil)
		return
	}
	if name == "" && len(arguments) > 0 && arguments[0].parts != nil && l.leavesOf(arguments[0].typ)[0].kind == reference {
		l.requireNonNil(arguments[0].parts[0])
	}
	if _, hasModel := l.modelOf(e); !hasModel {
		l.assume(ir.CalleeReturns, bare(by))
	}
	if name != "" && slices.ContainsFunc(e.Args, l.isFunction) {
		// It may start that as a goroutine, which may end the program.
		l.mayStop("the function that " + by + " is given")
	}
	l.mayPanic(e, signature, arguments)
	if _, writes := l.BufferUse(e); writes && l.readsBuffer() || name == "" && l.isFunctionValue(e.Fun) && l.showing(l.function)(survey.Rewinder) {
		l.emit(program.Rewind{})
	}
	switch effectOf(name, signature) {
	case writesAnything:
		isRead := l.consume(e, arguments, results)
		l.noteRefills(e, signature)
		l.noteRearranged(name, e)
		l.emit(program.Clobber{Effects: program.Effects{Anything: true}, By: program.CallTo(bare(by)), Keeps: l.pointersIn(arguments...), Shows: l.showingAt(e), IsModelled: isRead})
	case writesBytes:
		l.overwrite(types.Typ[types.Uint8], program.Unknown{What: causeOf("the bytes that " + by + " writes")})
		fallthrough
	default:
		l.leak(arguments...)
		l.consume(e, arguments, results)
	}
}

func (l *lowerer) isFunction(e ast.Expr) bool {
	_, is := survey.Core(l.Info.TypeOf(e)).(*types.Signature)
	return is
}

func (l *lowerer) isFunctionValue(e ast.Expr) bool {
	selector, _ := ast.Unparen(e).(*ast.SelectorExpr)
	selection := l.Info.Selections[selector]
	return selection == nil || selection.Kind() == types.FieldVal
}

// noteRearranged shows the writes that are the whole job of a library function, so that no condition excuses them.
func (l *lowerer) noteRearranged(name string, e *ast.CallExpr) {
	if !slices.ContainsFunc(rearrangers, func(prefix string) bool { return strings.HasPrefix(name, prefix) }) {
		return
	}
	anywhere := program.Unknown{What: causeOf("what " + l.quoted(e.Fun) + " writes")}
	switch t := l.Info.TypeOf(e.Args[0]); core := survey.Core(t).(type) {
	case *types.Slice:
		l.overwrite(core.Elem(), anywhere)
	case *types.Map:
		for _, which := range []string{survey.MapSize, survey.MapKeys, survey.MapHas} {
			l.emit(program.Store{To: l.mapCell(single(t, anywhere), which, nil)})
		}
	}
}

var rearrangers = []string{
	"maps.Copy", "maps.Insert", "maps.DeleteFunc", "slices.Reverse", "slices.Sort", "slices.Insert", "slices.Delete", "slices.Replace", "slices.Compact",
	"sort.Slice", "sort.Ints", "sort.Strings",
}

// overwrite forgets the elements of the array that a slice is in.
func (l *lowerer) overwrite(element types.Type, from program.Expr) {
	p := elementOf(element, add(from, program.Unknown{What: causeOf("an index")}))
	p.name = "an element"
	for _, leaf := range l.leavesOf(element) {
		l.emit(program.Store{To: l.cell(p, leaf)})
	}
}
