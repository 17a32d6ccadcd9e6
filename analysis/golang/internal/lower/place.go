package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/program"
)

// place is where a value is kept: in variables, or else in memory.
type place struct {
	typ       types.Type
	variables []*program.Variable
	// leaks says that a function literal can read those.
	leaks bool

	// root is the object that it is in, or nil if the first operand leads to it. The other operands are indexes.
	root     *program.Object
	operands []program.Expr
	path     []string
	base     types.Type
	// instance tells apart the variables that one declaration makes.
	instance *program.Variable
	// owner is the struct of which it is a field. isElement says that it is one of an array or a slice.
	owner     types.Type
	isElement bool

	// isSentinel says that it always holds an error.
	isSentinel bool

	// name is its spelling, and needs holds the variables in that. Without those it cannot be named again.
	name  string
	needs []*types.Var
}

func (l *lowerer) variable(name string, of leaf, isTemporary bool) *program.Variable {
	v := &program.Variable{Name: name, Sort: sortOf(of), Range: l.rangeOf(of), Temporary: isTemporary || of.kind == data, IsPointer: of.kind == pointer || of.kind == table}
	if v.Object = (&program.Object{Name: name}); of.kind != data {
		v.Object.Variable = v
	}
	return v
}

// spell names a leaf of something.
func spell(name string, of leaf) string {
	if len(of.fields) > 0 && strings.HasPrefix(name, "*") {
		name = name[1:]
	}
	name = strings.Join(append([]string{name}, of.fields...), ".")
	switch of.kind {
	case length:
		return "len(" + name + ")"
	case data:
		return "&" + name + "[0]"
	}
	return name
}

func (l *lowerer) private(name string, t types.Type, isTemporary bool) *place {
	p := &place{typ: t, name: name, variables: make([]*program.Variable, len(l.leavesOf(t)))}
	for i, leaf := range l.leavesOf(t) {
		if leaf.kind != blob {
			p.variables[i] = l.variable(spell(name, leaf), leaf, isTemporary || name == "" || name == "_")
		}
	}
	return p
}

// declare gives a local variable its storage. All the copies of a function in one graph share that, since no two run at once.
func (l *lowerer) declare(v *types.Var) *place {
	use := l.UseOf(v)
	hasBlob := slices.ContainsFunc(l.leavesOf(v.Type()), func(of leaf) bool { return of.kind == blob })
	switch {
	case use.IsCaptured && l.function.Encloses(l.root):
		// The run has entered the root's maker for good, so the new variable takes the place of the captured one.
		l.storageOf(v).root.Const = false
	case l.storage[v] != nil:
	case use.IsAddressed || use.IsAssignedWithin || hasBlob:
		l.storage[v] = l.inMemory(v, &program.Object{Shared: use.IsAssignedWithin, Reachable: use.IsAssignedWithin, Escaped: use.IsCaptured})
		l.storage[v].instance = &program.Variable{Name: "instance", Temporary: true}
	default:
		l.storage[v] = l.private(v.Name(), v.Type(), false)
		l.storage[v].leaks, l.storage[v].needs = use.IsCaptured, []*types.Var{v}
	}
	if p := l.storage[v]; p.instance != nil {
		l.emit(program.Set(p.instance, p.instance.Forgotten(causeOf("the address of `"+v.Name()+"`"))))
	}
	return l.storage[v]
}

func (l *lowerer) inMemory(v *types.Var, o *program.Object) *place {
	o.Name, o.Identity, o.Type, o.Addressed, o.Volatile = v.Name(), v, keyOf(v.Type()), true, l.UseOf(v).IsVolatile
	return &place{typ: v.Type(), root: o, base: v.Type(), name: v.Name(), needs: []*types.Var{v}}
}

// storageOf also serves for a variable that this graph does not declare: a package's, or one that a literal captures.
func (l *lowerer) storageOf(v *types.Var) *place {
	if l.storage[v] == nil {
		use, isOwn := l.UseOf(v), v.Pkg() == l.Types && (!v.Exported() || !survey.IsGlobal(v)) && l.IsWhole
		l.storage[v] = l.inMemory(v, &program.Object{Shared: true, Reachable: true, Const: isOwn && !use.IsAssigned})
		// The standard library's errors are as good as constants.
		isStandard := v.Pkg() != nil && slices.Contains([]string{"io", "os", "io/fs", "bufio", "context", "strconv"}, v.Pkg().Path())
		l.storage[v].isSentinel = survey.IsGlobal(v) && !use.IsAssigned && keyOf(v.Type()) == "error" && (isStandard || isOwn && use.IsNewError)
	}
	return l.storage[v]
}

// place lowers an expression that may be assigned. It gives nil for one that is only a value.
func (l *lowerer) place(e ast.Expr) *place {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if v, isVariable := l.Info.ObjectOf(e).(*types.Var); isVariable {
			return l.storageOf(v)
		}
	case *ast.StarExpr:
		return l.through(e.X, l.Text(e))
	case *ast.SelectorExpr:
		selection := l.Info.Selections[e]
		if selection == nil {
			return l.place(e.Sel)
		} else if selection.Kind() == types.FieldVal {
			return l.descend(l.holder(e.X), selection.Index())
		}
	case *ast.IndexExpr:
		return l.element(e)
	}
	return nil
}

// holder returns the place of an expression, or else a new one that has its value.
func (l *lowerer) holder(e ast.Expr) *place {
	if p := l.place(e); p != nil {
		return p
	}
	return l.held(l.value(e), l.Text(e))
}

func (l *lowerer) held(v value, name string) *place {
	if slices.Contains(v.parts, nil) {
		p := &place{typ: v.typ, base: v.typ, name: name, root: &program.Object{Name: name, Identity: new(int), Addressed: true}}
		l.store(p, v)
		return p
	}
	p := l.private(name, v.typ, true)
	l.store(p, v)
	return p
}

func (l *lowerer) through(e ast.Expr, name string) *place {
	return l.pointedAt(l.holder(e), name)
}

// pointedAt returns the place to which the pointer in another leads.
func (l *lowerer) pointedAt(from *place, name string) *place {
	address := l.reused(l.load(from)).parts[0]
	l.requireNonNil(address)
	return &place{typ: pointee(from.typ), base: pointee(from.typ), operands: []program.Expr{address}, name: name, needs: from.needs}
}

func (l *lowerer) requireNonNil(address program.Expr) {
	v, _ := address.(*program.Variable)
	if v == nil || !slices.Contains(l.checked, v) {
		l.require(not(equal(address, zero)))
		l.checked = append(l.checked, v)
	}
}

// descend follows some fields, and the pointers before them.
func (l *lowerer) descend(p *place, indexes []int) *place {
	for _, index := range indexes {
		if _, isPointer := survey.Core(p.typ).(*types.Pointer); isPointer {
			p = l.pointedAt(p, p.name)
		}
		record, _ := survey.Core(p.typ).(*types.Struct)
		field, inner := record.Field(index), *p
		inner.typ, inner.owner, inner.isElement = field.Type(), p.typ, false
		inner.path, inner.name = append(slices.Clip(p.path), field.Name()), p.name+"."+field.Name()
		if p.variables != nil {
			inner.variables = p.variables[l.leavesBefore(record, index):][:len(l.leavesOfField(field))]
		}
		p = &inner
	}
	return p
}

// element gives nil for one of a map or a string.
func (l *lowerer) element(e *ast.IndexExpr) *place {
	var element place
	switch core := survey.Core(pointee(l.Info.TypeOf(e.X))).(type) {
	case *types.Slice:
		from := l.holder(e.X)
		operands := l.after([]value{l.load(from)}, e.Index)
		element = *elementOf(core.Elem(), add(operands[0].parts[1], operands[1].parts[0]))
		l.requireIndex(operands[1].parts[0], operands[0].parts[0])
		element.needs = from.needs
	case *types.Array:
		array := l.array(e.X)
		if l.hasEffects(e.Index) {
			array = l.pinned(array)
		}
		index := l.reused(l.value(e.Index)).parts[0]
		l.requireIndex(index, program.Integer(core.Len()))
		element = *array.at(index)
	case nil:
		// If it may be a string, its elements cannot be written.
		if !slices.ContainsFunc(survey.Terms(l.Info.TypeOf(e.X)), isString) {
			panic(unsupported("the element " + l.quoted(e) + " of a value of a type parameter"))
		}
		return nil
	default:
		return nil
	}
	if element.name = l.Text(e); element.needs != nil {
		element.needs = l.namesIn(e)
	}
	return &element
}

func (l *lowerer) requireIndex(index, count program.Expr) {
	l.require(and(lessEq(zero, index), less(index, count)))
}

func elementOf(t types.Type, address program.Expr) *place {
	return &place{typ: t, base: t, operands: []program.Expr{address}, isElement: true}
}

// array returns the place of one, or of the one that a pointer leads to.
func (l *lowerer) array(e ast.Expr) *place {
	if _, isPointer := survey.Core(l.Info.TypeOf(e)).(*types.Pointer); isPointer {
		return l.through(e, l.Text(e))
	}
	return l.holder(e)
}

func (p *place) at(index program.Expr) *place {
	array, _ := survey.Core(p.typ).(*types.Array)
	element := *p
	element.typ, element.owner, element.isElement = array.Elem(), nil, true
	element.path, element.operands = append(slices.Clip(p.path), program.Element), append(slices.Clip(p.operands), index)
	return &element
}

// pinned returns the same place, whatever is assigned next.
func (l *lowerer) pinned(p *place) *place {
	kept := *p
	kept.operands, kept.needs = slices.Clone(p.operands), nil
	for i, operand := range p.operands {
		if constantOf(operand) == nil {
			v := &program.Variable{Name: "place", Temporary: true}
			kept.operands[i] = v
			l.emit(program.Set(v, operand))
		}
	}
	return &kept
}

// namesIn lists the variables of an expression that has no effects, or else gives nil.
func (l *lowerer) namesIn(e ast.Expr) (names []*types.Var) {
	ast.Inspect(e, func(n ast.Node) bool {
		name, _ := n.(*ast.Ident)
		if v, _ := l.Info.Uses[name].(*types.Var); v != nil && !v.IsField() {
			names = append(names, v)
		}
		return true
	})
	if l.hasEffects(e) {
		return nil
	}
	return names
}

func (l *lowerer) load(p *place) value {
	v := value{p.typ, make([]program.Expr, len(l.leavesOf(p.typ)))}
	for i, leaf := range l.leavesOf(p.typ) {
		switch {
		case leaf.kind == blob:
		case p.variables != nil:
			v.parts[i] = p.variables[i]
		case p.isSentinel:
			v.parts[i] = something(p.typ, "the error `"+p.name+"`").parts[0]
		case p.root != nil && p.root.Volatile:
			v.parts[i] = program.Unknown{What: causeOf("`" + p.root.Name + "`, which another goroutine may change"), Sort: sortOf(leaf), Range: l.rangeOf(leaf)}
		default:
			v.parts[i] = l.aliased(l.cell(p, leaf), p.needs)
		}
		if leaf.kind == integer && survey.Core(leaf.typ) == nil && program.IsRepeatable(v.parts[i], 1) {
			l.given(v.parts[i], l.fits(v.parts[i], leaf.typ))
		}
	}
	// Each check on the way repeats the reads before it, so a long chain of them would cost the square of its length.
	if slices.ContainsFunc(v.parts, func(part program.Expr) bool { return program.IsDeeperThan(part, deepestRead) }) {
		return l.snapshot(v)
	}
	return v
}

const deepestRead = 32

// store writes a value of the place's type.
func (l *lowerer) store(p *place, v value) {
	if p.variables != nil {
		var assign program.Assign
		for i, target := range p.variables {
			if target != nil {
				assign.Add(target, v.parts[i])
				l.checked = slices.DeleteFunc(l.checked, func(known *program.Variable) bool { return known == target })
			}
		}
		if len(assign.Targets) > 0 {
			l.emit(assign)
		}
		if p.leaks {
			l.leak(l.load(p))
		}
		return
	}
	if len(v.parts) > 1 {
		if v = l.snapshot(v); l.mayMove(p) {
			p = l.pinned(p)
		}
	}
	for i, leaf := range l.leavesOf(p.typ) {
		l.emit(program.Store{To: l.aliased(l.cell(p, leaf), p.needs), Value: v.parts[i]})
	}
}

// mayMove reports whether storing one leaf of a place may change where the next one is.
func (l *lowerer) mayMove(p *place) bool {
	_, isRecord := survey.Core(p.typ).(*types.Struct)
	return (isRecord || p.isElement) && slices.ContainsFunc(p.operands, readsMemory)
}

func readsMemory(e program.Expr) (reads bool) {
	program.Walk(e, func(e program.Expr) {
		d, _ := e.(*program.Derived)
		reads = reads || d != nil && d.Kind == program.Load
	})
	return reads
}

// cell returns the read of one leaf of a place in memory.
func (l *lowerer) cell(p *place, of leaf) *program.Derived {
	access := &access{kind: of.kind, typ: of.typ, owner: p.owner, isElement: p.isElement, isVariable: p.root != nil && len(p.path) == 0}
	path := slices.Concat(p.path, of.fields)
	if len(of.fields) > 0 {
		access.owner, access.isElement, access.isVariable = of.owner, false, false
	}
	if access.owner != nil {
		access.field = path[len(path)-1]
	}
	if of.kind == length || of.kind == data {
		// The two need paths of which neither starts the other. A variable has the same ones by its name as through a pointer.
		if access.field == "" {
			path = append(path, program.Nameless)
		}
		if of.kind == data {
			path[len(path)-1] += dataSuffix
		}
	}
	name := spell(p.name, of)
	d := &program.Derived{
		Operation: keyOf(of.typ), Operands: slices.Clone(p.operands), Kind: program.Load, Name: name, What: causeOf("the memory read `" + name + "`"),
		Own: l.depth == 0 && of.kind != data && of.kind != blob && p.needs != nil, Sort: sortOf(of), Range: l.rangeOf(of), Shape: shapeOf(of),
		Place: &program.Place{Root: p.root, Path: path, Base: keyOf(p.base), Holds: keyOf(of.typ), IsRecord: of.kind == blob, Access: access},
	}
	if of.kind == pointer || of.kind == table {
		d.Pointee = keyOf(pointee(of.typ))
	}
	return d
}

// dataSuffix marks the step to the data of a slice or a string.
const dataSuffix = "[0]"

func shapeOf(of leaf) program.Shape {
	isNode := func(t types.Type) bool {
		_, isRecord := survey.Core(pointee(t)).(*types.Struct)
		return isRecord && pointee(t) != t
	}
	switch {
	case of.kind <= length:
		return program.Plain
	case of.kind == blob:
		return program.Aggregate
	case of.kind == data || of.kind == reference:
		return program.Hidden
	case isNode(of.typ):
		return program.Node
	case isNode(pointee(of.typ)):
		return program.Link
	}
	return program.Pointer
}

// address lowers &p.
func (l *lowerer) address(p *place, t types.Type) value {
	if p.variables != nil {
		// Only a value that has no name can be here.
		l.leak(l.load(p))
		return something(t, "the address of `"+p.name+"`")
	}
	if p.root == nil && len(p.path) == 0 && !p.isElement {
		return single(t, p.operands[0])
	}
	d := &program.Derived{
		Operation: "&", Operands: slices.Clone(p.operands), Kind: program.Address, Name: "&" + p.name, What: causeOf("the address of `" + p.name + "`"),
		Range: nonNil, Shape: shapeOf(leaf{kind: pointer, typ: t}), Pointee: keyOf(p.typ),
		Place: &program.Place{Root: p.root, Path: p.path, Base: keyOf(p.base), Holds: keyOf(p.typ)},
	}
	if p.root == nil && len(p.path) == 0 {
		d.Kind, d.Place = program.Cast, nil
	}
	if p.instance != nil {
		d.Operands = append(d.Operands, p.instance)
	}
	return single(t, d)
}

// allocate returns a pointer to new memory.
func (l *lowerer) allocate(t types.Type, n ast.Node) program.Expr {
	of := leaf{kind: pointer, typ: t}
	v := l.variable("new", of, true)
	l.emit(program.Set(v, &program.Derived{
		Kind: program.Allocation, Object: &program.Object{Name: "new", Identity: n.Pos()}, What: causeOf("the new " + l.quoted(n)), Range: nonNil, Shape: shapeOf(of),
	}))
	return v
}

// hasEffects reports whether working out an expression may change memory.
func (l *lowerer) hasEffects(e ast.Node) (found bool) {
	ast.Inspect(e, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit:
			return false
		case *ast.UnaryExpr:
			found = found || n.Op == token.ARROW
		case *ast.CallExpr:
			known := l.Info.Types[n.Fun]
			found = found || !known.IsType() && (!known.IsBuiltin() || !slices.Contains([]string{"len", "cap", "min", "max", "make", "new"}, l.Text(ast.Unparen(n.Fun))))
		}
		return !found
	})
	return found
}
