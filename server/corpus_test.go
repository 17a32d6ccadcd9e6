package server

import (
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"lariat/analysis"
	"lariat/internal/source"
)

// TestInsertedCommentsHold inserts the comments of every proved loop in
// testdata, and has the server check them.
func TestInsertedCommentsHold(t *testing.T) {
	inserted := map[analysis.Language]int{}
	err := filepath.WalkDir("../testdata", func(path string, entry fs.DirEntry, err error) error {
		if language, known := analysis.LanguageOf(path); err == nil && known && !entry.IsDir() {
			t.Run(strings.TrimPrefix(path, "../testdata/"), func(t *testing.T) { inserted[language] += insertAndCheck(t, path, language) })
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	t.Logf("loops with comments inserted: %v", inserted)
	if inserted[analysis.While] == 0 || inserted[analysis.C] == 0 {
		t.Error("a language has no proved loop")
	}
}

func insertAndCheck(t *testing.T, path string, language analysis.Language) (inserted int) {
	text, err := source.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	c := start(t, setup{options: object{"timeout": "1s"}})
	b := c.openAs("untitled:example", string(language), text)
	b.awaitStatus("every proof", func(st status) bool { return st.Pending == 0 })
	before := b.hoverEachLoop(language)
	if !slices.ContainsFunc(before, hasRanking) {
		return 0
	}
	if slices.Contains(titles(b.offers("", object{})), insertAll) {
		b.choose("", insertAll)
	}
	b.save()
	b.awaitStatus("the comments' checks", func(st status) bool { return st.Pending+st.Stale == 0 })

	loops, after := analysis.Parse(t.Context(), language, b.text).Loops, b.hoverEachLoop(language)
	if len(after) != len(before) {
		t.Fatalf("%d loops became %d in\n%s", len(before), len(after), b.text)
	}
	for i, loop := range loops {
		if !hasRanking(before[i]) || loop.Ignored || loop.IsRoutine {
			continue
		}
		inserted++
		header := positionAt(b.text, loop.Header.Start)
		// On a busy machine, the check may need more time than the search did.
		for retries := 0; retries < 2 && !holds(after[i]); retries++ {
			c.call(executeCommand, command(commandRetry, b.uri, header), nil)
			for after[i] = b.hoverAt(header); strings.Contains(after[i], "Proving"); after[i] = b.hoverAt(header) {
				time.Sleep(20 * time.Millisecond)
			}
		}
		stated := slices.ContainsFunc(loop.Comments, func(c analysis.Comment) bool { return c.Kind == analysis.Decreases })
		if !stated || !holds(after[i]) {
			t.Errorf("loop %d went from\n%s\nto\n%s\nin\n%s", i+1, before[i], after[i], b.text)
		}
	}
	return inserted
}

func holds(hover string) bool {
	return strings.HasPrefix(hover, "**Terminates**") && !strings.Contains(hover, "**Broken comment**")
}

func hasRanking(hover string) bool {
	return regexp.MustCompile(`^\*\*Terminates\*\*(: decreases|: never repeats|, by cases)`).MatchString(hover)
}

func (b *buffer) hoverEachLoop(language analysis.Language) (hovers []string) {
	for _, loop := range analysis.Parse(b.t.Context(), language, b.text).Loops {
		hovers = append(hovers, b.hoverAt(positionAt(b.text, loop.Header.Start)))
	}
	return hovers
}
