package cpp

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"lariat/analysis/c/internal/ctype"
	"lariat/internal/source"
)

// Options are the configuration that a file is read in.
type Options struct {
	Target ctype.Target
	// Prelude is read first. It holds the directives that stand for the compiler's macros and the build's flags.
	Prelude *Text
	// Find returns the header that an `#include` names. Its error completes a sentence that starts with that name.
	Find func(Request) (Header, error)
	// Modelled, if set, tells the names that stay as they are though the C library defines them as macros.
	Modelled func(name string) bool
	// Doubtful holds how the names start of macros that the compiler may define, though the prelude does not.
	// Unsettled holds the same of those that it may also define otherwise, or not at all.
	Doubtful, Unsettled []string
	// Trigraphs says that the compiler reads those.
	Trigraphs bool
	Switches  Switches
}

// Output is a preprocessed file.
type Output struct {
	Tokens []Token
	// Comments are the main file's. Altered holds its conditional directives and its uses of macros, in order.
	Comments, Altered []source.Span
	// Weak holds the names of `#pragma weak`, and Aliases what a pragma makes a name stand for.
	Weak    []string
	Aliases map[string]string
	// Notes are those of the comments that speak to Lariat. HeaderNotes are the contracts in the project's headers.
	Notes, HeaderNotes []Note
	// Skipped are the main file's branches that were left out, and may hold a loop.
	Skipped []Branch
	Gaps    []Gap
}

// Gap is a place where the build would fail, or see more than Lariat does.
type Gap struct {
	source.Error
	// Assumption is what a verdict then takes for granted. Either it or the message may be empty.
	Assumption string
	// IsHeader says that a header is missing, and Anywhere that even code which uses no outer name may be affected.
	IsHeader, Anywhere bool
}

type preprocessor struct {
	Options
	Output
	*scratch
	ctx context.Context
	// files are those being read, the innermost last.
	files []*file
	// once holds the identities of the files that say `#pragma once`.
	once map[string]bool
	// pushed holds what `#pragma push_macro` has saved, and packs the values of `#pragma pack`, the current one last.
	pushed map[string][]*macro
	packs  []pack
	// reported holds the subjects of the Gaps.
	reported map[string]bool

	counter, inclusions, included int
	// pending holds the replacements that are being rescanned, the innermost last.
	pending []replacement
	// work counts the tokens that expansion has handled.
	work int
	// data counts the tokens since the last word or `;`, and elided those that were left out for that.
	data, elided int
	refusal      *source.Error
}

// file is a file that is being read.
type file struct {
	*Inclusion
	// next is the index of the next token, and nextDirective that of the next directive.
	next, nextDirective int
	conditionals        []*conditional
	// lineShift is what `#line` adds to the numbers of lines.
	lineShift int
	// unread are the comments that may be notes, and that the reading has yet to pass.
	unread []source.Span
}

// Preprocess reads a file with its headers. It fails only past a limit, or when ctx ends.
func Preprocess(ctx context.Context, main Header, options Options) (Output, *source.Error) {
	p := &preprocessor{
		Options: options, ctx: ctx, scratch: newScratch(), packs: []pack{{}},
		once: map[string]bool{}, pushed: map[string][]*macro{}, reported: map[string]bool{},
	}
	p.Comments, p.Tokens = main.Text.comments, slices.Grow(p.output, min(main.Text.Len(), MaxItemTokens+MaxItemTokens/8))
	p.Aliases = map[string]string{}
	p.files = []*file{{Inclusion: &Inclusion{Header: main, IsMain: true}, unread: main.Text.comments}}
	p.checkTrigraphs(Token{In: p.file().Inclusion})
	if options.Prelude != nil {
		p.files = append(p.files, &file{Inclusion: &Inclusion{Header: Header{Text: options.Prelude}}})
	}
	s := &scanner{preprocessor: p, readsFile: true}
	for len(p.files) > 0 && p.refusal == nil {
		if s.innermost() == nil {
			p.emitPlain()
		}
		if t, ok := s.next(); !ok {
			p.endFile()
		} else if t.Is("_Pragma") {
			s.pragmaOperator()
		} else {
			p.emit(t)
		}
	}
	p.Tokens = p.finish(p.Tokens)
	return p.Output, p.refusal
}

// emitPlain is the quick way through the current file, up to the next macro or directive.
func (p *preprocessor) emitPlain() {
	f := p.file()
	end := f.Text.Len()
	if f.nextDirective < len(f.Text.directives) {
		end = f.Text.directives[f.nextDirective].start
	}
	for ; f.next < end && p.refusal == nil; f.next++ {
		t := f.Text.token(f.Text.lexemes[f.next])
		if t.Kind == Word && (p.macros[t.Text] != nil || t.Text == "_Pragma") {
			return
		}
		t.In = f.Inclusion
		p.emit(t)
	}
}

func (p *preprocessor) emit(t Token) {
	if t.Kind == Number && len(t.Text) > source.MaxLiteralLength {
		p.refuse(t, "this number is longer than the limit of %d characters", source.MaxLiteralLength)
	}
	if p.elides(t) {
		return
	}
	t.Pack = p.packs[len(p.packs)-1].limit
	if len(p.Tokens) == cap(p.Tokens) {
		p.Tokens = slices.Grow(p.Tokens, len(p.Tokens))
	}
	p.Tokens = append(p.Tokens, t)
}

// MaxItemTokens is the length of the longest declaration or function that is parsed.
const MaxItemTokens = 1_000_000

// elides leaves out the rest of a table that is already too long to be parsed. Brackets stay paired.
func (p *preprocessor) elides(t Token) bool {
	if p.data++; t.Kind == Word || t.Kind == Unseen || t.Is(";") {
		p.data = 0
	}
	switch last := len(p.Tokens) - 1; {
	case p.data <= MaxItemTokens:
		return false
	case t.Is("}") && p.Tokens[last].Is("{") && p.Tokens[last-1].Kind != Word:
		p.Tokens = p.Tokens[:last]
	case t.Kind == Punct && !t.Is(",") && !t.Is("-"):
		return false
	}
	p.elided++
	return true
}

func (p *preprocessor) file() *file { return p.files[len(p.files)-1] }

// read returns the next token of the innermost file, obeying the directives before it. It fails at that file's end.
func (p *preprocessor) read() (Token, bool) {
	for f := p.file(); f.next < f.Text.Len() && p.refusal == nil; f = p.file() {
		t := f.Text.token(f.Text.lexemes[f.next])
		if t.In = f.Inclusion; !t.startsLine || t.Text != "#" {
			f.next++
			return t, true
		}
		p.passComments(t.Span.Start)
		d := &f.Text.directives[f.nextDirective]
		f.next, f.nextDirective = d.end, f.nextDirective+1
		if line := f.Text.read(d); len(line) > 0 {
			t.Span.End = line[len(line)-1].Span.End
			p.obey(t, d)
		}
	}
	return Token{}, false
}

func (p *preprocessor) endFile() {
	p.passComments(len(p.file().Text.source))
	p.files = p.files[:len(p.files)-1]
}

// obey carries out a directive that has been read. The `#` spans the whole of it.
func (p *preprocessor) obey(hash Token, d *directive) {
	line := d.line
	if line[0].Kind == Number {
		p.setLine(hash, line)
		return
	}
	switch name, operands := line[0].Text, line[1:]; name {
	case "if", "ifdef", "ifndef", "elif", "elifdef", "elifndef", "else", "endif":
		p.branch(hash, line)
	case "define":
		p.define(d)
	case "undef":
		if len(operands) > 0 {
			delete(p.macros, operands[0].Text)
		}
	case "include", "include_next", "import":
		p.include(hash, name, p.located(operands))
	case "embed":
		p.emitUnseen(hash, "the data that `#embed` inserts")
	case "line":
		p.setLine(hash, p.expandAll(p.located(operands), false))
	case "pragma":
		p.pragma(p.located(operands))
	case "error":
		text := "`#" + Spell(line) + "`"
		p.gap(hash, text, "the build would stop at "+text+p.inHeader()+"; it may need other flags", "")
	}
}

// located copies tokens of the current file, and says where they are from.
func (p *preprocessor) located(tokens []Token) []Token {
	tokens = append(p.buffer(), tokens...)
	for i := range tokens {
		tokens[i].In = p.file().Inclusion
	}
	return tokens
}

// The subjects of gaps that may bear on any code.
const (
	trigraphs = "??"
	openMP    = "#pragma omp"
)

var trigraph = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\?\?[=/'()!<>-]`) })

// checkTrigraphs looks at the current file.
func (p *preprocessor) checkTrigraphs(at Token) {
	if f := p.file(); p.Trigraphs && !f.System && strings.Contains(f.Text.source, trigraphs) && trigraph().MatchString(f.Text.source) {
		p.gap(at, trigraphs, "the build reads the trigraphs"+p.inHeader()+", and Lariat does not", "the build's trigraphs change nothing here")
	}
}

func (p *preprocessor) emitUnseen(at Token, cause string) {
	at.Kind, at.Text = Unseen, cause
	p.emit(at)
}

// gap reports a subject once.
func (p *preprocessor) gap(at Token, subject, message, assumption string) {
	const mostGaps = 100
	if !p.reported[subject] && (len(p.Gaps) < mostGaps || assumption != "") {
		p.reported[subject] = true
		p.Gaps = append(p.Gaps, Gap{
			Error: source.Error{Span: at.Place(), Message: message}, Assumption: assumption,
			IsHeader: strings.HasSuffix(assumption, notFound), Anywhere: subject == trigraphs || subject == openMP,
		})
	}
}

// inHeader names the current file for a message, unless that is the main one.
func (p *preprocessor) inHeader() string {
	if f := p.file(); !f.IsMain && f.Path != "" {
		return " in " + quoted(baseName(f.Path))
	}
	return ""
}

func (p *preprocessor) refuse(at Token, format string, args ...any) {
	if p.refusal == nil {
		p.refusal = &source.Error{Span: at.Place(), Message: fmt.Sprintf(format, args...)}
	}
}
