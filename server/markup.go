package server

import (
	"strings"

	"go.lsp.dev/protocol"

	"lariat/internal/prose"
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
	followsCode := false
	for _, part := range prose.Split(text) {
		switch {
		case !part.IsCode:
			escape(&out, part.Text)
		case followsCode:
			// Two spans that touch would make a longer delimiter.
			out.WriteString(" " + codeSpan(part.Text))
		default:
			out.WriteString(codeSpan(part.Text))
		}
		followsCode = part.IsCode
	}
	return out.String()
}

// codeSpan fences code with more backticks than it has in a row.
func codeSpan(text string) string {
	fence := "`"
	for strings.Contains(text, fence) {
		fence += "`"
	}
	if len(fence) > 1 {
		text = " " + text + " "
	}
	return fence + text + fence
}

// escape adds a backslash only where Markdown needs one, because some editors
// show the backslashes.
func escape(out *strings.Builder, text string) {
	for i := range len(text) {
		c := text[i]
		spaceNext := i+1 < len(text) && text[i+1] == ' '
		switch {
		case strings.IndexByte("\\`[]", c) >= 0,
			c == '<' && !spaceNext && !strings.HasPrefix(text[i:], "<= "),
			strings.IndexByte("*_~&$", c) >= 0 && (!spaceNext || i == 0 || text[i-1] != ' '),
			strings.IndexByte("#>+-", c) >= 0 && out.Len() == 0:
			out.WriteByte('\\')
		}
		out.WriteByte(c)
	}
}
