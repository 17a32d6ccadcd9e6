package hangtest

import (
	"fmt"
	"go/types"
	"strconv"
	"strings"

	"lariat/analysis/internal/input"
)

// record spells the fields that a literal can have, and then sets the others.
func (w *writer) record(at place, t *types.Struct) expression {
	if w.isRead(at) && isOpen(at.typ) {
		return expression{text: "*" + w.constructed(at), own: at.typ}
	}
	var elements []string
	var hidden []int
	fields := w.fields(at, t)
	for i, field := range fields {
		switch {
		case !w.isSet(field):
		case w.isHidden(t.Field(i)):
			hidden = append(hidden, i)
		default:
			elements = append(elements, t.Field(i).Name()+": "+w.value(field).text)
		}
	}
	e := expression{text: literal(w.TypeText(at.typ), elements), own: at.typ, isZero: len(elements)+len(hidden) == 0}
	for _, i := range hidden {
		e = w.variable(at, e)
		w.assign(target{e.text, t.Field(i).Name()}, fields[i])
	}
	return e
}

// isSet reports whether the run has read anything but zeros at a place.
func (w *writer) isSet(at place) bool {
	for _, v := range w.within(at, w.Sizes.Sizeof(at.typ)) {
		if w.Inputs.Values.Of(v) != 0 {
			return true
		}
	}
	return false
}

// isHidden reports whether only reflection can set a field.
func (w *writer) isHidden(field *types.Var) bool {
	_, isBasic := field.Type().Underlying().(*types.Basic)
	return !w.CanUse(field) || !isBasic && !w.CanName(field.Type())
}

// target is something that a statement can set. Its path, if it has one, names the fields that reflection follows from there.
type target struct{ text, path string }

func (w *writer) fieldOf(to target, field *types.Var) target {
	if to.path == "" && !w.isHidden(field) {
		return target{text: to.text + "." + field.Name()}
	}
	return target{to.text, strings.TrimPrefix(to.path+"."+field.Name(), ".")}
}

// assign writes a statement for each part of a place that the run has read, and leaves the other parts alone.
func (w *writer) assign(to target, at place) {
	// Only a global can have held anything but zeros.
	if !w.isRead(at) || at.object.Kind != input.Global && !w.isSet(at) {
		return
	}
	switch t := at.typ.Underlying().(type) {
	case *types.Struct:
		if !isOpen(at.typ) {
			for i, field := range w.fields(at, t) {
				w.assign(w.fieldOf(to, t.Field(i)), field)
			}
			return
		}
	case *types.Array:
		if first := (place{at.object, at.offset, t.Elem(), at.hint + "Item"}); to.path == "" {
			for _, i := range w.readElements(first, t.Len()) {
				w.assign(target{text: fmt.Sprintf("%s[%d]", to.text, i)}, w.element(first, i))
			}
			return
		}
	case *types.Pointer:
		if _, isRecord := t.Elem().Underlying().(*types.Struct); isRecord && to.path != "" && !w.CanName(at.typ) && w.isSet(at) {
			_, _, o := w.follow(at)
			w.setHidden(to, "nil")
			w.assign(to, place{object: o, typ: t.Elem(), hint: at.hint})
			return
		}
	}
	if to.path == "" {
		w.statement("%s = %s", to.text, w.value(at).text)
	} else {
		w.setHidden(to, w.hiddenValue(at))
	}
}

// hiddenValue spells one that reflection can convert to the type of its place.
func (w *writer) hiddenValue(at place) string {
	if !w.CanName(at.typ) {
		at.typ = at.typ.Underlying()
	}
	e := w.value(at)
	if types.IsInterface(at.typ) && e != nothing {
		return e.text
	}
	return w.converted(e, at.typ).text
}

const setterText = `// %[1]s sets a field that this package cannot name. For nil it gives a pointer something new to lead to.
func %[1]s(record interface{}, path string, value interface{}) {
	field := %[2]s.ValueOf(record)
	for _, name := range %[3]s.Split(path, ".") {
		field = %[2]s.Indirect(field).FieldByName(name)
		field = %[2]s.NewAt(field.Type(), %[4]s.Pointer(field.UnsafeAddr())).Elem()
	}
	switch {
	case value != nil:
		field.Set(%[2]s.ValueOf(value).Convert(field.Type()))
	case field.Kind() == %[2]s.Ptr:
		field.Set(%[2]s.New(field.Type().Elem()))
	}
}`

func (w *writer) setHidden(to target, value string) {
	if w.setter == "" {
		w.setter = w.DeclaredName("setField")
		w.declarations = append(w.declarations, fmt.Sprintf(setterText, w.setter, w.Imported("reflect", "reflect"), w.Imported("strings", "strings"), w.Imported("unsafe", "unsafe")))
	}
	w.statement("%s(&%s, %s, %s)", w.setter, to.text, strconv.Quote(to.path), value)
}
