package oracle

import (
	"math/rand/v2"
	"slices"
)

// generator leans toward loops that move a variable of their guard, since
// wholly random ones nearly all stop at once or never.
type generator struct {
	program
	random *rand.Rand
	// loopsLeft keeps the program small.
	loopsLeft int
}

func generate(seed uint64) *program {
	g := generator{random: rand.New(rand.NewPCG(seed, 0))}
	for _, name := range []string{"x", "y", "z", "n"}[:g.between(2, 4)] {
		g.variables = append(g.variables, variable{name, integer})
	}
	if g.chance(15) {
		g.variables[0].sort = rational
		g.variables = append(g.variables, variable{"r", rational})
	}
	if g.chance(25) {
		g.variables = append(g.variables, variable{"b", boolean})
	}
	g.loopsLeft = pick(g.random, 1, 1, 1, 2, 2, 3)
	for g.loopsLeft > 0 {
		for range g.between(0, 2) {
			g.body = append(g.body, g.setUp())
		}
		if loop := g.loop(); g.chance(10) {
			g.body = append(g.body, &stmt{kind: "if", cond: g.condition(1), body: []*stmt{loop}})
		} else {
			g.body = append(g.body, loop)
		}
	}
	return &g.program
}

func pick[T any](random *rand.Rand, options ...T) T { return options[random.IntN(len(options))] }

func (g *generator) chance(percent int) bool   { return g.random.IntN(100) < percent }
func (g *generator) between(low, high int) int { return low + g.random.IntN(high-low+1) }

// variable picks one of the given sorts, or an int if there is none.
func (g *generator) variable(sorts ...sort) int {
	var fitting []int
	for i, v := range g.variables {
		if slices.Contains(sorts, v.sort) {
			fitting = append(fitting, i)
		}
	}
	if len(fitting) == 0 {
		return g.variable(integer)
	}
	return pick(g.random, fitting...)
}

func (g *generator) numeric() int { return g.variable(integer, rational) }

func (g *generator) constant() *expr {
	return number(pick(g.random, 0, 0, 0, 1, 1, 2, 3, 5, 10, -1, -2, -7))
}

func (g *generator) atom(s sort) *expr {
	if g.chance(45) {
		return g.constant()
	}
	return read(g.variable(integer, s))
}

func (g *generator) term(s sort, depth int) *expr {
	if depth == 0 {
		return g.atom(s)
	}
	switch roll := g.random.IntN(100); {
	case roll < 25:
		return g.atom(s)
	case roll < 62:
		return apply(pick(g.random, "+", "-"), g.term(s, depth-1), g.term(s, depth-1))
	case roll < 74:
		return apply("*", number(pick(g.random, 2, 2, 3, -1, -2)), read(g.variable(integer, s)))
	case roll < 79:
		return apply("-", g.term(s, depth-1))
	case roll < 84:
		return apply("*", read(g.variable(integer, s)), g.term(s, depth-1))
	case s == rational && roll < 96:
		return apply("/", g.term(s, depth-1), g.divisor(s))
	}
	return apply(pick(g.random, "div", "div", "%", "mod"), g.term(integer, depth-1), g.divisor(integer))
}

func (g *generator) divisor(s sort) *expr {
	if g.chance(20) {
		return g.atom(s)
	}
	return number(pick(g.random, 2, 2, 2, 3, 4, -2))
}

func (g *generator) comparison(left *expr) *expr {
	return apply(pick(g.random, "<", "<=", ">", ">", ">=", "==", "!="), left, g.term(rational, pick(g.random, 0, 0, 0, 1)))
}

func (g *generator) condition(depth int) *expr {
	switch roll, flag := g.random.IntN(100), g.variable(boolean); {
	case roll < 12:
		return apply("any")
	case roll < 35 && g.variables[flag].sort == boolean:
		return read(flag)
	case roll < 42:
		return apply(pick(g.random, "==", "!="), apply("%", read(g.variable(integer)), number(g.between(2, 3))), number(g.between(0, 1)))
	case roll < 50:
		return g.comparison(g.term(integer, 1))
	case roll < 80 || depth == 0:
		return g.comparison(read(g.numeric()))
	case roll < 84:
		return apply("!", g.condition(depth-1))
	case roll < 86:
		// Only the right side can be a `*`, which needs the left to give it a type.
		return apply(pick(g.random, "==", "!="), g.comparison(read(g.numeric())), g.condition(depth-1))
	}
	return apply(pick(g.random, "&&", "&&", "||", "||", "==>"), g.condition(depth-1), g.condition(depth-1))
}

func assign(target int, value *expr) *stmt {
	return &stmt{kind: ":=", targets: []int{target}, values: []*expr{value}}
}

func (g *generator) value(target int) *expr {
	switch s := g.variables[target].sort; {
	case g.chance(5):
		return apply("any")
	case s == boolean && g.chance(50):
		return pick(g.random, apply("true"), apply("false"), apply("!", read(target)))
	case s == boolean:
		return g.condition(0)
	case g.chance(55):
		return apply(pick(g.random, "+", "-"), read(target), pick(g.random, number(1), number(1), g.atom(s)))
	default:
		return g.term(s, pick(g.random, 1, 1, 2))
	}
}

func (g *generator) setUp() *stmt {
	target := g.variable(integer, rational, boolean)
	switch {
	case g.chance(45):
		return &stmt{kind: "assume", cond: g.condition(1)}
	case g.chance(60) && g.variables[target].sort != boolean:
		return assign(target, g.atom(g.variables[target].sort))
	}
	return assign(target, g.value(target))
}

func (g *generator) loop() *stmt {
	g.loopsLeft--
	counter, upward := g.numeric(), g.chance(50)
	order, move := pick(g.random, ">", ">", ">=", "!="), "-"
	if upward {
		order, move = pick(g.random, "<", "<", "<=", "!="), "+"
	}
	guard := apply(order, read(counter), g.term(g.variables[counter].sort, pick(g.random, 0, 0, 0, 1)))
	switch roll := g.random.IntN(100); {
	case roll < 20:
		guard = apply("&&", guard, g.condition(0))
	case roll < 26:
		guard = apply("||", guard, g.condition(0))
	case roll < 34:
		guard = g.condition(1)
	case roll < 39:
		guard = apply("true")
	}
	body := g.statements(g.between(0, 3), 2)
	if g.chance(80) {
		stride := pick(g.random, number(1), number(1), number(1), number(2), read(g.variable(integer, g.variables[counter].sort)))
		body = slices.Insert(body, g.between(0, len(body)), assign(counter, apply(move, read(counter), stride)))
	}
	if g.loopsLeft > 0 && g.chance(45) {
		body = slices.Insert(body, g.between(0, len(body)), g.setUp(), g.loop())
	}
	return &stmt{kind: "while", cond: guard, body: body}
}

func (g *generator) statements(count, depth int) (body []*stmt) {
	for range count {
		body = append(body, g.statement(depth))
	}
	return body
}

func (g *generator) statement(depth int) *stmt {
	first, second := g.variable(integer, rational, boolean), g.variable(integer, rational, boolean)
	switch roll := g.random.IntN(100); {
	case roll < 6:
		return &stmt{kind: "havoc", targets: slices.Compact([]int{first, pick(g.random, first, second)})}
	case roll < 12:
		return &stmt{kind: "assume", cond: g.condition(1)}
	case roll < 19:
		return &stmt{kind: "step", cond: g.relation(1)}
	case roll < 31:
		jump := &stmt{kind: pick(g.random, "break", "break", "continue", "continue", "return")}
		return &stmt{kind: "if", cond: g.condition(1), body: append(g.statements(g.between(0, 1), 0), jump)}
	case roll < 34 && g.loopsLeft > 0:
		return g.loop()
	case roll < 54 && depth > 0:
		return &stmt{kind: "if", cond: g.condition(1), body: g.statements(g.between(1, 2), depth-1), alt: g.statements(g.between(0, 2), depth-1)}
	case roll < 60 && first != second:
		return &stmt{kind: ":=", targets: []int{first, second}, values: []*expr{g.value(first), g.value(second)}}
	}
	return assign(first, g.value(first))
}

func (g *generator) relation(depth int) *expr {
	if depth > 0 && g.chance(50) {
		return apply(pick(g.random, "&&", "&&", "&&", "||"), g.relation(depth-1), g.relation(depth-1))
	}
	target := g.numeric()
	bound := pick(g.random, read(target), apply(pick(g.random, "+", "-"), read(target), g.atom(integer)), g.atom(integer))
	return apply(pick(g.random, "<", "<=", "==", "==", ">", ">="), &expr{op: "primed", variable: target}, bound)
}
