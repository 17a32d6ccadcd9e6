package hangtest

import (
	"fmt"
	"slices"
	"strings"

	"lariat/analysis/c/internal/libc"
	"lariat/analysis/internal/input"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

// standIn defines the function that a made-up pointer leads to, and returns its name.
func (w *writer) standIn(o *input.Object) string {
	result, value := "long", "0"
	for _, v := range w.Inputs.Used {
		if v.In.Kind == input.Results && v.In.Receiver == o && v.Kind != input.Distance {
			result, value = typeOf(v), w.value(v)
		}
	}
	name := w.identifier(w.Inputs.Spell(o, input.C))
	w.functions = append(w.functions, fmt.Sprintf("static %s %s(void) { return %s; }", result, name, value))
	return name
}

// answer is what a call that was not run has given.
type answer struct {
	*input.Variable
	isInLoop bool
}

// answers lists those of each callee, in order.
func (w *writer) answers() map[string][]answer {
	// Each place that gives a result has an object, and the run has met the two in the same order.
	objects := slices.DeleteFunc(slices.Clone(w.Inputs.Objects), func(o *input.Object) bool { return o.Kind != input.Assumed })
	places, answers := map[*ir.Instruction]*input.Variable{}, map[string][]answer{}
	for _, call := range w.Calls {
		if call.Kind == interp.StandInCall || call.Kind == interp.YieldingCall || len(call.Instruction.Results) == 0 {
			continue
		}
		if _, isMet := places[call.Instruction]; !isMet && len(objects) > 0 {
			places[call.Instruction], objects = w.scalarIn(objects[0]), objects[1:]
		}
		// A call that has a body and was passed over is run for real, as is code that Lariat cannot follow.
		if v := places[call.Instruction]; v != nil && call.Kind != interp.SkippedCall && call.Name != "" {
			answers[call.Name] = append(answers[call.Name], answer{v, call.IsInLoop})
		}
	}
	return answers
}

// stubs defines all that the modules declare and do not define, unless the run has used Lariat's model of it in the C library.
func (w *writer) stubs() {
	isDone, answers := map[string]bool{}, w.answers()
	for _, m := range w.modules {
		for _, f := range m.Functions {
			isDone[f.Name] = isDone[f.Name] || f.HasBody() && f.Linkage != ir.Local
		}
		for _, g := range m.Globals {
			isDone[g.Name] = isDone[g.Name] || !g.IsExternal && g.Linkage != ir.Local
		}
	}
	isMissing := func(name string) bool {
		wasDone := isDone[name]
		isDone[name] = true
		_, isPicked := w.Scripts[name]
		return !wasDone && (isPicked || !w.isProvided(name))
	}
	for _, m := range w.modules {
		for _, f := range m.Functions {
			if !f.HasBody() && isMissing(f.Name) {
				w.functionStub(f, answers[f.Name])
			}
		}
		for _, g := range m.Globals {
			if g.IsExternal && isMissing(g.Name) {
				w.variableStub(g)
			}
		}
	}
}

// isProvided reports whether a name is the compiler's, or must be left to the C library.
func (w *writer) isProvided(name string) bool {
	_, isModelled := libc.Definer(name)
	hasPrefix := func(prefix string) bool { return strings.HasPrefix(name, prefix) }
	isInSupport := func(text string) bool { return strings.Contains(text, `__asm__("`+name+`")`) }
	return isModelled || name == "main" || strings.Contains(name, ".") || slices.ContainsFunc(w.support, isInSupport) ||
		slices.ContainsFunc([]string{"__builtin_", "__sync_", "__atomic_", "__lariat_"}, hasPrefix)
}

func (w *writer) variableStub(g *ir.Global) {
	w.need("stubs")
	size := fmt.Sprint(g.Size)
	if g.Size == 0 {
		// Its type is not complete, so it gets ample room.
		size = "1L << 20"
	}
	w.functions = append(w.functions, fmt.Sprintf("LARIAT_VARIABLE(%s, %s, %s);", w.identifier(g.Name), literal([]byte(g.Name)), size))
}

func (w *writer) functionStub(f *ir.Function, answers []answer) {
	w.need("stubs")
	result, body := "long", "return 0;"
	if script, isPicked := w.Scripts[f.Name]; isPicked {
		result, body = "long long", picks(script)
	} else if len(answers) > 0 {
		result, body = typeOf(answers[0].Variable), w.script(f.Name, answers)
	} else if f.NoReturn {
		body = "__builtin_abort();"
	}
	w.functions = append(w.functions, fmt.Sprintf("LARIAT_FUNCTION(%s, %s, %s) { %s }", result, w.identifier(f.Name), literal([]byte(f.Name)), body))
}

// picks returns the body of a function whose results a witness picks. It gives 0 once they have run out.
func picks(script input.Script) string {
	values := slices.Concat(script.Once, script.Repeated)
	if len(script.Repeated) == 0 {
		values = append(values, 0)
	}
	var texts []string
	for _, bits := range values {
		texts = append(texts, fmt.Sprint(ir.Signed(bits, max(2, int(script.Type.Bits)))))
	}
	return strings.Join([]string{
		"static const long long lariat_picks[] = {" + strings.Join(texts, ", ") + "};",
		"static int lariat_next;",
		fmt.Sprintf("if (lariat_next == %d) lariat_next = %d;", len(values), len(script.Once)),
		"return lariat_picks[lariat_next++];",
	}, "\n  ")
}

// script returns the body of a function that gives some answers in turn, and then keeps to the last.
func (w *writer) script(name string, answers []answer) string {
	var values []string
	for _, a := range answers {
		values = append(values, w.value(a.Variable))
	}
	last := values[len(values)-1]
	for i, a := range answers {
		// Pointers differ only in that each place has an object of its own.
		if a.isInLoop && w.Inputs.Values.Of(a.Variable) != w.Inputs.Values.Of(answers[len(answers)-1].Variable) {
			w.refuse("the run needs `%s` to give both %s and %s in the loop, and its code is not known", name, values[i], last)
		}
	}
	for len(values) > 0 && values[len(values)-1] == last {
		values = values[:len(values)-1]
	}
	if len(values) == 0 {
		return "return " + last + ";"
	}
	lines := []string{"static int lariat_calls;"}
	for i, value := range values {
		lines = append(lines, fmt.Sprintf("if (lariat_calls == %d) return lariat_calls++, %s;", i, value))
	}
	return strings.Join(append(lines, "return "+last+";"), "\n  ")
}
