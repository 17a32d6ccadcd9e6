package golang_test

import (
	"flag"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"lariat/analysis/golang"
	"lariat/analysis/internal/project"
)

var typosFlag = flag.Uint64("typos", 30, "the number of texts with typos")

// TestTyposCostOnlyTheirFunctions puts some words of a program in the places of others.
// What still parses must lower, and verify, with no fault of Lariat's own.
func TestTyposCostOnlyTheirFunctions(t *testing.T) {
	word := regexp.MustCompile(`\w+`)
	texts := []string{sourceOf(t, "testdata/programs/language/main.go").Text, sourceOf(t, "testdata/programs/defers/main.go").Text, sourceOf(t, "testdata/cgo.txt").Text}
	lowered := 0
	for seed := *seedFlag; seed < *seedFlag+*typosFlag; seed++ {
		random := rand.New(rand.NewPCG(seed, 0))
		text := texts[max(0, random.IntN(5)-2)]
		for range 1 + random.IntN(3) {
			words := word.FindAllStringIndex(text, -1)
			from, to := words[random.IntN(len(words))], words[random.IntN(len(words))]
			text = text[:to[0]] + text[from[0]:from[1]] + text[to[1]:]
		}
		program, err := reader.Program(t.Context(), golang.Source{Text: text})
		if err != nil {
			if !strings.HasPrefix(err.Error(), "input.go:") {
				t.Errorf("seed %d: %v", seed, err)
			}
			continue
		}
		lowered++
		p := project.New(checked{program, t})
		file, err := p.Open(t.Context(), program.File().Name)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for name := range file.Symbols() {
			p.Resolve(t.Context(), file, name)
		}
		p.Resolve(t.Context(), file, file.Initializers[0])
		if t.Failed() {
			t.Fatalf("seed %d", seed)
		}
	}
	if lowered == 0 && *typosFlag > 10 {
		t.Error("no text parsed")
	}
}
