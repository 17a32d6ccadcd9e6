package goal

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/notation"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/unfold"
	"lariat/internal/linear"
	"lariat/internal/rat"
)

// Function is a graph with the loops that are reported for it.
type Function struct {
	unfold.Function
	unit  *Unit
	loops []*Goal
	// Namesakes lists the variables of each name, in order of first use.
	Namesakes map[string][]*program.Variable
	// unusual lists the names that are no identifiers.
	unusual []string
}

func (u *Unit) newFunction(source *program.Function) *Function {
	u.assumeContracts(source)
	f := &Function{unit: u, Namesakes: map[string][]*program.Variable{}}
	f.Graph, f.Wanted, f.Callees = flow.Build(source), map[*flow.Block][]uint{}, &u.callees
	for _, v := range f.Graph.Vars {
		if f.Namesakes[v.Name] == nil && !notation.IsIdentifier(v.Name) {
			f.unusual = append(f.unusual, v.Name)
		}
		f.Namesakes[v.Name] = append(f.Namesakes[v.Name], v)
	}
	alike := map[[2]int]int{}
	for _, loop := range source.Loops {
		instances, header := f.Graph.Instances[loop], [2]int{loop.Header.Start, loop.Header.End}
		repeats := f.Graph.Tangled || loop.Unsupported != nil || slices.ContainsFunc(instances, (*flow.Loop).Repeats)
		if loop.Kind != program.Inlined && (loop.Kind != program.Label || repeats) {
			// One macro may hold several loops.
			f.loops = append(f.loops, f.newLoop(source, loop))
			f.loops[len(f.loops)-1].Ordinal = alike[header]
		}
		if loop.Kind != program.Inlined {
			alike[header]++
		}
	}
	return f
}

func (f *Function) newLoop(in *program.Function, source *program.Loop) *Goal {
	loop := &Goal{
		Header: source.Header, Extent: source.Extent, Trailer: source.Trailer, IsUnread: source.Unsupported.IsFaulty(),
		Steps: source.Steps, FunctionName: in.Name, Inactive: in.Inactive, IsRoutine: source.IsRoutine,
		Function: f, Source: source, Assumptions: slices.Concat(in.Assumptions, f.unit.Assumptions), Unit: f.unit,
	}
	if in.Routine != nil {
		loop.FunctionHeader, loop.IsInLastingFunction = in.Routine.Header, isLasting(in.Routine)
	}
	if source.Unsupported == nil {
		loop.Plan = program.Plan{Target: in.Routine, Header: source.Header}
	}
	for _, instance := range f.Graph.Instances[source] {
		loop.NoExit = instance.Repeats() && !f.Graph.HasExit(instance)
		body := f.Graph.Body(instance)
		for _, b := range body {
			loop.Assumptions = append(loop.Assumptions, b.Assumptions...)
		}
		reads, writes := f.Graph.Used(body)
		loop.Writes = writes
		readsShared := slices.ContainsFunc(reads, func(v uint) bool { return f.Graph.Vars[v].IsShared() })
		loop.MayRace = loop.MayRace || source.AwaitsInput && readsShared
		loop.Growing = slices.DeleteFunc(f.Graph.Computed(instance), func(v uint) bool { return f.Graph.Vars[v].Machine == program.Range{} })
	}
	return loop
}

// seal reads the loops' comments and gives the loops their keys. Their proofs then share the function.
func (f *Function) seal() {
	f.IsShared = true
	digests := f.Graph.Digests()
	for _, loop := range f.loops {
		key := sha256.New()
		fmt.Fprintf(key, "%d %d %q %v %v %#v", len(loop.Source.Ends), len(loop.Steps), loop.Source.Test, loop.Source.Unsupported, f.Graph.Tangled, loop.Assumptions)
		fmt.Fprint(key, loop.NoExit && loop.IsInLastingFunction, loop.MayRace, loop.Source.TakesMemory)
		for _, limit := range loop.Source.Limits {
			if v, isVariable := limit.Of.(*program.Variable); isVariable {
				fmt.Fprintf(key, " %q %q %v %v", v.Name, limit.Name, limit.Value, limit.Compared)
			}
		}
		loop.Context = ownPart
		for _, instance := range f.Graph.Instances[loop.Source] {
			digest := digests[instance.Outermost().End]
			fmt.Fprintf(key, " %d %q", instance.Head.Index-digest.Start, digest.Related)
			loop.Context += ":" + hex.EncodeToString([]byte(digest.All))
		}
		f.readClaims(loop, key)
		loop.Key, loop.Context = hex.EncodeToString(key.Sum(nil)), loop.Context+f.unit.contextOf(loop.Plan.Target)
	}
}

// readClaims reads a loop's comments, and writes all that they mean to a key.
func (f *Function) readClaims(loop *Goal, key io.Writer) {
	scope := notation.NewScope(slices.Concat(f.unusual, loop.Source.Names), func(name string) (linear.Term, bool) {
		t, known := f.lookup(loop, name)
		fmt.Fprintf(key, " %v", linear.Names(func(v linear.Var) linear.Label { return linear.Label{Name: SymbolName(&f.Function, v)} }).Term(t))
		return t, known
	})
	// Stored invariants relate references as 0 and 1. They are proved in that sense, so only a contract, which is assumed, has to be refused.
	if loop.IsCallCheck() {
		scope.IsReference = func(symbol linear.Var) bool { return loop.Variable(symbol).IsReference() }
	}
	scope.HasOctal = f.unit.isCompiled()
	for _, comment := range loop.Comments {
		loop.Claims = append(loop.Claims, readClaim(comment, scope, loop.IsCallCheck()))
		fmt.Fprintf(key, " %q %q %v", comment.Kind, comment.Text, loop.Claims[len(loop.Claims)-1].Flaw != nil)
	}
}

// lookup returns what a name means in a comment above a loop, and makes sure that slicing keeps it.
func (f *Function) lookup(loop *Goal, name string) (linear.Term, bool) {
	meaning := loop.Source.Lookup(name)
	base, ordinal, _ := strings.Cut(name, "#")
	if place, _ := strconv.Atoi(ordinal); place >= 1 && place <= len(f.Namesakes[base]) {
		// A header's code can add namesakes, so a number that was written without it may now point past the loop's own.
		if numbered := f.Namesakes[base][place-1]; meaning == nil || f.uses(loop, numbered) || !f.uses(loop, meaning) {
			meaning = numbered
		}
	}
	switch meaning := meaning.(type) {
	case program.Number:
		return linear.Constant(rat.FromBig(meaning.Value)), true
	case *program.Variable:
		loop.Assumptions = append(loop.Assumptions, f.unit.finite(ir.FiniteInComment, meaning)...)
		v := f.Graph.Number(meaning)
		for _, instance := range f.Graph.Instances[loop.Source] {
			f.Wanted[instance.Head] = append(f.Wanted[instance.Head], v)
		}
		return f.Symbol(v).Term(), true
	}
	return linear.Term{}, false
}

// uses reports whether a loop reads a variable. It reads any constant.
func (f *Function) uses(loop *Goal, e program.Expr) bool {
	v, isVariable := e.(*program.Variable)
	return !isVariable || slices.ContainsFunc(f.Graph.Instances[loop.Source], func(instance *flow.Loop) bool {
		reads, _ := f.Graph.Used(f.Graph.Body(instance))
		return slices.ContainsFunc(reads, func(number uint) bool { return f.Graph.Vars[number] == v })
	})
}

// isLasting finds `main`, a function that promises not to return, and one that is only handed out as a task or a handler.
func isLasting(r *program.Routine) bool {
	return r.Name == "main" || r.NoReturn || r.IsExposed && len(r.Callers) == 0
}
