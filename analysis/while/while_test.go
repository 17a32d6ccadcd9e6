package while

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"lariat/analysis/internal/program"
	"lariat/internal/source"
)

func mustLower(t testing.TB, text string) *program.Function {
	t.Helper()
	unit := Lower(t.Context(), text)
	if len(unit.Errors) > 0 {
		t.Fatalf("%.80q: %v", text, unit.Errors)
	}
	return unit.Functions[0]
}

func TestStatements(t *testing.T) {
	for text, want := range map[string]string{
		"":                               "",
		"int x; skip;;":                  "",
		"int x, y := 1, z = y":           "1: y := 1; z := y; stop",
		"x, y = y, x":                    "1: x := y, y := x; stop",
		"x += 2 x -= y + 1 x *= 3":       "1: x := (x + 2); x := (x - (y + 1)); x := (x * 3); stop",
		"x++ y--":                        "1: x := (x + 1); y := (y - 1); stop",
		"havoc b, r; bool b; real r":     "1: b := bool:b, r := real:r; stop",
		"assume x < 0; x++":              "1: (x < 0) ? 2 : stop | 2: x := (x + 1); stop",
		"step y' < x' && y' == z":        "1: y' := int:y, x' := int:x; ((y' < x') && (y' == z)) ? 2 : stop | 2: y := y', x := x'; stop",
		"step x < 0":                     "1: (x < 0) ? stop : stop",
		"x := 1 return x := 2":           "1: x := 1; stop",
		"while i < n { i := i + k } n++": "1: (i < n) ? 2 : 3 | 2: i := (i + k); 1 | 3: n := (n + 1); stop",

		"if x < 0 { x := 1 } else if x < 9 { x := 2 } else { x := 3 } y := 4": "1: (x < 0) ? 2 : 3 | 2: x := 1; 4 | " +
			"3: (x < 9) ? 5 : 6 | 4: y := 4; stop | 5: x := 2; 4 | 6: x := 3; 4",
		"while x < 1 { while x < 2 { if * { break } x := 0 continue x := 9 } if * { continue } break } x := 3": "1: (x < 1) ? 2 : 3 | " +
			"2: (x < 2) ? 4 : 5 | 3: x := 3; stop | 4: bool:* ? 5 : 6 | 5: bool:* ? 1 : 3 | 6: x := 0; 2",
	} {
		if got := showGraph(mustLower(t, text).Entry); got != want {
			t.Errorf("%s\ngot  %s\nwant %s", text, got, want)
		}
	}
}

func TestExpressions(t *testing.T) {
	for text, want := range map[string]string{
		"x := -y - -3 * 010":                  "((0 - y) - (-3 * 10))",
		"x := x div 2 % 3 mod y":              "(((x div 2) mod 3) mod y)",
		"x := 123456789012345678901234567890": "123456789012345678901234567890",
		"r := 0.1 + .5 / x * 09.50":           "(1/10 + ((1/2 / x) * 19/2))",
		"b := x > 1 ==> x >= 2 ==> x != 3":    "(!!(x <= 1) || (!!(x < 2) || !(x == 3)))",
		"b := b == x <= 1 || true && !false":  "((b == (x <= 1)) || (1 && !0))",
		"b := ¬(x ≤ −1) ∧ x ≥ 0 ∨ x ≠ 1":      "((!(x <= -1) && !(x < 0)) || !(x == 1))",
		"x := 1 /* c */ + // d\r2":            "(1 + 2)",

		"x := (*)":                 "int:x",
		"r := *":                   "real:r",
		"r := 2 * * + * div 2":     "((2 * real:*) + (int:* div 2))",
		"b := * && !*":             "(bool:* && !bool:*)",
		"b := * == b":              "(bool:* == b)",
		"b := x + * < r || x == *": "(((x + real:*) < r) || (x == int:*))",
		"b := */2 < *":             "((real:* / 2) < real:*)",
	} {
		entry := mustLower(t, "real r; bool b; "+text).Entry
		if got := showExpr(entry.Statements[0].(program.Assign).Values[0]); got != want {
			t.Errorf("%s\ngot  %s\nwant %s", text, got, want)
		}
	}
}

func TestRegroupedSumsKeepTheirValue(t *testing.T) {
	var value func(program.Expr) *big.Rat
	value = func(e program.Expr) *big.Rat {
		sum, ok := e.(program.Binary)
		switch {
		case !ok:
			return e.(program.Number).Value
		case sum.Op == program.Add:
			return new(big.Rat).Add(value(sum.Left), value(sum.Right))
		}
		return new(big.Rat).Sub(value(sum.Left), value(sum.Right))
	}
	random := rand.New(rand.NewPCG(1, 2))
	for terms := range 100 {
		text, want := "x := 0", int64(0)
		for range terms {
			term := random.Int64N(2000) - 1000
			text += fmt.Sprintf(" %+d", term)
			want += term
		}
		if got := value(mustLower(t, text).Entry.Statements[0].(program.Assign).Values[0]); got.Cmp(big.NewRat(want, 1)) != 0 {
			t.Fatalf("%s: got %v, want %d", text, got, want)
		}
	}
}

func TestLoops(t *testing.T) {
	const text = "real é\rwhile (é > 0) /* c */ { while * { } } // d\rreturn while true {}"
	loops := mustLower(t, text).Loops
	var got []string
	for _, loop := range loops {
		got = append(got, text[loop.Header.Start:loop.Header.End], text[loop.Extent.Start:loop.Extent.End])
	}
	want := []string{"while (é > 0)", "while (é > 0) /* c */ { while * { } }", "while *", "while * { }", "while true", "while true {}"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if variable, _ := loops[0].Lookup("e\u0301").(*program.Variable); variable == nil || variable.Sort != program.Real {
		t.Errorf("é, spelt with a combining accent, is %v", variable)
	}
	if found := loops[0].Lookup("y"); found != nil {
		t.Errorf("y is %v", found)
	}
}

func TestTokensSurviveErrors(t *testing.T) {
	const text = "int x // a\rwhile (x ≥ 1.5 { /* b */ break }"
	unit := Lower(t.Context(), text)
	var got []string
	for _, token := range unit.Tokens {
		got = append(got, fmt.Sprint(token.Kind, " ", text[token.Span.Start:token.Span.End]))
	}
	want := []string{
		"type int", "variable x", "comment // a", "keyword while", "variable x", "operator ≥", "number 1.5", "comment /* b */", "keyword break",
	}
	if !slices.Equal(got, want) || len(unit.Errors) != 1 || len(unit.Comments) != 2 {
		t.Errorf("got %q, errors %v, comments %v", got, unit.Errors, unit.Comments)
	}
}

func TestCharactersAcrossChunks(t *testing.T) {
	for padding := range 4 {
		mustLower(t, strings.Repeat(" ", chunkSize-padding)+"𝑥 := 1")
	}
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if unit := Lower(ctx, "while true { }"); len(unit.Errors) != 1 || len(unit.Functions) != 0 {
		t.Errorf("got %+v", unit)
	}
}

func TestLimits(t *testing.T) {
	nest := func(open, middle, shut string, n int) string {
		return strings.Repeat(open, n) + middle + strings.Repeat(shut, n)
	}
	const long = 20 * source.MaxDepth
	for _, text := range []string{
		"x := " + nest("(", "1", ")", source.MaxDepth),
		nest("while * {", "", "}", source.MaxDepth),
		"x := " + strings.Repeat("9", source.MaxLiteralLength),
		"x := 0" + strings.Repeat(" + x - 1", long),
		"assume true" + strings.Repeat(" && x != 1", long),
		"if * {}" + strings.Repeat(" else if * {}", long),
		"// " + strings.Repeat("(-", long),
	} {
		mustLower(t, text)
	}
	for text, want := range map[string]string{
		"x := " + nest("(", "1", ")", 200000):                       "limit of 1000 levels",
		nest("while * {", "", "}", source.MaxDepth+1):               "limit of 1000 levels",
		"assume " + nest("!", "true", "", 200000):                   "limit of 1000 levels",
		"assume " + nest("* ==> ", "true", "", long):                "limit of 1000 levels",
		"x := " + nest("", "x", " div 2", long):                     "limit of 1000 levels",
		"x := " + strings.Repeat("9", source.MaxLiteralLength+1):    "limit of 10000 characters",
		strings.Repeat(" ", source.MaxFileSize+1):                   "limit of 32 MiB",
		strings.Repeat(";", maxTokens+1):                            "limit of 1000000 tokens",
		strings.Repeat("skip\n", long) + nest("a b ", "", "", long): "expected `:=` after `a`",
	} {
		if errors := Lower(t.Context(), text).Errors; len(errors) != 1 || !strings.Contains(errors[0].Message, want) {
			t.Errorf("%.40q: got %v, want %q", text, errors, want)
		}
	}
	if errors := Lower(t.Context(), strings.Repeat("break ", 100)).Errors; len(errors) != maxErrors {
		t.Errorf("got %d errors", len(errors))
	}
}

func BenchmarkLower(b *testing.B) {
	const loop = "i := 0;\nwhile (i < n) { i := i + 1; }\n"
	for _, c := range []struct{ name, text string }{
		{"1 loop", loop},
		{"100 loops", strings.Repeat(loop, 100)},
		{"1000 loops", strings.Repeat(loop, 1000)},
		{"100000 terms", "x := 0" + strings.Repeat(" + x", 100000)},
		{"200000 parentheses", "x := " + strings.Repeat("(", 200000)},
		{"3 MB of prose", strings.Repeat("This is not a program, is it? ", 100000)},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				Lower(b.Context(), c.text)
			}
		})
	}
}
