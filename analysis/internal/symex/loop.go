package symex

import (
	"slices"

	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
	"lariat/internal/graph"
	"lariat/internal/source"
)

// Place says where a loop or a recursion is written.
type Place struct {
	// Extent is the whole statement, or the whole function of a recursion. Tests hold the text of the loop's own condition.
	Extent source.Span
	Tests  []source.Span
	// IsLabel says that the extent is only a label to which jumps lead back.
	IsLabel, IsRecursion bool
}

// loop is one in the exact form, with what its code shows.
type loop struct {
	interp.Loop
	module *ir.Module
	// isAssigned says of each register whether the loop's code assigns it. stored holds the places that it stores to.
	isAssigned []bool
	stored     map[string]bool
	// mayBeFrozen says that no path through its own code changes what its test reads, and hasCounter that the test reads a local number.
	mayBeFrozen, hasCounter bool
	// mayWriteAnything says that it has a call, or a write of many bytes.
	mayWriteAnything bool
	// isCycle holds the names of the functions through which a recursion may lead back.
	isCycle map[string]bool
}

func isWithin(inner, outer source.Span) bool {
	return outer.Start <= inner.Start && inner.Start < outer.End
}

// locate finds a loop in the module of its file. A generic function may have several copies, and a function may have none.
func locate(module *ir.Module, place Place) (found []*loop) {
	for _, f := range module.Functions {
		l := &loop{Loop: interp.Loop{Function: f, IsRecursion: place.IsRecursion}, module: module}
		switch {
		case !f.HasBody():
			continue
		case place.IsRecursion:
			if f.Notes.Extent.End != place.Extent.End {
				continue
			}
			l.findCycle()
		case !isWithin(place.Extent, f.Notes.Extent) || !l.findBody(place):
			continue
		default:
			l.Live = liveAt(f, l.Head)
			l.findTests(place.Tests)
			l.TestCalls = slices.DeleteFunc(l.testCode(), func(in *ir.Instruction) bool { return in.Op != ir.Call })
		}
		l.findWrites()
		l.mayBeFrozen = len(l.Tests) > 0 && l.leavesTestAlone()
		found = append(found, l)
	}
	return found
}

// findBody takes the first cycle of blocks that are all written in the loop's text.
func (l *loop) findBody(place Place) bool {
	f := l.Function
	isInside := make([]bool, len(f.Blocks))
	var candidates []ir.Label
	for i := range f.Blocks {
		// A block ends in the loop even if it starts with the code before it.
		last := lastSpan(f, ir.Label(i))
		if isInside[i] = last == (source.Span{}) || isWithin(last, place.Extent) || place.IsLabel && last.Start >= place.Extent.Start; isInside[i] {
			candidates = append(candidates, ir.Label(i))
		}
	}
	inner := func(block ir.Label) []ir.Label {
		return slices.DeleteFunc(slices.Clone(successors(f, block)), func(next ir.Label) bool { return !isInside[next] })
	}
	var body []ir.Label
	for _, cycle := range graph.Components(candidates, inner) {
		repeats := len(cycle) > 1 || slices.Contains(successors(f, cycle[0]), cycle[0])
		if repeats && (body == nil || slices.Min(cycle) < slices.Min(body)) && (!place.IsLabel || l.startsAt(cycle, place.Extent)) {
			body = cycle
		}
	}
	if body == nil {
		return false
	}
	// The blocks are in reverse postorder, so the least is the one by which the loop is entered.
	l.Head, l.Body = slices.Min(body), make([]bool, len(f.Blocks))
	for _, block := range body {
		l.Body[block] = true
	}
	return true
}

// startsAt reports whether a cycle holds the first code after a label.
func (l *loop) startsAt(cycle []ir.Label, label source.Span) bool {
	first, firstBlock := int(^uint(0)>>1), ir.Label(0)
	for block := range l.Function.Blocks {
		if span := l.Function.Notes.Span(ir.Label(block), 0); span.Start >= label.Start && span.Start < first {
			first, firstBlock = span.Start, ir.Label(block)
		}
	}
	// A label at the start of a function lends its place to the jump from the entry.
	if block := l.Function.Blocks[firstBlock]; firstBlock == 0 && len(block) == 1 && block[0].Op == ir.Jump {
		firstBlock = block[0].Targets[0]
	}
	return slices.Contains(cycle, firstBlock)
}

func lastSpan(f *ir.Function, block ir.Label) source.Span {
	return f.Notes.Span(block, len(f.Blocks[block])-1)
}

func (l *loop) findTests(tests []source.Span) {
	for block, isInside := range l.Body {
		last := l.Function.Blocks[block].Terminator()
		at := lastSpan(l.Function, ir.Label(block))
		if isInside && last.Op == ir.Branch && slices.ContainsFunc(tests, func(test source.Span) bool { return isWithin(at, test) }) {
			l.Tests = append(l.Tests, last)
		}
	}
}

func (l *loop) findCycle() {
	callees := map[string][]string{}
	for _, f := range l.module.Functions {
		for in := range f.Instructions() {
			if in.Op == ir.Call && in.Operands[0].Symbol != "" {
				callees[f.Name] = append(callees[f.Name], in.Operands[0].Symbol)
			}
		}
	}
	cycles := graph.Components([]string{l.Function.Name}, func(name string) []string { return callees[name] })
	l.isCycle = map[string]bool{}
	for _, name := range cycles[len(cycles)-1] {
		l.isCycle[name] = true
	}
	for input := range l.Function.Inputs() {
		l.Live = append(l.Live, ir.Register(input))
	}
}

func (l *loop) findWrites() {
	l.isAssigned, l.stored = make([]bool, len(l.Function.Registers)), map[string]bool{}
	for block, instructions := range l.Function.Blocks {
		for i := range instructions {
			if !l.IsRecursion && !l.Body[block] {
				continue
			}
			for _, r := range instructions[i].Results {
				l.isAssigned[r] = true
			}
			l.mayWriteAnything = l.mayWriteAnything || mayWriteAnything(&instructions[i])
			if instructions[i].Op == ir.Store {
				l.stored[placeOf(&instructions[i])] = true
			}
		}
	}
	// Each call of a recursion sets its parameters anew.
	for _, r := range l.Live {
		l.isAssigned[r] = l.isAssigned[r] || l.IsRecursion
	}
}

func mayWriteAnything(in *ir.Instruction) bool {
	return slices.Contains([]ir.Op{ir.Call, ir.Opaque, ir.Copy, ir.Fill}, in.Op)
}

// leaves reports whether a jump in the loop's function goes out of the loop.
func (l *loop) leaves(to ir.Label) bool { return !l.IsRecursion && !l.Body[to] }
