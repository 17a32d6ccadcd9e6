package sema_test

import (
	"fmt"
	"testing"

	"lariat/analysis/c/internal/build"
	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/disk"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/sema"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/ir"
)

func check(t *testing.T, target, text string) *sema.Unit {
	t.Helper()
	configuration, _, err := build.Of(new(disk.Cache).View(nil), "", build.Settings{Target: target})
	if err != nil {
		t.Fatal(err)
	}
	preprocessed, refusal := cpp.Preprocess(t.Context(), cpp.Header{Text: cpp.Lex(text)}, configuration.Options)
	if refusal != nil {
		t.Fatal(refusal)
	}
	file, refusal := syntax.Parse(t.Context(), preprocessed, library.IsType)
	if refusal != nil {
		t.Fatal(refusal)
	}
	unit, err := sema.Check(t.Context(), file, sema.Options{Types: sema.Types{Target: configuration.Target}})
	if err != nil {
		t.Fatal(err)
	}
	return unit
}

// describe words an expression by its value and type if it is folded, by its reason if it is unknown, and else by its last operation.
func describe(types sema.Types, e *sema.Expression) string {
	switch held := types.Held(e.Type); {
	case e.Kind == sema.Unknown:
		return e.Reason
	case e.Kind != sema.Constant && e.IsStrict:
		return "strict " + e.Op.String() + " in " + e.Type.Name
	case e.Kind != sema.Constant:
		return e.Op.String() + " in " + e.Type.Name
	case held.IsFloat():
		return fmt.Sprint(ir.FloatValue(held, e.Bits), " as ", e.Type.Name)
	case e.Type.Signed:
		return fmt.Sprint(ir.Signed(e.Bits, int(held.Bits)), " as ", e.Type.Name)
	}
	return fmt.Sprint(e.Bits, " as ", e.Type.Name)
}

func TestExpressions(t *testing.T) {
	const x86, small = "x86_64-linux-gnu", "msp430"
	for _, c := range []struct{ target, expression, want string }{
		{x86, "-1 < 1u", "0 as int"},
		{x86, "-7 / 2 + -7 % 2", "-4 as int"},
		{x86, "(unsigned short)65535 + 1", "65536 as int"},
		{small, "(unsigned short)65535 + 1", "0 as unsigned int"},
		{small, "sizeof(long) * 40000", "160000 as long"},
		{x86, "1 ? 2 : 3.0f", "2 as float"},
		{x86, "(float)16777217", "1.6777216e+07 as float"},
		{x86, "(double)0.1L", "0.1 as double"},
		{x86, "(_Bool)0.1", "1 as bool"},
		{x86, "0 && missing", "0 as int"},
		{x86, "(long)&((struct { char c; int i[3]; } *)0)->i[2]", "12 as long"},
		{x86, "'é'", "50089 as int"},
		{x86, "2147483647 + 1", "strict add in int"},
		{x86, "1 / 0", "sdiv in int"},
		{x86, "n * 2u", "mul in unsigned int"},
		{x86, "n >> 1L", "ashr in int"},
		{x86, "missing + 1", "`missing` is not declared"},
		{x86, "n + (__int128)1", "a value of type `__int128`"},
		{"i686-linux-gnu", "n * 0.1", "floating arithmetic in a precision that the compiler picks"},
	} {
		unit := check(t, c.target, "void f(int n) { "+c.expression+"; }")
		if got := describe(unit.Types, unit.Roots[0].Body.Statements[0].Value); got != c.want {
			t.Errorf("for %s, %s is %q, want %q", c.target, c.expression, got, c.want)
		}
	}
}

func TestOnlyAnAddressThatIsTakenKeepsAVariableFromARegister(t *testing.T) {
	unit := check(t, "", `void f(int read, int taken, int shadowed, int in_assembly) {
		{ int shadowed, *p = &shadowed; p = &taken; }
		read++, shadowed = read;
		asm("" : "=r"(read) : "r"(&(in_assembly)));
	}`)
	for _, parameter := range unit.Roots[0].Body.Parameters {
		if want := parameter.Name == "taken" || parameter.Name == "in_assembly"; parameter.IsAddressed != want {
			t.Errorf("%s is addressed: %v", parameter.Name, parameter.IsAddressed)
		}
	}
}
