// Package syntax parses preprocessed GNU C into trees, one top-level item at a time.
//
//	n -= f(1);
//
// becomes
//
//	ExpressionStatement(Assignment "-=" (Identifier, Call(Identifier, Number)))
//
// The trees hold no errors. A statement that does not parse becomes one [Broken]
// node, and its neighbours are kept. Of a header's items, only those that the
// main file needs are parsed. Nested functions are left out.
package syntax

import (
	"slices"

	"lariat/analysis/c/internal/cpp"
	"lariat/internal/source"
)

// Token is a preprocessed token.
type Token = cpp.Token

// Kind is the class of a node. Each is listed with its children, in order. Those in brackets may be nil.
type Kind uint8

// The kinds of expression. Parentheses leave no node.
const (
	Identifier Kind = iota
	Number
	Char
	String      // adjacent literals are one node
	Unary       // operand
	Address     // operand
	Dereference // operand
	Update      // operand
	Binary      // left, right
	Assignment  // left, right
	Comma       // left, right
	Conditional // condition, [then], else
	Cast        // TypeName, operand
	Call        // callee, arguments...
	Member      // record or pointer
	Subscript   // array, index
	Sizeof      // TypeName or operand
	Alignof     // TypeName or operand
	Offsetof    // TypeName, then a Field or an index for each step
	Field       // a member's name in a designator
	Generic     // subject, then for each case a [TypeName] and a value
	LabelAddress
	InitializerList // initialisers...
	Designated      // a Field, an index or a Range for each step, then an initialiser
	Range           // first, last
	CompoundLiteral // TypeName, InitializerList
	TypeName        // the expressions in its Declaration
	MacroArgument   // an argument that only a macro can take, such as `.member`
)

// The kinds of statement. A Block can also be an expression.
const (
	Block               Kind = iota + MacroArgument + 1 // statements...
	ExpressionStatement                                 // [expression]
	Declaration                                         // the expressions in its Declaration
	If                                                  // condition, then, [else]
	For                                                 // [first statement], [condition], [step], body; also for `while`
	Do                                                  // body, condition
	Switch                                              // subject, body
	Case                                                // [value or Range]; its statement follows it
	Label                                               // its statement follows it
	Goto                                                // [address]
	Break
	Continue
	Return // [value]
	Asm
	Broken // one or more statements that could not be read
)

// Node is an expression or a statement.
type Node struct {
	Kind Kind
	// Calls says that there is a call in the node, and Writes that there is any other side effect.
	Calls, Writes bool
	// MustBeMacro marks a call that no function could answer, such as one that is assigned to.
	MustBeMacro bool
	height      int32
	// Operator is that of an expression that has one, and a label's name for a node that has one.
	// For a Broken node it names what is wrong.
	Operator string
	Children []*Node
	Tokens   []Token
	// Declaration is set for that kind, and for a TypeName.
	Declaration *Declared
	// all holds the tokens of the whole file, of which first is the index of the node's first.
	all   *[]Token
	first int
}

// Name returns the text of an identifier or a literal, or the name of a member.
func (n *Node) Name() string { return n.Tokens[len(n.Tokens)-1].Text }

// Is reports whether the node is an identifier with one of some names.
func (n *Node) Is(names ...string) bool {
	return n.Kind == Identifier && slices.Contains(names, n.Name())
}

// HasEffects reports whether evaluating the node could change anything.
func (n *Node) HasEffects() bool { return n.Calls || n.Writes }

// IsPostfix tells `x++` from `++x`.
func (n *Node) IsPostfix() bool { return n.Kind == Update && !n.Tokens[0].Is(n.Operator) }

// Operand returns the first child: the only operand, the left one, or a callee.
func (n *Node) Operand() *Node { return n.Children[0] }

// Last returns the last child: the right operand, or the body of a loop.
func (n *Node) Last() *Node { return n.Children[len(n.Children)-1] }

// Arguments returns those of a call.
func (n *Node) Arguments() []*Node { return n.Children[1:] }

// CalleeName returns the name that a call calls, or "" if it calls something else.
func (n *Node) CalleeName() string {
	if n.Operand().Kind != Identifier {
		return ""
	}
	return n.Operand().Name()
}

// Span returns where the node is in the main file.
func (n *Node) Span() source.Span { return SpanOf(n.Tokens) }

// SpanOf returns the main file's text from the first of some tokens to the last.
func SpanOf(tokens []Token) source.Span {
	span := tokens[0].Place()
	span.End = max(span.End, tokens[len(tokens)-1].Place().End)
	return span
}

// Before returns a statement's tokens that come before one of its children.
func (n *Node) Before(child *Node) []Token { return n.Tokens[:child.first-n.first] }

// Mentions reports whether any of the words is among some tokens.
func Mentions(tokens []Token, words ...string) bool {
	return slices.ContainsFunc(tokens, func(t Token) bool { return t.Kind == cpp.Word && slices.Contains(words, t.Text) })
}

// Declared is a declaration, or a type's name with one declarator that has no name.
type Declared struct {
	Specifiers
	Declarators []*Declarator
}

// Specifiers start a declaration.
type Specifiers struct {
	// Storage is "typedef", "extern", "static" or "".
	Storage string
	Inline  bool
	Qualifiers
	// At most one of these five gives the type. Without any it is `int`.
	Keywords []string
	Named    string
	Tagged   *Tagged
	Typeof   *Node
	Deduced  bool
	// Unqualified marks `typeof_unqual`.
	Unqualified bool
	// Unclear says that a word among them is not declared, and is perhaps a macro from a missing header.
	Unclear    bool
	Attributes Attributes
}

// Qualifiers are those of a type.
type Qualifiers struct{ Const, Volatile, Atomic bool }

// Tagged is a struct, a union or an enum.
type Tagged struct {
	Keyword, Tag string
	HasBody      bool
	Members      []*Declared
	// Enumerators have a Name, and perhaps a Value.
	Enumerators []*Declarator
	// Underlying is the type that an enum says it has.
	Underlying *Specifiers
	Attributes Attributes
	// Pack is the limit that `#pragma pack` sets, or 0.
	Pack int64
}

// Declarator declares one name, which may be empty.
type Declarator struct {
	Name string
	// Steps derive its type from that of the specifiers, in order.
	Steps        []Step
	Width, Value *Node
	Attributes   Attributes
}

// Step makes a pointer to a type, an array of it, or a function that returns it.
type Step struct {
	// Bracket is '*', '[' or '('.
	Bracket byte
	Qualifiers
	Length     *Node
	Parameters []*Declared
	// OldStyle marks a list that is no prototype.
	Variadic, OldStyle bool
}

// Last returns the step that decides what the name is, or the zero step.
func (d *Declarator) Last() Step {
	if len(d.Steps) == 0 {
		return Step{}
	}
	return d.Steps[len(d.Steps)-1]
}

// Item is a top-level declaration or function.
type Item struct {
	Tokens []Token
	// Declaration is the item, or a function's header. It is nil if that does not parse.
	Declaration *Node
	// Body is a function's Block, or Broken.
	Body *Node
}

// Function returns the declarator of a function's definition, or nil.
func (i *Item) Function() *Declarator {
	if i.Body == nil || i.Declaration == nil {
		return nil
	}
	return i.Declaration.Declaration.Declarators[0]
}

// InHeader reports whether the item is written outside the main file.
func (i *Item) InHeader() bool { return !i.Tokens[0].In.IsMain && !i.Tokens[len(i.Tokens)-1].In.IsMain }

// InStandardHeader reports whether the item belongs to the C library.
func (i *Item) InStandardHeader() bool { return i.Tokens[len(i.Tokens)-1].In.Standard }
