package sema

import (
	"slices"
	"strings"

	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/ir"
)

// unknown returns a value that depends on some others in a way that is not known.
// If one of those is itself unknown, its reason is nearer to the cause, and is kept.
func (c *checker) unknown(t ctype.Type, reason string, operands ...*Expression) *Expression {
	e := c.node(Unknown, t)
	e.Reason = reason
	for _, operand := range slices.Backward(operands) {
		if InMemory(operand.Type) && operand.Kind != Unknown {
			e.Effects |= ir.ReadsMemory
		}
		if operand.Kind == Load && InMemory(operand.Type) {
			operand = c.addressOf(operand.Operands[0])
		}
		if operand.Kind == Unknown {
			e.Reason = operand.Reason
		}
		e.Operands = append(e.Operands, operand)
	}
	slices.Reverse(e.Operands)
	return e
}

// unsupported returns the result of an operation that is not known for the types of its operands.
func (c *checker) unsupported(t ctype.Type, operands ...*Expression) *Expression {
	types := []ctype.Type{}
	for _, operand := range operands {
		types = append(types, operand.Type)
	}
	return c.unknown(t, reasonFor(append(types, t)...), operands...)
}

// reasonFor blames the first of some types that has no known values.
func reasonFor(types ...ctype.Type) string {
	for _, t := range types {
		isUndefined := t.Kind == ctype.Record && t.Layout.Members == nil
		isUnknown := t.Kind == ctype.Opaque || t.Kind == ctype.Unmodelled && !isFloat(t) || isUndefined
		if isUnknown && t.Name != "" {
			return "a value of type `" + t.Name + "`"
		}
	}
	return "an operation on types that are not known, or do not suit it"
}

// unknownPlace returns a place whose address is not known.
func (c *checker) unknownPlace(t ctype.Type, reason string, operands ...*Expression) *Expression {
	return c.dereference(c.unknown(ctype.PointerTo(t), reason, operands...))
}

// unknownWrite returns code that gives a place any value.
func (c *checker) unknownWrite(reason string, place *Expression, operands ...*Expression) *Expression {
	if place.Kind == Variable {
		e := c.unknown(unqualified(place.Type), reason, operands...)
		e.Operands = append(e.Operands, place)
		return e
	}
	if place.IsPlace() {
		operands = append(operands, c.addressOf(place))
	} else {
		operands = append(operands, place)
	}
	e := c.unknown(unqualified(place.Type), reason, operands...)
	e.Effects |= ir.ReadsMemory | ir.WritesMemory
	return e
}

// unread stands for code of which only the tokens are known. It may change each variable that it names.
func (c *checker) unread(n *syntax.Node, reason string) *Expression {
	e := c.unknown(ctype.Type{}, reason)
	e.Effects = ir.ReadsMemory | ir.WritesMemory | ir.Diverts
	isSeen := map[*Object]bool{}
	for i, t := range n.Tokens {
		s, _ := c.find(t.Text)
		if t.Kind != cpp.Word || s.object == nil || i > 0 && (n.Tokens[i-1].Is(".") || n.Tokens[i-1].Is("->")) {
			continue
		}
		if mayTakeAddress(n.Tokens[:i]) {
			s.object.IsAddressed = true
		}
		if !isSeen[s.object] {
			isSeen[s.object] = true
			e.Operands = append(e.Operands, c.variable(s.object))
		}
	}
	return e
}

func mayTakeAddress(before []syntax.Token) bool {
	for _, t := range slices.Backward(before) {
		if !t.Is("(") {
			return t.Is("&")
		}
	}
	return false
}

// broken stands for statements that do not parse. The labels in them, and those that they may go to, stay reachable.
func (c *checker) broken(n *syntax.Node) {
	f := c.function
	if f.choice != nil && syntax.Mentions(n.Tokens, "case", "default") {
		f.choice.doubtful = append(f.choice.doubtful, c.sharedLabel())
	}
	targets := c.labelsAfter("goto", n.Tokens)
	if f.breakTo != nil && syntax.Mentions(n.Tokens, "break") {
		targets = append(targets, f.breakTo)
	}
	if f.continueTo != nil && syntax.Mentions(n.Tokens, "continue") {
		targets = append(targets, f.continueTo)
	}
	c.evaluateOrJump(c.unread(n, n.Operator), targets)
}

func (c *checker) labelsAfter(word string, tokens []syntax.Token) (labels []*Label) {
	for i := 1; i < len(tokens); i++ {
		if tokens[i-1].Is(word) && syntax.IsName(tokens[i]) {
			labels = append(labels, c.label(tokens[i].Text))
		}
	}
	return labels
}

func (c *checker) evaluateOrJump(e *Expression, targets []*Label) {
	if len(targets) == 0 {
		c.evaluate(e)
		return
	}
	next := c.newLabel()
	c.goAnywhere(e, targets, next)
	c.mark(next)
}

func (c *checker) assembly(n *syntax.Node) {
	if isBarrier(n.Tokens) {
		return
	}
	var targets []*Label
	if syntax.Mentions(n.Tokens, "goto") {
		// Its labels come after the last colon.
		for i := len(n.Tokens) - 1; i > 0 && !n.Tokens[i].Is(":"); i-- {
			if syntax.IsName(n.Tokens[i]) {
				targets = append(targets, c.label(n.Tokens[i].Text))
			}
		}
	}
	c.evaluateOrJump(c.unread(n, "inline assembly"), targets)
}

// isBarrier finds assembly that only restrains the optimiser: it has no instructions, no pure output, and no effect in its operands.
func isBarrier(tokens []syntax.Token) bool {
	inTemplate := true
	for i, t := range tokens[:len(tokens)-1] {
		inTemplate = inTemplate && !t.Is(":")
		isText := t.Kind == cpp.String && t.Text != `""` || syntax.IsName(t)
		isOutput := t.Kind == cpp.String && strings.Contains(t.Text, "=")
		isCall := (syntax.IsName(t) || t.Is(")")) && tokens[i+1].Is("(")
		isWrite := t.Kind == cpp.Punct && (t.Is("++") || t.Is("--") || strings.HasSuffix(t.Text, "="))
		if inTemplate && isText || isOutput || isCall || isWrite {
			return false
		}
	}
	return true
}
