package sema

import (
	"slices"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/ir"
)

// choice gathers the labels of a `switch`.
type choice struct {
	subject   ctype.Type
	cases     []Case
	otherwise *Label
	// doubtful are the labels whose values are not known.
	doubtful   []*Label
	labelCount int
}

func (c *checker) switchStatement(n *syntax.Node) {
	f, subject := c.function, c.value(n.Operand())
	t := c.Greatest()
	if isInteger(subject.Type) {
		t = c.standard(c.promoted(subject.Type))
	}
	at := len(f.Statements)
	c.add(Statement{Action: Switch, Value: c.convert(subject, t)})

	outerChoice, outerExit := f.choice, f.breakTo
	labels, exit := &choice{subject: t}, c.newLabel()
	f.choice, f.breakTo = labels, exit
	c.statement(n.Last())
	f.choice, f.breakTo = outerChoice, outerExit

	otherwise := labels.otherwise
	if otherwise == nil {
		otherwise = exit
	}
	if len(labels.doubtful) > 0 {
		// A value that no known case takes may be that of one of the others.
		undecided := c.newLabel()
		c.jump(exit)
		c.mark(undecided)
		c.goAnywhere(c.unknown(void, "the value of a `case` is not known"), labels.doubtful, otherwise)
		otherwise = undecided
	}
	f.Statements[at].Cases, f.Statements[at].Targets = labels.cases, []*Label{otherwise}
	c.mark(exit)
}

func (c *checker) caseLabel(n *syntax.Node) {
	labels, value := c.function.choice, n.Operand()
	if labels == nil {
		c.giveUp(ir.Unusual, "a `case` outside any `switch`")
		c.evaluate(c.unknown(void, "a `case` outside any `switch`"))
		return
	}
	labels.labelCount++
	label := c.sharedLabel()
	if value == nil {
		labels.otherwise = label
		return
	}
	bounds := []*syntax.Node{value}
	if value.Kind == syntax.Range {
		bounds = value.Children
	}
	var bits []uint64
	for _, bound := range bounds {
		e := c.convert(c.constantValue(bound), labels.subject)
		if e.Kind != Constant {
			labels.doubtful = append(labels.doubtful, label)
			return
		}
		bits = append(bits, e.Bits)
	}
	first, last := bits[0], bits[len(bits)-1]
	if isEmpty := c.binary("<", c.constant(labels.subject, last), c.constant(labels.subject, first)); isEmpty.Bits == 0 {
		labels.cases = append(labels.cases, Case{first, last, label})
	}
}

// sharedLabel marks a label here. Cases that follow one another get the same one.
func (c *checker) sharedLabel() *Label {
	if list := c.function.Statements; len(list) > 0 && list[len(list)-1].Action == Mark {
		return list[len(list)-1].Targets[0]
	}
	label := c.newLabel()
	c.mark(label)
	return label
}

// goAnywhere lets an unknown expression pick where to go on.
func (c *checker) goAnywhere(e *Expression, targets []*Label, otherwise *Label) {
	e.Type = c.Greatest()
	s := Statement{Action: Switch, Value: e, Targets: []*Label{otherwise}}
	for i, target := range slices.Compact(targets) {
		s.Cases = append(s.Cases, Case{uint64(i), uint64(i), target})
	}
	c.add(s)
}
