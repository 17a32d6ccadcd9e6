package while

import (
	"context"
	"sync"

	sitter "github.com/tree-sitter/go-tree-sitter"

	"lariat/grammar"
	"lariat/internal/source"
)

var language = sync.OnceValue(func() *sitter.Language { return sitter.NewLanguage(grammar.Language()) })

// syntax is what the parser found. It has a root or an error.
type syntax struct {
	root       *node
	err        *source.Error
	comments   []source.Span
	highlights []source.Token
}

func parse(ctx context.Context, text string) syntax {
	tree := runParser(ctx, text)
	if tree == nil {
		return syntax{err: &source.Error{Message: "the parser could not be started"}}
	}
	defer tree.Close()
	c := copier{text: text}
	c.root = c.copyTree(ctx, tree.RootNode())
	if c.root != nil && tree.RootNode().HasError() {
		c.err = explainSyntaxError(text, c.tokens)
	}
	return c.syntax
}

const (
	chunkSize = 4 << 10
	// recoveryLimit is how much is read past a syntax error. Recovery serves
	// only the highlighting, and is slow on text that is not a program at all.
	recoveryLimit = 64 << 10
)

// runParser stops the parser, when it must, by pretending that the text has ended.
func runParser(ctx context.Context, text string) *sitter.Tree {
	parser := sitter.NewParser()
	defer parser.Close()
	if parser.SetLanguage(language()) != nil {
		return nil
	}
	end := len(text)
	var options *sitter.ParseOptions
	// The binding never frees options, so they are kept for the texts that need them.
	if len(text) > recoveryLimit {
		options = &sitter.ParseOptions{ProgressCallback: func(state sitter.ParseState) bool {
			if state.HasError {
				end = min(end, int(state.CurrentByteOffset)+recoveryLimit)
			}
			return false
		}}
		defer func() { options.ProgressCallback = nil }()
	}
	return parser.ParseWithOptions(func(offset int, _ sitter.Point) []byte {
		if offset >= end || ctx.Err() != nil {
			return nil
		}
		return []byte(text[offset:min(offset+chunkSize, len(text))])
	}, nil, options)
}
