package survey

import (
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/types/typeutil"
)

// Code of another package can only get at this one's types through an interface or a type parameter.
// From there, assertions and reflection reach every exported method, so it does not matter which function is given the value.

// boxer finds the types that the package hands over in those ways.
type boxer struct {
	*Package
	seen typeutil.Map
}

// findBoxed sets [Function.IsBoxed], and returns the types.
func (p *Package) findBoxed() []types.Type {
	b := &boxer{Package: p}
	for _, instance := range p.Info.Instances {
		for argument := range instance.TypeArgs.Types() {
			b.box(argument)
		}
	}
	for _, file := range p.Files {
		ast.PreorderStack(file, nil, func(n ast.Node, around []ast.Node) bool {
			b.visit(n, around)
			return true
		})
	}
	return b.seen.Keys()
}

// visit covers each place where Go converts a value and keeps the result. A comparison keeps none.
func (b *boxer) visit(n ast.Node, around []ast.Node) {
	switch n := n.(type) {
	case *ast.AssignStmt:
		for i, from := range b.typesOf(n.Rhs) {
			if target := n.Lhs[min(i, len(n.Lhs)-1)]; !isBlank(target) {
				b.convert(from, b.Info.TypeOf(target))
			}
		}
	case *ast.ValueSpec:
		for i, from := range b.typesOf(n.Values) {
			// A declaration such as `var _ io.Reader = T{}` keeps no value.
			if target := n.Names[min(i, len(n.Names)-1)]; !isBlank(target) {
				b.convert(from, b.Info.TypeOf(target))
			}
		}
	case *ast.RangeStmt:
		for _, target := range []ast.Expr{n.Key, n.Value} {
			if target != nil && !isBlank(target) {
				// The operand leads to the types of its keys and its values.
				b.convert(b.Info.TypeOf(n.X), b.Info.TypeOf(target))
			}
		}
	case *ast.ReturnStmt:
		signature := b.signatureAround(around)
		for i, from := range b.typesOf(n.Results) {
			b.convert(from, typeAt(signature.Results(), i))
		}
	case *ast.SendStmt:
		b.convert(b.Info.TypeOf(n.Value), elementType(b.Info.TypeOf(n.Chan)))
	case *ast.IndexExpr:
		if table, isMap := Core(b.Info.TypeOf(n.X)).(*types.Map); isMap {
			b.convert(b.Info.TypeOf(n.Index), table.Key())
		}
	case *ast.CallExpr:
		for i, from := range b.typesOf(n.Args) {
			b.convert(from, b.parameterType(n, i))
		}
	case *ast.CompositeLit:
		b.visitLiteral(n)
	}
}

func (b *boxer) visitLiteral(literal *ast.CompositeLit) {
	whole := b.Info.TypeOf(literal)
	if isPointer(whole) {
		whole = elementType(whole)
	}
	record, _ := Core(whole).(*types.Struct)
	for i, element := range literal.Elts {
		to := elementType(whole)
		if record != nil && i < record.NumFields() {
			to = record.Field(i).Type()
		}
		if pair, isPair := element.(*ast.KeyValueExpr); isPair {
			element = pair.Value
			if table, isMap := Core(whole).(*types.Map); isMap {
				b.convert(b.Info.TypeOf(pair.Key), table.Key())
			} else if record != nil {
				to = b.Info.TypeOf(pair.Key)
			}
		}
		b.convert(b.Info.TypeOf(element), to)
	}
}

// typesOf returns the types of a list of values, which one call may give all at once.
func (b *boxer) typesOf(values []ast.Expr) (all []types.Type) {
	for _, value := range values {
		tuple, isTuple := b.Info.TypeOf(value).(*types.Tuple)
		if !isTuple {
			all = append(all, b.Info.TypeOf(value))
		}
		for v := range tuple.Variables() {
			all = append(all, v.Type())
		}
	}
	return all
}

// signatureAround returns that of the innermost function, or an empty one if that is not known.
func (b *boxer) signatureAround(around []ast.Node) *types.Signature {
	var innermost types.Type
	for _, n := range around {
		switch n := n.(type) {
		case *ast.FuncDecl:
			innermost = b.Info.TypeOf(n.Name)
		case *ast.FuncLit:
			innermost = b.Info.TypeOf(n)
		}
	}
	if signature, isKnown := innermost.(*types.Signature); isKnown {
		return signature
	}
	return new(types.Signature)
}

// parameterType returns the type that a call or a conversion gives to one of its arguments, or nil if that is not known.
func (b *boxer) parameterType(call *ast.CallExpr, i int) types.Type {
	if b.Info.Types[call.Fun].IsType() {
		return b.Info.TypeOf(call.Fun)
	}
	signature, isKnown := Core(b.Info.TypeOf(call.Fun)).(*types.Signature)
	if !isKnown {
		return nil
	}
	if last := signature.Params().Len() - 1; signature.Variadic() && i >= last && !call.Ellipsis.IsValid() {
		return elementType(typeAt(signature.Params(), last))
	}
	return typeAt(signature.Params(), i)
}

func typeAt(tuple *types.Tuple, i int) types.Type {
	if i >= tuple.Len() {
		return nil
	}
	return tuple.At(i).Type()
}

func elementType(t types.Type) types.Type {
	if container, hasElements := Core(t).(interface{ Elem() types.Type }); hasElements {
		return container.Elem()
	}
	return nil
}

func isBlank(e ast.Expr) bool {
	name, isName := ast.Unparen(e).(*ast.Ident)
	return isName && name.Name == "_"
}

// convert takes a type that is not known, as after a missing import, for an interface.
func (b *boxer) convert(from, to types.Type) {
	if isInvalid(to) || types.IsInterface(to) {
		b.box(from)
	}
}

// box marks the methods of a type, and of all that its values hold, take or give.
func (b *boxer) box(t types.Type) {
	if t = types.Unalias(t); t == nil || b.seen.Set(t, true) != nil {
		return
	}
	switch t := t.(type) {
	case *types.Named:
		b.boxNamed(t)
	case *types.Struct:
		for field := range t.Fields() {
			b.box(field.Type())
		}
	case *types.Signature:
		b.box(t.Params())
		b.box(t.Results())
	case *types.Tuple:
		for v := range t.Variables() {
			b.box(v.Type())
		}
	case *types.Map:
		b.box(t.Key())
		b.box(t.Elem())
	case interface{ Elem() types.Type }:
		b.box(t.Elem())
	}
}

// boxNamed needs no look at type arguments, since each has been boxed where it is given. So another package's type leads to nothing more.
func (b *boxer) boxNamed(t *types.Named) {
	if t.Obj().Pkg() != b.Types {
		return
	}
	b.box(t.Origin().Underlying())
	for method := range t.Origin().Methods() {
		if !method.Exported() {
			continue
		}
		b.box(method.Type())
		if f := b.byObject[method]; f != nil {
			f.IsBoxed = true
		}
	}
}
