package interp_test

import (
	"testing"

	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/project"
)

// closedWorld serves a run that has no input. Any method that it leaves to the nil interface fails the test.
type closedWorld struct{ interp.Surroundings }

func (closedWorld) Arguments(interp.Run) []interp.Value        { return nil }
func (closedWorld) Global(ir.Definition) (interp.Origin, bool) { return 0, false }
func (closedWorld) Skips(*ir.Instruction, int) bool            { return false }

func (closedWorld) Jump(_ *ir.Function, _, to ir.Label, _ int) (ir.Label, bool) { return to, true }

// In overwriting, each function divides by zero unless the global has its first value, and then writes it.
const overwriting = `module pointer 64
global @count size 1 align 1 = "\x07"
func @overwrite() {
b0:
  %0:i8 = load @count
  %1:i1 = eq %0, 7:i8
  %2:i8 = zext %1
  %3:i8 = udiv 1:i8, %2
  store @count, 8:i8
  return
}
func @twice() {
b0:
  call @overwrite
  call @overwrite
  return
}`

func TestAFollowedRunIsUndone(t *testing.T) {
	machine, module := start(t, overwriting, interp.Options{})
	// The run of twice shows that a write is seen within a run, and the one after it that a crash is undone too.
	for i, name := range []string{"overwrite", "overwrite", "twice", "overwrite"} {
		definition, _ := project.New().Resolve(t.Context(), module, name)
		trace, err := machine.Follow(t.Context(), interp.Plan{Program: module, Start: definition, Loop: &interp.Loop{}, Budget: 100, Surroundings: closedWorld{}})
		if err != nil {
			t.Fatal(err)
		}
		if stop := trace.Stop; (stop != nil) != (name == "twice") || stop != nil && stop.Cause != interp.DivisionByZero {
			t.Errorf("run %d, of %s, has the stop %v", i, name, stop)
		}
	}
}
