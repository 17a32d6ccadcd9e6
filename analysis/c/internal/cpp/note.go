package cpp

import (
	"maps"
	"slices"
	"strings"

	"lariat/internal/source"
)

// Note is a `// lariat:` comment.
type Note struct {
	// Span is its place in the file In.
	Span  source.Span
	In    *Inclusion
	Text  string
	Words []Token
	// Macros holds the expansion, at this place, of each of its words that is a macro.
	Macros map[string][]Token
	// Calls holds the expansion of each use of a macro with arguments, by its text without spaces.
	Calls map[string]string
	// Condition, if it is a `requires` comment, holds what follows that word, with its macros replaced.
	Condition []Token
	// LineStart is where its first line starts.
	LineStart int
}

// MayHoldContract reports whether a text may have a `// lariat: requires` comment. It is far quicker than [Lex].
func MayHoldContract(text string) bool {
	for isFound := true; isFound; {
		_, text, isFound = strings.Cut(text, "lariat:")
		if strings.HasPrefix(strings.TrimSpace(text), "requires") {
			return true
		}
	}
	return false
}

func (t *Text) findContracts() {
	for _, span := range t.comments {
		if MayHoldContract(t.source[span.Start:span.End]) {
			t.contracts = append(t.contracts, span)
		}
	}
}

// Comments returns the whole text, and the places of its comments.
func (t *Text) Comments() (text string, comments []source.Span) { return t.source, t.comments }

// passComments takes the current file's notes before an offset, while the macros are as they were there.
func (p *preprocessor) passComments(offset int) {
	for f := p.file(); len(f.unread) > 0 && f.unread[0].Start < offset; {
		span := f.unread[0]
		f.unread = f.unread[1:]
		switch {
		case !strings.Contains(f.Text.source[span.Start:span.End], "lariat:"):
		case f.IsMain:
			p.Notes = append(p.Notes, p.note(f.Inclusion, span))
		default:
			p.HeaderNotes = append(p.HeaderNotes, p.note(f.Inclusion, span))
		}
	}
}

func (p *preprocessor) note(in *Inclusion, span source.Span) Note {
	// A faulty use of a macro is no gap here, as the build does not see it.
	gaps, reported, refusal, counter := p.Gaps, maps.Clone(p.reported), p.refusal, p.counter
	defer func() { p.Gaps, p.reported, p.refusal, p.counter = gaps, reported, refusal, counter }()

	text := in.Text.source[span.Start:span.End]
	note := Note{Span: span, In: in, Text: text, Words: tokensOf(text[2:]), Macros: map[string][]Token{}}
	for _, t := range note.Words {
		if m := p.macros[t.Text]; m != nil && m.compute == nil && note.Macros[t.Text] == nil {
			t.In, t.Span = in, span
			note.Macros[t.Text] = p.expandAll([]Token{t}, false)
		}
	}
	note.Calls = p.callsIn(note)
	note.LineStart = strings.LastIndexAny(in.Text.source[:span.Start], "\r\n") + 1
	if MayHoldContract(text) {
		note.Condition = p.requiredBy(note)
	}
	return note
}

// requiredBy reads the words after `requires` as code at their own places in the file.
func (p *preprocessor) requiredBy(note Note) []Token {
	start := slices.IndexFunc(note.Words, func(t Token) bool { return t.Is("requires") })
	words := slices.Clone(note.Words[start+1:])
	// No condition ends in the signs that close a comment.
	for len(words) > 0 && strings.Trim(words[len(words)-1].Text, "*/") == "" {
		words = words[:len(words)-1]
	}
	offset := note.Span.Start + len("//")
	for i, t := range words {
		words[i].In = note.In
		words[i].Span = source.Span{Start: offset + t.Span.Start, End: offset + t.Span.End}
	}
	return slices.Clone(p.expandAll(words, false))
}

// callsIn expands the uses of macros with arguments in a note.
func (p *preprocessor) callsIn(note Note) map[string]string {
	calls := map[string]string{}
	for at, t := range note.Words {
		rest := note.Words[at+1:]
		if m := p.macros[t.Text]; m == nil || m.compute != nil || callLength(rest) == 0 {
			continue
		}
		call := slices.Clone(note.Words[at : at+1+callLength(rest)])
		for i := range call {
			call[i].In, call[i].Span = note.In, note.Span
		}
		text := strings.ReplaceAll(Spell(call), " ", "")
		calls[text] = Spell(p.expandAll(call, false))
	}
	return calls
}
