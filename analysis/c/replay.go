package c

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"lariat/analysis/c/internal/repro"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/project"
	"lariat/internal/source"
)

// A replay reads the file again, so it is made only for a file of up to maxReplayedSize bytes.
const maxReplayedSize = 1 << 20

// replayBudgets are the steps of the first run, and of the second that is made if those did not bring it to its loop.
var replayBudgets = []int64{300_000, 20_000_000}

// replayer returns the function that runs the program of a witness in the interpreter. See [program.Unit.Replay].
func (r *Reader) replayer(s Source) func(context.Context, program.Replay) error {
	return func(ctx context.Context, replay program.Replay) error {
		if len(s.Text) > maxReplayedSize {
			return errors.New("is not replayed in a file of over 1 MiB")
		}
		whole := s
		whole.Text = replay.Program
		module, err := r.Exact(ctx, whole)
		if err != nil {
			return fmt.Errorf("cannot be replayed: %w", err)
		}
		linker := stubsFirst{project.New(project.Modules{module}, r.Library(s)), module}
		start := strings.Index(replay.Program, s.Text)
		text := source.Span{Start: start, End: start + len(s.Text)}
		var stop *interp.Stop
		for _, steps := range replayBudgets {
			machine := interp.New(linker, module.Target, interp.Options{Steps: steps})
			if _, err := machine.Call(ctx, module, repro.Caller); !errors.As(err, &stop) {
				return errors.New("returns when it is replayed")
			}
			if hasArrived(replay, placesIn(module, stop, text)) {
				return nil
			}
			if stop.Cause != interp.OutOfSteps {
				break
			}
		}
		return fmt.Errorf("stops before the loop when it is replayed (%s: %s)", stop.Cause, stop.Detail)
	}
}

// place is a call in progress, with its offset in the user's text.
type place struct {
	function string
	offset   int
}

// placesIn returns the calls in progress that are in the user's text, given where that lies in the module's.
func placesIn(module *ir.Module, stop *interp.Stop, text source.Span) (places []place) {
	for _, p := range stop.Stack {
		if at := p.Function.Notes.Span(p.Block, p.Index).Start; p.Module == module && text.Start <= at && at < text.End {
			places = append(places, place{p.Function.Name, at - text.Start})
		}
	}
	return places
}

// hasArrived reports whether a run has stopped inside the loop, or in a recursive call.
func hasArrived(replay program.Replay, places []place) bool {
	depth := 0
	for _, p := range places {
		if replay.Loop.Start <= p.offset && p.offset < replay.Loop.End {
			return true
		}
		if p.function == replay.Recursion {
			depth++
		}
	}
	return depth >= 2
}

// stubsFirst links the program of a witness as a compiler would. That program defines its stubs under other names, and gives them the real ones by assembler labels.
type stubsFirst struct {
	*project.Project
	root *ir.Module
}

func (l stubsFirst) Resolve(ctx context.Context, from *ir.Module, name string) (ir.Definition, bool) {
	if from == l.root {
		if stub, isStubbed := l.Project.Resolve(ctx, from, repro.StubPrefix+name); isStubbed {
			return stub, true
		}
	}
	return l.Project.Resolve(ctx, from, name)
}
