package server

import (
	"cmp"
	"context"
	"strings"
	"time"

	"go.lsp.dev/protocol"

	"lariat/analysis"
	"lariat/internal/prose"
)

const (
	// longHint keeps a hint on its line. In C and Go, VS Code cuts one past shortHint. The tooltip has the rest.
	longHint, shortHint = 60, 43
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
	visible, length := v.span(within), shortHint
	if v.doc.language == analysis.While {
		length = longHint
	}
	for i := range v.loops {
		loop := &v.loops[i]
		if loop.state != finished || !v.isHinted(loop) {
			continue
		}
		// In C and Go, what follows a header may be a macro's `;` or the body, so the hint waits for the line's end.
		at := loop.Header.End
		if v.doc.language != analysis.While {
			at = v.lineAt(at).End
		}
		if touches(visible, point(at)) {
			hints = append(hints, protocol.InlayHint{
				Position:    v.position(at),
				Label:       protocol.String(hintLabel(loop, length)),
				Tooltip:     describe(loop, s.supports.markdown),
				PaddingLeft: new(true),
			})
		}
	}
	return hints
}

// A hintLevel says which loops of C and Go get a hint. Each includes those before it.
type hintLevel int

const (
	hangingLoops hintLevel = iota
	notableLoops
	provedLoops
	allLoops
)

func (v *view) isHinted(loop *loopView) bool {
	if loop.Ignored || v.doc.language == analysis.While {
		return !loop.Ignored
	}
	level := allLoops
	switch result := loop.result; {
	case loop.isQuiet():
		return false
	case loop.Inactive:
	case loop.group() == "hangs":
		level = hangingLoops
	case result.IsCounter:
		level = provedLoops
	case hasProof(result):
		level = notableLoops
	}
	return level <= v.settings.hinted
}

func hintLabel(loop *loopView, length int) string {
	result, suffix := loop.result, ""
	if loop.Inactive {
		suffix = " (inactive)"
	}
	label, room := prose.Plain(result.Detail), length-len(suffix)
	isLong := func(text string) bool { return shorten(text, room) != text }
	switch {
	case result.Overflow != nil:
		label = "hangs if overflow wraps"
	case result.Stall != nil:
		label = "may never end"
	case isWraparound(result):
		label = "may count to the end of its type"
	case result.Verdict == analysis.Nonterminating:
		// The diagnostic has the cause, and all the values. A part of them would say something false.
		if isLong(label) {
			label = prose.Plain(cmp.Or(result.Headline, result.Detail))
		}
		if isLong(label) {
			label = "never ends for some inputs"
		}
	case result.Reason == analysis.Conditional && isLong(label) && !isLong(endsIf(result)):
		label = endsIf(result)
	case result.Reason == analysis.Conditional && isLong(label):
		// A cut could take the condition, and the rest must not pass for an outright proof.
		const mark = " (conditional)"
		if label = "ends"; decreases(result) {
			label = "decreases " + result.Ranking
		}
		room, suffix = room-len(mark), mark+suffix
	case result.Reason == analysis.Conditional:
	case result.Verdict == analysis.Unknown:
		label = "not proved"
	case decreases(result):
		label = "decreases " + result.Ranking
	}
	return shorten(label, room) + suffix
}

func endsIf(result analysis.Result) string {
	var conditions []string
	for _, proviso := range result.Provided {
		conditions = append(conditions, prose.Plain(proviso.Text))
	}
	return "ends if " + strings.Join(conditions, " and ")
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
