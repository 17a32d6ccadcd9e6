package server

import (
	"go.lsp.dev/protocol"

	"lariat/analysis"
	"lariat/internal/source"
)

// isQuiet says that a loop's result shows only when it is asked for.
func (loop *loopView) isQuiet() bool {
	mayHang := loop.result.Verdict == analysis.Nonterminating || loop.result.Stall != nil || isWraparound(loop.result)
	if mayHang || len(loop.result.Broken) > 0 {
		return false
	}
	return loop.IsRoutine || loop.IsUnread
}

// repeatsWarning spots what follows from a Go file's type error or missing import, which is said once for the file.
func (v *view) repeatsWarning(obstacle source.Error) bool {
	return len(v.file().Warnings) > 0 && obstacle.IsConsequence
}

func (v *view) errorLevel(e source.Error) protocol.DiagnosticSeverity {
	switch v.doc.language {
	case analysis.While:
		return protocol.DiagnosticSeverityError
	case analysis.Go:
		// Syntax errors are for gopls. Unlike Lariat's own troubles, they have a place in any text that is not empty.
		if e.Span != (source.Span{}) || v.text == "" && !v.lost {
			return off
		}
	}
	// These are limits of Lariat's, and no fault of the program.
	return protocol.DiagnosticSeverityInformation
}

func (v *view) warningLevel() protocol.DiagnosticSeverity {
	switch {
	case v.doc.language != analysis.Go:
		return protocol.DiagnosticSeverityInformation
	case len(v.loops) == 0:
		return off
	}
	// The cause is for gopls to report. This only says why a verdict is missing.
	return protocol.DiagnosticSeverityHint
}
