package analysis_test

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"lariat/analysis"
	"lariat/internal/reprotest"
	"lariat/internal/source"
)

const refused = "no repro"

var reproMarker = regexp.MustCompile(`/\* (` + reprotest.Crashes + `|` + reprotest.Returns + `|` + reprotest.OverflowsStack + `|` + refused + `) \*/`)

func writeFile(t *testing.T, path, text string) {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(text), 0o600)); err != nil {
		t.Error(err)
	}
}

// TestReprosHang runs the program of each witness in testdata/c. An inactive loop has none, nor has a file that
// misses a header. Where any other does not hang, the loop's line says so:
//
//	/* repro crashes */   /* repro returns */   /* no repro */
func TestReprosHang(t *testing.T) {
	prover := newProver(t, "")
	var outcomes sync.Map
	t.Cleanup(func() {
		counts := map[any]int{}
		for _, outcome := range outcomes.Range {
			counts[outcome]++
		}
		t.Log(counts)
	})
	for _, path := range examples(t) {
		name, isC := strings.CutPrefix(filepath.ToSlash(path), "../testdata/c/")
		if !isC {
			continue
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			text, file := parseFile(t, path)
			lines := source.NewLines(text)
			missesHeader := slices.ContainsFunc(file.Warnings, func(e source.Error) bool { return strings.Contains(e.Message, "was not found") })
			for _, loop := range slices.Concat(file.Loops, file.Recursions) {
				number, _ := lines.UTF16(loop.Header.Start)
				line := text[lines.Line(number).Start:lines.Line(number).End]
				want, timeout := reprotest.Hangs, 300*time.Millisecond
				if loop.Inactive || missesHeader {
					want = refused
				} else if loop.IsRecursion {
					want = reprotest.OverflowsStack
				}
				marker := reproMarker.FindStringSubmatch(line)
				switch {
				case marker != nil:
					want, timeout = marker[1], ample
				case strings.Contains(line, "// want nonterminating"), strings.Contains(line, "/* want overflow */"):
					timeout = ample
				case !strings.Contains(line, "// want not terminates"):
					continue
				}
				result := prover.Prove(t.Context(), loop, analysis.Options{Timeout: timeout})
				witness := cmp.Or(result.Witness, result.Overflow)
				if witness == nil {
					if marker != nil {
						t.Errorf("line %d has a marker, but no witness", number+1)
					}
					continue
				}
				program, err := loop.Repro(witness, analysis.ReproOptions{})
				got, output := refused, fmt.Sprint(err)
				if err == nil {
					got, output = reprotest.Run(t, program)
				}
				if outcomes.Store(loop, got); got != want {
					t.Errorf("line %d: got %q, want %q\n%s\n%s", number+1, got, want, output, program)
				}
			}
		})
	}
}
