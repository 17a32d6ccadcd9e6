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

// copyTree keeps its own stack, since a long chain is a very deep tree.
func copyTree(ctx context.Context, root *sitter.Node) (*node, *source.Error) {
	cursor := root.Walk()
	defer cursor.Close()
	var open []*node
	for ctx.Err() == nil {
		n := copyNode(cursor.Node())
		if n != omitted && cursor.GotoFirstChild() {
			open = append(open, n)
			continue
		}
		for {
			if len(open) == 0 {
				return n, nil
			}
			parent := open[len(open)-1]
			if parent.attach(n); n.height > source.MaxDepth {
				return nil, tooDeep(n.span)
			}
			if cursor.GotoNextSibling() {
				break
			}
			cursor.GotoParent()
			n, open = parent, open[:len(open)-1]
		}
	}
	return nil, cancelled()
}

func copyNode(original *sitter.Node) *node {
	kind := kindNames()[original.KindId()]
	if kind == "comment" || isPunctuation(kind) {
		return omitted
	}
	return &node{kind: kind, span: spanOf(original)}
}

var omitted = &node{}

func (n *node) attach(child *node) {
	switch child.kind {
	case omitted.kind:
		return
	case "binary_expression", "unary_expression":
		joinChain(child)
	case "parenthesized_expression":
		child.height = child.last().height
	}
	n.children = append(n.children, child)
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
	if left.kind == "binary_expression" && family != "" && family == chainFamily(left.children[1].kind) {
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
