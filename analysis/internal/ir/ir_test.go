package ir_test

import (
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"lariat/analysis/internal/ir"
	"lariat/internal/source"
)

func everything(t testing.TB) string {
	text, err := os.ReadFile("testdata/everything.ir")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func parse(t *testing.T, text string) *ir.Module {
	t.Helper()
	m, err := ir.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestPrintingGivesBackWhatWasParsed(t *testing.T) {
	text := everything(t)
	if diff := cmp.Diff(text, parse(t, text).Text(ir.WithSpans)); diff != "" {
		t.Error(diff)
	}
}

func TestTheHashFollowsTheMeaningAlone(t *testing.T) {
	text := everything(t)
	original := parse(t, text)
	for change, keepsHash := range map[[2]string]bool{
		{"a b.c", "moved.c"}:         true,
		{"%größe", "%size"}:          true,
		{"at 10 20", "at 90 99"}:     true,
		{"add strict", "add"}:        false,
		{"-1:i32", "-3:i32"}:         false,
		{"@text + -1", "@text"}:      false,
		{" big-endian", ""}:          false,
		{`class "int"`, `class "x"`}: false,
	} {
		changed := parse(t, strings.ReplaceAll(text, change[0], change[1]))
		if changed.Hash() == original.Hash() != keepsHash {
			t.Errorf("%q: want the hash kept: %v", change, keepsHash)
		}
		if changed.Functions[2].Hash() != original.Functions[2].Hash() {
			t.Errorf("%q changed the hash of another function", change)
		}
	}
}

func TestWhatIsNotWellFormedIsRefused(t *testing.T) {
	const unsuited = "do not suit it"
	for body, want := range map[string]string{
		"%1:i32 = add %0, 1:i64":          unsuited,
		"%1:i64 = add %0, %0":             unsuited,
		"%1:i32 = fadd %0, %0":            unsuited,
		"%1:i32 = zext %0":                unsuited,
		"%1:ptr = bitcast %0":             unsuited,
		"%1:i1 = slt null, null":          unsuited,
		"%1:i1 = load null":               unsuited,
		"%1:ptr = offset null, %0, 1:i64": unsuited,
		"check 1:i1, null":                unsuited,
		"call %0":                         unsuited,
		"move %0":                         unsuited,
		"%1:i32 = and strict %0, %0":      "attribute",
		"opaque":                          "lacks its reason",
		"store $0, %0":                    "does not exist",
		"store null, %1":                  "does not exist",
		"%2:i32 = move %0":                "has no type",
		"return %0":                       "its only terminator",
		"jump -> b0\nb1:":                 "is the entry",
		"branch 1:i1 -> b1\nb1:":          "needs 2 targets",
		"return\nb1:":                     unsuited,
		"jump -> b1\nb1:\nb2:":            "b1 is empty",
		"%0:i64 = move 1:i64":             "line 4: %0 has the type i32",
		"%1:i65 = move 1:i65":             `line 4: "i65" is no type`,
		"%99999999999:i32 = move %0":      "line 4: expected % and an index",
		"leap":                            `line 4: "leap" is no instruction`,
		`trap "open`:                      "line 4: a string is not well formed",
		"%1:i32 = move %0 %0":             `line 4: unexpected "%0"`,
		"return %0\n}\nfunc @f() (i32) {\nb0:\n%0:i32 = move 0:i32": "@f: the name is taken",
		"switch %0, 1:i32, 1:i32 -> b1, b1, b1\nb1:":                unsuited,
	} {
		_, err := ir.Parse("module pointer 64\nfunc @f(%0:i32) (i32) {\nb0:\n" + body + "\nreturn %0\n}")
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", body, err, want)
		}
	}
	for global, want := range map[string]string{
		`global @g size 1 align 3`:                                  "power of two",
		`global @g size 1 align 1 = "ab"`:                           "longer than",
		`global external @g size 1 align 1 = "a"`:                   "has content",
		"global @g size 12 align 4\naddress 8 = @g":                 "outside the object",
		"global @g size 16 align 8\naddress 0 = @g\naddress 4 = @g": "overlaps",
	} {
		if _, err := ir.Parse("module pointer 64\n" + global); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", global, err, want)
		}
	}
}

func TestTheBuilderDropsWhatIsDeadAndNumbersTheRestInOrder(t *testing.T) {
	target := ir.Target{PointerBits: 64}
	b := ir.NewBuilder(target, "f", ir.Exported, ir.Signature{Parameters: []ir.Type{ir.I32}, Results: []ir.Type{ir.I32}})
	b.Register(ir.I8, "unused")
	skipped := b.Register(ir.I32, "odd name")
	exit, head := b.NewBlock(), b.NewBlock()
	b.Name(b.Parameter(0), "n")
	b.Jump(head)
	b.Move(skipped, ir.Constant(ir.I32, 1))
	b.Start(head)
	b.Span = source.Span{Start: 1, End: 2}
	b.Branch(b.Binary(ir.SLt, b.Parameter(0), b.Resize(ir.Constant(ir.I8, -1), ir.I32, true)), head, exit)
	b.Start(exit)
	b.Do(ir.Return, skipped)
	built := &ir.Module{Target: target, Functions: []*ir.Function{b.Finish()}}

	want := parse(t, `module pointer 64
func @f(%n.0:i32) (i32) {
b0:
  %odd_name.1:i32 = move undefined:i32
  jump -> b1
b1:
  %2:i1 = slt %n.0, -1:i32 at 1 2
  branch %2 -> b1, b2 at 1 2
b2:
  return %odd_name.1 at 1 2
}`)
	if diff := cmp.Diff(want, built); diff != "" {
		t.Error(diff)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(everything(f))
	f.Fuzz(func(t *testing.T, text string) {
		if m, err := ir.Parse(text); err == nil && parse(t, m.Text(ir.WithSpans)).Text(ir.WithSpans) != m.Text(ir.WithSpans) {
			t.Errorf("it changes when it is read back:\n%s", m)
		}
	})
}
