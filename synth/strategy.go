package synth

import (
	"sync"

	"lariat/internal/linear"
	"lariat/synth/internal/rank"
	"lariat/synth/internal/recur"
	"lariat/synth/lasso"
	"lariat/templates"
)

// step is one round of the search for a ranking function.
type step struct {
	// level says how closely other loops are summarised, and how many invariants
	// are inferred: none, bounds and equalities, or bounds on pairs too.
	level      int
	techniques []rank.Technique
}

var (
	affine = rank.Nested{From: 1, To: 1}
	plain  = rank.First{affine, rank.Nested{From: 2, To: 3}, rank.Lexicographic{}}
	// sampled is for a loop with too many paths to list.
	sampled = rank.Sampled{Technique: rank.First{affine, rank.Lexicographic{}}}
)

// everyday steps take about a millisecond, and settle most loops.
var everyday = []step{
	{0, []rank.Technique{affine}},
	{1, []rank.Technique{plain, rank.Nested{From: 4, To: rank.MaxNested}}},
}

// The closed forms come next, and then these steps, between the rounds of the search for an endless run.
var (
	harder = []step{
		{2, []rank.Technique{plain, rank.Sampled{Technique: plain}, rank.Paced{}}},
		{3, []rank.Technique{plain, rank.Sampled{Technique: plain}, rank.Paced{}}},
	}
	// overtaking is for loops without a closed form, which says the same more plainly.
	overtaking = []step{{2, []rank.Technique{rank.Overtaking{}}}}
	hardest    = []step{
		{2, []rank.Technique{rank.Cases{}, rank.Strides{Technique: plain}}},
		{2, []rank.Technique{rank.OnIntegers{}}},
	}
)

// lastResort is the pool that goes to Z3 when the steps have failed.
var lastResort = sync.OnceValue(func() []templates.Template {
	return rank.MustParse("affine, 2-phase, 2-lex, 2-parallel, 2-piece, 3-phase, lex(2-phase, 2-phase)")
})

// recurrences are the rounds of the search for an endless run. Each round tries every exact view.
var recurrences = [][]recur.Technique{
	{recur.Guards{}, recur.Cycles{Length: 2}, recur.Corners{}, recur.Sets{}, recur.Doubling{}, recur.Polynomial{NeedsProducts: true}, recur.Simulation{Starts: []int{2}, Length: 24}},
	{recur.Cycles{Length: 4}, recur.Geometric{}, recur.Polynomial{}, recur.Seeds{Length: 100}, recur.Simulation{Starts: []int{6, 14}, Length: 600}, recur.Rates{}},
}

// A loop of more than smallLoop atoms that goes on for ever for some values that
// are not modelled gets only a glance. Real code has many, and a search that
// must hold for all those values nearly always fails, slowly.
const smallLoop = 60

func isSmall(e *lasso.Exact) bool {
	return linear.And(e.Stem.Formula, e.Loop.Formula).Size() <= smallLoop && e.Stem.Leave.Size() <= 10*smallLoop
}

var glance = []recur.Technique{recur.Guards{}, recur.Cycles{Length: 1}, recur.Polynomial{NeedsProducts: true}}

// [ProveSoon] works on no more atoms than largeLoop, and splits cases only over fewVariables.
const (
	largeLoop    = 400
	fewVariables = 3
)

// hunch is for a loop with values that are not modelled, before the code that leads to it is looked at.
var hunch = []recur.Technique{recur.Guards{}, recur.Cycles{Length: 2}, recur.Corners{}, recur.Sets{}, recur.Doubling{}}
