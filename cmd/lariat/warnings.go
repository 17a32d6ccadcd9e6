package main

// saidWarnings holds the causes that a run has warned of, since many Go files share one.
type saidWarnings map[string]bool

func (said saidWarnings) markRepeats(report *fileReport) {
	for i, warning := range report.Warnings {
		report.Warnings[i].isRepeat = warning.cause != "" && said[warning.cause]
		said[warning.cause] = true
	}
}
