package while

import (
	"lariat/analysis/internal/program"
	"lariat/internal/source"
)

// lowerer builds the graph of a tree that has passed the check.
type lowerer struct {
	names
	function *program.Function
	// block receives the next statement.
	block *program.Block
	// head and exit belong to the innermost loop.
	head, exit *program.Block
	// next holds the primed variables of the step being lowered.
	next *nextValues
}

func lowerProgram(scope names, root *node) *program.Function {
	entry := &program.Block{}
	l := lowerer{names: scope, function: &program.Function{Entry: entry}, block: entry}
	l.statement(root)
	return l.function
}

func (l *lowerer) statement(n *node) {
	switch n.kind {
	case "source_file", "block", "declaration":
		for _, child := range n.children {
			l.statement(child)
		}
	case "declarator":
		if len(n.children) > 1 {
			l.assignment(n)
		}
	case "assignment":
		l.assignment(n)
	case "compound_assignment", "increment":
		l.update(n)
	case "havoc_statement":
		l.havoc(n.children[1:])
	case "assume_statement":
		l.branch(l.expression(n.last(), program.Bool))
	case "step_statement":
		l.step(n.last())
	case "if_statement":
		l.ifChain(n)
	case "while_statement":
		l.loop(n)
	case "break_statement":
		l.jump(l.exit, &program.Block{})
	case "continue_statement":
		l.jump(l.head, &program.Block{})
	case "return_statement":
		l.jump(nil, &program.Block{})
	}
}

// jump ends the current block with a move to target, and goes on writing in next.
func (l *lowerer) jump(target, next *program.Block) {
	l.block.Then, l.block = target, next
}

// branch goes on writing where a condition holds. Elsewhere the run stops,
// until the caller gives the returned block an Else.
func (l *lowerer) branch(condition program.Expr) *program.Block {
	fork, then := l.block, &program.Block{}
	fork.Cond = condition
	l.jump(then, then)
	return fork
}

func (l *lowerer) assign(targets []*program.Variable, values []program.Expr) {
	if len(targets) > 0 {
		l.block.Statements = append(l.block.Statements, program.Assign{Targets: targets, Values: values})
	}
}

func (l *lowerer) assignment(n *node) {
	names, operands := n.assignmentSides()
	targets, values := make([]*program.Variable, len(names)), make([]program.Expr, len(names))
	for i, name := range names {
		targets[i] = l.variable(name)
		values[i] = l.expression(operands[i], targets[i].Sort)
		if _, chosen := values[i].(program.Choice); chosen {
			values[i] = choice(targets[i].Name, targets[i].Sort)
		}
	}
	l.assign(targets, values)
}

var updateOperators = map[string]program.Op{
	"+=": program.Add, "++": program.Add, "-=": program.Sub, "--": program.Sub, "*=": program.Mul,
}

func (l *lowerer) update(n *node) {
	target := l.variable(n.children[0])
	var operand program.Expr = program.Integer(1)
	if n.kind == "compound_assignment" {
		operand = l.expression(n.last(), target.Sort)
	}
	l.assign([]*program.Variable{target}, []program.Expr{binary(updateOperators[n.children[1].kind], target, operand)})
}

func (l *lowerer) havoc(names []*node) {
	targets, values := make([]*program.Variable, len(names)), make([]program.Expr, len(names))
	for i, name := range names {
		targets[i] = l.variable(name)
		values[i] = choice(targets[i].Name, targets[i].Sort)
	}
	l.assign(targets, values)
}

// nextValues gives each variable that a step primes a temporary, in the order of the text.
type nextValues struct {
	primed    []*program.Variable
	temporary map[*program.Variable]*program.Variable
}

func (n *nextValues) of(variable *program.Variable) *program.Variable {
	if n.temporary[variable] == nil {
		n.primed = append(n.primed, variable)
		n.temporary[variable] = &program.Variable{Name: variable.Name + "'", Sort: variable.Sort, Range: variable.Range, Temporary: true}
	}
	return n.temporary[variable]
}

func (l *lowerer) step(relation *node) {
	l.next = &nextValues{temporary: map[*program.Variable]*program.Variable{}}
	condition := l.expression(relation, program.Bool)
	var temporaries []*program.Variable
	var choices, chosen []program.Expr
	for _, variable := range l.next.primed {
		temporaries = append(temporaries, l.next.of(variable))
		choices = append(choices, choice(variable.Name, variable.Sort))
		chosen = append(chosen, l.next.of(variable))
	}
	l.assign(temporaries, choices)
	l.branch(condition)
	l.assign(l.next.primed, chosen)
}

func (l *lowerer) ifChain(n *node) {
	join := &program.Block{}
	arm := func(condition, body *node) {
		fork := l.branch(l.expression(condition, program.Bool))
		l.statement(body)
		fork.Else = &program.Block{}
		l.jump(join, fork.Else)
	}
	arm(n.children[1], n.children[2])
	for _, clause := range n.children[3:] {
		if clause.kind == "else_if_clause" {
			arm(clause.children[2], clause.last())
		} else {
			l.statement(clause.last())
		}
	}
	l.jump(join, join)
}

func (l *lowerer) loop(n *node) {
	outerHead, outerExit := l.head, l.exit
	l.head, l.exit = &program.Block{}, &program.Block{}
	condition := n.children[1]
	l.function.Loops = append(l.function.Loops, &program.Loop{
		Head:   l.head,
		Header: source.Span{Start: n.span.Start, End: condition.span.End},
		Extent: n.span,
		Lookup: l.lookup,
	})
	l.jump(l.head, l.head)
	l.branch(l.expression(condition, program.Bool)).Else = l.exit
	l.statement(n.last())
	l.jump(l.head, l.exit)
	l.head, l.exit = outerHead, outerExit
}
