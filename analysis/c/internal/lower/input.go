package lower

import (
	"slices"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/internal/program"
)

// maxInputCells bounds the cells that are followed from the top of a function.
const maxInputCells = 64

// inputPointer is what a pointer from the caller points to, and the variable that it is reached from.
type inputPointer struct {
	pointee ctype.Type
	owner   *symbol
}

// startWithAnyValue makes a variable an input, which a witness may pick if it is an
// integer. A pointer is taken to lead to an object of its own, whose members are inputs.
func (l *lowerer) startWithAnyValue(v *program.Variable, t ctype.Type, what string, owner *symbol) {
	switch {
	case t.Kind != ctype.Integer:
		if l.startUnknown(v, what); t.Kind == ctype.Pointer && !l.isMain {
			l.inputPointers[v] = inputPointer{*t.Elem, owner}
		}
	case l.Overflows(t):
		l.inputs = append(l.inputs, value{expr: v, typ: t})
	}
}

func (l *lowerer) startUnknown(v *program.Variable, what string) {
	l.entry.Statements = append(l.entry.Statements, assignment(v, unknownFor(v, what)))
}

func (l *lowerer) boundInputs() {
	for _, input := range l.inputs {
		least, greatest := input.typ.Limits()
		l.entry = &program.Block{Cond: and(lessEq(number(least), input.expr), lessEq(input.expr, number(greatest))), Then: l.entry}
	}
}

// isInput reports whether the caller sets an object, or other files do.
func (l *lowerer) isInput(s *symbol) bool {
	return s.isParameter || s.exported && !s.typ.Const && !l.isMain
}

// startCell makes a new cell an input if it can be, and else unknown.
func (l *lowerer) startCell(cell *watched, t ctype.Type) {
	v, name := cell.variable, l.inputName(cell.place)
	if name == "" {
		l.startUnknown(v, cell.what)
		return
	}
	owner := cell.place.root
	if owner == nil {
		owner = l.inputPointers[cell.operands[0]].owner
	}
	v.Name, v.Temporary, cell.first = name, false, 0
	l.inputCells++
	l.startWithAnyValue(v, t, cell.what, owner)
	l.aliases[name] = append(l.aliases[name], alias{cell, []*symbol{owner}})
}

// inputName names a place that is an input, or gives "". No two of those share
// storage: each has one path of members from a variable, and goes through no union or cast.
func (l *lowerer) inputName(p *place) string {
	if p == nil || p.overlaid || !p.typ.IsScalar() || slices.Contains(p.path, "[]") || l.inputCells == maxInputCells {
		return ""
	}
	members := strings.Join(p.path, ".")
	if p.root != nil {
		if !l.isInput(p.root) {
			return ""
		}
		return p.root.name + "." + members
	}
	pointer, _ := p.operands[0].(*program.Variable)
	switch from, isInput := l.inputPointers[pointer]; {
	case !isInput || len(p.operands) > 1 || !ctype.Same(from.pointee, p.base):
		return ""
	case members == "":
		return "*" + pointer.Name
	case pointer.Name[0] == '*':
		return "(" + pointer.Name + ")->" + members
	}
	return pointer.Name + "->" + members
}
