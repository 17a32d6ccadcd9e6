package syntax

import (
	"context"
	"fmt"
	"slices"
	"unicode"

	"lariat/analysis/c/internal/cpp"
	"lariat/internal/source"
)

// Parse reads the preprocessed tokens of text. isType tells the names that the
// standard headers give to types. It fails only past a limit, or when ctx ends.
func Parse(ctx context.Context, text string, input []cpp.Token, isType func(name string) bool) ([]*Item, *source.Error) {
	if refusal := checkDepth(input); refusal != nil {
		return nil, refusal
	}
	tokens := resolveBranches(input)
	p := newParser(ctx, guessRoles(tokens, isType))
	defer p.close()
	var items []*Item
	for _, piece := range split(tokens, text) {
		item := &Item{Tokens: piece.tokens, Region: piece.tokens[len(piece.tokens)-1].region}
		if piece.body >= 0 {
			p.function(item, piece.body)
		} else if root := p.parse(piece.tokens, false); root.Cause == "" {
			item.Declarations = root.Children
		}
		if p.refusal != nil {
			return nil, p.refusal
		}
		items = append(items, item)
	}
	return items, nil
}

func tooDeep(span source.Span) *source.Error {
	return &source.Error{Span: span, Message: fmt.Sprintf("this is nested more deeply than the limit of %d", source.MaxDepth)}
}

func checkDepth(tokens []cpp.Token) *source.Error {
	depth := 0
	for _, t := range tokens {
		if depth = max(0, depth+nesting(Token{Token: t})); depth > source.MaxDepth {
			return tooDeep(t.Span)
		}
	}
	return nil
}

// piece is the tokens of an item, and the index of its function's body or -1.
type piece struct {
	tokens []Token
	body   int
}

// split finds the items by their brackets, so that an error in one cannot spread to the next.
func split(tokens []Token, text string) []piece {
	// While brackets are missing, a brace that starts a line is taken to end its item.
	unbalanced := !balanced(tokens)
	startsLine := func(t Token) bool {
		return t.Span.Start > 0 && (text[t.Span.Start-1] == '\n' || text[t.Span.Start-1] == '\r')
	}
	var pieces []piece
	start, body, depth := 0, -1, 0
	for i, t := range tokens {
		if depth == 0 && body < 0 && t.Is("{") && !t.hidden {
			if n := oldStyleHeader(pieces); n > 0 && i == start {
				for _, declaration := range pieces[len(pieces)-n:] {
					start -= len(declaration.tokens)
				}
				pieces, body = pieces[:len(pieces)-n], i-start
			} else if isHeader(tokens[start:i]) {
				body = i - start
			}
		}
		depth = max(0, depth+nesting(t))
		forced := unbalanced && t.Is("}") && !t.hidden && !t.FromMacro && startsLine(t)
		if forced {
			depth = 0
		}
		if depth == 0 && !t.hidden && (t.Is(";") || t.Is("}") && body >= 0) || i == len(tokens)-1 {
			pieces = append(pieces, piece{tokens[start : i+1], body})
			start, body = i+1, -1
		}
	}
	return pieces
}

// isHeader reports whether a brace after these tokens starts a function's body.
func isHeader(tokens []Token) bool {
	var last, beforeLast Token
	depth, hasParameters := 0, false
	for _, t := range slices.Backward(tokens) {
		if t.hidden {
			continue
		}
		if last.Text == "" {
			last = t
		} else if beforeLast.Text == "" {
			beforeLast = t
		}
		if depth == 0 && t.Is("=") {
			return false
		}
		if depth == 0 && t.Is("}") {
			break
		}
		depth += nesting(t)
		hasParameters = hasParameters || t.Is("(")
	}
	return hasParameters && !isTagKeyword(last) && !isTagKeyword(beforeLast)
}

// oldStyleHeader counts the last pieces that make a header such as `int f(a, b) int a; int b;`.
func oldStyleHeader(pieces []piece) int {
	const mostParameters = 32
	for n := 1; n <= min(len(pieces), mostParameters) && pieces[len(pieces)-n].body < 0; n++ {
		tokens := pieces[len(pieces)-n].tokens
		if i := slices.IndexFunc(tokens, func(t Token) bool { return t.Is(")") }); i >= 0 && tokens[i+1].Kind == cpp.Word {
			return n
		}
	}
	return 0
}

// function parses a header and a body apart, since unknown macros often spoil the header.
func (p *parser) function(item *Item, body int) {
	f := &Function{Header: item.Tokens[:body], Body: p.body(item.Tokens[body:], item.Tokens)}
	item.Function = f
	root := p.parse(terminated(f.Header), false)
	if root.Cause == "" && len(root.Children) == 1 && root.Children[0].Kind == "declaration" {
		declarator := root.Children[0].Child("declarator")
		if parameters := parameterList(declarator); parameters != nil && !slices.ContainsFunc(parameters.Children, isNameless) {
			f.Name, f.Parameters, item.Declarations = declarator.Declared().Name(), parameters.Children, root.Children
			return
		}
	}
	p.salvageHeader(f)
}

// isNameless finds what is really a name in an old-style list, or a macro's argument.
func isNameless(parameter *Node) bool {
	return len(parameter.Tokens) == 1 && IsName(parameter.Tokens[0])
}

func parameterList(declarator *Node) *Node {
	var parameters *Node
	if declarator.Declared() == nil {
		return nil
	}
	for ; declarator != nil; declarator = declarator.Inner() {
		if list := declarator.Child("parameters"); list != nil {
			parameters = list
		}
	}
	return parameters
}

func (p *parser) body(tokens, whole []Token) *Node {
	if i := slices.IndexFunc(whole, func(t Token) bool { return t.unruly }); i >= 0 {
		return &Node{Kind: Broken, Tokens: tokens, Cause: whole[i].Doubt}
	}
	root := p.parse(tokens, true)
	if root.Cause == "" && len(root.Children) == 1 && root.Children[0].Kind == "compound_statement" {
		return root.Children[0]
	}
	if root.Cause == "" {
		root.Cause = Unparsed
	}
	return &Node{Kind: Broken, Tokens: tokens, Cause: root.Cause}
}

// salvageHeader finds the name, and reads each parameter by itself.
func (p *parser) salvageHeader(f *Function) {
	header := f.Header
	var list, after []Token
	for i := 0; i+1 < len(header); i++ {
		length := groupLength(header[i+1:])
		if !IsName(header[i]) || header[i].hidden || !header[i+1].Is("(") || length == 0 {
			continue
		}
		// The name is the last that is called, unless that looks like an attribute's macro.
		if f.Name == "" || !IsMacroName(header[i].Text) && header[i].Text[0] != '_' || IsMacroName(f.Name) {
			f.Name, list, after = header[i].Text, header[i+2:i+length], header[i+1+length:]
		}
		i += length
	}
	unread := append(splitAt(list, ","), splitAt(after, ";")...)
	if f.Name == "" || slices.ContainsFunc(header, func(t Token) bool { return t.Doubt != "" && t.Is("(") }) {
		unread = nil
		f.Doubtful = names(header)
	}
	for _, parameter := range unread {
		root := p.parse(terminated(parameter), false)
		if root.Cause == "" && len(root.Children) == 1 && root.Children[0].Kind == "declaration" {
			f.Parameters = append(f.Parameters, root.Children[0])
		} else {
			f.Doubtful = append(f.Doubtful, names(parameter)...)
		}
	}
}

func names(tokens []Token) []string {
	var found []string
	for _, t := range tokens {
		if IsName(t) {
			found = append(found, t.Text)
		}
	}
	return found
}

func splitAt(tokens []Token, separator string) [][]Token {
	var parts [][]Token
	depth, start := 0, 0
	for i, t := range tokens {
		if depth += nesting(t); depth == 0 && t.Is(separator) && !t.hidden {
			parts, start = append(parts, tokens[start:i]), i+1
		}
	}
	if start < len(tokens) {
		parts = append(parts, tokens[start:])
	}
	return parts
}

func terminated(tokens []Token) []Token {
	semicolon := Token{Token: cpp.Token{Kind: cpp.Punct, Text: ";"}}
	if len(tokens) > 0 {
		semicolon.Span = tokens[len(tokens)-1].Span
	}
	return append(slices.Clip(tokens), semicolon)
}

// IsMacroName reports whether a name is in upper case, as those of macros are by custom.
func IsMacroName(name string) bool {
	hasUpper := false
	for _, r := range name {
		if unicode.IsLower(r) {
			return false
		}
		hasUpper = hasUpper || unicode.IsUpper(r)
	}
	return hasUpper
}
