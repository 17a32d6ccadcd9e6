package main

import (
	"io"
	"testing"
)

func BenchmarkTable(b *testing.B) {
	const size, mostMB = 4<<20 - 200, 250
	for name, element := range map[string]string{"dense": "1,", "bytes": "0x1f, ", "words": "0x1f2e3d4, ", "pairs": "{1,-2},"} {
		b.Run(name, func(b *testing.B) {
			path := create(b, "table.c", func(w io.Writer) {
				// create checks the flush.
				_, _ = io.WriteString(w, "static const unsigned char t[] = {")
				for range size / len(element) {
					_, _ = io.WriteString(w, element)
				}
				_, _ = io.WriteString(w, "};\nint sum(int n) { int s = 0; for (int i = 0; i < n; i++) s += t[i]; return s; }\n")
			})
			for b.Loop() {
				run := measure(b, path)
				b.ReportMetric(run.peakMB, "peak-MB")
				if run.Verdict != terminates || run.peakMB >= mostMB {
					b.Fatalf("got %s in %.0f MB; want a proof in under %d MB", run.Verdict, run.peakMB, mostMB)
				}
			}
		})
	}
}
