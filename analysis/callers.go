package analysis

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"lariat/analysis/internal/program"
	"lariat/internal/halt"
	"lariat/internal/solve"
	"lariat/synth"
)

// Limits on the callers that one loop is judged with.
const (
	maxGraphs = 24
	// maxDepth is for a loop that is not known to need them.
	maxDepth = 2
	// maxEntered is in tokens, for one graph.
	maxEntered = 2500
)

// inquiry is one call of [Prover.Prove]. It judges a loop for all the arguments of its function. Where that
// proves too little and all the callers are seen, it starts again in each of them, and then in each of theirs.
type inquiry struct {
	loop    *Loop
	options Options
	solver  solve.Solver
	// clock ends only when the time is up, and not with the solver's steps.
	clock  context.Context
	graphs int
	// These say what any proof has relied on.
	usedStem, usedCallees, usedCallers, usedProject bool
}

// way is where a run starts, and the routines that it may enter on its way to the loop.
type way struct {
	root   *program.Routine
	enters []*program.Routine
	// depth counts the callers.
	depth int
	// hasNoWitness is as for an [attempt].
	hasNoWitness bool
}

func (q *inquiry) run() Result {
	switch r := q.loop.plan.Target; {
	case r == nil:
		return q.judge(q.solver, q.loop, way{})
	case r.Reach == program.Unreached:
		q.usedCallers = true
		return Result{Verdict: Terminates, Detail: neverReached, Explanation: "No run from the entry calls `" + r.Name + "`."}
	}
	return q.along(way{root: q.loop.plan.Target, enters: q.loop.plan.Enters})
}

// isComplete reports whether nothing more is known of how runs come to the root.
func (w way) isComplete() bool {
	return w.root.Reach != program.Closed && (w.root.Reach != program.Start || len(w.root.Cycle) == 0 || slices.Contains(w.enters, w.root))
}

// before returns the ways that start one step earlier. Together they hold every run.
func (w way) before() (ways []way) {
	members, enters := w.root.Members(), w.enters
	if !slices.Contains(enters, w.root) {
		enters = slices.Concat(enters, members)
	}
	var roots []*program.Routine
	for _, member := range members {
		if member.Reach != program.Closed {
			roots = append(roots, member)
		}
		for _, caller := range member.Callers {
			if !caller.IsWith(member) && !slices.Contains(roots, caller) {
				roots = append(roots, caller)
			}
		}
	}
	for _, root := range roots {
		ways = append(ways, way{root, enters, w.depth + 1, w.hasNoWitness})
	}
	return ways
}

func (q *inquiry) along(w way) Result {
	if w.isComplete() {
		r, _ := q.judgeFrom(q.solver, w)
		if r.Verdict == Nonterminating && w.root.Reach == program.Escaping {
			return q.escaping(r, w.root)
		}
		return r
	}
	var own Result
	var fits bool
	share(q.solver, 2, 3, func(s solve.Solver) { own, fits = q.judgeFrom(s, w) })
	isPromising := own.Verdict == Nonterminating || q.loop.unit.isWhole || len(own.Broken) > 0 || q.loop.plan.Checks != nil ||
		!own.isIdle && own.Reason != Timeout && w.depth < maxDepth
	if isSettled(own) || !fits || !isPromising {
		return own
	}
	q.usedCallers, w.hasNoWitness = true, own.Verdict != Nonterminating && !q.loop.unit.isWhole
	var proofs []Result
	isCovered := true
	for _, earlier := range w.before() {
		if isCovered = isCovered && q.graphs < maxGraphs; q.graphs >= maxGraphs || !isCovered && own.Verdict != Nonterminating {
			break
		}
		switch r := q.along(earlier); {
		case r.Verdict == Nonterminating:
			return r
		case isBetter(r, own):
			proofs = append(proofs, r)
		case r.Stall != nil && own.Verdict == Unknown && own.Reason != Conditional:
			r.Broken = own.Broken
			return r
		default:
			isCovered = false
		}
	}
	switch {
	case isCovered && len(proofs) > 0:
		return forCallers(proofs)
	case own.Verdict == Nonterminating:
		return stalled(own, "no call was found that passes them, and they could not be ruled out")
	}
	return own
}

func isSettled(r Result) bool { return r.Verdict == Terminates && len(r.Broken) == 0 }

// isBetter reports whether a result is a proof, and says more than another does.
func isBetter(r, than Result) bool {
	worth := func(r Result) int {
		switch {
		case r.Verdict == Terminates:
			return 2
		case r.Reason == Conditional:
			return 1
		}
		return 0
	}
	return worth(r) > worth(than) || worth(r) == worth(than) && worth(r) > 0 && len(r.Broken) < len(than.Broken)
}

// stalled turns a witness whose arguments may never be passed into a stall.
func stalled(r Result, why string) Result {
	return Result{
		Verdict: Unknown, Reason: Unsupported, Detail: "depends on its callers: it " + r.Detail,
		Explanation: "It is endless for some arguments, but " + why + ".",
		Stall:       r.Witness, Warning: "it " + r.Detail, Assumptions: r.Assumptions, Broken: r.Broken,
	}
}

// escaping is for a witness that starts in a function whose callers cannot be seen.
func (q *inquiry) escaping(r Result, root *program.Routine) Result {
	r = stalled(r, "`"+root.Name+"` is called through a pointer")
	if q.loop.NoExit {
		// A task or a handler without an exit is meant to go on for ever.
		r.Stall, r.Warning = nil, ""
	}
	return r
}

// forCallers sums up the proofs for each way to a loop.
func forCallers(proofs []Result) Result {
	whole := merged(proofs, "ends for each of its callers", "Each way in which it is called has a proof of its own.")
	const remark = " This holds for the calls that the file makes."
	if !strings.HasSuffix(whole.Explanation, remark) {
		whole.Explanation += remark
	}
	return whole
}

// judgeFrom judges the loop for the runs of a way, and reports whether their graph could be made.
func (q *inquiry) judgeFrom(s solve.Solver, w way) (r Result, fits bool) {
	q.graphs++
	// Some steps are kept for what follows the verdict: a replay, a suggested contract or an overflow.
	share(s, 4, 5, func(s solve.Solver) { r, fits = q.judgeIn(s, w) })
	return r, fits
}

func (q *inquiry) judgeIn(s solve.Solver, w way) (Result, bool) {
	if q.loop.function != nil && len(w.enters) == 0 {
		return q.judge(s, q.loop, w), true
	}
	source, err := q.lower(s, q.loop.plan, w)
	if s.Ctx.Err() != nil {
		return outOfSteps(), true
	}
	if err != nil {
		return unsupported(err.Error()), false
	}
	q.usedProject = q.usedProject || source.UsesProject
	loop := q.loop.in(source)
	if loop == nil {
		// No edge leads to the call that is to be checked, or to the label.
		return Result{Verdict: Terminates, Detail: neverReached}, true
	}
	r := q.judge(s, loop, w)
	r.calledFrom(w.root, q.loop.plan.Target)
	return r, true
}

func (r *Result) calledFrom(root, own *program.Routine) {
	if r.Witness != nil && root != own {
		r.Witness.From = root.Name
		line, hasCause := strings.CutSuffix(r.Detail, ": "+r.Witness.Cause)
		if r.Detail = line + ", in a call from `" + root.Name + "`"; hasCause {
			r.Detail += ": " + r.Witness.Cause
		}
	}
}

func (q *inquiry) lower(s solve.Solver, plan program.Plan, w way) (*program.Function, error) {
	size := 0
	plan.Enters = w.enters
	for _, r := range w.enters {
		if size += r.Size; r.Unsupported != "" {
			return nil, errors.New(r.Unsupported)
		}
	}
	if size > maxEntered {
		return nil, fmt.Errorf("calls that lead through more than %d tokens of code", maxEntered)
	}
	return w.root.Lower(s.Ctx, plan)
}

// in returns a loop's twin in another graph, or nil.
func (l *Loop) in(source *program.Function) *Loop {
	f := l.unit.newFunction(source)
	at := slices.IndexFunc(f.loops, func(twin *Loop) bool { return twin.ordinal == l.ordinal })
	if at < 0 {
		return nil
	}
	twin := f.loops[at]
	twin.Comments, twin.plan, twin.IsRecursion = l.Comments, l.plan, l.IsRecursion
	if !slices.Equal(twin.Steps, l.Steps) {
		twin.Steps = nil
	}
	f.readClaims(twin, io.Discard)
	return twin
}

// judge gives the verdict in one graph.
func (q *inquiry) judge(s solve.Solver, loop *Loop, w way) (result Result) {
	a := attempt{loop: loop, options: q.options, solver: s, faults: map[int]string{}, hasNoWitness: w.hasNoWitness}
	if halt.Run(func() { result = a.prove() }) != nil {
		result = a.unknown(synth.Outcome{}, nil)
	}
	if result.Broken = a.broken(); loop.IsRecursion {
		result.speakOfCalls()
	}
	q.usedStem, q.usedCallees = q.usedStem || a.usedStem, q.usedCallees || a.usedCallees
	return result
}
