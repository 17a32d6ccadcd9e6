package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"lariat/analysis/internal/front"
	"lariat/analysis/internal/input"
	"lariat/analysis/internal/prove"
	"lariat/analysis/internal/report"
	"lariat/analysis/internal/symex"
)

// ReproOptions say where a program from [Loop.Repro] will be, and how it is to be built.
type ReproOptions struct {
	// Name is that of its file, for the command that builds it. The default is repro.c.
	// A Go test's must end in _test.go, or else one is made from the name of the loop's file.
	Name string
	// Source is the path from there to the loop's file. The default is the absolute one. A Go test is beside that file.
	Source string
}

var (
	errNoRun    = errors.New("no endless run is known")
	errMayLeave = errors.New("only the loop's own test is known to be stuck, and the run may leave it in another way")
)

// Repro returns a C program or a Go test that makes the run of one of the loop's witnesses, and so hangs.
// Its error is a clause that says why there is none.
func (l *Loop) Repro(w *Witness, options ReproOptions) (string, error) {
	run, err := l.runOf(w)
	if err != nil {
		return "", err
	}
	// The file has been read for the run, so this does not wait.
	exact, err := l.goal.Unit.Exact(context.Background())
	if err != nil {
		return "", err
	}
	return exact.Repro(front.Repro{
		Name: cmp.Or(options.Name, "repro.c"), Source: options.Source, IsRecursion: l.IsRecursion, MayOverflow: w.MayOverflow, Wraps: w.Wraps,
	}, run)
}

// runOf returns the run that the search has found, or else replays the prover's.
func (l *Loop) runOf(w *Witness) (input.Run, error) {
	switch {
	case w == nil:
		return input.Run{}, errNoRun
	case w.run != nil && !w.run.Repeats:
		return input.Run{}, errMayLeave
	case w.run != nil:
		return w.run.Run, unwritable(w.run)
	case l.Inactive:
		return input.Run{}, errors.New("the build leaves this loop out; give the flags that switch it on")
	case l.goal.Plan.Target == nil:
		return input.Run{}, errors.New("only a C or Go function can be called from a test")
	}
	replay := prove.ReplayRun(context.Background(), l.goal, symex.Witness{
		From: w.From, MayOverflow: w.MayOverflow, Inputs: numbers(w.Inputs), Choices: numbers(w.Choices), Repeats: numbers(w.Repeats),
	}, w.Wraps)
	switch {
	case replay.Run == nil:
		return input.Run{}, errors.New("the run " + report.ReplayFailure(replay))
	case replay.Local != "":
		return input.Run{}, fmt.Errorf("the witness needs a value in the uninitialised `%s`, which a caller cannot arrange", replay.Local)
	default:
		return *replay.Run, nil
	}
}

// numbers reads the values of some bindings, which the caller may have written.
func numbers(bindings []Binding) (list []input.Binding) {
	words := map[string]string{"false": "0", "true": "1", "NULL": "0", "nil": "0"}
	for _, b := range bindings {
		value, _ := new(big.Rat).SetString(cmp.Or(words[b.Value], b.Value))
		list = append(list, input.Binding{Name: b.Name, Value: value})
	}
	return list
}

// unwritable finds a value that a run needs, and that no stub can give.
func unwritable(run *symex.Finding) error {
	for _, v := range run.Inputs.Used {
		if root := v.Root(); root.Kind == input.Assumed && run.Matters[v] {
			// The name of what a callee has filled in starts with a star.
			switch callee, isFilled := strings.CutPrefix(root.Name, "*"); {
			case callee == "":
				return errors.New("the run needs a value from an operation that Lariat cannot follow")
			case isFilled:
				return fmt.Errorf("the run needs a value that `%s` stores, and its code is not known", callee)
			}
		}
	}
	return nil
}
