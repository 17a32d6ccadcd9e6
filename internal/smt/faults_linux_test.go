package smt

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

// fake is the path of a script that stands in for Z3 and notes its process ids.
type fake string

const (
	hang   = "exec sleep 600"
	realZ3 = `exec z3 "$@"`
)

// newFake runs first the first time that it is started, and later from then on.
func newFake(t *testing.T, first, later string) fake {
	t.Helper()
	path := filepath.Join(t.TempDir(), "z3")
	script := fmt.Sprintf(`#!/bin/sh
if [ -e "$0.pids" ]; then echo $$ >>"$0.pids"; %s; exit; fi
echo $$ >>"$0.pids"
%s
`, later, first)
	if err := os.WriteFile(path, []byte(script), 0o700); err != nil {
		t.Fatal(err)
	}
	return fake(path)
}

func (f fake) started() []int {
	text, _ := os.ReadFile(string(f) + ".pids")
	var pids []int
	for field := range strings.FieldsSeq(string(text)) {
		pid, _ := strconv.Atoi(field)
		pids = append(pids, pid)
	}
	return pids
}

func (f fake) running() int {
	count := 0
	for _, pid := range f.started() {
		if stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid)); err == nil && !strings.Contains(string(stat), ") Z ") {
			count++
		}
	}
	return count
}

func (f fake) awaitRunning(t *testing.T, want int) {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); f.running() != want; time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("%d solvers are running, want %d", f.running(), want)
		}
	}
}

func TestFaultCostsOneQuery(t *testing.T) {
	tests := []struct {
		name, script string
		want         error
		mentions     string
	}{
		{"exits at once", "echo no libz3 >&2; exit 127", ErrFailed, ""},
		{"killed mid-query", "read line; kill -9 $$", ErrFailed, ""},
		{"killed mid-reply", "read line; echo unsat; kill -9 $$", ErrFailed, ""},
		{"closes its output", "exec >&-; " + hang, ErrFailed, "cut short"},
		{"nonsense", "echo hello; " + hang, ErrFailed, "hello"},
		{"endless nonsense", "exec yes", ErrFailed, "`y`"},
		{"endless space", "exec yes ''", ErrFailed, "too large"},
		{"endless nesting", "exec yes '('", ErrFailed, "too large"},
		{"endless word", "exec cat /dev/zero", ErrFailed, "too large"},
		{"echoes its input", "exec cat", ErrFailed, "set-logic"},
		{"error, then unsat", `echo '(error "no")' unsat ` + endOfReply + "; " + hang, ErrFailed, `"no"`},
		{"unsat, then error", `echo unsat '(error "no")' ` + endOfReply + "; " + hang, ErrFailed, `"no"`},
		{"out of memory", `echo '(error "out of memory")'; ` + hang, ErrUndecided, "memory"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			solver := newFake(t, test.script, realZ3)
			pool := newPool(t, string(solver))
			_, err := pool.Check(t.Context(), half)
			if !errors.Is(err, test.want) || !strings.Contains(err.Error(), test.mentions) {
				t.Errorf("got %v, want %v that mentions %q", err, test.want, test.mentions)
			}
			if solver.running() != 0 {
				t.Error("the faulty solver is still running")
			}
			wantHalf(t, pool)
		})
	}
}

func TestCancellingKillsAHungSolverAndItsChildren(t *testing.T) {
	solver := newFake(t, `sleep 600 & echo $! >>"$0.pids"; wait`, realZ3)
	pool := newPool(t, string(solver))
	ctx, cancel := context.WithCancel(t.Context())
	result := make(chan error, 1)
	go func() {
		// More than a pipe holds, so that writing hangs as well.
		_, err := pool.Check(ctx, Query{Script: strings.Repeat(" ", 1<<20)})
		result <- err
	}()
	solver.awaitRunning(t, 2)
	cancel()
	if err := <-result; !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	solver.awaitRunning(t, 0)
	wantHalf(t, pool)
}

func TestDeadline(t *testing.T) {
	solver := newFake(t, hang, hang)
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if _, err := newPool(t, string(solver)).Check(ctx, half); !errors.Is(err, context.DeadlineExceeded) || solver.running() != 0 {
		t.Errorf("got %v, with %d solvers running", err, solver.running())
	}
}

func TestProcessesAreBoundedAndCloseEndsThem(t *testing.T) {
	solver := newFake(t, hang, hang)
	pool := newPool(t, string(solver))
	var group sync.WaitGroup
	for range 3 * cap(pool.turns) {
		group.Go(func() {
			if _, err := pool.Check(t.Context(), half); !errors.Is(err, errClosed) {
				t.Errorf("got %v", err)
			}
		})
	}
	solver.awaitRunning(t, cap(pool.turns))
	pool.Close()
	if solver.running() != 0 {
		t.Error("solvers outlive Close")
	}
	group.Wait()
	if got := len(solver.started()); got != cap(pool.turns) {
		t.Errorf("started %d solvers, want %d", got, cap(pool.turns))
	}
}

func TestStartsOnDemandReusesAndRetires(t *testing.T) {
	solver := newFake(t, realZ3, realZ3)
	pool := newPool(t, string(solver))
	if !pool.Available() || len(solver.started()) != 0 {
		t.Fatal("want a solver that is available and not started")
	}
	wantHalf(t, pool)
	pool.idleTime = time.Millisecond
	wantHalf(t, pool)
	if got := len(solver.started()); got != 1 {
		t.Errorf("started %d solvers, want 1", got)
	}
	solver.awaitRunning(t, 0)
	wantHalf(t, pool)
}

func TestSolverKilledWhileIdleIsReplaced(t *testing.T) {
	solver := newFake(t, realZ3, realZ3)
	pool := newPool(t, string(solver))
	wantHalf(t, pool)
	if err := syscall.Kill(solver.started()[0], syscall.SIGKILL); err != nil {
		t.Fatal(err)
	}
	<-pool.idle[0].exited
	wantHalf(t, pool)
}

func TestSolverOutlivesTheThreadThatAskedForIt(t *testing.T) {
	solver := newFake(t, realZ3, realZ3)
	pool := newPool(t, string(solver))
	for range 10 {
		var group sync.WaitGroup
		group.Go(func() {
			runtime.LockOSThread() // never unlocked, so the thread ends with the goroutine
			wantHalf(t, pool)
		})
		group.Wait()
	}
	if got := len(solver.started()); got != 1 {
		t.Errorf("started %d solvers, want 1", got)
	}
}

// The test runs a copy of itself, with a hanging z3 beside it and the real one on the PATH.
func TestSolverBesideTheExecutableDiesWithIt(t *testing.T) {
	if os.Getenv("LARIAT_TEST_AS_PARENT") != "" {
		_, err := NewPool("").Check(t.Context(), half)
		t.Fatalf("the query returned: %v", err)
	}
	solver := newFake(t, hang, hang)
	self, err := os.ReadFile("/proc/self/exe")
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(filepath.Dir(string(solver)), "parent")
	if err := os.WriteFile(path, self, 0o700); err != nil {
		t.Fatal(err)
	}
	parent := exec.CommandContext(t.Context(), path, "-test.run=^"+t.Name()+"$")
	parent.Env = append(os.Environ(), "LARIAT_TEST_AS_PARENT=1")
	if err := parent.Start(); err != nil {
		t.Fatal(err)
	}
	solver.awaitRunning(t, 1)
	if err := parent.Process.Kill(); err != nil {
		t.Fatal(err)
	}
	_ = parent.Wait()
	solver.awaitRunning(t, 0)
}
