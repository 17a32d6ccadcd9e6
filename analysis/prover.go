package analysis

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"lariat/analysis/internal/unfold"
	"lariat/internal/halt"
	"lariat/internal/smt"
	"lariat/internal/solve"
	"lariat/synth"
	"lariat/templates"
)

// Prover proves loops, and owns the solver processes that this takes. It is
// safe for concurrent use.
type Prover struct{ z3 *smt.Pool }

// NewProver returns a prover that starts Z3 only when a proof needs it. With
// an empty path it looks beside the executable, then on the PATH.
func NewProver(z3Path string) *Prover { return &Prover{smt.NewPool(z3Path)} }

// Close ends every solver process.
func (p *Prover) Close() { p.z3.Close() }

// Options limit one proof.
type Options struct {
	// Timeout is the time for the loop. Zero means [DefaultTimeout].
	Timeout time.Duration
	// Templates, unless it is the zero value, is the only pool to try.
	Templates Templates
}

// DefaultTimeout is the time that a loop gets unless told otherwise.
const DefaultTimeout = 2 * time.Second

// Templates is a pool of ranking templates.
type Templates struct{ pool []templates.Template }

// ParseTemplates reads a list such as "affine, lex(2-phase, 2-phase)". An empty
// list gives the zero value.
func ParseTemplates(list string) (Templates, error) {
	if strings.TrimSpace(list) == "" {
		return Templates{}, nil
	}
	pool, err := templates.ParseList(list)
	return Templates{pool}, err
}

// Prove finds a loop's verdict and checks its comments. It never panics, and
// returns promptly, with the reason [Timeout], when ctx ends.
func (p *Prover) Prove(ctx context.Context, loop *Loop, options Options) (result Result) {
	options.Timeout = cmp.Or(options.Timeout, DefaultTimeout)
	ctx, cancel := context.WithTimeout(ctx, options.Timeout)
	defer cancel()
	defer func() {
		if cause := recover(); cause != nil {
			result = Result{Verdict: Unknown, Reason: Unsupported, Detail: internalError(cause)}
		}
	}()
	a := attempt{loop: loop, options: options, solver: solve.New(ctx, p.z3), names: loop.names(), faults: map[int]string{}}
	if halt.Run(func() { result = a.prove() }) != nil {
		result = a.unknown(synth.Outcome{}, nil)
	}
	result.Broken = a.broken()
	if a.usedStem || result.Condition != "" || slices.ContainsFunc(loop.Comments, func(c Comment) bool { return c.Kind != Ignore }) {
		result.Context = loop.Context
	}
	return result
}

// prove judges each copy of the loop, and sums them up.
func (a *attempt) prove() Result {
	f := a.loop.function
	instances := f.Graph.Instances[a.loop.source]
	switch {
	case a.loop.source.Unsupported != "":
		return unsupported(a.loop.source.Unsupported)
	case f.Graph.Tangled:
		return unsupported("too many jumps into the middle of loops")
	case len(instances) == 0:
		return a.judge(unreachable{a.loop})
	}
	var results []Result
	for _, instance := range instances {
		view := f.View(a.solver.Ctx, instance)
		if view.Width() > unfold.MaxWidth {
			return unsupported(fmt.Sprintf("a loop whose tests depend on more than %d variables", unfold.MaxWidth))
		}
		results = append(results, a.judgeWithProvisos(instance, view))
	}
	for _, verdict := range []Verdict{Nonterminating, Unknown} {
		if at := slices.IndexFunc(results, func(r Result) bool { return r.Verdict == verdict && r.Reason != Conditional }); at >= 0 {
			return results[at]
		}
	}
	return merged(results)
}

// merged sums up the proofs for copies of one loop.
func merged(results []Result) Result {
	whole := results[0]
	for _, r := range results[1:] {
		whole.Assumptions = sortedSet(slices.Concat(whole.Assumptions, r.Assumptions))
		if r.Detail != whole.Detail || !slices.Equal(r.Provided, whole.Provided) {
			provided := slices.Concat(whole.Provided, r.Provided)
			whole = Result{
				Verdict: Terminates, Assumptions: whole.Assumptions, Detail: "ends by each way into it",
				Explanation: "A jump enters a loop around this one in the middle, so each way in has a proof of its own.",
			}
			whole.provide(provided)
		}
	}
	whole.obligations = func() string {
		var script strings.Builder
		for _, r := range results {
			script.WriteString(r.Obligations())
		}
		return script.String()
	}
	return whole
}

func sortedSet(texts []string) []string {
	slices.Sort(texts)
	return slices.Compact(texts)
}
