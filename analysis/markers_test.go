package analysis_test

import (
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"lariat/analysis"
	"lariat/internal/source"
)

// ample is never reached by a proof that succeeds, so that no test depends on the machine's speed.
const ample = time.Minute

var reader analysis.Reader

func parseFile(t testing.TB, path string) (string, *analysis.File) {
	t.Helper()
	text, err := source.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	language, _ := analysis.LanguageOf(path)
	file := reader.Parse(t.Context(), analysis.Source{Language: language, Text: text, Path: path})
	if len(file.Errors) > 0 {
		t.Fatal(file.Errors)
	}
	return text, file
}

func parse(t testing.TB, language analysis.Language, text string) *analysis.File {
	t.Helper()
	file := analysis.Parse(t.Context(), language, text)
	if len(file.Errors) > 0 {
		t.Fatal(file.Errors)
	}
	return file
}

func newProver(t testing.TB, z3 string) *analysis.Prover {
	t.Helper()
	prover := analysis.NewProver(z3)
	t.Cleanup(prover.Close)
	return prover
}

func examples(t *testing.T) []string {
	t.Helper()
	var paths []string
	err := filepath.WalkDir("../testdata", func(path string, _ fs.DirEntry, err error) error {
		if _, known := analysis.LanguageOf(path); known {
			paths = append(paths, path)
		}
		return err
	})
	if err != nil || len(paths) == 0 {
		t.Fatalf("no examples: %v", err)
	}
	return paths
}

var (
	loopMarker = regexp.MustCompile(`// want (not )?(terminates|nonterminating|unknown)(?:: (.*))?$`)
	fileMarker = regexp.MustCompile(`// want file (\w+)`)
)

// TestMarkers holds each loop in testdata against the comment on its first line:
//
//	// want terminates            // want terminates: n - i
//	// want nonterminating        // want unknown: unsupported
//	// want not terminates        // want file unknown
//	// want terminates: scans `a`    // want unknown: stall    // want unknown: no stall
//	// want unknown: conditional: ends when the input of `f` does
//
// A recursion has its marker on its function's first line, and a call that may break a contract has /* want broken */.
// `not terminates` rules out a conditional proof too.
// It also gives every proof's obligations to cvc5.
func TestMarkers(t *testing.T) {
	prover := newProver(t, "")
	for _, path := range examples(t) {
		t.Run(strings.TrimPrefix(filepath.ToSlash(path), "../testdata/"), func(t *testing.T) {
			t.Parallel()
			text, file := parseFile(t, path)
			lines := source.NewLines(text)
			var results []analysis.Result
			for _, loop := range slices.Concat(file.Loops, file.Recursions) {
				number, _ := lines.UTF16(loop.Header.Start)
				line := lines.Line(number)
				marker := loopMarker.FindStringSubmatch(strings.TrimSpace(text[line.Start:line.End]))
				if marker == nil {
					t.Fatalf("line %d: the loop has no marker", number+1)
				}
				denied, verdict, detail := marker[1] != "", analysis.Verdict(marker[2]), marker[3]
				result := prover.Prove(t.Context(), loop, analysis.Options{})
				if !meets(result, verdict, denied, detail) || len(result.Broken) > 0 {
					t.Errorf("line %d: got %s (%s) %v, %s", number+1, result.Verdict, result.Detail, result.Broken, marker[0][3:])
				}
				if wanted := strings.Contains(text[line.Start:line.End], "/* want overflow */"); wanted != (result.Overflow != nil) && strings.HasSuffix(path, "hangs.c") {
					t.Errorf("line %d: want overflow is %v", number+1, wanted)
				}
				isWraparound := result.Verdict == analysis.Terminates && result.Warning != ""
				if wanted := strings.Contains(text[line.Start:line.End], "/* want wraparound */"); wanted != isWraparound {
					t.Errorf("line %d: want wraparound is %v", number+1, wanted)
				}
				results = append(results, result)
			}
			var broken []int
			checked := slices.Clone(results)
			for _, check := range file.Contracts {
				result := prover.Prove(t.Context(), check, analysis.Options{})
				if result.Obligations() != "" {
					confirm(t, result)
				}
				checked = append(checked, result)
				for _, b := range result.Broken {
					number, _ := lines.UTF16(check.Comments[b.Index].Span.Start)
					broken = append(broken, number)
				}
			}
			for number, line := range strings.Split(text, "\n") {
				if want := strings.Contains(line, "/* want broken */"); want != slices.Contains(broken, number) {
					t.Errorf("line %d: want broken is %v", number+1, want)
				}
			}
			if marker := fileMarker.FindStringSubmatch(text); marker != nil && string(file.Verdict(checked)) != marker[1] {
				t.Errorf("the file is %s, want %s", file.Verdict(checked), marker[1])
			}
			confirm(t, results...)
		})
	}
}

func meets(result analysis.Result, verdict analysis.Verdict, denied bool, detail string) bool {
	isConditional := result.Reason == analysis.Conditional
	switch {
	case denied:
		return result.Verdict != verdict && (verdict != analysis.Terminates || !isConditional)
	case result.Verdict != verdict:
		return false
	case detail == "stall":
		return result.Stall != nil
	case detail == "no stall":
		return result.Stall == nil
	case isConditional:
		return detail == string(result.Reason) || detail == string(result.Reason)+": "+result.Detail
	}
	return detail == "" || detail == result.Detail || detail == result.Warning || result.Witness != nil && detail == result.Witness.Cause || detail == result.Ranking+string(result.Reason)
}
