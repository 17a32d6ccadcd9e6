package golang_test

import (
	"slices"
	"testing"

	"lariat/analysis/golang"
	"lariat/analysis/internal/project"
)

func TestHiddenCyclesFollowValues(t *testing.T) {
	const start = `package p

import ("bufio"; "io")

var _ = bufio.NewReader

type wrapper struct{ inner io.Reader }

func (w *wrapper) Read(p []byte) (int, error) { return w.inner.Read(p) }
`
	var reader golang.Reader
	for code, want := range map[string][]string{
		`func Wrap(r io.Reader) io.Reader { return &wrapper{r} }`:                                          nil,
		`func Two(r io.Reader) { io.ReadAll(&wrapper{r}); io.ReadAll(r) }`:                                 nil,
		`func Tie(w *wrapper) { w.inner = w }`:                                                             {"Read"},
		`func wrap(r io.Reader) io.Reader { return &wrapper{inner: r} }; func Twice() { wrap(wrap(nil)) }`: {"Read"},
		`func Buffer(w *wrapper) { w.inner = bufio.NewReader(w) }`:                                         {"Read"},
		`func Reset(w *wrapper, b *bufio.Reader) { w.inner = b; b.Reset(w) }`:                              {"Read"},
		`func Point(w *wrapper) { p := &w.inner; *p = w }`:                                                 {"Read"},
		`func Send(w *wrapper, c chan any) { c <- w; w.inner = (<-c).(io.Reader) }`:                        {"Read"},
		`var table map[int]func(); func init() { table[0] = run }; func run() { table[0]() }`:              {"run"},
		`type Node interface{ Eval() }; type Not struct{ X Node }; func (n Not) Eval() { n.X.Eval() }`:     {"Eval"},
		`type a struct{ f func() }; func Start(x *a) { x.f = x.step }; func (x *a) step() { x.f() }`:       {"step"},
		`type a struct{ f, g func() }; func Start(x *a) { x.g = x.step }; func (x *a) step() { x.f() }`:    nil,
	} {
		read, _ := reader.Read(t.Context(), golang.Source{Text: start + code})
		var got []string
		for _, cycle := range project.NewSurvey(read.Module).HiddenCycles() {
			got = append(got, cycle.In.Debug.Name)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got cycles in %v, want %v", code, got, want)
		}
	}
}
