package interp_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/project"
)

func start(t *testing.T, text string, options interp.Options) (*interp.Machine, *ir.Module) {
	t.Helper()
	module, err := ir.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return interp.New(project.New(project.Modules{module}), module.Target, options), module
}

// outcome words a run as the markers do: its results as signed numbers, or the cause of its stop.
func outcome(f *ir.Function, target ir.Target, results []interp.Value, err error) string {
	if stop := (*interp.Stop)(nil); errors.As(err, &stop) {
		return stop.Cause.String()
	}
	var words []string
	for i, result := range results {
		switch t := f.Results[i]; {
		case t.IsFloat():
			words = append(words, fmt.Sprint(ir.FloatValue(t, result.Bits())))
		case t == ir.Bool:
			words = append(words, fmt.Sprint(result.Bits()))
		default:
			words = append(words, fmt.Sprint(ir.Signed(result.Bits(), target.BitsOf(t))))
		}
	}
	return strings.Join(words, " ")
}

var marker = regexp.MustCompile(`(?m)^; want (\w+)\((.*)\): (.*)$`)

// TestMarkers runs each call in testdata that is written as `; want f(1, 2): 3`, on a machine of its own.
func TestMarkers(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.ir")
	if len(paths) == 0 {
		t.Fatal("there are no examples")
	}
	options := interp.Options{
		Steps: 1_000_000, Bytes: 1 << 20,
		Input: interp.File{Data: "hi"}, Files: map[string]interp.File{"bad": {Data: "x", Fails: true}, "in/deep/good": {}},
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, want := range marker.FindAllStringSubmatch(string(text), -1) {
			machine, module := start(t, string(text), options)
			var arguments []interp.Value
			for word := range strings.FieldsSeq(strings.ReplaceAll(want[2], ",", " ")) {
				n, err := strconv.ParseInt(word, 0, 64)
				if err != nil {
					t.Fatal(err)
				}
				arguments = append(arguments, interp.Number(uint64(n)))
			}
			if err := machine.Initialize(t.Context(), module); err != nil {
				t.Fatal(err)
			}
			results, err := machine.Call(t.Context(), module, want[1], arguments...)
			definition, _ := project.New().Resolve(t.Context(), module, want[1])
			if got := outcome(definition.Function, module.Target, results, err); got != want[3] {
				t.Errorf("%s: %s(%s) gives %q, want %q\n%v", path, want[1], want[2], got, want[3], err)
			}
		}
	}
}

const spin = `module pointer 64
func @spin() {
b0:
  jump -> b1
b1:
  jump -> b1
}
func @outer() {
b0:
  call @spin
  return
}
func @echo(%0:ptr, %1:i64) {
b0:
  call @__lariat_write, 1:i32, %0, %1
  store %0, 88:i8
  return
}`

func TestAStopSaysWhereItWasAndSpendsNoMoreThanTheBudget(t *testing.T) {
	machine, module := start(t, spin, interp.Options{Steps: 100})
	_, err := machine.Call(t.Context(), module, "outer")
	if want := "out of steps: the budget is 100\n\tin spin b1.0\n\tin outer b0.0"; fmt.Sprint(err) != want || machine.Steps() != 100 {
		t.Errorf("got %v after %d steps", err, machine.Steps())
	}
}

func TestARunEndsWithItsContext(t *testing.T) {
	machine, module := start(t, spin, interp.Options{Steps: 1 << 62})
	ctx, cancel := context.WithCancel(t.Context())
	go cancel()
	if _, err := machine.Call(ctx, module, "spin"); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestBuffersGoInAndOut(t *testing.T) {
	machine, module := start(t, spin, interp.Options{})
	buffer, _ := machine.NewBuffer([]byte("abc"))
	if _, err := machine.Call(t.Context(), module, "echo", buffer, interp.Number(2)); err != nil {
		t.Fatal(err)
	}
	if data, err := machine.Read(buffer, 3); string(data) != "Xbc" || err != nil || machine.Output() != "ab" || machine.ErrorOutput() != "" {
		t.Errorf("got %q, %v and the output %q", data, err, machine.Output())
	}
	if _, err := machine.Read(buffer, 4); err == nil {
		t.Error("a read past the end passed")
	}
}
