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

	loops, ignored, inactive, broken, obstacles, unread int
	// verdicts counts the loops that are neither ignored nor inactive.
	verdicts map[analysis.Verdict]int
}

func newTextFormat(out *bufio.Writer) format {
	return &textFormat{out: out, colour: wantsColour(os.Stdout), verdicts: map[analysis.Verdict]int{}}
}

func (f *textFormat) file(report *fileReport) {
	if printErrors(report); len(report.Errors) > 0 {
		f.unread++
	}
	for _, loop := range report.Loops {
		for _, line := range loopLines(report.File, loop, f.colour) {
			fmt.Fprintln(f.out, line)
		}
		if loop.Inactive {
			f.inactive++
			continue
		}
		f.broken += len(loop.Broken)
		if loop.Ignored {
			f.ignored++
		} else {
			f.loops++
			f.verdicts[loop.Verdict]++
		}
	}
	for _, obstacle := range report.Obstacles {
		fmt.Fprintln(f.out, noteLine(report.File, obstacle, string(analysis.Unknown), f.colour))
		f.obstacles++
	}
}

func (f *textFormat) end() {
	var parts []string
	add := func(n int, one, many string) {
		if n == 1 {
			parts = append(parts, "1 "+one)
		} else if n > 1 {
			parts = append(parts, fmt.Sprint(n, " ", many))
		}
	}
	switch proved := f.verdicts[analysis.Terminates]; {
	case f.loops == 1:
		parts = append(parts, fmt.Sprintf("%d of 1 loop terminates", proved))
	case f.loops > 1:
		parts = append(parts, fmt.Sprintf("%d of %d loops terminate", proved, f.loops))
	case f.ignored == 0 && f.inactive == 0 && f.unread == 0:
		parts = append(parts, "no loops")
	}
	add(f.verdicts[analysis.Nonterminating], "nonterminating", "nonterminating")
	add(f.verdicts[analysis.Unknown], "unknown", "unknown")
	add(f.ignored, "loop ignored", "loops ignored")
	add(f.inactive, "loop inactive", "loops inactive")
	add(f.obstacles, "other place could run for ever", "other places could run for ever")
	add(f.broken, "broken comment", "broken comments")
	add(f.unread, "file not checked", "files not checked")
	fmt.Fprintln(f.out, strings.Join(parts, ", "))
}

const brokenLabel = "broken comment"

// loopLines returns a line for each broken comment, then the loop's own.
func loopLines(file string, loop loopReport, colour bool) []string {
	var lines []string
	for _, broken := range loop.Broken {
		lines = append(lines, noteLine(file, broken, brokenLabel, colour))
	}
	detail := loop.fullDetail()
	if loop.Ignored {
		detail += " (ignored)"
	}
	if loop.Inactive {
		detail += " (inactive)"
	}
	return append(lines, noteLine(file, note{place: loop.place, Message: detail}, string(loop.Verdict), colour && !loop.Ignored && !loop.Inactive))
}

func (l loopReport) fullDetail() string {
	detail := l.summary
	if l.Condition != "" && !strings.Contains(detail, l.Condition) {
		detail += "; terminates if " + l.Condition
	}
	if l.Reason != "" {
		detail += " [" + string(l.Reason) + "]"
	}
	if len(l.Assumptions) > 0 {
		detail += " (assumes: " + strings.Join(l.Assumptions, "; ") + ")"
	}
	return detail
}

const warningLabel = "warning"

func printErrors(report *fileReport) {
	for _, warning := range report.Warnings {
		fmt.Fprintln(os.Stderr, noteLine(report.File, warning, warningLabel, wantsColour(os.Stderr)))
	}
	for _, err := range report.Errors {
		fmt.Fprintln(os.Stderr, noteLine(report.File, err, string(verdictError), wantsColour(os.Stderr)))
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
