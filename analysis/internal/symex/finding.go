package symex

import (
	"fmt"
	"slices"
	"strings"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
	"lariat/internal/source"
)

// Finding is a run that has been replayed, and is stuck.
type Finding struct {
	Kind Kind
	input.Run
	// Matters holds the inputs whose values the run needs.
	Matters map[*input.Variable]bool
	// Function is the loop's. The run starts in that of the Inputs.
	Function *ir.Function
	// Before is the number of iterations before the first that repeats, and Length that of those in a cycle.
	Before, Length int
	// Repeats is false if only the loop's own test is stuck. MayCrash and MayOverflow are as for an [interp.Cycle].
	Repeats, MayCrash, MayOverflow bool
	// FailsToWrite is as for an [interp.Trace].
	FailsToWrite bool
	// MeetsEnd says that the reads of the stuck round find the end of their file.
	MeetsEnd bool
	// Cells are the variables that steer the loop.
	Cells []Cell
	// Branches are the tests in the loop's own code that the stuck round makes.
	Branches []Branch
}

// Cell is a variable that steers a loop.
type Cell struct {
	// Name is that of a register. Reader is the load of a cell in memory, and Input the input that it is, if any.
	Name   string
	Reader interp.Place
	Input  *input.Variable
	// Bits is its value at the start of the round.
	Bits  uint64
	Width int
	// IsStep says that the loop's code changes it on some path, and IsTested that the loop's own test reads it.
	IsStep, IsTested, IsPointer, HasMoved bool
	// Needs lists the inputs from which the round works out its next value.
	Needs []*input.Variable
}

// Branch is a test and its outcome.
type Branch struct {
	Span source.Span
	// IsExit says that its other way leaves the loop.
	IsExit bool
}

func (s *search) finding(f *found, matters map[*input.Variable]bool) *Finding {
	t, round := f.trace, &f.round
	finding := &Finding{
		Kind: f.kind, Run: f.Record(t), Matters: matters, Function: s.loop.Function, Before: round.Visit - 1, Length: round.Length,
		FailsToWrite: t.FailsToWrite, MeetsEnd: meetsEnd(t, round),
	}
	if c := t.Cycle; f.repeats {
		finding.Repeats, finding.MayCrash, finding.MayOverflow = true, c.MayCrash, c.MayOverflow
	}
	stored := s.storedIn(t, round)
	for _, source := range round.Sources {
		before := &t.Terms[source.Before]
		cell := Cell{
			Reader: source.Reader, Bits: before.Bits, Width: int(before.Width),
			IsStep: s.isStep(&source, stored), IsTested: source.Tested, IsPointer: source.IsPointer, HasMoved: source.HasMoved,
		}
		if !source.IsInMemory() {
			cell.Name = s.loop.Function.Notes.RegisterName(source.Register)
		}
		cell.Input, cell.Needs = s.inputAt(f.run, &source.Cell), s.inputsOf(t, source)
		finding.Cells = append(finding.Cells, cell)
	}
	for _, d := range t.Decisions[round.First:round.End] {
		if in := d.Instruction; d.Function == s.loop.Function && d.Via == nil && in.Op.IsTerminator() {
			block := slices.IndexFunc(d.Function.Blocks, func(block ir.Block) bool { return block.Terminator() == in })
			finding.Branches = append(finding.Branches, Branch{lastSpan(d.Function, ir.Label(block)), slices.ContainsFunc(in.Targets, s.loop.leaves)})
		}
	}
	return finding
}

// inputAt returns the variable that a cell was at the start of the run, or nil.
func (s *search) inputAt(r *run, cell *interp.Cell) *input.Variable {
	origin, offset, isMadeUp := cell.Origin()
	if !isMadeUp {
		return nil
	}
	at := slices.IndexFunc(r.Used, func(v *input.Variable) bool { return v.In == s.space.Object(origin) && v.Covers(offset) })
	if at < 0 {
		return nil
	}
	return r.Used[at]
}

// inputsOf lists those that a cell's next value is worked out from, other than its own.
func (s *search) inputsOf(t *interp.Trace, source interp.Source) (inputs []*input.Variable) {
	const mostTerms = 200
	work := []interp.TermID{source.After}
	for i := 0; i < len(work) && i < mostTerms; i++ {
		switch term := &t.Terms[work[i]]; {
		case work[i] == source.Before || !term.HasInput:
		case term.Kind == interp.InputTerm:
			if v := s.space.Variable(int(term.Ref)); v.Kind != input.Choice && !slices.Contains(inputs, v) {
				inputs = append(inputs, v)
			}
		case term.Kind >= interp.CarriedTerm:
			work = append(work, term.X)
		default:
			work = append(work, term.X, term.Y)
		}
	}
	return inputs
}

// describe returns a line on a run, for the people who work on Lariat.
func (s *search) describe(r *run) string {
	var line strings.Builder
	fmt.Fprintf(&line, "%s: %d steps, %d visits, distance %d, %d queued:", r.Start.Function.Name, r.trace.Steps, r.visits, r.closest, len(s.queue))
	for _, v := range r.Used {
		if value := r.values.Of(v); value != v.First() {
			fmt.Fprintf(&line, " %s=%d", r.NameOf(v, input.C), value)
		}
	}
	for i, call := range r.trace.Calls {
		if call.Kind != interp.StandInCall && (i == 0 || r.trace.Calls[i-1].Instruction != call.Instruction) {
			fmt.Fprintf(&line, " [%d %s]", call.Kind, call.Name)
		}
	}
	switch stop := r.trace.Stop; {
	case r.trace.Cycle != nil:
		line.WriteString(" -> repeats")
	case stop != nil && stop.Cause != interp.Abandoned:
		fmt.Fprintf(&line, " -> %s: %s %v", stop.Cause, stop.Detail, stop.Stack[:min(len(stop.Stack), 2)])
	}
	return line.String()
}

// meetsEnd reports whether a round reads at the end of a file. A stream remembers that end, so the read that
// found it may have come earlier. A round that pushes a character back reads that instead.
func meetsEnd(t *interp.Trace, round *interp.Round) bool {
	pushesBack := func(d interp.Decision) bool { return d.Function != nil && d.Function.Name == "__libc_unget" }
	return t.IsAtEnd && !slices.ContainsFunc(t.Decisions[round.First:round.End], pushesBack)
}
