package main

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// packageFile is the nth of a package. It has a type with a method, a loop that calls through an interface, and a closed
// function with a loop. All the files share one helper, and one function calls into them all.
const packageFile = `package p

type item%[1]d struct{ size int }

func (t *item%[1]d) Size%[1]d() int { return t.size + step() }

func Walk%[1]d(s sized, items []item%[1]d) (sum int) {
	for i := 0; i < len(items); i++ {
		sum += s.Size() + items[i].Size%[1]d()
	}
	return sum
}

func drain%[1]d(n int) int {
	for n > %[1]d {
		n -= step()
	}
	return n
}
`

func createPackage(b *testing.B, files int) string {
	var shared strings.Builder
	shared.WriteString("package p\n\ntype sized interface{ Size() int }\n\nfunc step() int { return 1 }\n\nfunc All(n int) {\n")
	texts := map[string]string{"go.mod": "module p\n\ngo 1.26\n"}
	for n := range files {
		texts[fmt.Sprintf("f%03d.go", n)] = fmt.Sprintf(packageFile, n)
		fmt.Fprintf(&shared, "\tdrain%d(n)\n", n)
	}
	texts["shared.go"] = shared.String() + "}\n"
	folder := b.TempDir()
	for name, text := range texts {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			b.Fatal(err)
		}
	}
	return folder
}

// BenchmarkManyGoFiles compares processor time, since a larger package keeps more cores busy.
func BenchmarkManyGoFiles(b *testing.B) {
	const target = 12
	folders := map[int]string{30: createPackage(b, 30), 300: createPackage(b, 300)}
	cpu := map[int]time.Duration{}
	for b.Loop() {
		for files, folder := range folders {
			check := exec.CommandContext(b.Context(), binary, "check", "--quiet", folder)
			output, err := check.CombinedOutput()
			if err != nil || !strings.Contains(string(output), fmt.Sprintf("%d of %[1]d loops terminate", 2*files)) {
				b.Fatalf("%d files: %v: %.500s", files, err, output)
			}
			cpu[files] += check.ProcessState.UserTime() + check.ProcessState.SystemTime()
		}
	}
	ratio := cpu[300].Seconds() / cpu[30].Seconds()
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(cpu[30].Seconds()*1000/float64(b.N), "cpu-ms/30-files")
	b.ReportMetric(cpu[300].Seconds()*1000/float64(b.N), "cpu-ms/300-files")
	b.ReportMetric(ratio, "ratio")
	if ratio > target {
		b.Errorf("300 files cost %.1f times what 30 do; want at most %d", ratio, target)
	}
}

// BenchmarkDeepGo checks a function that is nested just within the limit, in each way.
func BenchmarkDeepGo(b *testing.B) {
	const levels, maxTime = 995, 2 * time.Second
	nest := func(before, inner, after string, levels int) string {
		return strings.Repeat(before, levels) + inner + strings.Repeat(after, levels)
	}
	for name, code := range map[string]string{
		"fields":    "k = " + nest("", "t", ".p", levels) + ".n",
		"indexes":   "k = " + nest("a[", "k", "]", levels),
		"calls":     "k = " + nest("g(", "k", ")", levels),
		"methods":   "t = " + nest("", "t", ".next()", levels/2),
		"sum":       "k = " + nest("", "k", " + t.n", levels),
		"condition": "if " + nest("", "k > 0", " && t.n > 0", levels) + " { k++ }",
		"ifs":       nest("if t.n > k { ", "k++", " }", levels),
		"literals":  nest("func() { ", "k++", " }()", levels/2),
	} {
		b.Run(name, func(b *testing.B) {
			path := create(b, "deep.go", func(w io.Writer) {
				fmt.Fprintln(w, "package p\ntype T struct { p *T; n int }\nfunc (t *T) next() *T { return t.p }")
				fmt.Fprintf(w, "func F(t *T, a []int, g func(int) int, k, n int) {\nfor n > 0 {\n%s\nn--\n}\n}\n", code)
			})
			for b.Loop() {
				run := measure(b, path)
				b.ReportMetric(run.peakMB, "peak-MB")
				if len(run.Loops) != 1 || run.cpu > maxTime || run.peakMB >= maxPeakMB {
					b.Fatalf("got %s in %v and %.0f MB; want a verdict within %v, under %d MB", run.Verdict, run.cpu, run.peakMB, maxTime, maxPeakMB)
				}
			}
		})
	}
}
