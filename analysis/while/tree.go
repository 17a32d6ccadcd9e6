package while

import (
	"context"
	"slices"
	"sync"

	sitter "github.com/tree-sitter/go-tree-sitter"

	"lariat/analysis/internal/program"
	"lariat/internal/source"
)

// node is a syntax node copied to Go, since each question to the parser's own
// tree is a call into C. Comments and punctuation are left out. A chain such as
// `a + b - c` is one node, with operands and operators in turn as its children.
type node struct {
	// kind is the grammar's name for a rule, or a token's ASCII spelling.
	kind     string
	span     source.Span
	children []*node
	// height counts the operators on the longest path down.
	height int
	// sort is set on an expression by the check.
	sort program.Sort
}

func (n *node) last() *node { return n.children[len(n.children)-1] }

// assignmentSides splits an assignment at its operator.
func (n *node) assignmentSides() (targets, values []*node) {
	operator := slices.IndexFunc(n.children, func(c *node) bool { return isBecomes(c.kind) })
	return n.children[:operator], n.children[operator+1:]
}

var kindNames = sync.OnceValue(func() []string {
	names := make([]string, language().NodeKindCount())
	for id := range names {
		names[id] = language().NodeKindForId(uint16(id))
	}
	return names
})

// unreadable is the kind of text that the parser could make nothing of.
const unreadable = "ERROR"

type copier struct {
	syntax
	text string
	// tokens are the leaves, without comments.
	tokens []*node
}

// copyTree keeps its own stack, since a long chain is a very deep tree. It returns nil if ctx ends.
func (c *copier) copyTree(ctx context.Context, root *sitter.Node) *node {
	cursor := root.Walk()
	defer cursor.Close()
	var open []*node
	for visited := 1; visited%1024 != 0 || ctx.Err() == nil; visited++ {
		n := copyNode(cursor.Node())
		if cursor.GotoFirstChild() {
			open = append(open, n)
			continue
		}
		if len(open) > 0 {
			c.addLeaf(n)
		}
		for {
			if len(open) == 0 {
				return n
			}
			c.attach(open[len(open)-1], n)
			if cursor.GotoNextSibling() {
				break
			}
			cursor.GotoParent()
			n, open = open[len(open)-1], open[:len(open)-1]
		}
	}
	return nil
}

func copyNode(original *sitter.Node) *node {
	n := &node{kind: unreadable, span: source.Span{Start: int(original.StartByte()), End: int(original.EndByte())}}
	if id, names := int(original.KindId()), kindNames(); id < len(names) {
		n.kind = names[id]
	}
	return n
}

func (c *copier) addLeaf(n *node) {
	switch {
	case n.span.Start == n.span.End:
		return // made up by the parser's recovery
	case n.kind == "comment":
		c.comments = append(c.comments, n.span)
	default:
		c.tokens = append(c.tokens, n)
	}
	if kind, ok := highlightOf(n.kind); ok {
		c.highlights = append(c.highlights, source.Token{Span: n.span, Kind: kind})
	}
}

func (c *copier) attach(parent, child *node) {
	if child.kind == "comment" || isPunctuation(child.kind) {
		return
	}
	if child.kind == "binary_expression" || child.kind == "unary_expression" {
		joinChain(child)
		if child.height > source.MaxDepth && c.err == nil {
			c.err = tooDeep(child.span)
		}
	}
	if child.kind == "parenthesized_expression" && len(child.children) > 0 {
		child.height = child.last().height
	}
	parent.children = append(parent.children, child)
}

// joinChain sets an operation's height, and merges its left operand into it if the two can be regrouped.
func joinChain(n *node) {
	for _, child := range n.children {
		n.height = max(n.height, child.height+1)
	}
	if len(n.children) != 3 {
		return
	}
	left, family := n.children[0], chainFamily(n.children[1].kind)
	if left.kind == "binary_expression" && len(left.children) >= 3 && family != "" && family == chainFamily(left.children[1].kind) {
		n.height = max(left.height, n.last().height+1)
		n.children = append(left.children, n.children[1:]...)
	}
}

// chainFamily is equal, and not empty, for operators that can be regrouped among themselves.
func chainFamily(operator string) string {
	switch operator {
	case "+", "-":
		return "+"
	case "*", "&&", "||":
		return operator
	}
	return ""
}
