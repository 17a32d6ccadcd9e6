package server

import (
	"go.lsp.dev/protocol"

	"lariat/analysis"
)

// methodSemanticTokens is the name under which all their requests are registered.
const methodSemanticTokens = "textDocument/semanticTokens"

// declareWhileFeatures is for clients that can take a feature only for every language. C and Go then get empty answers.
func (s *server) declareWhileFeatures(capabilities *protocol.ServerCapabilities) {
	if !s.supports.registers[protocol.MethodTextDocumentCompletion] {
		capabilities.CompletionProvider = &protocol.CompletionOptions{}
	}
	if !s.supports.registers[protocol.MethodTextDocumentDocumentSymbol] {
		capabilities.DocumentSymbolProvider = protocol.Boolean(true)
	}
	if !s.supports.registers[methodSemanticTokens] {
		capabilities.SemanticTokensProvider = &protocol.SemanticTokensOptions{Legend: tokenLegend(), Full: protocol.Boolean(true)}
	}
}

// registerWhileFeatures offers the rest for the while language alone, so that they do not compete with clangd's or gopls's.
func (s *server) registerWhileFeatures() {
	for method, registers := range s.supports.registers {
		if !registers {
			continue
		}
		options := map[string]any{"documentSelector": []any{map[string]any{"language": analysis.While}}}
		if method == methodSemanticTokens {
			options["legend"], options["full"] = tokenLegend(), true
		}
		s.register(protocol.Registration{ID: "lariat-" + method, Method: method, RegisterOptions: raw(options)})
	}
}
