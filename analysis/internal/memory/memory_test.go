package memory

import (
	"slices"
	"testing"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
)

func member(pointer *program.Variable, name string) *program.Derived {
	spelt := pointer.Name + "->" + name
	return &program.Derived{
		Kind: program.Load, Operands: []program.Expr{pointer}, Place: &program.Place{Base: "record", Path: []string{name}},
		Name: spelt, Own: true, What: program.Cause{Kind: program.MemoryRead, Subject: spelt},
	}
}

// loopOver removes the memory from `while (test) { statement }`, and returns the head.
func loopOver(t *testing.T, test program.Expr, statement program.Statement, aliasing program.Aliasing) *program.Block {
	t.Helper()
	head := &program.Block{Cond: test}
	head.Then = &program.Block{Statements: []program.Statement{statement}, Then: head}
	if gap := Remove(&program.Function{Entry: &program.Block{Then: head}}, Rules{Aliasing: aliasing}); gap != nil {
		t.Fatal(gap)
	}
	return head
}

// valueOf returns the last value that a block gives a variable, with the provisos of one kind on.
func valueOf(b *program.Block, v program.Expr, on program.ProvisoKind) (value program.Expr) {
	statements, _ := b.Resolved(func(p program.Proviso) bool { return p.Kind == on })
	for _, s := range statements {
		assign, _ := s.(program.Assign)
		for i, target := range assign.Targets {
			if v == program.Expr(target) {
				value = assign.Values[i]
			}
		}
	}
	return value
}

func always(*program.Place, *program.Place, program.Kinship) (bool, ir.Assumption) {
	return true, ir.Assumption{}
}

var s, p = &program.Variable{Name: "s", IsPointer: true}, &program.Variable{Name: "p", IsPointer: true}

func TestAStoreToTheSamePlaceSetsItsCell(t *testing.T) {
	head := loopOver(t, member(s, "len"), program.Store{To: member(s, "len"), Value: sub(member(s, "len"), one)}, always)
	if got := valueOf(head.Then, head.Cond, ""); !program.Equivalent(got, sub(head.Cond, one)) {
		t.Errorf("got %v, want s->len - 1", got)
	}
}

func TestAStoreThatMayOverlapForgetsACellUnlessAssumedNotTo(t *testing.T) {
	head := loopOver(t, member(s, "len"), program.Store{To: member(p, "other"), Value: zero}, always)
	unknown, _ := valueOf(head.Then, head.Cond, "").(program.Unknown)
	want := program.Cause{Kind: program.ChangedBy, Subject: "s->len", By: program.Writer{Kind: program.ByStore, Name: "p->other"}}
	if unknown.What != want {
		t.Errorf("it is lost for the cause %v, want %v", unknown.What, want)
	}
	if got := valueOf(head.Then, head.Cond, program.Unchanged); got != nil {
		t.Errorf("under the frame assumption it becomes %v", got)
	}
}

func TestAStoreToTheSameMemberIsNeverAssumedAway(t *testing.T) {
	head := loopOver(t, member(s, "len"), program.Store{To: member(p, "len"), Value: zero}, always)
	if _, isLost := valueOf(head.Then, head.Cond, program.Unchanged).(program.Unknown); !isLost {
		t.Error("s->len outlives a store to p->len")
	}
}

func TestARuleThatSeparatesPlacesLeavesItsAssumption(t *testing.T) {
	strict := ir.Assumption{Kind: ir.StrictAliasing}
	never := func(*program.Place, *program.Place, program.Kinship) (bool, ir.Assumption) { return false, strict }
	head := loopOver(t, member(s, "len"), program.Store{To: member(p, "other"), Value: zero}, never)
	if got := valueOf(head.Then, head.Cond, ""); got != nil || !slices.Contains(head.Then.Assumptions, strict) {
		t.Errorf("it becomes %v, assuming %v", got, head.Then.Assumptions)
	}
}

func TestAWalkAlongLinksGetsAGhost(t *testing.T) {
	next := member(p, "next")
	next.Shape, next.Pointee = program.Node, "record"
	head := loopOver(t, p, program.Set(p, next), always)
	var counted []string
	for _, statement := range head.Then.Statements {
		assign, _ := statement.(program.Assign)
		for _, v := range assign.Targets {
			if v.IsGhost && v.Counts == program.Links {
				counted = append(counted, v.Of)
			}
		}
	}
	if !slices.Contains(counted, "p") {
		t.Errorf("the lengths of %q are kept, want that of p", counted)
	}
}
