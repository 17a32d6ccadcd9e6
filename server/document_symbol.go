package server

import (
	"strings"

	"go.lsp.dev/protocol"
)

// The protocol has no kind of symbol for a statement.
const loopSymbol = protocol.SymbolKindNamespace

// Symbols carry no verdicts, since a client cannot be told to refresh them.
func (s *server) documentSymbol(params *protocol.DocumentSymbolParams) (any, error) {
	v := s.whileView(params.TextDocument.URI)
	if v == nil {
		return nil, nil
	}
	if s.supports.nestedSymbols {
		return v.nestedSymbols(v.loops), nil
	}
	symbols := make([]protocol.SymbolInformation, len(v.loops))
	for i, loop := range v.loops {
		symbols[i].Name, symbols[i].Kind = v.symbolName(loop), loopSymbol
		symbols[i].Location = protocol.Location{URI: v.doc.uri, Range: v.rangeOf(loop.Extent)}
	}
	return symbols, nil
}

func (v *view) nestedSymbols(loops []loopView) []protocol.DocumentSymbol {
	symbols := []protocol.DocumentSymbol{}
	for len(loops) > 0 {
		outer, next := loops[0], 1
		for next < len(loops) && loops[next].Extent.Start < outer.Extent.End {
			next++
		}
		symbols = append(symbols, protocol.DocumentSymbol{
			Name:           v.symbolName(outer),
			Kind:           loopSymbol,
			Range:          v.rangeOf(outer.Extent),
			SelectionRange: v.rangeOf(outer.Header),
			Children:       v.nestedSymbols(loops[1:next]),
		})
		loops = loops[next:]
	}
	return symbols
}

func (v *view) symbolName(loop loopView) string {
	return shorten(strings.Join(strings.Fields(v.slice(loop.Header)), " "), 80)
}
