package main

import (
	"path/filepath"
	"strings"
)

// saidWarnings holds the causes that a run has warned of in Go files, of which many share one.
type saidWarnings map[string]bool

// markRepeats counts a failed import once in a run, and any other cause once in a package.
func (said saidWarnings) markRepeats(report *fileReport) {
	for i, warning := range report.Warnings {
		effect, cause, _ := strings.Cut(warning.Message, ": ")
		if !strings.HasPrefix(effect, "the package ") {
			cause = filepath.Dir(report.File) + "\x00" + warning.Message
		}
		report.Warnings[i].isRepeat, said[cause] = said[cause], true
	}
}
