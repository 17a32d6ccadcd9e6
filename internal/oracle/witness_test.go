package oracle

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"lariat/analysis"
	"lariat/internal/rat"
)

const (
	attempts   = 200
	rounds     = 40
	prefixFuel = 5000
	innerFuel  = 2000
	// patience is how many attempts may run out of fuel before the search gives up.
	patience = 10
)

// replay is a search for the run that a witness describes. Its choices are only
// hints, since it leaves out those that do not matter.
type replay struct {
	machine
	target    *stmt
	witness   *analysis.Witness
	recurrent *expr
	err       error
}

// replayWitness returns "replayed", or "too long to replay", or a disagreement.
func (p *program) replayWitness(random *rand.Rand, loop *stmt, witness *analysis.Witness) (string, *disagreement) {
	r := replay{machine: machine{program: p, random: random}, target: loop, witness: witness, recurrent: apply("true")}
	if witness.Recurrent != "" {
		r.recurrent = r.mustParse(witness.Recurrent)
	}
	kind, result := "the witness does not reach its state", r.reach()
	for round := 0; round < rounds && result == paused; round++ {
		kind, result = "the witness does not go round", r.goRound()
		if result == tooLong && round > 0 && slices.ContainsFunc(r.state, func(v rat.Rat) bool { return v.Bits() > maxBits/8 }) {
			return "replayed", nil
		}
	}
	switch {
	case r.err != nil:
		return "", &disagreement{"unreadable", r.err.Error()}
	case result == paused:
		return "replayed", nil
	case result == tooLong:
		return "too long to replay", nil
	}
	return "", &disagreement{kind, fmt.Sprintf("loop %d: %+v\nstuck at: %s", slices.Index(loops(p.body), loop)+1, *witness, p.showState(r.state))}
}

func (r *replay) mustParse(text string) *expr {
	e, err := r.parse(text)
	if err != nil {
		r.err = err
		return number(0)
	}
	return e
}

// bind returns a copy of a state with some values replaced.
func (r *replay) bind(s state, bindings []analysis.Binding) state {
	s = slices.Clone(s)
	for _, b := range bindings {
		i, value := r.index(b.Name), s.value(r.mustParse(b.Value))
		if i < 0 || !r.variables[i].sort.admits(value) {
			r.err = fmt.Errorf("no variable %s can be %s", b.Name, b.Value)
			continue
		}
		s[i] = value
	}
	return s
}

// follow gives each choice the next hint for its label. Later attempts stray more and more.
func (r *replay) follow(hints []analysis.Binding, at state, attempt int) {
	queues := map[string][]rat.Rat{}
	for _, hint := range hints {
		queues[hint.Name] = append(queues[hint.Name], at.value(r.mustParse(hint.Value)))
	}
	used := map[string]int{}
	r.hint = func(label string) (rat.Rat, bool) {
		queue, stray := queues[label], r.random.IntN(2*attempts) < attempt
		switch {
		case len(queue) == 0 || (stray || used[label] >= len(queue)) && r.random.IntN(2) == 0:
			return rat.Rat{}, false
		case stray || used[label] >= len(queue):
			return pick(r.random, queue...), true
		}
		used[label]++
		return queue[used[label]-1], true
	}
}

// search repeats an attempt until it pauses where it should.
func search(attempt func(number int) outcome) outcome {
	exhausted := 0
	for number := 0; number < attempts && exhausted < patience; number++ {
		switch attempt(number) {
		case paused:
			return paused
		case tooLong:
			exhausted++
		}
	}
	if exhausted > 0 {
		return tooLong
	}
	return stopped
}

// reach draws the other inputs once, since the witness says that any will do.
func (r *replay) reach() outcome {
	inputs := r.bind(r.anyState(), r.witness.Inputs)
	wanted := r.bind(inputs, r.witness.State)
	r.watch = func(loop *stmt, _ []state) bool {
		return loop != r.target || slices.ContainsFunc(r.witness.State, func(b analysis.Binding) bool {
			i := r.index(b.Name)
			return i >= 0 && !r.state[i].Equal(wanted[i])
		})
	}
	defer func() { r.watch = nil }()
	return search(func(attempt int) outcome {
		r.state, r.fuel = inputs, prefixFuel
		r.follow(r.witness.Choices, inputs, attempt)
		return r.run(r.body)
	})
}

// goRound finds one iteration from the head that keeps the recurrent condition.
func (r *replay) goRound() outcome {
	head := r.state
	if !head.satisfies(r.recurrent) {
		return stopped
	}
	result := search(func(attempt int) outcome {
		r.state, r.fuel = head, innerFuel
		// The picks may span a cycle of several iterations, so this one's can start anywhere.
		picks := r.witness.Repeats
		r.follow(picks[attempt%max(len(picks), 1):], head, attempt)
		result := r.iterate(r.target)
		if result == continued && r.state.satisfies(r.recurrent) {
			return paused
		}
		return result
	})
	if result != paused {
		r.state = head
	}
	return result
}
