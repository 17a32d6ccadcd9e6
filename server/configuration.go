package server

import (
	"context"
	"slices"
	"time"

	"go.lsp.dev/protocol"
)

// configuration is the settings in force, and where they came from.
type configuration struct {
	settings
	// initial are the initialization options, which later settings overlay.
	initial values
	// complaints have been shown, and are not repeated while they apply.
	complaints []string
	// generation counts pushes and pulls, so that a late answer can be dropped.
	generation int
	// awaited holds back proofs, which would run with the wrong settings. It is closed, and then nil, once they have come.
	awaited chan struct{}
}

func (c *configuration) stopWaiting() {
	if c.awaited != nil {
		close(c.awaited)
		c.awaited = nil
	}
}

// awaitSettings returns once no answer about the settings is due. The caller does not hold s.mu.
func (s *server) awaitSettings() {
	s.mu.Lock()
	awaited := s.config.awaited
	s.mu.Unlock()
	if awaited != nil {
		<-awaited
	}
}

// settingsWait is how long proofs wait for a client that is slow to send its settings.
const settingsWait = time.Second

func (s *server) didChangeConfiguration(params *protocol.DidChangeConfigurationParams) {
	pushed, ours := section(params.Settings)
	if !ours {
		s.pullSettings()
		return
	}
	s.configure(pushed)
}

// subscribeToSettings is for clients that report changes only if asked to.
func (s *server) subscribeToSettings() {
	if s.supports.settingsWatch {
		s.register(protocol.Registration{ID: "lariat-settings", Method: protocol.MethodWorkspaceDidChangeConfiguration})
	}
}

func (s *server) pullSettings() {
	if !s.supports.settingsPull {
		return
	}
	s.mu.Lock()
	s.config.generation++
	if s.config.awaited == nil {
		s.config.awaited = make(chan struct{})
	}
	generation := s.config.generation
	s.mu.Unlock()

	// With no answer, the settings stay as they are.
	carryOn := func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		if s.config.generation == generation {
			s.config.stopWaiting()
			s.schedule()
		}
	}
	impatience := time.AfterFunc(settingsWait, carryOn)
	go func() {
		defer impatience.Stop()
		pulled, answered := s.askForSettings(s.ctx)
		if !answered {
			carryOn()
			return
		}
		s.mu.Lock()
		var complaints []string
		if s.config.generation == generation {
			complaints = s.adopt(pulled)
		}
		s.mu.Unlock()
		s.complain(complaints)
	}()
}

func (s *server) askForSettings(ctx context.Context) (pulled values, answered bool) {
	answers, err := s.client.Configuration(ctx, &protocol.ConfigurationParams{
		Items: []protocol.ConfigurationItem{{Section: new(sectionName)}},
	})
	if err != nil || len(answers) == 0 || answers[0].Kind() != '{' {
		return nil, false
	}
	pulled, _ = section(answers[0])
	return pulled, true
}

func (s *server) configure(latest values) {
	s.mu.Lock()
	complaints := s.adopt(latest)
	s.mu.Unlock()
	s.complain(complaints)
}

// adopt puts settings in force and returns the new complaints. The caller holds s.mu.
func (s *server) adopt(latest values) (fresh []string) {
	settings, complaints := readSettings(latest, s.config.initial)
	for _, complaint := range complaints {
		if !slices.Contains(s.config.complaints, complaint) && !slices.Contains(fresh, complaint) {
			fresh = append(fresh, complaint)
		}
	}
	for _, doc := range s.documents {
		if settings.timeout != s.config.timeout {
			clear(doc.patience)
		}
		if settings.onType && !s.config.onType {
			s.analyseAfterTyping(doc)
		}
	}
	s.config.settings, s.config.complaints = settings, complaints
	s.updateWorkspace()
	s.config.generation++
	s.config.stopWaiting()
	s.schedule()
	return fresh
}

func (s *server) complain(complaints []string) {
	for _, complaint := range complaints {
		s.notify(protocol.MethodWindowShowMessage, &protocol.ShowMessageParams{Type: protocol.MessageTypeWarning, Message: complaint})
	}
}
