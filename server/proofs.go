package server

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"
	"time"

	"lariat/analysis"
)

// prover is an [analysis.Prover].
type prover interface {
	Prove(context.Context, *analysis.Loop, analysis.Options) analysis.Result
	Close()
}

// proofKey is everything that a result depends on.
type proofKey struct {
	loop      string
	timeout   time.Duration
	templates string
	z3Path    string
}

// A task asks for a proof.
type task struct {
	key       proofKey
	loop      *analysis.Loop
	templates analysis.Templates
	// textSize stands for the memory that the result may keep alive.
	textSize int
}

type state int

const (
	stale     state = iota // nobody has asked for this proof
	pending                // queued or running
	cancelled              // by the user
	finished
)

// An outcome is how far a proof has got. Only a finished one has a result.
type outcome struct {
	state   state
	result  analysis.Result
	elapsed time.Duration
}

// inconclusive says that another attempt could go better.
func (o outcome) inconclusive() bool {
	return o.state == cancelled || o.result.Reason == analysis.Timeout || o.result.Reason == analysis.NoSolver
}

type proof struct {
	task
	outcome
	// wantedIn is the last round that wanted it.
	wantedIn int
	// cancel is set once it runs.
	cancel context.CancelFunc
	// done is closed when it is no longer pending.
	done chan struct{}
}

// Results that no open document wants are kept for an undo or a reopened file,
// up to a total size of the texts that they came from.
const (
	spareBudget = 512 << 10
	resultSize  = 2 << 10
)

// maxWorkers leaves the rest of a large machine to the editor and the compiler.
const maxWorkers = 8

// proofs runs the proofs that are wanted, a few at a time, and remembers their
// results. It is safe for concurrent use.
type proofs struct {
	ctx       context.Context
	newProver func(z3Path string) prover
	changed   func()
	// workers is one more than the cores, so that quick loops get past slow ones.
	workers int
	active  sync.WaitGroup

	mu      sync.Mutex
	byKey   map[proofKey]*proof
	round   int
	queue   []*proof
	running int
	// completed counts the proofs that ever finished.
	completed int
	solver    *solver
}

// A solver is the prover for one path to Z3.
type solver struct {
	prover
	z3Path string
	users  sync.WaitGroup
}

func newProofs(ctx context.Context, newProver func(string) prover, changed func()) *proofs {
	return &proofs{
		ctx:       ctx,
		newProver: newProver,
		changed:   changed,
		workers:   min(runtime.GOMAXPROCS(0)+1, maxWorkers),
		byKey:     map[proofKey]*proof{},
	}
}

// want replaces the set of wanted proofs. New ones go to the front of the
// queue, those under way carry on, and all others stop.
func (ps *proofs) want(tasks []task) {
	ps.mu.Lock()
	defer ps.mu.Unlock()
	ps.round++
	var fresh []*proof
	for _, t := range tasks {
		p := ps.byKey[t.key]
		if p == nil {
			p = &proof{task: t, outcome: outcome{state: pending}, done: make(chan struct{})}
			ps.byKey[t.key] = p
			fresh = append(fresh, p)
		}
		p.wantedIn = ps.round
	}
	ps.dropUnwanted()
	ps.queue = slices.DeleteFunc(append(fresh, ps.queue...), func(p *proof) bool { return p.state != pending })
	ps.dispatch()
}

func (ps *proofs) dropUnwanted() {
	var spare []*proof
	for key, p := range ps.byKey {
		switch {
		case p.wantedIn == ps.round:
		case p.state == finished && !p.inconclusive():
			spare = append(spare, p)
		default:
			p.stop()
			delete(ps.byKey, key)
		}
	}
	slices.SortFunc(spare, func(a, b *proof) int { return cmp.Compare(b.wantedIn, a.wantedIn) })
	size := 0
	for _, p := range spare {
		if size += resultSize + p.textSize; size > spareBudget {
			delete(ps.byKey, p.key)
		}
	}
}

func (p *proof) stop() {
	if p.state != pending {
		return
	}
	if p.cancel != nil {
		p.cancel()
	}
	p.settle(outcome{state: cancelled})
}

func (p *proof) settle(o outcome) {
	p.outcome, p.loop = o, nil
	close(p.done)
}

func (ps *proofs) dispatch() {
	for ps.ctx.Err() == nil && ps.running < ps.workers && len(ps.queue) > 0 {
		p := ps.queue[0]
		ps.queue[0], ps.queue = nil, ps.queue[1:]
		ps.start(p)
	}
}

func (ps *proofs) start(p *proof) {
	if ps.solver == nil || ps.solver.z3Path != p.key.z3Path {
		ps.retireSolver()
		ps.solver = &solver{prover: ps.newProver(p.key.z3Path), z3Path: p.key.z3Path}
	}
	ctx, cancel := context.WithCancel(ps.ctx)
	p.cancel = cancel
	solver, loop := ps.solver, p.loop
	solver.users.Add(1)
	ps.running++
	ps.active.Go(func() {
		defer cancel()
		began := time.Now()
		result := solver.Prove(ctx, loop, analysis.Options{Timeout: p.key.timeout, Templates: p.templates})
		elapsed := time.Since(began)
		solver.users.Done()

		ps.mu.Lock()
		defer ps.mu.Unlock()
		if ctx.Err() == nil {
			p.settle(outcome{finished, result, elapsed})
			ps.completed++
			ps.changed()
		}
		ps.running--
		ps.dispatch()
	})
}

func (ps *proofs) retireSolver() {
	if old := ps.solver; old != nil {
		ps.solver = nil
		ps.active.Go(func() {
			old.users.Wait()
			old.Close()
		})
	}
}

// lookup returns a proof's outcome and, if it is pending, a channel that closes
// when it no longer is.
func (ps *proofs) lookup(key proofKey) (outcome, <-chan struct{}) {
	ps.mu.Lock()
	defer ps.mu.Unlock()
	if p := ps.byKey[key]; p != nil {
		return p.outcome, p.done
	}
	return outcome{state: stale}, nil
}

// forget drops a proof that is over, if it meets a test, so that it runs again
// when it is next wanted.
func (ps *proofs) forget(key proofKey, test func(outcome) bool) {
	ps.mu.Lock()
	defer ps.mu.Unlock()
	if p := ps.byKey[key]; p != nil && p.state != pending && test(p.outcome) {
		delete(ps.byKey, key)
	}
}

// cancelAll stops every pending proof until it is forgotten.
func (ps *proofs) cancelAll() {
	ps.mu.Lock()
	defer ps.mu.Unlock()
	for _, p := range ps.byKey {
		p.stop()
	}
	ps.queue = nil
	ps.changed()
}

// count returns how many proofs have ever finished, and how many are pending.
func (ps *proofs) count() (completed, left int) {
	ps.mu.Lock()
	defer ps.mu.Unlock()
	for _, p := range ps.byKey {
		if p.state == pending {
			left++
		}
	}
	return ps.completed, left
}

// close returns once every solver process has ended. The context must have
// ended first.
func (ps *proofs) close() {
	ps.mu.Lock()
	ps.retireSolver()
	ps.mu.Unlock()
	ps.active.Wait()
}
