package p

type cursor struct {
	text      string
	at, names int
}

type step func(*cursor) step

func outside(c *cursor) step {
	if c.at >= len(c.text) {
		return nil
	}
	c.at++
	if c.text[c.at-1] == '<' {
		return beforeName
	}
	return outside
}

func beforeName(c *cursor) step {
	if c.at < len(c.text) && c.text[c.at] == ' ' {
		return beforeName
	}
	c.names++
	return outside
}

// Names counts the tags of a text.
func Names(text string) int {
	c := &cursor{text: text}
	for next := step(outside); next != nil; { // want nonterminating
		next = next(c)
	}
	return c.names
}
