package hangtest

import (
	"fmt"
	"strings"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/ir"
)

// stores gives its value to each variable in memory that does not have it already.
func (w *writer) stores() (lines []string) {
	for _, v := range w.Inputs.Used {
		if v.Kind == input.Distance || !w.isInMemory(v.In) || w.isPreset(v) {
			continue
		}
		what := w.Inputs.NameOf(v, input.C) + " = " + w.Inputs.ValueOf(v, input.C)
		lines = append(lines, fmt.Sprintf("LARIAT_SET(%s, %d, %s, %s); %s", w.address(v.In), v.Offset, typeOf(v), w.value(v), comment(what)))
	}
	return lines
}

// isInMemory tells the objects that the program stores into from those that it passes, returns or opens.
func (w *writer) isInMemory(o *input.Object) bool {
	switch o.Kind {
	case input.Pointee:
		return !o.Owner.Shape.IsHandle
	case input.Parameter:
		return o.Shape.Kind == ir.RecordShape
	}
	return o.Kind == input.Global
}

// isPreset reports whether a variable has the run's value without a store.
func (w *writer) isPreset(v *input.Variable) bool {
	var preset uint64
	if g := v.In.Global; g != nil {
		for i := range v.Size {
			at := v.Offset + v.Size - 1 - i
			if w.Inputs.Target.BigEndian {
				at = v.Offset + i
			}
			if preset <<= 8; 0 <= at && at < int64(len(g.Data)) {
				preset |= uint64(g.Data[at])
			}
		}
	}
	return w.Inputs.Values.Of(v) == preset
}

// address returns an expression for that of an object, and makes the object at the first call.
func (w *writer) address(o *input.Object) string {
	if w.names[o] != "" {
		return w.names[o]
	}
	switch {
	case o.Kind == input.Global:
		w.names[o] = w.global(o)
	case o.Owner != nil && o.Owner.Shape.Kind == ir.CodeShape:
		w.names[o] = "(void *)" + w.standIn(o)
	default:
		name := w.identifier(w.Inputs.Spell(o, input.C))
		w.names[o], w.declarations = name, append(w.declarations, "static void *"+name+";")
		w.setup = append(w.setup, name+" = "+w.storage(o)+";")
	}
	return w.names[o]
}

func (w *writer) global(o *input.Object) string {
	g := o.Global
	switch {
	case strings.Contains(g.Name, "."):
		w.refuse("the run needs a value in `%s`, which is static in a function", o.Name)
	case o.Module == w.modules[0] && !g.IsExternal:
		return "&" + w.own(g.Name)
	case g.Linkage == ir.Local:
		w.refuse("the run needs a value in `%s`, which is static in %s", o.Name, o.Module.Name)
	}
	return w.symbol(g.Name)
}

// symbol gives the program a name for what the linker knows, whether or not the file declares it.
func (w *writer) symbol(name string) string {
	alias := w.identifier(name)
	w.declarations = append(w.declarations, fmt.Sprintf("extern char %s[] __asm__(%s);", alias, literal([]byte(name))))
	return alias
}

// storage returns an expression that makes an object.
func (w *writer) storage(o *input.Object) string {
	if o.Owner != nil && o.Owner.Shape.IsHandle {
		return w.stream(o)
	}
	if o.IsCast && o.Module.IsLibrary && o.Shape.Kind == ir.RecordShape {
		w.refuse("`%s` is used as an object of the C library's, which its type does not show", w.Inputs.Spell(o, input.C))
	}
	first, end := int64(0), max(1, w.Extents[o])
	if o.Shape != nil {
		end = max(end, o.Shape.Size)
	}
	for _, v := range w.Inputs.Used {
		if v.In == o {
			first, end = min(first, v.Offset), max(end, v.Offset+v.Size)
		}
		if v.Link == o && w.Inputs.Values.Of(v) != 0 {
			first, end = min(first, w.distance(v)), max(end, w.distance(v))
		}
	}
	return fmt.Sprintf("lariat_new(%d, %d)", -first, end)
}

// distance returns the offset in bytes at which a linked pointer leads into its object.
func (w *writer) distance(v *input.Variable) int64 {
	elements := ir.Signed(w.Inputs.Values.Of(v.Distance), v.Distance.Width())
	if v.Shape.Element == nil {
		return elements
	}
	return elements * max(1, v.Shape.Element.Size)
}

// limitAllocations returns the line that makes them fail from the same one on as in the run, if any does.
func (w *writer) limitAllocations() []string {
	for _, v := range w.Inputs.Used {
		if v.In.Kind == input.Allocations && w.Inputs.Values.Of(v) != 0 {
			w.need("limit", "allocation")
			return []string{fmt.Sprintf("lariat_allocations_left = %d; %s", v.Offset, comment(w.Inputs.NameOf(v, input.C)+", and so do all after it"))}
		}
	}
	return nil
}
