package survey

import (
	"go/ast"
	"go/types"
	"iter"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"
)

// MayRun returns the functions of this package that a call may run: its callee, or those that a value, an interface or the library leads to.
func (p *Package) MayRun(call *ast.CallExpr) []*Function {
	return p.mayRun.get(call, func() []*Function { return slices.Clip(p.findTargets(call)) })
}

func (p *Package) findTargets(call *ast.CallExpr) (all []*Function) {
	if callee := p.CalleeOf(call); callee != nil {
		return []*Function{callee}
	}
	named, _ := typeutil.Callee(p.Info, call).(*types.Func)
	isImported, isIndirect := named != nil && named.Pkg() != p.Types, typeutil.StaticCallee(p.Info, call) == nil
	if isIndirect || !isImported {
		all = p.MayBe(call.Fun)
	}
	// A value or an interface may lead to the library, too.
	if isIndirect || isImported {
		for argument, wanted := range p.Passed(call) {
			methods := p.methodsFor(p.Info.TypeOf(argument), wanted)
			all = slices.Concat(all, p.MayBe(argument), p.withoutUnprinted(methods, call, argument))
		}
	}
	if isImported {
		all = slices.Concat(all, p.kept.get(named, func() []*Function { return p.keptFor(named) }))
	}
	return all
}

// keptFor returns what a method of the library may pass a call on to, if its receiver can hold a function or an interface.
func (p *Package) keptFor(method *types.Func) []*Function {
	signature := method.Signature()
	if signature.Recv() == nil || !mayHoldCode(signature.Recv().Type(), 0) {
		return nil
	}
	return p.functionsThat(func(f *Function) bool {
		isUnder := f.Name == method.Name() || (f.Name == "Read" || f.Name == "Write") && strings.HasPrefix(method.Name(), f.Name)
		isHeld := f.IsExposed || f.isMethod() && f.Object.Exported()
		return f.isMethod() && isUnder || isHeld && f.Signature != nil && signature.Params().Len() > 0 && mayHave(f.Signature, signature)
	})
}

func (p *Package) functionsThat(suit func(*Function) bool) (all []*Function) {
	for _, f := range p.Functions {
		if suit(f) {
			all = append(all, f)
		}
	}
	return slices.Clip(all)
}

func mayHoldCode(t types.Type, depth int) bool {
	const deepest = 6
	switch core := t.Underlying().(type) {
	case *types.Interface, *types.Signature:
		return true
	case *types.Struct:
		return depth < deepest && slices.ContainsFunc(slices.Collect(core.Fields()), func(field *types.Var) bool { return mayHoldCode(field.Type(), depth+1) })
	case *types.Map:
		return depth < deepest && (mayHoldCode(core.Key(), depth+1) || mayHoldCode(core.Elem(), depth+1))
	case interface{ Elem() types.Type }:
		return depth < deepest && mayHoldCode(core.Elem(), depth+1)
	}
	return false
}

// Passed yields each argument of a call with the type of its parameter.
func (p *Package) Passed(call *ast.CallExpr) iter.Seq2[ast.Expr, types.Type] {
	return func(yield func(ast.Expr, types.Type) bool) {
		signature, _ := Core(p.Info.TypeOf(call.Fun)).(*types.Signature)
		for i := 0; signature != nil && signature.Params().Len() > 0 && i < len(call.Args); i++ {
			last := signature.Params().Len() - 1
			wanted := signature.Params().At(min(i, last)).Type()
			if rest, isSlice := wanted.(*types.Slice); isSlice && i >= last && signature.Variadic() {
				wanted = rest.Elem()
			}
			if p.Info.TypeOf(call.Args[i]) != nil && !yield(call.Args[i], wanted) {
				return
			}
		}
	}
}

// MayBe returns the functions that a value may be.
func (p *Package) MayBe(e ast.Expr) []*Function {
	signature, _ := Core(p.Info.TypeOf(e)).(*types.Signature)
	if literal, isLiteral := ast.Unparen(e).(*ast.FuncLit); isLiteral {
		return []*Function{p.byLiteral[literal]}
	} else if v := p.variable(e); v != nil && p.UseOf(v).Literal != nil {
		return []*Function{p.UseOf(v).Literal}
	}
	name, _ := calleeName(e).(*ast.Ident)
	named, _ := p.Info.Uses[name].(*types.Func)
	switch {
	case signature == nil:
		return nil
	case named == nil:
		return p.mayBe.get(signature, func() []*Function {
			return p.functionsThat(func(f *Function) bool { return f.Signature != nil && f.IsExposed && mayHave(f.Signature, signature) })
		})
	case isAbstract(named):
		differs := func(f *Function) bool { return !f.IsFaulty && !mayHave(f.Signature, named.Signature()) }
		return slices.Clip(slices.DeleteFunc(slices.Clone(p.methods[named.Name()]), differs))
	case p.byObject[named.Origin()] != nil:
		return []*Function{p.byObject[named.Origin()]}
	}
	return nil
}

// mayHave reports whether a function can be a value of some type: in some instance, and with its receiver bound or first.
func mayHave(own, wanted *types.Signature) bool {
	typesOf := func(tuple *types.Tuple) (all []types.Type) {
		for v := range tuple.Variables() {
			all = append(all, v.Type())
		}
		return all
	}
	isAlike := func(a, b types.Type) bool { return types.Identical(a, b) || IsGeneric(a) || IsGeneric(b) }
	if !slices.EqualFunc(typesOf(own.Results()), typesOf(wanted.Results()), isAlike) {
		return false
	}
	parameters := typesOf(wanted.Params())
	if own.Recv() != nil && len(parameters) == own.Params().Len()+1 {
		// A set of methods is costly to make, so that comes last.
		return slices.EqualFunc(typesOf(own.Params()), parameters[1:], isAlike) && (IsGeneric(parameters[0]) || types.NewMethodSet(parameters[0]).Len() > 0)
	}
	return slices.EqualFunc(typesOf(own.Params()), parameters, isAlike)
}

// soughtMethod matches those for which the library looks in a value of any type.
var soughtMethod = regexp.MustCompile(`^(String|GoString|Error|Format|Scan|LogValue|(Marshal|Unmarshal|Gob|Append)[A-Z]\w*)$`)

// optionalMethod matches those for which it looks in a value of some other interface.
var optionalMethod = regexp.MustCompile(`^((Read|Write)(String|Byte|Rune|From|To|File|Dir)|Is|As|Unwrap|Stat|Glob|Sub)$`)

// methodsFor returns the methods that the library may call of a value, or of a part of it, which it takes as an interface.
func (p *Package) methodsFor(given, wanted types.Type) (all []*Function) {
	asked, _ := wanted.Underlying().(*types.Interface)
	if asked == nil {
		return nil
	}
	parts := func(t types.Type) (inner []types.Type) {
		switch core := Core(t).(type) {
		case *types.Struct:
			for field := range core.Fields() {
				if field.Exported() || field.Embedded() {
					inner = append(inner, field.Type())
				}
			}
		case *types.Tuple:
			for v := range core.Variables() {
				inner = append(inner, v.Type())
			}
		case *types.Map:
			inner = append(inner, core.Key(), core.Elem())
		case *types.Pointer, *types.Slice, *types.Array:
			inner = append(inner, core.(interface{ Elem() types.Type }).Elem())
		}
		return inner
	}
	const mostTypes = 64
	isCalled := func(f *Function) bool {
		return HasMethod(asked, f.Name) || asked.Empty() && soughtMethod.MatchString(f.Name) || !asked.Empty() && optionalMethod.MatchString(f.Name)
	}
	for seen, i := []types.Type{given}, 0; i < min(len(seen), mostTypes); i++ {
		if held, _ := seen[i].Underlying().(*types.Interface); held != nil {
			return p.calledBy.get(asked, func() []*Function {
				return p.functionsThat(func(f *Function) bool { return f.isMethod() && isCalled(f) })
			})
		}
		// A part may be addressable, and then has the methods of its pointer too.
		holder := seen[i]
		if i > 0 && !isPointer(holder) {
			holder = types.NewPointer(holder)
		}
		for method := range types.NewMethodSet(holder).Methods() {
			object, _ := method.Obj().(*types.Func)
			if f := p.byObject[object.Origin()]; f != nil && isCalled(f) {
				all = append(all, f)
			}
		}
		for _, part := range parts(seen[i]) {
			if !slices.Contains(seen, part) {
				seen = append(seen, part)
			}
		}
	}
	return all
}
