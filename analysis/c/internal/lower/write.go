package lower

import (
	"slices"
	"sort"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/survey"
	"lariat/analysis/internal/program"
)

// write is a point where something changes, and other things may change with it.
type write struct {
	// block and index locate the statement that will make those other things unknown.
	block *program.Block
	index int
	// variable has just been given its new value.
	variable *program.Variable
	// place is the memory that is written, if it is just one place.
	place   *place
	effects survey.Effects
}

func (l *lowerer) record(w write) {
	w.block, w.index = l.block, len(l.block.Statements)
	l.emit(nil)
	l.writes = append(l.writes, w)
}

// set assigns a variable that is not in memory.
func (l *lowerer) set(v *program.Variable, e program.Expr) {
	l.emit(assignment(v, e))
	l.record(write{variable: v})
}

// apply makes unknown whatever some code may change.
func (l *lowerer) apply(effects survey.Effects) {
	if !effects.None() {
		l.record(write{effects: effects})
	}
}

// tick records a write of nothing, so that cycles which share this point overlap.
func (l *lowerer) tick() { l.record(write{}) }

// noteCycle says that the writes from start until now can repeat.
func (l *lowerer) noteCycle(start int) {
	for len(l.cycles) > 0 && l.cycles[len(l.cycles)-1][1] > start {
		start = min(start, l.cycles[len(l.cycles)-1][0])
		l.cycles = l.cycles[:len(l.cycles)-1]
	}
	l.cycles = append(l.cycles, [2]int{start, len(l.writes)})
}

// widen stretches the life of a variable over the cycles that it touches. A
// write before that finds it unknown already, and one after that is never seen.
func (l *lowerer) widen(w *watched) {
	if i := sort.Search(len(l.cycles), func(i int) bool { return l.cycles[i][1] >= w.first }); i < len(l.cycles) {
		w.first = min(w.first, l.cycles[i][0])
	}
	if i := sort.Search(len(l.cycles), func(i int) bool { return l.cycles[i][0] > w.last }); i > 0 {
		w.last = max(w.last, l.cycles[i-1][1])
	}
}

// Bounds on the pairs of a write and a variable that it might change, and that it does.
const (
	maxChecks    = 10_000_000
	maxForgotten = 500_000
)

// resolveWrites fills in, at each write, the statement that forgets what it may have changed.
func (l *lowerer) resolveWrites() {
	objects := slices.DeleteFunc(l.objects, func(w *watched) bool { return !w.place.root.shared && !w.place.root.escaped })
	for _, w := range slices.Concat(objects, l.cellList) {
		l.widen(w)
	}
	for _, list := range [][]*watched{objects, l.cellList} {
		slices.SortStableFunc(list, func(a, b *watched) int { return a.first - b.first })
	}
	liveObjects, liveCells := sweep{waiting: objects}, sweep{waiting: l.cellList}
	checks, forgotten := 0, 0
	for time, w := range l.writes {
		// Cells come after the variables that they are computed from.
		candidates := [][]*watched{nil, liveCells.at(time)}
		if w.place != nil && w.place.root == nil || !w.effects.None() {
			candidates[0] = liveObjects.at(time)
		}
		if checks += len(candidates[0]) + len(candidates[1]); checks > maxChecks || forgotten > maxForgotten {
			l.giveUp("a function with so many variables and stores")
			return
		}
		forgotten += l.resolve(w, candidates)
	}
	tidied := map[*program.Block]bool{}
	for _, w := range l.writes {
		if !tidied[w.block] {
			tidied[w.block] = true
			w.block.Statements = slices.DeleteFunc(w.block.Statements, func(s program.Statement) bool { return s == nil })
		}
	}
}

// sweep goes through some variables in the order in which their lives start.
type sweep struct{ waiting, live []*watched }

func (s *sweep) at(time int) []*watched {
	for len(s.waiting) > 0 && s.waiting[0].first <= time {
		s.live, s.waiting = append(s.live, s.waiting[0]), s.waiting[1:]
	}
	s.live = slices.DeleteFunc(s.live, func(w *watched) bool { return w.last <= time })
	return s.live
}

// resolve returns how many of the candidates a write may change.
func (l *lowerer) resolve(w write, candidates [][]*watched) int {
	var forget program.Assign
	changed := map[*program.Variable]bool{w.variable: true}
	l.block = w.block
	for _, list := range candidates {
		for _, c := range list {
			if slices.ContainsFunc(c.operands, func(v *program.Variable) bool { return changed[v] }) ||
				c.place != nil && c.variable != w.variable && l.mayChange(w, c.place) {
				changed[c.variable] = true
				forget.Targets = append(forget.Targets, c.variable)
				forget.Values = append(forget.Values, unknownFor(c.variable, c.what))
			}
		}
	}
	if len(forget.Targets) > 0 {
		w.block.Statements[w.index] = forget
	}
	return len(forget.Targets)
}

func (l *lowerer) mayChange(w write, p *place) bool {
	switch s := p.root; {
	case w.place != nil:
		return l.mayOverlap(w.place, p)
	case w.effects.None() || s != nil && s.typ.Const:
		return false
	case s == nil:
		return true
	case s.shared && (w.effects.Anything || w.effects.Named[s.name]):
		return true
	default:
		return (w.effects.Memory || w.effects.Anything) && l.isReachable(s)
	}
}

// isReachable reports whether some pointer may point into an object.
func (l *lowerer) isReachable(s *symbol) bool {
	return s.escaped || s.shared && (s.exported || !s.typ.IsScalar() || l.file.survey.Addressed[s.name])
}

// mayOverlap reports whether a store to one place may change another.
func (l *lowerer) mayOverlap(stored, p *place) bool {
	if stored.root != nil && p.root != nil {
		return stored.root == p.root && (stored.overlaid || p.overlaid || !diverge(stored.path, p.path))
	}
	if p.root != nil && p.root.typ.Const {
		return false
	}
	named, pointed := stored, p
	if p.root != nil {
		named, pointed = p, stored
	}
	if s := named.root; s != nil {
		isPlain := s.typ.IsScalar()
		switch {
		case !l.isReachable(s):
			return false
		case isPlain && (s.escaped && !s.shared || l.file.survey.Addressed[s.name]):
			// Where the file itself takes the address, casts are not trusted.
			return true
		case isPlain && len(pointed.path) > 0 && pointed.array == nil && !l.LooseAliasing && !pointed.typ.AliasesAll:
			l.assume(strictAliasing)
			return false
		}
	}
	// Two structs of one type are the same or apart, unless one lies in an array of the other's.
	isTyped := !l.LooseAliasing && !stored.typ.AliasesAll && !p.typ.AliasesAll
	if layout := p.outermost(); layout != nil && layout == stored.outermost() && !layout.Overlaid && diverge(stored.path[:1], p.path[:1]) {
		if l.haveOneBase(stored, p) {
			return false
		}
		if isTyped && !stored.mayHoldAnother() && !p.mayHoldAnother() {
			l.assume(strictAliasing)
			return false
		}
	}
	if stored.overlaid || p.overlaid || !isTyped {
		return true
	}
	areSiblings := stored.owner != nil && stored.owner == p.owner && stored.path[len(stored.path)-1] != p.path[len(p.path)-1]
	if areSiblings && stored.typ.Kind != ctype.Record && stored.typ.Kind != ctype.Opaque {
		l.assume(strictAliasing)
		return false
	}
	if ctype.MayAlias(stored.typ, p.typ) {
		return true
	}
	l.assume(strictAliasing)
	return false
}

// haveOneBase reports whether two places are reached through the same pointer.
func (l *lowerer) haveOneBase(a, b *place) bool {
	if a.root != nil || b.root != nil {
		return false
	}
	first, _, known := l.identify("", a.operands[:1], maxKeySize)
	second, _, _ := l.identify("", b.operands[:1], maxKeySize)
	return known && first == second
}

// mayHoldAnother reports whether a place is, or is in, storage that a program can put other objects in.
func (p *place) mayHoldAnother() bool { return !p.typ.IsScalar() || slices.Contains(p.path, "[]") }

// diverge reports whether two paths from one root lead to different members.
func diverge(a, b []string) bool {
	n := min(len(a), len(b))
	return !slices.Equal(a[:n], b[:n])
}
