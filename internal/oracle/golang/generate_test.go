package golang

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
)

// parameters are those of every function, though a method has one of them as its receiver.
var parameters = []struct{ name, typ string }{
	{"a", "int"}, {"b", "int"}, {"n", "int"}, {"x", "@"}, {"y", "@"}, {"s", "string"}, {"t", "string"}, {"xs", "[]int"}, {"ys", "[]int"},
	{"p", "*T"}, {"q", "*T"}, {"v", "T"}, {"r", "*int"}, {"m", "map[int]int"}, {"o", "map[int]int"},
}

// function is a generated one. Its receiver is "", "p" or "v".
type function struct{ name, receiver string }

// program is a few functions, each of which may call those before it. The last is exported.
type program struct {
	seed      uint64
	width     string
	functions []function
	// marked has the code of the compiled copy between « and ». A loop or a function starts on the line that names its site.
	marked string
}

var (
	marks       = regexp.MustCompile(`«[^»]*»`)
	placeholder = regexp.MustCompile(`[$%][a-z]+`)
	drawnOnce   = regexp.MustCompile(`%(i|n|w|xs|s|m|p)\b`)
)

func (p program) source() string { return marks.ReplaceAllString(p.marked, "") }

func (p program) instrumented() string {
	return strings.NewReplacer("«", "", "»", "").Replace(p.marked)
}

// call spells one, with each argument as some function gives it.
func (f function) call(argument func(parameter string) string) string {
	var all []string
	callee := f.name
	for _, p := range parameters {
		if p.name == f.receiver {
			callee = argument(p.name) + "." + callee
		} else {
			all = append(all, argument(p.name))
		}
	}
	return callee + "(" + strings.Join(all, ", ") + ")"
}

type generator struct {
	*rand.Rand
	program
	scope
	sites int
	// drawn holds the %names of the innermost loop.
	drawn map[string]string
}

// scope is what a statement may name.
type scope struct {
	depth      int
	locals     []string
	jumps      []string
	hasClosure bool
}

func generate(seed uint64) program {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0))}
	g.seed, g.width = seed, pick(g, widths)
	for left := pick(g, []int{0, 0, 1, 1, 2}); left >= 0; left-- {
		f := function{fmt.Sprintf("%c%d_%d", "Ff"[min(left, 1)], seed, left), pick(g, []string{"", "", "", "p", "v"})}
		g.marked += strings.ReplaceAll(g.function(f), "@", g.width)
		g.functions = append(g.functions, f)
	}
	return g.program
}

func pick[T any](g *generator, from []T) T { return from[g.IntN(len(from))] }

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func (g *generator) newSite() int { g.sites++; return g.sites }

// expand replaces the placeholders of a text.
func (g *generator) expand(text string) string {
	return placeholder.ReplaceAllStringFunc(text, func(found string) string {
		name := found[1:]
		switch {
		case found[0] == '%' && !drawnOnce.MatchString(found):
			return found
		case found[0] == '%':
			if g.drawn[name] == "" {
				g.drawn[name] = g.expand("$" + name)
			}
			return g.drawn[name]
		case name == "block":
			return g.block(1 + g.IntN(2))
		case name == "local" && len(g.locals) > 0:
			return "int(" + pick(g, g.locals) + ")"
		case name == "local":
			return "i"
		case name == "call" && g.hasClosure && g.oneIn(2):
			return "f()"
		case name == "call" && len(g.functions) > 0 && g.oneIn(2):
			return g.callOf(pick(g, g.functions))
		case name == "call":
			name = "helper"
		}
		return g.expand(pick(g, rules[name]))
	})
}

func (g *generator) callOf(f function) string {
	others := map[string]string{"a": "$atom", "b": "$atom", "n": "$big", "x": "$k", "y": "$big", "t": "$text", "ys": "xs", "q": "p", "o": "m", "r": "&$i"}
	return f.call(func(parameter string) string {
		if other := others[parameter]; other != "" && g.oneIn(3) {
			return g.expand(other)
		}
		return parameter
	})
}

func (g *generator) function(f function) string {
	g.scope, g.drawn = scope{}, map[string]string{}
	var receiver string
	var declared []string
	for _, p := range parameters {
		if p.name == f.receiver {
			receiver = "(" + p.name + " " + p.typ + ") "
		} else {
			declared = append(declared, p.name+" "+p.typ)
		}
	}
	site := g.newSite()
	text := fmt.Sprintf("\nfunc %s%s(%s) (res int) {«/*site %d*/»\n", receiver, f.name, strings.Join(declared, ", "), site)
	text += g.expand("i, j, arr := $z, b, [4]int{1: $k}\n_, _, _ = i, j, arr")
	text += "«; look := func() state { return stateOf(a, b, n, i, j, x, y, s, t, xs, ys, p, q, v, r, m, o) }"
	text += fmt.Sprintf("; calls := descend(%d); defer calls.ascend(); _ = %s»\n", site, g.head("calls"))
	if g.oneIn(6) {
		text += g.expand("$defer\n")
	}
	if g.oneIn(4) {
		g.depth = 1
		text += "f := func() int {\n" + g.block(1+g.IntN(2)) + g.expand("return $e\n}\n_ = f\n")
		g.scope = scope{hasClosure: true}
	}
	for range g.IntN(3) {
		text += g.expand(pick(g, []string{"$simple\n", "$simple\n", "if $cond { return $z }\n", "$i = $z\n"}))
	}
	if len(g.functions) > 0 {
		text += g.expand("$i = ") + g.callOf(g.functions[len(g.functions)-1]) + "\n"
	}
	switch isHelper := f.name[0] == 'f'; {
	case g.oneIn(6):
		text += g.recursion(f)
	case isHelper && g.oneIn(2):
		text += g.block(2)
	case g.oneIn(5):
		text += g.expand("if $cond {\n") + g.loop() + "}\n"
	case g.oneIn(4):
		text += g.loop() + g.loop()
	default:
		text += g.loop()
	}
	return text + g.expand("return $e\n}\n")
}

func (g *generator) recursion(f function) string {
	d := pick(g, descents)
	g.depth = deepest
	return g.expand("if "+d.test+" {\n") + g.block(g.IntN(2)) + "res += " + f.call(func(parameter string) string {
		if parameter == d.parameter {
			return g.expand(d.argument)
		}
		return parameter
	}) + "\n}\n"
}

// deepest is how far statements nest.
const deepest = 3

func (g *generator) block(count int) (text string) {
	g.depth++
	for range count {
		text += g.statement()
	}
	g.depth--
	return text
}

func (g *generator) statement() string {
	switch choice := g.IntN(20); {
	case choice < 4:
		return g.expand("if $cond { " + pick(g, append([]string{"return $atom", `panic("stop")`}, g.jumps...)) + " }\n")
	case choice < 13 || g.depth >= deepest:
		return g.expand("$simple\n")
	case choice < 15:
		return g.expand(pick(g, []string{"if $cond {\n$block}\n", "if $cond {\n$block} else {\n$block}\n"}))
	case choice < 17:
		outer := g.jumps
		defer func() { g.jumps = outer }()
		g.jumps = append(slices.Clip(outer), "break", "break")
		return g.expand(pick(g, []string{
			"switch {\ncase $cond:\n$block\n" + pick(g, g.jumps) + "\ncase $test:\n$block}\n",
			"switch $v {\ncase 0, 1:\n$block\nfallthrough\ndefault:\n$block\ncase $v:\n" + pick(g, g.jumps) + "\n}\n",
		}))
	case choice < 18:
		label := fmt.Sprint("Skip", g.newSite())
		return g.expand("if $cond { goto " + label + " }\n{\n$block}\n" + label + ":\n$simple\n")
	}
	return g.loop()
}

// head is the test that counts an arrival at a loop's head, and notes the state if that is due.
func (g *generator) head(visit string) string {
	var locals string
	for _, name := range g.locals {
		locals += fmt.Sprintf(", %q, %s", name, name)
	}
	return fmt.Sprintf("(%s.arrive() || %[1]s.note(look()%s))", visit, locals)
}

// loop returns one of any form.
func (g *generator) loop() string {
	outer, drawn := g.scope, g.drawn
	defer func() { g.scope, g.drawn = outer, drawn }()
	site := g.newSite()
	visit, label, own := fmt.Sprint("visit", site), fmt.Sprint("L", site), fmt.Sprint("c", site)
	g.drawn = map[string]string{}
	spell := func(text string) string { return g.expand(strings.ReplaceAll(text, "#", own)) }
	at := fmt.Sprintf("«/*site %d*/»", site)
	body := func(step string, jumps ...string) string {
		g.jumps = slices.Concat(g.jumps, jumps)
		before, after := g.block(pick(g, []int{0, 0, 0, 1, 1, 2})), g.block(pick(g, []int{0, 0, 0, 1}))
		if step != "" && g.oneIn(10) {
			step = "if $cond {\n" + step + "\n}"
		}
		return before + spell(step+"\n") + after
	}
	jumps := []string{"break", "continue", "continue", "break " + label, "continue " + label}
	s := pick(g, shapes)
	if g.oneIn(8) {
		s.test = pick(g, []string{s.test + " && $test", s.test + " || $test"})
	}
	var text string
	switch form := g.IntN(12); {
	case form == 0:
		text = fmt.Sprintf("%s:%s\n«_ = %s; »if %s {\n%sgoto %[1]s\n}\n", label, at, g.head(visit), spell(s.test), body(s.step, "goto "+label))
		return fmt.Sprintf("«{ %s := enter(%d); »%s«}»\n", visit, site, text)
	case form == 1:
		text = fmt.Sprintf("for {%s\n«_ = %s; »if !(%s) { break }\n%s}", at, g.head(visit), spell(s.test), body(s.step, jumps...))
	case form < 4:
		r := pick(g, ranges)
		text = "for " + spell(r.test) + " {" + at + "\n"
		if strings.Contains(r.test, "#") {
			text, g.locals = text+"_ = "+own+"\n", append(slices.Clip(g.locals), own)
		}
		text += fmt.Sprintf("«_ = %s; »%s«%s.goBack()»}", g.head(visit), body(r.step, jumps...), visit)
	case form < 6:
		c := pick(g, counted)
		init := spell(c.init)
		g.locals = append(slices.Clip(g.locals), own)
		text = fmt.Sprintf("for %s; «%s && »%s; %s {%s\n%s}", init, g.head(visit), spell(c.test), spell(c.step), at, body("", jumps...))
	case form < 8 && !strings.ContainsAny(s.step, "{«") && !strings.Contains(s.step, "$simple"):
		text = fmt.Sprintf("for ; «%s && (»%s«)»; %s {%s\n%s}", g.head(visit), spell(s.test), spell(s.step), at, body("", jumps...))
	default:
		text = fmt.Sprintf("for «%s && (»%s«)» {%s\n%s}", g.head(visit), spell(s.test), at, body(s.step, jumps...))
	}
	if regexp.MustCompile(` ` + label + `\b`).MatchString(text) {
		text = label + ": " + text
	}
	return fmt.Sprintf("«{ %s := enter(%d); »%s«}»\n", visit, site, text)
}
