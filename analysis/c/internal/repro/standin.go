package repro

import (
	"fmt"
	"slices"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/libc"
	"lariat/analysis/c/internal/library"
)

// resultSize is the number of bytes behind a pointer that a stand-in returns.
const resultSize = 4096

// needsStandIn reports whether a replay would stop at a function of the system's, since the library's model lacks it.
// A witness rests on no result of such a call, so a replay may go on with any.
func (w *writer) needsStandIn(name string) bool {
	l := w.linked[name]
	if !w.wanted.IsForReplay || !l.isFunction || l.isDefined || l.isInline || !l.inSystem {
		return false
	}
	_, isModelled := libc.Definer(l.symbol)
	// The model of a power stops at any result that is not exact, as most are.
	isModelled = isModelled && name != "pow" && name != "powf"
	model, _ := library.Lookup(name)
	mayStop := l.stops || model.MayStop()
	return !isModelled && !mayStop && !strings.HasPrefix(name, "__builtin_") && !handsOutPointers(w.Types[name])
}

// handsOutPointers reports whether a function may give its caller pointers in memory, as `getaddrinfo` and `getpwuid` do.
// A stand-in would leave those null, and so cause a crash that the real run does not have.
func handsOutPointers(function ctype.Type) bool {
	if !isFunctionType(function) || function.Signature == nil {
		return true
	}
	takesSlot := slices.ContainsFunc(function.Signature.Parameters, func(t ctype.Type) bool {
		return t.Kind == ctype.Pointer && t.Elem.Kind == ctype.Pointer && !t.Elem.Const
	})
	result := *function.Elem
	return takesSlot || result.Kind == ctype.Pointer && holdsPointer(*result.Elem)
}

func holdsPointer(t ctype.Type) bool {
	if t.Kind != ctype.Record {
		return t.Kind == ctype.Pointer
	}
	for name, member := range t.Layout.Members {
		// Few programs read the one pointer in a `struct tm`, and many call `localtime`.
		if member.Kind == ctype.Pointer && !strings.HasSuffix(name, "tm_zone") {
			return true
		}
	}
	return false
}

// standIn defines a function that does nothing. The storage that it returns is fresh, since the caller may have to free it.
func (w *writer) standIn(name string) string {
	if result := w.resultOf(name); result.Kind == ctype.Pointer && !isFunctionType(*result.Elem) {
		return w.replacement(name, "void *", "void", fmt.Sprintf(" return __builtin_calloc(1, %d); ", resultSize))
	}
	return w.functionStub(name)
}
