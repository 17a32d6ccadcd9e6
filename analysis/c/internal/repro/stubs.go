package repro

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
)

// stubs defines all that the linker would miss. They are weak, so the real definitions win if they are linked in.
func (w *writer) stubs(scripts map[string]*script) (definitions []string) {
	for _, name := range slices.Sorted(maps.Keys(w.linked)) {
		switch l := w.linked[name]; {
		case !w.used[name] || scripts[name] != nil:
		case w.needsStandIn(name):
			definitions = append(definitions, w.functionStub(name))
		case l.inSystem:
		case l.isInline:
			// C99 emits an inline function only where it is also declared `extern`.
			definitions = append(definitions, fmt.Sprintf("extern __typeof__(%s) %[1]s;", name))
		case l.isDefined || w.isDefined(l.symbol):
		case !l.isFunction:
			definitions = append(definitions, w.variableStub(name))
		case !isProvided(name, l):
			definitions = append(definitions, w.functionStub(name))
		}
	}
	return definitions
}

func (w *writer) isDefined(name string) bool {
	return w.linked[name] != nil && w.linked[name].isDefined
}

// isProvided reports whether the compiler or the C library has a function that no system header has declared.
func isProvided(name string, l *linkage) bool {
	hasPrefix := func(prefix string) bool { return strings.HasPrefix(name, prefix) }
	if hasPrefix("__VERIFIER_") || slices.Contains([]string{"reach_error", "panic", "unreachable", "ExitProcess", "assert"}, name) {
		return false
	}
	model, isStandard := library.Lookup(name)
	return isStandard && (!model.Unreserved || !l.isDeclared) || slices.ContainsFunc([]string{"__builtin_", "__sync_", "__atomic_"}, hasPrefix)
}

func (w *writer) variableStub(name string) string {
	prefix := "__attribute__((weak)) "
	if w.linked[name].isThreadLocal {
		prefix += "__thread "
	}
	switch t, atTop := w.Types[name]; {
	case atTop && t.Incomplete:
		return fmt.Sprintf("%s__typeof__(%s[0]) %[2]s[%d];", prefix, name, bufferLength+1)
	case atTop && isComplete(t):
		return fmt.Sprintf("%s__typeof__(%s) %[2]s;", prefix, name)
	}
	return fmt.Sprintf("%slong %s[%d] %s;", prefix, StubPrefix+name, bufferLength+1, w.label(name))
}

func (w *writer) functionStub(name string) string {
	model, _ := library.Lookup(name)
	result, parameters, body := w.resultOf(name), "void", "return 0;"
	typeName := w.resultName(result)
	switch {
	case model.Behaviour == library.Exits || w.linked[name].stops:
		body = "__builtin_abort();"
	case model.Behaviour == library.Assumes || model.Behaviour == library.Asserts && !w.linked[name].isDeclared:
		// An `assert` that the program declares is its own, and the verdict takes it to return.
		typeName, parameters, body = "void", "int holds", "if (!holds) __builtin_abort();"
	case result.Kind == ctype.Void:
		body = "return;"
	case result.Kind == ctype.Pointer && isFunctionType(*result.Elem):
		body = "return (void *)lariat_callback;"
	case result.Kind == ctype.Pointer && isStream(*result.Elem):
		body = "return lariat_tmpfile();"
	case result.Kind == ctype.Pointer:
		body = fmt.Sprintf("static long storage[%d]; return storage;", bufferLength+1)
	case !result.IsScalar():
		body = "static " + typeName + " zero; return zero;"
	}
	return "__attribute__((weak)) " + w.replacement(name, typeName, parameters, " "+body+" ")
}

// replacement defines a function under another name for C, so that it need not match the prototype.
func (w *writer) replacement(name, typeName, parameters, body string) string {
	header := declarator(typeName, StubPrefix+name) + "(" + parameters + ")"
	return header + " " + w.label(name) + ";\n" + header + " {" + body + "}"
}

func (w *writer) label(name string) string {
	if l := w.linked[name]; l != nil {
		name = l.symbol
	}
	if name == "" || primary.FindString(name) != name {
		w.refuse("the symbol %q cannot be given a stub", name)
	}
	return `__asm__("` + name + `")`
}

func (w *writer) resultOf(function string) ctype.Type {
	if t := w.Types[function]; isFunctionType(t) {
		return *t.Elem
	}
	if model, _ := library.Lookup(function); model.Result != "" {
		return library.TypeSpelt(w.Target, model.Result)
	}
	return w.Target.Word()
}

func (w *writer) resultName(t ctype.Type) string {
	switch name := w.spell(t); {
	case t.Kind == ctype.Pointer:
		return "void *"
	case name != "" && (isComplete(t) || t.Kind == ctype.Void):
		return name
	}
	return "long"
}
