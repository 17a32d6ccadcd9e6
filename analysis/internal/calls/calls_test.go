package calls

import (
	"slices"
	"testing"

	"lariat/analysis/internal/program"
)

// increment returns a routine of some size that gives its argument plus 1, and sets a global if there is one.
func increment(size int, global *program.Object) *program.Callee {
	body := func() *program.Body {
		n, result := &program.Variable{Name: "n"}, &program.Variable{Name: "result"}
		n.Object = &program.Object{Variable: n}
		exit := &program.Block{}
		code := &program.Block{Then: exit, Statements: []program.Statement{
			program.Set(result, program.Binary{Op: program.Add, Left: n, Right: program.Integer(1)}),
		}}
		if global != nil {
			code.Statements = append(code.Statements, program.Set(global.Variable, n))
		}
		head := &program.Block{Then: code}
		return &program.Body{Entry: head, Exit: exit, Start: &program.Loop{Head: head}, Parameters: []*program.Variable{n}, Fixed: []bool{true}, Results: []*program.Variable{result}}
	}
	return &program.Callee{
		Routine: &program.Routine{Name: "next", Size: size, Sketch: body},
		Enter:   body, Body: func([]program.Expr, int) *program.Body { return body() },
		Summary: program.Clobber{Effects: program.Effects{Memory: true}},
	}
}

// removed returns the statements that are left of `r := callee(i)`, with i and r.
func removed(callee *program.Callee, plan program.Plan) (statements []program.Statement, i, r *program.Variable, gap *program.Gap) {
	i, r = &program.Variable{Name: "i"}, &program.Variable{Name: "r"}
	call := program.Call{Callee: callee, Arguments: []program.Expr{i}, Results: []*program.Variable{r}, What: program.Cause{Kind: program.CallOf, Subject: "next(i)"}}
	head := &program.Block{Then: &program.Block{Statements: []program.Statement{call}}}
	f := &program.Function{Entry: head, Routine: &program.Routine{Name: "caller"}}
	gap = Remove(f, &program.Body{Entry: head, Start: &program.Loop{Head: head}}, plan, func(o *program.Object) *program.Variable { return o.Variable })
	for _, b := range slices.Concat(program.SCCs(f.Entry)...) {
		statements = append(statements, b.Statements...)
	}
	return statements, i, r, gap
}

func ofType[T program.Statement](statements []program.Statement) (list []T) {
	for _, s := range statements {
		if s, is := s.(T); is {
			list = append(list, s)
		}
	}
	return list
}

func TestASmallCalleeIsCopiedIn(t *testing.T) {
	statements, i, r, _ := removed(increment(maxCopied, nil), program.Plan{})
	assigns := ofType[program.Assign](statements)
	want := program.Binary{Op: program.Add, Left: i, Right: program.Integer(1)}
	if len(assigns) != 2 || !program.Equivalent(assigns[0].Values[0], want) || assigns[1].Targets[0] != r || len(ofType[program.Call](statements)) > 0 {
		t.Errorf("got %v, want result := i + 1; r := result", statements)
	}
}

func TestALargeCalleeBecomesItsSummary(t *testing.T) {
	global := &program.Object{Name: "g", Identity: "g", Shared: true}
	global.Variable = &program.Variable{Name: "g", Object: global}
	statements, _, r, _ := removed(increment(maxCopied+1, global), program.Plan{})
	clobbers, assigns, facts := ofType[program.Clobber](statements), ofType[program.Assign](statements), ofType[program.Given](statements)
	if len(clobbers) != 1 || len(assigns) != 1 || len(facts) != 1 {
		t.Fatalf("got %v", statements)
	}
	if places := clobbers[0].Places; len(places) != 1 || places[0].Root != global {
		t.Errorf("it may write %v, want only g", places)
	}
	if unknown, _ := assigns[0].Values[0].(program.Unknown); unknown.What.Kind != program.CallOf {
		t.Errorf("its result is %v", assigns[0].Values[0])
	}
	// The summary relates the argument and g before the call to the result and g after it.
	returned, _ := facts[0].Fact.(*program.Returned)
	if returned == nil || len(returned.Operands) != 4 || !slices.Equal(returned.Operands[2:], []program.Expr{r, global.Variable}) {
		t.Errorf("its summary is of %v", returned)
	}
}

func TestACallThatCannotBeEnteredIsAGap(t *testing.T) {
	callee := increment(1, nil)
	callee.Enter = nil
	_, _, _, gap := removed(callee, program.Plan{Enters: []*program.Routine{callee.Routine}})
	if gap == nil || *gap != (program.Gap{Kind: program.MisfitCall, Subject: "next"}) {
		t.Errorf("got %v", gap)
	}
}
