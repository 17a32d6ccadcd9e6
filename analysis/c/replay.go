package c

import (
	"context"
	"errors"
	"slices"
	"strings"

	"lariat/analysis/c/internal/repro"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/project"
	"lariat/internal/source"
)

// A replay reads the file again, so it is made only for a file of up to maxReplayedSize bytes. It follows a run for replaySteps,
// and for longReplaySteps if those did not bring it to its loop.
const (
	maxReplayedSize = 1 << 20
	replaySteps     = 300_000
	longReplaySteps = 20_000_000
)

// crashes are the ways in which a run can end that a compiled program would not survive, or not reliably.
var crashes = []interp.Cause{
	interp.NullAccess, interp.UnsetPointer, interp.OutOfBounds, interp.Dangling, interp.ReadOnly,
	interp.BadFree, interp.DivisionByZero, interp.Trapped, interp.Aborted,
}

// replayer returns the function that runs the program of a witness in the interpreter. See [program.Unit.Replay].
func (r *Reader) replayer(s Source) func(context.Context, program.Replay) string {
	if len(s.Text) > maxReplayedSize {
		return nil
	}
	return func(ctx context.Context, replay program.Replay) string {
		whole := s
		whole.Text = replay.Program
		module, err := r.Exact(ctx, whole)
		if err != nil {
			return ""
		}
		linker := stubsFirst{project.New(project.Modules{module}, r.Library(s)), module}
		start := strings.Index(replay.Program, s.Text)
		for _, steps := range []int64{replaySteps, longReplaySteps} {
			machine := interp.New(linker, module.Target, interp.Options{Steps: steps})
			_, err = machine.Call(ctx, module, repro.Caller)
			stop, isStop := errors.AsType[*interp.Stop](err)
			if !isStop {
				break
			}
			places := placesIn(module, stop, source.Span{Start: start, End: start + len(s.Text)})
			if hasArrived(replay, places) {
				break
			}
			// A long run may come to the end of a buffer that a real caller would have made longer.
			if steps == longReplaySteps && stop.Cause == interp.OutOfBounds {
				break
			}
			if len(places) > 0 && slices.Contains(crashes, stop.Cause) {
				return stop.Cause.String()
			}
			if stop.Cause != interp.OutOfSteps {
				break
			}
		}
		return ""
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
