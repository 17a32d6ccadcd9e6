//go:build linux

// Package reprotest builds and runs, for tests, the programs that `lariat repro` writes.
package reprotest

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"
)

// The ways in which a program that builds and starts turns out.
const (
	Hangs          = "hangs"
	OverflowsStack = "overflows its stack"
	Crashes        = "repro crashes"
	Returns        = "repro returns"
)

var buildCommand = regexp.MustCompile(`(?m)^ \*   (gcc .*) && `)

// Run builds a repro with the command in its comment, and runs it under the address sanitiser.
func Run(t *testing.T, program string) (outcome, output string) {
	t.Helper()
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "repro.c"), []byte(program), 0o600); err != nil {
		t.Fatal(err)
	}
	build := exec.CommandContext(t.Context(), "sh", "-c", buildCommand.FindStringSubmatch(program)[1]+" -g0 -fsanitize=address")
	build.Dir = folder
	if output, err := build.CombinedOutput(); err != nil {
		return "does not build", string(output)
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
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
		return OverflowsStack, ""
	case strings.Contains(printed.String(), "AddressSanitizer"):
		return Crashes, printed.String()
	case exit == nil || exit.Exited():
		return Returns, printed.String()
	case exit.Sys().(syscall.WaitStatus).Signal() == syscall.SIGKILL:
		return Hangs, ""
	}
	return Crashes, exit.Error()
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
