package symex

import (
	"cmp"
	"maps"
	"math/bits"
	"slices"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/ir"
)

// solver looks for values near a run's own under which some goals hold, and the run's first conditions still do.
//
// It is a local search. It takes a condition that fails, tries the moves that may mend it, and goes on with what those break.
// So it finds small changes, and finds them quickly. It proves nothing, and need not: what it finds is only run.
type solver struct {
	*formula
	// kept is the number of the run's conditions that must hold, but for the soft ones unless keepsSoft is set.
	kept      int
	keepsSoft bool
	goals     []condition
	// trail holds the values that nodes had before each change, so that those can be undone.
	trail   []assignment
	isMoved map[nodeID]bool
	work    int
}

// Limits on one search: the nodes that it works out, and the moves that it makes in a row.
const (
	mostWork  = 12_000
	mostMoves = 5
)

// solve returns the run's values with some changed, or nil. It also returns the work that it has done.
func (f *formula) solve(values input.Values, kept int, keepsSoft bool, goals ...condition) (input.Values, int) {
	f.index()
	s := &solver{formula: f, kept: kept, keepsSoft: keepsSoft, goals: goals, isMoved: map[nodeID]bool{}}
	defer s.undo(0)
	if !s.mend(s.failing(nil, nil), 0) {
		return nil, s.work
	}
	s.addSlack(values)
	solution := input.Values{}
	maps.Copy(solution, values)
	for id := range s.isMoved {
		solution[f.nodes[id].variable] = f.nodes[id].value
	}
	return solution, s.work
}

// slack is the least room that a length gets beyond what is asked of it, and mostSlackened the greatest length that gets any.
const (
	slack         = 16
	mostSlackened = 256
)

// addSlack makes each length that has had to grow a little greater still, if nothing speaks against that.
// The next check of it is then likely to pass, which saves a run for each.
func (s *solver) addSlack(before input.Values) {
	for _, id := range slices.Sorted(maps.Keys(s.isMoved)) {
		v, value := s.nodes[id].variable, s.nodes[id].value
		roomy := value + max(slack, before.Of(v))
		// Each further element of a list would cost every run an iteration.
		countsRecords := v.Kind == input.Length && v.Shape.Element.Size > 1
		if !isCount(v) || countsRecords || value <= before.Of(v) || value > mostSlackened || !v.Allows(roomy) {
			continue
		}
		start := len(s.trail)
		if len(s.failing(nil, s.apply(move{{id, roomy}}))) > 0 {
			s.undo(start)
		}
	}
}

// isCount reports whether a variable may well be a length.
func isCount(v *input.Variable) bool {
	isArgument := v.In.Kind == input.Parameter || v.In.Kind == input.Local
	return v.Kind == input.Length || v.Kind == input.Distance || v.Kind == input.Number && isArgument && v.Size >= 4 && v.Shape.Kind == ir.IntegerShape
}

func (f *formula) index() {
	if f.cones != nil {
		return
	}
	f.cones, f.conditionsOn = map[nodeID][]nodeID{}, map[nodeID][]int{}
	f.wires = map[nodeID][]wire{}
	for i, c := range f.conditions {
		f.conditionsOn[c.node] = append(f.conditionsOn[c.node], i)
	}
}

// coneOf lists the nodes that depend on a variable, in order.
func (s *solver) coneOf(variable nodeID) []nodeID {
	if s.cones[variable] == nil {
		depends := make([]bool, len(s.nodes))
		depends[variable] = true
		cone := []nodeID{variable}
		for id := variable + 1; int(id) < len(s.nodes); id++ {
			if depends[id] = depends[s.nodes[id].x] || depends[s.nodes[id].y]; depends[id] {
				cone = append(cone, id)
			}
		}
		s.cones[variable], s.work = cone, s.work+len(depends)/8
	}
	return s.cones[variable]
}

func (s *solver) set(id nodeID, value uint64) {
	if n := &s.nodes[id]; n.value != value {
		s.trail, n.value = append(s.trail, assignment{id, n.value}), value
	}
}

func (s *solver) undo(to int) {
	for _, change := range slices.Backward(s.trail[to:]) {
		s.nodes[change.node].value = change.value
	}
	s.trail = s.trail[:to]
}

// apply makes a move, and returns the changes to nodes that it has made.
func (s *solver) apply(m move) []assignment {
	first := len(s.trail)
	for _, a := range m {
		s.set(a.node, a.value)
		cone := s.coneOf(a.node)
		for _, id := range cone[1:] {
			s.set(id, s.compute(&s.nodes[id]))
		}
		s.work += len(cone)
	}
	return s.trail[first:]
}

// failing lists the conditions that do not hold, given those that did not before some changes.
func (s *solver) failing(before []*condition, changes []assignment) (failing []*condition) {
	add := func(c *condition) {
		if !c.holdsOf(s.nodes[c.node].value) && !slices.Contains(failing, c) {
			failing = append(failing, c)
		}
	}
	for i := range s.goals {
		add(&s.goals[i])
	}
	for _, c := range before {
		add(c)
	}
	for _, change := range changes {
		for _, i := range s.conditionsOn[change.node] {
			if i < s.kept && (s.keepsSoft || !s.conditions[i].isSoft) {
				add(&s.conditions[i])
			}
		}
	}
	return failing
}

// mend makes moves until no condition fails. If it gives up, it undoes them.
func (s *solver) mend(failing []*condition, depth int) bool {
	if len(failing) == 0 {
		return true
	}
	if depth == mostMoves {
		return false
	}
	type outcome struct {
		move
		failing []*condition
	}
	var outcomes []outcome
	start := len(s.trail)
	for m := range s.candidates(failing[0]) {
		if s.work > mostWork {
			return false
		}
		left := s.failing(failing, s.apply(m))
		if len(left) == 0 {
			s.pin(m, true)
			return true
		}
		if s.undo(start); !slices.Contains(left, failing[0]) {
			outcomes = append(outcomes, outcome{m, left})
		}
	}
	slices.SortStableFunc(outcomes, func(a, b outcome) int { return len(a.failing) - len(b.failing) })
	for _, o := range outcomes[:min(len(outcomes), max(1, 3-depth))] {
		s.apply(o.move)
		if s.pin(o.move, true); s.mend(o.failing, depth+1) {
			return true
		}
		s.pin(o.move, false)
		s.undo(start)
	}
	return false
}

// pin keeps later moves from the variables of one, or lets them again.
func (s *solver) pin(m move, isPinned bool) {
	for _, a := range m {
		if delete(s.isMoved, a.node); isPinned {
			s.isMoved[a.node] = true
		}
	}
}

// candidates yields moves for a condition that fails: first those that inversion suggests, the smallest first, and then some that are tried blindly.
func (s *solver) candidates(c *condition) func(func(move) bool) {
	return func(yield func(move) bool) {
		moves := slices.DeleteFunc(s.movesFor(c), func(m move) bool {
			return slices.ContainsFunc(m, func(a assignment) bool {
				return s.isMoved[a.node] || isImpossibleCount(s.nodes[a.node].variable, a.value)
			})
		})
		slices.SortStableFunc(moves, func(a, b move) int { return cmp.Compare(s.oddness(a), s.oddness(b)) })
		for _, m := range slices.CompactFunc(moves, slices.Equal) {
			if !yield(m) {
				return
			}
		}
		// A bound is often met as well by a value just beyond it, which may suit a test of alignment.
		for more := uint64(1); more <= 4 && len(moves) > 0 && len(moves[0]) == 1; more++ {
			a := moves[0][0]
			if a.value > s.nodes[a.node].value && s.nodes[a.node].width > 8 && s.nodes[a.node].variable.Allows(a.value+more) && !yield(move{{a.node, a.value + more}}) {
				return
			}
		}
		below := s.below(c.node)
		tried := 0
		for _, id := range slices.Backward(below) {
			if s.nodes[id].kind != variableNode || s.isMoved[id] || tried == mostTried {
				continue
			}
			tried++
			for _, value := range s.valuesThatMend(c, id, below) {
				if !yield(move{{id, value}}) {
					return
				}
			}
		}
	}
}

// isImpossibleCount reports whether a field is given a number that is more than any memory holds, as a count that wraps would be.
func isImpossibleCount(v *input.Variable, value uint64) bool {
	const mostBytes = 1 << 48
	return v.Kind == input.Number && v.Shape.Kind == ir.IntegerShape && !v.Shape.IsSigned && v.Path.IsInField() && value > mostBytes
}

// mostTried is the number of a condition's variables whose values are tried blindly.
const mostTried = 3

// oddness is the greater, the less natural the values of a move are.
func (s *solver) oddness(m move) (sum int) {
	for _, a := range m {
		// An argument is easier to give than a value in memory.
		v := s.nodes[a.node].variable
		sum += 2*oddnessOf(v, a.value) + int(truth(v.In.Kind != input.Parameter))
	}
	return sum
}

func oddnessOf(v *input.Variable, value uint64) int {
	if signed := ir.Signed(value, v.Width()); v.Shape.IsSigned && signed < 0 && v.Size > 1 {
		return 12 + bits.Len64(uint64(-signed))
	}
	return bits.Len64(value)
}

// below lists a node and all that it depends on, in order.
func (s *solver) below(top nodeID) []nodeID {
	const most = 150
	nodes := []nodeID{top}
	for i := 0; i < len(nodes) && len(nodes) < most; i++ {
		for _, operand := range []nodeID{s.nodes[nodes[i]].x, s.nodes[nodes[i]].y} {
			if operand != 0 && s.nodes[operand].kind != constantNode && !slices.Contains(nodes, operand) {
				nodes = append(nodes, operand)
			}
		}
	}
	slices.Sort(nodes)
	return nodes
}

// valuesThatMend returns some values of one variable under which a condition holds, and so do all the conditions on that variable alone.
func (s *solver) valuesThatMend(c *condition, variable nodeID, below []nodeID) (values []uint64) {
	const most = 3
	start, present := len(s.trail), s.nodes[variable].value
	for _, value := range likelyValues(s.nodes[variable].variable, present) {
		if len(values) == most || s.work > mostWork {
			break
		}
		s.set(variable, value)
		for _, id := range below {
			s.set(id, s.compute(&s.nodes[id]))
		}
		s.work += len(below) / 2
		mends := c.holdsOf(s.nodes[c.node].value)
		if s.undo(start); mends && s.suitsOwnConditions(variable, value) {
			values = append(values, value)
		}
	}
	return values
}

// suitsOwnConditions is a quick test of a byte, for which most values fail one of the tests that it has already been through.
func (s *solver) suitsOwnConditions(variable nodeID, value uint64) bool {
	if s.nodes[variable].width > 8 {
		return true
	}
	start := len(s.trail)
	defer s.undo(start)
	s.set(variable, value)
	for _, id := range s.coneOf(variable) {
		s.set(id, s.compute(&s.nodes[id]))
		s.work++
		for _, i := range s.conditionsOn[id] {
			if c := &s.conditions[i]; i < s.kept && !c.isSoft && !c.holdsOf(s.nodes[id].value) && s.dependsOnlyOn(id, variable) {
				return false
			}
		}
	}
	return true
}

func (s *solver) dependsOnlyOn(id, variable nodeID) bool {
	n := &s.nodes[id]
	if s.work++; n.kind == variableNode || id == 0 || s.work > mostWork {
		return id == variable || id == 0
	}
	return s.dependsOnlyOn(n.x, variable) && s.dependsOnlyOn(n.y, variable)
}

// characters lists all the bytes, with those first that a reader would expect in a text.
var characters = func() (order []uint64) {
	for _, c := range []byte("\x00abcdefghijklmnopqrstuvwxyz0123456789 ABCDEFGHIJKLMNOPQRSTUVWXYZ") {
		order = append(order, uint64(c))
	}
	for c := range uint64(256) {
		if next := (c + '!') % 256; !slices.Contains(order, next) {
			order = append(order, next)
		}
	}
	return order
}()

// numbers lists all the bytes in their own order.
var numbers = slices.Sorted(slices.Values(characters))

// likelyValues returns all the values of a small variable, and some of a large one.
func likelyValues(v *input.Variable, present uint64) []uint64 {
	switch options := v.Options(); {
	case options != nil:
		return options
	case v.Shape.Kind == ir.FloatShape:
		t := ir.Type{Kind: ir.FloatKind, Bits: uint8(v.Width())}
		return []uint64{0, ir.FloatBits(t, 1), ir.FloatBits(t, -1), ir.FloatBits(t, 1<<10), ir.FloatBits(t, 1<<40), ir.FloatBits(t, -1<<40), ir.FloatBits(t, 1<<70), ir.FloatBits(t, -1<<70)}
	case v.Shape.IsCharacter:
		return characters
	case v.Size == 1:
		return numbers
	}
	values := []uint64{0, 1, 2, 3, 4, present + 1, present + 2, present + 4, 2 * present, 8, 16, 32, 64, 256, 1024, ir.Mask(v.Width())}
	return slices.DeleteFunc(values, func(value uint64) bool { return !v.Allows(value) || isImpossibleCount(v, value) })
}
