package main

import (
	"bufio"
	"fmt"

	"lariat/analysis"
)

// smt2Format writes one script for all the files, with each verdict as a comment above its obligations.
type smt2Format struct{ out *bufio.Writer }

func newSMT2Format(out *bufio.Writer) format {
	fmt.Fprint(out, analysis.ObligationsHeader)
	return smt2Format{out}
}

func (f smt2Format) file(report *fileReport) {
	printErrors(report)
	for _, loop := range report.judged() {
		fmt.Fprintln(f.out)
		for _, line := range loopLines(report.File, loop, false) {
			fmt.Fprintln(f.out, ";", line)
		}
		if !loop.commentsOnly {
			fmt.Fprint(f.out, loop.obligations)
		}
	}
	if report.contractObligations != "" {
		fmt.Fprint(f.out, "\n; These calls keep the contracts of their callees.\n", report.contractObligations)
	}
	for _, broken := range report.Broken {
		fmt.Fprintln(f.out, "\n;", noteLine(report.File, broken, brokenLabel, false))
	}
	for _, obstacle := range report.otherObstacles() {
		fmt.Fprintln(f.out, "\n;", noteLine(report.File, obstacle, string(analysis.Unknown), false))
	}
}

func (f smt2Format) end(*summary) { fmt.Fprintln(f.out, "\n(exit)") }
