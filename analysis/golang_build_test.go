package analysis_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"lariat/analysis"
)

func TestAFileThatTheBuildLeavesOutIsReadInOneThatTakesIt(t *testing.T) {
	t.Setenv("GOOS", "linux")
	t.Setenv("GOARCH", "amd64")
	const (
		loop    = "\nfunc F() { for i := 0; i < 9; i += step {} }\n"
		fitting = "\n\npackage p\nconst step = 1\n"
		rival   = "\n\npackage p\nconst step = 0\nfunc F() {}\n"
		sized   = "package p\nconst step = 1 - ^uint(0)>>63\nfunc F() { for i := uint(0); i < 9; i += step {} }\n"
	)
	between := func(own, other string) map[string]string {
		return filesOf("x.go", own+"\n\npackage p"+loop, "fitting.go", own+fitting, "rival.go", other+rival)
	}
	for name, c := range map[string]struct {
		opened  string
		files   map[string]string
		assumes string
	}{
		"an old release": {"x.go", between("//go:build !go1.10", "//go:build go1.10"), "the release tags of go1.9, with the imports of the installed toolchain"},
		"a system":       {"x.go", between("//go:build plan9", "//go:build unix"), "GOOS=plan9 GOARCH=amd64"},
		"any other":      {"x.go", between("//go:build !unix", "//go:build unix"), "GOOS=windows GOARCH=amd64"},
		"a tag":          {"x.go", between("// +build purego", "// +build !purego"), "the tag `purego`"},
		"a tool tag":     {"x.go", between("//go:build race", "//go:build !race"), "the tag `race`, with the imports of the installed toolchain"},
		"fewest changes": {"x.go", between("//go:build (a && b) || c", "//go:build !c"), "the tag `c`"},
		"two changes":    {"x.go", between("//go:build a && darwin", "//go:build linux || !a"), "GOOS=darwin GOARCH=amd64 and the tag `a`"},
		"no port":        {"x.go", between("//go:build zos", "//go:build !zos"), "GOOS=zos GOARCH=s390x, with the sizes and imports of linux/s390x"},
		"a name":         {"x_windows.go", filesOf("x_windows.go", "package p"+loop, "y_windows.go", fitting, "y_linux.go", rival), "GOOS=windows GOARCH=amd64"},
		"the sizes":      {"x_386.go", filesOf("x_386.go", sized), "GOOS=linux GOARCH=386"},
		"a script":       {"x.go", filesOf("x.go", "//go:build ignore"+fitting+loop, "y.go", "//go:build ignore"+rival), "the tag `ignore`"},
		"the imports": {"x_plan9.go", filesOf(
			"x_plan9.go", "package p\nimport \"p/q\"\nconst step = q.Step"+loop,
			"q/q_plan9.go", "package q\nconst Step = 1", "q/q_linux.go", "package q\nconst Step = 0",
		), "GOOS=plan9 GOARCH=amd64"},
	} {
		t.Run(name, func(t *testing.T) {
			_, file := parseFile(t, filepath.Join(projectOf(t, c.files), c.opened))
			if len(file.Warnings) > 0 || len(file.Loops) != 1 || !file.Loops[0].Inactive {
				t.Fatalf("got the warnings %v and the loops %v, want one inactive loop", file.Warnings, file.Loops)
			}
			r := newProver(t, "").Prove(t.Context(), file.Loops[0], analysis.Options{})
			if got := strings.Join(r.Assumptions, "; "); r.Verdict != analysis.Terminates || got != "the build has "+c.assumes {
				t.Errorf("got %s (%s), assuming %q", r.Verdict, r.Detail, got)
			}
		})
	}
}

// projectOf writes some files and a go.mod to a new folder, and returns that.
func projectOf(t *testing.T, files map[string]string) string {
	t.Helper()
	folder := t.TempDir()
	files["go.mod"] = "module p\ngo 1.22\n"
	for name, text := range files {
		path := filepath.Join(folder, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}
