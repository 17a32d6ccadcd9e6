package symex

import (
	"container/heap"
	"maps"
	"math/bits"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/ir"
)

// candidate is a run that may be worth making. Its values are those of the run that suggested it, to be changed by a choice or by the solver.
type candidate struct {
	attempt
	choice *input.Variable
	option uint64
	// formula, if set, must keep its first conditions and meet some goals. hasSoft says that some of those conditions are soft.
	formula *formula
	kept    int
	hasSoft bool
	goals   []condition

	turn turn
	// isFresh says that it comes soon after a turn that was new.
	isFresh bool
	// penalty adds to its rank, of which the least goes first. Among equals the newest does.
	penalty, rank, serial int
}

// turn is one way that a decision can go, with the circumstances that make it worth trying again.
type turn struct {
	instruction *ir.Instruction
	part        uint8
	// outcome tells the ways apart. compared is the constant that an equality is with, which differs for each letter of a keyword.
	outcome, compared uint64
	isInLoop          bool
	via               *ir.Instruction

	caller          *ir.Instruction
	iteration, time int8
}

// These parts are not those of a decision.
const (
	failedPart uint8 = 100 + iota
	choicePart
	stillPart
	wrapPart
	crashPart
	letterPart
	overZeroPart
)

// general leaves out the lesser circumstances.
func (t turn) general() turn {
	t.caller, t.iteration, t.time = nil, -1, 0
	return t
}

// hopeless is the rank from which a candidate is dropped.
const hopeless = 40

func (s *search) rank(c *candidate) int {
	if c.turn.part == letterPart {
		return repairPenalty
	}
	rank := c.penalty
	if general := s.seen[c.turn.general()]; general > 0 {
		rank += 2 + bits.Len(uint(general))/2
	}
	if exact := s.seen[c.turn]; exact > 0 {
		rank += 2 + 2*bits.Len(uint(exact))
	}
	// A turn that leads to ever new paths, such as one more time round an inner loop, must not take all the budget.
	rank += s.tries[c.turn] / 2
	if c.isFresh {
		rank = min(rank, c.penalty+2+s.tries[c.turn])
	}
	if s.guide[c.turn.general()] {
		rank -= 3
	}
	return rank
}

func (s *search) push(c *candidate) {
	if c.rank = s.rank(c); c.rank < hopeless {
		if c.serial == 0 {
			s.serial++
			c.serial = s.serial
		}
		heap.Push(&s.queue, c)
	}
}

// withForced returns an attempt that also takes one more branch toward the loop.
func (a attempt) withForced(branch *ir.Instruction) attempt {
	forced := map[*ir.Instruction]bool{branch: true}
	maps.Copy(forced, a.forced)
	a.forced = forced
	return a
}

type queue []*candidate

func (q queue) Len() int      { return len(q) }
func (q queue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(c any)   { *q = append(*q, c.(*candidate)) }

func (q queue) Less(i, j int) bool {
	return q[i].rank < q[j].rank || q[i].rank == q[j].rank && q[i].serial > q[j].serial
}

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
