package server

import (
	"context"
	"testing"
	"time"

	"lariat/analysis"
)

// A puppet is a prover whose every proof lasts until the test answers it.
type puppet struct {
	t        *testing.T
	attempts chan *attempt
	closed   chan string
}

type attempt struct {
	z3Path    string
	loop      *analysis.Loop
	options   analysis.Options
	answer    chan analysis.Result
	cancelled <-chan struct{}
}

var (
	proved   = analysis.Result{Verdict: analysis.Terminates, Ranking: "x", Template: "affine", Detail: "decreases x"}
	timedOut = analysis.Result{Verdict: analysis.Unknown, Reason: analysis.Timeout, Detail: "out of time"}
)

func startWithPuppet(t *testing.T, s setup) (*client, *puppet) {
	p := &puppet{t, make(chan *attempt, 100), make(chan string, 100)}
	s.newProver = func(z3Path string) prover { return puppetProver{p, z3Path} }
	return start(t, s), p
}

type puppetProver struct {
	*puppet
	z3Path string
}

func (p puppetProver) Prove(ctx context.Context, loop *analysis.Loop, options analysis.Options) analysis.Result {
	a := &attempt{p.z3Path, loop, options, make(chan analysis.Result, 1), ctx.Done()}
	p.attempts <- a
	select {
	case result := <-a.answer:
		return result
	case <-ctx.Done():
		return timedOut
	}
}

func (p puppetProver) Close() { p.closed <- p.z3Path }

func (p *puppet) next() *attempt {
	p.t.Helper()
	return receive(p.t, "a proof to start", p.attempts)
}

func (p *puppet) expectNoMore() {
	p.t.Helper()
	if n := len(p.attempts); n > 0 {
		p.t.Errorf("%d needless proofs started", n)
	}
}

func receive[T any](t *testing.T, what string, from <-chan T) (v T) {
	t.Helper()
	select {
	case v = <-from:
	case <-time.After(patience):
		t.Fatalf("timed out waiting for %s", what)
	}
	return v
}

// answering is a prover that has the same result for every loop.
type answering analysis.Result

func (a answering) Prove(context.Context, *analysis.Loop, analysis.Options) analysis.Result {
	return analysis.Result(a)
}

func (answering) Close() {}

func always(result analysis.Result) func(string) prover {
	return func(string) prover { return answering(result) }
}
