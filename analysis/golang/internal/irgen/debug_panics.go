package irgen

import (
	"fmt"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/golang/internal/library"
	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/ir"
)

// A replay makes only so many rounds, so a witness is right only if the lowering shows every panic.
// Each instruction therefore may stop the run, unless this file knows that it cannot, or that its lowering has the check.

// allowForPanic comes before the code of each instruction.
func (f *function) allowForPanic(in ssa.Instruction) {
	if f.hasNoUnseenPanic(in) {
		return
	}
	needs, arguments := f.passesIf(in)
	f.modelled("check", ir.Model{Needs: needs}, f.spellingOfPanic(in), arguments)
}

// spellingOfPanic returns the code that a verdict blames.
func (f *function) spellingOfPanic(in ssa.Instruction) ir.Spelling {
	switch in := in.(type) {
	case *ssa.MapUpdate:
		return ir.Spelling{Text: f.spellingOf(in.Map).Text + "[" + f.spellingOf(in.Key).Text + "]"}
	case *ssa.Call:
		if _, isMark := f.markOf(in); isMark {
			return ir.Spelling{Text: "range " + f.spellingOf(in.Call.Args[0]).Text}
		}
		return f.spellingOf(in)
	case ssa.Value:
		return f.spellingOf(in)
	}
	return ir.Spelling{}
}

// passesIf returns a formula for the runs that go on after an instruction that may panic, and the arguments of that formula.
func (f *function) passesIf(in ssa.Instruction) (needs string, arguments value) {
	switch in := in.(type) {
	case *ssa.MakeChan:
		// A witness may ask for no more bytes than any machine has.
		const mostBytes = 1 << 24
		most := mostBytes / max(1, f.generousSize(elementOf(in.Type())))
		return fmt.Sprintf("0 <= a0 && (a0 <= %d || lucky)", most), value{f.index(in.Size)}
	case *ssa.BinOp:
		if isInterface(in.X.Type()) && isInterface(in.Y.Type()) {
			return "a0 == 0 || a1 == 0 || lucky", value{f.value(in.X)[0], f.value(in.Y)[0]}
		}
	case *ssa.Call:
		if _, isMark := f.markOf(in); isMark {
			return "a0 != 0 || lucky", value{f.scalar(in.Call.Args[0])}
		}
	}
	return "lucky", nil
}

func (f *function) hasNoUnseenPanic(in ssa.Instruction) bool {
	switch in := in.(type) {
	case *ssa.Alloc, *ssa.Phi, *ssa.Extract, *ssa.Field, *ssa.ChangeType, *ssa.ChangeInterface, *ssa.Convert,
		*ssa.MakeInterface, *ssa.MakeClosure, *ssa.MakeMap, *ssa.Range, *ssa.Next, *ssa.DebugRef:
		// These cannot panic.
		return true
	case *ssa.UnOp, *ssa.Store, *ssa.FieldAddr, *ssa.IndexAddr, *ssa.Slice, *ssa.TypeAssert, *ssa.MakeSlice:
		// These have their checks.
		return true
	case *ssa.Send, *ssa.Select, *ssa.Go, *ssa.Defer, *ssa.RunDefers:
		// The models of these, or of the `defer` before, may stop the run already.
		return true
	case *ssa.Index:
		return isString(in.X.Type())
	case *ssa.SliceToArrayPointer:
		return survey.Core(in.Type()) != nil && survey.Core(pointee(in.Type())) != nil
	case *ssa.MultiConvert:
		// Only a conversion to an array, or to a pointer to one, can fail.
		return has(in.Type(), types.IsNumeric|types.IsString) || has(in.X.Type(), types.IsNumeric|types.IsString)
	case *ssa.MakeChan:
		size, isConstant := in.Size.(*ssa.Const)
		return isConstant && size.Uint64() <= 1
	case *ssa.Lookup:
		return f.surelyCompares(in.Index)
	case *ssa.MapUpdate:
		// The model of a map has the check for nil.
		return f.surelyCompares(in.Key)
	case *ssa.BinOp:
		return f.operatorHasNoUnseenPanic(in)
	case *ssa.Call:
		return f.callHasNoUnseenPanic(in)
	}
	return false
}

func (f *function) operatorHasNoUnseenPanic(v *ssa.BinOp) bool {
	switch v.Op {
	case token.EQL, token.NEQ:
		// Values of different types are unequal without a look at them, so one side is enough.
		return f.surelyCompares(v.X) || f.surelyCompares(v.Y)
	case token.QUO, token.REM, token.SHL, token.SHR:
		// An operation on a type parameter that is not followed gets no check.
		return !isBlob(v.X.Type()) && !isBlob(v.Y.Type())
	}
	return true
}

// plainBuiltins cannot panic, or have a model that says when they do.
var plainBuiltins = []string{
	"len", "cap", "min", "max", "real", "imag", "complex", "copy", "clear", "print", "println", "recover", "ssa:deferstack",
	"append", "close", "ssa:wrapnilchk",
}

func (f *function) callHasNoUnseenPanic(v *ssa.Call) bool {
	if _, isMark := f.markOf(v); isMark {
		// A range reads the elements of an array through its pointer.
		return !slices.ContainsFunc(v.Call.Args, func(operand ssa.Value) bool {
			_, isPointer := underlying(operand.Type()).(*types.Pointer)
			return isPointer
		})
	}
	builtin, isBuiltin := v.Call.Value.(*ssa.Builtin)
	switch {
	case !isBuiltin:
		// The callee's body or its model says.
		return true
	case builtin.Name() == "delete":
		return f.surelyCompares(v.Call.Args[1])
	}
	return slices.Contains(plainBuiltins, builtin.Name())
}

// surelyCompares reports whether a value can be hashed, and compared with any other.
func (f *function) surelyCompares(v ssa.Value) bool {
	switch v := v.(type) {
	case *ssa.Const:
		return true
	case *ssa.MakeInterface:
		return survey.SurelyCompares(v.X.Type())
	case *ssa.ChangeInterface:
		return f.surelyCompares(v.X)
	case *ssa.UnOp:
		if global, isGlobal := v.X.(*ssa.Global); isGlobal && library.IsSentinel(f.debug.Package, global.Object().(*types.Var)) {
			return true
		}
	}
	return survey.SurelyCompares(v.Type())
}
