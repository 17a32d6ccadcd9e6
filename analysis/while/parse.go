package while

import (
	"context"
	"sync"

	sitter "github.com/tree-sitter/go-tree-sitter"

	"lariat/grammar"
	"lariat/internal/source"
)

var language = sync.OnceValue(func() *sitter.Language { return sitter.NewLanguage(grammar.Language()) })

func parse(ctx context.Context, text string) (*node, *source.Error) {
	tree, err := runParser(ctx, text)
	if err != nil {
		return nil, &source.Error{Message: err.Error()}
	}
	defer tree.Close()
	switch root := tree.RootNode(); {
	case ctx.Err() != nil:
		return nil, cancelled()
	case root.HasError():
		return nil, errorAt(faultyPart(root), "this is not a statement of the while language")
	default:
		return copyTree(ctx, root)
	}
}

const chunkSize = 4 << 10

// runParser cancels by pretending that the text has ended, because the binding
// leaks the options that would do it directly.
func runParser(ctx context.Context, text string) (*sitter.Tree, error) {
	parser := sitter.NewParser()
	defer parser.Close()
	if err := parser.SetLanguage(language()); err != nil {
		return nil, err
	}
	return parser.ParseWithOptions(func(offset int, _ sitter.Point) []byte {
		if offset >= len(text) || ctx.Err() != nil {
			return nil
		}
		return []byte(text[offset:min(offset+chunkSize, len(text))])
	}, nil, nil), nil
}

func faultyPart(root *sitter.Node) source.Span {
	cursor := root.Walk()
	defer cursor.Close()
	for more := cursor.GotoFirstChild(); more && !cursor.Node().HasError(); {
		more = cursor.GotoNextSibling()
	}
	return spanOf(cursor.Node())
}

func spanOf(n *sitter.Node) source.Span {
	return source.Span{Start: int(n.StartByte()), End: int(n.EndByte())}
}

func cancelled() *source.Error { return &source.Error{Message: "reading the file was cancelled"} }
