package irgen

import (
	"slices"
	"strconv"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/internal/ir"
)

// deferring is what a function needs in order to defer calls, and to recover.
type deferring struct {
	// list is the address of the head of its deferred calls, or null if it defers none.
	list ir.Operand
	// claimed is the panic that it may recover.
	claimed ir.Operand
	// thunks counts the functions that were made for its defer and go statements, and isThunk marks one of those.
	thunks  int
	isThunk bool
}

func (f *function) prepareDeferring() {
	f.list = ir.Null
	if f.source.Recover != nil {
		f.list = f.Slot(f.wordSize(), f.wordSize(), "")
		f.Store(f.list, ir.Null, ir.Tag{})
	}
	for in := range instructionsOf(f.source) {
		if call, isCall := in.(*ssa.Call); isCall && isRecover(&call.Call) {
			f.claimed = f.runtime("claim", ir.Symbol(f.name))[0]
			return
		}
	}
}

func isRecover(c *ssa.CallCommon) bool {
	builtin, isBuiltin := c.Value.(*ssa.Builtin)
	return isBuiltin && builtin.Name() == "recover"
}

// passOffer comes just before a call. It lets the callee recover if it is deferred, or if this function only stands for it.
func (f *function) passOffer(code ir.Operand) {
	if f.isThunk {
		f.runtime("offer", code)
	} else if isWrapper(f.source) {
		f.runtime("forward", ir.Symbol(f.name), code)
	}
}

func (f *function) deferCall(in *ssa.Defer) {
	list := f.list
	if in.DeferStack != nil {
		// In the body of a loop over a function, this is the list of the function round the loop.
		list = f.scalar(in.DeferStack)
	}
	f.runtime("pushDeferred", list, f.suspend(&in.Call))
}

// spawn lowers a go statement. The runtime never makes the call, but an analysis can see what it would be.
func (f *function) spawn(in *ssa.Go) {
	isNil := truth(false)
	if _, isBuiltin := in.Call.Value.(*ssa.Builtin); !isBuiltin && !in.Call.IsInvoke() && in.Call.StaticCallee() == nil {
		isNil = f.Binary(ir.Eq, f.scalar(in.Call.Value), ir.Null)
	}
	f.runtime("spawn", f.suspend(&in.Call), isNil)
}

// suspend returns a func value that makes a call later, with the operands as they are now.
func (f *function) suspend(c *ssa.CallCommon) ir.Operand {
	if isRecover(c) {
		panic(unsupported("`recover` as the call of a `defer` or a `go`"))
	}
	if c.IsInvoke() {
		f.check(f.isSet(f.scalar(c.Value)), "panicNil")
	}
	captured := slices.DeleteFunc(append([]ssa.Value{c.Value}, c.Args...), func(v ssa.Value) bool {
		_, isLocal := f.values[v]
		return !isLocal
	})
	return f.newClosure(f.thunk(c, captured), captured)
}

// thunk adds a function that makes a call, with the operands that its closure has captured.
func (f *function) thunk(c *ssa.CallCommon, captured []ssa.Value) ir.Operand {
	f.thunks++
	t := f.newFunction(f.name+"$later"+strconv.Itoa(f.thunks), ir.Local, ir.Signature{Parameters: []ir.Type{ir.Pointer}})
	t.source, t.isThunk, t.Span = f.source, true, f.Span
	offsets, _ := f.closureLayout(captured)
	for i, v := range captured {
		t.values[v] = t.read(f.shapeOf(v.Type()), t.Field(t.Parameter(0), offsets[i]), noTags)
	}
	t.call(c, c.Signature().Results())
	t.Do(ir.Return)
	f.Functions = append(f.Functions, t.Finish())
	return ir.Symbol(t.name)
}

func (f *function) runDeferred() {
	if f.list != ir.Null {
		f.runtime("runDeferred", f.list, ir.Null)
	}
}

// land adds the block in which a function that defers goes on after a panic.
func (f *function) land() {
	if f.source.Recover == nil {
		return
	}
	landing, unrecovered := f.NewBlock(), f.NewBlock()
	f.SetLanding(landing)
	f.Start(landing)
	f.Branch(f.runtime("land", f.list)[0], f.labels[f.source.Recover.Index], unrecovered)
	f.Start(unrecovered)
	f.Do(ir.Resume)
}
