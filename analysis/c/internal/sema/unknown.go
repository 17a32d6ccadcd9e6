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
			address := *c.addressOf(operand.Operands[0])
			address.ReadAt = operand.Operands[0]
			operand = &address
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
	e := c.unknown(t, reasonFor(append(types, t)...), operands...)
	e.Unseen = &Unseen{}
	return e
}

// unseenConstant returns a value that is not known, but is always the same.
func (c *checker) unseenConstant(t ctype.Type, reason string) *Expression {
	e := c.unknown(t, reason)
	e.Unseen = &Unseen{}
	return e
}

// unseenComparison is for two values of which one has no known type.
func (c *checker) unseenComparison(operator string, x, y *Expression) *Expression {
	isCounter := func(e *Expression) bool { return e.Type.IsScalar() && IsScalar(e.Type) && e.Kind != Unknown }
	n := c.current
	if !c.options.Debug || n.Kind != syntax.Binary || isCounter(x) == isCounter(y) {
		return c.unsupported(c.Int(), x, y)
	}
	relation := &Unseen{Relation: operator, Bound: n.Last()}
	if isCounter(y) {
		x, y = y, x
		relation = &Unseen{Relation: strings.NewReplacer("<", ">", ">", "<").Replace(operator), Bound: n.Operand()}
	}
	relation.IsBoundMoved = c.function.innermostLoop != nil && isWrittenIn(c.function.innermostLoop, lastName(relation.Bound))
	e := c.unsupported(c.Int(), x, y)
	e.Unseen = relation
	return e
}

// isWrittenIn reports whether some code assigns a variable or a member of a name, or takes its address.
func isWrittenIn(n *syntax.Node, name string) bool {
	if n == nil {
		return false
	}
	isWrite := n.Kind == syntax.Assignment || n.Kind == syntax.Update || n.Kind == syntax.Address
	return isWrite && lastName(n.Operand()) == name || slices.ContainsFunc(n.Children, func(child *syntax.Node) bool { return isWrittenIn(child, name) })
}

// lastName returns the variable or the member that a place is in, or "".
func lastName(n *syntax.Node) string {
	for n.Kind == syntax.Subscript {
		n = n.Operand()
	}
	if n.Kind == syntax.Identifier || n.Kind == syntax.Member {
		return n.Name()
	}
	return ""
}

// unseenPlace returns a place whose address depends, in a way that is not known, only on another.
func (c *checker) unseenPlace(t ctype.Type, reason string, from *Expression) *Expression {
	place := c.unknownPlace(t, reason, from)
	place.Operands[0].Unseen = &Unseen{}
	return place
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
		e := c.unknown(place.Type.Unqualified(), reason, operands...)
		place.Object.IsAssigned = true
		e.Operands = append(e.Operands, place)
		if InMemory(place.Type) {
			e.Unseen = &Unseen{WritesLast: true}
		}
		return e
	}
	if place.IsPlace() {
		operands = append(operands, c.addressOf(place))
	} else {
		operands = append(operands, place)
	}
	e := c.unknown(place.Type.Unqualified(), reason, operands...)
	e.Effects |= ir.ReadsMemory | ir.WritesMemory
	if place.IsPlace() && e.Operands[len(e.Operands)-1].Kind != Unknown {
		e.Unseen = &Unseen{WritesLast: true}
	}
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
			isSeen[s.object], s.object.IsMentioned = true, true
			e.Operands = append(e.Operands, c.variable(s.object))
		}
	}
	return e
}

// unknownMacro stands for the use of a name that is not declared, and seems to be a macro. It may evaluate each argument any number of times, and may assign it.
func (c *checker) unknownMacro(n *syntax.Node, name string, arguments []*syntax.Node) *Expression {
	e := c.unread(n, "`"+name+"` is not declared, and must be a macro")
	e.Gap, e.Assumption = &ir.Gap{Kind: ir.MissingMacro, Subject: name}, &ir.Assumption{Kind: ir.CalleeReturns, Subject: name}
	var targets []*syntax.Node
	for _, argument := range arguments {
		targets = targetsIn(append(targets, argument), argument)
		if syntax.Mentions(argument.Tokens, "for", "while", "goto", "break", "continue", "return") {
			c.giveUp(ir.Unusual, "statements as an argument of the macro `"+name+"`, whose definition was not found")
		}
	}
	for i, place := range e.Operands {
		isTarget := func(target *syntax.Node) bool {
			return target.Is(place.Object.Variable.Name) || target.Kind == syntax.MacroArgument && syntax.Mentions(target.Tokens, place.Object.Variable.Name)
		}
		if IsScalar(place.Type) && !place.Object.IsAddressed && !slices.ContainsFunc(targets, isTarget) {
			e.Operands[i] = c.decay(place)
		}
	}
	return e
}

// targetsIn appends what may be assigned anywhere in an expression.
func targetsIn(targets []*syntax.Node, n *syntax.Node) []*syntax.Node {
	switch n.Kind {
	case syntax.Assignment, syntax.Update:
		targets = append(targets, n.Operand())
	case syntax.Call:
		targets = append(targets, n.Arguments()...)
	}
	for _, child := range n.Children {
		if child != nil {
			targets = targetsIn(targets, child)
		}
	}
	return targets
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
	// A proof allows for a jump that a macro hides.
	if f.breakTo != nil && (c.options.Debug || syntax.Mentions(n.Tokens, "break")) {
		targets = append(targets, f.breakTo)
	}
	if f.continueTo != nil && (c.options.Debug || syntax.Mentions(n.Tokens, "continue")) {
		targets = append(targets, f.continueTo)
	}
	e := c.unread(n, n.Operator)
	e.Gap = gapOf(n.Operator)
	c.evaluateOrJump(e, targets)
	c.noteBroken(n)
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
	// A barrier says that something outside the run may change memory, which a proof must allow for.
	if isBarrier(n.Tokens) && !c.options.Debug {
		return
	}
	var targets []*Label
	if syntax.Mentions(n.Tokens, "goto") {
		c.obstacle(n.Span(), "`asm goto` can repeat code for ever")
		c.giveUp(ir.Unusual, "`asm goto`")
		// Its labels come after the last colon.
		for i := len(n.Tokens) - 1; i > 0 && !n.Tokens[i].Is(":"); i-- {
			if syntax.IsName(n.Tokens[i]) {
				targets = append(targets, c.label(n.Tokens[i].Text))
			}
		}
	}
	e := c.unread(n, "inline assembly")
	e.Gap, e.Assumption = &ir.Gap{Kind: ir.Unusual, Subject: e.Reason}, &ir.Assumption{Kind: ir.AssemblyEnds}
	c.evaluateOrJump(e, targets)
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
