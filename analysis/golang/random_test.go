package golang_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	seedFlag     = flag.Uint64("seed", 1, "the seed of the first random program")
	programsFlag = flag.Uint64("programs", 40, "the number of random programs")
)

// TestRandomProgramsGiveWhatTheyGiveCompiled prints the variables of each after its seed. For a long run:
//
//	go test ./analysis/golang -run Random -timeout 0 -programs 5000 -seed 1
func TestRandomProgramsGiveWhatTheyGiveCompiled(t *testing.T) {
	const batchSize = 100
	prelude, err := os.ReadFile("testdata/random/prelude.go")
	if err != nil {
		t.Fatal(err)
	}
	end := *seedFlag + *programsFlag
	for first := *seedFlag; first < end; first += batchSize {
		t.Run(fmt.Sprint(first), func(t *testing.T) {
			var functions, calls strings.Builder
			for seed := first; seed < min(first+batchSize, end); seed++ {
				functions.WriteString(generate(seed))
				fmt.Fprintf(&calls, "\tprogram%d()\n", seed)
			}
			folder := writeFiles(t, map[string]string{"main.go": string(prelude) + functions.String() + "func main() {\n" + calls.String() + "}\n"})
			compareWithCompiled(t, &reader, filepath.Join(folder, "main.go"))
			if t.Failed() && *programsFlag == 1 {
				t.Log(&functions)
			}
		})
	}
}

// rules is a grammar. $name is one of that name's choices, and @ is the integer type that is being made.
// The first choice of each rule ends the nesting. No expression is a constant, so the compiler rejects none.
var rules = map[string][]string{
	"type":     {"int", "int8", "int16", "int32", "int64", "uint", "uint8", "uint16", "uint32", "uint64", "uintptr"},
	"small":    {"1", "2", "3", "7", "8", "31", "32", "63", "64", "100", "127"},
	"operator": {"+", "-", "*", "&", "|", "^", "&^"},
	"order":    {"==", "!=", "<", "<=", ">", ">="},
	"shift":    {"<<", ">>"},
	"divide":   {"/", "%"},
	"index":    {"i&1", "($int)&1", "($int)&3", "uint8($int)%3"},
	"place":    {"v_@", "w_@", "v_@", "box_@.value", "(*p_@)"},
	"same": {
		"$place", "$place", "($same $operator $same)", "($same $operator $small)", "($same $divide ($same | 1))", "($same $divide $small)",
		"($same $shift $small)", "($same $shift (uint8($other) % 70))", "(-$same)", "(^$same)", "@($other)", "@($other)", "@($int)",
		"min($same, $same)", "max($same, $small, $same)", "twice($same)", "apply($same, func(x @) @ { return x $operator $same })",
		"box_@.swap($same)", "as[@]($any)", "choose($bool, $same, $same)", "fold($same, $same, $same)",
	},
	"int": {
		"i", "len(text)", "len(list)", "len(table)", "array[$index]", "list[$index]", "table[$key]", "r.b", "int(r.c[$index])", "int($other)",
		"shape.size()", "whole($float)", "int(text[0])", "closure($int)", "classify($any)", "($int $operator $int)", "r.size()",
	},
	"float":  {"f", "float64(g)", "float64($other)", "float64(float32($other))", "($float + $float)", "($float / 3)", "float64($float * $float)", "(-$float)", "float64(g / float32($float))", "min($float, $float)"},
	"bool":   {"flag", "($compared)", "($compared)", "($float $order $float)", "($text $order $text)", "($any == $any)", "(r == $record)", "(!$bool)", "($bool && $bool)", "($bool || $bool)"},
	"text":   {"text", "r.name", "($text + $text)", "string(rune($int))", "text[:len(text)/2]", "string([]rune($text))", "string([]byte($text))"},
	"key":    {"key{}", "key{int8($int) % 8, flag}", "key{1, $bool}"},
	"record": {"r", "record{a: int8($int), b: $int}", "record{name: $text, c: [4]uint16{1: uint16($int)}}", "r.changed($int)"},
	"any":    {"held", "any($other)", "any($text)", "any($record)", "any(shape)", "any($key)", "any(p_int)"},
	"shape":  {"r", "&r", "square($int)", "framed{shape}", "&box_int"},
	// A statement that may panic has no other effect, since the language does not order the two.
	"risky": {
		"v_@ = v_@ $divide w_@", "v_@ = v_@ $shift (w_int8 % 9)", "i = list[w_@%7]", "text = text[v_uint8%4:] + \"é\"", "v_@ = held.(@)",
		"list = list[:w_int8%9:len(list)]; list = append(list, 1, 2, 3, 4)", "panic($any)",
	},
	"statement": {
		"v_@ = $same", "$place = $same", "$place $operator= $same", "v_@, w_@ = w_@, $same", "$place++", "p_@ = &w_@", "i = $int", "flag = $bool",
		"f = $float", "g = float32($float)", "text = cut($text)", "r = $record", "r.c[$index] += uint16($int)", "held = $any", "shape = $shape",
		"array[$index] = $int", "list[$index] = $int", "list = append(list[:4:4], $int, $int)", "copy(list[1:], array[:])", "array = [4]int(list)",
		"table[$key] += $int", "delete(table, $key)", "for k, n := range table { i += int(k.n) * n }", "if n, ok := table[$key]; ok { i = n }",
		"{ old := closure; n := $int; closure = func(x int) int { n++; return old(x) $operator n } }",
		"if $bool {\n$block} else {\n$block}", "for n := range 3 {\ni += n\n$block}", "for n := 0; n < 3; n++ {\ndefer func() { i = i*3 + n }()\n$block}",
		"for n, c := range $text {\ni ^= n + int(c)\nif $bool { continue }\n$statement\n}", "for n := range upTo(3) {\n$block\nif $bool { break }\ni -= n\n}",
		"switch $int & 3 {\ncase 0:\n$block\nfallthrough\ncase 1:\n$block\ndefault:\n$block}",
		"switch x := $any.(type) {\ncase @:\nv_@ += x\ncase record:\nr = x\ncase sized:\ni = x.size()\n}",
		"func() {\ndefer func() { i += classify(recover()) }()\n$block\n$risky\n$block}()",
		"func() {\ndefer func() { i += classify(recover()) }()\ndefer func(x @) {\nw_@ ^= x\n$risky\n}($same)\n$block}()",
		"{ c := make(chan @, 2); c <- $same; select { case c <- $same: default: }; close(c); for x := range c { v_@ -= x } }",
	},
	"block": {"$statement\n", "$statement\n$statement\n"},
}

var placeholder = regexp.MustCompile(`\$[a-z]+|@`)

type generator struct{ *rand.Rand }

func (g generator) pick(rule string) string { return rules[rule][g.IntN(len(rules[rule]))] }

// expand replaces the placeholders of a text, with no more than so many levels below.
func (g generator) expand(text, integer string, depth int) string {
	return placeholder.ReplaceAllStringFunc(text, func(found string) string {
		switch rule := found[1:]; {
		case found == "@":
			return integer
		case rule == "other":
			return g.expand("$same", g.pick("type"), depth)
		case rule == "compared":
			return g.expand("$same $order $same", g.pick("type"), depth)
		case rule == "statement" && depth > 0:
			return g.expand(g.pick(rule), g.pick("type"), depth-1)
		case rule == "block":
			return g.expand(g.pick(rule), integer, depth)
		case depth <= 0 && strings.Contains(strings.Join(rules[rule], ""), "$"):
			return g.expand(rules[rule][0], integer, 0)
		default:
			return g.expand(g.pick(rule), integer, depth-1)
		}
	})
}

func generate(seed uint64) string {
	g := generator{rand.New(rand.NewPCG(seed, 0))}
	var text strings.Builder
	fmt.Fprintf(&text, "func program%d() {\n", seed)
	shown := "i, flag, bitsOf(f), bitsOf(float64(g)), len(text), digest(text), r.size(), classify(held), shape.size(), fold(list...), fold(array[:]...), len(table)"
	for _, integer := range rules["type"] {
		start := func() int64 {
			return []int64{0, 1, -1, 1 << g.IntN(63), -1 << g.IntN(64), g.Int64(), g.Int64N(100)}[g.IntN(7)]
		}
		declarations := "v_@, w_@, box_@ := from[@](%d), from[@](%d), box[@]{from[@](%d)}; p_@ := &box_@.value\n"
		fmt.Fprintf(&text, strings.ReplaceAll(declarations, "@", integer), start(), start(), start())
		shown += strings.ReplaceAll(", v_@, w_@, *p_@", "@", integer)
	}
	text.WriteString(`i, flag, f, g, text, r, array, list, table := 1, false, 0.1, float32(2.5), "aé世z", record{}, [4]int{1, 2}, []int{3, 4, 5, 6}, map[key]int{}
		held, shape, closure := any(1), sized(square(2)), twice[int]
		func() {
	`)
	for range 12 {
		text.WriteString(g.expand("$statement\n", "int", 2+g.IntN(4)))
	}
	fmt.Fprintf(&text, "}()\nprintln(\"seed %d:\", closure(1), %s)\n}\n\n", seed, shown)
	return text.String()
}
