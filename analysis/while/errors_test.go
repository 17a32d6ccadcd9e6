package while

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"lariat/internal/source"
)

// mistakes reads testdata/errors.txt: a program on one line, then its errors, indented.
func mistakes(t testing.TB) map[string]string {
	t.Helper()
	data, err := os.ReadFile("testdata/errors.txt")
	if err != nil {
		t.Fatal(err)
	}
	unescape := strings.NewReplacer(`\n`, "\n", `\t`, "\t", `\x1b`, "\x1b")
	cases, text := map[string]string{}, ""
	for line := range strings.Lines(string(data)) {
		if message, indented := strings.CutPrefix(line, "\t"); indented {
			cases[text] += message
		} else {
			text = unescape.Replace(strings.TrimSuffix(line, "\n"))
			cases[text] = ""
		}
	}
	return cases
}

func showErrors(t *testing.T, text string) string {
	t.Helper()
	shown := ""
	for _, err := range Lower(t.Context(), text).Errors {
		line, column := source.NewLines(text).Position(err.Span.Start)
		shown += fmt.Sprintf("%d:%d: %s\n", line, column, err.Message)
	}
	return shown
}

func TestErrors(t *testing.T) {
	for text, want := range mistakes(t) {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			if got := showErrors(t, strings.ReplaceAll(text, "\n", lineEnd)); got != want {
				t.Errorf("%q with %q\ngot  %swant %s", text, lineEnd, got, want)
			}
		}
	}
}
