package main

import (
	gofmt "go/format"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"lariat/analysis"
)

// TestGoReprosHang builds the test of each witness in testdata/witnesses, and runs it until its timeout.
func TestGoReprosHang(t *testing.T) {
	const fewestWitnesses = 18
	folder := t.TempDir()
	must(t, os.CopyFS(folder, os.DirFS("testdata/witnesses")))
	paths, _ := filepath.Glob(filepath.Join(folder, "*.go"))
	must(t, os.WriteFile(filepath.Join(folder, "go.mod"), []byte("module p\n\ngo 1.23\n"), 0o600))
	prover := analysis.NewProver("")
	defer prover.Close()
	var reader analysis.Reader
	var names []string
	for _, path := range paths {
		text, err := os.ReadFile(path)
		must(t, err)
		for _, loop := range reader.Parse(t.Context(), analysis.Source{Language: analysis.Go, Text: string(text), Path: path}).Loops {
			witness := prover.Prove(t.Context(), loop, analysis.Options{Timeout: 3 * time.Second}).Witness
			if witness == nil {
				continue
			}
			file := strconv.Itoa(len(names)) + "_test.go"
			test, err := loop.Repro(witness, analysis.ReproOptions{Name: file})
			if err != nil {
				t.Errorf("%s: %v", loop.Function, err)
				continue
			}
			if formatted, _ := gofmt.Source([]byte(test)); string(formatted) != test || !strings.Contains(test, file) {
				t.Errorf("not formatted, or not named %s:\n%s", file, test)
			}
			must(t, os.WriteFile(filepath.Join(folder, file), []byte(test), 0o600))
			names = append(names, regexp.MustCompile(`func (Test\w+Hangs)\(`).FindStringSubmatch(test)[1])
		}
	}
	if len(names) < fewestWitnesses {
		t.Errorf("only %d witnesses: %v", len(names), names)
	}
	if output, err := shell(t, folder, "go test -c -o hangs"); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	var runs sync.WaitGroup
	slots := make(chan struct{}, 4)
	for _, name := range names {
		slots <- struct{}{}
		runs.Go(func() {
			defer func() { <-slots }()
			output, _ := exec.CommandContext(t.Context(), filepath.Join(folder, "hangs"), "-test.timeout=400ms", "-test.run=^"+name+"$").CombinedOutput()
			if !strings.Contains(string(output), "test timed out") || !strings.Contains(string(output), name) {
				t.Errorf("%s does not hang:\n%s", name, output)
			}
		})
	}
	runs.Wait()
}
