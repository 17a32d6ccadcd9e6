package survey

import (
	"fmt"
	"slices"
	"strings"

	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/syntax"
)

// concurrent is a function that may run at any time, since code without a body has been handed it.
type concurrent struct {
	*Function
	// isHandler says that it is for a signal or an interrupt.
	isHandler bool
	// reaches holds it and all that it calls.
	reaches map[*Function]bool
}

// findConcurrent looks at the calls that leave the file, once the addresses that it takes are known.
func (file *File) findConcurrent() {
	isHandler := map[*Function]bool{}
	for _, call := range file.outwardCalls {
		for _, f := range file.handedTo(call) {
			isHandler[f] = isHandler[f] || library.SetsHandler(call.CalleeName())
		}
	}
	for _, f := range file.Functions {
		handles, isHanded := isHandler[f]
		handles = handles || file.says(f.Name, "interrupt", "signal", "isr")
		if !isHanded && !handles {
			continue
		}
		reaches := map[*Function]bool{f: true}
		for queue := []*Function{f}; len(queue) > 0; queue = queue[1:] {
			for _, callee := range queue[0].Callees() {
				if !reaches[callee] {
					reaches[callee] = true
					queue = append(queue, callee)
				}
			}
		}
		file.concurrent = append(file.concurrent, concurrent{f, handles, reaches})
	}
}

// handedTo returns the file's functions that a call passes. If it sets a handler or starts
// a thread without naming one, as `sigaction` does, any whose address is taken may be meant.
func (file *File) handedTo(call *syntax.Node) (handed []*Function) {
	for _, argument := range call.Arguments() {
		if f := file.bodies[functionName(argument)]; file.pointedTo[f] {
			handed = append(handed, f)
		}
	}
	setsHandler := library.SetsHandler(call.CalleeName())
	if len(handed) > 0 || !setsHandler && !library.StartsThread(call.CalleeName()) || setsHandler && setsNoHandler(call) {
		return handed
	}
	for _, f := range file.Functions {
		if file.pointedTo[f] && (setsHandler && mayHandle(f) || !setsHandler && takes(f, 1)) {
			handed = append(handed, f)
		}
	}
	return handed
}

// functionName returns the name under the casts of an expression, or "".
func functionName(n *syntax.Node) string {
	for n.Kind == syntax.Cast || n.Kind == syntax.Address || n.Kind == syntax.Dereference {
		n = n.Last()
	}
	if n.Kind != syntax.Identifier {
		return ""
	}
	return n.Name()
}

// setsNoHandler reports whether a call such as `signal` is given `SIG_IGN`, `SIG_DFL` or null.
func setsNoHandler(call *syntax.Node) bool {
	handler := argument(call, 2)
	for handler != nil && handler.Kind == syntax.Cast {
		handler = handler.Last()
	}
	return handler == nil || handler.Kind == syntax.Number || handler.Is("SIG_IGN", "SIG_DFL", "NULL")
}

// mayHandle reports whether a function's first parameter, if it has one, could be the number of a signal.
func mayHandle(f *Function) bool {
	if f.Function() == nil {
		return true
	}
	parameters := f.Function().Last().Parameters
	return len(parameters) == 0 || len(parameters) <= 3 && len(parameters[0].Declarators[0].Steps) == 0
}

// StartsEnder reports whether a call sets a handler, or starts a thread, that may end the run or jump out of it.
func (file *File) StartsEnder(call *syntax.Node) bool {
	if !library.SetsHandler(call.CalleeName()) && !library.StartsThread(call.CalleeName()) {
		return false
	}
	// A call that names none of the file's functions may mean `exit`, as `sigaction` can.
	namesOwn := slices.ContainsFunc(call.Arguments(), func(n *syntax.Node) bool { return file.pointedTo[file.bodies[functionName(n)]] })
	if file.pointsToEnder && !namesOwn && (library.StartsThread(call.CalleeName()) || !setsNoHandler(call)) {
		return true
	}
	handed := file.handedTo(call)
	return slices.ContainsFunc(file.concurrent, func(c concurrent) bool {
		return slices.Contains(handed, c.Function) && (c.mayEnd() || file.isEnder(c.Name))
	})
}

// mayEnd reports whether it may end the run. No verdict lists what it calls, so none of that is assumed to return.
func (c concurrent) mayEnd() bool {
	for f := range c.reaches {
		if f.callsUnseen {
			return true
		}
	}
	return c.Stops
}

// isEnder reports whether a name is that of a function which is known to end the run, or to jump.
func (file *File) isEnder(name string) bool {
	model, _ := library.Lookup(name)
	return model.MayStop() && file.declared(name) != AsOther || file.says(name, "noreturn")
}

// FatalConstructor returns the name of a constructor that may end the run, at once or by a timer, a handler or a thread. Without one it returns "".
func (file *File) FatalConstructor() string {
	for _, f := range file.Functions {
		if file.says(f.Name, "constructor") && (f.Stops || slices.ContainsFunc(file.outwardCalls, file.StartsEnder)) {
			return f.Name
		}
	}
	return ""
}

// HandlerOf returns the name of a handler that writes a global or a part of it, or "".
func (file *File) HandlerOf(global string) string {
	for _, c := range file.concurrent {
		if c.isHandler && c.Shows(global) {
			return c.Name
		}
	}
	return ""
}

// RacerFor returns the name of a function that may write a global or a member while another runs, or "".
// The empty name stands for whatever a bare pointer leads to.
func (file *File) RacerFor(name string, running *Function) string {
	for _, c := range file.concurrent {
		if !c.reaches[running] && c.Shows(name) {
			return c.Name
		}
	}
	return ""
}

// spellConcurrent says what those functions are and do, for a digest.
func (file *File) spellConcurrent() string {
	var text strings.Builder
	fmt.Fprint(&text, file.pointsToEnder, file.FatalConstructor())
	for _, c := range file.concurrent {
		fmt.Fprint(&text, c.Name, c.isHandler, c.mayEnd())
		for _, f := range file.Functions {
			if c.reaches[f] {
				fmt.Fprint(&text, f.Name, f.written)
			}
		}
	}
	return text.String()
}
