package cpp

import (
	"strings"
	"testing"
)

func TestPreprocess(t *testing.T) {
	for _, test := range []struct{ text, want string }{
		{"#define A B\n#define B A\nA B", "A B"},
		{"#define f(x) x+f(x)\nf(f(1))", "1 + f ( 1 ) + f ( 1 + f ( 1 ) )"},
		{"#define f(x) x\nf; f (1) f((1,2))", "f ; 1 ( 1 , 2 )"},
		{"#define f (x)\nf(1)", "( x ) ( 1 )"},
		{"#define f(x) x\n#define g f\ng(1) f(g)(2) f(f)(3)", "1 f ( 2 ) f ( 3 )"},
		{"#define f() 1\nf() f(1)", "1 <unseen>"},
		{"#define J(a,b) a##b\n#define N 1\nJ(x,N) J(,N) J(N,) J(,) J(+,+) J(1,u)", "xN 1 1 ++ 1u"},
		{"#define J(a,b) a##b\n#define AB(x) J(x,y)\nJ(A,B)(x)", "xy"},
		{"#define f(a,...) g(a,##__VA_ARGS__)\nf(1) f(1,2,3)", "g ( 1 ) g ( 1 , 2 , 3 )"},
		{"#define f(a,rest...) rest\nf(1,2,3)", "2 , 3"},
		{"#define f(...) 0 __VA_OPT__(+ __VA_ARGS__)\nf() f(1)", "0 0 + 1"},
		{"#define A 1 /* two\nlines */ + 2 // no\nA \"A\" 'A'", "1 + 2 \"A\" 'A'"},
		{"#define A 1\n#undef A\nA\n#ifdef A\nno\n#endif", "A"},
		{"#if 0\n#if 1\nno\n#else\nno\n#endif\n#elif (1 << 2) == 4\nyes\n#else\nno\n#endif", "yes"},
		{"#if X && 0\nno\n#elif !defined __cplusplus || X\nyes\n#endif", "yes"},
		{"#if -1 < 0u\na\n#endif", "<if> a <else> <end>"},
		{"#if X\na\n#elif 1\nb\n#else\nno\n#endif", "<if> a <else> b <end>"},
		{"#if X\n#define A 1\nA\n#else\nA\n#endif\nA", "<if> 1 <else> A <end> <setting>"},
		{"#if X\n#define A 1\n#else\n#define A 1\n#endif\nA", "<if> <else> <end> 1"},
		{"#define A 1+1\n#if X\n#undef A\n#endif\nA;", "<if> <else> <end> <if> A ; <else> 1 + 1 ; <end>"},
		{"#define NDEBUG\nassert(x);", "<if> assert ( x ) ; <else> ( ( void ) 0 ) ; <end>"},
		{"#define f(x) x\nf(\n#if 1\n1\n#endif\n)", "<unseen> ( 1 )"},
		{"#if X\na", "<if> a <else> <end>"},
		{"#endif\n#else\n#\n#define\na+++1e+2 # b", "a ++ + 1e+2 # b"},
	} {
		output, refusal := Preprocess(t.Context(), test.text)
		var words []string
		for _, token := range output.Tokens {
			if token.Kind >= If {
				token.Text = []string{"<if>", "<else>", "<end>", "<setting>", "<unseen>"}[token.Kind-If]
			}
			words = append(words, token.Text)
		}
		if got := strings.Join(words, " "); got != test.want || refusal != nil {
			t.Errorf("%s\ngives %s (%v), want %s", test.text, got, refusal, test.want)
		}
	}
}
