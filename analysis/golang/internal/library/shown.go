package library

import (
	"go/ast"
	"go/token"
	"go/types"

	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/ir"
)

// shown names the variables and fields that a call is given in order to write them.
func (c *Call) shown() (names []string) {
	for _, argument := range c.Syntax.Args {
		addressed := addressedName(argument)
		if addressed != "" {
			names = append(names, addressed)
		}
		pointer, isPointer := survey.Core(c.Info.TypeOf(argument)).(*types.Pointer)
		if !isPointer {
			continue
		}
		if _, isRecord := survey.Core(pointer.Elem()).(*types.Struct); isRecord && addressed != "" {
			// A decoder fills the exported fields.
			names = append(names, exportedFields(pointer.Elem())...)
		} else if !isRecord && addressed == "" {
			names = append(names, ir.Nameless)
		}
	}
	return names
}

// addressedName returns that of the variable or the field of which an expression is the address, or "".
func addressedName(e ast.Expr) string {
	address, _ := ast.Unparen(e).(*ast.UnaryExpr)
	if address == nil || address.Op != token.AND {
		return ""
	}
	switch target := ast.Unparen(address.X).(type) {
	case *ast.Ident:
		return target.Name
	case *ast.SelectorExpr:
		return target.Sel.Name
	}
	return ""
}

// exportedFields names those of a struct, and of the structs inside it.
func exportedFields(t types.Type) (names []string) {
	record, isRecord := survey.Core(t).(*types.Struct)
	if !isRecord {
		return nil
	}
	for field := range record.Fields() {
		if field.Exported() {
			names = append(names, field.Name())
		}
		names = append(names, exportedFields(field.Type())...)
	}
	return names
}
