package c_test

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/project"
)

// recorder is to the interpreter what harness.h is to gcc. It keeps the loop and the observed values at the first heads.
const recorder = `
void __lariat_exit(int);
static long seen[30][10], heads;
static void head(long *values) {
  for (int i = 0; i < 10; i++) seen[heads][i] = values[i];
  if (++heads == 30) __lariat_exit(0);
}
long count_heads(void) { return heads; }
void *first_head(void) { return seen; }
#define ENTER(k)
#define HEAD(k) head((long[]){k, a, b, c, g, s->n, s->m, d, e, *p}),
`

// The random loops that the prover is tested on have the same values at each head in the interpreter as when compiled.
func TestExactLoopsFollowCompiledRuns(t *testing.T) {
	compared := 0
	eachBatch(t, 60, func(b batch) {
		var text strings.Builder
		text.WriteString(recorder + prelude)
		for i, f := range b.functions {
			fmt.Fprintf(&text, `%s void start%d(long aliased, long a, long b, long c, long first, long n, long m, long target) {
				struct pair pair = {n, m};
				int other = target;
				g = first;
				%s(a, b, c, &pair, aliased ? &pair.n : &other);
			}`, f.text, i, f.name)
		}
		module, linker := toolchain("gcc -fsigned-char").lower(t, text.String()), project.New()
		for i, r := range b.requests {
			f, want := b.functions[r.function], b.traces[i]
			if strings.Contains(f.text, "g + count(1)") {
				// C leaves the order of these open.
				continue
			}
			got, isWhole := headsOf(t, linker, module, r)
			if isWhole && want.outcome == "returns" && len(got) != len(want.visits) {
				t.Fatalf("from %v there are %d heads, but %d when compiled:\n%s", r, len(got), len(want.visits), f.text)
			}
			for at, visit := range want.visits[:min(len(got), len(want.visits))] {
				values := []uint64{uint64(visit.loop)}
				for _, value := range visit.values {
					values = append(values, lowBits(value.Uint64(), value.Sign()))
				}
				if !slices.Equal(got[at], values) {
					t.Fatalf("from %v, head %d has %v, but %v when compiled:\n%s", r, at, got[at], visit, f.text)
				}
				compared++
			}
		}
	})
	if t.Logf("compared the values at %d heads", compared); compared == 0 {
		t.Error("nothing was compared")
	}
}

func lowBits(magnitude uint64, sign int) uint64 { return magnitude * uint64(sign) }

// headsOf runs a request. It is not whole if it came to an error in arithmetic, which gcc may have folded away.
func headsOf(t *testing.T, linker *project.Project, module *ir.Module, r request) (heads [][]uint64, isWhole bool) {
	t.Helper()
	machine := interp.New(linker, module.Target, interp.Options{})
	arguments := []interp.Value{interp.Number(map[bool]uint64{true: 1}[r.aliased])}
	for _, input := range r.inputs {
		arguments = append(arguments, interp.Number(lowBits(input.Uint64(), input.Sign())))
	}
	_, err := machine.Call(t.Context(), module, fmt.Sprint("start", r.function), arguments...)
	stop, isStopped := errors.AsType[*interp.Stop](err)
	if isStopped && !slices.Contains([]interp.Cause{interp.Exited, interp.Overflow, interp.DivisionByZero}, stop.Cause) {
		t.Fatal(stop)
	}
	count, _ := machine.Call(t.Context(), module, "count_heads")
	first, _ := machine.Call(t.Context(), module, "first_head")
	const columns = 10
	values := make([]uint64, columns*count[0].Bits())
	data, _ := machine.Read(first[0], int64(8*len(values)))
	if _, err := binary.Decode(data, binary.LittleEndian, values); err != nil {
		t.Fatal(err)
	}
	return slices.Collect(slices.Chunk(values, columns)), !isStopped || stop.Cause == interp.Exited
}
