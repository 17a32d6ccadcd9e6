package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// These benchmarks run the binary that `make build` leaves, and fail if it misses a target.
const (
	binary           = "../../bin/lariat"
	maxGrowth        = 15 // in time, for ten times the loops
	maxPeakMB        = 200
	maxRefusalTime   = 2 * time.Second
	addressSpaceKB   = 4 << 20
	exitStatusUnread = 2
)

// everydayLoop returns the nth of a series of loops that both languages read.
// No two are equal, so that a cache cannot help.
func everydayLoop(n int, i, j string) string {
	shapes := []string{
		"while (I < J + N) { I = I + 1; }",
		"while (I > N) { I = I - 2; J = J + 1; }",
		"while (I < J) { if (I > N) { I = I + 1; } else { J = J - 1; } }",
		"while (I > 0 && J > N) { I = I - J; }",
	}
	return strings.NewReplacer("I", i, "J", j, "N", fmt.Sprint(n)).Replace(shapes[n%len(shapes)])
}

func BenchmarkManyLoops(b *testing.B) {
	for _, layout := range []struct {
		file string
		line func(n int) string
	}{
		{"endless-own.while", func(n int) string { return fmt.Sprintf("while (i%d > %[1]d) { i%[1]d++; }", n) }},
		{"endless-shared.while", func(n int) string { return fmt.Sprintf("havoc i; while (i > k + %d) { i++; }", n) }},
		{"own-variables.while", func(n int) string { return everydayLoop(n, fmt.Sprint("i", n), fmt.Sprint("j", n)) }},
		{"shared-variables.while", func(n int) string { return "havoc i; " + everydayLoop(n, "i", "j") }},
		{"chained.while", func(n int) string { return fmt.Sprintf("assume k >= 1; while (i < %d) { i += k; k++; }", 10*n) }},
		{"functions.c", func(n int) string { return fmt.Sprintf("void f%d(int i, int j) { %s }", n, everydayLoop(n, "i", "j")) }},
	} {
		b.Run(layout.file, func(b *testing.B) {
			paths, times, peakMB := map[int]string{}, map[int][]time.Duration{}, 0.0
			cpu := map[int]time.Duration{}
			for _, loops := range []int{100, 1000} {
				paths[loops] = create(b, layout.file, func(w io.Writer) {
					for n := range loops {
						fmt.Fprintln(w, layout.line(n))
					}
				})
			}
			for b.Loop() {
				for loops, path := range paths {
					run := measure(b, path)
					if (run.Verdict == nonterminating) != strings.HasPrefix(layout.file, "endless") || run.Verdict == unknown || len(run.Loops) != loops {
						verdict, detail := run.summary()
						b.Fatalf("%d loops: got %d loops, %s %s", loops, len(run.Loops), verdict, detail)
					}
					times[loops], peakMB = append(times[loops], run.elapsed), max(peakMB, run.peakMB)
					cpu[loops] += run.cpu
				}
			}
			few, many := percentile(times[100], 50).Seconds(), percentile(times[1000], 50).Seconds()
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(few*1000, "ms/100-loops")
			b.ReportMetric(many*1000, "ms/1000-loops")
			b.ReportMetric(many/few, "ratio")
			b.ReportMetric(cpu[1000].Seconds()/cpu[100].Seconds(), "cpu-ratio") // steadier on a busy machine
			b.ReportMetric(peakMB, "peak-MB")
			// Each witness lists its way through all the loops before it.
			if many/few > maxGrowth || peakMB >= maxPeakMB && !strings.HasPrefix(layout.file, "endless") {
				b.Errorf("%.3f s, then %.3f s and %.0f MB (CPU: %v, then %v); want a ratio of at most %d, under %d MB",
					few, many, peakMB, cpu[100], cpu[1000], maxGrowth, maxPeakMB)
			}
		})
	}
}

func BenchmarkRefusal(b *testing.B) {
	nested := strings.Repeat("(", 200_000) + "1" + strings.Repeat(")", 200_000)
	for _, input := range []struct {
		file, text string
		copies     int
	}{
		{"nested.while", "x := " + nested + ";\n", 1},
		{"nested.c", "void f(int x) { while (x > " + nested + ") x--; }\n", 1},
		{"nested.go", "package p\nvar x = " + nested + "\n", 1},
		{"100MB.while", "x := x+1;\n", 10_000_000},
		{"100MB.c", "int x, y;\n", 10_000_000},
	} {
		b.Run(input.file, func(b *testing.B) {
			path := create(b, input.file, func(w io.Writer) {
				for range input.copies {
					_, _ = io.WriteString(w, input.text) // create checks the flush
				}
			})
			for b.Loop() {
				run := measure(b, path)
				if run.Verdict != unreadable || run.exitStatus != exitStatusUnread || run.elapsed > maxRefusalTime {
					b.Fatalf("got %s and status %d in %v; want a refusal within %v", run.Verdict, run.exitStatus, run.elapsed, maxRefusalTime)
				}
				b.ReportMetric(run.peakMB, "peak-MB")
			}
		})
	}
}

// create streams a file, because a child's peak memory starts at its parent's.
func create(b *testing.B, name string, write func(io.Writer)) string {
	b.Helper()
	file, err := os.Create(filepath.Join(b.TempDir(), name))
	if err != nil {
		b.Fatal(err)
	}
	defer file.Close()
	buffered := bufio.NewWriter(file)
	write(buffered)
	if err := buffered.Flush(); err != nil {
		b.Fatal(err)
	}
	return file.Name()
}

type measurement struct {
	report
	exitStatus int
	elapsed    time.Duration
	cpu        time.Duration
	peakMB     float64
}

// measure checks a file under the cap on address space.
func measure(b *testing.B, path string) measurement {
	b.Helper()
	cmd := exec.CommandContext(b.Context(), "sh", "-c", fmt.Sprintf(`ulimit -v %d && exec "$@"`, addressSpaceKB),
		"sh", binary, "check", "--format", "json", path)
	var stderr strings.Builder
	cmd.Stderr = &stderr
	start := time.Now()
	output, err := cmd.Output()
	run := measurement{elapsed: time.Since(start)}
	if json.Unmarshal(output, &run.report) != nil {
		b.Fatalf("no report: %v: %.500s", err, &stderr)
	}
	run.exitStatus = cmd.ProcessState.ExitCode()
	run.cpu = cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
	run.peakMB = float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / 1024
	return run
}
