package smt

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"time"
)

const (
	// endOfReply is echoed after each request, to show that nothing else was said.
	endOfReply = "lariat-end-of-reply"
	// exitOutOfMemory is Z3's exit status at its memory cap.
	exitOutOfMemory = 101
	// exitGrace is how long to wait for a process that has stopped talking.
	exitGrace = 200 * time.Millisecond
)

// process is one Z3. Only kill may be called concurrently.
type process struct {
	kill   context.CancelFunc
	exited chan struct{}
	// ready says that the last query ended in order and the solver has been reset.
	ready bool

	input   io.WriteCloser
	output  *os.File
	replies *bufio.Reader
	// These two may be read once exited is closed.
	state  *os.ProcessState
	stderr opening
}

// start runs the solver at path until it is killed or lifetime ends.
func start(lifetime context.Context, path string, memoryMB int) (*process, error) {
	// Unlike cmd.StdoutPipe, this pipe can still be read after the solver exits.
	output, theirOutput, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer theirOutput.Close()

	lifetime, kill := context.WithCancel(lifetime)
	p := &process{kill: kill, exited: make(chan struct{}), output: output, replies: bufio.NewReader(output)}
	context.AfterFunc(lifetime, func() { output.Close() })

	cmd := exec.CommandContext(lifetime, path, "-in", "-smt2", "-memory:"+strconv.Itoa(memoryMB))
	cmd.Stdout, cmd.Stderr = theirOutput, &p.stderr
	cmd.WaitDelay = exitGrace
	if p.input, err = cmd.StdinPipe(); err != nil {
		kill()
		return nil, err
	}

	started := make(chan error)
	go func() {
		// Linux signals the child when the thread that started it ends, not
		// the process. So keep this thread for as long as the child lives.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		defer close(p.exited)
		err := startConfined(cmd, memoryMB)
		started <- err
		if err == nil {
			_ = cmd.Wait() // the state says how it ended
			p.state = cmd.ProcessState
		}
	}()
	if err := <-started; err != nil {
		kill()
		return nil, err
	}
	return p, nil
}

// stop kills the process and waits until it is gone.
func (p *process) stop() {
	p.kill()
	<-p.exited
}

// check runs one query. It returns early only if the process is killed.
func (p *process) check(ctx context.Context, query Query) (Answer, error) {
	p.ready = false
	answer, err := p.decide(ctx, query)
	if err == nil || errors.Is(err, errUnknown) || errors.Is(err, ErrIrrational) {
		// Resetting now lets Z3 clear up while the caller uses the answer.
		_, writeErr := io.WriteString(p.input, "(reset)\n")
		p.ready = writeErr == nil
	}
	return answer, err
}

func (p *process) decide(ctx context.Context, query Query) (answer Answer, err error) {
	options := orphanTimeout(ctx)
	if query.Limit > 0 {
		options += fmt.Sprintf("(set-option :rlimit %d)", query.Limit)
	}
	verdict, err := p.ask(options + query.Script + "\n" + cmp.Or(query.Check, "(check-sat)"))
	if errors.Is(err, ErrUndecided) {
		// A solver that has broken off cannot say how far it got.
		return Answer{Work: query.Limit}, err
	} else if err != nil {
		return Answer{}, err
	}
	if query.Limit > 0 {
		if answer.Work, err = p.workDone(); err != nil {
			return Answer{}, err
		}
	}
	answer.Sat, err = decision(verdict)
	if err != nil || !answer.Sat || len(query.Values) == 0 {
		return answer, err
	}
	reply, err := p.ask("(get-value (" + strings.Join(query.Values, " ") + "))")
	if err == nil {
		answer.Values, err = model(reply, query.Values)
	}
	return answer, err
}

// workDone also lifts the limit, which would outlast a reset.
func (p *process) workDone() (int64, error) {
	reply, err := p.ask("(get-info " + workKey + ")(set-option :rlimit 0)")
	if err != nil {
		return 0, err
	}
	return work(reply)
}

// ask sends commands that should print exactly one expression, and returns it.
func (p *process) ask(commands string) (sexpr, error) {
	// Write while reading: a solver with many complaints stops reading until
	// they are heard.
	written := make(chan error, 1)
	go func() {
		_, err := io.WriteString(p.input, commands+"\n(echo \""+endOfReply+"\")\n")
		written <- err
	}()
	reply, err := readReply(p.replies)
	if errors.Is(err, errCutShort) || err == nil && <-written != nil {
		return sexpr{}, p.causeOfDeath()
	}
	return reply, err
}

func (p *process) causeOfDeath() error {
	select {
	case <-p.exited:
	case <-time.After(exitGrace):
		return errCutShort
	}
	if p.state.ExitCode() == exitOutOfMemory {
		return errOutOfMemory
	}
	if said := strings.TrimSpace(string(p.stderr)); said != "" {
		return fmt.Errorf("%w: %v: %q", ErrFailed, p.state, said)
	}
	return fmt.Errorf("%w: %v", ErrFailed, p.state)
}

// opening keeps the start of what is written to it.
type opening []byte

func (o *opening) Write(text []byte) (int, error) {
	*o = append(*o, text[:min(len(text), maxQuoted-len(*o))]...)
	return len(text), nil
}
