package calls

import (
	"slices"

	"lariat/analysis/internal/program"
)

// Borrowed returns the parameters that a body only reads and writes through, tests for null, and hands to callees that do the same.
// What such a parameter points to does not escape by the call. The body must have all its code, even that which never returns.
func Borrowed(body *program.Body) (borrowed program.Parameters) {
	// Each mention of a variable counts one up, and each that is harmless one down again.
	keeping := tally{}
	for _, b := range slices.Concat(program.SCCs(body.Entry)...) {
		for _, s := range b.Statements {
			keeping.statement(s)
		}
		keeping.expression(b.Cond)
		keeping.excuse(b.Cond)
	}
	for i, parameter := range body.Parameters {
		if body.Fixed[i] && parameter.IsPointer && parameter.IsPrivate() && keeping[parameter] == 0 {
			borrowed = borrowed.With(i)
		}
	}
	return borrowed
}

// tally counts the mentions of each variable by which its value may be kept.
type tally map[*program.Variable]int

func (t tally) statement(s program.Statement) {
	if _, isFact := s.(program.Given); isFact {
		return
	}
	program.MapStatement(s, t.expression)
	switch s := s.(type) {
	case program.Store:
		t.excuseAccess(s.To)
	case program.Call:
		for i, argument := range s.Arguments {
			if borrows(s.Callee, i) {
				t.excuse(argument)
			}
		}
	}
}

func (t tally) expression(whole program.Expr) program.Expr {
	program.Walk(whole, func(e program.Expr) {
		switch e := e.(type) {
		case *program.Variable:
			t[e]++
		case *program.Derived:
			if e.Kind == program.Load {
				t.excuseAccess(e)
			}
		case program.Not:
			t.excuse(e.Operand)
		case program.Binary:
			if null, isNumber := e.Right.(program.Number); isNumber && e.Op == program.Equal && null.Value.Sign() == 0 {
				t.excuse(e.Left)
			}
		}
	})
	return whole
}

func (t tally) excuseAccess(access *program.Derived) {
	if access.Place.Root == nil {
		t.excuse(access.Operands[0])
	}
}

// excuse is for a pointer that is used and not kept. The address of a member counts as the pointer to its struct.
func (t tally) excuse(pointer program.Expr) {
	switch pointer := pointer.(type) {
	case *program.Variable:
		t[pointer]--
	case *program.Derived:
		if pointer.Kind == program.Address {
			t.excuseAccess(pointer)
		}
	}
}

// borrows reports whether a callee keeps nothing of an argument. Its body has a say only if it could be copied in, and so shows all that it does.
func borrows(callee *program.Callee, index int) bool {
	if index >= len(callee.Borrows) {
		return false
	}
	return callee.Borrows[index] || callee.Body != nil && modRefOf(callee.Routine).Borrowed.Has(index)
}
