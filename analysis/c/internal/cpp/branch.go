package cpp

import (
	"slices"
	"strings"

	"lariat/internal/source"
)

// conditional is an open `#if`.
type conditional struct {
	taken bool
	// off switches off the branch that was taken, and those between it and the current one.
	off Switches
	// fixed says that no macro could undo the branch that was taken.
	fixed bool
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
		p.Altered = append(p.Altered, hash.Span)
		p.noteBranch(c, hash, p.conditionOf(line), start, wasTaken)
	}
}

// skip goes on to the directive that ends the current branch.
func (f *file) skip() {
	if closer := f.Text.directives[f.nextDirective-1].closer; closer > 0 {
		f.next, f.nextDirective = f.Text.directives[closer].start, closer
	} else {
		f.next = f.Text.Len()
	}
}

// conditionOf returns what a directive tests, as `#if` would write it. That of `#else` is empty.
func (p *preprocessor) conditionOf(line []Token) []Token {
	name, condition := line[0].Text, p.located(line)
	switch {
	case name == "else":
		return nil
	case len(line) == 1:
		return condition
	case !strings.HasSuffix(name, "def"):
		return condition[1:]
	}
	if condition[0].Text = "defined"; !strings.HasSuffix(name, "ndef") {
		return condition[:2]
	}
	not := condition[0]
	not.Kind, not.Text = Punct, "!"
	return []Token{not, condition[0], condition[1]}
}

func (p *preprocessor) holds(hash Token, line []Token) bool {
	name := line[0].Text
	if name == "else" {
		return true
	}
	if !hash.In.System {
		if p.applySwitches(line[1:]); hash.In.IsMain && p.Switches[placeOf(hash)] != "" {
			return p.Switches[placeOf(hash)] == "1"
		}
	}
	for _, t := range line[1:] {
		p.doubtMacro(t)
	}
	if p.Trigraphs && strings.HasPrefix(name, "elif") && name != "elif" {
		// gcc has it from C23 on, and in its GNU dialects.
		p.gap(hash, name, "", "the build's standard has `#"+name+"`")
	}
	if strings.HasSuffix(name, "def") && len(line) > 1 {
		return (p.macros[line[1].Text] != nil) != strings.HasSuffix(name, "ndef")
	}
	holds, valid := p.test(line[1:])
	if !valid && !hash.In.System {
		text := "`#" + Spell(line) + "`"
		p.gap(hash, text, text+p.inHeader()+" cannot be evaluated, and is taken as false", "the build takes "+text+" as false")
	}
	return holds
}

// test evaluates a condition in the current file.
func (p *preprocessor) test(condition []Token) (holds, valid bool) {
	written := p.located(condition)
	expanded := p.expandAll(written, true)
	holds, valid = p.evaluate(expanded)
	p.release(written)
	p.release(expanded)
	return holds, valid
}

// doubtMacro notes a test of a macro that the compiler may not define as Lariat does.
func (p *preprocessor) doubtMacro(name Token) {
	if !strings.HasPrefix(name.Text, "_") && len(p.Unsettled) == 0 {
		return
	}
	// The compiler's own headers test every feature, and declare the same whatever they find.
	f := p.file()
	if f.Standard || f.System && (strings.Contains(f.Path, "/gcc/") || strings.Contains(f.Path, "/clang/") || baseName(f.Path) == "stdc-predef.h") {
		return
	}
	starts := func(prefix string) bool { return strings.HasPrefix(name.Text, prefix) }
	switch at, isUnsettled := (Token{In: f.Inclusion}), slices.ContainsFunc(p.Unsettled, starts); {
	case p.macros[name.Text] == nil && (isUnsettled || !f.System && slices.ContainsFunc(p.Doubtful, starts)):
		p.gap(at, name.Text, "", "the build does not define "+quoted(name.Text))
	case isUnsettled:
		p.gap(at, name.Text, "", "the build's flags do not change "+quoted(name.Text))
	}
}
