package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// recipeIn returns a repository with a hang and an unproved loop, and the recipe of docs/ci.md that has some text.
func recipeIn(t *testing.T, text string) (folder, recipe string) {
	t.Helper()
	page, err := os.ReadFile(filepath.Join(root, "docs", "ci.md"))
	must(t, err)
	for _, block := range fencedBlock.FindAllStringSubmatch(string(page), -1) {
		if strings.Contains(block[2], text) {
			recipe = block[2]
		}
	}
	folder = t.TempDir()
	for name, code := range map[string]string{
		"a hang.c": "void f(unsigned i) { while (i >= 0) i--; }\n",
		"open.c":   "int more(void);\nvoid g(void) { while (more()) {} }\n",
	} {
		must(t, os.WriteFile(filepath.Join(folder, name), []byte(code), 0o600))
	}
	return folder, recipe
}

func TestTheCodeScanningRecipe(t *testing.T) {
	folder, workflow := recipeIn(t, "upload-sarif")
	checkout, err := filepath.Abs(root)
	must(t, err)
	must(t, os.Mkdir(filepath.Join(folder, ".lariat"), 0o700))
	entries, err := os.ReadDir(checkout)
	must(t, err)
	for _, entry := range slices.DeleteFunc(entries, func(e os.DirEntry) bool { return e.Name() == "bin" || e.Name() == ".git" }) {
		must(t, os.Symlink(filepath.Join(checkout, entry.Name()), filepath.Join(folder, ".lariat", entry.Name())))
	}
	must(t, os.WriteFile(filepath.Join(folder, "go.work"), []byte("go 1.22\n"), 0o600))
	must(t, os.WriteFile(filepath.Join(folder, "binary.c"), []byte("\x00\x01\x02\x00\x00"), 0o600))
	for _, step := range regexp.MustCompile(`- run: (.*)`).FindAllStringSubmatch(workflow, -1) {
		if output, err := shell(t, folder, step[1]); err != nil {
			t.Fatalf("%s: %v\n%s", step[1], err, output)
		}
	}
	text, err := os.ReadFile(filepath.Join(folder, "lariat.sarif"))
	must(t, err)
	var log struct {
		Runs []struct {
			Invocations []struct{ ExecutionSuccessful bool }
			Results     []struct{ RuleID string }
		}
	}
	must(t, json.Unmarshal(text, &log))
	run := log.Runs[0]
	if !run.Invocations[0].ExecutionSuccessful || len(run.Results) != 2 || run.Results[0].RuleID != "nonterminating" || run.Results[1].RuleID != "unreadable" {
		t.Errorf("got %s", text)
	}
}

func TestThePreCommitRecipe(t *testing.T) {
	folder, configuration := recipeIn(t, "repo: local")
	must(t, os.WriteFile(filepath.Join(folder, ".pre-commit-config.yaml"), []byte(configuration), 0o600))
	program, err := filepath.Abs(filepath.Join(root, ".cache", "bin", "pre-commit"))
	must(t, err)
	t.Setenv("PRE_COMMIT", program)
	t.Setenv("PRE_COMMIT_HOME", t.TempDir())
	if output, err := shell(t, folder, `git init -q && git add . && "$PRE_COMMIT" run`); err == nil || !strings.Contains(output, "a hang.c:1:22: nonterminating") {
		t.Errorf("with a hang: %v\n%s", err, output)
	}
	if output, err := shell(t, folder, `git rm -qf 'a hang.c' && "$PRE_COMMIT" run`); err != nil || !strings.Contains(output, "Passed") {
		t.Errorf("without one: %v\n%s", err, output)
	}
}
