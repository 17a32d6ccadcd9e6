package models

import (
	"slices"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/sema"
)

// IsHandler reports whether a function may run for a signal or an interrupt.
func (f *File) IsHandler(o *sema.Object) bool {
	return f.isHandling[o] || slices.ContainsFunc(o.Attributes, func(attribute string) bool {
		return attribute == "interrupt" || attribute == "signal" || attribute == "isr"
	})
}

// noteHandlers marks the functions that a call makes handlers. If it names none, as `sigaction` does, any whose address is taken may be meant.
func (f *File) noteHandlers(call *sema.Expression) {
	callee := call.Callee()
	if callee == nil || !library.SetsHandler(callee.Variable.Name) {
		return
	}
	isNamed := false
	for _, argument := range arguments(call) {
		if o := argument.Function(); hasBody(o) {
			f.isHandling[o.Resolved()], isNamed = true, true
		}
	}
	// `SIG_IGN`, `SIG_DFL` and null are constants.
	if handler := argument(call, 2); isNamed || handler == nil || isConstantAddress(handler) {
		return
	}
	for _, o := range f.pointedTo {
		f.isHandling[o.Resolved()] = f.isHandling[o.Resolved()] || mayHandle(o.Resolved())
	}
}

func isConstantAddress(e *sema.Expression) bool {
	for e.Kind == sema.Operation && len(e.Operands) == 1 {
		e = e.Operands[0]
	}
	return e.Kind == sema.Constant
}

// mayHandle reports whether a function's first parameter, if it has one, could be the number of a signal.
func mayHandle(o *sema.Object) bool {
	parameters := o.Body.Parameters
	return len(parameters) == 0 || len(parameters) <= 3 && parameters[0].Type.Kind != ctype.Pointer
}
