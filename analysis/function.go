package analysis

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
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
	loops []*Loop
	// namesakes lists the variables of each name, in order of first use.
	namesakes map[string][]*program.Variable
	// unusual lists the names that are no identifiers.
	unusual []string
}

func newFunction(source *program.Function) *function {
	f := &function{namesakes: map[string][]*program.Variable{}}
	f.Graph, f.Wanted = flow.Build(source), map[*flow.Block][]uint{}
	for _, v := range f.Graph.Vars {
		if f.namesakes[v.Name] == nil && !notation.IsIdentifier(v.Name) {
			f.unusual = append(f.unusual, v.Name)
		}
		f.namesakes[v.Name] = append(f.namesakes[v.Name], v)
	}
	for _, loop := range source.Loops {
		instances := f.Graph.Instances[loop]
		repeats := f.Graph.Tangled || loop.Unsupported != "" || slices.ContainsFunc(instances, (*flow.Loop).Repeats)
		if loop.Kind == program.Written || loop.Kind == program.Label && repeats {
			f.loops = append(f.loops, f.newLoop(source, loop))
		}
	}
	return f
}

func (f *function) newLoop(in *program.Function, source *program.Loop) *Loop {
	loop := &Loop{
		Header: source.Header, Extent: source.Extent, Function: in.Name, Inactive: in.Inactive,
		function: f, source: source, assumptions: slices.Clone(in.Assumptions),
	}
	for _, instance := range f.Graph.Instances[source] {
		loop.NoExit = instance.Repeats() && !f.Graph.HasExit(instance)
		body := f.Graph.Body(instance)
		for _, b := range body {
			loop.assumptions = append(loop.assumptions, b.Assumptions...)
		}
		loop.growing = slices.DeleteFunc(f.Graph.Computed(instance), func(v uint) bool { return f.Graph.Vars[v].Machine == program.Range{} })
	}
	return loop
}

// seal reads the loops' comments and gives the loops their keys.
func (f *function) seal() {
	digests := f.Graph.Digests()
	for _, loop := range f.loops {
		key := sha256.New()
		fmt.Fprintf(key, "%q %v %q", loop.source.Unsupported, f.Graph.Tangled, loop.assumptions)
		for _, limit := range loop.source.Limits {
			if v, isVariable := limit.Of.(*program.Variable); isVariable {
				fmt.Fprintf(key, " %q %q %v %v", v.Name, limit.Name, limit.Value, limit.Compared)
			}
		}
		loop.Context = "at"
		for _, instance := range f.Graph.Instances[loop.source] {
			digest := digests[instance.Outermost().End]
			fmt.Fprintf(key, " %d %q", instance.Head.Index-digest.Start, digest.Related)
			loop.Context += " " + hex.EncodeToString([]byte(digest.All))
		}
		scope := notation.Scope{Unusual: slices.Concat(f.unusual, loop.source.Names), Lookup: func(name string) (linear.Term, bool) {
			t, known := f.lookup(loop, name)
			fmt.Fprintf(key, " %v", linear.Names(f.symbolLabel).Term(t))
			return t, known
		}}
		for _, comment := range loop.Comments {
			loop.claims = append(loop.claims, readClaim(comment, scope))
			fmt.Fprintf(key, " %q %q %v", comment.Kind, comment.Text, loop.claims[len(loop.claims)-1].err != nil)
		}
		loop.Key = hex.EncodeToString(key.Sum(nil))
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
		label := linear.Label{Name: v.Name, IsBool: v.Sort == program.Bool}
		for _, instance := range f.Graph.Instances[l.source] {
			label.Varies = slices.Contains(instance.Writes, number)
		}
		if meant, _ := l.source.Lookup(v.Name).(*program.Variable); meant != v || v.Name == "true" || v.Name == "false" {
			label.Name += "#" + strconv.Itoa(slices.Index(f.namesakes[v.Name], v)+1)
		}
		for _, limit := range l.source.Limits {
			if limit.Of == program.Expr(v) {
				label.Limits = append(label.Limits, linear.Limit{Name: limit.Name, Value: rat.FromBigInt(limit.Value), Near: rat.FromBigInt(limit.Compared)})
			}
		}
		return label
	}
}

// symbolLabel gives every symbol a name of its own that is safe in SMT-LIB.
func (f *function) symbolLabel(symbol linear.Var) linear.Label {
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
