package flow

import (
	"slices"
	"strings"
	"testing"

	"lariat/analysis/internal/program"
	"lariat/analysis/while"
)

// build returns the graph of a while program, and its loops in source order.
func build(t *testing.T, text string) (g *Graph, loops []*Loop) {
	t.Helper()
	unit := while.Lower(t.Context(), text)
	if len(unit.Errors) > 0 {
		t.Fatal(unit.Errors)
	}
	g = Build(unit.Functions[0])
	for _, source := range unit.Functions[0].Loops {
		loops = append(loops, g.Instances[source]...)
	}
	return g, loops
}

func names(g *Graph, numbers []uint) string {
	var list []string
	for _, n := range numbers {
		list = append(list, g.Vars[n].Name)
	}
	slices.Sort(list)
	return strings.Join(list, " ")
}

func TestEveryEdgeGoesForwardOrToAHead(t *testing.T) {
	g, loops := build(t, "while (i < n) { while (j < i) { j := j + 1; } i := i + 1; } while (k > 0) { k := k - 1; }")
	if len(loops) != 3 || loops[1].Parent != loops[0] || loops[2].Parent != nil {
		t.Fatalf("the loops are not a nest of two and one more: %v", loops)
	}
	for _, b := range g.Blocks {
		for _, next := range b.successors() {
			if next.Index <= b.Index && (next.Heads() == nil || !next.Heads().Holds(b)) {
				t.Errorf("block %d goes back to %d", b.Index, next.Index)
			}
		}
	}
}

func TestSlicingKeepsWhatTheTestsDependOn(t *testing.T) {
	g, loops := build(t, "while (i < n) { sum := sum + i; d := k; i := i + d; }")
	g.Slice(t.Context(), nil)
	if got := names(g, loops[0].Writes); got != "d i" {
		t.Errorf("it writes %q", got)
	}
	if got := names(g, g.Controlling(loops[0], nil)); got != "d i k n" {
		t.Errorf("its tests depend on %q", got)
	}
}

func TestEachExcerptKeepsMoreTests(t *testing.T) {
	g, loops := build(t, "while (i < n) { if (j > 9) { break; } if (i > 5) { j := j + 2; } if (z > 0) { y := 1; } i := i + 1; }")
	for tests, want := range map[Tests]int{Own: 1, Guards: 2, Related: 3, All: 4} {
		if got := g.Take(loops[0], Excerpt{Tests: tests}).Tests; got != want {
			t.Errorf("choice %d keeps %d tests, want %d", tests, got, want)
		}
	}
}

func TestADigestCoversOnlyRelatedCode(t *testing.T) {
	digest := func(before string) Digest {
		g, loops := build(t, before+" while (i < n) { i := i + k; }")
		return g.Digests()[loops[len(loops)-1].End]
	}
	const between = " while (w > 0) { w := w - 1; }"
	first, unrelated, related := digest("z := 1;"+between+"k := 1;"), digest("z := 2;"+between+"k := 1;"), digest("z := 1;"+between+"k := 2;")
	if unrelated.Related != first.Related || unrelated.All == first.All || related.Related == first.Related {
		t.Error("an edit to z must change only All, and one to k must change Related")
	}
}

func TestAJumpIntoALoopIsUndoneByCopying(t *testing.T) {
	head, middle := &program.Block{Cond: program.Choice{}}, &program.Block{}
	head.Then, middle.Then = middle, head
	source := &program.Loop{Head: head}
	g := Build(&program.Function{Entry: &program.Block{Cond: program.Choice{}, Then: head, Else: middle}, Loops: []*program.Loop{source}})
	if instances := g.Instances[source]; g.Tangled || len(instances) != 1 || instances[0].Size() != 2 || len(g.Blocks) != 5 {
		t.Errorf("got %d blocks and the loops %v", len(g.Blocks), instances)
	}
}
