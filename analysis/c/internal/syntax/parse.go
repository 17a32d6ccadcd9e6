package syntax

import (
	"context"
	"fmt"

	sitter "github.com/tree-sitter/go-tree-sitter"
	grammar "github.com/tree-sitter/tree-sitter-c/bindings/go"

	"lariat/internal/source"
)

// Unparsed is the cause that a syntax error gives.
const Unparsed = "code that does not parse"

// maxItemTokens bounds the memory that one tree takes.
const maxItemTokens = 200_000

type parser struct {
	ctx      context.Context
	roles    roles
	language *sitter.Language
	sitter   *sitter.Parser
	// kinds and fields spare a call into C for each name. An unnamed kind is "".
	kinds, fields map[uint16]string
	refusal       *source.Error
}

func newParser(ctx context.Context, roles roles) *parser {
	p := &parser{
		ctx: ctx, roles: roles,
		language: sitter.NewLanguage(grammar.Language()), sitter: sitter.NewParser(),
		kinds: map[uint16]string{}, fields: map[uint16]string{0: ""},
	}
	if err := p.sitter.SetLanguage(p.language); err != nil {
		p.refusal = &source.Error{Message: "the C grammar cannot be loaded: " + err.Error()}
	}
	return p
}

func (p *parser) close() { p.sitter.Close() }

// parse returns the root of a tree, which has a Cause if it cannot be used.
func (p *parser) parse(tokens []Token, inBody bool) *Node {
	if len(tokens) > maxItemTokens {
		return &Node{Cause: fmt.Sprintf("a definition of more than %d tokens", maxItemTokens)}
	}
	rendered := p.roles.render(tokens, inBody)
	if len(rendered.text) == 0 || p.refusal != nil || !balanced(tokens) {
		return &Node{Cause: Unparsed}
	}
	tree := p.sitter.ParseWithOptions(func(offset int, _ sitter.Point) []byte {
		// The binding copies whatever it is given, and an early end is how to cancel.
		const chunk = 4096
		if offset >= len(rendered.text) || p.ctx.Err() != nil {
			return nil
		}
		return rendered.text[offset:min(len(rendered.text), offset+chunk)]
	}, nil, patienceFor(len(tokens)))
	if tree == nil {
		p.sitter.Reset()
		return &Node{Cause: Unparsed}
	}
	defer tree.Close()
	if p.ctx.Err() != nil {
		p.refusal = &source.Error{Message: "reading was cancelled"}
		return &Node{Cause: Unparsed}
	}
	cursor := tree.Walk()
	defer cursor.Close()
	root := cursor.Node()
	c := converter{parser: p, rendering: rendered, tokens: tokens, cursor: cursor, hasErrors: root.HasError()}
	c.findDoubts()
	n := c.convert(root, p.kind(root), 0)
	if n.Cause == "" {
		n.Cause = c.doubtBetween(0, n.first)
	}
	return n
}

// patienceFor ends the parse of a long text that is full of errors, since recovery takes
// quadratic time. A short text goes without: the binding never frees the options.
func patienceFor(tokens int) *sitter.ParseOptions {
	const long, mostSlices = 5000, 100
	if tokens < long {
		return nil
	}
	slicesInError := 0
	return &sitter.ParseOptions{ProgressCallback: func(state sitter.ParseState) bool {
		if state.HasError {
			slicesInError++
		}
		return slicesInError > mostSlices
	}}
}

func (p *parser) kind(n *sitter.Node) string {
	id := n.KindId()
	kind, known := p.kinds[id]
	if !known {
		if n.IsNamed() {
			kind = n.Kind()
		}
		p.kinds[id] = kind
	}
	return kind
}

func (p *parser) field(cursor *sitter.TreeCursor) string {
	id := cursor.FieldId()
	field, known := p.fields[id]
	if !known {
		field = p.language.FieldNameForId(id)
		p.fields[id] = field
	}
	return field
}

// converter copies one tree out of C memory. While it works, any node's Cause
// names a fault in it that no [Broken] node has taken up yet.
type converter struct {
	*parser
	rendering
	tokens    []Token
	cursor    *sitter.TreeCursor
	hasErrors bool
	// nextDoubt gives the index of the first doubtful token at or after each. It is nil if there is none.
	nextDoubt []int
}

func (c *converter) convert(from *sitter.Node, kind string, depth int) *Node {
	last := len(c.tokenAt) - 1
	start, end := min(int(from.StartByte()), last), min(int(from.EndByte()), last)
	n := &Node{Kind: kind, first: int(c.tokenAt[start])}
	n.Tokens = c.tokens[n.first : int(c.tokenAt[max(start, end-1)])+1]
	// A level of the user's nesting takes up to three nodes, as in `else if (c) {`.
	if depth > 3*source.MaxDepth {
		c.refusal = tooDeep(n.Tokens[0].Span)
		return n
	}
	faulty := kind == "ERROR" || start >= end
	if !isLeaf(kind) && c.cursor.GotoFirstChild() {
		for more := true; more && c.refusal == nil; more = c.cursor.GotoNextSibling() {
			child := c.cursor.Node()
			field := c.field(c.cursor)
			if kind := c.kind(child); kind != "" {
				converted := c.convert(child, kind, depth+1)
				converted.Field = field
				n.Children = append(n.Children, converted)
			} else if c.hasErrors && child.IsMissing() {
				faulty = true
			} else if field == "operator" {
				n.Operator = c.tokens[c.tokenAt[child.StartByte()]].Text
				// Where `&&` or `--` cannot stand, the grammar reads two operators.
				faulty = faulty || int(child.EndByte()-child.StartByte()) != len(n.Operator)
			}
		}
		c.cursor.GotoParent()
	}
	if c.refusal != nil {
		return n
	}
	if faulty || c.hasErrors && len(n.Children) == 0 && from.HasError() || !c.relabel(n) {
		n.Cause = Unparsed
	}
	c.gatherFaults(n)
	return n
}

func isLeaf(kind string) bool {
	switch kind {
	case "identifier", "type_identifier", "field_identifier", "number_literal", "string_literal", "primitive_type":
		return true
	}
	return false
}
