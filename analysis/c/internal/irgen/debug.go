package irgen

import (
	"slices"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/models"
	"lariat/analysis/c/internal/sema"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/ir"
)

// The functions here add the notes of debug mode on the module, its functions and its variables. In any other mode they do nothing.

// debugging is the state of debug mode for one module.
type debugging struct {
	models    *models.File
	datatypes map[ctype.Type]*ir.Datatype
	records   map[recordView]*ir.Datatype
	// namesakes holds the records that would have each key.
	namesakes map[string][]*ctype.Layout
	// computations counts the opaque instructions that only compute.
	computations int
}

func (l *lowering) startDebugging(unit *sema.Unit) {
	if unit.Debug == nil {
		return
	}
	l.debug = &debugging{
		models: models.Of(unit, Referent), datatypes: map[ctype.Type]*ir.Datatype{}, records: map[recordView]*ir.Datatype{},
		namesakes: map[string][]*ctype.Layout{},
	}
	l.module.Debug = unit.Debug
	unit.Debug.IsShared, unit.Debug.ReplacesLibrary = l.options.IsHeader, l.debug.models.ReplacesLibrary()
	for _, o := range unit.Entities {
		// A comment may name a constant that the code does not use, and the library may run a function that the code does not name.
		isConstant := o.Type.Const && o.Type.Kind == ctype.Integer
		if o.IsDefined && (isConstant || o.Variable.IsExposed || l.debug.models.MayBeRun(o)) {
			l.symbol(o)
		}
	}
}

// variableOf completes that of an object, or gives nil if it has none.
func (l *lowering) variableOf(o *sema.Object) *ir.Variable {
	v := o.Variable
	if v != nil && v.Type == nil {
		v.Type, v.IsConstant = l.datatypeOf(o.Type), o.Type.Const
		// Nothing else can find a local whose address is not taken, and so nothing can change it.
		v.IsVolatile = o.Type.Volatile && (o.IsStatic || o.IsAddressed || !sema.IsScalar(o.Type))
	}
	return v
}

func (l *lowering) globalVariable(o *sema.Object) *ir.Variable {
	if l.debug == nil {
		return nil
	}
	if o.Variable == nil {
		o.Variable = &ir.Variable{Name: "a literal", IsTemporary: true}
	}
	v := l.variableOf(o)
	isMacro := o.IsUndeclared && syntax.IsMacroName(v.Name) && !o.IsAssigned && !o.IsAimedAt
	v.IsConstant = v.IsConstant || o.Text != "" || isMacro
	v.IsGlobal = v.IsGlobal || o.IsUndeclared
	// Assembly may name one that is `used`, and the linker's symbols lead to all that is in a section.
	v.IsExposed = v.IsExposed || !v.IsConstant && slices.ContainsFunc(o.Attributes, isExposing)
	return v
}

func (g *generator) startNotes(o *sema.Object) {
	// An alias has a copy of the body, which is not judged a second time.
	if g.body.Debug == nil || o.Body != g.body {
		return
	}
	notes, name := g.body.Debug, o.Variable.Name
	g.notes = notes
	g.b.Debug(notes)
	notes.IsPrivate = o.IsInternal && !g.options.IsHeader
	notes.IsHandler = g.debug.models.IsHandler(o)
	notes.IsExposed = o.Variable.IsExposed || o.Linkage == ir.Weak || slices.ContainsFunc(o.Attributes, isExposing)
	// A copy of a struct may become `memcpy`, and `printf` may end in `puts` or in `_write`.
	isReserved := strings.HasPrefix(name, "_") && !strings.HasPrefix(name, "__VERIFIER_")
	notes.ServesSystem = !o.IsInternal && (isReserved || slices.Contains(usedByCompilers, name))

	switch result := *g.body.Type.Elem; {
	case sema.IsScalar(result):
		notes.Results = []*ir.Datatype{g.datatypeOf(result)}
	case sema.InMemory(result):
		g.b.Declare(g.b.Parameter(0), &ir.Variable{Name: name + "()", Type: g.datatypeOf(result), IsTemporary: true, IsIndirect: true})
	}
}

var usedByCompilers = strings.Fields("memcpy memmove memset memcmp puts putchar fputc fwrite")

// isExposing knows the attributes by which a function or a variable is reached other than by its name.
func isExposing(attribute string) bool {
	return slices.Contains(strings.Fields("constructor destructor used retain section asm interrupt"), attribute)
}

func (g *generator) finishNotes() {
	if g.notes == nil {
		return
	}
	for _, loop := range g.notes.Loops {
		if loop == g.body.Dispatch {
			loop.Head = g.dispatch
		} else {
			loop.Head = g.blocks[g.body.Heads[loop]]
		}
	}
}

// declare notes the variable that a register or a slot is the home of.
func (g *generator) declare(home ir.Operand, o *sema.Object) {
	if g.notes == nil || o.Variable == nil {
		return
	}
	v := g.variableOf(o)
	v.IsIndirect = v.IsIndirect || home.Kind == ir.RegisterOperand && sema.InMemory(o.Type)
	g.b.Declare(home, v)
}

// declareResult is for the register that both arms of a conditional expression set.
func (g *generator) declareResult(register ir.Operand, e *sema.Expression) {
	if g.notes == nil {
		return
	}
	t := e.Type
	if sema.InMemory(t) {
		t = ctype.PointerTo(t)
	}
	g.b.Declare(register, &ir.Variable{Name: spell(e).Name, Type: g.datatypeOf(t), IsTemporary: true})
}

// innerBlock adds a block that starts in the middle of an expression.
func (g *generator) innerBlock() ir.Label {
	block := g.b.NewBlock()
	if g.notes != nil {
		g.notes.InExpression = append(g.notes.InExpression, block)
	}
	return block
}
