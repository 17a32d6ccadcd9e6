package analysis

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/notation"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/unfold"
	"lariat/internal/linear"
	"lariat/internal/rat"
)

// function is a graph with the loops that are reported for it.
type function struct {
	unfold.Function
	unit  *unit
	loops []*Loop
	// namesakes lists the variables of each name, in order of first use.
	namesakes map[string][]*program.Variable
	// unusual lists the names that are no identifiers.
	unusual []string
}

func (u *unit) newFunction(source *program.Function) *function {
	u.assumeContracts(source)
	f := &function{unit: u, namesakes: map[string][]*program.Variable{}}
	f.Graph, f.Wanted, f.Callees = flow.Build(source), map[*flow.Block][]uint{}, &u.callees
	for _, v := range f.Graph.Vars {
		if f.namesakes[v.Name] == nil && !notation.IsIdentifier(v.Name) {
			f.unusual = append(f.unusual, v.Name)
		}
		f.namesakes[v.Name] = append(f.namesakes[v.Name], v)
	}
	alike := map[[2]int]int{}
	for _, loop := range source.Loops {
		instances, header := f.Graph.Instances[loop], [2]int{loop.Header.Start, loop.Header.End}
		repeats := f.Graph.Tangled || loop.Unsupported != "" || slices.ContainsFunc(instances, (*flow.Loop).Repeats)
		if loop.Kind != program.Inlined && (loop.Kind != program.Label || repeats) {
			// One macro may hold several loops.
			f.loops = append(f.loops, f.newLoop(source, loop))
			f.loops[len(f.loops)-1].ordinal = alike[header]
		}
		if loop.Kind != program.Inlined {
			alike[header]++
		}
	}
	return f
}

func (f *function) newLoop(in *program.Function, source *program.Loop) *Loop {
	loop := &Loop{
		Header: source.Header, Extent: source.Extent, Trailer: source.Trailer, IsUnread: program.IsUnread(source.Unsupported),
		Steps: source.Steps, Function: in.Name, Inactive: in.Inactive, IsRoutine: source.IsRoutine,
		function: f, source: source, assumptions: slices.Concat(in.Assumptions, f.unit.assumptions), unit: f.unit,
	}
	if in.Routine != nil {
		loop.FunctionHeader, loop.isInLastingFunction = in.Routine.Header, isLasting(in.Routine)
	}
	if source.Unsupported == "" {
		loop.plan = program.Plan{Target: in.Routine, Header: source.Header}
	}
	for _, instance := range f.Graph.Instances[source] {
		loop.NoExit = instance.Repeats() && !f.Graph.HasExit(instance)
		body := f.Graph.Body(instance)
		for _, b := range body {
			loop.assumptions = append(loop.assumptions, b.Assumptions...)
		}
		_, loop.writes = f.Graph.Used(body)
		loop.growing = slices.DeleteFunc(f.Graph.Computed(instance), func(v uint) bool { return f.Graph.Vars[v].Machine == program.Range{} })
	}
	return loop
}

// seal reads the loops' comments and gives the loops their keys. Their proofs then share the function.
func (f *function) seal() {
	f.IsShared = true
	digests := f.Graph.Digests()
	for _, loop := range f.loops {
		key := sha256.New()
		fmt.Fprintf(key, "%d %d %q %q %v %q", len(loop.source.Ends), len(loop.Steps), loop.source.Test, loop.source.Unsupported, f.Graph.Tangled, loop.assumptions)
		fmt.Fprint(key, loop.NoExit && loop.isInLastingFunction)
		for _, limit := range loop.source.Limits {
			if v, isVariable := limit.Of.(*program.Variable); isVariable {
				fmt.Fprintf(key, " %q %q %v %v", v.Name, limit.Name, limit.Value, limit.Compared)
			}
		}
		loop.Context = ownPart
		for _, instance := range f.Graph.Instances[loop.source] {
			digest := digests[instance.Outermost().End]
			fmt.Fprintf(key, " %d %q", instance.Head.Index-digest.Start, digest.Related)
			loop.Context += ":" + hex.EncodeToString([]byte(digest.All))
		}
		f.readClaims(loop, key)
		loop.Key, loop.Context = hex.EncodeToString(key.Sum(nil)), loop.Context+f.unit.contextOf(loop.plan.Target)
	}
}

// readClaims reads a loop's comments, and writes all that they mean to a key.
func (f *function) readClaims(loop *Loop, key io.Writer) {
	scope := notation.NewScope(slices.Concat(f.unusual, loop.source.Names), func(name string) (linear.Term, bool) {
		t, known := f.lookup(loop, name)
		fmt.Fprintf(key, " %v", linear.Names(func(v linear.Var) linear.Label { return symbolLabel(&f.Function, v) }).Term(t))
		return t, known
	})
	for _, comment := range loop.Comments {
		loop.claims = append(loop.claims, readClaim(comment, scope, loop.plan.Checks != nil))
		fmt.Fprintf(key, " %q %q %v", comment.Kind, comment.Text, loop.claims[len(loop.claims)-1].err != nil)
	}
}

// lookup returns what a name means in a comment above a loop, and makes sure that slicing keeps it.
func (f *function) lookup(loop *Loop, name string) (linear.Term, bool) {
	meaning := loop.source.Lookup(name)
	base, ordinal, _ := strings.Cut(name, "#")
	if place, _ := strconv.Atoi(ordinal); place >= 1 && place <= len(f.namesakes[base]) {
		// A header's code can add namesakes, so a number that was written without it may now point past the loop's own.
		if numbered := f.namesakes[base][place-1]; meaning == nil || f.uses(loop, numbered) || !f.uses(loop, meaning) {
			meaning = numbered
		}
	}
	switch meaning := meaning.(type) {
	case program.Number:
		return linear.Constant(rat.FromBig(meaning.Value)), true
	case *program.Variable:
		v := f.Graph.Number(meaning)
		for _, instance := range f.Graph.Instances[loop.source] {
			f.Wanted[instance.Head] = append(f.Wanted[instance.Head], v)
		}
		return f.Symbol(v).Term(), true
	}
	return linear.Term{}, false
}

// uses reports whether a loop reads a variable. It reads any constant.
func (f *function) uses(loop *Loop, e program.Expr) bool {
	v, isVariable := e.(*program.Variable)
	return !isVariable || slices.ContainsFunc(f.Graph.Instances[loop.source], func(instance *flow.Loop) bool {
		reads, _ := f.Graph.Used(f.Graph.Body(instance))
		return slices.ContainsFunc(reads, func(number uint) bool { return f.Graph.Vars[number] == v })
	})
}

// names labels the state variables of a loop so that lookup finds them again.
func (l *Loop) names() linear.Names {
	f := l.function
	return func(symbol linear.Var) linear.Label {
		number, _, _ := f.Variable(symbol)
		v := f.Graph.Vars[number]
		label := linear.Label{Name: v.Name, IsBool: v.Sort == program.Bool, Varies: slices.Contains(l.writes, number)}
		if meant, _ := l.source.Lookup(v.Name).(*program.Variable); meant != v || v.Name == "true" || v.Name == "false" {
			label.Name += "#" + strconv.Itoa(slices.Index(f.namesakes[v.Name], v)+1)
		}
		for _, limit := range l.source.Limits {
			if limit.Of == program.Expr(v) {
				label.Limits = append(label.Limits, linear.Limit{Name: limit.Name, Value: rat.FromBigInt(limit.Value), Near: rat.FromBigInt(limit.Compared)})
			}
		}
		for _, end := range l.source.Ends {
			if n, isNumber := l.source.Lookup(end.Name).(program.Number); isNumber && n.Value.Num().Cmp(end.Value) == 0 && v.Sort == program.Int {
				value := rat.FromBigInt(end.Value)
				label.Limits = append(label.Limits, linear.Limit{Name: end.Name, Value: value, Near: value, Slack: rat.Min(value.Abs().Div(rat.Int(1<<20)).Floor(), rat.Int(1<<12))})
			}
		}
		return label
	}
}

// symbolLabel gives every symbol a name of its own that is safe in SMT-LIB.
func symbolLabel(f *unfold.Function, symbol linear.Var) linear.Label {
	name := "v"
	if number, onEntry, ok := f.Variable(symbol); ok {
		name = strings.Map(func(r rune) rune {
			if r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' {
				return r
			}
			return '_'
		}, f.Graph.Vars[number].Name)
		if !notation.IsIdentifier(name) || name == "" {
			name = "_" + name
		}
		if onEntry {
			name += ".entry"
		}
	}
	return linear.Label{Name: name + "." + strconv.Itoa(int(symbol))}
}
