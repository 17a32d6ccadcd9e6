package server

import (
	"context"
	"maps"
	"slices"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

// configuration is the settings in force, and where they came from.
type configuration struct {
	settings
	// byFolder holds the settings of the workspace folders for which the client has answered.
	byFolder map[string]settings
	// initial are the initialization options, which later settings overlay.
	initial values
	// complaints have been shown, and are not repeated while they apply.
	complaints []string
	// generation counts pushes and pulls, so that a late answer can be dropped.
	generation int
	// awaited holds back proofs, which would run with the wrong settings. It is closed, and then nil, once they have come.
	awaited chan struct{}
}

// settingsOf returns those of a document's folder. The caller holds s.mu.
func (s *server) settingsOf(doc *document) settings {
	if len(s.config.byFolder) == 0 {
		return s.config.settings
	}
	if own, hasOwn := s.config.byFolder[s.surroundings.Load().workspace.folderOf(doc.path)]; hasOwn {
		return own
	}
	return s.config.settings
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
	folders := s.folders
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
		pulled, scoped, answered := s.askForSettings(s.ctx, folders)
		if !answered {
			carryOn()
			return
		}
		s.mu.Lock()
		var complaints []string
		if s.config.generation == generation {
			complaints = s.adopt(pulled, scoped)
		}
		s.mu.Unlock()
		s.complain(complaints)
	}()
}

// askForSettings asks for those of the whole workspace, and then for those of each folder.
func (s *server) askForSettings(ctx context.Context, folders []string) (pulled values, scoped map[string]values, answered bool) {
	items := []protocol.ConfigurationItem{{Section: new(sectionName)}}
	for _, folder := range folders {
		items = append(items, protocol.ConfigurationItem{Section: new(sectionName), ScopeURI: new(uri.File(folder))})
	}
	answers, err := s.client.Configuration(ctx, &protocol.ConfigurationParams{Items: items})
	isObject := func(answer protocol.LSPAny) bool { return answer.Kind() == '{' }
	if err != nil || !slices.ContainsFunc(answers, isObject) {
		return nil, nil, false
	}
	pulled, _ = section(answers[0])
	scoped = map[string]values{}
	for i, answer := range answers[1:min(len(answers), len(items))] {
		if own, isOurs := section(answer); isOurs {
			scoped[folders[i]] = own
		}
	}
	return pulled, scoped, true
}

func (s *server) configure(latest values) {
	s.mu.Lock()
	complaints := s.adopt(latest, nil)
	s.mu.Unlock()
	s.complain(complaints)
}

// adopt puts settings in force and returns the new complaints. The caller holds s.mu.
func (s *server) adopt(latest values, scoped map[string]values) (fresh []string) {
	general, complaints := readSettings(latest, s.config.initial)
	byFolder := map[string]settings{}
	for _, folder := range slices.Sorted(maps.Keys(scoped)) {
		own, more := readSettings(scoped[folder], latest, s.config.initial)
		byFolder[folder] = own
		complaints = append(complaints, more...)
	}
	for _, complaint := range complaints {
		if !slices.Contains(s.config.complaints, complaint) && !slices.Contains(fresh, complaint) {
			fresh = append(fresh, complaint)
		}
	}
	before := map[*document]settings{}
	for _, doc := range s.documents {
		before[doc] = s.settingsOf(doc)
	}
	s.config.settings = general
	s.config.byFolder = byFolder
	s.config.complaints = complaints
	s.updateWorkspace()
	for doc, old := range before {
		now := s.settingsOf(doc)
		if now.timeout != old.timeout {
			clear(doc.patience)
		}
		if now.onType && !old.onType {
			s.analyseAfterTyping(doc)
		}
	}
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
