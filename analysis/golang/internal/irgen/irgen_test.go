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
	program, err := irgen.New(t.Context(), inputs)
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
