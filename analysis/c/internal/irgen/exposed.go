package irgen

import (
	"slices"

	"lariat/analysis/internal/ir"
)

// noteExposed marks the variables that another file could have written before `main` begins: from a constructor, or by calling `main` again.
func (u uses) noteExposed(m *ir.Module) {
	isExposed, isExposedByMain := u.exposure(m, false), u.exposure(m, true)
	for _, g := range m.Globals {
		g.Notes.IsExposed, g.Notes.IsExposedByMain = isExposed(g), isExposedByMain(g)
	}
}

// exposure returns the test of whether other files can write a variable, if they call `main` or if they do not.
func (u uses) exposure(m *ir.Module, callsMain bool) func(*ir.Global) bool {
	isReached := u.reachedFromOutside(m, callsMain)
	// What could not be lowered does not show which variables it writes, or whose addresses it holds.
	isOpen := slices.ContainsFunc(m.Globals, func(g *ir.Global) bool { return g.Opaque != "" }) ||
		slices.ContainsFunc(m.Functions, func(f *ir.Function) bool { return isReached[f.Name] && hasOpaqueCode(f) })
	return func(g *ir.Global) bool {
		isWritten := slices.ContainsFunc(u.writers[g.Name], func(writer string) bool { return isReached[writer] })
		return !g.ReadOnly && (g.Linkage != ir.Local || u.isHandedOut[g.Name] || isWritten || isOpen)
	}
}

// reachedFromOutside finds the functions that another file can run: those that are exported or handed out, and all that they call.
func (u uses) reachedFromOutside(m *ir.Module, callsMain bool) map[string]bool {
	callees := map[string][]string{}
	var work []string
	for _, f := range m.Functions {
		for _, caller := range u.callers[f.Name] {
			callees[caller] = append(callees[caller], f.Name)
		}
		if f.Linkage != ir.Local && (callsMain || !f.Notes.StartsProgram) || u.isHandedOut[f.Name] {
			work = append(work, f.Name)
		}
	}
	isReached := map[string]bool{}
	for ; len(work) > 0; work = work[1:] {
		if name := work[0]; !isReached[name] {
			isReached[name] = true
			work = append(work, callees[name]...)
		}
	}
	return isReached
}

func hasOpaqueCode(f *ir.Function) bool {
	for in := range f.Instructions() {
		if in.Op == ir.Opaque {
			return true
		}
	}
	return false
}
