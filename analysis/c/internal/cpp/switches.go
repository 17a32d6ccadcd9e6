package cpp

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"lariat/internal/source"
)

// Switches turn a configuration into one that has another branch, as -D and -U would if the
// project let them. A key is a macro's name, or the place of a test that no flag could decide.
type Switches map[string]setting

// setting is a macro's value, or one of these.
type setting string

const (
	undefined setting = "undefined"
	defined   setting = "defined"
	// vague is for a macro of which no fitting value is known. It stays a name.
	vague setting = "vague"
)

// Branch is a part of the main file that an `#if` leaves out.
type Branch struct {
	Span source.Span
	// Switches bring it in.
	Switches Switches
	// Disabled says that no build has it, as with `#if 0`.
	Disabled bool
	// Tokens are its text, unexpanded and without directives.
	Tokens []Token
}

func placeOf(hash Token) string { return "#" + strconv.Itoa(hash.Span.Start) }

// applySwitches sets those macros that some tokens of the project name.
func (p *preprocessor) applySwitches(tokens []Token) {
	if len(p.Switches) == 0 {
		return
	}
	for _, t := range tokens {
		switch s, m := p.Switches[t.Text], p.macros[t.Text]; {
		case s == "" || s == defined && m != nil:
		case s == undefined:
			delete(p.macros, t.Text)
		case s == vague && m != nil:
			m.modelled = true
		case s == defined:
			p.macros[t.Text] = &macro{definition: &definition{body: tokensOf("1")}}
		case s != vague:
			p.macros[t.Text] = &macro{definition: &definition{body: tokensOf(string(s))}}
		}
	}
}

// noteBranch records how to switch on the branch that starts at an index, if it has just been skipped.
func (p *preprocessor) noteBranch(c *conditional, hash Token, condition []Token, start int, wasTaken bool) {
	f := p.file()
	isConstant := !slices.ContainsFunc(condition, func(t Token) bool { return t.Kind == Word })
	turn := func(switches Switches, outcome bool) {
		if len(condition) > 0 && !p.solve(condition, outcome, switches, 0) {
			switches[placeOf(hash)] = setting(digit(outcome))
		}
	}
	if raw := f.Text.tokens(start, f.next); p.mayLoop(raw, map[*macro]bool{}) {
		b := Branch{
			Span: source.Span{Start: hash.Span.End, End: raw[len(raw)-1].Span.End}, Tokens: p.located(withoutDirectives(raw)),
			Switches: Switches{}, Disabled: c.fixed || !wasTaken && isConstant,
		}
		maps.Copy(b.Switches, p.Switches)
		maps.Copy(b.Switches, c.off)
		if turn(b.Switches, true); len(b.Tokens) > 0 {
			p.Skipped = append(p.Skipped, b)
		}
	}
	if c.taken && !wasTaken {
		c.off, c.fixed = Switches{}, isConstant
	}
	if c.taken {
		turn(c.off, false)
	}
}

// solve adds switches that give a condition an outcome, and reports whether they are enough.
func (p *preprocessor) solve(condition []Token, outcome bool, switches Switches, depth int) bool {
	const deepest, longest = 8, 200
	if depth > deepest || len(condition) > longest {
		return giveUpOn(condition, switches)
	}
	for len(condition) > 2 && callLength(condition) == len(condition) {
		condition = condition[1 : len(condition)-1]
	}
	if holds, _ := p.evaluate(p.expandAll(condition, true)); holds == outcome || len(condition) == 0 {
		return holds == outcome
	}
	for _, operator := range []string{"||", "&&"} {
		if parts := splitAt(condition, operator); len(parts) > 1 {
			if oneIsEnough := (operator == "||") == outcome; oneIsEnough {
				parts = parts[:1]
			}
			solved := true
			for _, part := range parts {
				solved = p.solve(part, outcome, switches, depth+1) && solved
			}
			return solved
		}
	}
	bare := slices.DeleteFunc(slices.Clone(condition), func(t Token) bool { return t.Is("(") || t.Is(")") })
	switch {
	case condition[0].Is("!") && (callLength(condition[1:]) == len(condition)-1 || len(bare) == 3 && bare[1].Is("defined")):
		return p.solve(condition[1:], !outcome, switches, depth+1)
	case len(bare) == 2 && bare[0].Is("defined"):
		if switches[bare[1].Text] = undefined; outcome {
			switches[bare[1].Text] = defined
		}
		return true
	}
	return p.pickValue(condition, outcome, switches) || giveUpOn(condition, switches)
}

// pickValue tries, for the first macro of a comparison, values near the numbers in it.
func (p *preprocessor) pickValue(condition []Token, outcome bool, switches Switches) bool {
	at := slices.IndexFunc(condition, func(t Token) bool { return t.Kind == Word })
	if at < 0 || at+1 < len(condition) && condition[at+1].Is("(") || condition[at].Is("defined") || strings.HasPrefix(condition[at].Text, "__") {
		return false
	}
	name, values := condition[at].Text, []int64{1, 0}
	// A macro that stands for a calculation follows from other macros.
	if m := p.macros[name]; m != nil && slices.ContainsFunc(m.body, func(t Token) bool { return t.Kind == Word }) {
		return false
	}
	for _, t := range p.expandAll(condition, true) {
		if n, err := strconv.ParseInt(strings.TrimRight(t.Text, "uUlL"), 0, 63); err == nil {
			values = append(values, n, n+1, max(0, n-1))
		}
	}
	for _, value := range values {
		tried := slices.Clone(condition)
		for i, t := range tried {
			if t.Is(name) {
				tried[i].Kind, tried[i].Text = Number, strconv.FormatInt(value, 10)
			}
		}
		if holds, valid := p.evaluate(p.expandAll(tried, true)); valid && holds == outcome {
			switches[name] = setting(strconv.FormatInt(value, 10))
			return true
		}
	}
	return false
}

// giveUpOn distrusts the values of the macros in a condition that is to be overruled.
func giveUpOn(condition []Token, switches Switches) bool {
	for _, t := range condition {
		if t.Kind == Word && switches[t.Text] == "" {
			switches[t.Text] = vague
		}
	}
	return false
}

// splitAt divides tokens at an operator outside parentheses.
func splitAt(tokens []Token, operator string) (parts [][]Token) {
	start := 0
	for i := 0; i < len(tokens); i += max(1, callLength(tokens[i:])) {
		if tokens[i].Is(operator) {
			parts, start = append(parts, tokens[start:i]), i+1
		}
	}
	return append(parts, tokens[start:])
}

// mayLoop reports whether some text, or a macro in it, has a loop other than `do { } while (0)`.
func (p *preprocessor) mayLoop(tokens []Token, seen map[*macro]bool) bool {
	for i, t := range tokens {
		if t.Is("for") || t.Is("goto") || t.Is("while") && !IsWhileZero(tokens[i:]) {
			return true
		}
		if m := p.macros[t.Text]; m != nil && !seen[m] && len(seen) < 10*source.MaxDepth {
			if seen[m] = true; p.mayLoop(m.body, seen) {
				return true
			}
		}
	}
	return false
}

// IsWhileZero reports whether a `while` that starts some tokens goes on with `(0)`.
func IsWhileZero(tokens []Token) bool {
	return len(tokens) > 3 && tokens[2].Is("0") && tokens[3].Is(")")
}

func withoutDirectives(tokens []Token) []Token {
	inDirective := false
	return slices.DeleteFunc(slices.Clone(tokens), func(t Token) bool {
		if t.startsLine {
			inDirective = t.Is("#")
		}
		return inDirective
	})
}
