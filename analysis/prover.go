package analysis

import (
	"context"
	"strings"
	"time"

	"lariat/analysis/internal/prove"
	"lariat/analysis/internal/report"
	"lariat/internal/smt"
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

// FindZ3 returns the program that a [Prover] with the same path would run.
func FindZ3(z3Path string) (string, error) { return smt.Locate(z3Path) }

// Options limit one proof.
type Options struct {
	// Timeout scales the steps that the search may take, so that a result does not depend on the machine or its load.
	// The clock also cuts the search after this time. Zero gives the steps of [DefaultTimeout], and ten times as long.
	Timeout time.Duration
	// Templates, unless it is the zero value, is the only pool to try.
	Templates Templates
}

// DefaultTimeout is two seconds. It sets the steps that a loop gets unless told otherwise.
const DefaultTimeout = prove.DefaultTimeout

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
func (p *Prover) Prove(ctx context.Context, loop *Loop, options Options) Result {
	result, _ := p.prove(ctx, loop, options)
	return result
}

// Trace is like [Prover.Prove], and also returns a table of what was tried, in order, with each try's outcome and its cost in steps.
// The text is for the people who work on Lariat, and may change in any release.
func (p *Prover) Trace(ctx context.Context, loop *Loop, options Options) (Result, string) {
	result, tries := p.prove(ctx, loop, options)
	return result, report.Trace(tries)
}

func (p *Prover) prove(ctx context.Context, loop *Loop, options Options) (result Result, tries []prove.Try) {
	defer func() {
		if cause := recover(); cause != nil {
			result = Result{Verdict: Unknown, Reason: Unsupported, Detail: report.InternalError(cause)}
		}
	}()
	found := prove.Prove(ctx, loop.goal, prove.Options{Timeout: options.Timeout, Pool: options.Templates.pool, Z3: p.z3})
	return resultOf(found), found.Trace
}
