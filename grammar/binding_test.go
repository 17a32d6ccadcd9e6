package grammar

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	sitter "github.com/tree-sitter/go-tree-sitter"
)

func parse(t *testing.T, text string) *sitter.Node {
	t.Helper()
	parser := sitter.NewParser()
	defer parser.Close()
	if err := parser.SetLanguage(sitter.NewLanguage(Language())); err != nil {
		t.Fatal(err)
	}
	tree := parser.Parse([]byte(text), nil)
	t.Cleanup(tree.Close)
	return tree.RootNode()
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// TestCorpus does what `tree-sitter test` does, without needing the generator.
func TestCorpus(t *testing.T) {
	paths, _ := filepath.Glob("test/corpus/*.txt")
	if len(paths) == 0 {
		t.Fatal("no corpus")
	}
	rule, divider, field := regexp.MustCompile(`(?m)^===+\n`), regexp.MustCompile(`(?m)^---+$`), regexp.MustCompile(`\w+: `)
	for _, path := range paths {
		for example := range slices.Chunk(rule.Split(read(t, path), -1)[1:], 2) {
			name, attribute, _ := strings.Cut(strings.TrimSpace(example[0]), "\n")
			t.Run(name, func(t *testing.T) {
				parts := divider.Split(example[1], 2)
				root, want := parse(t, parts[0]), strings.Join(strings.Fields(parts[1]), " ")
				got := root.ToSexp()
				if !field.MatchString(want) {
					got = field.ReplaceAllString(got, "")
				}
				if wantError := attribute == ":error"; root.HasError() != wantError || !wantError && got != want {
					t.Errorf("got  %s\nwant %s%s", got, want, attribute)
				}
			})
		}
	}
}

func TestHighlights(t *testing.T) {
	query, err := sitter.NewQuery(sitter.NewLanguage(Language()), read(t, "queries/highlights.scm"))
	if err != nil {
		t.Fatal(err)
	}
	defer query.Close()
	cursor := sitter.NewQueryCursor()
	defer cursor.Close()

	const text = "int x while x ≥ 2 * * { break } // done"
	var got []string
	captures := cursor.Captures(query, parse(t, text), []byte(text))
	for match, i := captures.Next(); match != nil; match, i = captures.Next() {
		got = append(got, query.CaptureNames()[match.Captures[i].Index])
	}
	want := strings.Fields(`type.builtin variable keyword.repeat variable operator number operator constant.builtin
		punctuation.bracket keyword.repeat punctuation.bracket comment`)
	if !slices.Equal(got, want) {
		t.Errorf("got  %v\nwant %v", got, want)
	}
}
