package server

import (
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// tenLoops is a file of everyday loops. Each value of n changes every loop.
func tenLoops(n int) string {
	return strings.ReplaceAll(`assume stride >= 1;
while (i < size + N) { i := i + 1; }
while (left > N) { left := left - 2; }
while (at < end + N) { at := at + stride; }
while (lo + N < hi) { if (*) { lo := lo + 1; } else { hi := hi - 1; } }
while (rest > N) { rest := rest div 10; digits := digits + 1; }
while (row < rows + N) {
  column := 0;
  while (column < columns + N) { column := column + 1; }
  row := row + 1;
}
while (tries < N && *) { tries := tries + 1; }
while (true) { if (k >= limit + N) { break; } k := k + 1; }
while (q > N) { q := q - y; y := y + 1; }
`, "N", strconv.Itoa(n))
}

func (b *buffer) saveTenLoops(n int) {
	b.replace(b.text, tenLoops(n)).save()
	if st := b.awaitStatus("every proof", func(st status) bool { return st.Pending+st.Stale == 0 }); st.Terminating != 10 {
		b.t.Fatalf("got %+v", st)
	}
}

// BenchmarkSaveToHover times an edit to all ten loops, the save, ten fresh
// proofs and a hover. The target is under 30 ms.
func BenchmarkSaveToHover(b *testing.B) {
	file := start(b, setup{forgetful: true}).open("a.while", "")
	for n := 1; b.Loop(); n++ {
		file.saveTenLoops(n)
		contains(b, file.hover("while (q"), "Terminates")
	}
}

// BenchmarkKeystrokeAmongManyFiles times an edit up to the new status, with 50 other C files open.
func BenchmarkKeystrokeAmongManyFiles(b *testing.B) {
	for _, name := range []string{"a.c", "step.h"} {
		b.Run(name, func(b *testing.B) {
			p := newProject(b, files{"step.h": stepOne, "a.c": stepping})
			c := start(b, setup{forgetful: true, poll: pollInterval})
			for i := range 50 {
				other := fmt.Sprint(i, ".c")
				p.write(other, "#include <stdio.h>\n"+stepping)
				p.open(c, other).proved()
			}
			typed := p.open(c, name)
			for b.Loop() {
				typed.replace("\n", " \n").awaitStatus("the edit", func(status) bool { return true })
			}
		})
	}
}

// BenchmarkEditAndSaveMemory reports the resident memory of the process, which
// includes the C heap and the client, over 2,000 cycles in each language. The
// target is flat and under 100 MB.
func BenchmarkEditAndSaveMemory(b *testing.B) {
	for b.Loop() {
		c := start(b, setup{forgetful: true})
		// Each C function is last edited in another version, whose program its result must not keep alive.
		var functions strings.Builder
		for f := range 40 {
			fmt.Fprintf(&functions, "int f%d(int n) { int s = 0; for (int i = 0; i < n + %[1]d; i++) s += i; return s; }\n", f)
		}
		while, inC := c.open("a.while", ""), c.open("a.c", functions.String())
		for n := 1; n <= 2000; n++ {
			while.saveTenLoops(n)
			inC.replace(fmt.Sprintf("n + %d;", n-1), fmt.Sprintf("n + %d;", n+39))
			contains(b, inC.save().proved().hover("for"), "Terminates")
			if n%500 == 0 {
				b.ReportMetric(megabytes(b, "VmRSS"), fmt.Sprintf("MB-at-%04d", n))
			}
		}
		b.ReportMetric(megabytes(b, "VmHWM"), "MB-peak")
	}
}

func megabytes(b *testing.B, field string) float64 {
	status, err := os.ReadFile("/proc/self/status")
	match := regexp.MustCompile(field + `:\s*(\d+) kB`).FindSubmatch(status)
	if match == nil {
		b.Fatalf("this benchmark needs Linux's /proc: %v", err)
	}
	kilobytes, _ := strconv.ParseFloat(string(match[1]), 64)
	return kilobytes * 1024 / 1e6
}
