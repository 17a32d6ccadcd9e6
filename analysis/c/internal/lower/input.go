package lower

import (
	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/internal/program"
)

// startWithAnyValue makes a variable an input, which a witness may pick if it is an
// integer. A pointer is taken to lead to an object of its own, whose members are inputs.
func (l *lowerer) startWithAnyValue(v *program.Variable, s *symbol) {
	switch t := s.typ; {
	case t.Kind != ctype.Integer:
		if l.startUnknown(v, describe(s)); t.Kind == ctype.Pointer && !l.isMain {
			l.inputPointers[v] = l.typeKey(*t.Elem)
		}
	case l.Overflows(t):
		l.inputs = append(l.inputs, value{expr: v, typ: t})
	}
}

func (l *lowerer) startUnknown(v *program.Variable, what string) {
	l.entry.Statements = append(l.entry.Statements, program.Set(v, v.Forgotten(what)))
}

func (l *lowerer) boundInputs(f *program.Function) {
	for _, input := range l.inputs {
		least, greatest := input.typ.Limits()
		f.Entry = &program.Block{Cond: and(lessEq(number(least), input.expr), lessEq(input.expr, number(greatest))), Then: f.Entry}
	}
}

// keepsFirstValue reports whether no other file can have changed a variable before the program starts.
func (l *lowerer) keepsFirstValue(s *symbol) bool {
	if l.file.KeepsFirstValue == nil || s.typ.Const {
		return true
	}
	l.usesProject = true
	return l.file.KeepsFirstValue(l.ctx, s.name)
}

// isInput reports whether the caller sets an object, or other files do.
func (l *lowerer) isInput(s *symbol) bool {
	return s.isParameter || s.exported && !s.typ.Const && !l.isMain && l.file.Entry == ""
}
