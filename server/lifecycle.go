package server

import (
	"errors"
	"os"
	"syscall"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

type phase int

const (
	uninitialized phase = iota
	serving
	shutDown
)

// refusal says why a method is out of place in the present phase, if it is.
func (s *server) refusal(method string) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case method == protocol.MethodExit:
		return nil
	case s.phase == uninitialized && method != protocol.MethodInitialize:
		return jsonrpc2.NewError(jsonrpc2.ServerNotInitialized, "the server is not initialized")
	case s.phase == serving && method == protocol.MethodInitialize:
		return jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is already initialized")
	case s.phase == shutDown:
		return jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is shut down")
	}
	return nil
}

func (s *server) initialize(params *protocol.InitializeParams) (*protocol.InitializeResult, error) {
	s.mu.Lock()
	s.phase = serving
	s.supports = supportOf(params.Capabilities)
	s.folders = initialFolders(params)
	s.config.initial, _ = section(params.InitializationOptions)
	s.mu.Unlock()
	s.configure(nil)
	if params.ProcessID != nil {
		s.watchEditor(int(*params.ProcessID))
	}

	var codeActions protocol.CodeActionProvider = protocol.Boolean(true)
	if s.supports.actionLiterals {
		codeActions = &protocol.CodeActionOptions{CodeActionKinds: actionKinds}
	}
	result := &protocol.InitializeResult{
		ServerInfo: protocol.ServerInfo{Name: "lariat", Version: protocol.NewOptional(s.version)},
		Capabilities: protocol.ServerCapabilities{
			PositionEncoding: protocol.PositionEncodingKindUTF16,
			TextDocumentSync: &protocol.TextDocumentSyncOptions{
				OpenClose: new(true),
				Change:    new(protocol.TextDocumentSyncKindIncremental),
				Save:      &protocol.SaveOptions{IncludeText: new(true)},
			},
			HoverProvider:          protocol.Boolean(true),
			InlayHintProvider:      protocol.Boolean(true),
			CodeActionProvider:     codeActions,
			ExecuteCommandProvider: protocol.ExecuteCommandOptions{Commands: commands},
			Workspace: &protocol.WorkspaceOptions{WorkspaceFolders: &protocol.WorkspaceFoldersServerCapabilities{
				Supported: new(true), ChangeNotifications: protocol.Boolean(true),
			}},
		},
	}
	s.declareWhileFeatures(&result.Capabilities)
	return result, nil
}

func (s *server) initialized([]byte) (any, error) {
	s.registerWhileFeatures()
	s.subscribeToSettings()
	s.subscribeToFiles()
	s.pullSettings()
	return nil, nil
}

// shutdown answers only once the solvers are gone, since some clients then
// kill the server without sending exit.
func (s *server) shutdown([]byte) (any, error) {
	s.mu.Lock()
	s.phase = shutDown
	s.mu.Unlock()
	s.stopWork()
	s.proofs.close()
	return nil, nil
}

func (s *server) exit([]byte) (any, error) {
	s.leave(errClientLeft)
	return nil, nil
}

// watchEditor ends the session if the editor dies while another process holds
// its pipes open. An editor that is out of sight from the start, as from inside
// a container, is not watched.
func (s *server) watchEditor(pid int) {
	if pid <= 0 {
		return
	}
	editor, err := os.FindProcess(pid)
	if err != nil {
		return
	}
	alive := func() bool { return editor.Signal(syscall.Signal(0)) == nil }
	if !alive() {
		return
	}
	go func() {
		for pause(s.ctx, time.Second) {
			if !alive() {
				s.leave(errors.New("the editor's process has ended"))
			}
		}
	}()
}
