package c

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"lariat/analysis/c/internal/build"
)

// holdAgainst has a compiler confirm each constant that Lariat works out for it, and returns those that Lariat does not.
func holdAgainst(t *testing.T, compiler, declarations string, constants []string, flags ...string) (unknown []string) {
	t.Helper()
	var body strings.Builder
	for i, constant := range constants {
		fmt.Fprintf(&body, "{ long long r%d = %s; }\n", i, constant)
	}
	text := declarations + "\nvoid probe(void) {\n" + body.String() + "for (;;); }"
	unit := readAs(t, compiler+" "+strings.Join(flags, " "), text, build.Settings{})
	if len(unit.Errors)+len(unit.Obstacles)+len(unit.Warnings) > 0 {
		t.Fatal(unit.Errors, unit.Obstacles, unit.Warnings)
	}
	values := map[string]string{}
	for _, match := range regexp.MustCompile(`(?m)^r(\d+) := (-?\d+)$`).FindAllStringSubmatch(printGraph(unit.Functions[0]), -1) {
		values[match[1]] = match[2]
	}
	var assertions strings.Builder
	for i, constant := range constants {
		if value, known := values[fmt.Sprint(i)]; known {
			fmt.Fprintf(&assertions, "_Static_assert((long long)(%s) == (long long)%sULL, %q);\n", constant, value, constant+" is not "+value)
		} else {
			unknown = append(unknown, constant)
		}
	}
	if _, complaints := runCompiler(t, compiler, declarations+"\n"+assertions.String(), append(flags, "-fsyntax-only")...); strings.Contains(complaints, "error") {
		t.Errorf("with %v:\n%.3000s", flags, complaints)
	}
	return unknown
}

// kindOf tells the integer types apart.
func kindOf(expression string) string {
	return "_Generic(" + expression + ", _Bool: 1, char: 2, signed char: 3, unsigned char: 4, short: 5, unsigned short: 6, int: 7, " +
		"unsigned: 8, long: 9, unsigned long: 10, long long: 11, unsigned long long: 12, default: 0)"
}

func TestSystemTypesAreThoseOfGCC(t *testing.T) {
	flags := []string{"-D_GNU_SOURCE"}
	text := strings.Join(preprocess(t, includeAll(), flags...), " ")
	var constants []string
	for _, match := range regexp.MustCompile(`((?:struct|union|enum) \w+) \{|typedef (?:\w+ )*?(\w+) ;|\} (\w+_t) ;`).FindAllStringSubmatch(text, -1) {
		name := match[1] + match[2] + match[3]
		if !strings.Contains(match[0], "void") && (!strings.HasPrefix(match[0], "typedef struct") || strings.Contains(text, strings.Join(strings.Fields(match[0])[1:3], " ")+" {")) {
			constants = append(constants, "sizeof("+name+")", "_Alignof("+name+")", kindOf("*("+name+" *)0"))
		}
	}
	if unknown := holdAgainst(t, "gcc", includeAll(), constants, flags...); len(constants) < 1000 || len(unknown) > len(constants)/100 {
		t.Errorf("of %d, these are not known: %.2000s", len(constants), strings.Join(unknown, "\n"))
	}
}

var integerNames = []string{
	"char", "signed char", "unsigned char", "short", "unsigned short", "int", "unsigned", "long", "unsigned long", "long long", "unsigned long long",
}

// record defines a struct or union that may hold the earlier ones, and returns its members that are no bit-fields.
func (g textGenerator) record(name string, earlier []string, intBits int) (definition string, members []string) {
	var body strings.Builder
	bitFields := 2 + 5*g.IntN(2)
	for i := range 1 + g.IntN(8) {
		member, integer := fmt.Sprint("m", i), g.pick(integerNames...)
		attribute := g.pick("", "", "", "", "", "", "", " __attribute__((packed))", " __attribute__((aligned(2)))", " __attribute__((aligned(16)))")
		switch choice := g.IntN(10); {
		case choice < bitFields && i > 0:
			widest := cmp.Or(map[string]int{"char": 8, "short": 16}[integer[strings.LastIndex(integer, " ")+1:]], intBits)
			fmt.Fprintf(&body, "%s %s%s; ", integer, g.pick(":0", fmt.Sprint(":", 1+g.IntN(widest)), fmt.Sprint(member, ":", 1+g.IntN(widest)), member+":7"), attribute)
			continue
		case choice == 9:
			fmt.Fprintf(&body, "%s { char pad%d; %s %s; }; ", g.pick("struct", "union"), i, integer, member)
		default:
			kind := g.pick(integer, integer, "_Bool", "float", "double", "long double", "void *", "_Complex double", "enum small", "wide", g.pick(earlier...))
			fmt.Fprintf(&body, "%s %s%s%s; ", kind, member, g.pick("", "", "", "[3]", "[2][5]"), attribute)
		}
		members = append(members, member)
	}
	definition = name + " { " + body.String() + "}" + g.pick("", "", "", " __attribute__((packed))", " __attribute__((aligned(8)))") + ";\n"
	if g.IntN(4) == 0 {
		definition = "#pragma pack(push, " + g.pick("1", "2", "4") + ")\n" + definition + "#pragma pack(pop)\n"
	}
	return definition, members
}

func (g textGenerator) constant(depth int) string {
	switch choice := g.IntN(6); {
	case depth == 0:
		return g.pick("1", "3u", "5l", "7ul", "2ll", "9ULL", "0x80000000", "2147483648", "0xffffffffffffffff", "'a'", `'\377'`, `L'\xff'`, `u'é'`, "'ab'",
			"SMALL", "LARGE", "NEGATIVE", `sizeof "a\tb" "\x41"`, `sizeof L"é\u00e9"`, `sizeof u"\U0001F600"`, "sizeof table")
	case choice == 0:
		return "(" + g.pick(append(integerNames, "_Bool", "enum small", "enum large", "tiny")...) + ")" + g.constant(depth-1)
	case choice == 1:
		return g.pick("~", "!", "+ ") + g.constant(depth-1)
	case choice == 2:
		return "(" + g.constant(depth-1) + " ? " + g.constant(depth-1) + " : " + g.constant(depth-1) + ")"
	}
	return "(" + g.constant(depth-1) + " " + g.pick("+", "&", "|", "^", "<", "==", "&&", ">=") + " " + g.constant(depth-1) + ")"
}

func TestGeneratedTypesAreThoseOfGCC(t *testing.T) {
	for seed, flags := range []string{"", "-m32", "-funsigned-char -fshort-enums -fshort-wchar"} {
		g := textGenerator{rand.New(rand.NewPCG(uint64(seed), 2))}
		declarations := `enum small { SMALL = 200 }; enum large { LARGE = 0x80000000 }; enum { NEGATIVE = -1 };
			typedef int wide __attribute__((mode(DI))); typedef unsigned tiny __attribute__((mode(QI))); short table[] = {1, [6] = 2, 3};` + "\n"
		names, constants := []string{"int"}, []string{}
		for i := range 400 {
			name := fmt.Sprint(g.pick("struct", "struct", "union"), " s", i)
			definition, members := g.record(name, names[:min(len(names), 20)], 32)
			declarations, names = declarations+definition, append(names, name)
			expression := g.constant(3)
			constants = append(constants, "sizeof("+name+")", "_Alignof("+name+")", expression, kindOf(expression))
			for _, member := range members {
				constants = append(constants, "__builtin_offsetof("+name+", "+member+")")
			}
		}
		if unknown := holdAgainst(t, "gcc", declarations, constants, strings.Fields(flags)...); len(unknown) > 0 {
			t.Errorf("with %q, these are not known: %.2000s", flags, strings.Join(unknown, "\n"))
		}
	}
}
