package survey

import (
	"fmt"

	"lariat/internal/source"
)

// call is a place where a function is called, or handed to something that may call it.
type call struct {
	name string
	span source.Span
}

// anyPointer is the name in a call through a pointer.
const anyPointer = "*"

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
	g := callGraph{byName: map[string]*vertex{anyPointer: {function: &Function{}}}}
	for _, f := range file.Functions {
		name := f.Function.Name
		// All definitions of one name count as one function.
		if g.byName[name] == nil {
			g.byName[name] = &vertex{function: &Function{}}
		}
		merged := g.byName[name].function
		merged.calls = append(merged.calls, f.calls...)
		merged.Effects.Add(f.Effects)
		if pointers := g.byName[anyPointer].function; file.pointedTo[name] {
			pointers.calls = append(pointers.calls, call{name: name})
		}
	}
	for _, f := range file.Functions {
		v := g.byName[f.Function.Name]
		if v.index == 0 {
			g.visit(v)
		}
		f.Effects = v.function.Effects
		for _, c := range f.calls {
			if g.byName[c.name].component == v.component {
				f.Recursive = true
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
