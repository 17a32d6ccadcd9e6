package lower

import (
	"slices"

	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// Unread returns a function that holds the loops of some text that cannot be judged.
func Unread(tokens []syntax.Token, cause string) *program.Function {
	return &program.Function{Entry: &program.Block{}, Loops: unreadLoops(tokens, map[*syntax.Token]bool{}, cause)}
}

// unreadLoops finds, by their keywords, the loops that are not in read, and adds them to it.
func unreadLoops(tokens []syntax.Token, read map[*syntax.Token]bool, cause string) []*program.Loop {
	var unread []*program.Loop
	add := func(start, end int) {
		if !read[&tokens[start]] {
			read[&tokens[start]] = true
			span := syntax.SpanOf(tokens[start:end])
			unread = append(unread, &program.Loop{
				Header: span, Extent: span, Unsupported: cause,
				Lookup: func(string) program.Expr { return nil },
			})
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
	slices.SortStableFunc(unread, func(a, b *program.Loop) int { return a.Header.Start - b.Header.Start })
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

// merge joins two lists of loops that are in source order.
func merge(loops, more []*program.Loop) []*program.Loop {
	var merged []*program.Loop
	for _, loop := range loops {
		for loop.Kind != program.Inlined && len(more) > 0 && more[0].Header.Start < loop.Header.Start {
			merged, more = append(merged, more[0]), more[1:]
		}
		merged = append(merged, loop)
	}
	return append(merged, more...)
}
