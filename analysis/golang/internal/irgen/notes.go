package irgen

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/golang/internal/models"
	"lariat/analysis/internal/ir"
	"lariat/internal/source"
)

// annotate gives a function its traits and, if it is of the file's package, the notes that a run needs to start in it.
func (g *generator) annotate(f *ir.Function, fn *ssa.Function) {
	owner := g.ownerOf(fn)
	if g.isLibrary(owner) {
		f.Traits = models.TraitsOf(f.Name)
	}
	if owner != g.Root {
		return
	}
	f.Notes.Title, _, _ = strings.Cut(outermost(fn).Name(), "[")
	if syntax := fn.Syntax(); syntax != nil && g.isInFile(syntax.Pos()) {
		f.Notes.Extent = source.Span{Start: int(syntax.Pos() - g.Syntax.FileStart), End: int(syntax.End() - g.Syntax.FileStart)}
	}
	f.Notes.StartsProgram = g.Root.Pkg.Name() == "main" && fn == g.Root.Func("main")
	f.Notes.IsClosed = g.uses().isClosed(fn)
	for _, caller := range g.uses().callers[fn] {
		attempt(func() { f.Notes.Callers = append(f.Notes.Callers, g.code(caller).Symbol) })
	}
	attempt(func() { f.Notes.Parameters = g.parametersOf(fn) })
}

// parametersOf follows the order of [generator.signatureOf].
func (g *generator) parametersOf(fn *ssa.Function) (list []ir.Parameter) {
	for _, p := range fn.Params {
		list = append(list, ir.Parameter{Name: p.Name(), Shape: g.noteOf(p.Type()), ByAddress: g.shapeOf(p.Type()).inMemory})
	}
	for result := range fn.Signature.Results().Variables() {
		if g.shapeOf(result.Type()).inMemory {
			list = append(list, ir.Parameter{Shape: g.noteOf(result.Type()), ByAddress: true})
		}
	}
	if len(fn.FreeVars) == 0 {
		return list
	}
	var captured []ssa.Value
	for _, v := range fn.FreeVars {
		captured = append(captured, v)
	}
	offsets, size := g.closureLayout(captured)
	closure := &ir.Shape{Kind: ir.RecordShape, Size: size}
	for i, v := range fn.FreeVars {
		closure.Fields = append(closure.Fields, ir.Field{Name: "&" + v.Name(), Offset: offsets[i], Shape: g.noteOf(v.Type()), IsFixed: true})
	}
	return append(list, ir.Parameter{Shape: closure, ByAddress: true})
}

// viewOf describes the results of a call that a search may have to make up. It returns nil for any other.
func (f *function) viewOf(c *ssa.CallCommon) (view *ir.View) {
	if c.StaticCallee() != nil && f.ownerOf(f.source) != f.Root {
		return nil
	}
	attempt(func() {
		results := &ir.Shape{Kind: ir.RecordShape}
		for result := range c.Signature().Results().Variables() {
			if s := f.shapeOf(result.Type()); !s.inMemory {
				offset := roundUp(results.Size, s.align)
				results.Fields, results.Size = append(results.Fields, ir.Field{Offset: offset, Shape: f.noteOf(result.Type())}), offset+s.size
			}
		}
		view = &ir.View{Shape: results}
		if c.IsInvoke() {
			view.Method = c.Method.Name()
		}
	})
	return view
}

// noteOf returns the shape that package ir has for a type.
func (g *generator) noteOf(t types.Type) *ir.Shape {
	g.hasNoted = true
	name := g.typeName(t)
	if g.notes[name] == nil {
		s := &ir.Shape{Size: g.shapeOf(t).size, Name: g.spelling(t)}
		g.notes[name] = s
		// A type that leads to one which is not known stays blank.
		if attempt(func() { g.fillNote(s, t) }) != "" {
			*s = ir.Shape{Size: s.Size}
		}
	}
	return g.notes[name]
}

func (g *generator) fillNote(s *ir.Shape, t types.Type) {
	switch u := t.Underlying().(type) {
	case *types.Basic:
		g.fillBasicNote(s, u)
	case *types.Pointer:
		s.Kind, s.Element = ir.PointerShape, g.noteOf(u.Elem())
	case *types.Slice:
		s.Kind, s.Element = ir.SliceShape, g.noteOf(u.Elem())
	case *types.Array:
		s.Kind, s.Element = ir.ArrayShape, g.noteOf(u.Elem())
	case *types.Struct:
		s.Kind, s.Fields = ir.RecordShape, g.fieldNotes(t, u)
	case *types.Signature:
		s.Kind, s.Cases = ir.ClosureShape, g.functionsFor(u)
	case *types.Interface:
		s.Kind, s.IsError = ir.InterfaceShape, types.Identical(t, types.Universe.Lookup("error").Type())
		s.Cases = g.implementationsOf(t, u)
		for method := range u.Methods() {
			s.Methods = append(s.Methods, ir.Method{Name: method.Name(), IsModelled: g.streamMethod(method) != ""})
		}
	case *types.Chan:
		s.Kind, s.IsHandle = ir.PointerShape, true
		s.Element = g.runtimeNote("channel", map[string]ir.Field{
			"capacity": g.fixedWord(1), "size": g.fixedWord(g.shapeOf(u.Elem()).size),
			"buffer":   {Shape: g.noteOf(types.NewPointer(u.Elem())), IsFixed: true},
			"isClosed": {Name: "closed", Shape: g.noteOf(types.Typ[types.Bool])},
		})
	case *types.Map:
		key := &ir.Shape{Kind: ir.SymbolShape, Size: g.wordSize(), Cases: []ir.Case{{Symbol: g.descriptor(u.Key()).Symbol}}}
		s.Kind, s.IsHandle = ir.PointerShape, true
		s.Element = g.runtimeNote("Table", map[string]ir.Field{"key": {Shape: key, IsFixed: true}, "valueSize": g.fixedWord(g.shapeOf(u.Elem()).size)})
	}
}

func (g *generator) fillBasicNote(s *ir.Shape, t *types.Basic) {
	switch {
	case isString(t):
		s.Kind, s.Element = ir.SliceShape, &ir.Shape{Kind: ir.IntegerShape, Name: "byte", Size: 1, IsCharacter: true}
	case has(t, types.IsBoolean):
		s.Kind, s.Constants = ir.IntegerShape, []ir.NamedConstant{{Name: "false"}, {Name: "true", Bits: 1}}
	case has(t, types.IsInteger):
		s.Kind, s.IsSigned = ir.IntegerShape, isSigned(t)
	case has(t, types.IsFloat):
		s.Kind = ir.FloatShape
	case has(t, types.IsComplex):
		half := &ir.Shape{Size: s.Size / 2}
		s.Kind, s.Fields = ir.RecordShape, []ir.Field{{Shape: half}, {Offset: half.Size, Shape: half}}
	}
}

// fieldNotes leaves the private fields of the standard library at zero, since only its own code keeps them valid.
func (g *generator) fieldNotes(t types.Type, record *types.Struct) (fields []ir.Field) {
	for i, offset := range g.shapeOf(t).offsets {
		declared := record.Field(i)
		field := ir.Field{Name: declared.Name(), Offset: offset, Member: memberName(t, declared)}
		field.IsHidden = !declared.Exported()
		field.IsPrivate = field.IsHidden && declared.Pkg() != g.Root.Pkg
		use, isOpen := models.OpenFields[field.Member]
		switch {
		case declared.Name() == "_" || field.IsPrivate && !isOpen && g.isLibrary(g.Of(declared.Pkg())):
			field.Shape, field.IsFixed = g.blankNote(declared.Type()), true
		case field.IsPrivate && use.Length > 0:
			buffer := *g.noteOf(declared.Type())
			buffer.Constants = []ir.NamedConstant{{Bits: uint64(use.Length)}}
			field.Shape, field.IsFixed = &buffer, true
		default:
			field.Shape = g.noteOf(declared.Type())
		}
		fields = append(fields, field)
	}
	return fields
}

// blankNote has a type's scalars, so that a value still fills its registers.
func (g *generator) blankNote(t types.Type) *ir.Shape {
	layout := g.shapeOf(t)
	if layout.inMemory {
		return &ir.Shape{Size: layout.size}
	}
	s := &ir.Shape{Kind: ir.RecordShape, Size: layout.size}
	for _, p := range layout.parts {
		s.Fields = append(s.Fields, ir.Field{Offset: p.offset, Shape: &ir.Shape{Size: g.target.SizeOf(p.scalar)}, IsFixed: true})
	}
	return s
}

func (g *generator) fixedWord(n int64) ir.Field {
	return ir.Field{IsFixed: true, Shape: &ir.Shape{Kind: ir.IntegerShape, Size: g.wordSize(), Constants: []ir.NamedConstant{{Bits: uint64(n)}}}}
}

// runtimeNote describes a struct of the runtime's model. The fields that are not given are zeros.
func (g *generator) runtimeNote(name string, given map[string]ir.Field) *ir.Shape {
	t := g.Runtime.Pkg.Scope().Lookup(name).Type()
	s := &ir.Shape{Kind: ir.RecordShape, Size: g.shapeOf(t).size}
	for i, offset := range g.shapeOf(t).offsets {
		declared := t.Underlying().(*types.Struct).Field(i)
		field, isGiven := given[declared.Name()]
		if !isGiven {
			field = ir.Field{Shape: g.blankNote(declared.Type()), IsFixed: true}
		}
		field.Offset = offset
		s.Fields = append(s.Fields, field)
	}
	return s
}

// spelling returns how a test in the file's package would write a type, or "" if it cannot.
func (g *generator) spelling(t types.Type) string {
	if !g.isNameable(t) {
		return ""
	}
	return types.TypeString(t, func(p *types.Package) string {
		if p == g.Root.Pkg {
			return ""
		}
		return p.Name()
	})
}

func (g *generator) isNameable(t types.Type) bool {
	isVisible := func(name *types.TypeName) bool {
		return name.Pkg() == nil || name.Parent() == name.Pkg().Scope() && (name.Pkg() == g.Root.Pkg || name.Exported())
	}
	all := func(list ...types.Type) bool {
		return !slices.ContainsFunc(list, func(part types.Type) bool { return !g.isNameable(part) })
	}
	switch t := t.(type) {
	case *types.Alias:
		return isVisible(t.Obj()) && all(slices.Collect(t.TypeArgs().Types())...)
	case *types.Named:
		return isVisible(t.Obj()) && all(slices.Collect(t.TypeArgs().Types())...)
	case *types.Map:
		return all(t.Key(), t.Elem())
	case *types.Signature:
		return all(typesOf(t.Params())...) && all(typesOf(t.Results())...)
	case interface{ Elem() types.Type }:
		return all(t.Elem())
	}
	return true
}
