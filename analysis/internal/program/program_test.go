package program

import (
	"reflect"
	"testing"
)

func sum(a, b Expr) Expr { return Binary{Op: Add, Left: a, Right: b} }

func TestResolvedReadsOnlyTheProvisosThatAreOn(t *testing.T) {
	n := &Variable{Name: "n"}
	frame, scan := Proviso{Unchanged, Named("n")}, Proviso{Scan, Named("a")}
	lost, fact := n.Forgotten(Cause{Kind: Overwritten, Subject: "n"}), Binary{Op: Less, Left: n, Right: Integer(9)}
	b := &Block{HasProvisos: true, Statements: []Statement{
		Given{Fact: Provided{Proviso: scan, Then: fact, Otherwise: Integer(1)}},
		Set(n, Provided{Proviso: frame, Then: n, Otherwise: lost}),
	}}
	for on, want := range map[Proviso][]Statement{
		{}:    {Set(n, lost)},
		frame: {Assign{}},
		scan:  {Given{Fact: fact}, Set(n, lost)},
	} {
		got, _ := b.Resolved(func(p Proviso) bool { return p == on })
		if !reflect.DeepEqual(got, want) {
			t.Errorf("with %v: got %v, want %v", on, got, want)
		}
	}
}

func TestEquivalentAndRepeatable(t *testing.T) {
	x, namesake := &Variable{Name: "x"}, &Variable{Name: "x"}
	if !Equivalent(sum(x, Integer(1)), sum(x, Integer(1))) {
		t.Error("x + 1 differs from itself")
	}
	if Equivalent(sum(x, Integer(1)), sum(x, Integer(2))) || Equivalent(x, namesake) {
		t.Error("another constant, or another variable of the same name, is taken for the same")
	}
	if !IsRepeatable(sum(x, x), 3) || IsRepeatable(sum(x, x), 2) {
		t.Error("x + x does not have three parts")
	}
	for _, e := range []Expr{Unknown{}, Choice{}, &Derived{Kind: Allocation}} {
		if IsRepeatable(sum(x, e), MaxOperand) {
			t.Errorf("a %T is taken to be the same each time", e)
		}
	}
}

func TestComponentsComeInTheOrderOfARun(t *testing.T) {
	exit, body := &Block{}, &Block{}
	head := &Block{Cond: Choice{}, Then: body, Else: exit}
	entry := &Block{Then: head}
	body.Then = head
	got := SCCs(entry)
	if len(got) != 3 || got[0][0] != entry || len(got[1]) != 2 || got[2][0] != exit {
		t.Errorf("got %v", got)
	}
}

func TestAnUnknownExpressionIsTheSubjectOfItsName(t *testing.T) {
	if SubjectOf(Cause{Kind: Expression, Subject: "n"}) != Named("n") {
		t.Error("one value has two subjects")
	}
	if SubjectOf(Cause{}) != (Subject{}) || SubjectOf(Cause{Kind: ResultOf, Subject: "n"}) == Named("n") {
		t.Error("another cause has that subject too")
	}
}
