package server

import (
	"fmt"
	"time"

	"go.lsp.dev/protocol"
)

// Proofs that are over within progressDelay show no progress, which would only flicker.
const (
	progressDelay    = 250 * time.Millisecond
	progressInterval = 100 * time.Millisecond
)

// progress is one stretch of time in which some proof is always pending.
type progress struct {
	token protocol.String
	// before is how many proofs had finished when it began.
	before int
}

// startProgress needs s.mu held.
func (s *server) startProgress() {
	completed, left := s.proofs.count()
	if !s.supports.progress || s.progress != nil || left == 0 {
		return
	}
	s.stretches++
	s.progress = &progress{token: protocol.String(fmt.Sprint("lariat-", s.stretches)), before: completed}
	go s.reportProgress(s.progress)
}

// advance returns the proofs done and in all, or ends the stretch if none is left.
func (s *server) advance(p *progress) (done, total int, busy bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	completed, left := s.proofs.count()
	if left == 0 {
		s.progress = nil
	}
	done = completed - p.before
	return done, done + left, left > 0
}

func (s *server) reportProgress(p *progress) {
	if !pause(s.ctx, progressDelay) {
		return
	}
	done, total, busy := s.advance(p)
	if !busy {
		return
	}
	accepted := s.client.WorkDoneProgressCreate(s.ctx, &protocol.WorkDoneProgressCreateParams{Token: p.token}) == nil
	send := func(value any) {
		if accepted {
			s.notify(protocol.MethodProgress, &protocol.ProgressParams{Token: p.token, Value: raw(value)})
		}
	}
	message, percentage := tally(done, total), uint32(100*done/total)
	send(&protocol.WorkDoneProgressBegin{
		Kind: "begin", Title: "Proving loops", Cancellable: new(true), Message: &message, Percentage: &percentage,
	})
	for pause(s.ctx, progressInterval) {
		if done, total, busy = s.advance(p); !busy {
			break
		}
		if tally(done, total) != message {
			// More work may arrive, but a percentage may only rise.
			message, percentage = tally(done, total), max(percentage, uint32(100*done/total))
			send(&protocol.WorkDoneProgressReport{Kind: "report", Message: &message, Percentage: &percentage})
		}
	}
	send(&protocol.WorkDoneProgressEnd{Kind: "end"})
}

func tally(done, total int) string { return fmt.Sprintf("%d of %d", done, total) }

func (s *server) cancelProgress(params *protocol.WorkDoneProgressCancelParams) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.progress != nil && params.Token == s.progress.token {
		s.proofs.cancelAll()
	}
}
