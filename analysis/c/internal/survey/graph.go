package survey

import (
	"fmt"
	"slices"

	"lariat/analysis/c/internal/syntax"
	"lariat/internal/graph"
	"lariat/internal/source"
)

// Call is a place where a function is called. One through a pointer has no Callee.
type Call struct {
	Node   *syntax.Node
	Callee *Function
	// IsPlain says that the node surely calls the Callee, by its name.
	IsPlain bool
	// isCallback says that the node calls the library, which calls the callee.
	isCallback bool
}

// Callees lists those that it may call by name.
func (f *Function) Callees() (callees []*Function) {
	for _, c := range f.Calls {
		if c.Callee != nil {
			callees = append(callees, c.Callee)
		}
	}
	return callees
}

// followCalls adds what callees do to their callers, and marks recursion.
func (file *File) followCalls() {
	for _, component := range graph.Components(file.Functions, (*Function).Callees) {
		var whole Function
		if len(component) > 1 || slices.Contains(component[0].Callees(), component[0]) {
			whole.Cycle, whole.Unjudged = component, true
		}
		for _, f := range component {
			for _, one := range append(f.Callees(), f) {
				whole.Effects.Add(one.Effects)
				whole.Unjudged, whole.Stops = whole.Unjudged || one.Unjudged, whole.Stops || one.Stops
				whole.Repeats, whole.Height = whole.Repeats || one.Repeats || one.Cycle != nil, max(whole.Height, one.Height+1)
			}
		}
		for _, f := range component {
			f.Effects, f.Cycle, f.Unjudged = whole.Effects, whole.Cycle, whole.Unjudged && f.InHeader()
			f.Stops, f.Repeats, f.Height = whole.Stops, whole.Repeats, whole.Height
		}
	}
}

// IsExposed reports whether a function may be called in ways that are not seen, even if only this file can name it.
func (file *File) IsExposed(f *Function) bool {
	return file.pointedTo[f] || file.exposed[f] || file.Definitions[f.Name] != f ||
		file.says(f.Name, "constructor", "destructor", "used", "retain", "section", "asm", "interrupt")
}

// Recursion is the obstacle that a function with a Cycle is, until it is proved to end.
func (f *Function) Recursion() source.Error {
	at := slices.IndexFunc(f.Calls, func(c Call) bool {
		return c.Callee != nil && len(c.Callee.Cycle) > 0 && c.Callee.Cycle[0] == f.Cycle[0]
	})
	return source.Error{Span: f.Calls[at].Node.Operand().Span(), Message: "`" + f.Name + "` may call itself, and is not proved to stop doing so"}
}

// HiddenRecursion reports each function of the main file that may lead back to itself through a pointer, or through a header's recursion.
// mayCall says whether a call through a pointer can have the type of a function.
func (file *File) HiddenRecursion(mayCall func(in *Function, call *syntax.Node, callee *Function) bool) (obstacles []source.Error) {
	pointedTo := slices.DeleteFunc(slices.Clone(file.Functions), func(f *Function) bool { return !file.pointedTo[f] })
	// The costly test of types is kept for the calls that could close a cycle.
	anyPointer := &Function{}
	loosely := cycleOf(graph.Components(file.Functions, func(f *Function) []*Function {
		switch {
		case f == anyPointer:
			return pointedTo
		case slices.ContainsFunc(f.Calls, func(c Call) bool { return c.Callee == nil }):
			return append(f.Callees(), anyPointer)
		}
		return f.Callees()
	}))
	targets := func(f *Function, c Call) []*Function {
		if c.Callee != nil {
			return []*Function{c.Callee}
		}
		return slices.DeleteFunc(slices.Clone(pointedTo), func(g *Function) bool {
			return loosely[g] != loosely[f] || !c.isCallback && (!takes(g, len(c.Node.Arguments())) || !file.recast[g] && !mayCall(f, c.Node, g))
		})
	}
	closely := cycleOf(graph.Components(file.Functions, func(f *Function) (all []*Function) {
		for _, c := range f.Calls {
			all = append(all, targets(f, c)...)
		}
		return all
	}))
	for _, f := range file.Functions {
		at := slices.IndexFunc(f.Calls, func(c Call) bool {
			return c.Callee == nil && slices.ContainsFunc(targets(f, c), func(g *Function) bool { return closely[g] == closely[f] })
		})
		message := "this pointer could lead back to `%s`, and such recursion is not analysed"
		// A cycle that has a function in the main file is reported, even if its pointer is in a header.
		if at < 0 {
			at = slices.IndexFunc(f.Calls, func(c Call) bool { return c.Callee != nil && c.Callee.InHeader() && closely[c.Callee] == closely[f] })
			message = "this call into a header could lead back to `%s`, and such recursion is not analysed"
		}
		if at >= 0 && !f.InHeader() {
			obstacles = append(obstacles, source.Error{Span: f.Calls[at].Node.Operand().Span(), Message: fmt.Sprintf(message, f.Name)})
		}
	}
	return obstacles
}

// takes reports whether a function can be called with so many arguments.
func takes(f *Function, arguments int) bool {
	if f.Function() == nil {
		return true
	}
	list := f.Function().Last()
	return arguments == len(list.Parameters) || arguments > len(list.Parameters) && (list.Variadic || list.OldStyle)
}

// cycleOf numbers the functions so that those which lead to one another have the same number.
func cycleOf(all [][]*Function) map[*Function]int {
	numbers := map[*Function]int{}
	for n, component := range all {
		for _, f := range component {
			numbers[f] = n
		}
	}
	return numbers
}
