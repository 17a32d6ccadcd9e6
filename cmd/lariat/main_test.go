package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

var update = flag.Bool("update", false, "rewrite the expected output in the scripts")

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"lariat": main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata",
		UpdateScripts:       *update,
		RequireExplicitExec: true,
		Setup:               shareGoCache,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": statusCommand, "await": awaitCommand, "gone": goneCommand,
		},
	})
}

// shareGoCache spares each script a build of the standard library.
func shareGoCache(env *testscript.Env) error {
	cache, err := exec.Command("go", "env", "GOCACHE").Output()
	env.Setenv("GOCACHE", strings.TrimSpace(string(cache)))
	env.Setenv("GOPROXY", "off")
	return err
}

// statusCommand, `status N program args...`, is exec for a program that must exit with N.
func statusCommand(ts *testscript.TestScript, _ bool, args []string) {
	got, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got, err = exit.ExitCode(), nil
	}
	if ts.Check(err); strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

// awaitCommand, `await file`, waits until a file has something in it.
func awaitCommand(ts *testscript.TestScript, _ bool, args []string) {
	eventually(ts, args[0]+" is written", func() bool {
		data, _ := os.ReadFile(ts.MkAbs(args[0]))
		return len(data) > 0
	})
}

// goneCommand, `gone file`, waits for the end of each process whose id a file lists.
func goneCommand(ts *testscript.TestScript, _ bool, args []string) {
	for id := range strings.FieldsSeq(ts.ReadFile(args[0])) {
		pid, err := strconv.Atoi(id)
		ts.Check(err)
		eventually(ts, "process "+id+" ends", func() bool {
			// A container's first process may never reap an orphan.
			stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
			process, err := os.FindProcess(pid)
			return err != nil || process.Signal(syscall.Signal(0)) != nil || strings.Contains(string(stat), ") Z ")
		})
	}
}

func eventually(ts *testscript.TestScript, what string, happened func() bool) {
	for deadline := time.Now().Add(30 * time.Second); !happened(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			ts.Fatalf("gave up waiting until %s", what)
		}
	}
}
