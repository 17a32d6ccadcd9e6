package repro

import (
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/internal/program"
)

type binding = program.Binding

// literal spells a value of the witness as a constant for a type.
func (w *writer) literal(b binding, t ctype.Type) string {
	text := b.Value
	if known, isNamed := map[string]string{"NULL": "0", "EOF": "-1", "false": "0", "true": "1"}[text]; isNamed {
		text = known
	}
	n, isInteger := new(big.Int).SetString(text, 10)
	switch {
	case !isInteger || t.Kind == ctype.Pointer && n.Sign() != 0:
		w.refuse("the witness needs `%s = %s`, which is not a constant", b.Name, b.Value)
	case t.Kind == ctype.Integer && !fits(n, t):
		w.refuse("the witness needs `%s = %s`, which does not fit its type", b.Name, b.Value)
	case n.BitLen() < 64:
		return n.String()
	case t.Kind != ctype.Integer && !strings.Contains(t.Name, "int"):
		return n.String() + ".0L"
	case n.IsUint64():
		return n.String() + "ULL"
	case n.IsInt64():
		return "(-9223372036854775807LL - 1)"
	default:
		w.refuse("the witness needs `%s = %s`, for which C has no constant", b.Name, b.Value)
	}
	return "0"
}

func fits(n *big.Int, t ctype.Type) bool {
	least, greatest := t.Limits()
	return least.Cmp(n) <= 0 && n.Cmp(greatest) <= 0
}

// spell names a type without its qualifiers, or returns "".
func (w *writer) spell(t ctype.Type) string {
	switch {
	case t.IsBool():
		return "_Bool"
	case t.Kind == ctype.Void:
		return "void"
	case t.Kind == ctype.Pointer:
		if elem := w.spell(*t.Elem); elem != "" {
			return declarator(elem, "*")
		}
		return "void *"
	case t.Kind == ctype.Array && t.Length > 0:
		if elem := w.spell(*t.Elem); elem != "" {
			return "__typeof__(" + elem + "[" + strconv.FormatInt(t.Length, 10) + "])"
		}
	case t.Kind == ctype.Record && t.Name == "":
		for _, name := range slices.Sorted(maps.Keys(w.Typedefs)) {
			if named := w.Typedefs[name]; named.Layout == t.Layout && !named.Const {
				return name
			} else if named.Kind == ctype.Pointer && named.Elem.Layout == t.Layout && !named.Elem.Const {
				return "__typeof__(*(" + name + ")0)"
			}
		}
	}
	return t.Name
}

func declarator(typeName, name string) string {
	if strings.HasSuffix(typeName, "*") {
		return typeName + name
	}
	return typeName + " " + name
}

// declare returns the declaration of a variable for a parameter, and the argument that passes it.
func (w *writer) declare(p *place) (declaration, argument string) {
	typeName, zero := w.spell(p.typ), "0"
	if typeName == "" || p.typ.Kind == ctype.Opaque || typeName == "void *" && len(p.elements) > 0 {
		w.refuse("the type of the parameter `%s` has no name that a caller could use", p.name)
	}
	if !p.typ.IsScalar() && !p.typ.IsFloat() {
		zero = "{0}"
	}
	if argument = p.name; typeName == "void *" && !isFunctionType(*p.typ.Elem) {
		p.typ = ctype.PointerTo(ctype.Type{Kind: ctype.Void})
	} else if elem := p.typ.Elem; p.typ.Kind == ctype.Pointer && (elem.Volatile || elem.Elem != nil && !isFunctionType(*elem)) {
		// C adds no inner qualifier by itself.
		argument = "(void *)" + p.name
	}
	return declarator(typeName, p.name) + " = " + zero + ";", argument
}

// unqualified is the type of the variable that [writer.declare] makes for a parameter.
func unqualified(t ctype.Type) ctype.Type {
	if t.Const = false; t.Elem != nil {
		t.Elem = new(unqualified(*t.Elem))
	}
	return t
}

func isFunctionType(t ctype.Type) bool { return t.Kind == ctype.Function }

func isStream(t ctype.Type) bool { return t.Kind == ctype.Record && library.IsStream(t.Name) }

// isComplete reports whether `sizeof` applies.
func isComplete(t ctype.Type) bool {
	return t.Kind != ctype.Void && t.Kind != ctype.Opaque && !t.Incomplete && (t.Kind != ctype.Record || t.Layout.Members != nil)
}
