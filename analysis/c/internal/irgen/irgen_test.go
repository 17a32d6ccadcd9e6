package irgen_test

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"lariat/analysis/c"
)

var update = flag.Bool("update", false, "write the .ir files in testdata afresh")

// The tests of package c hold the values against compilers. These hold the shape of the code, which later analyses read.
func TestPrintedForm(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.c")
	if len(paths) == 0 {
		t.Fatal("there are no examples")
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		s := c.Source{Text: string(text)}
		s.Target = "x86_64-linux-gnu"
		module, err := new(c.Reader).Exact(t.Context(), s)
		if err != nil {
			t.Fatal(err)
		}
		expected := strings.TrimSuffix(path, ".c") + ".ir"
		if *update {
			if err := os.WriteFile(expected, []byte(module.String()), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		if want, err := os.ReadFile(expected); err != nil || module.String() != string(want) {
			t.Errorf("%s is not what %s gives (%v):\n%s", expected, path, err, module)
		}
	}
}
