package server

import (
	"context"
	"strings"
	"time"

	"go.lsp.dev/protocol"

	"lariat/analysis"
)

const (
	// hintLength keeps a hint on its line. The tooltip has the rest.
	hintLength = 60
	// refreshInterval spares the client, which asks again for every visible file.
	refreshInterval = 50 * time.Millisecond
)

func (s *server) inlayHint(params *protocol.InlayHintParams) ([]protocol.InlayHint, error) {
	hints := []protocol.InlayHint{}
	v := s.view(params.TextDocument.URI)
	if v == nil || !v.settings.inlayHints {
		return hints, nil
	}
	visible := v.span(params.Range)
	for i := range v.loops {
		loop := &v.loops[i]
		if loop.state != finished || loop.Ignored || !touches(visible, point(loop.Header.End)) {
			continue
		}
		hints = append(hints, protocol.InlayHint{
			Position:    v.position(loop.Header.End),
			Label:       protocol.String(shorten(hintLabel(loop.result), hintLength)),
			Tooltip:     describe(loop, s.supports.markdown),
			PaddingLeft: new(true),
		})
	}
	return hints, nil
}

func hintLabel(result analysis.Result) string {
	switch {
	case result.Verdict == analysis.Unknown:
		return "not proved"
	case decreases(result):
		return "decreases " + result.Ranking
	}
	return strings.ReplaceAll(result.Detail, "`", "")
}

// refreshHints has the client ask for hints again when results change. After an
// edit, it asks by itself.
func (s *server) refreshHints() {
	for s.refreshing.await(s.ctx) {
		s.mu.Lock()
		worthwhile := s.supports.hintRefresh && len(s.documents) > 0
		s.mu.Unlock()
		if worthwhile {
			// A client that fails to answer must not hold up later refreshes.
			ctx, cancel := context.WithTimeout(s.ctx, 5*time.Second)
			_, _ = s.conn.Call(ctx, protocol.MethodWorkspaceInlayHintRefresh, nil, nil)
			cancel()
			pause(s.ctx, refreshInterval)
		}
	}
}
