package analysis_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"lariat/analysis"
	"lariat/internal/source"
)

// The ways in which a repro turns out. All but the first two are also markers.
const (
	hangs          = "hangs"
	overflowsStack = "overflows its stack"
	crashes        = "repro crashes"
	returns        = "repro returns"
	refused        = "no repro"
)

var (
	reproMarker  = regexp.MustCompile(`/\* (` + crashes + `|` + returns + `|` + refused + `) \*/`)
	buildCommand = regexp.MustCompile(`(?m)^ \*   (gcc .*) && `)
)

// outcomeOf builds a repro with the command in its comment, and runs it.
func outcomeOf(t *testing.T, program string) (outcome, output string) {
	t.Helper()
	folder := t.TempDir()
	writeFile(t, filepath.Join(folder, "repro.c"), program)
	build := exec.CommandContext(t.Context(), "sh", "-c", buildCommand.FindStringSubmatch(program)[1]+" -g0 -fsanitize=address")
	build.Dir = folder
	if output, err := build.CombinedOutput(); err != nil {
		return "does not build", string(output)
	}
	ctx, cancel := context.WithTimeout(t.Context(), ample)
	defer cancel()
	var printed strings.Builder
	run := exec.CommandContext(ctx, filepath.Join(folder, "repro.out"))
	run.Dir, run.Stderr, run.Env = folder, &printed, append(os.Environ(), "ASAN_OPTIONS=detect_leaks=0:symbolize=0")
	if err := run.Start(); err != nil {
		return "does not start", err.Error()
	}
	recurses := strings.Contains(program, "ends in a stack overflow")
	go func() {
		for ctx.Err() == nil && (recurses || !hasRunLong(run.Process.Pid)) {
			time.Sleep(10 * time.Millisecond)
		}
		cancel()
	}()
	exit, _ := errors.AsType[*exec.ExitError](run.Wait())
	switch {
	case strings.Contains(printed.String(), "stack-overflow"):
		return overflowsStack, ""
	case strings.Contains(printed.String(), "AddressSanitizer"):
		return crashes, printed.String()
	case exit == nil || exit.Exited():
		return returns, printed.String()
	case exit.Sys().(syscall.WaitStatus).Signal() == syscall.SIGKILL:
		return hangs, ""
	}
	return crashes, exit.Error()
}

// hasRunLong goes by processor time, so that on a busy machine a slow start does not pass for a hang.
func hasRunLong(process int) bool {
	const enoughTicks = 5
	stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", process))
	_, rest, _ := strings.Cut(string(stat), ") ")
	var userTicks int
	if fields := strings.Fields(rest); len(fields) > 11 {
		_, _ = fmt.Sscan(fields[11], &userTicks)
	}
	return userTicks >= enoughTicks
}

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
				want, timeout := hangs, 300*time.Millisecond
				if loop.Inactive || missesHeader {
					want = refused
				} else if loop.IsRecursion {
					want = overflowsStack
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
				program, err := loop.Repro(witness, analysis.ReproOptions{Wraps: result.Witness == nil})
				got, output := refused, fmt.Sprint(err)
				if err == nil {
					got, output = outcomeOf(t, program)
				}
				if outcomes.Store(loop, got); got != want {
					t.Errorf("line %d: got %q, want %q\n%s\n%s", number+1, got, want, output, program)
				}
			}
		})
	}
}
