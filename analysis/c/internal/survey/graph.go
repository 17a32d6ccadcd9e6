package survey

import (
	"fmt"
	"strings"

	"lariat/internal/source"
)

// call is a place where a function is called, or handed to something that may call it.
type call struct {
	name string
	span source.Span
}

// mostArguments stands for that many or more.
const mostArguments = 8

// throughPointer names whatever a call through a pointer may run.
func throughPointer(arguments int) string {
	return strings.Repeat("*", 1+min(arguments, mostArguments))
}

// takes reports whether a function can be called with so many arguments.
func takes(f *Function, arguments int) bool {
	parameters := f.Function.Parameters
	if f.Declarations == nil || len(parameters) > 0 && parameters[len(parameters)-1].Kind == "variadic_parameter" {
		return true
	}
	if len(parameters) == 1 && len(parameters[0].Tokens) == 1 {
		return arguments <= 1
	}
	return arguments == min(len(parameters), mostArguments)
}

// vertex is a function in the call graph, with the state of Tarjan's algorithm.
type vertex struct {
	function   *Function
	index, low int
	onStack    bool
	// component is the index of the root of its strongly connected component.
	component int
}

type callGraph struct {
	byName  map[string]*vertex
	stack   []*vertex
	visited int
}

// followCalls adds the effects of callees to their callers, and reports recursion.
func (file *File) followCalls() {
	g := callGraph{byName: map[string]*vertex{}}
	for arguments := range mostArguments + 1 {
		pointers := &Function{}
		g.byName[throughPointer(arguments)] = &vertex{function: pointers}
		for _, f := range file.Functions {
			if file.pointedTo[f.Function.Name] && takes(f, arguments) {
				pointers.calls = append(pointers.calls, call{name: f.Function.Name})
			}
		}
	}
	for _, f := range file.Functions {
		name := f.Function.Name
		// All definitions of one name count as one function.
		if g.byName[name] == nil {
			g.byName[name] = &vertex{function: &Function{}}
		}
		merged := g.byName[name].function
		merged.calls = append(merged.calls, f.calls...)
		merged.Effects.Add(f.Effects)
	}
	for _, f := range file.Functions {
		v := g.byName[f.Function.Name]
		if v.index == 0 {
			g.visit(v)
		}
		f.Effects = v.function.Effects
		for _, c := range f.calls {
			if g.byName[c.name].component == v.component {
				if f.Recursive = true; f.Damaged {
					// It is an obstacle already, and the call may be no call at all.
					break
				}
				message := fmt.Sprintf("`%s` may call itself, and recursion is not analysed", f.Function.Name)
				file.Obstacles = append(file.Obstacles, source.Error{Span: c.span, Message: message})
				break
			}
		}
	}
}

func (g *callGraph) visit(v *vertex) {
	g.visited++
	v.index, v.low, v.onStack = g.visited, g.visited, true
	bottom := len(g.stack)
	g.stack = append(g.stack, v)
	for _, c := range v.function.calls {
		callee := g.byName[c.name]
		if callee.index == 0 {
			g.visit(callee)
		}
		if callee.onStack {
			v.low = min(v.low, callee.low)
		} else {
			v.function.Effects.Add(callee.function.Effects)
		}
	}
	if v.low < v.index {
		return
	}
	var effects Effects
	for _, member := range g.stack[bottom:] {
		effects.Add(member.function.Effects)
	}
	for _, member := range g.stack[bottom:] {
		member.function.Effects, member.onStack, member.component = effects, false, v.index
	}
	g.stack = g.stack[:bottom]
}
