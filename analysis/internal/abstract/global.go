package abstract

import (
	"math/big"
	"slices"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/project"
)

// sharedStorage returns that of a global.
func (b *builder) sharedStorage(source *ir.Variable) *storage {
	if known := b.shared[source]; known != nil {
		return known
	}
	g := b.globals[source]
	s := b.newStorage(source)
	s.global, b.shared[source] = g, s
	isPrivate := g.IsPrivate() && !b.module.Debug.IsShared
	isAddressed := b.survey.Addressed[g.Name]

	o := s.object
	o.Shared, o.Const = true, source.IsConstant && !source.IsVolatile
	o.Reachable = !g.IsPrivate() || !source.Type.IsScalar() || isAddressed
	o.Volatile = o.Volatile || b.handlerOf(source) != nil
	o.IsInput = !g.IsPrivate() && !o.Const && !b.isMain && b.input.Entry == "" && !b.isSafe()
	if !o.Volatile && (o.Const || isPrivate && !isAddressed && !b.survey.Assigned[g.Name]) {
		s.constant = b.firstValue(g)
	}
	return s
}

// handlerOf returns a function that may write a global at any time, or nil.
func (f *file) handlerOf(global *ir.Variable) *project.Node {
	at := slices.IndexFunc(f.handlers, func(handler *project.Node) bool { return handler.Shows(global.Name) })
	if at < 0 {
		return nil
	}
	return f.handlers[at]
}

func (b *builder) whyVolatile(s *storage) program.Cause {
	if s.source.IsVolatile || s.source.IsRaced {
		return describe(s.source)
	}
	return program.Cause{Kind: program.Handled, Subject: s.source.Name, Other: b.handlerOf(s.source).Debug.Name}
}

// startGlobal says what a global holds when a run of the graph starts.
func (b *builder) startGlobal(s *storage) {
	first := b.firstValue(s.global)
	switch {
	case b.startsProgram && first != nil && b.keepsFirstValue(s):
		b.entry.Statements = append(b.entry.Statements, program.Set(s.variable, number(first)))
	case s.object.IsInput:
		b.startAsInput(s)
	default:
		// Not every value need be one that the program ever gives it.
		b.startUnknown(s)
	}
}

// keepsFirstValue reports whether no other file can have changed a variable before the program starts.
func (b *builder) keepsFirstValue(s *storage) bool {
	if b.input.KeepsFirstValue == nil || s.object.Const {
		return true
	}
	b.usesProject = true
	return b.input.KeepsFirstValue(b.ctx, s.source.Name)
}

// firstValue returns the one that an integer starts with, or nil.
func (f *file) firstValue(g *ir.Global) *big.Int {
	t := g.Notes.Variable.Type
	if !t.IsInteger() || !hasKnownData(g) {
		return nil
	}
	return f.integerAt(g, 0, t)
}

func hasKnownData(g *ir.Global) bool {
	return !g.IsExternal && g.Opaque == "" && g.Linkage != ir.Weak && !g.Notes.MayDiffer && len(g.Addresses) == 0
}

// integerAt reads one from the initial data of a global.
func (f *file) integerAt(g *ir.Global, offset int64, t *ir.Datatype) *big.Int {
	bytes := make([]byte, t.Size)
	copy(bytes, g.Data[min(offset, int64(len(g.Data))):])
	if !f.module.Target.BigEndian {
		slices.Reverse(bytes)
	}
	return wrapped(new(big.Int).SetBytes(bytes), t)
}

// table is what is known of a constant array of integers.
type table struct {
	bounds program.Range
	first  *big.Int
}

// longestTable is the length of the longest that is read.
const longestTable = 1024

// tableOf returns the one that some storage is, or nil.
func (f *file) tableOf(s *storage) *table {
	t := s.source.Type
	isTable := s.object.Const && t.Kind == ir.ArrayType && t.Element.Kind == ir.IntegerType && 0 < t.Length && t.Length <= longestTable
	if !isTable || !hasKnownData(s.global) {
		return nil
	}
	if f.tables[s.global] == nil {
		values := make([]*big.Int, t.Length)
		for i := range values {
			values[i] = f.integerAt(s.global, int64(i)*t.Element.Size, t.Element)
		}
		f.tables[s.global] = &table{spanning(values...), values[0]}
	}
	return f.tables[s.global]
}
