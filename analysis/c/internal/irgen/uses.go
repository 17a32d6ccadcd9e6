package irgen

import (
	"slices"

	"lariat/analysis/c/internal/library"
	"lariat/analysis/internal/ir"
	"lariat/internal/graph"
)

// uses says what a module's code does with its symbols.
type uses struct {
	callers map[string][]string
	// isHandedOut holds the symbols whose addresses go where they are not followed.
	isHandedOut map[string]bool
	// writers holds the functions that store to each global by its name.
	writers map[string][]string
	// isEarly holds the functions that run only before the program.
	isEarly map[string]bool
}

// noteUses notes which functions only the module can call, and which globals may have left their first values.
func noteUses(m *ir.Module) {
	u := uses{map[string][]string{}, map[string]bool{}, map[string][]string{}, map[string]bool{}}
	for _, g := range m.Globals {
		for _, address := range g.Addresses {
			u.isHandedOut[address.Symbol] = true
		}
	}
	for _, alias := range m.Aliases {
		u.isHandedOut[alias.Target] = true
	}
	for _, f := range m.Functions {
		u.add(f)
	}
	u.findEarly(m)
	u.noteExposed(m)
	for _, name := range m.Initializers {
		u.isHandedOut[name] = true
	}
	for _, f := range m.Functions {
		f.Notes.Callers = u.callers[f.Name]
		isCalled := slices.ContainsFunc(f.Notes.Callers, func(caller string) bool { return caller != f.Name })
		f.Notes.IsClosed = f.Linkage == ir.Local && !u.isHandedOut[f.Name] && isCalled
	}
	isConcurrent := slices.ContainsFunc(m.Functions, func(f *ir.Function) bool { return library.SetsHandler(f.Name) || library.StartsThread(f.Name) })
	for _, g := range m.Globals {
		// A table that the program fills in as it declares it is rarely changed through a pointer, or by another file.
		isTable := (g.Data != "" || len(g.Addresses) > 0) && g.Size > m.Target.SizeOf(ir.I64)
		mayBeReached := g.Linkage != ir.Local || u.isHandedOut[g.Name]
		isWritten := slices.ContainsFunc(u.writers[g.Name], func(writer string) bool { return !u.isEarly[writer] })
		g.Notes.IsVariable = !g.ReadOnly && !g.Notes.Shape.IsHandle && (isWritten || mayBeReached && !isTable)
		g.Notes.IsRaced = isConcurrent && slices.ContainsFunc(u.writers[g.Name], u.mayRunAnyTime)
	}
	if isConcurrent {
		u.noteRacedMembers(m)
	}
}

func (u uses) noteRacedMembers(m *ir.Module) {
	m.RacedMembers = map[string]bool{}
	for _, f := range m.Functions {
		if !f.HasBody() || !u.mayRunAnyTime(f.Name) {
			continue
		}
		for in := range f.Instructions() {
			if in.Op == ir.Store && in.Tag.Member != "" {
				m.RacedMembers[in.Tag.Member] = true
			}
		}
	}
}

// findEarly marks the constructors that nothing else runs, and the local functions that only those lead to.
func (u uses) findEarly(m *ir.Module) {
	isLate := func(name string) bool { return !u.isEarly[name] }
	for hasGrown := len(m.Initializers) > 0; hasGrown; {
		hasGrown = false
		for _, f := range m.Functions {
			callers := u.callers[f.Name]
			isRun := slices.Contains(m.Initializers, f.Name) || f.Linkage == ir.Local && len(callers) > 0
			if isRun && isLate(f.Name) && !u.isHandedOut[f.Name] && !slices.ContainsFunc(callers, isLate) {
				u.isEarly[f.Name], hasGrown = true, true
			}
		}
	}
}

// mayRunAnyTime reports whether a function is handed out, or is called by one that is.
func (u uses) mayRunAnyTime(name string) bool {
	callers := graph.Components([]string{name}, func(name string) []string { return u.callers[name] })
	return slices.ContainsFunc(slices.Concat(callers...), func(name string) bool { return u.isHandedOut[name] })
}

func (u uses) add(f *ir.Function) {
	// within holds the symbol that each temporary points into. Each is assigned before it is used, in the order of the blocks.
	within := map[ir.Register]string{}
	for in := range f.Instructions() {
		for i, o := range in.Operands {
			symbol := o.Symbol
			if o.Kind == ir.RegisterOperand {
				symbol = within[o.Register()]
			}
			switch {
			case symbol == "":
			case in.Op == ir.Offset && f.Notes.RegisterName(in.Results[0]) == "":
				within[in.Results[0]] = symbol
			case in.Op == ir.Call && i == 0:
				if !slices.Contains(u.callers[symbol], f.Name) {
					u.callers[symbol] = append(u.callers[symbol], f.Name)
				}
			case i == 0 && (in.Op == ir.Store || in.Op == ir.Copy || in.Op == ir.Fill):
				u.writers[symbol] = append(u.writers[symbol], f.Name)
			case in.Op != ir.Load && in.Op != ir.Copy:
				u.isHandedOut[symbol] = true
			}
		}
	}
}
