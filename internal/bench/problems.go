package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A verdict is one of Lariat's verdicts on a file, or one of the last three.
type verdict string

const (
	terminates     verdict = "terminates"
	nonterminating verdict = "nonterminating"
	unknown        verdict = "unknown"
	unreadable     verdict = "error"
	// none is unknown, because every template was refuted.
	none verdict = "none"
	// conditional is unknown, but all that is not proved outright is proved under conditions.
	conditional verdict = "conditional"
	// open is expected of a problem whose answer nobody knows.
	open verdict = "open"
)

var expectations = []verdict{terminates, nonterminating, unknown, unreadable, none, conditional, open}

type problem struct {
	path      string
	expected  []verdict // any of them; empty if any decision will do
	templates string
	flags     []string
}

func (p problem) String() string {
	text := p.path
	if p.templates != "" {
		text += " with " + p.templates
	}
	separator := ", expected "
	for _, expected := range p.expected {
		text, separator = text+separator+string(expected), " or "
	}
	return text
}

type outcome string

const (
	solved   outcome = "solved"
	unsolved outcome = "unsolved"
	wrong    outcome = "wrong"
	failed   outcome = "error"
	// claimed is a decision on a problem that is not expected to get one.
	claimed outcome = "claimed"
)

func (p problem) judge(got verdict) outcome {
	decided := got == terminates || got == nonterminating
	expects := func(v verdict) bool { return slices.Contains(p.expected, v) }
	switch {
	case expects(got), decided && len(p.expected) == 0, (got == none || got == conditional) && expects(unknown):
		return solved
	case got == unreadable:
		return failed
	case decided && (expects(open) || expects(unknown)):
		return claimed
	case decided:
		return wrong
	case got == none && expects(terminates) && p.templates != "":
		return wrong // it denies a function that exists
	}
	return unsolved
}

// findProblems walks a folder. Where there is an expected.tsv, it lists the
// problems from there down. Elsewhere every source file is one.
func findProblems(root string) (problems []problem, err error) {
	err = fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return fmt.Errorf("in %s: %w", root, err)
		}
		path := filepath.Join(root, name)
		if !entry.IsDir() {
			if extension := strings.ToLower(filepath.Ext(path)); extension == ".c" || extension == ".while" {
				problems = append(problems, problem{path: path})
			}
			return nil
		}
		listed, err := readTable(filepath.Join(path, "expected.tsv"))
		if errors.Is(err, fs.ErrNotExist) {
			return nil
		} else if err != nil {
			return err
		}
		problems = append(problems, listed...)
		return fs.SkipDir
	})
	return problems, err
}

func readTable(path string) ([]problem, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	lines := strings.Split(strings.ReplaceAll(strings.TrimPrefix(string(text), "\ufeff"), "\r\n", "\n"), "\n")
	header := strings.Split(lines[0], "\t")
	if !slices.Contains(header, "file") || !slices.Contains(header, "expected") {
		return nil, fmt.Errorf(`%s:1: want the columns "file" and "expected", with tabs between`, path)
	}
	var problems []problem
	for i, line := range lines[1:] {
		if strings.TrimSpace(line) == "" {
			continue
		}
		row := map[string]string{}
		for column, cell := range strings.SplitN(line, "\t", len(header)) {
			row[header[column]] = strings.TrimSpace(cell)
		}
		var expected []verdict
		for word := range strings.SplitSeq(row["expected"], "|") {
			if row["file"] == "" || !slices.Contains(expectations, verdict(word)) {
				return nil, fmt.Errorf("%s:%d: want a file, and one of %v, or several with | between", path, i+2, expectations)
			}
			expected = append(expected, verdict(word))
		}
		problems = append(problems, problem{filepath.Join(filepath.Dir(path), row["file"]), expected, row["templates"], strings.Fields(row["flags"])})
	}
	return problems, nil
}
