package irgen_test

import (
	"slices"
	"testing"

	"lariat/analysis/golang/internal/irgen"
	"lariat/analysis/golang/internal/load"
	"lariat/analysis/internal/ir"
)

// The tests that run the code are those of package golang.

func lower(t *testing.T, text string) *ir.Module {
	t.Helper()
	inputs, err := new(load.Loader).Inputs(t.Context(), load.Source{Text: text})
	if err != nil {
		t.Fatal(err)
	}
	program, err := irgen.New(t.Context(), inputs, irgen.NewLibrary())
	if err != nil {
		t.Fatal(err)
	}
	return program.File()
}

func TestCodeStaysCloseToTheSource(t *testing.T) {
	const text = `package p
type reader struct{ at int; data []byte }
func (r *reader) skip(n int) {
	for n > 0 {
		n--
		r.at += 2
	}
}
func unused[T any](x T) T { return x }`
	const want = `module "input.go" pointer 64
initializer @./p.init

func @"(*./p.reader).skip"(%r.0:ptr, %n.1:i64) {
b0:
  jump -> b1
b1:
  %2:i1 = slt 0:i64, %n.1
  branch %2 -> b2, b3
b2:
  %3:i64 = sub %n.1, 1:i64
  %n.1:i64 = move %3
  %4:i1 = ne %r.0, null
  check %4, @runtime.panicNil
  %5:i64 = load %r.0 class "int" member "./p.reader.at"
  %6:i64 = add %5, 2:i64
  %7:i1 = ne %r.0, null
  check %7, @runtime.panicNil
  store %r.0, %6 class "int" member "./p.reader.at"
  jump -> b1
b3:
  return
}

func @./p.unused()

func @./p.unused[int](%x.0:i64) (i64) {
b0:
  %1:i64 = move %x.0
  return %1
}
`
	if got := lower(t, text).String(); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestNames(t *testing.T) {
	const text = `package p
type box[T any] struct{}
func (box[T]) get() {}
func f[T any]() { defer func() {}() }
func g() {
	{ type t int; f[t]() }
	{ type t int; f[t]() }
	box[byte]{}.get()
	box[uint8]{}.get()
}`
	var got []string
	for _, f := range lower(t, text).Functions {
		if f.HasBody() && f.Linkage == ir.Exported {
			got = append(got, f.Name)
		}
	}
	want := []string{
		"./p.g", "./p.f[./p.t@input.go:6:9]", "./p.f[./p.t@input.go:7:9]", "(./p.box[uint8]).get",
		"./p.f[./p.t@input.go:6:9]$1", "./p.f[./p.t@input.go:7:9]$1",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestGenericFunctionThatNothingUsesGetsAnInstance(t *testing.T) {
	for text, want := range map[string][]string{
		"func f[S ~[]E, E any](s S) { for range s {} }":                         {"./p.f[[]int,int]"},
		"func f[M ~map[K]V, K comparable, V ~float32 | ~float64](M) {}":         {"./p.f[map[int]float32,int,float32]"},
		"type text interface{ ~string | ~[]byte }; func f[T text, _ any](T) {}": {"./p.f[string,int]"},
		"func f[T interface{ m() }](x T) { x.m() }":                             {"./p.f[interface{./p.m()()}]"},
		"func f[T interface{ Less(T) bool }](x T) { x.Less(x) }":                {"./p.f[./p.T@example:1:27]"},
		"type b[T any] []T; func (*b[_]) m() {}; func (b[U]) n() {}":            {"(*./p.b[int]).m", "(./p.b[int]).n"},
		"func f[T any]() { g[[]T]() }; func g[T any]() { func() {}() }":         {"./p.f[int]", "./p.g[[]int]", "./p.g[[]int]$1"},
		"func f[T any]() {}; func g() { f[bool]() }":                            {"./p.g", "./p.f[bool]"},
		"func f[T interface{ int; string }]() {}":                               nil,
	} {
		var got []string
		for _, f := range lower(t, "package p\n"+text).Functions {
			if f.HasBody() {
				got = append(got, f.Name)
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestOpaqueSaysIfItMayNotComeBack(t *testing.T) {
	for body, want := range map[string]bool{"C.exit(1)": true, "a[n] = C.N": true, "n /= C.N": true, "n = p.n": true, "n = C.N + 1": false, "n = int(C.N)": false} {
		text := "package p\nimport \"C\"\ntype t struct{ n int; c C.int }\nfunc f(a []int, n int, p *t) { " + body + " }"
		got := false
		for in := range lower(t, text).Functions[0].Instructions() {
			got = got || in.Effects&ir.Diverts != 0
		}
		if got != want {
			t.Errorf("%s: diverts is %v, want %v", body, got, want)
		}
	}
}

func TestDeferredUseOfCgoActsAsTheFunctionEnds(t *testing.T) {
	for body, want := range map[string]bool{
		"defer C.set(&n)": true,
		"switch C.N { case 1: defer func() { n++ }() }": true,
		"C.run(func() { defer println() })":             false,
	} {
		text := "package p\nimport \"C\"\nfunc f() (n int) { " + body + "; return 1 }"
		got := false
		for _, f := range lower(t, text).Functions {
			for in := range f.Instructions() {
				got = got || f.Name == "./p.f$later1" && in.Op == ir.Opaque && in.Effects&ir.WritesMemory != 0
			}
		}
		if got != want {
			t.Errorf("%s: a deferred opaque is there: %v, want %v", body, got, want)
		}
	}
}
