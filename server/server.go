// Package server is Lariat's language server. It turns the results of package
// analysis into hovers, inlay hints, diagnostics and code actions, a file for
// each, and knows nothing of how proofs are found.
//
// Messages are handled in order and never wait for a proof, nor for the reading of
// a C or Go text (unread.go). Saving a text asks
// for a proof of each of its loops (proofs.go). A feature reads a [view], which
// pairs the loops of the current text with the proofs that have the same key,
// so no result can be shown for text that it was not computed from. What the
// client does not ask for, one goroutine sends it (publish.go).
//
// A C text also rests on headers and flags, and a Go text on its package (surroundings.go).
// When they change, its view has no results until it has been read again (review.go).
package server

import (
	"context"
	"errors"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"lariat/analysis"
)

// Serve speaks the Language Server Protocol on in and out until the client
// leaves or ctx ends, and then ends every solver process. An error means that
// the process should exit with status 1. A read from in may outlast the call.
func Serve(ctx context.Context, in io.Reader, out io.Writer, version string) error {
	return serve(ctx, in, out, version, wiring{
		newProver: func(z3Path string) prover { return analysis.NewProver(z3Path) },
		cReader:   &analysis.Reader{}, goReader: &analysis.Reader{},
		poll: pollInterval, readingPause: readingPause, slowReading: slowReading,
	})
}

// wiring is what tests replace.
type wiring struct {
	newProver                       func(z3Path string) prover
	cReader, goReader               reader
	poll, readingPause, slowReading time.Duration
}

type server struct {
	wiring
	version string
	conn    jsonrpc2.Conn
	client  protocol.Client

	// ctx ends when the server stops working: at shutdown, or without one.
	ctx      context.Context
	stopWork context.CancelFunc
	// leave ends Serve, and says why.
	leave context.CancelCauseFunc

	// supports is written once, by initialize.
	supports support

	publishing, refreshing, reviewing signal
	reviewAfterTyping                 *time.Timer
	background                        sync.WaitGroup

	// logged holds the last message on each topic, and sweeping is held during a check of the workspace.
	logged   sync.Map
	sweeping sync.Mutex

	// surroundings may be loaded at any time, but is stored with mu held.
	surroundings atomic.Pointer[surroundings]

	// mu guards the rest, and is never held while parsing, writing or asking the disk.
	mu        sync.Mutex
	phase     phase
	documents map[uri.URI]*document
	closed    []uri.URI                          // documents whose diagnostics are yet to be cleared
	waiting   map[jsonrpc2.ID]context.CancelFunc // deferred requests
	findings  map[string]*finding                // what that check found, by path; replaced, never changed
	config    configuration
	folders   []string // the workspace's
	proofs    *proofs
	progress  *progress // nil unless proofs are under way
	stretches int       // how many there have been
}

// errClientLeft is a client's fault only if it comes before shutdown.
var errClientLeft = errors.New("the client left without a shutdown request")

func serve(ctx context.Context, in io.Reader, out io.Writer, version string, with wiring) error {
	session, leave := context.WithCancelCause(ctx)
	defer leave(nil)
	work, stopWork := context.WithCancel(session)
	defer stopWork()

	s := &server{
		wiring:     with,
		version:    version,
		ctx:        work,
		stopWork:   stopWork,
		leave:      leave,
		publishing: newSignal(),
		refreshing: newSignal(),
		reviewing:  newSignal(),
		documents:  map[uri.URI]*document{},
		findings:   map[string]*finding{},
		waiting:    map[jsonrpc2.ID]context.CancelFunc{},
		config:     configuration{settings: defaultSettings()},
	}
	s.surroundings.Store(&surroundings{workspace: &workspace{}, unsaved: map[string]string{}, edited: map[string]bool{}})
	s.reviewAfterTyping = time.AfterFunc(typingPause, s.reviewing.raise)
	s.proofs = newProofs(work, s.newProver, s.resultsChanged)
	s.conn = jsonrpc2.NewConn(newTransport(in, out, leave), jsonrpc2.WithCodec(codec{}))
	s.client = protocol.ClientDispatcher(s.conn)
	s.background.Go(s.publishChanges)
	s.background.Go(s.refreshHints)
	s.background.Go(s.reviewDocuments)
	s.conn.Go(session, s.handler())

	<-session.Done()
	s.proofs.close()
	s.awaitBackground()

	s.mu.Lock()
	defer s.mu.Unlock()
	if ctx.Err() != nil || s.phase == shutDown {
		return nil
	}
	return context.Cause(session)
}

// awaitBackground gives up on a goroutine that is writing to a client that no
// longer reads.
func (s *server) awaitBackground() {
	done := make(chan struct{})
	go func() {
		s.background.Wait()
		close(done)
	}()
	select {
	case <-done:
	case <-time.After(time.Second):
	}
}

// A signal wakes a goroutine once, however often it was raised meanwhile.
type signal chan struct{}

func newSignal() signal { return make(signal, 1) }

func (s signal) raise() {
	select {
	case s <- struct{}{}:
	default:
	}
}

// await reports false if ctx ended instead.
func (s signal) await(ctx context.Context) bool {
	select {
	case <-s:
	case <-ctx.Done():
	}
	return ctx.Err() == nil
}

// pause reports false if ctx ended before the time was up.
func pause(ctx context.Context, d time.Duration) bool {
	select {
	case <-time.After(d):
	case <-ctx.Done():
	}
	return ctx.Err() == nil
}
