// Package syntax parses preprocessed C with tree-sitter, one top-level item at
// a time, into plain Go trees.
//
// The trees hold no errors. A statement that does not parse, or that `#if`
// cuts through, becomes one [Broken] node, and its neighbours are kept.
package syntax

import (
	"slices"

	"lariat/analysis/c/internal/cpp"
	"lariat/internal/source"
)

// The kinds of node that tree-sitter's C grammar does not have.
const (
	// Broken is one or more statements that could not be read.
	Broken = "broken"
	// Configured is an `if` statement that stands for an `#if`. Its condition means nothing.
	Configured = "configured_statement"
	// ConfiguredValue is a `?:` that stands for an `#if`, in the same way.
	ConfiguredValue = "configured_expression"
	// MacroArgument is an argument that only a macro can take, such as a type or `.member`.
	MacroArgument = "macro_argument"
	// Setting is a macro that stands for a constant, which `#if` chooses.
	Setting = "setting"
)

// Token is a preprocessed token and what is known of its surroundings.
type Token struct {
	cpp.Token
	// Doubt, when set, names the reason why the compiler may see other code here.
	Doubt  string
	region *Region
	// Optional marks a struct's member that `#if` may leave out.
	Optional bool
	// hidden keeps the token from the parser, and unruly spreads its doubt over the whole function.
	hidden, unruly bool
}

// Node is a named node of the grammar.
type Node struct {
	// Kind is the grammar's name for the node, and Field its role in the parent.
	Kind, Field string
	Children    []*Node
	Tokens      []Token
	// Operator is that of an expression that has one. For a configured node it names the `#if`.
	Operator string
	// Cause names what is wrong with a Broken node.
	Cause string
	// Calls says that there is a call in the node, and Writes that there is any other side effect.
	Calls, Writes bool
	// MustBeMacro marks a call that no function could answer, such as one that is assigned to.
	MustBeMacro bool
	// first is the index of the first of the Tokens among those that were parsed.
	first int
}

// Child returns the first child with the given role, or nil.
func (n *Node) Child(field string) *Node {
	for _, child := range n.Children {
		if child.Field == field {
			return child
		}
	}
	return nil
}

// Name returns the text of an identifier or a literal.
func (n *Node) Name() string { return n.Tokens[0].Text }

// Text returns the node's code for a message, cut short if it is long.
func (n *Node) Text() string {
	const enough = 64
	tokens := make([]cpp.Token, min(len(n.Tokens), enough))
	for i := range tokens {
		tokens[i] = n.Tokens[i].Token
	}
	return cpp.Spell(tokens)
}

// Span returns where the node is written.
func (n *Node) Span() source.Span { return SpanOf(n.Tokens) }

// SpanOf returns the text from the first of some tokens to the last.
func SpanOf(tokens []Token) source.Span {
	span := tokens[0].Span
	span.End = max(span.End, tokens[len(tokens)-1].Span.End)
	return span
}

// Before returns the node's tokens that come before one of its children.
func (n *Node) Before(child *Node) []Token { return n.Tokens[:child.first-n.first] }

// HasEffects reports whether evaluating the node could change anything.
func (n *Node) HasEffects() bool { return n.Calls || n.Writes }

// Bare returns the expression inside any parentheses.
func (n *Node) Bare() *Node {
	for (n.Kind == "parenthesized_expression" || n.Kind == "extension_expression") && len(n.Children) == 1 {
		n = n.Children[0]
	}
	return n
}

// Callee and Arguments return the parts of a call.
func (n *Node) Callee() *Node      { return n.Child("function").Bare() }
func (n *Node) Arguments() []*Node { return n.Child("arguments").Children }

// Declared returns the node that holds a declarator's name, or nil.
func (n *Node) Declared() *Node {
	for n != nil && len(n.Children) > 0 {
		n = n.Inner()
	}
	if n == nil || n.Tokens[0].Kind != cpp.Word {
		return nil
	}
	return n
}

// Inner returns the declarator directly inside a declarator, or nil.
func (n *Node) Inner() *Node {
	switch n.Kind {
	case "parenthesized_declarator", "abstract_parenthesized_declarator":
		return n.Children[len(n.Children)-1]
	}
	return n.Child("declarator")
}

// Mentions reports whether any of the words is among some tokens.
func Mentions(tokens []Token, words ...string) bool {
	return slices.ContainsFunc(tokens, func(t Token) bool { return t.Kind == cpp.Word && slices.Contains(words, t.Text) })
}

// Region is a top-level branch of an `#if`. The nil region is the whole file.
type Region struct{ parent *Region }

// Encloses reports whether r is compiled whenever inner is.
func (r *Region) Encloses(inner *Region) bool {
	for inner != r && inner != nil {
		inner = inner.parent
	}
	return inner == r
}

// Item is a top-level declaration or function.
type Item struct {
	Tokens []Token
	Region *Region
	// Declarations are those of an item that parses, or a function's header as one.
	Declarations []*Node
	// Function is set if the item defines one.
	Function *Function
}

// Function is a function's definition.
type Function struct {
	// Name is empty if the header has none that can be found.
	Name string
	// Header is the text before the body.
	Header []Token
	// Parameters are the declarations of those parameters that could be read,
	// and Doubtful the words that may name the others.
	Parameters []*Node
	Doubtful   []string
	// Body is a compound statement, or Broken.
	Body *Node
}
