package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	vet "golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/unitchecker"

	"lariat/analysis"
)

const (
	vetName         = "lariat"
	vetTimeoutUsage = "the time for each loop (default 2s)"
)

// isVetCall reports whether the arguments are those that `go vet -vettool` gives.
func isVetCall(args []string) bool {
	if len(args) == 1 && (args[0] == "-V=full" || args[0] == "-flags") {
		return true
	}
	return len(args) > 0 && filepath.Base(args[len(args)-1]) == "vet.cfg" && (len(args) == 1 || strings.HasPrefix(args[0], "-"))
}

// serveVet answers one call from the go command, and exits.
//
// Package unitchecker only describes the tool. To run it, that package would type-check every dependency from
// its source, and so fail on the standard library of any Go that is newer than Lariat's.
func serveVet() {
	if filepath.Base(os.Args[len(os.Args)-1]) != "vet.cfg" {
		analyzer := &vet.Analyzer{
			Name: vetName,
			Doc:  "report loops that never end, and lariat comments that do not hold",
			Run:  func(*vet.Pass) (any, error) { return nil, errors.New("it is run without this driver") },
		}
		analyzer.Flags.String("timeout", "", vetTimeoutUsage)
		unitchecker.Main(analyzer)
	}
	collectLessOften()
	result, err := runVet(os.Args[1:])
	if err != nil {
		complain(err)
	}
	os.Exit(int(result))
}

func runVet(args []string) (status, error) {
	options := checkOptions{failOn: []finding{findingNonterminating, findingStall, findingComment}, jobs: runtime.GOMAXPROCS(0)}
	flags := flag.NewFlagSet(vetName, flag.ExitOnError)
	flags.Func(vetName+".timeout", vetTimeoutUsage, options.setTimeout)
	isEnabled := flags.Bool(vetName, true, "")
	wantsJSON := flags.Bool("json", false, "")
	wantsFixes := flags.Bool("fix", false, "")
	// The go command has acted on these, or they mean nothing to Lariat.
	for _, name := range []string{"all", "diff", "source", "v"} {
		flags.Bool(name, false, "")
	}
	flags.String("tags", "", "")
	flags.Int("c", -1, "")
	_ = flags.Parse(args)

	unit, err := readVetUnit(flags.Arg(0))
	if err != nil {
		return statusBadInput, err
	}
	// A dependency leaves no output, or the go command would cache its silence for when it is vetted itself.
	if unit.VetxOnly || !*isEnabled || *wantsFixes {
		return statusOK, nil
	}
	diagnostics := vetPackage(unit, options)
	if !*wantsJSON && len(diagnostics) > 0 {
		for _, d := range diagnostics {
			fmt.Fprintf(os.Stderr, "%s: %s\n", d.Start, d.Message)
		}
		return statusNotProved, nil
	}
	if *wantsJSON {
		err = writeVetJSON(unit, diagnostics)
	}
	if err == nil && unit.VetxOutput != "" {
		// There are no facts to export, but this file has the result cached.
		err = os.WriteFile(unit.VetxOutput, nil, 0o666)
	}
	if err != nil {
		return statusBadInput, err
	}
	return statusOK, nil
}

// vetDiagnostic has the fields that the go command reads.
type vetDiagnostic struct {
	Category string `json:"category"`
	Start    string `json:"posn"`
	End      string `json:"end"`
	Message  string `json:"message"`

	place place
}

func writeVetJSON(unit *vetUnit, diagnostics []vetDiagnostic) error {
	tree := map[string]any{}
	if len(diagnostics) > 0 {
		tree[unit.ID] = map[string]any{vetName: diagnostics}
	}
	data, err := json.MarshalIndent(tree, "", "\t")
	if err != nil {
		return err
	}
	data = append(data, '\n')
	if unit.Stdout != "" {
		return os.WriteFile(unit.Stdout, data, 0o666)
	}
	_, err = os.Stdout.Write(data)
	return err
}

func vetPackage(unit *vetUnit, options checkOptions) (diagnostics []vetDiagnostic) {
	files := unit.sources()
	options.build = analysis.Build{Importer: unit, GoFiles: files, GoVersion: unit.GoVersion, RunsNothing: true}
	c := newChecker(options, &progress{})
	defer c.prover.Close()
	var pending []pendingFile
	for _, path := range files {
		pending = append(pending, c.start(context.Background(), input{path: path, language: analysis.Go}))
	}
	said := saidWarnings{}
	for _, file := range pending {
		<-file.done
		said.markRepeats(file.report)
		printCuts(file.report)
		diagnostics = append(diagnostics, vetDiagnostics(file.report, options.failOn)...)
	}
	return diagnostics
}

// vetDiagnostics includes the warnings, since vet has no other way to say what was not judged.
func vetDiagnostics(report *fileReport, failOn []finding) (diagnostics []vetDiagnostic) {
	text, _ := os.ReadFile(report.File)
	lines := strings.Split(string(text), "\n")
	add := func(category, label string, n note) {
		diagnostics = append(diagnostics, vetDiagnostic{
			Category: category,
			Start:    vetPosition(report.File, lines, n.Line, n.Column),
			End:      vetPosition(report.File, lines, n.endLine, n.endColumn),
			Message:  label + ": " + oneLine(n.Message),
			place:    n.place,
		})
	}
	for _, err := range report.Errors {
		add(string(verdictError), string(verdictError), err)
	}
	for _, warning := range report.Warnings {
		// A warning without a cause, such as one of a misplaced comment, keeps no code from being judged.
		if warning.cause != "" && !warning.isRepeat {
			add(warningLabel, warningLabel, warning)
		}
	}
	failures, _ := report.failures(failOn)
	broken := failures.Broken
	for _, loop := range failures.judged() {
		broken = append(broken, loop.Broken...)
		if !loop.commentsOnly {
			add(string(loop.finding()), string(loop.Verdict), note{place: loop.place, Message: loop.fullDetail()})
		}
	}
	for _, comment := range broken {
		add(string(findingComment), brokenLabel, comment)
	}
	slices.SortStableFunc(diagnostics, func(a, b vetDiagnostic) int {
		return cmp.Or(a.place.Line-b.place.Line, a.place.Column-b.place.Column)
	})
	return diagnostics
}

// vetPosition takes a column in characters, where Go's are in bytes.
func vetPosition(path string, lines []string, line, column int) string {
	line = min(max(line, 1), len(lines))
	characters := []rune(lines[line-1])
	before := characters[:min(max(column-1, 0), len(characters))]
	return fmt.Sprintf("%s:%d:%d", path, line, len(string(before))+1)
}
