package p

import "strings"

type Outline struct{ depth, Items int }

// Read takes one section after another. Each kind of section says how much it has used.
func (o *Outline) Read(text string) { // want terminates
	if o.depth > 8 {
		return
	}
	o.depth++
	for len(text) > 0 { // want nonterminating
		if text[0] == '>' {
			text = text[o.nested(text):]
		} else {
			text = text[o.plain(text):]
		}
	}
	o.depth--
}

func lineLength(text string) int {
	if at := strings.IndexByte(text, '\n'); at >= 0 {
		return at + 1
	}
	return len(text)
}

func (o *Outline) nested(text string) int { // want terminates
	n := lineLength(text)
	o.Read(text[1:n])
	return n
}

func (o *Outline) plain(text string) int { // want terminates
	if text[0] == '*' {
		return o.bullet(text)
	}
	return lineLength(text)
}

// bullet returns 0 if the star starts no item.
func (o *Outline) bullet(text string) int { // want terminates
	if len(text) < 3 || text[1] != ' ' {
		return 0
	}
	o.Items++
	n := lineLength(text[2:])
	o.Read(text[2 : 2+n])
	return 2 + n
}
