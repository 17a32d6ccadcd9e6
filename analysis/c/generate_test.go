package c_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
)

type integerType struct {
	name   string
	bits   uint
	signed bool
}

var integerTypes = []integerType{
	{"int", 32, true}, {"unsigned", 32, false}, {"long", 64, true}, {"size_t", 64, false},
	{"uint8_t", 8, false}, {"signed char", 8, true}, {"short", 16, true}, {"uint16_t", 16, false},
	{"char", 8, true}, {"bool", 1, false}, {"int", 32, true}, {"uint32_t", 32, false},
}

// sample picks a value of the type, most often a small one or one at a limit.
func (t integerType) sample(random *rand.Rand) *big.Int {
	size := new(big.Int).Lsh(big.NewInt(1), t.bits)
	n := big.NewInt(random.Int64N(24) - 4)
	switch random.IntN(8) {
	case 0:
		n.SetUint64(random.Uint64())
	case 1:
		n.Add(big.NewInt(random.Int64N(4)-2), new(big.Int).Rsh(size, 1))
	}
	if n.Mod(n, size); t.signed && n.Bit(int(t.bits)-1) == 1 {
		n.Sub(n, size)
	}
	return n
}

// prelude is what every random function may use.
const prelude = `
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#define TWICE(x) ((x) + (x))
#define LEAST(x, y) ((x) < (y) ? (x) : (y))
#define BUMP(x) do { (x)++; } while (0)
enum { SMALL = 3, LARGE = SMALL * 100 };
struct pair { int n; unsigned char m; };
unsigned g;
static short halve(long x) { if (x < 0) return 0; return x / 2; }
static unsigned count(unsigned char by) { g += by; return g; }
static void lower(int *q) { *q -= 1; }
`

var (
	// inputs are the parameters, the global and the memory that a run is given, in order.
	inputs = []string{"a", "b", "c", "g", "s->n", "s->m", "*p"}
	// observed are the values that a run shows at each loop head.
	observed = slices.Concat(inputs[:6], []string{"d", "e", "*p"})
)

// randomFunction is C in which ENTER(k) comes before loop k, and HEAD(k) at its head.
type randomFunction struct {
	name string
	// types are those of the inputs.
	types []integerType
	loops int
	text  string
}

type generator struct {
	*rand.Rand
	loops int
	// places are what the function may read and assign.
	places []string
}

func generate(seed uint64) randomFunction {
	g := generator{Rand: rand.New(rand.NewPCG(seed, 0)), places: []string{"a", "b", "c", "d", "e"}}
	if g.IntN(3) == 0 {
		g.places = append(g.places, "g", "s->n", "s->m", "*p")
	}
	f := randomFunction{name: fmt.Sprint("f", seed)}
	f.types = []integerType{g.integerType(), g.integerType(), g.integerType(), integerTypes[1], integerTypes[0], integerTypes[4], integerTypes[0]}
	f.text = fmt.Sprintf("void %s(%s a, %s b, %s c, struct pair *s, int *p) {\n%s d = %s;\nint e = %s;\n%s%s}\n",
		f.name, f.types[0].name, f.types[1].name, f.types[2].name,
		g.integerType().name, g.constant(), g.pick("0", "1", "a", "10"), g.statements(1, false), g.loop(2))
	f.loops = g.loops
	return f
}

func (g *generator) pick(options ...string) string { return options[g.IntN(len(options))] }
func (g *generator) integerType() integerType      { return integerTypes[g.IntN(len(integerTypes))] }
func (g *generator) place() string                 { return g.pick(g.places...) }

func (g *generator) constant() string {
	if g.IntN(3) > 0 {
		return g.pick("0", "1", "1", "2", "3", "5", "10")
	}
	return g.pick("-1", "-7", "1u", "2L", "127", "128", "255", "256", "0xF0", "0x7fff", "65535", "0x80000000", "4294967295u",
		"2147483647", "'a'", "SMALL", "LARGE", "sizeof(int)", "sizeof d", "UINT8_MAX", "010", "~3")
}

// expression has no side effects. Its parentheses are few, so that precedence matters.
func (g *generator) expression(depth int) string {
	if depth == 0 || g.IntN(4) == 0 {
		return g.pick(g.place(), g.place(), g.constant())
	}
	a, b := g.expression(depth-1), g.expression(depth-1)
	switch g.IntN(14) {
	case 0:
		return g.pick("- ", "~", "!") + a
	case 1:
		return "(" + g.integerType().name + ")" + a
	case 2:
		return "(" + a + g.pick(" << ", " >> ") + g.pick("1", "2", "7", "(e & 3)") + ")"
	case 3:
		return a + g.pick(" & ", " | ", " ^ ") + g.pick(g.constant(), g.constant(), b)
	case 4:
		return a + g.pick(" / ", " % ", " * ") + g.pick("2", "3", "-2", "10u", g.place())
	case 5:
		return "(" + g.condition(depth-1) + " ? " + a + " : " + b + ")"
	case 6:
		return g.pick("TWICE("+a+")", "LEAST("+a+", "+b+")", "halve("+a+")")
	case 7:
		return "(" + g.condition(depth-1) + ")"
	case 8:
		return "(" + a + ")"
	}
	return a + g.pick(" + ", " - ") + b
}

func (g *generator) comparison() string {
	return g.pick(" < ", " < ", " <= ", " > ", " > ", " >= ", " != ", " == ")
}

func (g *generator) condition(depth int) string {
	if depth > 0 && g.IntN(4) == 0 {
		return g.condition(depth-1) + g.pick(" && ", " || ") + g.condition(depth-1)
	}
	return g.expression(depth) + g.comparison() + g.expression(depth)
}

// guard is a condition that may change a counter.
func (g *generator) guard(counter string) string {
	plain := counter + g.comparison() + g.expression(g.IntN(2))
	switch g.IntN(12) {
	case 0:
		return g.pick("", "!", "- ") + g.pick("("+counter+")--", "--"+counter, "("+counter+")++") + g.pick("", g.comparison()+g.constant())
	case 1:
		return plain + g.pick(" && ", " || ") + g.pick(g.condition(1), "("+g.change(g.place())+")")
	case 2:
		return "(" + g.change(counter) + ")" + g.comparison() + g.constant()
	case 3:
		return counter
	}
	return plain
}

func (g *generator) change(place string) string {
	switch g.IntN(8) {
	case 0:
		return place + " = " + g.expression(2)
	case 1:
		return place + g.pick(" += ", " -= ", " &= ", " |= ", " ^= ") + g.expression(1)
	case 2:
		return place + g.pick(" /= 2", " >>= 1", " *= 2", " <<= 1", " %= 5", " &= "+place+" - 1", " += 2", " -= 3")
	}
	return "(" + place + ")" + g.pick("++", "--")
}

func (g *generator) statements(depth int, inLoop bool) string {
	var list strings.Builder
	for range g.IntN(3) {
		list.WriteString(g.statement(depth, inLoop))
	}
	return list.String()
}

func (g *generator) statement(depth int, inLoop bool) string {
	switch kind := g.IntN(12); {
	case kind == 0 && inLoop:
		return "if (" + g.condition(1) + ") " + g.pick("break", "continue", "return") + ";\n"
	case kind == 1 && depth > 0:
		return "if (" + g.guard(g.place()) + ") {\n" + g.statements(depth-1, inLoop) + "} else {\n" + g.statements(depth-1, inLoop) + "}\n"
	case kind == 2 && depth > 0:
		return fmt.Sprintf("switch (%s) {\ncase 1: %s;\ndefault: %s; break;\ncase %s: %s;\n}\n", g.expression(1),
			g.statement(0, inLoop), g.statement(0, inLoop), g.pick("0", "-1", "255"), g.statement(0, inLoop))
	case kind == 3 && depth > 0:
		return g.loop(depth - 1)
	case kind == 4:
		return g.pick("BUMP("+g.place()+")", "lower(&e)", "lower(p)", "d = count(a)", "d = g + count(1)", "d = -e++", "d = (uint8_t)e--") + ";\n"
	}
	return g.change(g.place()) + ";\n"
}

func (g *generator) loop(depth int) string {
	k, counter := g.loops, g.place()
	g.loops++
	guard, step := g.guard(counter), g.change(counter)
	switch g.IntN(6) {
	case 0:
		return fmt.Sprintf("ENTER(%d) do { HEAD(%d) 0;\n%s%s;\n} while (%s);\n", k, k, g.statements(depth, true), step, guard)
	case 1:
		return fmt.Sprintf("ENTER(%d) again%d: HEAD(%d) 0;\n%s%s;\nif (%s) goto again%d;\n", k, k, k, g.statements(depth, false), step, guard, k)
	case 2:
		return fmt.Sprintf("ENTER(%d) while (HEAD(%d) %s) {\n%s%s;\n}\n", k, k, guard, g.statements(depth, true), step)
	}
	start := g.pick("", counter+" = "+g.expression(1))
	return fmt.Sprintf("ENTER(%d) for (%s; HEAD(%d) %s; %s) {\n%s}\n", k, start, k, guard, step, g.statements(depth, true))
}

// source is the function as Lariat reads it.
func (f randomFunction) source() string {
	return "#define ENTER(k)\n#define HEAD(k)\n" + prelude + f.text
}

// loopAt returns the number of the loop that starts at an offset of the source.
func (f randomFunction) loopAt(offset int) int {
	return strings.Count(f.source()[len(f.source())-len(f.text):offset], "ENTER(") - 1
}

func (t integerType) holds(n *big.Int) bool {
	if n.Sign() < 0 {
		return t.signed && new(big.Int).Not(n).BitLen() < int(t.bits)
	}
	return n.BitLen() < int(t.bits) || !t.signed && n.BitLen() == int(t.bits)
}
