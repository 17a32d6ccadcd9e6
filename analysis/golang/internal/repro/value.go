package repro

import (
	"fmt"
	"go/types"
	"math/big"
	"strconv"
	"strings"

	"lariat/analysis/internal/program"
)

// These bound what a test allocates for one value.
const (
	mostBytes = 1 << 30
	mostKeys  = 1 << 22
)

// provide gives a pointer, a map, a channel or a function a value of its own, unless it is settled.
func (w *writer) provide(p place) {
	if w.isSet[p.text] {
		return
	}
	switch t := p.typ.Underlying().(type) {
	case *types.Pointer:
		if made := w.Constructed(t.Elem()); made != "" {
			w.set(p, made, t)
		} else {
			w.set(p, w.Builtin("new")+"("+w.TypeText(t.Elem())+")", t)
		}
	case *types.Map, *types.Chan:
		w.set(p, w.Builtin("make")+"("+w.TypeText(p.typ)+")", p.typ)
	case *types.Signature:
		w.set(p, w.stub(t), t)
	}
}

// stub returns a function that gives zero values.
func (w *writer) stub(t *types.Signature) string {
	blank := func(list *types.Tuple, name string) *types.Tuple {
		var all []*types.Var
		for v := range list.Variables() {
			all = append(all, types.NewParam(0, nil, name, v.Type()))
		}
		return types.NewTuple(all...)
	}
	text := w.TypeText(types.NewSignatureType(nil, nil, nil, blank(t.Params(), ""), blank(t.Results(), "_"), t.Variadic()))
	if t.Results().Len() == 0 {
		return text + " {}"
	}
	return text + " { return }"
}

func (w *writer) setValue(p place, input program.Binding) {
	n, _ := new(big.Int).SetString(input.Value, 10)
	switch least, greatest := w.limits(p.typ); {
	case input.Value == "NULL":
		w.set(p, "nil", nil)
		w.isNil[p.text] = true
	case hasInfo(p.typ, types.IsBoolean) && (input.Value == "true" || input.Value == "false"):
		w.set(p, input.Value, types.Typ[types.Bool])
	case n != nil && least != nil && least.Cmp(n) <= 0 && n.Cmp(greatest) <= 0:
		w.set(p, n.String(), types.Typ[types.Int])
	default:
		w.Refuse("the run needs `%s` to be %s, which a test cannot arrange", input.Name, input.Value)
	}
}

func (w *writer) setLength(p place, input program.Binding) {
	n, err := strconv.ParseInt(input.Value, 10, 64)
	allows := func(most int64) bool {
		if err != nil || n < 0 || n > most {
			w.Refuse("the run needs `%s` to be %s, which is too large to allocate", input.Name, input.Value)
		}
		return w.Refusal == nil
	}
	switch t := p.typ.Underlying().(type) {
	case *types.Slice:
		if size := w.Sizes.Sizeof(t.Elem()); size == 0 && allows(n) || size != 0 && allows(mostBytes/size) {
			w.set(p, fmt.Sprintf("%s(%s, %d)", w.Builtin("make"), w.TypeText(p.typ), n), p.typ)
		}
	case *types.Map:
		if allows(min(mostKeys, mostBytes/max(1, w.Sizes.Sizeof(t.Key())+w.Sizes.Sizeof(t.Elem())))) {
			w.provide(p)
			w.addKeys(p, t, n)
		}
	default:
		if !hasInfo(t, types.IsString) {
			w.Refuse("the run needs `%s` to be %s, which a test cannot arrange", input.Name, input.Value)
		} else if allows(mostBytes) {
			w.setLetters(p, int(n))
		}
	}
}

func (w *writer) setLetters(p place, n int) {
	const longestLiteral = 32
	if n <= longestLiteral {
		w.set(p, strconv.Quote(strings.Repeat("a", n)), types.Typ[types.String])
		return
	}
	text := fmt.Sprintf(`%s.Repeat("a", %d)`, w.Imported("strings", "strings"), n)
	w.set(p, w.converted(text, types.Typ[types.String], p.typ), p.typ)
}

func (w *writer) converted(text string, from, to types.Type) string {
	if types.AssignableTo(from, to) {
		return text
	}
	return w.TypeText(to) + "(" + text + ")"
}

func (w *writer) addKeys(p place, t *types.Map, n int64) {
	if n == 0 {
		return
	}
	if n == 1 {
		w.statements = append(w.statements, fmt.Sprintf("%s[%s] = %s", p.operand(), w.anyValue(t.Key()), w.anyValue(t.Elem())))
		return
	}
	i := w.Fresh("i")
	defer w.Release(i)
	key := w.key(t.Key(), i, n)
	if key == "" {
		w.Refuse("the run needs %d keys in `%s`, and a test cannot make so many of the type `%s`", n, p.text, w.TypeText(t.Key()))
	}
	w.statements = append(w.statements, fmt.Sprintf("for %[1]s := 0; %[1]s < %d; %[1]s++ {\n%[3]s[%s] = %s\n}", i, n, p.operand(), key, w.anyValue(t.Elem())))
}

// key returns a value that differs for each i below n, or "".
func (w *writer) key(t types.Type, i string, n int64) string {
	integer := types.Typ[types.Int]
	switch core := t.Underlying().(type) {
	case *types.Basic:
		switch size := w.Sizes.Sizeof(t); {
		case hasInfo(t, types.IsString):
			return w.converted(w.Imported("strconv", "strconv")+".Itoa("+i+")", types.Typ[types.String], t)
		case hasInfo(t, types.IsBoolean) && n <= 2:
			return i + " == 1"
		case hasInfo(t, types.IsInteger|types.IsFloat) && (size > 2 || n <= 1<<(8*size)):
			return w.converted(i, integer, t)
		}
	case *types.Pointer:
		if size := w.Sizes.Sizeof(core.Elem()); size > 0 && size <= mostBytes/n {
			return w.anyValue(t)
		}
	case *types.Interface:
		if core.Empty() {
			return i
		}
	case *types.Array:
		if first := w.key(core.Elem(), i, n); first != "" && core.Len() > 0 {
			return w.TypeText(t) + "{" + first + "}"
		}
	case *types.Struct:
		for field := range core.Fields() {
			if field.Name() == "_" || !w.CanUse(field) {
				continue
			}
			if value := w.key(field.Type(), i, n); value != "" {
				return w.TypeText(t) + "{" + field.Name() + ": " + value + "}"
			}
		}
	}
	return ""
}

// anyValue returns the zero value, but for a pointer, which gets something to point to.
func (w *writer) anyValue(t types.Type) string {
	switch core := t.Underlying().(type) {
	case *types.Pointer:
		return w.Builtin("new") + "(" + w.TypeText(core.Elem()) + ")"
	case *types.Struct, *types.Array:
		return w.TypeText(t) + "{}"
	}
	switch {
	case hasInfo(t, types.IsBoolean):
		return "false"
	case hasInfo(t, types.IsString):
		return `""`
	case hasInfo(t, types.IsNumeric):
		return "0"
	}
	return "nil"
}
