package library

import (
	"go/ast"
	"go/types"
	"regexp"
	"slices"

	"lariat/analysis/golang/internal/effects"
	"lariat/analysis/golang/internal/survey"
)

// The source of package fmt goes through reflection and a shared pool, and so shows nothing.
// But a printer only reads its operands, calls their methods for formatting, and writes to its destination.

var printer = regexp.MustCompile(`^fmt\.(Errorf|(Print|Sprint|Fprint)(f|ln)?)$`)

// printing returns the effects of a function of fmt, or nil if they are not known.
func (c *Call) printing(name string) *effects.Effects {
	if !printer.MatchString(name) {
		return nil
	}
	operands, known := c.Syntax.Args, &effects.Effects{Varies: true}
	if types.IsInterface(c.Parameters[0].Type) {
		written := c.writingTo(operands[0])
		if written == nil {
			return nil
		}
		operands, known.Stores = operands[1:], written.Stores
	}
	for _, operand := range operands {
		if !c.printsQuietly(c.Info.TypeOf(operand), map[types.Type]bool{}) {
			return nil
		}
	}
	return known
}

// writingTo returns the effects of a write to a destination, or nil.
func (c *Call) writingTo(destination ast.Expr) *effects.Effects {
	if selector, isSelector := ast.Unparen(destination).(*ast.SelectorExpr); isSelector {
		v, _ := c.Info.Uses[selector.Sel].(*types.Var)
		if v != nil && survey.IsGlobal(v) && v.Pkg().Path() == "os" {
			return &effects.Effects{}
		}
	}
	if write := methodOf(c.Info.TypeOf(destination), "Write"); write != nil {
		return c.Effects.OfMethod(write)
	}
	return nil
}

// printsQuietly reports whether no method that may format a value of a type, or a part of one, stores anything.
func (c *Call) printsQuietly(t types.Type, isSeen map[types.Type]bool) bool {
	const mostTypes = 64
	if isSeen[t] {
		return true
	}
	if isSeen[t] = true; len(isSeen) > mostTypes {
		return false
	}
	for _, name := range []string{"Format", "GoString", "Error", "String"} {
		if method := methodOf(t, name); method != nil {
			if known := c.Effects.OfMethod(method); known == nil || len(known.Stores) > 0 {
				return false
			}
		}
	}
	isLoud := func(part types.Type) bool { return !c.printsQuietly(part, isSeen) }
	switch core := t.Underlying().(type) {
	case *types.Basic:
		// A `reflect.Value` holds one, and is printed as what that leads to.
		return core.Kind() != types.UnsafePointer
	case *types.Struct:
		return !slices.ContainsFunc(slices.Collect(core.Fields()), func(field *types.Var) bool { return isLoud(field.Type()) })
	case *types.Map:
		return !isLoud(core.Key()) && !isLoud(core.Elem())
	case interface{ Elem() types.Type }:
		return !isLoud(core.Elem())
	}
	return false
}

// methodOf returns an exported one of a variable of some type, or nil.
func methodOf(t types.Type, name string) *types.Func {
	found, _, _ := types.LookupFieldOrMethod(t, true, nil, name)
	method, _ := found.(*types.Func)
	return method
}
