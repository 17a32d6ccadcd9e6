package server

import (
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"lariat/internal/source"
)

var tokenKinds = []source.TokenKind{
	source.Keyword, source.Type, source.Variable, source.Number, source.Operator, source.Comment,
}

func tokenLegend() protocol.SemanticTokensLegend {
	legend := protocol.SemanticTokensLegend{TokenModifiers: []string{}}
	for _, kind := range tokenKinds {
		legend.TokenTypes = append(legend.TokenTypes, string(kind))
	}
	return legend
}

func (s *server) semanticTokens(params *protocol.SemanticTokensParams) (any, error) {
	v := s.whileView(params.TextDocument.URI)
	if v == nil {
		return nil, nil
	}
	data := []uint32{}
	var previous protocol.Position
	for _, token := range v.file().Tokens {
		kind := slices.Index(tokenKinds, token.Kind)
		if kind < 0 {
			continue
		}
		// Few clients take a token that spans lines.
		for _, piece := range splitLines(v.text, token.Span) {
			start, end := v.position(piece.Start), v.position(piece.End)
			column := start.Character
			if start.Line == previous.Line {
				column -= previous.Character
			}
			data = append(data, start.Line-previous.Line, column, end.Character-start.Character, uint32(kind), 0)
			previous = start
		}
	}
	return &protocol.SemanticTokens{Data: data}, nil
}

// splitLines returns the non-empty parts of a span between its line ends.
func splitLines(text string, span source.Span) (pieces []source.Span) {
	for start := span.Start; start < span.End; {
		length := strings.IndexAny(text[start:span.End], "\r\n")
		if length < 0 {
			length = span.End - start
		}
		if length > 0 {
			pieces = append(pieces, source.Span{Start: start, End: start + length})
		}
		start += length + 1
	}
	return pieces
}
