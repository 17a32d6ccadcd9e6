package main

import (
	"bufio"
	"fmt"
	"os"
	"strconv"
	"strings"
	"unicode"

	"lariat/analysis"
)

type textFormat struct {
	out    *bufio.Writer
	colour bool
}

func newTextFormat(out *bufio.Writer) format { return textFormat{out, wantsColour(os.Stdout)} }

func (f textFormat) file(report *fileReport) {
	printErrors(report)
	for _, loop := range report.judged() {
		for _, line := range loopLines(report.File, loop, f.colour) {
			fmt.Fprintln(f.out, line)
		}
	}
	for _, broken := range report.Broken {
		fmt.Fprintln(f.out, noteLine(report.File, broken, brokenLabel, f.colour))
	}
	for _, obstacle := range report.otherObstacles() {
		fmt.Fprintln(f.out, noteLine(report.File, obstacle, string(analysis.Unknown), f.colour))
	}
}

func (f textFormat) end(total *summary) { fmt.Fprintln(f.out, total) }

const brokenLabel = "broken comment"

// loopLines returns a line for each broken comment, then the loop's own.
func loopLines(file string, loop loopReport, colour bool) []string {
	var lines []string
	for _, broken := range loop.Broken {
		lines = append(lines, noteLine(file, broken, brokenLabel, colour))
	}
	if loop.commentsOnly {
		return lines
	}
	detail := loop.fullDetail()
	if loop.Ignored {
		detail += " (ignored)"
	}
	if loop.Inactive {
		detail += " (inactive)"
	}
	if loop.Routine {
		detail += " (routine)"
	}
	return append(lines, noteLine(file, note{place: loop.place, Message: detail}, string(loop.Verdict), colour && !loop.Ignored && !loop.Inactive && !loop.Routine))
}

func (l loopReport) fullDetail() string {
	detail := l.summary
	if l.Stall != nil && l.stuckAt != nil {
		detail += fmt.Sprintf(" (line %d)", l.stuckAt.Line)
	}
	if l.Condition != "" {
		detail += "; terminates if " + l.Condition
	}
	if l.Warning != "" && l.Stall == nil {
		detail += "; " + l.Warning
	}
	if l.Overflow != nil {
		detail += "; but " + l.overflowDetail + " [overflow]"
	}
	if l.Requires != "" {
		detail += "; ends if called with " + l.Requires
	}
	if l.isRecursion {
		detail += " (recursion)"
	}
	if l.has(findingWraparound) {
		detail += " [wraparound]"
	}
	switch {
	case l.Stall != nil:
		detail += " [stall]"
	case l.Class != "" && l.Class != analysis.Hang:
		detail += " [" + string(l.Class) + "]"
	case l.Reason != "":
		detail += " [" + string(l.Reason) + "]"
	}
	if len(l.Assumptions) > 0 {
		detail += " (assumes: " + strings.Join(l.mergedAssumptions, "; ") + ")"
	}
	return detail
}

const warningLabel = "warning"

func printErrors(report *fileReport) {
	for _, warning := range report.Warnings {
		if !warning.isRepeat {
			fmt.Fprintln(os.Stderr, noteLine(report.File, warning, warningLabel, wantsColour(os.Stderr)))
		}
	}
	for _, err := range report.Errors {
		fmt.Fprintln(os.Stderr, noteLine(report.File, err, string(verdictError), wantsColour(os.Stderr)))
	}
}

// printCuts names, whatever the format, the results that another run might not repeat.
func printCuts(report *fileReport) {
	const message = "the clock cut this search before its steps ran out, so another run may give another result"
	for _, at := range report.cuts {
		fmt.Fprintln(os.Stderr, noteLine(report.File, note{place: at, Message: message}, warningLabel, wantsColour(os.Stderr)))
	}
}

func noteLine(file string, n note, label string, colour bool) string {
	if !n.wholeFile {
		file = fmt.Sprintf("%s:%d:%d", file, n.Line, n.Column)
	}
	if colour {
		label = coloured(label)
	}
	return oneLine(file) + ": " + label + ": " + oneLine(n.Message)
}

// oneLine escapes control characters, with which a file's name or text could
// start a line of its own or command the terminal.
func oneLine(text string) string {
	var line strings.Builder
	for _, r := range text {
		if unicode.IsControl(r) {
			line.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		} else {
			line.WriteRune(r)
		}
	}
	return line.String()
}
