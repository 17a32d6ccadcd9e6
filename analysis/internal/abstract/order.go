package abstract

import (
	"slices"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/project"
)

// The exact form has picked one order for operands that the language may evaluate in any, as in `g + f()`.
// A proof must hold for all orders. So what one of them may write is unknown to the others.

// footprint is what one such operand does.
type footprint struct {
	// calls is what its calls and its statements may write, and stores what its other stores may.
	calls, stores project.Effects
	// callees holds those that have bodies, and first names the first.
	callees []*project.Node
	first   string
	// hasCall says that it has any, and stops that one may end the run.
	hasCall, stops bool
}

// groupsOf returns the footprints of the operands of each group.
func (f *file) groupsOf(node *project.Node) map[int][]footprint {
	groups := map[int][]footprint{}
	for in := range node.Instructions() {
		if !isEffect(in) {
			continue
		}
		for operand := originOf(in).Order; operand != nil; operand = operand.Outer {
			for len(groups[operand.Group]) <= operand.Index {
				groups[operand.Group] = append(groups[operand.Group], footprint{})
			}
			f.addTo(&groups[operand.Group][operand.Index], in, operand.HasStatements)
		}
	}
	return groups
}

func (f *file) addTo(print *footprint, in *ir.Instruction, isStatement bool) {
	if in.Op != ir.Call && in.Op != ir.Opaque {
		written := project.Effects{Memory: true}
		if g := f.survey.Global(in.Operands[0].Symbol); g != nil {
			written = project.Effects{Named: map[string]bool{g.Notes.Variable.Name: true}}
		} else if in.Operands[0].Kind == ir.RegisterOperand {
			// It may be a part of a global.
			written.Anything = true
		}
		if isStatement {
			print.calls.Add(written)
		} else {
			print.stores.Add(written)
		}
		return
	}
	print.calls.Add(f.survey.EffectsOf(in))
	print.stops = print.stops || f.survey.MayStop(in)
	if in.Op == ir.Opaque {
		return
	}
	callee := f.survey.CalleeOf(in)
	if callee != nil {
		print.callees = append(print.callees, callee)
	}
	if !print.hasCall {
		print.hasCall, print.first = true, f.calleeName(in)
	}
}

// rivals sums up the operands that may come before or after an instruction.
func (b *builder) rivals(in *ir.Instruction) (all footprint) {
	for operand := originOf(in).Order; operand != nil; operand = operand.Outer {
		for i, other := range b.groups[operand.Group] {
			if i == operand.Index {
				continue
			}
			all.calls.Add(other.calls)
			all.stores.Add(other.stores)
			all.callees = append(all.callees, other.callees...)
			all.stops = all.stops || other.stops
			if other.hasCall && !all.hasCall {
				all.hasCall, all.first = true, other.first
			}
		}
	}
	return all
}

// isRacy reports whether a call that may come before or after a load may change what it reads.
func (b *builder) isRacy(load *ir.Instruction, p *place) bool {
	written := b.rivals(load).calls
	if p.root == nil {
		return !written.None()
	}
	o := p.root.object
	return !o.Const && (written.Anything || o.Shared && written.Named[o.Name] || written.Memory && (!o.Shared || o.Reachable))
}

// racing does an effect between two writes that stand for its rivals. Its operands have their values before the first.
func (b *builder) racing(in *ir.Instruction, effect func(), operands []value) {
	rivals := b.rivals(in)
	race := program.Clobber{Effects: rivals.calls, Unordered: true, By: program.Writer{Kind: program.ByOperand}}
	if rivals.hasCall {
		race.By = program.CallTo(rivals.first)
	}
	if in.Op == ir.Call && !b.isOblivious(in) {
		race.Add(rivals.stores)
	} else if in.Op == ir.Call {
		race.Effects = project.Effects{}
	}
	if race.None() {
		effect()
		return
	}
	if rivals.hasCall && rivals.stores.None() {
		race.Shows = func(name string) bool {
			return slices.ContainsFunc(rivals.callees, func(callee *project.Node) bool { return callee.Shows(name) })
		}
	}
	for i := range operands {
		operands[i] = b.pinned(operands[i], dependsOnEffects)
	}
	b.beforeEffect()
	b.emit(race)
	effect()
	b.beforeEffect()
	b.emit(race)
}

// isOblivious reports whether a call neither reads nor writes anything that other code can.
func (b *builder) isOblivious(call *ir.Instruction) bool {
	model := originOf(call).Model
	return model != nil && model.Result != ir.Examined && b.survey.EffectsOf(call).None()
}

// isUnordered reports whether a call may come before or after another, and one of the two may stop the run.
func (b *builder) isUnordered(call *ir.Instruction) bool {
	rivals := b.rivals(call)
	return rivals.hasCall && (rivals.stops || b.survey.MayStop(call))
}
