package server

import (
	"bytes"
	"maps"
	"slices"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"lariat/analysis"
)

const methodStatus = "lariat/status"

// status counts a document's loops. Each of Loops is in exactly one of the counts
// from Terminating to Stale. Those that the build leaves out are only in Inactive.
// Conditional and Stalls are parts of Unknown, and Runaways and Intended of Nonterminating, so that the sum holds for a client that does not know them.
type status struct {
	URI            string `json:"uri"`
	Version        int32  `json:"version"`
	Loops          int    `json:"loops"`
	Terminating    int    `json:"terminating"`
	Nonterminating int    `json:"nonterminating"`
	Unknown        int    `json:"unknown"`
	Ignored        int    `json:"ignored"`
	Pending        int    `json:"pending"`
	Stale          int    `json:"stale"`
	Errors         int    `json:"errors"`
	Inactive       int    `json:"inactive"`
	Conditional    int    `json:"conditional"`
	Stalls         int    `json:"stalls"`
	Runaways       int    `json:"runaways"`
	Intended       int    `json:"intended"`
}

func (v *view) status() status {
	st := status{URI: string(v.doc.uri), Version: v.version, Loops: len(v.loops), Errors: len(v.file().Errors)}
	for _, loop := range v.loops {
		switch {
		case loop.Inactive:
			st.Loops--
			st.Inactive++
		case loop.isLeftAlone():
			st.Ignored++
		case loop.state == pending:
			st.Pending++
		case loop.state != finished:
			st.Stale++
		case loop.result.Verdict == analysis.Terminates:
			st.Terminating++
		case loop.result.Verdict == analysis.Nonterminating:
			st.Nonterminating++
			if loop.result.Class == analysis.Runaway {
				st.Runaways++
			}
			if loop.result.Class == analysis.Intended {
				st.Intended++
			}
		default:
			st.Unknown++
			if loop.result.Reason == analysis.Conditional {
				st.Conditional++
			}
			if loop.result.Stall != nil {
				st.Stalls++
			}
		}
	}
	return st
}

// published is what the client was last told of a document.
type published struct {
	diagnostics []byte
	status      status
}

// publishChanges sends diagnostics and counts as they change. Being the only
// goroutine that does, it cannot send them out of order or after a close.
func (s *server) publishChanges() {
	told, shown := map[*document]published{}, map[string]*finding{}
	for s.publishing.await(s.ctx) {
		s.mu.Lock()
		open, closed, findings := slices.Collect(maps.Values(s.documents)), s.closed, s.findings
		s.closed = nil
		s.mu.Unlock()

		for _, name := range closed {
			s.clearDiagnostics(name)
			delete(shown, pathOf(name))
		}
		shown = s.publishFindings(findings, shown, open)
		before, loops := told, 0
		told = make(map[*document]published, len(open))
		for _, doc := range open {
			if !doc.judged() {
				continue
			}
			told[doc] = s.publish(doc, before[doc])
			loops += told[doc].status.Loops + told[doc].status.Inactive
		}
		// Each round covers every loop, so large files get their results in batches.
		if batch := loops / 100; batch > 0 {
			pause(s.ctx, time.Duration(batch)*5*time.Millisecond)
		}
	}
}

func (s *server) publish(doc *document, before published) published {
	text := s.currentText(doc)
	var v *view
	switch {
	case !text.isPutOff():
		v = s.viewOf(doc, text)
	case before.diagnostics == nil:
		// There is nothing to withdraw.
		return before
	default:
		v = s.interimView(doc, text, (*reading).outdatedByEditor)
	}
	if s.currentText(doc) != text {
		// It was edited or read again during the parse, which has raised the signal.
		return before
	}
	now := published{status: v.status(), diagnostics: raw(&protocol.PublishDiagnosticsParams{
		URI:         doc.uri,
		Version:     protocol.NewOptional(v.version),
		Diagnostics: v.diagnostics(),
	})}
	if !bytes.Equal(now.diagnostics, before.diagnostics) {
		s.notify(protocol.MethodTextDocumentPublishDiagnostics, protocol.LSPAny(now.diagnostics))
	}
	if v.isInterim && now.status.Pending == 0 {
		// These counts would pass for final.
		now.status = before.status
	}
	if s.supports.status && now.status != before.status {
		s.notify(methodStatus, now.status)
	}
	return now
}

func (s *server) currentText(doc *document) *snapshot {
	s.mu.Lock()
	defer s.mu.Unlock()
	return doc.current
}

func (s *server) clearDiagnostics(name uri.URI) {
	s.notify(protocol.MethodTextDocumentPublishDiagnostics, &protocol.PublishDiagnosticsParams{
		URI:         name,
		Diagnostics: []protocol.Diagnostic{},
	})
}
