package hangtest_test

import (
	"cmp"
	"fmt"
	"go/format"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"lariat/analysis"
)

var (
	marker   = regexp.MustCompile(`// (has|refused|want) (.*)`)
	testName = regexp.MustCompile(`func (Test\w+)\(`)
)

// written is a test that should hang in a file.
type written struct{ title, file, text string }

// TestReprosHang writes the test of each loop into one module, builds them together, and runs each.
func TestReprosHang(t *testing.T) {
	module := t.TempDir()
	must(t, os.CopyFS(module, os.DirFS("../../../../testdata/deep-hangs/go")))
	must(t, os.CopyFS(module, os.DirFS("testdata")))
	must(t, os.WriteFile(filepath.Join(module, "go.mod"), []byte("module example.com/m\n\ngo 1.22\n"), 0o600))
	paths, err := filepath.Glob(filepath.Join(module, "*", "*.go"))
	must(t, err)
	prover := analysis.NewProver("")
	defer prover.Close()
	var reader analysis.Reader
	var tests []written
	for _, path := range paths {
		text, err := os.ReadFile(path)
		must(t, err)
		file := reader.Parse(t.Context(), analysis.Source{Language: analysis.Go, Text: string(text), Path: path})
		if len(file.Loops) == 0 {
			t.Errorf("%s has no loops", path)
		}
		for _, loop := range file.Loops {
			title := filepath.Base(filepath.Dir(path)) + "." + loop.Function
			t.Run("write/"+title, func(t *testing.T) {
				name := fmt.Sprintf("hang%d_test.go", len(tests))
				if test := write(t, prover, loop, name, marker.FindStringSubmatch(string(text[loop.Header.Start:]))); test != "" {
					must(t, os.WriteFile(filepath.Join(filepath.Dir(path), name), []byte(test), 0o600))
					tests = append(tests, written{title, path, test})
				}
			})
		}
	}
	build := exec.CommandContext(t.Context(), "go", "test", "-c", "-o", "bin/", "./...")
	build.Dir = module
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	for _, test := range tests {
		t.Run("run/"+test.title, func(t *testing.T) {
			t.Parallel()
			binary := filepath.Join(module, "bin", filepath.Base(filepath.Dir(test.file))+".test")
			run := exec.CommandContext(t.Context(), binary, "-test.timeout=500ms", "-test.run=^"+testName.FindStringSubmatch(test.text)[1]+"$")
			// A dump lacks the stack of a goroutine that is running on another thread.
			run.Env = append(os.Environ(), "GOMAXPROCS=1")
			// A test that blocks has not come to the loop, though it times out too.
			output, _ := run.CombinedOutput()
			if !strings.Contains(string(output), "test timed out") || !isRunningIn(string(output), test.file) {
				t.Errorf("it does not hang:\n%s\n%s", test.text, output)
			}
		})
	}
}

// write returns the test of a loop, or "" if its marker expects a refusal.
func write(t *testing.T, prover *analysis.Prover, loop *analysis.Loop, name string, marked []string) string {
	t.Helper()
	result := prover.Prove(t.Context(), loop, analysis.Options{})
	kind, wanted := marked[1], marked[2]
	if result.Verdict != analysis.Nonterminating && (kind != "refused" || result.Stall == nil) {
		t.Fatalf("got %s (%s), want nonterminating", result.Verdict, result.Detail)
	}
	test, err := loop.Repro(cmp.Or(result.Witness, result.Stall), analysis.ReproOptions{Name: name})
	if kind == "refused" {
		if err == nil || !strings.Contains(err.Error(), wanted) {
			t.Errorf("got %v, want the refusal %q\n%s", err, wanted, test)
		}
		return ""
	}
	must(t, err)
	t.Log(test)
	if formatted, _ := format.Source([]byte(test)); string(formatted) != test {
		t.Error("the test is not formatted")
	}
	if kind == "has" && !strings.Contains(test, wanted) {
		t.Errorf("the test lacks %s", wanted)
	}
	return test
}

// isRunningIn reports whether a dump has a goroutine that is in some file and does not wait.
func isRunningIn(dump, file string) bool {
	for stack := range strings.SplitSeq(dump, "\n\n") {
		head, _, _ := strings.Cut(stack, "\n")
		isWaiting := strings.Contains(head, "[chan ") || strings.Contains(head, "[select")
		if !isWaiting && strings.Contains(stack, filepath.Base(filepath.Dir(file))+"/"+filepath.Base(file)) {
			return true
		}
	}
	return false
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
