package abstract

import (
	"iter"
	"slices"
	"strings"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/project"
	"lariat/internal/source"
)

// A contract is checked at the start of the callee's body. A function without a body has a stand-in for that,
// which only the graph for such a check calls, on a branch just before the real call.

// listContracts gives a unit the functions with a contract, those whose calls are to be checked, and the obstacles for calls that cannot be.
func (f *file) listContracts(unit *program.Unit) {
	for _, node := range f.definitions() {
		r := f.routines[node]
		// Each file of a Go package has its own check. A function in a C header may mean something else in each file that includes it.
		isOwn := !r.IsElsewhere || !f.isSafe()
		if isOwn && !node.Debug.IsImported && !r.IsStandIn {
			unit.Checked = append(unit.Checked, r)
		}
		if len(r.Contract) == 0 {
			continue
		}
		unit.Contracted = append(unit.Contracted, r)
		at, isExposed := r.Header, r.IsExposed
		if r.IsStandIn {
			at, isExposed = f.addressOf(node.Debug.StandsFor, r.Header)
		}
		obstacle := program.Obstacle{Kind: program.ContractByPointer, Span: at, Subject: r.Name}
		if isOwn && isExposed && !slices.Contains(unit.Obstacles, obstacle) {
			unit.Obstacles = append(unit.Obstacles, obstacle)
		}
	}
}

// addressOf finds where the module uses a function other than by calling it. Data has no place of its own, and gets the one that is given.
func (f *file) addressOf(symbol string, ofData source.Span) (at source.Span, isTaken bool) {
	for _, node := range f.survey.Nodes {
		for in, span := range placed(node) {
			operands := in.Operands
			if in.Op == ir.Call {
				operands = operands[1:]
			}
			if slices.ContainsFunc(operands, func(o ir.Operand) bool { return o.Kind == ir.SymbolOperand && o.Symbol == symbol }) {
				return span, true
			}
		}
	}
	for _, g := range f.module.Globals {
		for _, address := range g.Addresses {
			if address.Symbol == symbol {
				return ofData, true
			}
		}
	}
	return source.Span{}, false
}

// placed yields each instruction of a function with its place in the source.
func placed(node *project.Node) iter.Seq2[*ir.Instruction, source.Span] {
	return func(yield func(*ir.Instruction, source.Span) bool) {
		for label, block := range node.Blocks {
			for i := range block {
				if !yield(&block[i], node.Notes.Span(ir.Label(label), i)) {
					return
				}
			}
		}
	}
}

// standInSites returns a site for each call of a function that has a stand-in.
func (f *file) standInSites(caller *project.Node) (sites []program.Site) {
	if len(f.standIns) == 0 {
		return nil
	}
	for in, span := range placed(caller) {
		if in.Op != ir.Call {
			continue
		}
		for _, node := range f.standIns[in.Operands[0].Symbol] {
			sites = append(sites, program.Site{Callee: f.routines[node], Span: span})
		}
	}
	return sites
}

// callStandIn hands the arguments of a call to the stand-in that the graph is to check, if it is this callee's.
func (b *builder) callStandIn(in *ir.Instruction, arguments []value) {
	standIns := b.standIns[in.Operands[0].Symbol]
	at := slices.IndexFunc(standIns, func(node *project.Node) bool { return b.routines[node] == b.plan.Checks })
	if at < 0 {
		return
	}
	node, callee := standIns[at], &program.Callee{Routine: b.plan.Checks, NeverStops: true}
	cause := program.Cause{Kind: program.CallOf, Subject: originOf(in).Text}
	call := program.Call{What: cause, At: b.span, IsUnordered: b.isUnordered(in), Callee: callee}
	if fitsParameters(in, node) {
		callee.Enter = func() *program.Body { return b.ownBody(node, false, false) }
		for i := range node.Parameters {
			call.Arguments = append(call.Arguments, b.settled(b.passed(callee, node, i, arguments[i])).expr)
		}
	}
	// A run that goes this way ends here, so the real call learns nothing from the stand-in.
	aside := &program.Block{Statements: []program.Statement{call}, Assumptions: slices.Clone(b.block.Assumptions)}
	either := maybe(cause)
	b.jumpIf(program.Choice{Sort: either.Sort, Range: either.Range}, aside)
}

// keepGlobalsOfStandIn lets a contract from another module name the globals that only the callees of its function use there.
func (b *builder) keepGlobalsOfStandIn() {
	if b.node.Debug.StandsFor == "" {
		return
	}
	for name := b.start.source.Scope; name != nil; name = name.Outer {
		isNamed := slices.ContainsFunc(b.node.Debug.Contract, func(r ir.Requirement) bool { return strings.Contains(r.Text, name.Name) })
		if isNamed && b.globals[name.Variable] != nil {
			b.sharedStorage(name.Variable)
		}
	}
}
