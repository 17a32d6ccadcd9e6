package server

import (
	"strings"

	"go.lsp.dev/protocol"
)

// A page builds Markdown or plain text from sentences that put code between
// backticks. Nothing else in a sentence is ever taken for markup.
type page struct {
	markdown bool
	blocks   []string
}

// headline is a paragraph that starts with an emphasised title.
func (p *page) headline(title, rest string) {
	if p.markdown {
		title = "**" + title + "**"
	}
	p.blocks = append(p.blocks, title+p.inline(rest))
}

func (p *page) paragraph(text string) {
	if text != "" {
		p.blocks = append(p.blocks, p.inline(text))
	}
}

func (p *page) list(items []string) {
	if len(items) == 0 {
		return
	}
	lines := make([]string, len(items))
	for i, item := range items {
		lines[i] = "- " + p.inline(item)
	}
	p.blocks = append(p.blocks, strings.Join(lines, "\n"))
}

func (p *page) content() *protocol.MarkupContent {
	kind := protocol.MarkupKindPlainText
	if p.markdown {
		kind = protocol.MarkupKindMarkdown
	}
	return &protocol.MarkupContent{Kind: kind, Value: strings.Join(p.blocks, "\n\n")}
}

func (p *page) inline(text string) string {
	text = oneLine(text)
	if !p.markdown {
		return text
	}
	var out strings.Builder
	for text != "" {
		prose, rest, _ := strings.Cut(text, "`")
		quoted, rest, closed := strings.Cut(rest, "`")
		if !closed {
			escape(&out, text)
			break
		}
		escape(&out, prose)
		// An empty span, or two that touch, would make a longer delimiter.
		if quoted != "" {
			if prose == "" && out.Len() > 0 {
				out.WriteByte(' ')
			}
			out.WriteString(code(quoted))
		}
		text = rest
	}
	return out.String()
}

// escape adds a backslash only where Markdown needs one, because some editors
// show the backslashes.
func escape(out *strings.Builder, prose string) {
	for i := range len(prose) {
		c := prose[i]
		spaceNext := i+1 < len(prose) && prose[i+1] == ' '
		switch {
		case strings.IndexByte("\\`[]", c) >= 0,
			c == '<' && !spaceNext && !strings.HasPrefix(prose[i:], "<= "),
			strings.IndexByte("*_~&$", c) >= 0 && (!spaceNext || i == 0 || prose[i-1] != ' '),
			strings.IndexByte("#>+-", c) >= 0 && out.Len() == 0:
			out.WriteByte('\\')
		}
		out.WriteByte(c)
	}
}
