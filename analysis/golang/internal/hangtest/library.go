package hangtest

import (
	"go/types"
	"path"
	"slices"

	"lariat/analysis/internal/input"
)

// constructor makes a type of the standard library from the one private field that a run may pick.
type constructor struct{ function, field string }

// constructors has one for each type in package models' OpenFields.
var constructors = map[string]constructor{
	"bytes.Buffer": {"NewBuffer", "buf"}, "bytes.Reader": {"NewReader", "s"}, "strings.Reader": {"NewReader", "s"},
	"bufio.Reader": {"NewReader", "rd"}, "bufio.Writer": {"NewWriter", "wr"},
}

func isOpen(t types.Type) bool {
	_, isListed := constructors[types.Unalias(t).String()]
	return isListed
}

// constructed returns a call that gives a pointer to a value of the library, or "" if the type needs no constructor.
func (w *writer) constructed(at place) string {
	if !isOpen(at.typ) {
		return w.Constructed(at.typ)
	}
	named := types.Unalias(at.typ).(*types.Named)
	c, record, from := constructors[named.String()], named.Underlying().(*types.Struct), named.Obj().Pkg().Path()
	index := slices.IndexFunc(slices.Collect(record.Fields()), func(field *types.Var) bool { return field.Name() == c.field })
	argument := w.fields(at, record)[index]
	if types.IsInterface(argument.typ) && !w.isRead(argument) {
		// The run has used no stream, though the real methods may.
		w.takeFixed(at)
		return w.Constructed(at.typ)
	}
	text := w.Imported(from, path.Base(from)) + "." + c.function + "(" + w.value(argument).text + ")"
	w.takeFixed(at)
	return text
}

// takeFixed accounts for the buffer that a constructor makes.
func (w *writer) takeFixed(at place) {
	for _, v := range w.within(at, w.Sizes.Sizeof(at.typ)) {
		if v.IsFixed && v.Kind != input.Number {
			w.isProvided[v] = true
		}
	}
}
