// Package graph finds the cycles of a directed graph.
package graph

import "slices"

// Components returns the strongly connected sets of the nodes that some roots
// lead to, by Tarjan's algorithm. Each set comes after those that it leads to.
func Components[Node comparable](roots []Node, successors func(Node) []Node) (sets [][]Node) {
	const done = int(^uint(0) >> 1)
	var stack []Node
	number := map[Node]int{}
	var visit func(n Node) int
	visit = func(n Node) int {
		if seen, ok := number[n]; ok {
			return seen
		}
		own, bottom := len(number), len(stack)
		number[n], stack = own, append(stack, n)
		low := own
		for _, next := range successors(n) {
			low = min(low, visit(next))
		}
		if low < own {
			return low
		}
		for _, member := range stack[bottom:] {
			number[member] = done
		}
		sets, stack = append(sets, slices.Clone(stack[bottom:])), stack[:bottom]
		return done
	}
	for _, root := range roots {
		visit(root)
	}
	return sets
}
