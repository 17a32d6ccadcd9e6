package server

import (
	"context"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// deferred is the result of a request that has to wait. It runs while later
// messages are handled, and is the only kind of request worth cancelling.
type deferred func(context.Context) (any, error)

// finishLater does the job of the library's CancelHandler, which derives from a
// request's context: that context is pooled, and deriving from it races with
// its reuse and can panic.
func (s *server) finishLater(request context.Context, id jsonrpc2.ID, finish deferred) (any, error) {
	ctx, cancel := context.WithCancel(s.ctx)
	s.mu.Lock()
	s.waiting[id] = cancel
	s.mu.Unlock()
	defer func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		delete(s.waiting, id)
		cancel()
	}()
	jsonrpc2.Async(request)
	return finish(ctx)
}

func (s *server) cancelRequest(params *protocol.CancelParams) {
	var id jsonrpc2.ID
	switch given := params.ID.(type) {
	case protocol.Integer:
		id = jsonrpc2.NewNumberID(int64(given))
	case protocol.String:
		id = jsonrpc2.NewStringID(string(given))
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if cancel := s.waiting[id]; cancel != nil {
		cancel()
	}
}
