package cpp

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"lariat/internal/source"
)

// Switches gives some tests a truth of their own. `#ifdef X` and `defined X` are one
// test, and so are all `#if`s with one text, so that branches which belong together stay so.
type Switches map[string]bool

// Branch is a part of the main file that an `#if` leaves out.
type Branch struct {
	Span source.Span
	// Directive starts it, as in "#ifdef DEBUG".
	Directive string
	// Switches bring it in.
	Switches Switches
	// Disabled says that no build has it, as with `#if 0`.
	Disabled bool
	// Tokens are its text, unexpanded and without directives.
	Tokens []Token
}

// conditional is an open `#if`.
type conditional struct {
	taken bool
	// off switches off the branch that was taken, and those between it and the current one.
	off Switches
	// fixed says that no macro could undo the branch that was taken.
	fixed bool
}

// test is what decides a branch: it is taken if the test named by key has the value when.
type test struct {
	key        string
	when       bool
	isConstant bool
}

// branch obeys a conditional directive, and skips to the next branch that is compiled.
func (p *preprocessor) branch(hash Token, line []Token) {
	f, name := p.file(), line[0].Text
	if strings.HasPrefix(name, "if") {
		if len(f.conditionals) == source.MaxDepth {
			p.refuse(hash, "`#if` is nested more deeply than the limit of %d", source.MaxDepth)
		}
		f.conditionals = append(f.conditionals, &conditional{})
	}
	if len(f.conditionals) == 0 {
		return
	}
	c := f.conditionals[len(f.conditionals)-1]
	if name == "endif" {
		f.conditionals = f.conditionals[:len(f.conditionals)-1]
		return
	}
	wasTaken, start := c.taken, f.next
	if c.taken = wasTaken || p.holds(hash, line); wasTaken || !c.taken {
		f.skip()
	}
	if f.IsMain {
		p.Tests = append(p.Tests, hash.Span)
		p.noteBranch(c, hash, line, start, wasTaken)
	}
}

// skip goes on to the directive that ends the current branch.
func (f *file) skip() {
	text, depth := f.Text, 0
	first, _ := slices.BinarySearch(text.directives, f.next)
	for _, at := range text.directives[first:] {
		if at+1 == text.Len() || text.tokens[at+1].startsLine {
			continue
		}
		switch name := text.tokens[at+1].Text; name {
		case "if", "ifdef", "ifndef":
			depth++
		case "elif", "elifdef", "elifndef", "else", "endif":
			if depth == 0 {
				f.next = at
				return
			}
			if name == "endif" {
				depth--
			}
		}
	}
	f.next = text.Len()
}

func (p *preprocessor) holds(hash Token, line []Token) bool {
	name, operands := line[0].Text, line[1:]
	if name == "else" {
		return true
	}
	if len(p.Switches) > 0 && !hash.In.System {
		t := testOf(hash, line)
		if value, switched := p.Switches[t.key]; switched {
			if name, isDefined := strings.CutPrefix(t.key, "defined "); isDefined && hash.In.IsMain {
				p.switchMacro(name, value)
			}
			return value == t.when
		}
	}
	if strings.HasSuffix(name, "def") && len(operands) > 0 {
		return p.defined(operands[0].Text) != strings.HasSuffix(name, "ndef")
	}
	holds, valid := p.evaluate(p.expandAll(p.located(operands), true))
	if !valid && !hash.In.System {
		text := "`#" + Spell(line) + "`"
		p.gap(hash, text, text+p.inHeader()+" cannot be evaluated, and is taken as false", "the build takes "+text+" as false")
	}
	return holds
}

// switchMacro makes a macro as -D or -U would have.
func (p *preprocessor) switchMacro(name string, defined bool) {
	if !defined {
		delete(p.macros, name)
	} else if p.macros[name] == nil {
		p.macros[name] = &macro{body: []Token{{Kind: Number, Text: "1"}}}
	}
}

func (p *preprocessor) defined(name string) bool {
	if len(p.Switches) > 0 && !p.file().System {
		if value, switched := p.Switches["defined "+name]; switched {
			return value
		}
	}
	return p.macros[name] != nil
}

func testOf(hash Token, line []Token) test {
	name, words := line[0].Text, []string{}
	for _, t := range line[1:] {
		words = append(words, t.Text)
	}
	bare := slices.DeleteFunc(slices.Clone(words), func(word string) bool { return word == "(" || word == ")" })
	switch {
	case strings.HasSuffix(name, "def") && len(words) > 0:
		return test{key: "defined " + words[0], when: !strings.HasSuffix(name, "ndef")}
	case len(bare) == 2 && bare[0] == "defined", len(bare) == 3 && bare[0] == "!" && bare[1] == "defined":
		return test{key: "defined " + bare[len(bare)-1], when: len(bare) == 2}
	case !slices.ContainsFunc(line[1:], func(t Token) bool { return t.Kind == Word }):
		return test{key: hash.In.Path + ":" + strconv.Itoa(hash.Span.Start), when: true, isConstant: true}
	}
	return test{key: strings.Join(words, " "), when: true}
}

// noteBranch records how to switch on the branch that starts at an index, if it has just been skipped.
func (p *preprocessor) noteBranch(c *conditional, hash Token, line []Token, start int, wasTaken bool) {
	f, isElse, own := p.file(), line[0].Is("else"), testOf(hash, line)
	if (wasTaken || !c.taken) && f.next > start {
		b := Branch{
			Span: source.Span{Start: hash.Span.End, End: f.Text.tokens[f.next-1].Span.End}, Directive: "#" + Spell(line),
			Switches: Switches{}, Disabled: c.fixed || !wasTaken && own.isConstant,
		}
		if maps.Copy(b.Switches, p.Switches); !isElse {
			b.Switches[own.key] = own.when
		}
		maps.Copy(b.Switches, c.off)
		if raw := f.Text.tokens[start:f.next]; p.mayLoop(raw, map[*macro]bool{}) {
			if b.Tokens = p.located(withoutDirectives(raw)); len(b.Tokens) > 0 {
				p.Skipped = append(p.Skipped, b)
			}
		}
	}
	if c.taken && !isElse {
		if !wasTaken {
			c.off, c.fixed = Switches{}, own.isConstant
		}
		c.off[own.key] = !own.when
	}
}

// mayLoop reports whether some text, or a macro in it, has a loop other than `do { } while (0)`.
func (p *preprocessor) mayLoop(tokens []Token, seen map[*macro]bool) bool {
	for i, t := range tokens {
		once := i+3 < len(tokens) && tokens[i+2].Is("0") && tokens[i+3].Is(")")
		if t.Is("for") || t.Is("goto") || t.Is("while") && !once {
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

func withoutDirectives(tokens []Token) []Token {
	inDirective := false
	return slices.DeleteFunc(slices.Clone(tokens), func(t Token) bool {
		if t.startsLine {
			inDirective = t.Is("#")
		}
		return inDirective
	})
}
