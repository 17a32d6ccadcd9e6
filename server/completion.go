package server

import (
	"strings"

	"go.lsp.dev/protocol"

	"lariat/analysis"
	"lariat/internal/source"
)

const (
	statementWords = "assume bool break continue div else false havoc if int mod real return skip step true while"
	commentWords   = string(analysis.Decreases + " " + analysis.Invariant + " " + analysis.Ignore)
	rankingWords   = "cases lex nested parallel phases pieces"
)

func (s *server) completion(params *protocol.CompletionParams) (any, error) {
	v := s.whileView(params.TextDocument.URI)
	if v == nil {
		return nil, nil
	}
	cursor := v.offset(params.Position)
	comment, inComment := v.commentBefore(cursor)
	if !inComment {
		return append(v.variables(cursor), words(statementWords, protocol.CompletionItemKindKeyword)...), nil
	}
	directive, ours := strings.CutPrefix(strings.TrimLeft(strings.TrimPrefix(comment, "//"), " \t"), "lariat:")
	kind, _, pastKind := strings.Cut(strings.TrimLeft(directive, " \t"), " ")
	switch {
	case ours && !pastKind:
		return words(commentWords, protocol.CompletionItemKindKeyword), nil
	case ours && kind == string(analysis.Decreases):
		return append(v.variables(cursor), words(rankingWords, protocol.CompletionItemKindFunction)...), nil
	case ours && kind == string(analysis.Invariant):
		return v.variables(cursor), nil
	}
	return []protocol.CompletionItem{}, nil
}

// commentBefore returns the comment around the cursor, up to the cursor.
func (v *view) commentBefore(cursor int) (string, bool) {
	for _, token := range v.file().Tokens {
		if token.Kind != source.Comment || cursor <= token.Span.Start || cursor > token.Span.End {
			continue
		}
		text := v.text[token.Span.Start:cursor]
		closed := strings.HasPrefix(text, "/*") && strings.HasSuffix(text[2:], "*/")
		return text, !closed
	}
	return "", false
}

// variables lists every name in the file but the one being typed.
func (v *view) variables(cursor int) []protocol.CompletionItem {
	items := []protocol.CompletionItem{}
	seen := map[string]bool{}
	for _, token := range v.file().Tokens {
		name := strings.TrimRight(v.slice(token.Span), "'′")
		if token.Kind == source.Variable && name != "" && !seen[name] && !touches(token.Span, point(cursor)) {
			seen[name] = true
			items = append(items, protocol.CompletionItem{Label: name, Kind: protocol.CompletionItemKindVariable})
		}
	}
	return items
}

func words(list string, kind protocol.CompletionItemKind) (items []protocol.CompletionItem) {
	for word := range strings.FieldsSeq(list) {
		items = append(items, protocol.CompletionItem{Label: word, Kind: kind})
	}
	return items
}
