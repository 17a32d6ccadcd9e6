package while

import (
	"cmp"
	"slices"

	"lariat/analysis/internal/program"
	"lariat/internal/source"
)

// maxErrors keeps a file that is wrong throughout from causing a flood.
const maxErrors = 10

type checker struct {
	names
	declared map[*program.Variable]bool
	errors   []source.Error
	inLoop   bool
	inStep   bool
}

// check finds the variables of a well-formed tree and sets the sort of each expression in it.
func check(text string, root *node) (names, []source.Error) {
	c := checker{names: names{text, map[string]*program.Variable{}}, declared: map[*program.Variable]bool{}}
	c.declare(root)
	c.statement(root)
	slices.SortStableFunc(c.errors, func(a, b source.Error) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	return c.names, c.errors
}

func (c *checker) report(n *node, format string, arguments ...any) {
	if len(c.errors) < maxErrors {
		c.errors = append(c.errors, *errorAt(n.span, format, arguments...))
	}
}

func (c *checker) quoted(n *node) string { return quote(c.spelling(n)) }

var sortOfType = map[string]program.Sort{"int": program.Int, "real": program.Real, "bool": program.Bool}

// declare runs first, because a declaration holds for the whole file.
func (c *checker) declare(n *node) {
	if n.kind != "declaration" {
		for _, child := range n.children {
			c.declare(child)
		}
		return
	}
	sort := sortOfType[n.children[0].kind]
	for _, declarator := range n.children[1:] {
		name := declarator.children[0]
		variable := c.variable(name)
		if c.declared[variable] {
			c.report(name, "%s is already declared, as %s; the whole file is one scope", c.quoted(name), describe(variable.Sort))
			continue
		}
		c.declared[variable], variable.Sort, variable.Range = true, sort, rangeOf(sort)
	}
}

func (c *checker) statement(n *node) {
	switch n.kind {
	case "source_file", "block", "declaration", "else_clause":
		c.statements(n.children)
	case "if_statement":
		c.condition(n.children[1])
		c.statements(n.children[2:])
	case "else_if_clause":
		c.condition(n.children[2])
		c.statement(n.last())
	case "while_statement":
		c.condition(n.children[1])
		outer := c.inLoop
		c.inLoop = true
		c.statement(n.last())
		c.inLoop = outer
	case "break_statement", "continue_statement":
		if !c.inLoop {
			c.report(n, "%s is not inside a loop", c.quoted(n))
		}
	case "assume_statement", "step_statement":
		c.inStep = n.kind == "step_statement"
		c.condition(n.last())
		c.inStep = false
	case "havoc_statement":
		c.distinct(n.children[1:])
	case "declarator":
		if len(n.children) > 1 {
			c.assignable(n.children[0], n.last())
		}
	case "assignment":
		c.assignment(n)
	case "compound_assignment", "increment":
		if c.number(n.children[1], n.children[0]) && n.kind == "compound_assignment" && c.number(n.children[1], n.last()) {
			c.fits(n.children[0], n.last())
		}
	}
}

func (c *checker) statements(nodes []*node) {
	for _, n := range nodes {
		c.statement(n)
	}
}

func (c *checker) assignment(n *node) {
	targets, values := n.assignmentSides()
	if len(targets) != len(values) {
		c.report(n, "the left side names %s but the right side gives %s", count(len(targets), "variable"), count(len(values), "value"))
		return
	}
	c.distinct(targets)
	for i, target := range targets {
		c.assignable(target, values[i])
	}
}

func (c *checker) distinct(targets []*node) {
	seen := map[*program.Variable]bool{}
	for _, target := range targets {
		if seen[c.variable(target)] {
			c.report(target, "%s is set twice in one statement", c.quoted(target))
		}
		seen[c.variable(target)] = true
	}
}

func (c *checker) assignable(target, value *node) {
	c.expression(value)
	c.fits(target, value)
}

// fits checks that a variable can hold a value whose sort is known.
func (c *checker) fits(target, value *node) {
	variable := c.variable(target)
	if value.sort == variable.Sort || value.sort == anySort || value.sort == program.Int && variable.Sort == program.Real {
		return
	}
	advice := ""
	switch {
	case variable.Sort == program.Int && value.sort == program.Real && dividesIntegers(value):
		advice = "; use `div` to divide integers, or declare " + quote("real "+variable.Name)
	case !c.declared[variable]:
		advice = "; declare " + quote(typeName(value.sort)+" "+variable.Name)
	}
	c.report(value, "%s is %s and cannot hold %s, which is %s%s",
		c.quoted(target), c.describeValue(target, variable.Sort), c.quoted(value), describe(value.sort), advice)
}

// dividesIntegers says that a `/` between integers is among the reasons why an expression is real.
func dividesIntegers(n *node) bool {
	if len(n.children) == 3 && n.children[1].kind == "/" && n.children[0].sort != program.Real && n.last().sort != program.Real {
		return true
	}
	return slices.ContainsFunc(n.children, dividesIntegers)
}
