package project

import "lariat/analysis/internal/ir"

// A call through a pointer has known targets only where the code shows all of them, as a constant table does.

// noteTableRead is for a load. If it is from such a table, its result can only be one of the addresses there.
func (r *reader) noteTableRead(load *ir.Instruction) {
	g, result := r.globals[r.addressOf(load.Operands[0]).symbol], load.Results[0]
	if g == nil || r.isSafe || !r.isTemporary(result) || r.node.Registers[result] != ir.Pointer || !isConstantTable(g) {
		return
	}
	var targets []string
	for _, address := range g.Addresses {
		// An address of data is no target, since to call it is an error.
		if r.globals[address.Symbol] == nil {
			targets = withNew(targets, address.Symbol)
		}
	}
	r.node.tableTargets[result] = targets
}

// isConstantTable reports whether a global surely holds its first value, and all the pointers in that are null or have names.
func isConstantTable(g *ir.Global) bool {
	v := g.Notes.Variable
	isKnown := !g.IsExternal && g.Opaque == "" && g.Linkage != ir.Weak && !g.Notes.MayDiffer
	return isKnown && v.IsConstant && !v.IsVolatile && !hasNumberAsPointer(g, v.Type, 0)
}

// hasNumberAsPointer reports whether a part of a global may have a pointer that is only a number, as one to a routine in ROM is.
func hasNumberAsPointer(g *ir.Global, t *ir.Datatype, offset int64) bool {
	switch t.Kind {
	case ir.PointerType:
		for _, b := range []byte(g.Data[min(offset, int64(len(g.Data))):min(offset+t.Size, int64(len(g.Data)))]) {
			if b != 0 {
				return true
			}
		}
	case ir.ArrayType:
		for at := offset; t.Element.Size > 0 && at < min(offset+t.Size, int64(len(g.Data))); at += t.Element.Size {
			if hasNumberAsPointer(g, t.Element, at) {
				return true
			}
		}
	case ir.RecordType:
		for _, member := range t.Members {
			if member.Offset >= 0 && hasNumberAsPointer(g, member.Type, offset+member.Offset) {
				return true
			}
		}
	default:
	}
	return false
}

// tableTargetsOf returns the symbols of all the functions that a call through a pointer can run, or nil if they are not known.
func (n *Node) tableTargetsOf(call *ir.Instruction) []string {
	if callee := call.Operands[0]; callee.Kind == ir.RegisterOperand {
		return n.tableTargets[callee.Register()]
	}
	return nil
}
