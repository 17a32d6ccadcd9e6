package main

import (
	"bufio"
	"net/url"
	"path/filepath"
	"slices"
	"strings"
)

// object is a part of a SARIF 2.1.0 log.
type object = map[string]any

// sarifFormat writes one log for all the files, with a result for each finding.
type sarifFormat struct {
	out                    *bufio.Writer
	results, notifications []object
	// read and unread count files.
	read, unread int
}

func newSARIFFormat(out *bufio.Writer) format {
	return &sarifFormat{out: out, results: []object{}, notifications: []object{}}
}

type sarifRule struct{ id, level, description, help string }

var (
	ruleNonterminating = sarifRule{
		"nonterminating", "error", "A loop never ends on some run",
		"The message gives values that keep the loop going. If it is meant to be endless, put `// lariat: ignore` above it.",
	}
	ruleRunaway = sarifRule{
		"runaway", "warning", "A loop's tests never end it, so it runs until it overflows or crashes",
		"The message gives values that keep the loop going. Test for them first, or rule them out with `// lariat: requires` above the function.",
	}
	ruleIntended = sarifRule{
		"intended", "note", "A loop has no exit, in a function that is not meant to return",
		"If it is meant to be endless, `// lariat: ignore` above it removes this note.",
	}
	ruleUnknown = sarifRule{
		"unknown", "warning", "Not proved to end",
		"A longer --timeout, or a `// lariat: invariant` or `// lariat: decreases` comment above the loop, may help.",
	}
	ruleBrokenComment = sarifRule{
		"broken-comment", "error", "A lariat comment cannot be read or does not hold",
		"Correct the comment or the loop.",
	}
	ruleConditional = sarifRule{
		"conditional", "note", "A loop is proved to end only under a condition",
		"The message gives the condition, which the code does not show. If you know that it holds, put `// lariat: ignore` above the loop.",
	}
	ruleOverflow = sarifRule{
		"overflow", "warning", "A loop never ends if signed overflow wraps",
		"The message gives values with which its arithmetic overflows. Check the bound first, or use a wider type.",
	}
	ruleStall = sarifRule{
		"stall", "warning", "A loop can get stuck, though no run of the program is shown to get there",
		"The message gives values that keep the loop going. Test for them in the function, or rule them out with `// lariat: requires` above it.",
	}
	ruleWraparound = sarifRule{
		"wraparound", "warning", "A loop may last until a 64-bit counter reaches the end of its type",
		"The counter moves away from its bound, or the loop pushes the bound ahead. If something else ends the loop, put `// lariat: ignore` above it.",
	}
	ruleUnreadable = sarifRule{
		"unreadable", "warning", "A file could not be read",
		"The message gives the cause. The other files were checked.",
	}

	rulesOfLoops = map[finding]sarifRule{
		findingNonterminating: ruleNonterminating, findingUnknown: ruleUnknown, findingConditional: ruleConditional, findingOverflow: ruleOverflow,
		findingStall: ruleStall, findingWraparound: ruleWraparound, findingRunaway: ruleRunaway, findingIntended: ruleIntended,
	}
)

func (f *sarifFormat) file(report *fileReport) {
	add := func(rule sarifRule, n note) {
		result := sarifNote(report.File, rule.level, n)
		result["ruleId"] = rule.id
		f.results = append(f.results, result)
	}
	for _, loop := range report.judged() {
		if loop.Inactive {
			continue
		}
		for _, broken := range loop.Broken {
			add(ruleBrokenComment, broken)
		}
		if rule, found := rulesOfLoops[loop.finding()]; found && !loop.commentsOnly {
			add(rule, note{place: loop.place, Message: sarifMessage(loop)})
			if len(loop.path) > 0 {
				f.results[len(f.results)-1]["codeFlows"] = codeFlows(report.File, loop)
			}
			if loop.stuckAt != nil {
				f.results[len(f.results)-1]["relatedLocations"] = []object{{
					"physicalLocation": sarifLocation(report.File, note{place: *loop.stuckAt}), "message": object{"text": stuckHere},
				}}
			}
		}
	}
	for _, broken := range report.Broken {
		add(ruleBrokenComment, broken)
	}
	for _, obstacle := range report.otherObstacles() {
		add(ruleUnknown, obstacle)
	}
	printErrors(report)
	for _, warning := range report.Warnings {
		f.notifications = append(f.notifications, sarifNote(report.File, "warning", warning))
	}
	// A notification at the level "error" would say that the whole run failed.
	for _, err := range report.Errors {
		f.notifications = append(f.notifications, sarifNote(report.File, "warning", err))
	}
	if len(report.Errors) == 0 {
		f.read++
		return
	}
	f.unread++
	cause := report.Errors[0]
	cause.Message = "this file was not checked: " + cause.Message
	add(ruleUnreadable, cause)
}

// sarifMessage leaves out the proof of a loop that has a finding all the same, since a viewer may show no more than its start.
func sarifMessage(loop loopReport) string {
	if loop.has(findingOverflow) {
		return loop.overflowDetail
	}
	if loop.has(findingWraparound) {
		return loop.Warning
	}
	return strings.TrimSpace(loop.fullDetail() + "\n" + loop.explanation)
}

const stuckHere = "the loop is stuck here"

// codeFlows follows a witness once round its loop.
func codeFlows(file string, loop loopReport) []object {
	var locations []object
	for i, at := range slices.Concat([]place{loop.place}, loop.path, []place{loop.place}) {
		step := note{place: at, Message: "this runs in each iteration"}
		switch {
		case i == 0:
			step.Message = "the iteration starts"
		case i > len(loop.path):
			step.Message = "and the next one starts"
		case loop.stuckAt != nil && at == *loop.stuckAt:
			step.Message = stuckHere
		}
		locations = append(locations, object{"location": object{"physicalLocation": sarifLocation(file, step), "message": object{"text": step.Message}}})
	}
	return []object{{"threadFlows": []object{{"locations": locations}}}}
}

func (f *sarifFormat) end(*summary) {
	var rules []object
	for _, rule := range []sarifRule{ruleNonterminating, ruleUnknown, ruleBrokenComment, ruleConditional, ruleOverflow, ruleUnreadable, ruleStall, ruleWraparound, ruleRunaway, ruleIntended} {
		rules = append(rules, object{
			"id":                   rule.id,
			"shortDescription":     object{"text": rule.description},
			"fullDescription":      object{"text": rule.description + "."},
			"help":                 object{"text": rule.help},
			"defaultConfiguration": object{"level": rule.level},
		})
	}
	writeJSON(f.out, object{
		"$schema": "https://json.schemastore.org/sarif-2.1.0.json",
		"version": "2.1.0",
		"runs": []object{{
			"tool":        object{"driver": object{"name": "lariat", "version": version, "rules": rules}},
			"columnKind":  "unicodeCodePoints",
			"invocations": []object{{"executionSuccessful": f.read > 0 || f.unread == 0, "toolExecutionNotifications": f.notifications}},
			"results":     f.results,
		}},
	})
}

// sarifEscaper keeps text such as `a[i](0)` from being read as a link, and `{0}` as a placeholder.
var sarifEscaper = strings.NewReplacer("](", "] (", "{", "{{", "}", "}}")

func sarifLocation(file string, n note) object {
	location := object{"artifactLocation": object{"uri": fileURI(file)}}
	if !n.wholeFile {
		location["region"] = object{"startLine": n.Line, "startColumn": n.Column, "endLine": n.endLine, "endColumn": n.endColumn}
	}
	return location
}

func sarifNote(file, level string, n note) object {
	return object{
		"level":     level,
		"message":   object{"text": sarifEscaper.Replace(n.Message)},
		"locations": []object{{"physicalLocation": sarifLocation(file, n)}},
	}
}

// fileURI leaves a relative path relative, since code scanning resolves it against the repository.
func fileURI(path string) string {
	uri := url.URL{Path: filepath.ToSlash(filepath.Clean(path))}
	if filepath.IsAbs(path) {
		uri.Scheme, uri.Path = "file", "/"+strings.TrimPrefix(uri.Path, "/")
	}
	return uri.String()
}
