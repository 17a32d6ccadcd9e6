package server

import (
	"cmp"
	"context"
	"encoding/json"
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
	loop string
	// context is left out for as long as a result may serve in any: see [proofs.resolve].
	context   string
	timeout   time.Duration
	templates string
	z3Path    string
}

// A task asks for a proof.
type task struct {
	key       proofKey
	loop      *analysis.Loop
	templates analysis.Templates
}

// options takes the default timeout as not given, since an editor sends it all the same. The clock then leaves room for a busy machine.
func (t task) options() analysis.Options {
	options := analysis.Options{Templates: t.templates}
	if t.key.timeout != analysis.DefaultTimeout {
		options.Timeout = t.key.timeout
	}
	return options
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
	// contested says that it is wanted in another context than the one it started in.
	contested bool
	// cancel is set once it runs.
	cancel context.CancelFunc
}

// spareResults is how many results that no open document wants are kept, for an
// undo or a reopened file.
const spareResults = 1000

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
	wanted  []task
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
	ps.wanted = tasks
	ps.enqueue()
}

// resolve returns the key of the proof that serves a loop. One proof serves every
// context, so that it survives edits to unrelated code, unless it turns out to rely on its own.
func (ps *proofs) resolve(key proofKey) proofKey {
	if p := ps.byKey[key.shared()]; p != nil && !p.result.HoldsIn(key.context) {
		return key
	}
	return key.shared()
}

func (k proofKey) shared() proofKey {
	k.context = ""
	return k
}

func (ps *proofs) enqueue() {
	ps.round++
	var fresh []*proof
	for _, t := range ps.wanted {
		key := ps.resolve(t.key)
		p := ps.byKey[key]
		if p == nil {
			p = &proof{task: t, outcome: outcome{state: pending}}
			ps.byKey[key] = p
			fresh = append(fresh, p)
		}
		p.wantedIn, p.contested = ps.round, p.contested || p.key != t.key
		ps.byKey[t.key.shared()].wantedIn = ps.round
	}
	ps.dropUnwanted()
	ps.queue = slices.DeleteFunc(append(fresh, ps.queue...), func(p *proof) bool { return p.state != pending })
	ps.dispatch()
}

func (ps *proofs) dropUnwanted() {
	var spare []proofKey
	for key, p := range ps.byKey {
		switch {
		case p.wantedIn == ps.round:
		case p.state == finished && !p.inconclusive():
			spare = append(spare, key)
		default:
			p.stop()
			delete(ps.byKey, key)
		}
	}
	slices.SortFunc(spare, func(a, b proofKey) int { return cmp.Compare(ps.byKey[b].wantedIn, ps.byKey[a].wantedIn) })
	for _, key := range spare[min(len(spare), spareResults):] {
		delete(ps.byKey, key)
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
}

func (ps *proofs) dispatch() {
	for ps.ctx.Err() == nil && ps.running < ps.workers && len(ps.queue) > 0 {
		p := ps.queue[0]
		ps.queue[0], ps.queue = nil, ps.queue[1:]
		ps.start(p)
	}
}

func (ps *proofs) start(p *proof) {
	ctx, cancel := context.WithCancel(ps.ctx)
	p.cancel = cancel
	ps.running++
	ps.launch(ctx, p.task, func(result analysis.Result, elapsed time.Duration) {
		defer cancel()
		result = detached(result)
		ps.mu.Lock()
		defer ps.mu.Unlock()
		if ctx.Err() == nil {
			p.settle(outcome{finished, result, elapsed})
			ps.completed++
			if p.contested && result.Context != "" {
				ps.enqueue()
			}
			ps.changed()
		}
		ps.running--
		ps.dispatch()
	})
}

// detached copies a result without its obligations. They hold on to the program
// that it came from, and each result of a file may come from another version.
func detached(result analysis.Result) (plain analysis.Result) {
	data, _ := json.Marshal(result)
	_ = json.Unmarshal(data, &plain)
	return plain
}

// launch runs a task in a goroutine, which then reports. The caller holds ps.mu.
func (ps *proofs) launch(ctx context.Context, t task, report func(analysis.Result, time.Duration)) {
	if ps.solver == nil || ps.solver.z3Path != t.key.z3Path {
		ps.retireSolver()
		ps.solver = &solver{prover: ps.newProver(t.key.z3Path), z3Path: t.key.z3Path}
	}
	solver := ps.solver
	solver.users.Add(1)
	ps.active.Go(func() {
		began := time.Now()
		result := solver.Prove(ctx, t.loop, t.options())
		solver.users.Done()
		report(result, time.Since(began))
	})
}

// proveAfresh bypasses the queue and the cache, for a result with its
// obligations. ctx must end when the context of ps does.
func (ps *proofs) proveAfresh(ctx context.Context, t task) (analysis.Result, error) {
	proved := make(chan analysis.Result, 1)
	ps.mu.Lock()
	if err := ps.ctx.Err(); err != nil {
		ps.mu.Unlock()
		return analysis.Result{}, err
	}
	ps.launch(ctx, t, func(result analysis.Result, _ time.Duration) { proved <- result })
	ps.mu.Unlock()
	result := <-proved
	return result, ctx.Err()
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

func (ps *proofs) lookup(key proofKey) outcome {
	ps.mu.Lock()
	defer ps.mu.Unlock()
	if p := ps.byKey[ps.resolve(key)]; p != nil {
		return p.outcome
	}
	return outcome{state: stale}
}

// forget drops a proof that is over, if it meets a test, so that it runs again
// when it is next wanted.
func (ps *proofs) forget(key proofKey, test func(outcome) bool) {
	ps.mu.Lock()
	defer ps.mu.Unlock()
	key = ps.resolve(key)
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
