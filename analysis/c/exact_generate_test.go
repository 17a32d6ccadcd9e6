package c_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
)

// valueGrammar makes functions that hash all that they compute. Only statements have effects, so the order of
// evaluation does not matter, and nothing is undefined but signed overflow. The first choice of each rule ends soonest.
var valueGrammar = map[string][]string{
	"type": {"int", "unsigned", "char", "signed char", "unsigned char", "short", "unsigned short", "long", "unsigned long", "long long", "u64", "_Bool", "enum colour"},
	"number": {
		"1", "0", "2", "3", "7", "100", "-1", "-128", "255", "0x7fff", "0x8000", "65535u", "0x80000000", "2147483647", "5L", "9ULL", "0x123456789abcdefLL",
		"'a'", `'\377'`, "RED", "BLUE", "sizeof(struct box)", "sizeof(struct bits)", "__builtin_offsetof(struct box, sides[2])", `"añb"[2]`,
	},
	"place": {
		"a", "b", "c", "d", "a", "b", "c", "d", "*p", "box.corner.x", "box.corner.y", "q->z", "box.sides[i & 3]", "i[box.sides]", "grid[i & 1][2]",
		"u.whole", "u.halves[1]", "u.quarters[i]", "u.bytes[7 - i]", "((unsigned char *)&u)[i]", "@field", "@field",
	},
	"field":   {"bits.a", "bits.b", "bits.c", "bits.d", "bits.e", "bits.f", "bits.g", "tight.a", "tight.b", "tight.c", "tight.d"},
	"compare": {"<", "<=", ">", ">=", "==", "!="},
	"value": {
		"@place", "@place", "@place", "@number", "(@type)@value", "(@type)@value", "(~@value)", "(!@value)", "(- @value)", "(+ @value)",
		"(@value + @value)", "(@value - @value)", "((u64)@value * @value)", "((@value & 63) * (signed char)@value)",
		"(@value & @value)", "(@value | @value)", "(@value ^ @value)", "(@value << (@value & 15))", "(@value >> (@value & 15))",
		"(@value / @divisor)", "(@value % @divisor)", "(@value @compare @value)", "(@value && @value)", "(@value || @value)",
		"(@value ? @value : @value)", "((@value + 0) ?: @value)", "(@number, @value)", "LEAST((@type)@value, (@type)@place)", "KIND((@type)a + (@type)b)", "@call", "@builtin", "@pointers", "@real",
	},
	"divisor": {"3", "-7", "10u", "((@value & 127) + 1)", "(-2 - (int)(@value & 15))"},
	"call": {
		"halve(@value)", "operations[@value & 1](@value)", "(**operations)(@value)", "old((int)@value, (int)@value)", "moved(*q, @value).z",
		`twice("ilp", (short)@value, (long long)@value, @point)`,
	},
	"builtin": {
		"__builtin_bswap16(@value)", "__builtin_bswap32(@value)", "__builtin_bswap64(@value)", "__builtin_popcount(@value)", "__builtin_parity(@value)",
		"__builtin_clz(@value | 1)", "__builtin_ctz(@value | 0x8000)", "__builtin_clzll((u64)@value | 1)", "__builtin_ffs(@value)", "__builtin_expect(@value, 1)",
	},
	"pointers": {"(p - box.sides)", "(p @compare box.sides + 2)", "((char *)p - (char *)&box)", "(&grid[1] - grid)", "((int[]){@value, 5, @value})[i % 3]"},
	"point":    {"box.corner", "moved(@point, @value)", "(struct point){@value, .z = @value}", "(@value ? *q : @point)"},
	"real":     {"whole(@float)", "(@float @compare @float)", "(!@float)", "(_Bool)@float", `twice("di", @float, 1)`, "(__builtin_isinf(@float) != 0)"},
	"float": {
		"x", "y", "1.5", "0.1f", "-0x1.8p3", "1e30f", "(float)@value", "(double)@value", "(float)@float", "(- @float)", "__builtin_fabs(@float)",
		"(@float + @float)", "(@float - @value)", "(@float * @float)", "(@float / @float)", "(@value ? @float : @value)",
	},
	"change": {"= @value", "= @value", "+= @value", "-= @value", "&= @value", "|= @value", "^= @value", "*= 3u", "/= @divisor", "%= @divisor", ">>= @value & 7", "<<= 3"},
	"statement": {
		"MIX(@value);", "MIX(@value);", "@place @change;", "@place @change;", "MIX(@place @change);", "MIX((@place)++);", "MIX(--(@place));", "MIX(@field @change);",
		"i = @value & 3;", "p = &box.sides[@value & 3];", "p = box.sides + 3, p -= i, MIX(*p);", "*q = @point;", "@reals",
		"{ struct box other = box; box.sides[1] @change; MIX(other.sides[1]); }",
		"{ struct box fresh = {{@value}, .sides[1] = @value, @value}; box = fresh; }",
		"{ @whole r; MIX(__builtin_@overflow_overflow((@whole)@value, (@whole)@value, &r)); MIX(r); }",
		"{ int n = i + 1, rows[n][n + 1]; rows[i][n] = @value; MIX(sizeof rows); MIX((&rows[0] + i)[0][n]); }",
		"if (@value) @block else @block", "if (@value) @block", "for (int k = 0; k < 3; k++) { MIX(k); if (@value) @leave; @block }",
		"{ int k = 2; do @block while (k-- && @value); }",
		"switch (@value & 15) { case 0: @block case 1 ... 4: @block break; default: @block case 9: case 11: @block }",
		"switch ((signed char)@value) { case -128 ... -1: @block break; case 1: @block }",
		"{ __label__ past; if (@value) goto past; @block past:; }",
	},
	"reals":    {"x = @float;", "y = @float;", "x += @value;", "y *= @float;", "y++;", "MIX(encoding(@float));", "d = whole(@float);"},
	"whole":    {"int", "unsigned", "signed char", "unsigned short", "long long", "u64"},
	"overflow": {"add", "sub", "mul"},
	"leave":    {"break", "continue", "return h"},
	"block":    {"{ @statement }", "{ @statement @statement }"},
	"function": {`(@type a, @type b, @type c) {
u64 h = 0;
@type d = @number;
int i = 1;
short grid[2][3] = {1, 2, 3, {[2] = @number}};
struct box box = {@number, b, c, {[1 ... 2] = a}};
struct point *q = &box.corner;
int *p = box.sides;
union word u = {0x8877665544332211ULL ^ c};
struct bits bits = {a, b, c, .e = @number, a};
struct tight tight = {.b = c, b, a};
double x = 0.25;
float y = 3;
@statement
@statement
@statement
@statement
@statement
@statement
MIX(a), MIX(b), MIX(c), MIX(d), MIX(q->x), MIX(q->y), MIX(q->z), MIX(*p), MIX(u.whole), MIX(encoding(x)), MIX(encoding(y));
MIX(bits.a), MIX(bits.b), MIX(bits.c), MIX(bits.d), MIX(bits.e), MIX(bits.f), MIX(bits.g), MIX(tight.a), MIX(tight.b), MIX(tight.c), MIX(tight.d);
return h;
}
`},
}

var ruleName = regexp.MustCompile(`@[a-z]+`)

// expander spells out the rules of a grammar at random.
type expander struct {
	*rand.Rand
	grammar map[string][]string
}

func (e expander) expand(text string, depth int) string {
	return ruleName.ReplaceAllStringFunc(text, func(rule string) string {
		choices := e.grammar[rule[1:]]
		if depth <= 0 && (rule == "@value" || rule == "@float" || rule == "@point" || rule == "@statement") {
			choices = choices[:1]
		}
		return e.expand(choices[e.IntN(len(choices))], depth-1)
	})
}

// runsOfEach is the number of inputs that a function for values is given.
const runsOfEach = 3

// valueProgram returns some functions, and for each a few that take nothing and call it. Those are `run0`, `run1` and so on.
func valueProgram(grammar map[string][]string, firstSeed uint64, count int) (text string, functions []string) {
	var all strings.Builder
	all.WriteString("#include \"values.h\"\n")
	for i := range count {
		e := expander{rand.New(rand.NewPCG(firstSeed+uint64(i), 3)), grammar}
		name := fmt.Sprint("f", firstSeed+uint64(i))
		function := "static u64 " + name + e.expand("@function", 6)
		for run := i * runsOfEach; run < (i+1)*runsOfEach; run++ {
			input := func() int64 { return int64(e.Uint64()) >> e.IntN(64) >> (8 * e.IntN(8)) }
			function += fmt.Sprintf("__attribute__((flatten)) u64 run%d(void) { return %s(%dLL, %dLL, %dLL); }\n", run, name, input(), input(), input())
		}
		functions = append(functions, function)
		all.WriteString(function)
	}
	return all.String(), functions
}
