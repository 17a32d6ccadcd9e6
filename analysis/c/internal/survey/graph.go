package survey

import (
	"fmt"
	"slices"

	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
	"lariat/internal/graph"
	"lariat/internal/source"
)

// call is a place where a function is called. One through a pointer has no callee.
type call struct {
	node   *syntax.Node
	callee *Function
	// isCallback says that the node calls the library, which calls the callee.
	isCallback bool
}

func (f *Function) callees() (callees []*Function) {
	for _, c := range f.calls {
		if c.callee != nil {
			callees = append(callees, c.callee)
		}
	}
	return callees
}

// followCalls adds the effects of callees to their callers, and marks recursion.
func (file *File) followCalls() {
	for _, component := range graph.Components(file.Functions, (*Function).callees) {
		var effects program.Effects
		recursive := len(component) > 1 || slices.Contains(component[0].callees(), component[0])
		unjudged := recursive
		for _, f := range component {
			for _, one := range append(f.callees(), f) {
				effects.Add(one.Effects)
				unjudged = unjudged || one.Unjudged
			}
		}
		for _, f := range component {
			f.Effects, f.Recursive, f.Unjudged = effects, recursive, unjudged && f.InHeader()
		}
	}
}

// Recursion reports each function of the main file that may lead back to itself.
// mayCall says whether a call through a pointer can have the type of a function.
func (file *File) Recursion(mayCall func(in *Function, call *syntax.Node, callee *Function) bool) (obstacles []source.Error) {
	pointedTo := slices.DeleteFunc(slices.Clone(file.Functions), func(f *Function) bool { return !file.pointedTo[f] })
	// The costly test of types is kept for the calls that could close a cycle.
	anyPointer := &Function{}
	loosely := cycleOf(graph.Components(file.Functions, func(f *Function) []*Function {
		switch {
		case f == anyPointer:
			return pointedTo
		case slices.ContainsFunc(f.calls, func(c call) bool { return c.callee == nil }):
			return append(f.callees(), anyPointer)
		}
		return f.callees()
	}))
	targets := func(f *Function, c call) []*Function {
		if c.callee != nil {
			return []*Function{c.callee}
		}
		return slices.DeleteFunc(slices.Clone(pointedTo), func(g *Function) bool {
			return loosely[g] != loosely[f] || !c.isCallback && (!takes(g, len(c.node.Arguments())) || !file.recast[g] && !mayCall(f, c.node, g))
		})
	}
	directly := cycleOf(graph.Components(file.Functions, (*Function).callees))
	closely := cycleOf(graph.Components(file.Functions, func(f *Function) (all []*Function) {
		for _, c := range f.calls {
			all = append(all, targets(f, c)...)
		}
		return all
	}))
	for _, f := range file.Functions {
		at := slices.IndexFunc(f.calls, func(c call) bool { return c.callee != nil && directly[c.callee] == directly[f] })
		message := "`%s` may call itself, and recursion is not analysed"
		if at < 0 {
			at = slices.IndexFunc(f.calls, func(c call) bool {
				return c.callee == nil && slices.ContainsFunc(targets(f, c), func(g *Function) bool { return closely[g] == closely[f] })
			})
			message = "this pointer could lead back to `%s`, and recursion is not analysed"
		}
		// A cycle that has a function in the main file is reported, even if its pointer is in a header.
		if at < 0 {
			at = slices.IndexFunc(f.calls, func(c call) bool { return c.callee != nil && c.callee.InHeader() && closely[c.callee] == closely[f] })
		}
		if at >= 0 && !f.InHeader() {
			obstacles = append(obstacles, source.Error{Span: f.calls[at].node.Operand().Span(), Message: fmt.Sprintf(message, f.Name)})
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
