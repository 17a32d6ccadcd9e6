package server

import (
	"cmp"
	"fmt"
	"strings"

	"go.lsp.dev/protocol"

	"lariat/analysis"
)

// log writes to the editor's log. The caller does not hold s.mu.
func (s *server) log(level protocol.MessageType, message string) {
	s.notify(protocol.MethodWindowLogMessage, &protocol.LogMessageParams{Type: level, Message: message})
}

// logChange writes a message unless it is the last one on its topic.
func (s *server) logChange(topic any, message string) {
	if last, _ := s.logged.Swap(topic, message); last != message {
		s.log(protocol.MessageTypeInfo, message)
	}
}

func (s *server) logSolver() {
	s.mu.Lock()
	chosen := s.config.z3Path
	s.mu.Unlock()
	solver := "Z3 was not found, so some harder loops stay unproved."
	if path, err := analysis.FindZ3(chosen); err == nil {
		solver = "Z3 is " + path + "."
	}
	s.logChange("solver", fmt.Sprintf("Lariat %s. %s", s.version, solver))
}

func (s *server) logReading(doc *document, r *reading) {
	s.logSolver()
	if len(r.file.ReadWith) > 0 {
		s.logChange(doc.uri, "Read "+cmp.Or(doc.path, string(doc.uri))+"; "+strings.Join(r.file.ReadWith, "; "))
	}
}
