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

// No condition may excuse a write that the code shows. The functions here say which those are, by the name of what is written.

func (f *file) showing(callee *survey.Function) func(string) bool {
	return func(name string) bool {
		key := shown{callee, strings.TrimSuffix(name, dataSuffix)}
		if _, isKnown := f.shows[key]; !isKnown {
			f.shows[key] = f.Shows(callee, key.name)
		}
		return f.shows[key]
	}
}

// showingAt returns what some code is seen to write: by the functions that a call may run and some others, by those that have been handed out
// on the way here, which any code may run, and through the addresses that a call is given.
func (l *lowerer) showingAt(call *ast.CallExpr, others ...*survey.Function) func(string) bool {
	if call != nil && l.WritesByReflection(call) {
		return func(string) bool { return true }
	}
	run := slices.Clone(others)
	var arguments []ast.Expr
	if call != nil {
		run = append(run, l.MayRun(call)...)
		arguments = call.Args
	}
	for running, around := range l.onTheWay {
		for _, callback := range around.HandsOut {
			if callback.Node.Pos() > running.Node.Pos() || callback.Node.End() < running.Node.End() {
				run = append(run, callback)
			}
		}
	}
	f, readsBuffer := l.file, l.readsBuffer()
	return func(name string) bool {
		isGiven := slices.ContainsFunc(arguments, func(argument ast.Expr) bool {
			return f.exposes(call, argument, strings.TrimSuffix(name, dataSuffix))
		})
		return isGiven || slices.ContainsFunc(run, func(g *survey.Function) bool {
			return f.showing(g)(name) || name == program.Rewinding && readsBuffer && f.showing(g)(survey.Buffered)
		})
	}
}

// exposes reports whether an argument is there for a call to write a variable or a field of some name.
func (f *file) exposes(call *ast.CallExpr, argument ast.Expr, name string) bool {
	addressed := addressedName(argument)
	pointer, isPointer := survey.Core(f.Info.TypeOf(argument)).(*types.Pointer)
	switch {
	case addressed != "" && addressed == name:
		return true
	case !isPointer || f.CalleeOf(call) != nil:
		// The body of a callee shows what it does with a pointer.
		return false
	}
	if _, isRecord := survey.Core(pointer.Elem()).(*types.Struct); !isRecord {
		return addressed == "" && (name == program.Nameless || f.IsAddressed(name))
	}
	// A decoder fills the exported fields.
	return addressed != "" && token.IsExported(name) && holdsField(pointer.Elem(), name)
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

// holdsField reports whether a struct, or one inside it, has a field of some name.
func holdsField(t types.Type, name string) bool {
	record, isRecord := survey.Core(t).(*types.Struct)
	return isRecord && slices.ContainsFunc(slices.Collect(record.Fields()), func(field *types.Var) bool {
		return field.Name() == name || holdsField(field.Type(), name)
	})
}
