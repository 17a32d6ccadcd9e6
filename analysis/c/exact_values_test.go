package c_test

import (
	"cmp"
	"flag"
	"fmt"
	"maps"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/project"
)

var exactCompiler = flag.String("exact-compiler", "", "the one command, such as `gcc -m32`, that random functions are compiled with and held against")

// toolchains returns the commands of a test, unless the flag names another.
func toolchains(usual ...toolchain) []toolchain {
	if *exactCompiler != "" {
		return []toolchain{toolchain(*exactCompiler)}
	}
	return usual
}

// holdValues runs random functions in the interpreter. The oracle gives the results that it knows, by the numbers of the runs.
func holdValues(t *testing.T, tool toolchain, quick int, oracle func(text string, runs []string) map[int]uint64) {
	const batchSize = 100
	grammar := maps.Clone(valueGrammar)
	if strings.Contains(string(tool), "-m32") {
		// The precision of the x87 is not known, so its arithmetic is opaque.
		grammar["real"], grammar["reals"] = []string{"@place"}, []string{";"}
	}
	total, compared, overflows := cmp.Or(*randomFunctions, quick), 0, 0
	for start := 0; start < total && !t.Failed(); start += batchSize {
		text, functions := valueProgram(grammar, *firstSeed+uint64(start), min(batchSize, total-start))
		var runs []string
		for i := range runsOfEach * len(functions) {
			runs = append(runs, fmt.Sprint("run", i))
		}
		module, linker := tool.lower(t, text), project.New()
		for run, want := range oracle(text, runs) {
			switch got, stop := interpret(t, linker, module, runs[run]); {
			case stop != nil && stop.Cause == interp.Overflow && !strings.Contains(string(tool), "-fwrapv"):
				overflows++
			case stop != nil || got != want:
				t.Fatalf("%s gives %d and %v, but %d when compiled:\n%s", runs[run], got, stop, want, functions[run/runsOfEach])
			default:
				compared++
			}
		}
	}
	t.Logf("%d functions, %d runs with equal values, %d that overflow", total, compared, overflows)
	if compared < total {
		t.Error("too few runs were compared")
	}
}

func TestExactValuesAreThoseOfCompiledRuns(t *testing.T) {
	for _, tool := range toolchains("gcc", "gcc -fwrapv -funsigned-char -fshort-enums", "clang -fwrapv") {
		t.Run(string(tool), func(t *testing.T) {
			holdValues(t, tool, 30, func(text string, runs []string) map[int]uint64 {
				results := map[int]uint64{}
				for run, result := range tool.results(t, text, runs) {
					results[run] = result
				}
				return results
			})
		})
	}
}

var foldedRun = regexp.MustCompile(`@run(\d+)\(\).*\{\n(?:\w+:\n)?\s*ret i64 (-?\d+)\n`)

// Programs for other targets cannot be run here, but clang's optimiser works most of them out to a constant.
func TestExactValuesAreThoseThatClangFolds(t *testing.T) {
	for _, tool := range toolchains("clang --target=powerpc-none-eabi -fwrapv", "clang --target=msp430 -fwrapv") {
		t.Run(string(tool), func(t *testing.T) {
			holdValues(t, tool, 20, func(text string, _ []string) map[int]uint64 {
				results := map[int]uint64{}
				code := tool.run(t, text, "-O2", "-ffp-contract=off", "-fno-strict-aliasing", "-S", "-emit-llvm", "-o", "-")
				for _, match := range foldedRun.FindAllStringSubmatch(string(code), -1) {
					run, _ := strconv.Atoi(match[1])
					result, _ := strconv.ParseInt(match[2], 10, 64)
					results[run] = uint64(result)
				}
				return results
			})
		})
	}
}
