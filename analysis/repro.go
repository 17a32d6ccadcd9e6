package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/program"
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
	wanted := program.Repro{Name: cmp.Or(options.Name, "repro.c"), Source: options.Source}
	if w == nil || w.run == nil {
		return l.repro(w, wanted)
	}
	// The search has read the file already, so this does not wait.
	exact, err := l.unit.exact(context.Background())
	switch {
	case err != nil:
		return "", err
	case !w.run.Repeats:
		return "", errMayLeave
	}
	if err := unwritable(w.run); err != nil {
		return "", err
	}
	wanted.IsRecursion, wanted.MayOverflow, wanted.Wraps = l.IsRecursion, w.MayOverflow, w.Wraps
	return exact.Repro(wanted, program.Run{Inputs: w.run.Inputs, Extents: w.run.Extents, Calls: w.run.Calls})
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

// repro completes a request with what the witness says.
func (l *Loop) repro(w *Witness, wanted program.Repro) (string, error) {
	switch routine := l.plan.Target; {
	case w == nil:
		return "", errNoRun
	case l.Inactive:
		return "", errors.New("the build leaves this loop out; give the flags that switch it on")
	case routine == nil || routine.Repro == nil:
		return "", errors.New("only a C or Go function can be called from a test")
	}
	wanted.From = cmp.Or(w.From, l.Function)
	wanted.Inputs, wanted.Choices, wanted.Repeats = programBindings(w.Inputs), programBindings(w.Choices), programBindings(w.Repeats)
	wanted.IsRecursion, wanted.MayOverflow, wanted.Wraps = l.IsRecursion, w.MayOverflow, w.Wraps
	return l.plan.Target.Repro(wanted)
}

func programBindings(bindings []Binding) (list []program.Binding) {
	for _, b := range bindings {
		list = append(list, program.Binding{Name: b.Name, Value: b.Value})
	}
	return list
}
