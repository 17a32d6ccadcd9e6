package repro

import (
	"slices"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/libc"
	"lariat/analysis/c/internal/library"
)

// needsStandIn reports whether a replay may pass a function of the system's that the library's model lacks, such as `usleep`.
//
// A witness rests on no result of such a call, so it may give 0. That holds only if it is given no pointer to data and
// returns none: to guess what it does with one could hide a crash. At any other function without a model, the replay stops.
func (w *writer) needsStandIn(name string) bool {
	l, function := w.linked[name], w.Types[name]
	if !w.wanted.IsForReplay || !l.isFunction || l.isDefined || l.isInline || !l.inSystem {
		return false
	}
	if strings.HasPrefix(name, "__builtin_") || !isFunctionType(function) || function.Signature == nil || function.Signature.Variadic {
		return false
	}
	_, isModelled := libc.Definer(l.symbol)
	// The model of a power stops at any result that is not exact, as most are.
	isModelled = isModelled && name != "pow" && name != "powf"
	model, _ := library.Lookup(name)
	mayStop := l.stops || model.MayStop()
	return !isModelled && !mayStop && !mayLeadToData(*function.Elem) && !slices.ContainsFunc(function.Signature.Parameters, mayLeadToData)
}

func mayLeadToData(t ctype.Type) bool {
	if t.Kind == ctype.Pointer {
		return !isFunctionType(*t.Elem)
	}
	return t.Kind != ctype.Void && t.Kind != ctype.Integer && !t.IsFloat()
}
