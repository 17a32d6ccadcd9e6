package server

import (
	"context"
	"errors"
	"slices"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"lariat/analysis"
)

// A C text is long past either limit: its size in bytes, or the time that its last reading took.
const (
	longText    = 16 << 10
	slowReading = 250 * time.Millisecond
)

// readingPause is how long the keyboard must rest before a long text is read.
const readingPause = 300 * time.Millisecond

// errNeedsReading is how an interim answer declines.
var errNeedsReading = errors.New("the text must be read first")

// onceRead keeps the reading of a C or Go text off the request loop. A request about a long one that
// is not ready gets an interim answer, if it has one. Any other waits while later messages go on.
func (s *server) onceRead(handle method, subjectOf func(params []byte) uri.URI, interim method) method {
	return func(params []byte) (any, error) {
		name := subjectOf(params)
		doc, text := s.document(name)
		if doc == nil || !doc.hasBuild() {
			return handle(params)
		}
		s.mu.Lock()
		awaited := doc.awaited
		s.mu.Unlock()
		switch isRead := (awaited == nil || text.isLong) && text.isRead.Load(); {
		case isRead && doc.language == analysis.Go && !text.reading().withdrawn.Load():
			// Even to ask whether the reading holds is to read the whole package.
			awaited = nil
		case isRead && s.holds(text.reading(), (*reading).outdated):
			return handle(params)
		case text.isLong && interim != nil:
			if result, err := interim(params); !errors.Is(err, errNeedsReading) {
				return result, err
			}
		}
		// The library reuses the message's memory.
		params = slices.Clone(params)
		return deferred(func(ctx context.Context) (any, error) {
			if awaited != nil {
				<-awaited
			}
			return s.answerAbout(ctx, doc, text.version, name, func() (any, error) { return handle(params) })
		}), nil
	}
}

// answerAbout reads a document and then answers, unless it has left the version that the request speaks of.
func (s *server) answerAbout(ctx context.Context, doc *document, version int32, name uri.URI, answer func() (any, error)) (any, error) {
	obstacle := func() error {
		if ctx.Err() != nil {
			return protocol.ErrRequestCancelled
		}
		if open, text := s.document(name); open != doc || text.version != version {
			return protocol.ErrContentModified
		}
		return nil
	}
	if err := obstacle(); err != nil {
		return nil, err
	}
	s.fullView(name)
	if err := obstacle(); err != nil {
		return nil, err
	}
	result, err := answer()
	if err := obstacle(); err != nil {
		return nil, err
	}
	if finish, slow := result.(deferred); slow {
		return finish(ctx)
	}
	return result, err
}

// documentIn and firstArgumentIn give "" for bad parameters, which the method itself then refuses.

func documentIn(params []byte) (name uri.URI) {
	if named, err := decode[identity](params); err == nil {
		name, _ = uri.Parse(named.TextDocument.URI)
	}
	return name
}

func firstArgumentIn(params []byte) uri.URI {
	if command, err := decode[protocol.ExecuteCommandParams](params); err == nil && len(command.Arguments) > 0 {
		if name, err := decode[uri.URI](command.Arguments[0]); err == nil {
			return *name
		}
	}
	return ""
}

// interimHints are followed by a refresh, once the text is read.
func (s *server) interimHints(params *protocol.InlayHintParams) ([]protocol.InlayHint, error) {
	return s.hints(s.view(params.TextDocument.URI), params.Range), nil
}

// interimActions answers only what an editor asks at each move of the cursor. A user who asks needs the real ones.
func interimActions(params *protocol.CodeActionParams) ([]protocol.CommandOrCodeAction, error) {
	if params.Context.TriggerKind != protocol.CodeActionTriggerKindAutomatic || len(params.Context.Only) > 0 {
		return nil, errNeedsReading
	}
	return []protocol.CommandOrCodeAction{}, nil
}
