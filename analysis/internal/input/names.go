package input

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"lariat/analysis/internal/ir"
)

// Syntax is that in which places and values are spelt.
type Syntax uint8

// The syntaxes.
const (
	C Syntax = iota
	Go
)

// NameOf spells a variable as the code would, as in `s->items[0].size` or `len(text)`.
func (s *State) NameOf(v *Variable, syntax Syntax) string {
	place := s.placeOf(v, syntax)
	if v.Kind == Length {
		return "len(" + place + ")"
	}
	return place
}

// placeOf spells the scalar, the slice or the interface that a variable is, or is a part of.
func (s *State) placeOf(v *Variable, syntax Syntax) string {
	o, path := v.In, v.Path
	steps := spellSteps(path.Steps)
	switch {
	case o.Kind == Allocations:
		return fmt.Sprintf("allocation %d fails", v.Offset+1)
	case path.IsRaw:
		return fmt.Sprintf("%d bytes at offset %d of %s", v.Size, v.Offset, s.Spell(o, syntax))
	case o.Kind != Pointee && (path.Cast == nil || path.CastStart == 0):
		if len(path.Steps) > 0 && path.Steps[0].Field != nil && o.Name == "" {
			return strings.TrimPrefix(steps, ".")
		}
		return s.Spell(o, syntax) + steps
	}
	pointer, shape := s.Spell(o, syntax), o.Shape
	isIndexed := path.Index != 0 || o.Owner != nil && o.Owner.Shape.Kind == ir.SliceShape
	if path.Cast != nil {
		shape = path.Cast
		if path.CastStart != 0 {
			pointer = fmt.Sprintf("((char *)%s + %d)", pointer, path.CastStart)
		}
	}
	if (path.Cast != nil || o.IsCast) && shape.Name != "" {
		pointer = "((" + shape.Name + " *)" + pointer + ")"
	}
	switch {
	case isIndexed || syntax == C && (shape.Kind != ir.RecordShape && (shape.Size == 1 || s.hasElements(o))):
		return fmt.Sprintf("%s[%d]%s", pointer, path.Index, steps)
	case strings.HasPrefix(pointer, "&"):
		return pointer[1:] + steps
	case steps == "":
		return "*" + pointer
	case syntax == Go:
		return pointer + steps
	}
	return pointer + "->" + strings.TrimPrefix(steps, ".")
}

// hasElements reports whether the run has read more than the first of an object's.
func (s *State) hasElements(o *Object) bool {
	return slices.ContainsFunc(s.Used, func(v *Variable) bool { return v.In == o && v.Path.Index != 0 })
}

// Spell returns the name of a root, or the pointer that leads to any other object.
func (s *State) Spell(o *Object, syntax Syntax) string {
	switch o.Kind {
	case Pointee:
		pointer := s.placeOf(o.Owner, syntax)
		if strings.HasPrefix(pointer, "*") {
			pointer = "(" + pointer + ")"
		}
		if o.Case != nil && o.Case.Name != "" {
			pointer += ".(" + o.Case.Name + ")"
		}
		return pointer
	case Results:
		return strings.TrimSuffix(s.Spell(o.Receiver, syntax)+"."+o.Name, ".") + "()"
	case Assumed:
		return o.Name[strings.LastIndexAny(o.Name, "./)")+1:] + "()"
	case File:
		if o.Receiver != nil {
			return s.Spell(o.Receiver, syntax)
		}
	}
	return o.Name
}

func spellSteps(steps []Step) string {
	var text strings.Builder
	for _, step := range steps {
		switch {
		case step.Field == nil:
			fmt.Fprintf(&text, "[%d]", step.Index)
		case step.Field.Name != "":
			text.WriteString("." + step.Field.Name)
		}
	}
	return text.String()
}

// ValueOf spells the value that a variable has in the run.
func (s *State) ValueOf(v *Variable, syntax Syntax) string {
	value, shape := s.Values.Of(v), v.Shape
	switch {
	case v.Kind == Choice:
		return s.spellChoice(v, value, syntax)
	case v.Kind != Number:
		return strconv.FormatInt(ir.Signed(value, v.Width()), 10)
	case shape.Kind == ir.FloatShape:
		number := ir.FloatValue(ir.Type{Kind: ir.FloatKind, Bits: uint8(v.Width())}, value)
		if number == math.Trunc(number) && math.Abs(number) < 1e18 {
			return strconv.FormatFloat(number, 'f', -1, 64)
		}
		return strconv.FormatFloat(number, 'g', -1, v.Width())
	case shape.IsCharacter && value != '`' && (' ' <= value && value <= '~' || value == '\n' || value == '\t' || value == '\r'):
		return strconv.QuoteRune(rune(value))
	}
	return spellInteger(shape, value, v.Width())
}

func spellInteger(shape *ir.Shape, value uint64, width int) string {
	if at := slices.IndexFunc(shape.Constants, func(c ir.NamedConstant) bool { return c.Bits == value && c.Name != "" }); at >= 0 {
		return shape.Constants[at].Name
	}
	if shape.IsSigned {
		return strconv.FormatInt(ir.Signed(value, width), 10)
	}
	return strconv.FormatUint(value, 10)
}

func (s *State) spellChoice(v *Variable, option uint64, syntax Syntax) string {
	switch {
	case option == 0 && syntax == C:
		return "NULL"
	case option == 0:
		return "nil"
	case v.Link != nil:
		return s.Spell(v.Link, syntax) + " + " + s.ValueOf(v.Distance, syntax)
	case len(v.Shape.Cases) > 0 && v.Shape.Cases[option-1].Name != "" && v.Shape.Kind == ir.InterfaceShape:
		return "a " + v.Shape.Cases[option-1].Name
	case len(v.Shape.Cases) > 0 && v.Shape.Cases[option-1].Name != "":
		return v.Shape.Cases[option-1].Name
	case syntax == C:
		return "non-null"
	}
	return "non-nil"
}
