package main

import (
	"bufio"
	"context"
	"fmt"
	"os"
	"slices"
	"sync"

	"lariat/analysis"
	"lariat/internal/source"
)

// format writes the reports of a run, which come in the order of the inputs.
type format interface {
	file(report *fileReport)
	end(total *summary)
}

var formats = map[string]func(out *bufio.Writer) format{
	"text": newTextFormat, "json": newJSONFormat, "smt2": newSMT2Format, "sarif": newSARIFFormat,
}

// filesAhead bounds the files that wait in memory behind a slow one.
const filesAhead = 32

// checker proves loops from all the inputs side by side.
type checker struct {
	checkOptions
	reader analysis.Reader
	prover *analysis.Prover
	// slots holds a token for each proof under way.
	slots    chan struct{}
	progress *progress
}

// pendingFile is a file whose report is complete once done is closed.
type pendingFile struct {
	report *fileReport
	done   chan struct{}
}

func newChecker(options checkOptions, progress *progress) *checker {
	return &checker{checkOptions: options, prover: analysis.NewProver(options.z3), slots: make(chan struct{}, options.jobs), progress: progress}
}

// check's errors are those of usage.
func check(ctx context.Context, options checkOptions) (status, error) {
	inputs := findInputs(ctx, options)
	if options.entry != "" && slices.ContainsFunc(inputs, isGo) {
		return statusBadInput, errEntryInGo
	}
	options.build.Projects = projectsOf(options.paths)
	c := newChecker(options, startProgress(len(inputs)))
	defer c.prover.Close()
	defer c.progress.hide()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	queue := make(chan pendingFile, filesAhead)
	go func() {
		for _, in := range inputs {
			select {
			case queue <- c.start(ctx, in):
			case <-ctx.Done():
				return
			}
		}
	}()
	return c.print(ctx, queue, inputs), nil
}

func (c *checker) print(ctx context.Context, queue <-chan pendingFile, inputs []input) status {
	out := bufio.NewWriter(os.Stdout)
	format, total, worst := formats[c.format](out), &summary{}, statusOK
	said := saidWarnings{}
	for i, in := range inputs {
		report := await(ctx, queue)
		if report == nil {
			return statusInterrupted
		}
		if isGo(in) {
			said.markRepeats(report)
		}
		for _, message := range in.passedOver {
			report.Warnings = append(report.Warnings, note{place: place{Line: 1, Column: 1}, Message: message, wholeFile: true})
		}
		total.add(report)
		failures, fileStatus := report.failures(c.failOn)
		worst = max(worst, fileStatus)
		c.progress.hide()
		printCuts(report)
		if !c.quiet {
			format.file(report)
		} else if fileStatus != statusOK || len(failures.Warnings) > 0 {
			format.file(failures)
		}
		if i == len(inputs)-1 {
			format.end(total)
		}
		if err := out.Flush(); err != nil {
			complain(fmt.Errorf("cannot write the output: %w", err))
			return statusBadInput
		}
		c.progress.fileDone()
	}
	return worst
}

// await returns the next report, or nil if ctx ends: its proofs would then have been cut short.
func await(ctx context.Context, queue <-chan pendingFile) *fileReport {
	select {
	case pending := <-queue:
		select {
		case <-pending.done:
		case <-ctx.Done():
		}
		if ctx.Err() == nil {
			return pending.report
		}
	case <-ctx.Done():
	}
	return nil
}

// start reads a file, and returns once the last of its proofs has begun.
func (c *checker) start(ctx context.Context, in input) pendingFile {
	pending := pendingFile{&fileReport{File: in.name(), Verdict: verdictError}, make(chan struct{})}
	report := pending.report
	text, err := in.read()
	if err != nil {
		report.Errors = []note{{place: place{Line: 1, Column: 1}, Message: err.Error(), wholeFile: true}}
		close(pending.done)
		return pending
	}
	from := analysis.Source{Language: in.language, Text: text, Path: in.name(), Build: c.build, Entry: c.entry, InBatch: true}
	file, lines := c.reader.Parse(ctx, from), source.NewLines(text)
	if len(file.Errors) > 0 {
		report.Errors = notesOf(lines, file.Errors)
		close(pending.done)
		return pending
	}
	checks := file.Checks()
	c.progress.loopsFound(len(checks))
	verdicts, reports := make([]analysis.Result, len(checks)), make([]loopReport, len(checks))
	var proofs sync.WaitGroup
	for i, loop := range checks {
		if c.slots <- struct{}{}; ctx.Err() != nil {
			return pending
		}
		proofs.Go(func() {
			defer func() { <-c.slots }()
			result := c.prover.Prove(ctx, loop, c.proof)
			// A result holds on to its whole proof, so only what will be printed is kept.
			verdicts[i], reports[i] = analysis.Result{Verdict: result.Verdict}, reportLoop(lines, loop, result)
			reports[i].Routine = result.Verdict == analysis.Unknown && result.Stall == nil && servesSelect(loop, text)
			if c.format == "smt2" {
				reports[i].obligations = result.Obligations()
			}
			c.progress.loopDone()
		})
	}
	go func() {
		proofs.Wait()
		report.fill(lines, file, verdicts, reports)
		close(pending.done)
	}()
	return pending
}
