package sema

import (
	"maps"
	"regexp"
	"slices"

	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/ir"
	"lariat/internal/source"
)

// The functions here note the loops in debug mode, and else do nothing.

// openLoop notes one whose head has just been marked, and returns the function that ends it. Its test may be nil.
func (c *checker) openLoop(n *syntax.Node, head *Label, header source.Span, test *syntax.Node) (closeLoop func()) {
	f := c.function
	if f.Debug == nil {
		return func() {}
	}
	loop := c.addLoop(n, header)
	if test != nil {
		loop.Test = test.Text()
	}
	outer := f.innermostLoop
	f.Heads[loop], f.openLoops, f.innermostLoop = head, append(f.openLoops, loop), n
	return func() { f.openLoops, f.innermostLoop = f.openLoops[:len(f.openLoops)-1], outer }
}

func (c *checker) openDoLoop(n *syntax.Node, head *Label) (closeLoop func()) {
	f, body, test := c.function, n.Operand(), n.Last()
	if f.Debug == nil {
		return func() {}
	}
	if value := c.constantIn(test); n.Tokens[0].FromMacro && value != nil && value.Sign() == 0 {
		// A macro's `do { } while (0)` only makes it one statement.
		c.isRead[&n.Tokens[0]] = true
		return func() {}
	}
	closeLoop = c.openLoop(n, head, n.Tokens[0].Place(), test)
	if keyword := len(n.Before(body)) + len(body.Tokens); keyword < len(n.Tokens) && !n.Tokens[0].FromMacro {
		loop := f.openLoops[len(f.openLoops)-1]
		loop.Trailer = syntax.SpanOf(n.Tokens[keyword:])
		c.readNotes(loop, c.noteAfter(loop.Trailer.Start))
	}
	return closeLoop
}

func (c *checker) addLoop(n *syntax.Node, header source.Span) *ir.Loop {
	loop := &ir.Loop{Header: header, Extent: n.Span()}
	loop.Extent.End = max(loop.Extent.End, header.End)
	c.nameAt(loop)
	c.isRead[&n.Tokens[0]] = true
	c.function.Debug.Loops = append(c.function.Debug.Loops, loop)
	return loop
}

func (c *checker) noteLabel(n *syntax.Node, label *Label) {
	if f := c.function; f.Debug != nil {
		label.loop = c.addLoop(n, n.Span())
		label.loop.IsLabel, f.Heads[label.loop] = true, label
	}
}

// noteGoto makes the loop of an earlier label reach this far. All computed gotos share one loop, which the first stands for.
func (c *checker) noteGoto(n *syntax.Node) {
	f := c.function
	if f.Debug == nil {
		return
	}
	if n.Operand() != nil && f.Dispatch == nil {
		f.Dispatch = c.addLoop(n, n.Span())
		f.Dispatch.IsLabel = true
	}
	loop := f.Dispatch
	if n.Operand() == nil {
		loop = c.label(n.Operator).loop
	}
	if loop != nil {
		loop.Extent.End = max(loop.Extent.End, n.Span().End)
	}
}

// noteStep lets a witness point at a statement, or at the test of one that holds others.
func (c *checker) noteStep(n *syntax.Node) {
	switch n.Kind {
	case syntax.If, syntax.Switch:
		n = n.Operand()
	case syntax.Block, syntax.For, syntax.Do, syntax.Case, syntax.Label:
		return
	}
	for _, loop := range c.function.openLoops {
		loop.Steps = append(loop.Steps, n.Span())
	}
}

// nameAt gives a loop the names that are in scope, and those in the comments since the last loop. The next comment may be on its own line.
func (c *checker) nameAt(loop *ir.Loop) {
	f, start := c.function, loop.Header.Start
	loop.Scope, loop.Locals = c.visible, c.visible
	if f.Debug.IsElsewhere {
		return
	}
	c.readNotes(loop, c.noteAfter(start))
	c.readNotes(loop, c.notesBetween(f.lastHeader, start))
	f.lastHeader = start
}

var identifierPattern = regexp.MustCompile(`[\pL_$][\pL\d_$]*`)

// readNotes works out the constants and the macros that some comments name.
func (c *checker) readNotes(loop *ir.Loop, notes []syntax.Note) {
	defer func(outer bool) { c.looksOutside = outer }(c.looksOutside)
	for _, note := range notes {
		for _, word := range identifierPattern.FindAllString(note.Text, -1) {
			if s, _ := c.find(word); s.value != nil && s.depth == 0 {
				loop.Scope = s.before(loop.Scope, word)
			}
		}
		for _, name := range slices.Sorted(maps.Keys(note.Macros)) {
			c.readMacro(loop, name, note.Macros[name])
		}
		// The name of each call is among the macros, so the map has been made.
		maps.Copy(loop.Macros, note.Calls)
		c.notesOf[loop] = append(c.notesOf[loop], note)
	}
	dropRedefined(loop, c.notesOf[loop])
}

// dropRedefined leaves a macro without a meaning if two comments that may be a loop's see different ones.
func dropRedefined(loop *ir.Loop, notes []syntax.Note) {
	meanings := map[string]string{}
	see := func(text, meaning string) {
		if earlier, isSeen := meanings[text]; isSeen && earlier != meaning {
			loop.Synonyms[text], loop.Macros[text] = "", ""
		}
		meanings[text] = meaning
	}
	for _, note := range notes {
		for _, word := range identifierPattern.FindAllString(note.Text, -1) {
			if expansion := note.Macros[word]; expansion != nil {
				see(word, expansion.Expansion())
			} else {
				see(word, word)
			}
		}
		for call, expansion := range note.Calls {
			see(call, expansion)
		}
	}
}

// readMacro takes nil for one that is no expression.
func (c *checker) readMacro(loop *ir.Loop, name string, expansion *syntax.Node) {
	if loop.Synonyms == nil {
		loop.Synonyms, loop.Macros = map[string]string{}, map[string]string{}
	}
	loop.Synonyms[name] = ""
	if expansion == nil {
		return
	}
	loop.Macros[name] = expansion.Expansion()
	if value := c.constantIn(expansion); value != nil {
		loop.Scope = &ir.Scope{Name: name, Constant: value, Outer: loop.Scope}
		delete(loop.Synonyms, name)
	} else {
		loop.Synonyms[name] = expansion.Enclosed(expansion.Expansion())
	}
}

func (c *checker) firstNoteFrom(offset int) int {
	at, _ := slices.BinarySearchFunc(c.notes, offset, func(n syntax.Note, offset int) int { return n.Span.Start - offset })
	return at
}

func (c *checker) notesBetween(start, end int) []syntax.Note {
	return c.notes[c.firstNoteFrom(min(start, end)):c.firstNoteFrom(end)]
}

// noteAfter returns the first from an offset on, if there is one on the function's lines.
func (c *checker) noteAfter(offset int) []syntax.Note {
	at := c.firstNoteFrom(offset)
	if at == len(c.notes) || c.notes[at].LineStart >= c.functionEnd {
		return nil
	}
	return c.notes[at : at+1]
}

// UnreadLoops finds, by their keywords, the loops that have not been read, and marks them as read.
func UnreadLoops(tokens []syntax.Token, isRead map[*syntax.Token]bool, cause string) (unread []*ir.Loop) {
	add := func(start, end int) {
		if !isRead[&tokens[start]] {
			isRead[&tokens[start]] = true
			span := syntax.SpanOf(tokens[start:end])
			unread = append(unread, &ir.Loop{Header: span, Extent: span, Unsupported: gapOf(cause)})
		}
	}
	type opening struct{ index, braces int }
	var dos []opening
	labels, braces := map[string]int{}, 0
	for i, t := range tokens {
		endsDo := t.Is("while") && len(dos) > 0 && dos[len(dos)-1].braces == braces && (tokens[i-1].Is("}") || tokens[i-1].Is(";"))
		switch {
		case t.Is("{"):
			braces++
		case t.Is("}"):
			braces--
		case t.Is("do"):
			dos = append(dos, opening{i, braces})
		case endsDo:
			if start := dos[len(dos)-1].index; !t.FromMacro || !cpp.IsWhileZero(tokens[i:]) {
				add(start, start+1)
			}
			dos = dos[:len(dos)-1]
		case t.Is("for") || t.Is("while"):
			add(i, i+headerLength(tokens[i:]))
		case t.Is(":") && i > 1 && (tokens[i-2].Is(";") || tokens[i-2].Is("{") || tokens[i-2].Is("}")):
			labels[tokens[i-1].Text] = i - 1
		case i > 0 && tokens[i-1].Is("goto") && labels[t.Text] > 0:
			add(labels[t.Text], labels[t.Text]+2)
			delete(labels, t.Text)
		}
	}
	for _, do := range dos {
		add(do.index, do.index+1)
	}
	slices.SortStableFunc(unread, func(a, b *ir.Loop) int { return a.Header.Start - b.Header.Start })
	return unread
}

// headerLength measures a keyword and the parenthesised list after it, if that is closed.
func headerLength(tokens []syntax.Token) int {
	const longest = 500
	depth := 0
	for i, t := range tokens[1:min(len(tokens), longest)] {
		if t.Is("(") {
			depth++
		} else if t.Is(")") {
			depth--
		}
		if depth <= 0 && i > 0 {
			return i + 2
		} else if depth <= 0 {
			break
		}
	}
	return 1
}
