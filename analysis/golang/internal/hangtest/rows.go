package hangtest

import (
	"fmt"
	"go/types"
	"strconv"
	"strings"

	"lariat/analysis/internal/input"
)

// These are the greatest lengths at which each element is spelt out.
const (
	longestList = 16
	longestText = 64
)

var byteType = types.Universe.Lookup("byte").Type()

// row returns the place of the first element of a slice or a string, and its length. isRead is false if the run has not looked at it.
func (w *writer) row(at place, element types.Type, mostBytes int64) (first place, length int64, isRead bool) {
	choice, _, o := w.follow(at)
	v, count := w.take(at, input.Length, w.Sizes.Sizeof(at.typ))
	size := w.Sizes.Sizeof(element)
	if size > 0 && count > uint64(mostBytes/size) {
		w.Refuse("the run needs `%s` to be %d, which is too large to allocate", w.Inputs.NameOf(v, input.Go), count)
		count = 0
	}
	if v != nil {
		w.checkExtent(o, int64(count)*size)
	}
	return place{object: o, typ: element, hint: at.hint + "Item"}, int64(count), choice != nil || v != nil
}

func (w *writer) text(at place) expression {
	first, length, _ := w.row(at, byteType, mostStringBytes)
	if length <= longestText {
		return expression{text: w.quoted(first, 0, length), own: types.Typ[types.String], isZero: length == 0, isUntyped: true}
	}
	return w.converted(w.longBytes(place{typ: types.NewSlice(byteType), hint: at.hint + "Bytes"}, first, length), at.typ)
}

// slice is not nil even if it is empty, as in the run.
func (w *writer) slice(at place, t *types.Slice) expression {
	first, length, isRead := w.row(at, t.Elem(), mostSliceBytes)
	isBytes := types.Identical(t.Elem(), byteType)
	switch {
	case !isRead:
		return nothing
	case isBytes && length > longestText:
		return w.longBytes(at, first, length)
	case isBytes && length > 0:
		// A conversion may give more capacity than the run has.
		return expression{text: fmt.Sprintf("%s(%s)[:%d:%[3]d]", w.TypeText(at.typ), w.quoted(first, 0, length), length), own: at.typ}
	case length <= longestList:
		var elements []string
		for i := range length {
			elements = append(elements, w.asElement(w.value(w.element(first, i)), t.Elem()))
		}
		return expression{text: literal(w.TypeText(at.typ), elements), own: at.typ}
	}
	made := w.made(at, length)
	for _, i := range w.readElements(first, length) {
		if e := w.value(w.element(first, i)); !e.isZero {
			made = w.variable(at, made)
			w.statement("%s[%d] = %s", made.text, i, e.text)
		}
	}
	return made
}

func (w *writer) made(at place, length int64) expression {
	return expression{text: fmt.Sprintf("%s(%s, %d)", w.Builtin("make"), w.TypeText(at.typ), length), own: at.typ}
}

// longBytes makes a slice of zeros, and copies in each stretch of other bytes.
func (w *writer) longBytes(at, first place, length int64) expression {
	const widestGap = 4
	var indexes []int64
	for _, i := range w.readElements(first, length) {
		if w.byteAt(first, i) != 0 {
			indexes = append(indexes, i)
		}
	}
	made := w.made(at, length)
	for len(indexes) > 0 {
		n := 1
		for n < len(indexes) && indexes[n]-indexes[n-1] <= widestGap {
			n++
		}
		made = w.variable(at, made)
		w.statement("%s(%s[%d:], %s)", w.Builtin("copy"), made.text, indexes[0], w.quoted(first, indexes[0], indexes[n-1]+1))
		indexes = indexes[n:]
	}
	return made
}

func (w *writer) byteAt(first place, index int64) byte {
	_, bits := w.take(w.element(first, index), input.Number, 1)
	return byte(bits)
}

func (w *writer) quoted(first place, start, end int64) string {
	var text []byte
	for i := start; i < end; i++ {
		text = append(text, w.byteAt(first, i))
	}
	return strconv.QuoteToASCII(string(text))
}

func (w *writer) array(at place, t *types.Array) expression {
	first := place{at.object, at.offset, t.Elem(), at.hint + "Item"}
	var elements []string
	for _, i := range w.readElements(first, t.Len()) {
		if e := w.value(w.element(first, i)); !e.isZero {
			elements = append(elements, fmt.Sprintf("%d: %s", i, w.asElement(e, t.Elem())))
		}
	}
	return expression{text: literal(w.TypeText(at.typ), elements), own: at.typ, isZero: len(elements) == 0}
}

// asElement leaves out the type of a literal inside another, as `gofmt -s` does.
func (w *writer) asElement(e expression, t types.Type) string {
	if _, isSlice := t.Underlying().(*types.Slice); isComposite(t) || isSlice && e.hasType(t) {
		if rest, isLiteral := strings.CutPrefix(e.text, w.TypeText(t)+"{"); isLiteral {
			return "{" + rest
		}
	}
	return e.text
}
