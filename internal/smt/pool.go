package smt

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"
)

var errClosed = fmt.Errorf("%w: it has been shut down", ErrFailed)

// Pool runs queries on a bounded number of Z3 processes, which it starts on
// demand and reuses. It is safe for concurrent use.
type Pool struct {
	path     string
	memoryMB int
	idleTime time.Duration

	turns   chan struct{} // holds a token for each query in progress
	open    context.Context
	shut    context.CancelFunc
	queries sync.WaitGroup

	mu   sync.Mutex
	idle []idler // most recently used last, so that spare processes retire
}

type idler struct {
	*process
	retirement *time.Timer
}

// NewPool returns a pool that runs the Z3 at path. With an empty path it looks
// beside the executable, then on the PATH. It starts nothing.
func NewPool(path string) *Pool {
	open, shut := context.WithCancel(context.Background())
	return &Pool{
		path:     path,
		memoryMB: 1024,
		idleTime: 30 * time.Second,
		// Two a core, so that slow queries do not keep quick ones waiting.
		turns: make(chan struct{}, min(max(2*runtime.GOMAXPROCS(0), 4), 16)),
		open:  open,
		shut:  shut,
	}
}

// Available reports whether there is a Z3 to run, without running it.
func (p *Pool) Available() bool {
	_, err := Locate(p.path)
	return err == nil
}

// Check decides a query. The answer does not depend on earlier queries. The
// error is ctx.Err(), or wraps one of the package's errors.
func (p *Pool) Check(ctx context.Context, query Query) (Answer, error) {
	select {
	case p.turns <- struct{}{}:
		defer func() { <-p.turns }()
	case <-ctx.Done():
	}
	if err := ctx.Err(); err != nil {
		return Answer{}, err
	}
	if !p.admit() {
		return Answer{}, errClosed
	}
	defer p.queries.Done()

	solver, err := p.take()
	if err != nil {
		return Answer{}, err
	}
	spare := context.AfterFunc(ctx, solver.kill)
	answer, err := solver.check(ctx, query)
	// Options outlast a reset, so they would reach the next query.
	setsOptions := strings.Contains(query.Script, "set-option") || strings.Contains(query.Check, "set-option")
	if spare() && solver.ready && !setsOptions {
		p.rest(solver)
	} else {
		solver.stop()
	}

	switch {
	case err == nil:
		return answer, nil
	case ctx.Err() != nil:
		return Answer{}, ctx.Err()
	case p.open.Err() != nil:
		return Answer{}, errClosed
	}
	return Answer{Work: answer.Work}, err
}

// Close ends every process, and waits until they are gone. Queries in progress,
// and later ones, fail.
func (p *Pool) Close() {
	p.mu.Lock()
	p.shut()
	p.mu.Unlock()
	p.queries.Wait()

	p.mu.Lock()
	defer p.mu.Unlock()
	for _, solver := range p.idle {
		solver.retirement.Stop()
		solver.stop()
	}
	p.idle = nil
}

// admit counts a query in, unless the pool is closed.
func (p *Pool) admit() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.open.Err() != nil {
		return false
	}
	p.queries.Add(1)
	return true
}

// Locate finds Z3, by a path that may be empty. It looks afresh each time, so that a running server notices a new one.
func Locate(chosen string) (string, error) {
	if chosen != "" {
		return exec.LookPath(chosen)
	}
	if self, err := os.Executable(); err == nil {
		if beside, err := exec.LookPath(filepath.Join(filepath.Dir(self), "z3")); err == nil {
			return beside, nil
		}
	}
	return exec.LookPath("z3")
}

func (p *Pool) take() (*process, error) {
	if solver := p.wake(); solver != nil {
		return solver, nil
	}
	path, err := Locate(p.path)
	if err != nil && p.path == "" {
		return nil, ErrNotFound
	}
	var solver *process
	if err == nil {
		solver, err = start(p.open, path, p.memoryMB)
	}
	switch {
	case err == nil:
		return solver, nil
	case p.open.Err() != nil:
		return nil, errClosed
	}
	return nil, fmt.Errorf("%w (%w)", ErrNotFound, err)
}

// wake returns an idle process that is still alive, or nil.
func (p *Pool) wake() *process {
	p.mu.Lock()
	defer p.mu.Unlock()
	for len(p.idle) > 0 {
		last := len(p.idle) - 1
		solver := p.idle[last]
		p.idle = slices.Delete(p.idle, last, last+1)
		solver.retirement.Stop()
		select {
		case <-solver.exited:
			solver.stop()
		default:
			return solver.process
		}
	}
	return nil
}

func (p *Pool) rest(solver *process) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.idle = append(p.idle, idler{solver, time.AfterFunc(p.idleTime, func() { p.retire(solver) })})
}

func (p *Pool) retire(solver *process) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if i := slices.IndexFunc(p.idle, func(other idler) bool { return other.process == solver }); i >= 0 {
		p.idle = slices.Delete(p.idle, i, i+1)
		solver.stop()
	}
}
