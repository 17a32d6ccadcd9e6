package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"lariat/analysis"
)

const root = "../.."

var (
	fencedBlock = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	prompt      = regexp.MustCompile(`(?m)^\$ `)
)

var printsResult = regexp.MustCompile(`lariat (check|repro|debug)`)

// TestDocs runs the manual. A `while` block must be a program. In a `console`
// block, `$ cat NAME` shows a file, and a command with `lariat check`, `lariat repro` or `lariat debug`
// in it must print what follows it.
func TestDocs(t *testing.T) {
	pages, _ := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	front, _ := filepath.Glob(filepath.Join(root, "*.md"))
	commands := 0
	for _, page := range append(pages, front...) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			text, err := os.ReadFile(page)
			must(t, err)
			folder := exampleFolder(t)
			for _, block := range fencedBlock.FindAllStringSubmatch(string(text), -1) {
				switch language, body := block[1], block[2]; language {
				case "while":
					if errors := analysis.Parse(t.Context(), analysis.While, body).Errors; len(errors) > 0 {
						t.Errorf("%s%v", body, errors)
					}
				case "console":
					commands += runSession(t, folder, body)
				}
			}
		})
	}
	if commands == 0 {
		t.Error("the manual has no examples")
	}
}

func TestHelpExamples(t *testing.T) {
	folder := exampleFolder(t)
	must(t, os.Mkdir(filepath.Join(folder, "src"), 0o700))
	for _, name := range []string{"countdown.while", "src/a.while"} {
		must(t, os.WriteFile(filepath.Join(folder, name), []byte("while (n > 0) { n-- }"), 0o600))
	}
	_, examples, _ := strings.Cut(help, "Examples:\n")
	examples, _, _ = strings.Cut(examples, "\n\n")
	for example := range strings.SplitSeq(examples, "\n") {
		if output, err := shell(t, folder, example); err != nil || example == "" {
			t.Errorf("%s: %v\n%s", example, err, output)
		}
	}
}

// exampleFolder looks like a checkout after a build.
func exampleFolder(t *testing.T) string {
	t.Helper()
	folder := t.TempDir()
	lariat, err := exec.LookPath("lariat")
	must(t, err)
	testdata, err := filepath.Abs(filepath.Join(root, "testdata"))
	must(t, err)
	must(t, os.Symlink(filepath.Dir(lariat), filepath.Join(folder, "bin")))
	must(t, os.Symlink(testdata, filepath.Join(folder, "testdata")))
	return folder
}

func runSession(t *testing.T, folder, session string) (commands int) {
	t.Helper()
	for _, exchange := range prompt.Split(session, -1)[1:] {
		command, want, _ := strings.Cut(exchange, "\n")
		// The folder is as that step would leave it.
		command = strings.TrimPrefix(command, "make --silent build && ")
		name, showsFile := strings.CutPrefix(command, "cat ")
		if showsFile && !strings.HasPrefix(name, "testdata/") {
			must(t, os.WriteFile(filepath.Join(folder, name), []byte(want), 0o600))
		} else if showsFile || printsResult.MatchString(command) {
			commands++
			if got, _ := shell(t, folder, command); strings.TrimSpace(got) != strings.TrimSpace(want) {
				t.Errorf("$ %s\ngot:\n%swant:\n%s", command, got, want)
			}
		}
	}
	return commands
}

func shell(t *testing.T, folder, command string) (string, error) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "sh", "-c", command)
	cmd.Dir = folder
	output, err := cmd.CombinedOutput()
	return string(output), err
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
