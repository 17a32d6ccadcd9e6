package heap

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"

	"lariat/analysis"
)

// inputs are the arguments, globals and memory that a run starts with.
type inputs struct {
	// code is the C that sets them.
	code string
	// aliased says that some pointers share what they lead to.
	aliased bool
	// harmful says that the functions without a body change what they can reach.
	harmful bool
	// extreme says that the floats are too large for a step to count, or are not numbers.
	extreme bool
}

// aliases lists, for each pointer, what it may lead to instead of an object of its own.
var aliases = [][]string{
	{"c", "b"},
	{"span", "&b->range", "&c->range"},
	{"a", "b->items", "table"},
	{"b->data", "a", "&b->size", "&g", "b->items"},
	{"p", "&g", "&b->size", "&b->size", "&b->used", "&b->items[1]", "&a[1]", "&span->high", "b->data", "list ? &list->value : p"},
	{"q", "p", "p", "&g", "&b->size", "&table[1]"},
	{"s", "b->name", "line", "b->text"},
	{"t", "s", "s + !!*s", "(char *)p", "(char *)&b->size", "(char *)&g"},
	{"cursor", "&b->text", "&line"},
	{"*cursor", "s"},
	{"other", "list", "list ? list->next : NULL"},
	{"first", "list", "other"},
	{"b->head", "list"},
	{"place", "&first", "&b->head", "list ? &list->next : place"},
	{"in", "stdin"},
	{"again", "in"},
}

type inputsGenerator struct{ expander }

func randomInputs(random *rand.Rand) inputs {
	g := inputsGenerator{newExpander(random)}
	in := inputs{aliased: g.IntN(5) < 3, harmful: g.IntN(3) == 0, extreme: g.IntN(4) == 0}
	code := []string{
		fmt.Sprintf("n = %s, u = %d, g = %s, p = NEW(int, %s), q = NEW(int, %s);", g.integer(), g.IntN(9), g.integer(), g.integer(), g.integer()),
		fmt.Sprintf("a = NEW(int, %s), memcpy(table, (int[]){%s}, sizeof table);", g.array(), g.array()),
		fmt.Sprintf("s = TEXT(%q), t = TEXT(%q), line = TEXT(%q), cursor = NEW(char *, TEXT(%q));", g.text(7), g.text(3), g.text(7), g.text(7)),
		fmt.Sprintf("words = NEW(char *, TEXT(%q), NULL), span = NEW(struct range, {%s});", g.text(3), g.integers(2)),
		"b = " + g.box() + "; FENCE(b)",
		"c = " + g.box() + "; FENCE(c)",
		fmt.Sprintf("list = %s, other = %s, first = %s, place = NEW(struct node *, %s);", g.list(), g.list(), g.list(), g.list()),
		"root = " + g.tree(3) + ";",
		fmt.Sprintf("in = STREAM(%q), again = STREAM(%q), stdin = STREAM(%q);", g.text(7)+g.pick("", "\n", "\n1 1"), g.text(3), g.text(7)),
		fmt.Sprintf("x = %s, limit = %s;", g.pick("0", "0.5", "1", "-2", "3.25"), g.pick("0", "1", "2.5", "-1", "7")),
	}
	if in.extreme {
		code = append(code, g.pick("x = 1e17, limit = 2e17;", "x = -1e30;", "limit = 1.0 / 0;", "x = limit = 1.0 / 0;", "limit = 0.0 / 0;"))
	}
	if in.harmful {
		code = append(code, "harmful = 1;")
	}
	for _, cycle := range []string{"make_ring(list);", "make_ring(other);", "make_ring(first);", "make_ring(*place);", "make_ring(b->head);", "if (root) root->left = root;"} {
		if g.IntN(7) == 0 {
			code = append(code, cycle)
		}
	}
	for _, alias := range aliases {
		if in.aliased && g.IntN(3) > 0 {
			code = append(code, alias[0]+" = "+g.pick(alias[1:]...)+";")
		}
	}
	in.code = lines(code...)
	return in
}

func (g inputsGenerator) integer() string {
	return g.pick("-1", "0", "1", "1", "2", "2", "3", "4", "5", "7")
}

func (g inputsGenerator) integers(count int) string {
	values := make([]string, count)
	for i := range values {
		values[i] = g.integer()
	}
	return strings.Join(values, ", ")
}

func (g inputsGenerator) array() string { return g.integers(5) + g.pick(", 0", ", 0", ", 1") }

func (g inputsGenerator) text(longest int) string {
	var text strings.Builder
	for range g.IntN(longest + 1) {
		text.WriteString(g.pick("a", "a", "a", "b", " ", ",", "1"))
	}
	return text.String()
}

func (g inputsGenerator) list() string {
	length := (g.IntN(9) + 1) / 2
	if length == 0 {
		return "NULL"
	}
	return fmt.Sprintf("list_of(%d, %s)", length, g.integers(length))
}

func (g inputsGenerator) tree(depth int) string {
	if g.IntN(2*depth+1) == 0 {
		return "NULL"
	}
	return fmt.Sprintf("tree_of(%s, %s, %s)", g.integer(), g.tree(depth-1), g.tree(depth-1))
}

func (g inputsGenerator) box() string {
	return fmt.Sprintf("NEW(struct box, {%s, .items = {%s}, .name = %q, .range = {%s}, NEW(int, %s), TEXT(%q), %s})",
		g.integers(2), g.array(), g.text(7), g.integers(2), g.array(), g.text(7), g.list())
}

var plainInput = regexp.MustCompile(`^\w+ = (-?[\d/]+|true|false)$`)

// canReplay reports whether a loop has a witness that sets only numbers with names of their own, and holds whatever the rest is.
// One that the search has found has no obligations, and holds only for the memory that its repro makes.
func canReplay(loop judged) bool {
	witness := loop.Witness
	return witness != nil && loop.Obligations() != "" && len(witness.Choices)+len(witness.Repeats) == 0 &&
		!slices.ContainsFunc(witness.Inputs, func(input analysis.Binding) bool { return !plainInput.MatchString(input.Name + " = " + input.Value) })
}

// with gives the inputs the values of a witness, whose names are C too.
func (in inputs) with(witness *analysis.Witness) inputs {
	for _, input := range witness.Inputs {
		value := strings.NewReplacer("true", "1", "false", "0", "/", ".0 / ").Replace(input.Value)
		in.code += input.Name + " = " + value + ";\n"
	}
	return in
}
