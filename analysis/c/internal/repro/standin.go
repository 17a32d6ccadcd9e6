package repro

import (
	"cmp"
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
	// A search crashes if its pattern did not compile, which a stand-in for `regcomp` cannot tell.
	if name == "regexec" {
		return false
	}
	_, isModelled := libc.Definer(l.symbol)
	// The model of a power stops at any result that is not exact, as most are.
	isModelled = isModelled && name != "pow" && name != "powf"
	model, _ := library.Lookup(name)
	mayStop := l.stops || model.MayStop()
	isCallable := !strings.HasPrefix(name, "__builtin_") && isFunctionType(w.Types[name]) && w.Types[name].Signature != nil
	return isCallable && !isModelled && !mayStop && !searchesText(name, w.Types[name])
}

// searchesText reports whether a function takes constant text and returns text of that kind, as `strptime` and `wcschr` do.
// The arguments decide whether its result is null, so a stand-in that succeeded could hide a crash that every real run has.
func searchesText(name string, function ctype.Type) bool {
	// A translation is never null.
	if strings.HasSuffix(name, "gettext") || len(function.Signature.Parameters) == 0 {
		return false
	}
	text, result := function.Signature.Parameters[0], *function.Elem
	if text.Kind != ctype.Pointer || result.Kind != ctype.Pointer {
		return false
	}
	return text.Elem.Const && text.Elem.Kind == ctype.Integer && result.Elem.Kind == ctype.Integer && text.Elem.Bits == result.Elem.Bits
}

// handsOutPointers reports whether a function may give its caller pointers in memory, as `getaddrinfo` and `getpwuid` do.
// A stand-in that succeeded would leave those null, and so cause a crash that the real run does not have.
func handsOutPointers(function ctype.Type) bool {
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

// standIn defines a function that gives zeros, or else fails. The storage that it returns is fresh, since the caller may have to free it.
func (w *writer) standIn(name string) string {
	function, result := w.Types[name], w.resultOf(name)
	parameters, body := w.clearing(function.Signature.Parameters)
	switch fails := handsOutPointers(function); {
	case result.Kind == ctype.Void:
	case result.Kind == ctype.Integer && fails:
		body += "return -1; "
	case result.Kind == ctype.Pointer && !fails && !isFunctionType(*result.Elem):
		body += fmt.Sprintf("return __builtin_calloc(1, %d); ", resultSize)
	case result.IsScalar():
		body += "return 0; "
	default:
		return w.functionStub(name)
	}
	return w.replacement(name, w.resultName(result), parameters, " "+body)
}

// clearing declares the leading scalar parameters, and clears the numbers and structs that the function may fill, as `stat` does.
// A replay would stop at the first test of one that was left unset.
// It also reads the constant numbers that the function is given, since `localtime` and its like crash without one.
func (w *writer) clearing(parameters []ctype.Type) (declared, body string) {
	var declarations []string
	for i, t := range parameters {
		if !t.IsScalar() {
			break
		}
		name := fmt.Sprint("lariat_", i)
		declarations = append(declarations, declarator(w.resultName(t), name))
		if t.Kind != ctype.Pointer {
			continue
		}
		// Text may be passed without `const` and yet only be read, as by `putenv`.
		isNumber := t.Elem.Kind == ctype.Integer && !t.Elem.IsPlainChar()
		switch {
		case t.Elem.Const && isNumber:
			body += fmt.Sprintf("(void)*(const volatile char *)%s; ", name)
		case t.Elem.Const:
		case isNumber || t.Elem.Kind == ctype.Record && !holdsPointer(*t.Elem):
			body += fmt.Sprintf("if (%s) __builtin_memset(%[1]s, 0, %d); ", name, w.Target.SizeOf(*t.Elem))
		}
	}
	return cmp.Or(strings.Join(declarations, ", "), "void"), body
}
