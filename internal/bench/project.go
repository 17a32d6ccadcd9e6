package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"
)

// cost is what some processes took, with their children.
type cost struct {
	elapsed, processor time.Duration
	peakMB             float64
}

func (c *cost) run(cmd *exec.Cmd) error {
	start := time.Now()
	err := cmd.Run()
	if c.elapsed += time.Since(start); cmd.ProcessState == nil {
		return err
	}
	c.processor += cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
	if usage, ok := cmd.ProcessState.SysUsage().(*syscall.Rusage); ok {
		peak := float64(usage.Maxrss) / 1024
		if runtime.GOOS == "darwin" {
			peak /= 1024 // It counts bytes.
		}
		c.peakMB = max(c.peakMB, peak)
	}
	return err
}

func (c cost) String() string {
	return fmt.Sprintf("%v (processor %v), peak %.0f MB", rounded(c.elapsed), rounded(c.processor), c.peakMB)
}

// compare checks and compiles the C files at the top of some folders.
func (c checker) compare(folders []string, out io.Writer) error {
	files, err := topLevelC(folders)
	if err != nil {
		return err
	}
	reports, checking, err := c.checkOnOneCore(files)
	if err != nil {
		return err
	}
	var compiling cost
	for _, file := range files {
		if err := compiling.run(exec.Command("gcc", "-O1", "-c", "-o", os.DevNull, file)); err != nil {
			fmt.Fprintf(out, "gcc failed on %s, so its time is too short: %v\n", file, err)
		}
	}
	fmt.Fprintf(out, "%d files\nlariat check: %v\ngcc -O1 -c:   %v\n%s\n", len(files), checking, compiling, shares(reports))
	if at := slices.IndexFunc(reports, func(r report) bool { return len(r.Errors) > 0 }); at >= 0 {
		return fmt.Errorf("%w: %s: %s", errFailures, files[at], reports[at].Errors[0].Message)
	}
	return nil
}

func topLevelC(folders []string) (files []string, err error) {
	for _, folder := range folders {
		if folder, err = filepath.Abs(folder); err != nil {
			return nil, err
		}
		entries, err := os.ReadDir(folder)
		if err != nil {
			return nil, err
		}
		before := len(files)
		for _, entry := range entries {
			if !entry.IsDir() && strings.HasSuffix(entry.Name(), ".c") {
				files = append(files, filepath.Join(folder, entry.Name()))
			}
		}
		if len(files) == before {
			return nil, fmt.Errorf("no C files in %s", folder)
		}
	}
	return files, nil
}

func (c checker) checkOnOneCore(files []string) (reports []report, spent cost, err error) {
	cmd := exec.Command(c.path, "check", "--format", "json")
	if c.timeout > 0 {
		cmd.Args = append(cmd.Args, "--timeout", c.timeout.String())
	}
	var stdout, stderr bytes.Buffer
	cmd.Args, cmd.Env, cmd.Stdout, cmd.Stderr = append(cmd.Args, files...), c.env, &stdout, &stderr
	cmd.Env = append(cmd.Environ(), "GOMAXPROCS=1")
	// A loop that is not proved gives a status too, so the reports decide.
	failure := spent.run(cmd)
	decoder := json.NewDecoder(&stdout)
	for range files {
		var r report
		if err := decoder.Decode(&r); err != nil {
			return nil, spent, fmt.Errorf("%w: %w: %.200q", errFailures, cmp.Or(failure, err), &stderr)
		}
		reports = append(reports, r)
	}
	return reports, spent, nil
}

// shares sums up the active loops.
func shares(reports []report) string {
	var active, proved, explained, timedOut int
	for _, r := range reports {
		for _, l := range r.Loops {
			if l.Inactive {
				continue
			}
			switch active++; {
			case l.Verdict == terminates:
				proved++
				explained++
			case l.Reason == "conditional":
				explained++
			case l.Reason == "timeout":
				timedOut++
			}
		}
	}
	share := func(n int) string { return fmt.Sprintf("%d (%.1f%%)", n, 100*float64(n)/float64(max(1, active))) }
	return fmt.Sprintf("%d active loops: %s proved, %s explained, %s timed out", active, share(proved), share(explained), share(timedOut))
}
