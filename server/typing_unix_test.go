//go:build unix

package server

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"go.lsp.dev/uri"
)

// openLarge opens the C file that LARIAT_BENCH_FILE names, or else one of 2,000 lines, and waits for its results.
func openLarge(b *testing.B) *buffer {
	var text strings.Builder
	text.WriteString("#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n")
	for f := range 200 {
		fmt.Fprintf(&text, `int f%d(const int *a, int n, const char *name) {
	int sum = 0;
	for (int i = 0; i < n + %[1]d; i++) {
		if (a[i] > sum && strcmp(name, "all") == 0)
			printf("%%d\n", a[i]);
		sum += a[i] & 255;
	}
	return abs(sum);
}

`, f)
	}
	path := newProject(b, files{"large.c": text.String()}).path("large.c")
	if given := os.Getenv("LARIAT_BENCH_FILE"); given != "" {
		path, _ = filepath.Abs(given)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		b.Fatal(err)
	}
	return start(b, setup{forgetful: true, poll: pollInterval, slowReading: slowReading}).openAs(string(uri.File(path)), "c", string(data)).proved()
}

// countingLoop returns the start of the first loop such as `for (i = 0; i < `.
func (b *buffer) countingLoop() string {
	loop := regexp.MustCompile(`for \((int )?\w+ = 0; \w+ < `).FindString(b.text)
	if loop == "" {
		b.t.Fatal("the file has no loop such as `for (i = 0; i < n; i++)`")
	}
	return loop
}

// processorTime is that of the server and the client together.
func processorTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails only on bad arguments
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

func reportEach(b *testing.B, total time.Duration, each int, unit string) float64 {
	milliseconds := total.Seconds() * 1000 / float64(b.N*each)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(milliseconds, unit)
	return milliseconds
}

// BenchmarkKeystroke types bursts of keys, with a request for hints and a hover after each. It
// reports what a key costs, what the pause after a burst costs, and how long a hover takes.
func BenchmarkKeystroke(b *testing.B) {
	const keys, between, target = 20, 50 * time.Millisecond, 10
	file := openLarge(b)
	loop := file.countingLoop()
	var typing, pausing, hovering time.Duration
	for b.Loop() {
		began := processorTime()
		for range keys {
			file.replace(loop, loop+" ").hints()
			at, asked := file.at(loop), time.Now()
			file.hoverAt(at)
			hovering += time.Since(asked)
			time.Sleep(between)
		}
		paused := processorTime()
		file.awaitStatus("the reading", func(st status) bool { return st.Pending == 0 })
		typing, pausing = typing+paused-began, pausing+processorTime()-paused
	}
	reportEach(b, pausing, 1, "cpu-ms/pause")
	reportEach(b, hovering, keys, "ms/hover")
	if cost := reportEach(b, typing, keys, "cpu-ms/key"); cost > target {
		b.Errorf("a key costs %.1f ms; want at most %d", cost, target)
	}
}

// BenchmarkSaveOneLoop changes the bound of a loop, and times a save up to the hover that has its
// result, and up to the last result in the file. The save comes at once, or after a pause.
func BenchmarkSaveOneLoop(b *testing.B) {
	const target = 100
	for _, when := range []string{"at-once", "after-a-pause"} {
		b.Run(when, func(b *testing.B) {
			file := openLarge(b)
			loop := file.countingLoop()
			var toLoop, toAll time.Duration
			for n, term := 1, ""; b.Loop(); n++ {
				old := term
				term = fmt.Sprint(n, " + ")
				at := file.replace(loop+old, loop+term).at(loop)
				if when == "after-a-pause" {
					file.awaitStatus("the reading", func(st status) bool { return st.Pending == 0 })
				}
				saved := time.Now()
				for file.save(); !strings.Contains(file.hoverAt(at), "Lariat ·"); {
					time.Sleep(2 * time.Millisecond)
				}
				toLoop += time.Since(saved)
				file.proved()
				toAll += time.Since(saved)
				// The save's own reading may still be under way.
				time.Sleep(readingPause)
			}
			reportEach(b, toAll, 1, "ms/all")
			if wait := reportEach(b, toLoop, 1, "ms/loop"); wait > target {
				b.Errorf("the result takes %.0f ms; want at most %d", wait, target)
			}
		})
	}
}

// BenchmarkSaveInLargePackage changes the bound of a loop in net/http's server.go, and times a save up to the hover
// that has its result. The editor's text is saved nowhere, so the installed Go stays as it is.
func BenchmarkSaveInLargePackage(b *testing.B) {
	const target = 1000
	root, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		b.Fatal(err)
	}
	http := project{b, filepath.Join(strings.TrimSpace(string(root)), "src", "net", "http")}
	file := http.openGo(start(b, setup{forgetful: true, poll: pollInterval}), "server.go").proved()
	const loop = "for turn := 0; turn < "
	method := regexp.MustCompile(`(?m)^func \(w \*response\) .*\{\n`).FindString(file.text)
	file.replace(method, method+"\t"+loop+"0; turn++ {\n\t}\n").save().proved()
	var waited, worked time.Duration
	for n := 1; b.Loop(); n++ {
		at := file.replace(fmt.Sprint(loop, n-1), fmt.Sprint(loop, n)).at(loop)
		saved := time.Now()
		began := processorTime()
		for file.save(); !strings.Contains(file.hoverAt(at), "Lariat ·"); {
			time.Sleep(10 * time.Millisecond)
		}
		waited += time.Since(saved)
		worked += processorTime() - began
		file.proved()
	}
	reportEach(b, worked, 1, "cpu-ms/loop")
	if wait := reportEach(b, waited, 1, "ms/loop"); wait > target {
		b.Errorf("the result takes %.0f ms; want at most %d", wait, target)
	}
}
