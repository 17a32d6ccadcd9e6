package c

import (
	"context"
	"errors"
	"fmt"
	"slices"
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
			if err := run(ctx, machine, module); !errors.As(err, &stop) {
				return errors.New("returns when it is replayed")
			}
			if hasArrived(replay, module, stop, text) {
				return nil
			}
			if stop.Cause != interp.OutOfSteps {
				break
			}
		}
		return fmt.Errorf("stops before the loop when it is replayed (%s: %s)", stop.Cause, stop.Detail)
	}
}

// run calls the file's constructors, and then the function of the witness.
func run(ctx context.Context, machine *interp.Machine, module *ir.Module) error {
	for _, name := range append(slices.Clip(module.Initializers), repro.Caller) {
		if _, err := machine.Call(ctx, module, name); err != nil {
			return err
		}
	}
	return nil
}

// hasArrived reports whether a run has stopped inside the loop, or in a recursive call. The user's text lies at text in the module's.
func hasArrived(replay program.Replay, module *ir.Module, stop *interp.Stop, text source.Span) bool {
	loop := source.Span{Start: text.Start + replay.Loop.Start, End: text.Start + replay.Loop.End}
	depth := 0
	for _, p := range stop.Stack {
		at := p.Function.Notes.Span(p.Block, p.Index)
		if p.Module != module || !startsIn(at, text) {
			continue
		}
		// The first clause of a `for` is in the loop's text, but runs before the loop.
		if startsIn(at, loop) && repeatsWithin(p.Function, p.Block, loop) {
			return true
		}
		if p.Function.Name == replay.Recursion {
			depth++
		}
	}
	return depth >= 2
}

// repeatsWithin reports whether a block leads back to itself by jumps that are all written in a loop.
func repeatsWithin(f *ir.Function, start ir.Label, loop source.Span) bool {
	seen := map[ir.Label]bool{}
	for queue := []ir.Label{start}; len(queue) > 0; queue = queue[1:] {
		label := queue[0]
		block := f.Blocks[label]
		if seen[label] || !startsIn(f.Notes.Span(label, len(block)-1), loop) {
			continue
		}
		seen[label] = true
		targets := block.Terminator().Targets
		if slices.Contains(targets, start) {
			return true
		}
		queue = append(queue, targets...)
	}
	return false
}

func startsIn(inner, outer source.Span) bool {
	return outer.Start <= inner.Start && inner.Start < outer.End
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
