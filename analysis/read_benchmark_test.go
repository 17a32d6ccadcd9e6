package analysis_test

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"lariat/analysis"
	"lariat/internal/source"
)

// BenchmarkRead reads, with one new reader, the C files that match the patterns in LARIAT_BENCH_FILES.
func BenchmarkRead(b *testing.B) {
	var sources []analysis.Source
	for pattern := range strings.FieldsSeq(cmp.Or(os.Getenv("LARIAT_BENCH_FILES"), "../testdata/c/*.c")) {
		paths, _ := filepath.Glob(pattern)
		if len(paths) == 0 {
			b.Fatalf("no file matches %s", pattern)
		}
		for _, path := range paths {
			text, err := source.ReadFile(path)
			if err != nil {
				b.Fatal(err)
			}
			sources = append(sources, analysis.Source{Language: analysis.C, Path: path, Text: text})
		}
	}
	b.ReportAllocs()
	for b.Loop() {
		var reader analysis.Reader
		for _, s := range sources {
			reader.Parse(b.Context(), s)
		}
	}
}
