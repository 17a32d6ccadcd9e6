package lower

import (
	"slices"

	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/survey"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// operands lowers expressions that C evaluates in no set order.
func (l *lowerer) operands(nodes ...*syntax.Node) []operand {
	race, lastEffect := l.race(nodes), -1
	defer l.inAnyOrder(nodes)()
	for i, n := range nodes {
		if n.HasEffects() {
			lastEffect = i
		}
	}
	operands := make([]operand, len(nodes))
	for i, n := range nodes {
		l.unordered(race)
		if operands[i] = (operand{l.value(n), n}); i < lastEffect || !race.None() {
			operands[i].value = l.snapshot(operands[i].value, n)
		}
	}
	l.unordered(race)
	return operands
}

// inAnyOrder marks the calls in some operands, if one of them may stop the run before or after another. Its result ends that.
func (l *lowerer) inAnyOrder(nodes []*syntax.Node) (end func()) {
	before := l.hazards
	calling := slices.DeleteFunc(slices.Clone(nodes), func(n *syntax.Node) bool { return !n.Calls })
	if len(calling) > 1 && !l.atTopLevel() && l.footprints(calling).stops {
		l.hazards++
	}
	return func() { l.hazards = before }
}

// race returns what must be taken as unknown because the order of some operands
// matters, as in `g + f()` where f changes g. That covers every order.
func (l *lowerer) race(nodes []*syntax.Node) program.Clobber {
	race := program.Clobber{Unordered: true}
	if len(nodes) < 2 || l.atTopLevel() || !slices.ContainsFunc(nodes, (*syntax.Node).HasEffects) {
		return race
	}
	all := l.footprints(nodes)
	if all.hasBlock && slices.ContainsFunc(nodes, func(n *syntax.Node) bool { return l.mayBeCutOff(n, nodes) }) {
		l.giveUp("a loop or jump in an operand, which C evaluates in no set order")
	}
	if all.sharing > 1 && (all.hasBlock || slices.ContainsFunc(nodes, func(n *syntax.Node) bool { return n.Calls })) {
		race.Effects = all.effects
	}
	if len(all.hidden) > 0 && l.shareHiddenWrites(nodes...) {
		race.Memory = true
	} else if !race.None() && !all.hasBlock {
		race.By, race.Shows = l.shownBy(nodes)
	}
	return race
}

func (l *lowerer) unordered(race program.Clobber) {
	if !race.None() {
		l.emit(race)
	}
}

// mayBeCutOff reports whether an operand has a loop or a jump, and another one may come first and never return.
func (l *lowerer) mayBeCutOff(n *syntax.Node, nodes []*syntax.Node) bool {
	return hasLoopOrJump(n) && slices.ContainsFunc(nodes, func(other *syntax.Node) bool {
		return other != n && (other.Calls || l.footprints([]*syntax.Node{other}).hasBlock)
	})
}

func hasLoopOrJump(n *syntax.Node) bool {
	for i, t := range n.Tokens {
		if t.Is("while") && !cpp.IsWhileZero(n.Tokens[i:]) {
			return true
		}
	}
	return syntax.Mentions(n.Tokens, "for", "goto", "return", "break", "continue")
}

// shareHiddenWrites reports whether one operand names a local variable that another writes inside a
// call or a block. That variable is then treated as memory.
func (l *lowerer) shareHiddenWrites(nodes ...*syntax.Node) (shared bool) {
	for i := range nodes {
		for _, name := range l.footprints(nodes[i : i+1]).hidden {
			mentions := func(other *syntax.Node) bool { return other != nodes[i] && syntax.Mentions(other.Tokens, name) }
			if s := l.find(name); s != nil && s.kind == object && slices.ContainsFunc(nodes, mentions) {
				l.escape(s)
				shared = true
			}
		}
	}
	return shared
}

// footprint is how some expressions use the state that a call can reach.
type footprint struct {
	// sharing counts those that read or write any of it.
	sharing int
	effects program.Effects
	// hidden names the variables that a block assigns, or that a call is given the address of.
	hidden   []string
	hasBlock bool
	// stops says that they may end the run.
	stops bool
}

func (l *lowerer) footprints(nodes []*syntax.Node) footprint {
	var all footprint
	for _, n := range nodes {
		if n == nil {
			continue
		}
		f, known := l.knownFootprints[n]
		if !known {
			f = l.footprint(n)
			l.knownFootprints[n] = f
		}
		all.sharing += min(1, f.sharing)
		all.effects.Add(f.effects)
		all.hidden, all.hasBlock = append(all.hidden, f.hidden...), all.hasBlock || f.hasBlock
		all.stops = all.stops || f.stops
	}
	return all
}

func (l *lowerer) footprint(n *syntax.Node) footprint {
	switch {
	case n.Kind == syntax.Sizeof && !n.HasEffects():
		return footprint{}
	case n.Kind == syntax.Address:
		return l.footprints(addressParts(nil, n.Operand()))
	case n.Kind == syntax.Block:
		f := footprint{sharing: 1, effects: program.Effects{Anything: true}, hasBlock: true, stops: true}
		for _, target := range targetsIn(nil, n) {
			f.hidden = appendRoot(f.hidden, target)
		}
		return f
	case n.Kind == syntax.Call:
		return l.callFootprint(n)
	}
	f := l.footprints(n.Children)
	switch n.Kind {
	case syntax.Identifier:
		if l.isShared(n.Name()) {
			f.sharing++
		}
	case syntax.Member, syntax.Subscript, syntax.Dereference:
		f.sharing++
	case syntax.Assignment, syntax.Update:
		f.effects.Anything = f.effects.Anything || l.footprints(n.Children[:1]).sharing > 0
	}
	return f
}

func (l *lowerer) callFootprint(n *syntax.Node) footprint {
	f, kind, own := l.footprints(n.Children), l.classify(n), program.Effects{Anything: true}
	if kind != survey.Indirect {
		own = l.file.survey.EffectsOf(n, l.isGlobal)
	}
	f.effects.Add(own)
	f.stops = f.stops || kind == survey.Indirect || l.file.survey.MayStop(n)
	for _, argument := range n.Arguments() {
		if kind == survey.Standard && argument.Kind == syntax.Address {
			f.hidden = appendRoot(f.hidden, argument)
		}
	}
	if standard, _ := library.Lookup(n.CalleeName()); kind != survey.Standard || !own.None() || standard.Behaviour == library.Reads {
		f.sharing++
	}
	return f
}

// appendRoot appends the name of the variable that a place is in, if there is one.
func appendRoot(names []string, n *syntax.Node) []string {
	for n.Kind == syntax.Address || n.Kind == syntax.Subscript || n.Kind == syntax.Member && n.Operator == "." {
		n = n.Operand()
	}
	if n.Kind != syntax.Identifier || slices.Contains(names, n.Name()) {
		return names
	}
	return append(names, n.Name())
}

func (l *lowerer) isShared(name string) bool {
	s := l.find(name)
	if s == nil {
		return !syntax.IsMacroName(name) && !l.isStandardName(name) && !library.Modelled(name)
	}
	return s.kind == doubtful || s.kind == object && (s.shared || l.objects[s] == nil || l.objects[s].Addressed || l.objects[s].Escaped)
}

// addressParts appends the expressions whose values decide where a place is.
func addressParts(parts []*syntax.Node, n *syntax.Node) []*syntax.Node {
	switch {
	case n.Kind == syntax.Identifier:
		return parts
	case n.Kind == syntax.Member && n.Operator == ".":
		return addressParts(parts, n.Operand())
	case isPlace(n):
		return append(parts, n.Children...)
	}
	return append(parts, n)
}
