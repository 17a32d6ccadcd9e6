package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// checker runs `lariat check`.
type checker struct {
	path    string
	timeout time.Duration
	env     []string // nil to inherit
}

func newChecker(path string, timeout time.Duration, hideZ3 bool) (checker, error) {
	path, err := exec.LookPath(path)
	if err != nil {
		return checker{}, err
	}
	c := checker{path: path, timeout: timeout}
	if hideZ3 {
		if beside, err := exec.LookPath(filepath.Dir(path) + "/z3"); err == nil {
			return checker{}, fmt.Errorf("cannot hide %s, since Lariat looks beside itself", beside)
		}
		c.env = append(os.Environ(), "PATH=")
	}
	return c, nil
}

type answer struct {
	verdict verdict
	detail  string
	elapsed time.Duration
}

// report is the part of Lariat's JSON that the benchmarks read.
type report struct {
	Verdict           verdict
	Loops             []loop
	Obstacles, Errors []struct{ Message string }
}

type loop struct {
	Verdict  verdict
	Reason   string
	Inactive bool
}

func (c checker) check(p problem) answer {
	// The timeout is for each loop, and a file may have many.
	ctx, cancel := context.WithTimeout(context.Background(), 20*c.timeout+time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, c.path, "check", "--format", "json", "--timeout", c.timeout.String())
	cmd.Args = append(cmd.Args, p.flags...)
	if p.templates != "" {
		cmd.Args = append(cmd.Args, "--templates", p.templates)
	}
	cmd.Args = append(cmd.Args, "--", p.path)
	var stdout, stderr bytes.Buffer
	cmd.Env, cmd.Stdout, cmd.Stderr = c.env, &stdout, &stderr

	start := time.Now()
	err := cmd.Run()
	elapsed := time.Since(start)

	var r report
	if json.Unmarshal(stdout.Bytes(), &r) != nil || r.Verdict == "" {
		return answer{unreadable, fmt.Sprintf("%v: %.120q", cmp.Or(ctx.Err(), err), cmp.Or(stderr.String(), stdout.String())), elapsed}
	}
	verdict, detail := r.summary()
	return answer{verdict, detail, elapsed}
}

func (r report) summary() (verdict, string) {
	if len(r.Errors) > 0 {
		return r.Verdict, r.Errors[0].Message
	}
	var reasons []string
	for _, loop := range r.Loops {
		if loop.Reason != "" && !slices.Contains(reasons, loop.Reason) {
			reasons = append(reasons, loop.Reason)
		}
	}
	detail := strings.Join(reasons, " ")
	if r.Verdict == unknown && detail == "no-ranking-function" {
		return none, detail
	}
	if r.Verdict == unknown && detail == "conditional" && len(r.Obstacles) == 0 {
		return conditional, ""
	}
	return r.Verdict, detail
}
