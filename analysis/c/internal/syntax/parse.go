package syntax

import (
	"context"
	"fmt"
	"slices"

	"lariat/analysis/c/internal/cpp"
	"lariat/internal/source"
)

// Unparsed is the cause that a syntax error gives.
const Unparsed = "code that does not parse"

// maxHeight allows for a level of the user's nesting taking up to three nodes, as in `else if (c) {`.
const maxHeight = 3 * source.MaxDepth

type parser struct {
	brackets
	// at is the index of the next token, and limit that of the first that may not be read.
	at, limit int
	depth     int
	refusal   *source.Error
	// spare holds nodes that were allocated together.
	spare []Node

	// isType holds, for each declaration of a name that is in scope, whether it is a typedef.
	// A local label is there too, as "label name".
	isType map[string][]bool
	// inScope lists the names that have been declared, in order.
	inScope []string
	// localLabels gives each name that `__label__` declares the unique ones that it stands for.
	localLabels    map[string][]string
	isStandardType func(name string) bool
}

// syntaxError unwinds the parser to the nearest [parser.try].
type syntaxError struct{}

// File is a parsed file.
type File struct {
	Items []*Item
	// These are as in a [cpp.Output].
	Notes, HeaderNotes []Note
}

// Parse reads a preprocessed file. isStandardType tells the names that are types
// even if no header declares them. It fails only past a limit, or when ctx ends.
func Parse(ctx context.Context, input cpp.Output, isStandardType func(name string) bool) (*File, *source.Error) {
	return parse(ctx, input, isStandardType, false)
}

// ParseForLinking is like [Parse], but also keeps the variables that the project's headers define with no initialiser.
// The main file may never name one, and still be where other files find it.
func ParseForLinking(ctx context.Context, input cpp.Output, isStandardType func(name string) bool) (*File, *source.Error) {
	return parse(ctx, input, isStandardType, true)
}

func parse(ctx context.Context, input cpp.Output, isStandardType func(name string) bool, keepsVariables bool) (*File, *source.Error) {
	b, refusal := pairBrackets(input.Tokens)
	if refusal != nil {
		return nil, refusal
	}
	var words []Token
	for _, note := range slices.Concat(input.Notes, input.HeaderNotes) {
		words = append(words, note.Words...)
		for _, expansion := range note.Macros {
			words = append(words, expansion...)
		}
	}
	p := &parser{brackets: b, isType: map[string][]bool{}, localLabels: map[string][]string{}, isStandardType: isStandardType}
	file := &File{}
	for _, piece := range b.needed(b.split(), words, keepsVariables) {
		if file.Items = append(file.Items, p.items(piece)...); p.refusal != nil {
			return nil, p.refusal
		}
		if ctx.Err() != nil {
			return nil, &source.Error{Message: "reading was cancelled"}
		}
	}
	for _, note := range input.Notes {
		file.Notes = append(file.Notes, p.note(note))
	}
	for _, note := range input.HeaderNotes {
		file.HeaderNotes = append(file.HeaderNotes, p.note(note))
	}
	return file, nil
}

// items reads a piece. It gives two items if a half-typed line has run into the one after it.
func (p *parser) items(whole piece) []*Item {
	item := p.item(whole)
	const mostTries = 4
	for start, tries := whole.start+1, 0; item.Declaration == nil && start < whole.headerEnd() && tries < mostTries; start = p.after(start) {
		if t := p.tokens[start]; t.Kind != cpp.Word || !t.AtMargin() || t.Span == p.tokens[start-1].Span {
			continue
		}
		tries++
		// What is cut off may be part of the type.
		if rest := p.item(piece{start, whole.body, whole.end}); rest.Declaration != nil {
			rest.Declaration.Declaration.Unclear = rest.Declaration.Declaration.Unclear || !p.tokens[start-1].Is(")")
			return []*Item{{Tokens: p.tokens[whole.start:start]}, rest}
		}
	}
	return []*Item{item}
}

func (p *parser) item(whole piece) *Item {
	item := &Item{Tokens: p.tokens[whole.start:whole.end]}
	p.at, p.limit = whole.start, whole.headerEnd()
	if p.limit-p.at <= cpp.MaxItemTokens {
		p.try(func() { item.Declaration = p.topLevel(whole.body > 0) })
	}
	if whole.body == 0 {
		return item
	}
	p.at, p.limit = whole.body, whole.end
	cause := Unparsed
	if i := slices.IndexFunc(item.Tokens, func(t Token) bool { return t.Kind == cpp.Unseen }); i >= 0 {
		cause = item.Tokens[i].Text
	} else if len(item.Tokens) > cpp.MaxItemTokens {
		cause = fmt.Sprintf("a definition of more than %d tokens", cpp.MaxItemTokens)
	} else if item.Declaration != nil && p.lengths[whole.body] > 0 {
		p.try(func() { item.Body = p.body(item.Declaration.Declaration.Declarators[0].Last().Parameters) })
	}
	if item.Body == nil {
		p.at = whole.end
		item.Body = p.broken(whole.body, cause)
	}
	return item
}

func (p *parser) body(parameters []*Declared) *Node {
	defer p.closeScope(len(p.inScope))
	for _, parameter := range parameters {
		p.declare(parameter.Declarators[0].Name, false)
	}
	return p.block()
}

// try reports whether parse met no error. After one, the position is where the error was.
func (p *parser) try(parse func()) (ok bool) {
	depth := p.depth
	defer func() {
		if ok {
			return
		}
		if cause := recover(); cause != (syntaxError{}) {
			panic(cause)
		}
		p.depth = depth
	}()
	parse()
	return true
}

func (p *parser) fail() { panic(syntaxError{}) }

func tooDeep(t Token) *source.Error {
	return &source.Error{Span: t.Place(), Message: fmt.Sprintf("this is nested more deeply than the limit of %d", source.MaxDepth)}
}

func (p *parser) checkDepth(depth, at int) {
	if depth > maxHeight && p.refusal == nil {
		p.refusal = tooDeep(p.tokens[min(at, len(p.tokens)-1)])
	}
	if p.refusal != nil {
		p.fail()
	}
}

// descend counts a level of recursion, which [parser.ascend] ends.
func (p *parser) descend() {
	p.depth++
	p.checkDepth(p.depth, p.at)
}

func (p *parser) ascend() { p.depth-- }

// peek looks ahead. Past the limit it sees a token that nothing accepts.
func (p *parser) peek(ahead int) Token {
	if p.at+ahead >= p.limit {
		return Token{Kind: cpp.Unseen}
	}
	return p.tokens[p.at+ahead]
}

func (p *parser) sees(text string) bool { return p.at < p.limit && p.tokens[p.at].Is(text) }

func (p *parser) accept(text string) bool {
	seen := p.sees(text)
	if seen {
		p.at++
	}
	return seen
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.fail()
	}
}

func (p *parser) name() string {
	if !IsName(p.peek(0)) {
		p.fail()
	}
	p.at++
	return p.tokens[p.at-1].Text
}

// skipGroup passes over the bracketed group that comes next.
func (p *parser) skipGroup() {
	if p.at >= p.limit || p.lengths[p.at] == 0 {
		p.fail()
	}
	p.at = p.after(p.at)
}

// node makes a node of the tokens from start up to the position.
func (p *parser) node(kind Kind, start int, children ...*Node) *Node {
	if len(p.spare) == 0 {
		p.spare = make([]Node, 128)
	}
	n := &p.spare[0]
	*n, p.spare = Node{Kind: kind, Children: children, Tokens: p.tokens[start:p.at], all: &p.tokens, first: start}, p.spare[1:]
	for _, child := range children {
		if child != nil {
			n.Calls, n.Writes, n.height = n.Calls || child.Calls, n.Writes || child.Writes, max(n.height, child.height+1)
		}
	}
	if n.height > maxHeight {
		p.checkDepth(int(n.height), start)
	}
	return n
}

func (p *parser) operation(kind Kind, operator string, start int, children ...*Node) *Node {
	n := p.node(kind, start, children...)
	n.Operator = operator
	return n
}

func (p *parser) broken(start int, cause string) *Node {
	n := p.operation(Broken, cause, start)
	n.Calls, n.Writes = true, true
	return n
}

func (p *parser) declare(name string, isType bool) {
	if name != "" {
		p.isType[name], p.inScope = append(p.isType[name], isType), append(p.inScope, name)
	}
}

// closeScope forgets all but the first declarations.
func (p *parser) closeScope(keep int) {
	for _, name := range p.inScope[keep:] {
		p.isType[name] = p.isType[name][:len(p.isType[name])-1]
		if labels := p.localLabels[name]; len(labels) > 0 {
			p.localLabels[name] = labels[:len(labels)-1]
		}
	}
	p.inScope = p.inScope[:keep]
}

func (p *parser) isTypeName(t Token) bool {
	if declarations := p.isType[t.Text]; len(declarations) > 0 {
		return t.Kind == cpp.Word && declarations[len(declarations)-1]
	}
	return t.Kind == cpp.Word && p.isStandardType(t.Text)
}

// isUndeclared finds a name that must come from a missing header, or be a mistake.
func (p *parser) isUndeclared(t Token) bool {
	return IsName(t) && len(p.isType[t.Text]) == 0 && !p.isStandardType(t.Text)
}
