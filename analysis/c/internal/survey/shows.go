package survey

import (
	"slices"

	"lariat/analysis/c/internal/syntax"
)

// WrittenName returns the variable or member that a store to a place is meant for, or "".
func WrittenName(n *syntax.Node) string {
	for n.Kind == syntax.Subscript {
		n = n.Operand()
	}
	if n.Kind == syntax.Identifier || n.Kind == syntax.Member {
		return n.Name()
	}
	return ""
}

// Shows reports whether a function, or one that it calls, is seen to write a global or a member of some name.
func (f *Function) Shows(name string) bool {
	shows, known := f.shows[name]
	if known {
		return shows
	}
	seen := map[*Function]bool{f: true}
	for queue := []*Function{f}; len(queue) > 0 && !shows; queue = queue[1:] {
		shows = queue[0].written[name]
		for _, callee := range queue[0].Callees() {
			if !seen[callee] {
				seen[callee], queue = true, append(queue, callee)
			}
		}
	}
	f.shows[name] = shows
	return shows
}

// Borrows reports whether a function only reads and writes through a parameter, and tests it.
func (f *Function) Borrows(parameter string) bool {
	borrows, known := f.borrows[parameter]
	if !known {
		borrows = !keeps(f.Body, parameter)
		f.borrows[parameter] = borrows
	}
	return borrows
}

func keeps(n *syntax.Node, name string) bool {
	if n == nil {
		return false
	}
	children := n.Children
	switch n.Kind {
	case syntax.Identifier, syntax.Address, syntax.Asm, syntax.Broken, syntax.MacroArgument:
		return syntax.Mentions(n.Tokens, name)
	case syntax.Declaration:
		children = n.Declaration.Expressions()
		for _, d := range n.Declaration.Declarators {
			children = slices.Concat(children, d.Expressions())
		}
	case syntax.Dereference, syntax.Subscript, syntax.If:
		if n.Operand().Kind == syntax.Identifier {
			children = children[1:]
		}
	}
	return slices.ContainsFunc(children, func(child *syntax.Node) bool { return keeps(child, name) })
}
