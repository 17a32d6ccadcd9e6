package main

import (
	"io"
	"os/exec"
	"testing"
	"time"
)

// BenchmarkHeaders holds the whole process against the compiler's own reading of the same file.
func BenchmarkHeaders(b *testing.B) {
	path := create(b, "sum.c", func(w io.Writer) {
		_, _ = io.WriteString(w, `#include <stdio.h>
#include <stdlib.h>
#include <string.h>
void print(const int *a, size_t n) { for (size_t i = 0; i < n; i++) printf("%d\n", a[i]); }
`) // create checks the flush
	})
	times := map[string][]time.Duration{}
	for b.Loop() {
		for name, command := range map[string][]string{"lariat": {binary, "check", path}, "gcc": {"gcc", "-fsyntax-only", path}} {
			start := time.Now()
			if output, err := exec.CommandContext(b.Context(), command[0], command[1:]...).CombinedOutput(); err != nil {
				b.Fatalf("%s: %v\n%s", name, err, output)
			}
			times[name] = append(times[name], time.Since(start))
		}
	}
	lariat, gcc := percentile(times["lariat"], 50), percentile(times["gcc"], 50)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(lariat.Seconds()*1000, "ms/lariat")
	b.ReportMetric(gcc.Seconds()*1000, "ms/gcc")
	if lariat > gcc {
		b.Errorf("the check takes %v, and gcc -fsyntax-only %v", lariat, gcc)
	}
}
