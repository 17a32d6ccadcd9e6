package server

import (
	"context"
	"fmt"
	"runtime/debug"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// A method handles one kind of message, given its undecoded parameters.
type method func(params []byte) (any, error)

func (s *server) handler() jsonrpc2.Handler {
	requests := map[string]method{
		protocol.MethodInitialize:                     request(s.initialize),
		protocol.MethodShutdown:                       s.shutdown,
		protocol.MethodTextDocumentHover:              s.onceRead(request(s.hover), documentIn, request(s.hover)),
		protocol.MethodTextDocumentInlayHint:          s.onceRead(request(s.inlayHint), documentIn, request(s.interimHints)),
		protocol.MethodTextDocumentCodeAction:         s.onceRead(request(s.codeAction), documentIn, request(interimActions)),
		protocol.MethodTextDocumentCompletion:         request(s.completion),
		protocol.MethodTextDocumentDocumentSymbol:     request(s.documentSymbol),
		protocol.MethodTextDocumentSemanticTokensFull: request(s.semanticTokens),
		protocol.MethodWorkspaceExecuteCommand:        s.onceRead(request(s.executeCommand), firstArgumentIn, nil),
	}
	notifications := map[string]method{
		protocol.MethodInitialized:                        s.initialized,
		protocol.MethodCancelRequest:                      notification(s.cancelRequest),
		protocol.MethodExit:                               s.exit,
		protocol.MethodTextDocumentDidOpen:                s.didOpen,
		protocol.MethodTextDocumentDidChange:              s.didChange,
		protocol.MethodTextDocumentDidSave:                notification(s.didSave),
		protocol.MethodTextDocumentDidClose:               notification(s.didClose),
		protocol.MethodWorkspaceDidChangeConfiguration:    notification(s.didChangeConfiguration),
		protocol.MethodWorkspaceDidChangeWorkspaceFolders: notification(s.didChangeWorkspaceFolders),
		protocol.MethodWorkspaceDidChangeWatchedFiles:     s.didChangeWatchedFiles,
		protocol.MethodWindowWorkDoneProgressCancel:       notification(s.cancelProgress),
	}
	return s.survive(func(ctx context.Context, message *jsonrpc2.Request) (any, error) {
		name := message.Method()
		methods, refusal := notifications, s.refusal(name)
		if message.IsCall() {
			methods = requests
		}
		handle, known := methods[name]
		switch {
		case known && refusal == nil:
			result, err := handle(message.Params())
			if finish, slow := result.(deferred); slow {
				return s.finishLater(ctx, message.ID(), finish)
			}
			return result, err
		case !message.IsCall():
			return nil, nil
		case refusal != nil:
			return nil, refusal
		}
		return nil, jsonrpc2.Errorf(jsonrpc2.MethodNotFound, "Lariat has no method %q", name)
	})
}

// survive keeps a panic, or an error in a notification, from ending the connection.
func (s *server) survive(handle jsonrpc2.Handler) jsonrpc2.Handler {
	return func(ctx context.Context, message *jsonrpc2.Request) (result any, err error) {
		defer func() {
			if cause := recover(); cause != nil {
				s.log(protocol.MessageTypeError, fmt.Sprintf("%s: panic: %v\n%s", message.Method(), cause, debug.Stack()))
				result, err = nil, jsonrpc2.Errorf(jsonrpc2.InternalError, "internal error: %v", cause)
			}
			if err != nil && !message.IsCall() {
				s.log(protocol.MessageTypeError, fmt.Sprintf("%s: %v", message.Method(), err))
				err = nil
			}
		}()
		return handle(ctx, message)
	}
}

func request[Params, Result any](handle func(*Params) (Result, error)) method {
	return func(data []byte) (any, error) {
		params, err := decode[Params](data)
		if err != nil {
			return nil, err
		}
		return handle(params)
	}
}

func notification[Params any](handle func(*Params)) method {
	return func(data []byte) (any, error) {
		params, err := decode[Params](data)
		if err == nil {
			handle(params)
		}
		return nil, err
	}
}

func decode[Params any](data []byte) (*Params, error) {
	params := new(Params)
	if err := protocol.Unmarshal(data, params); err != nil {
		return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "invalid parameters: %v", err)
	}
	return params, nil
}

// notify drops the error, since a failed write ends the session by itself.
func (s *server) notify(method string, params any) {
	_ = s.conn.Notify(s.ctx, method, params)
}

// register asks for notifications that some clients send only if asked. Lariat can do without, so it ignores a refusal.
func (s *server) register(r protocol.Registration) {
	go func() {
		_ = s.client.RegisterCapability(s.ctx, &protocol.RegistrationParams{Registrations: []protocol.Registration{r}})
	}()
}
