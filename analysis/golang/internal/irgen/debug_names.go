package irgen

import (
	"go/constant"
	"go/token"
	"go/types"
	"math/big"
	"slices"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/ir"
)

// variablesAt returns those of the source that an address of go/ssa may stand for. They are several only in a type switch.
func (f *function) variablesAt(address ssa.Value, name string) []*types.Var {
	return slices.DeleteFunc(slices.Clone(f.debug.definitions[address.Pos()]), func(v *types.Var) bool {
		return v.Name() != name || name == "_" || name == "" || !types.Identical(v.Type(), pointee(address.Type()))
	})
}

// declareParts ties some registers to the variables of the source that they hold, if there are any.
func (f *function) declareParts(registers value, t types.Type, variables ...*types.Var) {
	name := "value"
	if len(variables) > 0 {
		name = variables[0].Name()
	}
	parts := partsOf(name, f.datatypeOf(t))
	if _, isSlice := underlying(t).(*types.Slice); isSlice && f.followsCapacity {
		parts[2].Type, parts[2].IsTemporary = parts[1].Type, false
	}
	for i, part := range parts {
		part.IsTemporary = part.IsTemporary || len(variables) == 0
		f.Declare(registers[i], part)
	}
	for _, v := range variables {
		f.named[v] = parts
	}
}

// declareAddress ties a slot or a register to the variable whose address it is. It reports whether there is one.
func (f *function) declareAddress(home ir.Operand, address ssa.Value, name string) bool {
	variables := f.variablesAt(address, name)
	if len(variables) == 0 {
		return false
	}
	declared := f.debug.inMemory[variables[0]]
	if declared == nil {
		declared = f.variableInMemory(variables)
		f.debug.inMemory[variables[0]] = declared
	}
	declared.IsIndirect = declared.IsIndirect || home.Kind == ir.RegisterOperand
	f.Declare(home, declared)
	for _, v := range variables {
		f.named[v] = []*ir.Variable{declared}
	}
	return true
}

func (f *function) variableInMemory(namesakes []*types.Var) *ir.Variable {
	made := &ir.Variable{Name: namesakes[0].Name(), Type: f.datatypeOf(namesakes[0].Type())}
	isAssigned := false
	for _, v := range namesakes {
		use := f.debug.UseOf(v)
		isAssigned = isAssigned || use.IsAssigned
		made.IsCaptured = made.IsCaptured || use.IsCaptured
		made.IsShared = made.IsShared || use.IsAssignedWithin
		made.IsRaced = made.IsRaced || use.IsVolatile
		// A literal may hand out the address, or use one that its maker has handed out.
		made.IsExposed = made.IsExposed || use.IsCaptured && use.IsAddressed
	}
	made.IsConstant = made.IsCaptured && !isAssigned
	return made
}

// declareInputs is for the parameters and the captured variables. A literal has no closure in debug mode, since it shares the variables themselves.
func (f *function) declareInputs() {
	for _, parameter := range f.source.Params {
		v, _ := parameter.Object().(*types.Var)
		switch {
		case f.shapeOf(parameter.Type()).inMemory:
		case v == nil || v.Name() == "" || v.Name() == "_":
			f.declareParts(f.values[parameter], parameter.Type())
		default:
			f.declareParts(f.values[parameter], parameter.Type(), v)
			f.forgetCapacity(f.values[parameter], parameter.Type(), v.Name())
		}
	}
	for _, captured := range f.source.FreeVars {
		f.values[captured] = value{f.unknownScalar(ir.Pointer, nil, "")}
		if !f.declareAddress(f.values[captured][0], captured, captured.Name()) {
			panic(unsupported("internal error: a captured variable has no declaration"))
		}
	}
	f.notes.Start = &ir.Loop{Scope: f.scopeAt(f.definition.Body.Lbrace)}
}

// declareLocal is for a variable that has just been given its registers or its storage.
func (f *function) declareLocal(v *ssa.Alloc) {
	registers, isInRegisters := f.registers[v]
	parameter, _ := storedBy(firstStore(v)).(*ssa.Parameter)
	switch {
	case isInRegisters && parameter != nil && slices.Equal(registers, f.values[parameter]):
	case isInRegisters:
		f.declareParts(registers, pointee(v.Type()), f.variablesAt(v, v.Comment)...)
	case !f.declareAddress(f.values[v][0], v, v.Comment) && v.Heap:
		f.Last().Origin = &ir.Origin{Type: f.datatypeOf(v.Type()), Spelling: ir.Spelling{Text: f.spellingOf(v).Text}}
	}
}

// declarePhi is for one that holds the result of `&&` or `||`, or the address of a loop's variable in the current turn.
func (f *function) declarePhi(v *ssa.Phi) {
	if _, isPointer := v.Type().(*types.Pointer); !isPointer || !f.declareAddress(f.values[v][0], v, v.Comment) {
		f.declareParts(f.values[v], v.Type())
	}
}

// global returns the address of one, and adds it to the module at its first use.
func (m *module) global(g *ssa.Global) ir.Operand {
	v := g.Object().(*types.Var)
	d, symbol := m.debug, v.Pkg().Path()+"."+v.Name()
	if d.inMemory[v] != nil {
		return ir.Symbol(symbol)
	}
	use, isHidden := d.UseOf(v), v.Pkg() == d.Types && !v.Exported() && d.IsWhole
	declared := &ir.Variable{
		Name: m.globalName(v), Type: m.datatypeOf(v.Type()), IsGlobal: true,
		IsConstant: isHidden && !use.IsAssigned, IsRaced: use.IsVolatile, IsExposed: use.IsAddressed,
	}
	d.inMemory[v] = declared
	// The initialisers are not lowered, so no first value is known.
	notes := ir.GlobalNotes{Variable: declared, IsHidden: isHidden, MayDiffer: true}
	m.Globals = append(m.Globals, &ir.Global{Name: symbol, Size: declared.Type.Size, Align: 1, Notes: notes})
	return ir.Symbol(symbol)
}

func (g *generator) globalName(v *types.Var) string {
	if v.Pkg() == g.debug.Types {
		return v.Name()
	}
	return v.Pkg().Name() + "." + v.Name()
}

// scopeAt returns what the names mean at a place in the function.
func (f *function) scopeAt(at token.Pos) *ir.Scope {
	innermost := f.debug.Types.Scope().Innermost(at)
	file := innermost
	for file.Parent() != f.debug.Types.Scope() {
		file = file.Parent()
	}
	names := f.constantsOf(file)
	for scope := innermost; scope != file; scope = scope.Parent() {
		for _, name := range scope.Names() {
			if _, object := innermost.LookupParent(name, at); object == scope.Lookup(name) {
				names = f.withName(object, names)
			}
		}
	}
	for _, instance := range f.widths() {
		names = &ir.Scope{Name: instance.Name, Variable: instance, Outer: names}
	}
	return names
}

func (f *function) withName(object types.Object, outer *ir.Scope) *ir.Scope {
	names := &ir.Scope{Name: object.Name(), Constant: integerOf(object), Outer: outer}
	v, _ := object.(*types.Var)
	for _, part := range f.named[v] {
		if !part.IsTemporary {
			names = &ir.Scope{Name: part.Name, Variable: part, Outer: names}
		}
	}
	return names
}

// widths returns the variables that say which integers the function's type parameters are.
func (f *function) widths() (widths []*ir.Variable) {
	for _, parameter := range typeParametersOf(f.definition) {
		if width := f.datatypeOf(parameter).Width; width != nil {
			widths = append(widths, width)
		}
	}
	return widths
}

func typeParametersOf(definition *survey.Function) []*types.TypeParam {
	signature := definition.Outermost().Signature
	if signature == nil {
		return nil
	}
	return slices.Concat(slices.Collect(signature.TypeParams().TypeParams()), slices.Collect(signature.RecvTypeParams().TypeParams()))
}

// constantsOf returns the integers of the package, and those that a file imports with a dot.
func (g *generator) constantsOf(file *types.Scope) *ir.Scope {
	names, isKnown := g.debug.constants[file]
	if isKnown {
		return names
	}
	if file != g.debug.Types.Scope() {
		names = g.constantsOf(g.debug.Types.Scope())
	}
	for _, name := range file.Names() {
		if n := integerOf(file.Lookup(name)); n != nil {
			names = &ir.Scope{Name: name, Constant: n, Outer: names}
		}
	}
	g.debug.constants[file] = names
	return names
}

// integerOf returns the value of a constant that is a whole number, or nil.
func integerOf(object types.Object) *big.Int {
	c, isConstant := object.(*types.Const)
	if !isConstant {
		return nil
	}
	n, _ := new(big.Int).SetString(constant.ToInt(c.Val()).ExactString(), 10)
	return n
}
