package calls

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
)

// function is a body in which ENTER(k) comes before loop k, and HEAD(k) at its head.
type function struct {
	body     string
	isStatic bool
}

// program is a file of functions f0, f1, and so on. They share a signature, so that any can call any.
// A site is the number of a function, or that of a loop: those follow, in source order.
type program struct {
	seed      uint64
	functions []function
	loops     int
	// entry, if set, names the only function that is run.
	entry string
	// cuts holds the first function of each file but the first. Such a program has nothing static, and no entry.
	cuts []int
}

func name(function int) string { return fmt.Sprint("f", function) }

type generator struct {
	*rand.Rand
	// The functions from first up to last, inclusive, may call each other. They call those before freely.
	first, last int
	loop        int
}

func generate(seed uint64) program {
	random := rand.New(rand.NewPCG(seed, 0))
	count := 3 + random.IntN(4)
	g := generator{Rand: random, loop: count - 1}
	p, isSplit := program{seed: seed}, seed%3 == 0
	for ; g.first < count; g.first = g.last + 1 {
		rule := g.pick("@leaf", "@looper", "@looper", "@looper", "@recursion", "@recursion", "@caller")
		switch g.last = g.first; {
		case g.first == 0:
			rule = "@leaf"
		case g.first == count-1:
			rule = g.pick(rule, "@caller", "@looper")
		case rule == "@recursion" && g.IntN(3) == 0:
			g.last++
		}
		if isSplit && g.first > 0 && (len(p.cuts) == 0 || g.IntN(2) == 0) {
			p.cuts = append(p.cuts, g.first)
		}
		for i := g.first; i <= g.last; i++ {
			p.functions = append(p.functions, function{g.body(rule), i < count-1 && g.IntN(3) > 0 && !isSplit})
		}
	}
	if p.loops = g.loop + 1 - count; g.IntN(3) == 0 && !isSplit {
		p.entry = name(count - 1)
	}
	return p
}

func (g *generator) pick(options ...string) string { return options[g.IntN(len(options))] }

func (g *generator) body(rule string) string {
	body := g.expand(rule + "\nreturn @result;\n")
	// The first function has nothing to call, and no loop whose number would be lost.
	for g.first == 0 && (strings.Contains(body, "f0(") || strings.Contains(body, "hook(")) {
		body = g.expand(rule + "\nreturn @result;\n")
	}
	if g.IntN(4) == 0 || rule == "@leaf" && g.IntN(3) == 0 {
		body = "BUSY\n" + body
	}
	if strings.Contains(body, "own") {
		body = g.expand("struct cursor own = {0, @small, @stride};\n") + body
	}
	return body
}

var reference = regexp.MustCompile(`@[a-z]+`)

func (g *generator) expand(text string) string {
	return reference.ReplaceAllStringFunc(text, func(rule string) string {
		switch rule {
		case "@callee":
			// Favouring the latest function makes long chains.
			return name(max(0, g.first-1-g.IntN(2)*g.IntN(g.first+1)))
		case "@peer":
			return name(g.first + g.IntN(g.last+1-g.first))
		case "@loop":
			return fmt.Sprint(g.loop)
		case "@enter":
			g.loop++
		}
		return g.expand(g.pick(grammar[rule[1:]]...))
	})
}

func (p program) header(function int) string {
	header := fmt.Sprintf("int %s(struct cursor *p, int a, int b)", name(function))
	if p.functions[function].isStatic {
		return "static " + header
	}
	return header
}

// marked is the file that gcc reads.
func (p program) marked() string { return p.part(0, len(p.functions)) }

// part is a file with the functions from first up to end. That of the first function has the globals.
func (p program) part(first, end int) string {
	var text strings.Builder
	text.WriteString(prelude)
	switch {
	case first > 0:
		text.WriteString("extern struct cursor shared;\nextern int g, fuel;\n")
	case len(p.cuts) > 0:
		text.WriteString(globals + "int fuel = 4;\n")
	default:
		text.WriteString(globals + "static int fuel = 4;\n")
	}
	for i := range p.functions {
		text.WriteString(p.header(i) + ";\n")
	}
	text.WriteString("static int (*const hook)(struct cursor *, int, int) = f0;\n")
	for i := first; i < end; i++ {
		fmt.Fprintf(&text, "%s {\nint i = 0; CALLED(%d)\n%s}\n", p.header(i), i, p.functions[i].body)
	}
	return text.String()
}

var marker = regexp.MustCompile(` ?HEAD\(\d+\) 0;|(ENTER|HEAD|CALLED)\(\d+\) ?`)

// files are those that Lariat reads.
func (p program) files() (texts []string) {
	first := 0
	for _, end := range slices.Concat(p.cuts, []int{len(p.functions)}) {
		texts, first = append(texts, marker.ReplaceAllString(p.part(first, end), "")), end
	}
	return texts
}

func (p program) source() string { return strings.Join(p.files(), "// The next file:\n") }
