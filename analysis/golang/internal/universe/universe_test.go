package universe_test

import (
	"slices"
	"testing"

	"lariat/analysis/golang/internal/load"
	"lariat/analysis/golang/internal/universe"
)

func TestInitOrder(t *testing.T) {
	inputs := &load.Inputs{Path: "./root", Dependencies: map[string]*load.Dependency{
		"m/a": {Imports: map[string]string{"os": "os"}},
		"m/b": {Imports: map[string]string{"z": "m/z"}},
		"m/c": {},
		"m/z": {},
		"os":  {IsStandard: true},
	}}
	if got, want := universe.InitOrder(inputs), []string{"m/c", "m/z", "m/b", "os", "m/a"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestWhatIsLeftOut(t *testing.T) {
	for text, want := range map[string][]string{
		"func f() { unused := 1 }":                                     nil,
		"func f() { g() }; func h() { f() }":                           {"f"},
		"var a, b = 1, c; var d = 2":                                   {"a", "b"},
		"type t []unknown; func f(t) {}; func g() {}":                  {"f"},
		"type t struct{ n int; u unknown }; func f(p *t) { p.n++ }":    nil,
		"import _ \"unsafe\"\n//go:linkname v other.v\nvar v, w int\n": {"v"},
		"var w int\n//go:embed file\nvar v string\n":                   {"v"},
		// Here go/ssa panics, though the checker finds no error in f.
		"type p struct{ x int }; type int struct{ p }; func f() { _ = int{p: p{}} }; func g() {}": {"f"},
	} {
		inputs, err := new(load.Loader).Inputs(t.Context(), load.Source{Text: "package p\n" + text})
		if err != nil {
			t.Fatal(err)
		}
		u, err := universe.Shallow(inputs)
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		var got []string
		for object := range u.Own.Opaque {
			got = append(got, object.Name())
		}
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Errorf("%s: %v are left out, want %v", text, got, want)
		}
	}
}
