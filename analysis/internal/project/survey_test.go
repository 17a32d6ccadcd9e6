package project_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/project"
)

// surveyed gives a printed module the least notes of debug mode. A call of `@abort` gets a model, and any other without a body has none.
func surveyed(t *testing.T, rule ir.MemoryRule, text string) *project.Survey {
	t.Helper()
	m, err := ir.Parse("module \"m\" pointer 64\n" + text)
	if err != nil {
		t.Fatal(err)
	}
	m.Debug = &ir.ModuleDebug{Memory: rule}
	for _, g := range m.Globals {
		g.Notes.Variable = &ir.Variable{Name: g.Name}
	}
	for _, f := range m.Functions {
		if !f.HasBody() {
			continue
		}
		f.Debug = &ir.FunctionDebug{Name: f.Name, Registers: make([]*ir.Variable, len(f.Registers))}
		for in := range f.Instructions() {
			if in.Op == ir.Call && in.Operands[0].Symbol == "abort" {
				in.Origin = &ir.Origin{Model: &ir.Model{Control: ir.NeverReturns, Writes: ir.Anything}}
			}
		}
	}
	return project.NewSurvey(m)
}

func function(header string, body ...string) string {
	return "func " + header + " {\nb0:\n" + strings.Join(body, "\n") + "\n}\n"
}

const surroundings = "global @a size 4 align 4\nglobal @b size 4 align 4\nfunc @abort()\nfunc @other(ptr)\n"

func worded(e project.Effects) string {
	if e.Anything {
		return "anything"
	}
	words := slices.Sorted(maps.Keys(e.Named))
	if e.Memory {
		words = append(words, "memory")
	}
	return strings.Join(words, " ")
}

var effectful = surroundings +
	function("@pure(%0:ptr)", "%1:i32 = load %0", "return") +
	function("@named()", "store @a, 1:i32", "return") +
	function("@pointed(%0:ptr)", "%1:ptr = offset %0, 4:i64, 1:i64", "store %1, 1:i32", "return") +
	function("@both(%0:ptr)", "call @named", "call @pointed, %0", "return") +
	function("@unseen()", "call @other, @b", "return") +
	function("@fatal(%0:i1)", "branch %0 -> b1, b2", "b1:", "call @named", "jump -> b3", "b2:", "store @b, 1:i32", "return", "b3:", "call @abort", "return")

func TestSurveyFindsEffects(t *testing.T) {
	s := surveyed(t, ir.Typed, effectful)
	for name, want := range map[string][2]string{
		"pure": {"", ""}, "named": {"a", "a"}, "pointed": {"memory", "memory"}, "both": {"a memory", "a memory"},
		"unseen": {"anything", "anything"}, "fatal": {"anything", "b"},
	} {
		if node := s.Node(name); [2]string{worded(node.Effects), worded(node.Leaves)} != want {
			t.Errorf("%s may change %q and leave %q, want %q", name, worded(node.Effects), worded(node.Leaves), want)
		}
	}
	if !s.Assigned["a"] || s.Addressed["a"] || !s.Addressed["b"] {
		t.Errorf("assigned: %v; addressed: %v", s.Assigned, s.Addressed)
	}
	if !s.Node("both").Shows("a") || s.Node("both").Shows("b") {
		t.Error("a function must show what its callees write by name, and no more")
	}
	if !s.Node("fatal").Stops || s.Node("both").Stops {
		t.Error("only a function that may end the run stops")
	}
}

func TestACallerInASafeLanguageMaySeeWritesBeforeAPanic(t *testing.T) {
	if got := worded(surveyed(t, ir.Safe, effectful).Node("fatal").Leaves); got != "anything" {
		t.Errorf("it leaves %q", got)
	}
}

func TestSurveyFindsWhatBecomesOfAParameter(t *testing.T) {
	s := surveyed(t, ir.Typed, effectful+
		function("@tests(%0:ptr)", "%1:i1 = eq %0, null", "return")+
		function("@stores(%0:ptr)", "store @a, %0", "return")+
		function("@returns(%0:ptr) (ptr)", "%1:ptr = offset %0, 1:i64, 1:i64", "return %1"))
	for name, want := range map[string][2]bool{"pure": {true, true}, "tests": {true, true}, "pointed": {true, false}, "stores": {}, "returns": {}} {
		if node := s.Node(name); [2]bool{node.Borrows(0), node.OnlyReads(0)} != want {
			t.Errorf("%s: borrows is %v and only reads is %v, want %v", name, node.Borrows(0), node.OnlyReads(0), want)
		}
	}
}

func TestSurveyFindsRecursion(t *testing.T) {
	s := surveyed(t, ir.Typed, surroundings+
		function("@leaf()", "return")+
		function("@even()", "call @odd", "return")+
		function("@odd()", "store @a, 1:i32", "call @leaf", "call @even", "return")+
		function("@top()", "call @even", "call @other, @leaf", "return"))
	even, top, leaf := s.Node("even"), s.Node("top"), s.Node("leaf")
	if len(even.Cycle) != 2 || top.Cycle != nil || worded(even.Leaves) != "a" {
		t.Errorf("the cycles have %d and %d members, and the first leaves %q", len(even.Cycle), len(top.Cycle), worded(even.Leaves))
	}
	if !top.Repeats || leaf.Repeats || top.Height <= even.Height || even.Height <= leaf.Height {
		t.Errorf("top: %+v; leaf: %+v", top, leaf)
	}
	if !leaf.IsExposed || even.IsExposed || top.IsMentioned {
		t.Error("only a function whose address is handed out is exposed")
	}
}
