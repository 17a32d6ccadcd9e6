package prove

import (
	"cmp"
	"time"

	"lariat/internal/halt"
	"lariat/internal/solve"
)

// DefaultTimeout gives a goal [goalSteps].
const DefaultTimeout = 2 * time.Second

// backstop is the time after which the clock stops a proof, if no timeout is given. No loop should need it, even on a busy machine.
const backstop = 10 * DefaultTimeout

// goalSteps is the whole budget of a goal, in the steps of package halt.
const goalSteps = 500_000

// These budgets are in the steps of the interpreter, and are apart from the goal's.
const (
	// searchSteps grows with the timeout. replaySteps does not, so that a test can be written from the same run.
	searchSteps = 2_000_000
	replaySteps = 4_000_000
)

// Part is a move of the strategy that has its own share of the budget, or its own line in the trace.
type Part uint8

// The parts. The table of allowances says what each is.
const (
	BeforeCallers Part = iota
	Graph
	OtherSummaries
	OtherBodies
	WithoutProvisos
	WithProvisos
	Outright
	Excerpt
	glanceRung
	everydayRung
	keenRung
	LookAhead
	assessment
	AllProvisos
	DroppingProvisos
	FewerProvisos
	FewerWithEffort
	Whole
	costlyWhole
	unlikelyWhole
	WitnessGlance
	WitnessSearch
	Unreachable
	OverflowCheck
	ZeroTerms
	Counting
	WraparoundCheck
	Suggestion
	candidate
	Replay
	HangSearch
	OverflowSearch
)

// allowance is how many steps a part may take. With neither steps nor a share it may take all that are left, and halts its caller if they run out.
type allowance struct {
	// steps are for the default timeout, and grow with it unless isFixed.
	steps   int64
	isFixed bool
	// isFree says that the steps are not taken from the goal's, so that a proof reads as well when it is found with the last step as with the first.
	isFree bool
	// share is a fraction of the steps that are left.
	share fraction
	// isInProcess says that the part is not worth Z3.
	isInProcess bool
	// isUntraced leaves the part out of the trace, in which its caller or its callee has a line.
	isUntraced bool
}

type fraction struct{ parts, of int64 }

var allowances = [...]allowance{
	// The callers get what the function itself leaves, and the extras what a graph leaves.
	BeforeCallers: {share: fraction{2, 3}, isUntraced: true},
	Graph:         {share: fraction{4, 5}},
	// A goal that has spent its steps on what its own file cannot show must still have some for these.
	OtherSummaries: {steps: goalSteps / 4, isFree: true},
	OtherBodies:    {steps: goalSteps / 4, isFree: true},

	// These are the three stages for a loop with provisos or unknown values.
	WithoutProvisos: {share: fraction{1, 4}},
	WithProvisos:    {share: fraction{1, 2}},
	Outright:        {share: fraction{1, 1}},

	// An excerpt is cut out and its comments are checked. The search in it then gets steps by its effort.
	Excerpt:      {},
	glanceRung:   {steps: 5_000, isUntraced: true},
	everydayRung: {steps: 10_000, isUntraced: true},
	keenRung:     {steps: 20_000, isUntraced: true},
	LookAhead:    {},
	assessment:   {steps: 5_000, isUntraced: true},

	// A proof is sought under all the provisos, and then under fewer. To lose a condition is worth more effort than to lose another proviso.
	AllProvisos:      {steps: 48_000},
	DroppingProvisos: {steps: 60_000},
	FewerProvisos:    {steps: 8_000},
	FewerWithEffort:  {steps: 48_000},

	// The whole search is cut short where it has more cases than it can finish, or where unknown values leave it little hope.
	Whole:         {},
	costlyWhole:   {steps: 60_000, isInProcess: true, isUntraced: true},
	unlikelyWhole: {steps: 20_000, isUntraced: true},

	// An endless run is sought in the loop by itself, and only then from the function's start.
	WitnessGlance: {steps: 4_000},
	WitnessSearch: {steps: 16_000},

	// These complete a proof.
	Unreachable:     {steps: 1_000, isFixed: true, isFree: true},
	OverflowCheck:   {share: fraction{1, 4}},
	ZeroTerms:       {steps: 50_000, isFixed: true, isFree: true},
	Counting:        {steps: 5_000},
	WraparoundCheck: {steps: 50_000, isFixed: true, isFree: true},

	// A contract is sought among many candidates.
	Suggestion: {steps: 60_000, isInProcess: true},
	candidate:  {steps: 8_000, isFixed: true, isUntraced: true},

	// These count the interpreter's steps, and take none of the goal's.
	Replay: {}, HangSearch: {}, OverflowSearch: {},
}

// steps returns the budget of a goal, which is in proportion to the timeout.
func (o Options) steps() int64 {
	return int64(cmp.Or(o.Timeout, DefaultTimeout) / (DefaultTimeout / goalSteps))
}

// clock returns the time after which a proof is cut, however many steps it has left.
func (o Options) clock() time.Duration { return cmp.Or(o.Timeout, backstop) }

// within runs some work with the solver limited to a part's allowance. If that runs out, the work is left where it was.
// A part with a number of steps then also halts its caller, if the caller's own steps are gone.
func (p *prover) within(part Part, work func()) {
	allowed, outer := allowances[part], p.solver
	if allowed.steps == 0 && allowed.share.of == 0 {
		p.traced(part, work)
		return
	}
	defer func() { p.solver = outer }()
	p.solver = allowed.limit(outer, p.options)
	_ = halt.Run(func() { p.traced(part, work) })
	switch {
	case allowed.isFree:
		halt.IfEnded(outer.Ctx)
	case allowed.steps > 0:
		halt.If(outer.Ctx)
	}
}

func (a allowance) limit(s solve.Solver, options Options) solve.Solver {
	steps := a.steps
	switch {
	case a.share.of > 0:
		steps = s.Remaining() / a.share.of * a.share.parts
	case !a.isFixed:
		steps *= max(1, int64(options.Timeout/DefaultTimeout))
	}
	if a.isInProcess {
		s = s.InProcess()
	}
	if a.isFree {
		return s.With(halt.WithOwnBudget(s.Ctx, steps))
	}
	return s.With(halt.WithBudget(s.Ctx, steps))
}
