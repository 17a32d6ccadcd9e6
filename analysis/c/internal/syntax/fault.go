package syntax

import (
	"cmp"
	"slices"
)

func (c *converter) findDoubts() {
	if !slices.ContainsFunc(c.tokens, func(t Token) bool { return t.Doubt != "" }) {
		return
	}
	c.nextDoubt = make([]int, len(c.tokens)+1)
	c.nextDoubt[len(c.tokens)] = len(c.tokens)
	for i, t := range slices.Backward(c.tokens) {
		if c.nextDoubt[i] = c.nextDoubt[i+1]; t.Doubt != "" {
			c.nextDoubt[i] = i
		}
	}
}

// doubtBetween names the first doubt in a half-open range of tokens.
func (c *converter) doubtBetween(start, end int) string {
	if c.nextDoubt == nil || c.nextDoubt[start] >= end {
		return ""
	}
	return c.tokens[c.nextDoubt[start]].Doubt
}

func (n *Node) end() int { return n.first + len(n.Tokens) }

// gatherFaults gives a node the faults and effects of its parts. A list of
// statements keeps their faults to itself if it can.
func (c *converter) gatherFaults(n *Node) {
	switch {
	case n.Cause != "":
	case n.Kind == "compound_statement":
		c.isolate(n, 0, n.first+1, n.end()-1)
	case n.Kind == "case_statement" && n.Child("value") != nil:
		c.isolate(n, 1, n.Children[0].end()+1, n.end())
	case n.Kind == "case_statement":
		c.isolate(n, 0, n.first+2, n.end())
	}
	at := n.first
	for _, child := range n.Children {
		n.Calls, n.Writes = n.Calls || child.Calls, n.Writes || child.Writes
		n.Cause = worse(n.Cause, c.doubtBetween(at, child.first))
		if child.Kind != Broken {
			n.Cause = worse(n.Cause, child.Cause)
		}
		at = child.end()
	}
	n.Cause = worse(n.Cause, c.doubtBetween(at, n.end()))
}

// worse prefers a doubt to the parse error that it may have caused.
func worse(a, b string) string {
	if a == Unparsed {
		return cmp.Or(b, a)
	}
	return cmp.Or(a, b)
}

// isolate replaces each run of faulty statements by a Broken node. The
// statements are n's children after the first skip, and the tokens from start to end.
func (c *converter) isolate(n *Node, skip, start, end int) {
	faulty := func(child *Node) bool { return child.Cause != "" }
	if start > end || c.doubtBetween(start, end) == "" && !slices.ContainsFunc(n.Children[skip:], faulty) {
		return
	}
	kept := slices.Clone(n.Children[:skip])
	cause := ""
	endRun := func(until int) bool {
		tokens := c.tokens[start:until]
		kept = append(kept, &Node{Kind: Broken, Cause: cause, Tokens: tokens, first: start, Calls: true, Writes: true})
		start, cause = until, ""
		return balanced(tokens)
	}
	for _, child := range n.Children[skip:] {
		if child.end() <= start || child.end() > end {
			return
		}
		cause = worse(worse(cause, c.doubtBetween(start, child.first)), child.Cause)
		// What follows an unfinished statement may be part of it, as in `FOREACH(x) { ... }`.
		switch last := c.tokens[child.end()-1]; {
		case cause == "":
			kept, start = append(kept, child), child.end()
		case (last.Is(";") || last.Is("}")) && balanced(c.tokens[start:child.end()]):
			endRun(child.end())
		}
	}
	if cause = worse(cause, c.doubtBetween(start, end)); cause == "" || start < end && endRun(end) {
		n.Children = kept
	}
}
