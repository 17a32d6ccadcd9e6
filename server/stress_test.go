//go:build unix

package server

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// needsSolver has no affine ranking function, so a piecewise template goes to Z3.
const needsSolver = "real a, b;\nwhile (a > b && b > 1000) { a, b := 2*a, 3*b; }\n"

// watchedZ3 returns a path that runs Z3, and a way to list the processes that it has started.
func watchedZ3(t *testing.T) (path string, started func() []int) {
	z3, err := exec.LookPath("z3")
	if err != nil {
		t.Fatal(err)
	}
	path = filepath.Join(t.TempDir(), "z3")
	script := fmt.Sprintf("#!/bin/sh\necho $$ >>\"$0.pids\"\nexec '%s' \"$@\"\n", z3)
	if err := os.WriteFile(path, []byte(script), 0o700); err != nil {
		t.Fatal(err)
	}
	return path, func() (pids []int) {
		log, _ := os.ReadFile(path + ".pids")
		for field := range strings.FieldsSeq(string(log)) {
			pid, _ := strconv.Atoi(field)
			pids = append(pids, pid)
		}
		return pids
	}
}

func living(pids []int) (count int) {
	for _, pid := range pids {
		if syscall.Kill(pid, 0) == nil {
			count++
		}
	}
	return count
}

func TestRapidEditsAndSaves(t *testing.T) {
	z3, started := watchedZ3(t)
	c := start(t, setup{options: object{"z3Path": z3, "templates": "affine, 2-piece"}})
	b := c.open("a.while", stepper+needsSolver).proved()
	random := rand.New(rand.NewPCG(3, 4))
	mostAlive := 0
	for i := range 200 {
		b.replace(fmt.Sprint("k >= ", 1-i%2), fmt.Sprint("k >= ", i%2))
		b.replace(fmt.Sprint("b > ", 1000+i), fmt.Sprint("b > ", 1001+i))
		if random.IntN(5) == 0 {
			b.replace("while", "while (").save().replace("while (", "while")
		}
		b.save()
		if weakened := i%2 == 0; weakened && strings.Contains(b.hover("while"), "Terminates") {
			t.Fatalf("edit %d shows the result of an earlier text", i)
		}
		time.Sleep(time.Duration(random.IntN(20)) * time.Millisecond)
		mostAlive = max(mostAlive, living(started()))
	}
	b.replace("i < n", "i < last").save().proved()
	equal(t, b.hints(), []string{"decreases last - i", "not proved"})
	b.await("the second loop's diagnostic alone", func() bool {
		return len(b.diagnostics[b.uri]) == 1 && b.diagnostics[b.uri][0].Range.Start == b.at("while (a")
	})

	// The client vanishes in the middle of a proof.
	b.replace("3*b", "4*b").save()
	_ = c.stop()
	pids := started()
	t.Logf("%d solvers started, at most %d alive at once", len(pids), mostAlive)
	if len(pids) == 0 {
		t.Fatal("no solver ran, so this test needs a harder loop")
	}
	if mostAlive > 4*maxWorkers {
		t.Errorf("%d solvers piled up", mostAlive)
	}
	equal(t, living(pids), 0)
}
