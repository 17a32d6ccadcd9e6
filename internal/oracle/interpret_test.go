package oracle

import (
	"math/rand/v2"
	"slices"

	"lariat/internal/rat"
)

// state holds a value for each variable. A bool is 0 or 1.
type state []rat.Rat

// outcome is how a statement ended.
type outcome int

const (
	finished outcome = iota
	broke
	continued
	stopped // by a return, an assume or a step
	tooLong // out of fuel, or the numbers grew huge
	paused  // by the watcher
)

const maxBits = 512

type machine struct {
	*program
	random *rand.Rand
	state  state
	primed state
	fuel   int
	// hint, if set, may decide a choice. Its label is a variable's name or `*`.
	hint func(label string) (rat.Rat, bool)
	// watch, if set, sees each visit to a loop's head, last among those since the loop was entered. False pauses the run.
	watch func(loop *stmt, visits []state) bool
}

func truth(holds bool) rat.Rat {
	if holds {
		return rat.One
	}
	return rat.Int(0)
}

func (m *machine) anyValue(s sort) rat.Rat {
	if s == boolean {
		return truth(m.random.IntN(2) == 0)
	}
	size := pick[int64](m.random, 1, 2, 4, 4, 12, 12, 50)
	value := rat.Int(m.random.Int64N(2*size+1) - size)
	if s == rational {
		return value.Div(rat.Int(pick[int64](m.random, 1, 1, 2, 3, 8)))
	}
	return value
}

func (m *machine) anyState() state {
	values := make(state, len(m.variables))
	for i, v := range m.variables {
		values[i] = m.anyValue(v.sort)
	}
	return values
}

func (s sort) admits(value rat.Rat) bool {
	return s == rational || s == integer && value.IsInt() || value.IsZero() || value.Equal(rat.One)
}

func (m *machine) choose(label string, s sort) rat.Rat {
	if m.hint != nil {
		if value, ok := m.hint(label); ok && s.admits(value) {
			return value
		}
	}
	return m.anyValue(s)
}

func (m *machine) holds(e *expr) bool { return !m.evaluate(e).IsZero() }

func (m *machine) evaluate(e *expr) rat.Rat {
	switch e.op {
	case "number":
		return e.number
	case "true", "false":
		return truth(e.op == "true")
	case "variable":
		return m.state[e.variable]
	case "primed":
		return m.primed[e.variable]
	case "any":
		return m.choose("*", boolean)
	case "!":
		return truth(!m.holds(e.operands[0]))
	}
	if len(e.operands) == 1 {
		return m.evaluate(e.operands[0]).Neg()
	}
	return m.operate(e.op, m.evaluate(e.operands[0]), m.evaluate(e.operands[1]))
}

func (m *machine) operate(op string, a, b rat.Rat) rat.Rat {
	switch op {
	case "+":
		return a.Add(b)
	case "-":
		return a.Sub(b)
	case "*":
		return a.Mul(b)
	case "/":
		if b.IsZero() {
			return m.anyValue(rational)
		}
		return a.Div(b)
	case "div", "%", "mod":
		if b.IsZero() {
			return m.anyValue(integer)
		}
		remainder := a.Sub(a.Div(b.Abs()).Floor().Mul(b.Abs()))
		if op == "div" {
			return a.Sub(remainder).Div(b)
		}
		return remainder
	case "&&":
		return truth(!a.IsZero() && !b.IsZero())
	case "||":
		return truth(!a.IsZero() || !b.IsZero())
	case "==>":
		return truth(a.IsZero() || !b.IsZero())
	}
	switch order := a.Cmp(b); {
	case order < 0:
		return truth(op == "<" || op == "<=" || op == "!=")
	case order > 0:
		return truth(op == ">" || op == ">=" || op == "!=")
	}
	return truth(op == "<=" || op == ">=" || op == "==")
}

func (m *machine) run(body []*stmt) outcome {
	for _, s := range body {
		if result := m.execute(s); result != finished {
			return result
		}
	}
	return finished
}

func (m *machine) execute(s *stmt) outcome {
	switch s.kind {
	case ":=", "havoc":
		return m.assign(s)
	case "assume":
		if !m.holds(s.cond) {
			return stopped
		}
		return finished
	case "step":
		return m.step(s.cond)
	case "if":
		if m.holds(s.cond) {
			return m.run(s.body)
		}
		return m.run(s.alt)
	case "while":
		return m.loop(s)
	case "break":
		return broke
	case "continue":
		return continued
	}
	return stopped
}

// assign makes a new state, so that an old one can be kept without a copy.
func (m *machine) assign(s *stmt) outcome {
	next := slices.Clone(m.state)
	for i, target := range s.targets {
		if v := m.variables[target]; s.kind == "havoc" || s.values[i].op == "any" {
			next[target] = m.choose(v.name, v.sort)
		} else if next[target] = m.evaluate(s.values[i]); next[target].Bits() > maxBits {
			return tooLong
		}
	}
	m.state = next
	return finished
}

// step tries the hints, then values at or near the bounds that the relation names.
func (m *machine) step(relation *expr) outcome {
	var comparisons []*expr
	relation.walk(func(e *expr) {
		if len(e.operands) == 2 && e.operands[0].op == "primed" {
			comparisons = append(comparisons, e)
		}
	})
	for attempt := range 12 {
		m.primed = slices.Clone(m.state)
		chosen := make([]bool, len(m.state))
		for _, comparison := range comparisons {
			target := comparison.operands[0].variable
			v := m.variables[target]
			switch {
			case attempt == 0 && !chosen[target]:
				m.primed[target] = m.choose(v.name, v.sort)
			case attempt > 0 && (!chosen[target] || m.random.IntN(2) == 0):
				m.primed[target] = m.evaluate(comparison.operands[1])
				if comparison.op != "==" {
					m.primed[target] = m.primed[target].Add(pick(m.random, rat.Int(0), rat.One, rat.Int(-1), m.anyValue(v.sort)))
				}
			}
			chosen[target] = true
		}
		if m.holds(relation) {
			m.state = m.primed
			return finished
		}
	}
	return stopped
}

func (m *machine) loop(s *stmt) outcome {
	var visits []state
	for {
		if visits = append(visits, m.state); m.watch != nil && !m.watch(s, visits) {
			return paused
		}
		switch result := m.iterate(s); result {
		case continued:
		case broke:
			return finished
		default:
			return result
		}
	}
}

// iterate starts at a loop's head, and returns continued if it comes back there.
func (m *machine) iterate(s *stmt) outcome {
	if m.fuel--; m.fuel < 0 {
		return tooLong
	}
	if !m.holds(s.cond) {
		return broke
	}
	if result := m.run(s.body); result != finished {
		return result
	}
	return continued
}
