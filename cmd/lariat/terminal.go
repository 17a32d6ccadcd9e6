package main

import (
	"fmt"
	"os"
	"sync"
	"time"

	"golang.org/x/term"

	"lariat/analysis"
)

func isTerminal(file *os.File) bool {
	return term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

func wantsColour(file *os.File) bool { return isTerminal(file) && os.Getenv("NO_COLOR") == "" }

func coloured(label string) string {
	const red, green, yellow, plain = "\x1b[31m", "\x1b[32m", "\x1b[33m", "\x1b[0m"
	switch analysis.Verdict(label) {
	case analysis.Terminates:
		return green + label + plain
	case analysis.Unknown:
		return yellow + label + plain
	default:
		return red + label + plain
	}
}

// progress is a line on standard error, if that is a terminal, that a quick run never shows.
type progress struct {
	mu                                 sync.Mutex
	files, filesDone, loops, loopsDone int
	shown, hidden                      bool
	timer                              *time.Timer
}

const progressInterval = 250 * time.Millisecond

func startProgress(files int) *progress {
	p := &progress{files: files}
	if isTerminal(os.Stderr) {
		p.update(func() { p.timer = time.AfterFunc(progressInterval, p.draw) })
	}
	return p
}

func (p *progress) update(change func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	change()
}

func (p *progress) draw() {
	p.update(func() {
		// With no loop under way, the user may be typing the input.
		if !p.hidden && p.loopsDone < p.loops {
			fmt.Fprintf(os.Stderr, "\r\x1b[Kfile %d of %d, loop %d of %d", p.filesDone+1, p.files, p.loopsDone+1, p.loops)
			p.shown = true
		}
		p.timer.Reset(progressInterval)
	})
}

func (p *progress) loopsFound(n int) { p.update(func() { p.loops += n }) }

func (p *progress) loopDone() { p.update(func() { p.loopsDone++ }) }

// hide clears the line for other output, until the next call of fileDone.
func (p *progress) hide() {
	p.update(func() {
		if p.shown {
			fmt.Fprint(os.Stderr, "\r\x1b[K")
		}
		p.shown, p.hidden = false, true
	})
}

func (p *progress) fileDone() { p.update(func() { p.filesDone, p.hidden = p.filesDone+1, false }) }
