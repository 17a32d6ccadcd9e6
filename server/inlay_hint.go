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

func (s *server) inlayHint(params *protocol.InlayHintParams) (any, error) {
	doc, text := s.document(params.TextDocument.URI)
	if doc == nil {
		return []protocol.InlayHint{}, nil
	}
	if s.holds(text.reading(), (*reading).outdated) {
		return s.hints(s.viewOf(doc, text), params.Range), nil
	}
	// A keystroke in a header brings this request for each file in sight, and the next must not wait for their parses.
	return deferred(func(context.Context) (any, error) {
		return s.hints(s.viewOf(doc, s.reread(doc, text)), params.Range), nil
	}), nil
}

func (s *server) hints(v *view, within protocol.Range) []protocol.InlayHint {
	hints := []protocol.InlayHint{}
	if !v.settings.inlayHints {
		return hints
	}
	visible := v.span(within)
	for i := range v.loops {
		loop := &v.loops[i]
		if loop.state != finished || loop.Ignored || v.isQuiet(loop) || !touches(visible, point(loop.Header.End)) {
			continue
		}
		label := hintLabel(loop.result)
		if loop.Inactive {
			label += " (inactive)"
		}
		hints = append(hints, protocol.InlayHint{
			Position:    v.position(loop.Header.End),
			Label:       protocol.String(label),
			Tooltip:     describe(loop, s.supports.markdown),
			PaddingLeft: new(true),
		})
	}
	return hints
}

func hintLabel(result analysis.Result) string {
	detail := strings.ReplaceAll(result.Detail, "`", "")
	switch short := shorten(detail, hintLength); {
	case result.Reason == analysis.Conditional && short != detail:
		// The cut may take the condition, and the rest must not pass for an outright proof.
		return short + " (conditional)"
	case result.Reason == analysis.Conditional:
		return detail
	case result.Verdict == analysis.Unknown:
		return "not proved"
	case decreases(result):
		return shorten("decreases "+result.Ranking, hintLength)
	default:
		return short
	}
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
