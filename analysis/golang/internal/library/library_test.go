package library_test

import (
	"slices"
	"testing"

	"lariat/analysis/golang"
	"lariat/analysis/internal/ir"
)

// modelsIn returns the model of each call in a body, by the callee's name.
func modelsIn(t *testing.T, body string) map[string]*ir.Model {
	t.Helper()
	const start = `package p

import ("bufio"; "encoding/json"; "os"; "sort"; "strings")

func f(s string, r *bufio.Reader, a []int, page struct{ Left, own int }) {
`
	read := golang.Read(t.Context(), start+body+"\n}")
	if len(read.Errors) > 0 || read.Module.Functions[0].Debug.Unsupported != nil {
		t.Fatalf("the text was not read: %v %v", read.Errors, read.Warnings)
	}
	models := map[string]*ir.Model{}
	for in := range read.Module.Functions[0].Instructions() {
		if in.Op == ir.Call {
			models[in.Origin.Model.Name] = in.Origin.Model
		}
	}
	return models
}

func TestModels(t *testing.T) {
	models := modelsIn(t, `
		strings.IndexByte(s, '/')
		strings.Map(nil, s)
		r.ReadRune()
		r.UnreadByte()
		sort.Ints(a)
		json.Unmarshal(nil, &page)
		os.Exit(1)`)
	for name, holds := range map[string]func(*ir.Model) bool{
		// The length of the string is in the second register.
		"strings.IndexByte": func(m *ir.Model) bool {
			return m.Ensures == "-1 <= r0 && r0 < a1" && m.Writes == ir.Nothing && m.Assumptions == nil
		},
		"strings.Map":  func(m *ir.Model) bool { return m.Writes == ir.Anything && m.Control == ir.MayReturn },
		"r.ReadRune":   func(m *ir.Model) bool { return slices.Equal(m.Reads, []ir.Read{{Name: "r", Took: "r2 == 0"}}) },
		"r.UnreadByte": func(m *ir.Model) bool { return m.Back == ir.BackByOne },
		"sort.Ints":    func(m *ir.Model) bool { return len(m.Elements) == 1 && m.Elements[0].Name == "int" },
		"json.Unmarshal": func(m *ir.Model) bool {
			return slices.Equal(m.Shown, []string{"page", "Left"}) && m.Needs == "lucky"
		},
		"os.Exit": func(m *ir.Model) bool { return m.Control == ir.NeverReturns },
	} {
		if models[name] == nil || !holds(models[name]) {
			t.Errorf("the model of %s is %+v", name, models[name])
		}
	}
}
