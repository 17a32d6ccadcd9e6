package hangtest

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/ir"
)

var wordPattern = regexp.MustCompile(`\w+`)

// identifier makes a new one from the words of a text. Two underscores keep it apart from the support's.
func (w *writer) identifier(text string) string {
	stem := "lariat__" + strings.Join(wordPattern.FindAllString(text, -1), "_")
	name := stem
	for i := 2; w.isTaken[name]; i++ {
		name = stem + "_" + strconv.Itoa(i)
	}
	w.isTaken[name] = true
	return name
}

// comment keeps any text inside one.
func comment(text string) string {
	text = strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
	return "/* " + strings.ReplaceAll(text, "*/", "* /") + " */"
}

// literal spells bytes as a string. Its escapes have three digits, so that they cannot take in the next character.
func literal(data []byte) string {
	var text strings.Builder
	for _, b := range data {
		if b < ' ' || b > '~' || strings.IndexByte(`"\?`, b) >= 0 {
			fmt.Fprintf(&text, `\%03o`, b)
		} else {
			text.WriteByte(b)
		}
	}
	return `"` + text.String() + `"`
}

var (
	integerTypes = map[int64]string{1: "char", 2: "short", 4: "int", 8: "long long", 16: "__int128"}
	floatTypes   = map[int64]string{4: "float", 8: "double"}
)

// typeOf names a type that is stored and passed as a variable's is.
func typeOf(v *input.Variable) string {
	switch {
	case v.Kind == input.Choice:
		return "void *"
	case isFloat(v):
		return floatTypes[v.Size]
	case !v.Shape.IsSigned:
		return "unsigned " + integerTypes[v.Size]
	case v.Size == 1:
		return "signed char"
	}
	return integerTypes[v.Size]
}

func isFloat(v *input.Variable) bool {
	return v.Shape.Kind == ir.FloatShape && floatTypes[v.Size] != ""
}

// scalarIn returns the variable of a parameter or a result that is in a register, or nil if it was not read.
func (w *writer) scalarIn(o *input.Object) *input.Variable {
	at := slices.IndexFunc(w.Inputs.Used, func(v *input.Variable) bool { return v.In == o && v.Kind != input.Distance })
	if at < 0 {
		return nil
	}
	return w.Inputs.Used[at]
}

func (w *writer) scalarOf(o *input.Object) string {
	if v := w.scalarIn(o); v != nil {
		return w.value(v)
	}
	return "0"
}

// value returns an expression for that of a variable, and makes the object that it leads to.
func (w *writer) value(v *input.Variable) string {
	bits := w.Inputs.Values.Of(v)
	switch {
	case v.Kind != input.Choice:
		return number(v, bits)
	case bits == 0:
		return "(void *)0"
	case v.Link != nil:
		return fmt.Sprintf("(void *)((char *)%s + %d)", w.address(v.Link), w.distance(v))
	case v.Shape.Kind == ir.CodeShape && v.Shape.Cases[bits-1].Symbol != ir.StandIn:
		return "(void *)" + w.symbol(v.Shape.Cases[bits-1].Symbol)
	}
	return w.address(w.Inputs.Pointee(v))
}

func number(v *input.Variable, bits uint64) string {
	if isFloat(v) {
		return float(v, bits)
	}
	text, suffix := strconv.FormatUint(bits, 10), ""
	if v.Shape.IsSigned {
		text = strconv.FormatInt(ir.Signed(bits, min(v.Width(), 64)), 10)
	} else if bits > math.MaxInt32 {
		suffix = "U"
	}
	// A function with no prototype would not widen its argument.
	if v.Size >= 8 {
		suffix += "LL"
	}
	return text + suffix
}

func float(v *input.Variable, bits uint64) string {
	x := ir.FloatValue(ir.Type{Kind: ir.FloatKind, Bits: uint8(v.Width())}, bits)
	switch text := strconv.FormatFloat(x, 'g', -1, 64); {
	case math.IsNaN(x):
		return `__builtin_nan("")`
	case math.IsInf(x, 0):
		return text[:1] + "__builtin_inf()"
	case strings.ContainsAny(text, ".e"):
		return text
	default:
		return text + ".0"
	}
}
