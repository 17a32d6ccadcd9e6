package server

import (
	"fmt"
	"strings"

	"go.lsp.dev/protocol"

	"lariat/analysis"
	"lariat/internal/source"
)

// The codes of diagnostics, besides the verdict "nonterminating", its lesser classes and the reasons for "unknown".
const (
	codeInvalid       = "invalid"
	codeBrokenComment = "broken-comment"
	codeNotAsBuilt    = "not-as-built"
	codeDeadExit      = "dead-exit"
	codeOverflow      = "overflow"
	codeStall         = "stall"
	codeWraparound    = "wraparound"
)

func (v *view) diagnostics() []protocol.Diagnostic {
	all := []protocol.Diagnostic{}
	for _, e := range v.file().Errors {
		all = append(all, v.diagnostic(e.Span, v.errorLevel(e), codeInvalid, e.Message)...)
	}
	for _, e := range v.file().Warnings {
		all = append(all, v.diagnostic(e.Span, v.warningLevel(), codeNotAsBuilt, sentence(e.Message))...)
	}
	if v.withdrawn {
		return all
	}
	for _, e := range v.file().OtherObstacles() {
		if !v.repeatsWarning(e) {
			all = append(all, v.diagnostic(e.Span, v.levels().unknown, string(analysis.Unsupported), sentence(e.Message))...)
		}
	}
	for i := range v.loops {
		all = append(all, v.commentDiagnostics(&v.loops[i])...)
		all = append(all, v.verdictDiagnostics(&v.loops[i])...)
	}
	for i := range v.contracts {
		all = append(all, v.commentDiagnostics(&v.contracts[i])...)
	}
	return all
}

func (v *view) levels() levels {
	switch v.doc.language {
	case analysis.While:
		return v.settings.while
	case analysis.Go:
		return v.settings.golang
	}
	return v.settings.c
}

func (v *view) commentDiagnostics(loop *loopView) (all []protocol.Diagnostic) {
	severity := protocol.DiagnosticSeverityError
	if v.doc.language != analysis.While {
		severity = protocol.DiagnosticSeverityWarning
	}
	if loop.Inactive {
		severity = protocol.DiagnosticSeverityHint
	}
	for _, broken := range loop.result.Broken {
		all = append(all, v.diagnostic(loop.Comments[broken.Index].Span, severity, codeBrokenComment, sentence(broken.Message))...)
	}
	return all
}

func (v *view) verdictDiagnostics(loop *loopView) []protocol.Diagnostic {
	result := loop.result
	switch {
	case loop.state != finished || loop.Ignored || loop.isQuiet():
		return nil
	case result.Overflow != nil && !loop.Inactive:
		return v.withPath(loop, result.Overflow, v.diagnostic(loop.Header, v.warningOfHang(), codeOverflow, sentence("This loop overflows: "+result.OverflowDetail)))
	case isWraparound(result) && !loop.Inactive:
		return v.diagnostic(loop.Header, v.warningOfHang(), codeWraparound, sentence(result.Warning))
	case result.Warning != "" && result.Stall == nil && !loop.Inactive:
		return v.diagnostic(loop.Header, v.warningOfHang(), codeDeadExit, sentence(result.Warning))
	case result.Verdict == analysis.Terminates:
		return nil
	}
	severity, code := v.levels().unknown, string(result.Reason)
	opening := "Not proved to end: "
	switch {
	case result.Class == analysis.Runaway || result.Class == analysis.Intended:
		severity, code, opening = v.warningOfHang(), string(result.Class), "This "+loop.noun()+" "
	case result.Verdict == analysis.Nonterminating:
		severity, code, opening = v.levels().nonterminating, string(result.Verdict), "This "+loop.noun()+" "
	case result.Stall != nil:
		severity, code, opening = v.warningOfHang(), codeStall, "This "+loop.noun()+" "
	case result.Reason == analysis.Conditional:
		severity, opening = v.levels().conditional, "Proved only conditionally: "
	}
	isMeant := result.Class == analysis.Intended || loop.NoExit && result.Verdict == analysis.Unknown
	if (isMeant || loop.Inactive) && v.doc.language != analysis.While && severity != off {
		severity = protocol.DiagnosticSeverityHint
	}
	// The explanation is for the hover, which an editor shows along with this.
	message := strings.TrimSpace(sentence(opening+result.Detail+v.stuckLine(loop)) + " " + requirement(loop))
	return v.withPath(loop, endlessRun(result), v.diagnostic(loop.Header, severity, code, message))
}

// stuckLine says where a stall is stuck, which its result cannot, since that holds no positions.
func (v *view) stuckLine(loop *loopView) string {
	if stall := loop.result.Stall; stall != nil && stall.StuckAt != nil {
		return fmt.Sprintf(" (line %d)", v.rangeOf(loop.Steps[*stall.StuckAt]).Start.Line+1)
	}
	return ""
}

// warningOfHang returns the level for what may be a hang: that of a hang, but never an error.
func (v *view) warningOfHang() protocol.DiagnosticSeverity {
	if level := v.levels().nonterminating; level != protocol.DiagnosticSeverityError {
		return level
	}
	return protocol.DiagnosticSeverityWarning
}

// withPath points a diagnostic at the statements that a witness keeps making.
func (v *view) withPath(loop *loopView, w *analysis.Witness, diagnostics []protocol.Diagnostic) []protocol.Diagnostic {
	for _, step := range value(w).Path {
		message := "This runs in each iteration."
		if w.StuckAt != nil && *w.StuckAt == step {
			message = "The loop is stuck here."
		}
		for i := range diagnostics {
			diagnostics[i].RelatedInformation = append(diagnostics[i].RelatedInformation, protocol.DiagnosticRelatedInformation{
				Location: protocol.Location{URI: v.doc.uri, Range: v.rangeOf(loop.Steps[step])}, Message: message,
			})
		}
	}
	return diagnostics
}

// diagnostic returns one diagnostic, or none if its level is off.
func (v *view) diagnostic(span source.Span, severity protocol.DiagnosticSeverity, code, message string) []protocol.Diagnostic {
	if severity == off {
		return nil
	}
	return []protocol.Diagnostic{{
		Range:    v.rangeOf(span),
		Severity: severity,
		Code:     protocol.String(code),
		Source:   protocol.NewOptional("lariat"),
		Message:  protocol.String(message),
	}}
}
