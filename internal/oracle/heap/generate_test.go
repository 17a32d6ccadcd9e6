package heap

import (
	_ "embed"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
)

//go:embed testdata/prelude.h
var prelude string

// variable is declared only in a function that mentions it.
type variable struct{ name, declaration string }

var parameters = []variable{
	{"n", "int n"}, {"u", "unsigned u"}, {"p", "int *p"}, {"q", "int *q"}, {"a", "int *a"},
	{"s", "char *s"}, {"t", "char *t"}, {"cursor", "char **cursor"}, {"words", "char **words"},
	{"b", "struct box *b"}, {"c", "struct box *c"}, {"span", "struct range *span"},
	{"list", "struct node *list"}, {"other", "struct node *other"}, {"place", "struct node **place"},
	{"root", "struct tree *root"}, {"in", "FILE *in"}, {"again", "FILE *again"}, {"x", "double x"}, {"limit", "double limit"},
}

// locals are all initialised, since no sanitiser in use sees a read of one that is not. Each may use those before it.
var locals = []variable{
	{"i", "int i = 0;"}, {"j", "int j = 0;"}, {"k", "int k = @small;"}, {"ch", "int ch = 'a';"}, {"z", "size_t z = 0;"},
	{"byte", "unsigned char byte = 0;"}, {"mask", "unsigned mask = 1;"}, {"wide", "unsigned long wide = 1;"},
	{"ticks", "volatile int ticks = 0;"}, {"level", "double level = 0;"}, {"single", "float single = 0;"},
	{"local", "int local[6] = {@small, @small, 2, 1, @small, 0};"},
	{"heap", "int *heap = calloc(6, sizeof *heap); heap[0] = @small; heap[1] = n;"},
	{"buffer", `char buffer[12] = "ab a,1";`},
	{"copied", "char *copied = strcpy(malloc(strlen(s) + 1), s);"},
	{"own", `struct box own = {.size = n, .items = {1, 2, 1}, .name = "a b"}; FENCE(&own)`},
	{"made", "struct box *made = calloc(1, sizeof *made); made->size = n; FENCE(made)"},
	{"w", "int *w = @pointee;"}, {"any", "void *any = @pointee;"}, {"r", "int *r = a;"}, {"stop", "int *stop = NULL;"},
	{"at", "char *at = s;"}, {"end", "char *end = NULL;"},
	{"built", "struct node *built = push(push(NULL));"},
	{"near", "struct node far = {2}, near = {1, &far};"},
	{"node", "struct node *node = NULL;"}, {"next", "struct node *next = NULL;"}, {"previous", "struct node *previous = NULL;"},
	{"slot", "struct node **slot = NULL;"},
	{"branch", "struct tree *branch = NULL;"}, {"twig", "struct tree *twig = NULL;"}, {"fork", "struct tree **fork = NULL;"},
}

// randomFunction is C in which ENTER(k) comes before loop k, and HEAD(k) at its head.
type randomFunction struct {
	name, text string
	arguments  []string
	loops      int
}

type generator struct {
	*rand.Rand
	loops int
}

func generate(seed uint64) randomFunction {
	g := generator{Rand: rand.New(rand.NewPCG(seed, 0))}
	e := newExpander(g.Rand)
	body := e.expand(g.sometimes(3, "@preparation\n")+g.sometimes(6, "@preparation\n")) + g.loop(e.expand("$family"), 1)
	if g.IntN(4) == 0 {
		body += g.loop(e.expand(e.pick("$family", "@family")), 0)
	}
	return declare(fmt.Sprint("f", seed), body, e)
}

// declare makes a function of a body.
func declare(name, body string, e expander) randomFunction {
	for _, local := range slices.Backward(locals) {
		if mentions(body, local.name) {
			body = e.expand(local.declaration) + "\n" + body
		}
	}
	f := randomFunction{name: name, loops: strings.Count(body, "ENTER(")}
	var declarations []string
	for _, parameter := range parameters {
		if mentions(body, parameter.name) {
			f.arguments, declarations = append(f.arguments, parameter.name), append(declarations, parameter.declaration)
		}
	}
	f.text = fmt.Sprintf("void %s(%s) {\n%s}\n", name, strings.Join(declarations, ", "), body)
	return f
}

// word matches literals and members too, so that they are not taken for variables.
var word = regexp.MustCompile(`"[^"]*"|'[^']*'|(struct |->|\.)?\w+`)

func mentions(code, name string) bool { return slices.Contains(word.FindAllString(code, -1), name) }

func (g *generator) sometimes(oneIn int, text string) string {
	if g.IntN(oneIn) > 0 {
		return ""
	}
	return text
}

func (g *generator) loop(family string, depth int) string {
	e, k := newExpander(g.Rand), g.loops
	g.loops++
	parts := strings.Split(e.expand("@"+family), "::")
	for i := range parts {
		parts[i] = strings.TrimSpace(parts[i])
	}
	start, guard, work, step := parts[0], parts[1], parts[2], parts[3]

	upset := g.sometimes(4, "if (@test) ") + "@" + family + "_upset"
	statements := []string{work, e.expand(g.sometimes(3, upset)), e.expand(g.sometimes(2, "@noise")), e.expand(g.sometimes(6, "@noise"))}
	if depth > 0 && g.IntN(7) == 0 {
		statements = append(statements, strings.TrimSpace(g.loop(e.expand(e.pick(family, "@family")), depth-1)))
	}
	g.Shuffle(len(statements), func(i, j int) { statements[i], statements[j] = statements[j], statements[i] })
	body := lines(statements...)

	enter, head := lines(statement(start))+fmt.Sprintf("ENTER(%d) ", k), fmt.Sprintf("HEAD(%d) ", k)
	stepped := body + lines(statement(step))
	switch form := g.IntN(12); {
	case form == 0:
		return fmt.Sprintf("%sdo { %s0;\n%s} while (%s);\n", enter, head, stepped, guard)
	case form == 1:
		return fmt.Sprintf("%sfor (;;) { %s0;\nif (!(%s)) break;\n%s}\n", enter, head, guard, stepped)
	case form == 2 && !mentions(body, "break") && !mentions(body, "continue"):
		return fmt.Sprintf("%sround%d: %s0;\nif (%s) {\n%sgoto round%[2]d;\n}\n", enter, k, head, guard, stepped)
	case form < 7:
		return fmt.Sprintf("%swhile (%s%s) {\n%s}\n", enter, head, guard, stepped)
	}
	return fmt.Sprintf("%sfor (; %s%s; %s) {\n%s}\n", enter, head, guard, step, body)
}

func statement(expression string) string {
	if expression == "" {
		return ""
	}
	return expression + ";"
}

func lines(texts ...string) string {
	var joined strings.Builder
	for _, text := range texts {
		if text != "" {
			joined.WriteString(text + "\n")
		}
	}
	return joined.String()
}

var marker = regexp.MustCompile(` ?HEAD\(\w+\) 0;|(ENTER|HEAD|FENCE)\([&\w]+\) ?`)

// plain is the function without the harness's markers.
func (f randomFunction) plain() string {
	return marker.ReplaceAllString(strings.ReplaceAll(f.text, ": HEAD", ":; HEAD"), "")
}

// source is the file that Lariat reads.
func (f randomFunction) source() string { return marker.ReplaceAllString(prelude, "") + f.plain() }
