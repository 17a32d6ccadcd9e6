package source

// TokenKind is the role of a piece of text, named as in the Language Server Protocol.
type TokenKind string

// The kinds of token.
const (
	Keyword  TokenKind = "keyword"
	Type     TokenKind = "type"
	Variable TokenKind = "variable"
	Number   TokenKind = "number"
	Operator TokenKind = "operator"
	Comment  TokenKind = "comment"
)

// Token is a classified piece of text.
type Token struct {
	Span Span
	Kind TokenKind
}
