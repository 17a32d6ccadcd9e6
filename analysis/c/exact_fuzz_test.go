package c_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"lariat/analysis/c"
)

var (
	directive  = regexp.MustCompile(`(?m)^#.*|//.*`)
	roughToken = regexp.MustCompile(`"[^"\n]*"|'[^'\n]*'|[\w.]*\d[\w.]*|\w+|[-+*/&|<>=!^%.]+|\S`)
)

// seedTexts returns the examples without their directives, so that they need no headers.
func seedTexts(t testing.TB) (texts []string) {
	t.Helper()
	plain := strings.NewReplacer("CHECK", "if", "va_", "__builtin_va_", "GUARD", "__attribute__((cleanup(leave)))", "MIX", "h += ")
	for _, file := range []string{"data.c", "control.c", "builtins.c", "stops.c", "values.h"} {
		text, err := os.ReadFile("testdata/exact/" + file)
		if err != nil {
			t.Fatal(err)
		}
		texts = append(texts, plain.Replace(directive.ReplaceAllString(string(text), "")))
	}
	return texts
}

// checkAnyText holds that a text gives an error or a module that verifies.
func checkAnyText(t *testing.T, reader *c.Reader, text string) {
	t.Helper()
	for _, target := range []string{"", "msp430"} {
		s := c.Source{Text: text}
		s.Target = target
		if module, err := reader.Exact(t.Context(), s); err == nil {
			checkModule(t, reader, s, module)
		}
	}
}

func FuzzExact(f *testing.F) {
	for _, text := range seedTexts(f) {
		// Small seeds mutate well.
		for paragraph := range strings.SplitSeq(text, "\n\n") {
			f.Add(paragraph)
		}
	}
	var reader c.Reader
	f.Fuzz(func(t *testing.T, text string) { checkAnyText(t, &reader, text) })
}

func TestExactFormOfHugeCode(t *testing.T) {
	nested := func(open, middle, end string) string {
		return strings.Repeat(open, 300) + middle + strings.Repeat(end, 300)
	}
	var doubling strings.Builder
	for i := range 80 {
		fmt.Fprintf(&doubling, "struct s%d { struct s%d a, b; }; typedef a%[2]d a%[1]d[2]; typedef void f%[1]d(f%[2]d *, f%[2]d *);\n", i+1, i)
	}
	var reader c.Reader
	for _, text := range []string{
		"int f(int x) { return " + nested("sizeof(char[", "x", "])") + "; }",
		"int f(int x) { return " + nested("__builtin_popcount(", "x", ")") + " + " + nested("(", "x", " ?: 1)") + "; }",
		"int f(int x) { return " + nested("__builtin_bswap64(", "x", ")") + " + " + nested("__builtin_isnormal(1.0 * ", "x", ")") + "; }",
		"int f(int x) { return " + nested("__builtin_other(", "x", ")") + " + " + nested("({ __auto_type y = ", "x", "; y; })") + "; }",
		"char a[1L << 39] = {[1L << 38] = 1}, b[] = {[0 ... 2000000000] = 1}; void f(void) { char c[1L << 39] = {1}; }",
		"struct s0 { char c; }; typedef char a0; typedef void f0(void);" + doubling.String() + "struct s80 s = {1}; a80 a = {1}; int n = _Generic((f80 *)0, f80 *: 1);",
		"struct s { struct s inner; } s = {1}; int a __attribute__((alias(\"b\"))), b __attribute__((alias(\"a\")));",
	} {
		checkAnyText(t, &reader, text)
	}
}

// Mistakes that still parse reach further than the fuzzer's bytes do. This swaps words and operators for others of the same file.
func TestExactFormOfMistakes(t *testing.T) {
	var reader c.Reader
	texts := seedTexts(t)
	isBracket := func(token string) bool { return strings.ContainsAny(token, "(){}[];,") }
	isWord := regexp.MustCompile(`^[\w"']`).MatchString
	for i := range cmp.Or(*randomFunctions, 100) {
		random := rand.New(rand.NewPCG(*firstSeed+uint64(i), 5))
		original := roughToken.FindAllString(texts[random.IntN(len(texts))], -1)
		tokens := slices.Clone(original)
		for range len(tokens) / (2 << random.IntN(5)) {
			at, other := random.IntN(len(tokens)), original[random.IntN(len(tokens))]
			if !isBracket(tokens[at]) && !isBracket(other) && isWord(tokens[at]) == isWord(other) {
				tokens[at] = other
			}
		}
		text := strings.Join(tokens, " ")
		if !t.Run(fmt.Sprint(i), func(t *testing.T) { checkAnyText(t, &reader, text) }) {
			t.Fatal(text)
		}
	}
}
