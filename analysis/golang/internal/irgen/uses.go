package irgen

import (
	"cmp"
	"go/types"
	"maps"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// uses says what the code of the file's package does with its functions, variables and types.
type uses struct {
	callers map[*ssa.Function][]*ssa.Function
	// values lists the functions that are used other than by a call, and isValue holds them.
	values  []*ssa.Function
	isValue map[*ssa.Function]bool
	// isInvoked holds the names of the methods that are called through an interface.
	isInvoked map[string]bool
	// isAssigned holds the variables that are stored to after the initialisers, or whose addresses are handed out.
	isAssigned map[*ssa.Global]bool
	// asserted lists the concrete types for which an empty interface is tested, and narrowed those for which any other is.
	asserted, narrowed []types.Type
}

func (g *generator) findUses() *uses {
	u := &uses{
		callers: map[*ssa.Function][]*ssa.Function{}, isValue: map[*ssa.Function]bool{},
		isInvoked: map[string]bool{}, isAssigned: map[*ssa.Global]bool{},
	}
	for work := g.rootFunctions(); len(work) > 0; work = append(work[1:], work[0].AnonFuncs...) {
		for in := range instructionsOf(work[0]) {
			u.add(work[0], in)
		}
	}
	return u
}

// rootFunctions lists the functions and the methods of the file's package, in the order of their names.
func (g *generator) rootFunctions() (all []*ssa.Function) {
	for _, name := range slices.Sorted(maps.Keys(g.Root.Members)) {
		if fn, isFunction := g.Root.Members[name].(*ssa.Function); isFunction {
			all = append(all, fn)
		}
	}
	for _, named := range g.rootTypes() {
		for method := range named.Methods() {
			if fn := g.Program.FuncValue(method); fn != nil {
				all = append(all, fn)
			}
		}
	}
	return all
}

func (g *generator) rootTypes() (all []*types.Named) {
	scope := g.Root.Pkg.Scope()
	for _, name := range scope.Names() {
		if declared, isType := scope.Lookup(name).(*types.TypeName); isType && !declared.IsAlias() {
			if named, isNamed := declared.Type().(*types.Named); isNamed {
				all = append(all, named)
			}
		}
	}
	return all
}

func (u *uses) add(within *ssa.Function, in ssa.Instruction) {
	var callee *ssa.Value
	switch in := in.(type) {
	case *ssa.DebugRef:
		return
	case *ssa.TypeAssert:
		from, isInterface := in.X.Type().Underlying().(*types.Interface)
		switch {
		case !isInterface || types.IsInterface(in.AssertedType):
		case from.Empty():
			u.asserted = withType(u.asserted, in.AssertedType)
		default:
			u.narrowed = withType(u.narrowed, in.AssertedType)
		}
	case ssa.CallInstruction:
		if c := in.Common(); c.IsInvoke() {
			u.isInvoked[c.Method.Name()] = true
		} else if in.Value() != nil {
			callee = &c.Value
		}
	}
	for _, operand := range in.Operands(nil) {
		switch v := (*operand).(type) {
		case *ssa.Function:
			u.addFunction(within, v, operand == callee)
		case *ssa.Global:
			u.isAssigned[v] = u.isAssigned[v] || !isInitializer(within) && mayAssign(in)
		}
	}
}

// withType adds a type to a list that lacks it.
func withType(list []types.Type, added types.Type) []types.Type {
	if slices.ContainsFunc(list, func(t types.Type) bool { return types.Identical(t, added) }) {
		return list
	}
	return append(list, added)
}

func (u *uses) addFunction(within, fn *ssa.Function, isCalled bool) {
	if isWrapper(fn) && fn.Object() != nil {
		// A method value or a method expression stands for the method.
		u.isValue[cmp.Or(fn.Prog.FuncValue(fn.Object().(*types.Func)), fn)] = true
	}
	switch {
	case isCalled && !slices.Contains(u.callers[fn], within):
		u.callers[fn] = append(u.callers[fn], within)
	case !isCalled && !u.isValue[fn]:
		u.values, u.isValue[fn] = append(u.values, fn), true
	}
}

// isInitializer finds the function that sets a package's variables, and each `init` that it calls.
func isInitializer(fn *ssa.Function) bool {
	return fn.Parent() == nil && fn.Signature.Recv() == nil && (fn.Object() == nil || fn.Object().Name() == "init")
}

// mayAssign reports whether an instruction that takes the address of a variable, or of a part of one, may lead to a store there.
func mayAssign(in ssa.Instruction) bool {
	switch in := in.(type) {
	case *ssa.UnOp, *ssa.Slice:
		return false
	case *ssa.FieldAddr, *ssa.IndexAddr:
		return slices.ContainsFunc(usesOf(in.(ssa.Value)), mayAssign)
	}
	return true
}

// isClosed reports whether a function is called only by name, and only in its own package.
func (u *uses) isClosed(fn *ssa.Function) bool {
	if fn.Object() == nil || fn.Object().Exported() || u.isValue[fn] || fn.Signature.Recv() != nil && u.isInvoked[fn.Name()] {
		return false
	}
	return slices.ContainsFunc(u.callers[fn], func(caller *ssa.Function) bool { return caller != fn })
}
