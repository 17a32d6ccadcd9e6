package analysis

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"lariat/internal/halt"
	"lariat/internal/smt"
	"lariat/internal/solve"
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
	// Timeout scales the steps that the search may take, so that a result does not depend on the machine or its load.
	// The clock also cuts the search after this time. Zero gives the steps of [DefaultTimeout], and ten times as long.
	Timeout time.Duration
	// Templates, unless it is the zero value, is the only pool to try.
	Templates Templates
}

// DefaultTimeout sets the steps that a loop gets unless told otherwise.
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
// returns promptly, with a result that is [Result.Cut], when ctx ends.
func (p *Prover) Prove(ctx context.Context, loop *Loop, options Options) (result Result) {
	ctx, cancel := context.WithTimeout(ctx, options.clock())
	defer cancel()
	defer func() {
		if cause := recover(); cause != nil {
			result = Result{Verdict: Unknown, Reason: Unsupported, Detail: internalError(cause)}
		}
	}()
	q := inquiry{loop: loop, clock: ctx, options: options, solver: solve.New(halt.WithBudget(ctx, options.steps()), p.z3)}
	result = q.replayed(q.run())
	result = q.searched(result)
	q.enrich(&result)
	if ctx.Err() != nil {
		// Whatever the search had found by then depends on the machine's speed.
		broken := result.Broken
		result = cutShort(options.clock())
		result.Broken = broken
	}
	if loop.plan.Checks != nil {
		result = loop.checked(result)
	}
	result.Class = loop.classOf(result)
	q.noteReliance(&result)
	return result
}

// enrich adds a contract that would end an endless loop, or the overflow that would defeat a proof.
func (q *inquiry) enrich(r *Result) {
	if r.Verdict == Nonterminating || r.Stall != nil {
		q.suggest(r)
	}
	if r.Verdict == Terminates && r.mayOverflow && q.loop.plan.Target != nil && !q.loop.IsRecursion && q.options.Templates.pool == nil {
		q.findOverflow(r)
	}
}

// noteReliance says which parts of the loop's context a result is tied to.
func (q *inquiry) noteReliance(r *Result) {
	hasClaims := slices.ContainsFunc(q.loop.Comments, func(c Comment) bool { return c.Kind != Ignore })
	// An edit to another function may prove what is not proved now.
	isOpen := r.Verdict != Terminates || len(r.Broken) > 0 || r.mayOverflow
	for part := range strings.FieldsSeq(q.loop.Context) {
		relies := q.usedStem || r.Condition != "" || hasClaims || r.mayOverflow
		switch {
		case strings.HasPrefix(part, calleesPart):
			relies = q.usedCallees || isOpen || hasClaims
		case strings.HasPrefix(part, callersPart):
			relies = q.usedCallers || isOpen
		case strings.HasPrefix(part, readingPart):
			relies = q.usedProject
		}
		if relies {
			r.Context, r.Relies = q.loop.Context, append(r.Relies, part)
		}
	}
}

// checked turns the result for the start of a callee into that of the call's check.
func (l *Loop) checked(r Result) Result {
	check := Result{Verdict: Terminates, Cut: r.Cut, Broken: r.Broken, Assumptions: r.Assumptions, obligations: r.obligations}
	for i, comment := range l.Comments {
		if r.Verdict != Terminates && len(r.Broken) == 0 {
			check.Broken = append(check.Broken, BrokenComment{i, fmt.Sprintf("`requires %s` could not be checked at this call: %s", comment.Text, r.Detail)})
		}
	}
	if len(check.Broken) > 0 {
		check.Verdict, check.obligations = Unknown, nil
	}
	return check
}

// prove judges each copy of the loop, and sums them up.
func (a *attempt) prove() Result {
	f := a.loop.function
	if f == nil && len(a.loop.claims) > 0 {
		// A contract's own comments were checked when they were read.
		if len(a.broken()) > 0 {
			return Result{Verdict: Unknown}
		}
		return Result{Verdict: Terminates}
	}
	a.names = a.loop.names()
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
		r := a.judgeCopy(instance)
		r.Iterations = a.count(instance, r)
		r.IsCounter = a.isCounter(instance, r)
		r.Warning = a.wraparound(instance, r)
		r.ends = nil
		results = append(results, r)
	}
	for _, verdict := range []Verdict{Nonterminating, Unknown} {
		if at := slices.IndexFunc(results, func(r Result) bool { return r.Verdict == verdict && r.Reason != Conditional }); at >= 0 {
			if results[at].Verdict == Unknown {
				results[at].Warning = a.deadExit(instances[at])
			}
			return results[at]
		}
	}
	return merged(results, "ends by each way into it", "It can be entered in more than one way, and each has a proof of its own.")
}

// merged sums up the proofs for copies of one loop. It uses some words if they differ.
func merged(results []Result, detail, explanation string) Result {
	whole := results[max(0, slices.IndexFunc(results, func(r Result) bool { return r.Detail != neverReached }))]
	for _, r := range results {
		whole.Assumptions = sortedSet(slices.Concat(whole.Assumptions, r.Assumptions))
		for _, broken := range r.Broken {
			if !slices.ContainsFunc(whole.Broken, func(known BrokenComment) bool { return known.Index == broken.Index }) {
				whole.Broken = append(slices.Clip(whole.Broken), broken)
			}
		}
		if r.Detail != neverReached && r.Iterations != whole.Iterations {
			whole.Iterations = ""
		}
		if r.Detail == neverReached || r.Detail == whole.Detail && slices.Equal(r.Provided, whole.Provided) {
			continue
		}
		provided, ranking := slices.Concat(whole.Provided, r.Provided), whole.Ranking
		whole = Result{Verdict: Terminates, Assumptions: whole.Assumptions, Broken: whole.Broken, Detail: detail, Explanation: explanation}
		if ranking == r.Ranking && ranking != "" && ranking != "0" {
			whole.Ranking, whole.Template, whole.Detail = ranking, r.Template, "decreases "+ranking
		}
		whole.provide(provided)
	}
	for _, r := range results {
		whole.Warning = cmp.Or(whole.Warning, r.Warning)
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

// FindZ3 returns the program that a [Prover] with the same path would run.
func FindZ3(z3Path string) (string, error) { return smt.Locate(z3Path) }
