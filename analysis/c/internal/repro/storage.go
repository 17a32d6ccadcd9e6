package repro

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"lariat/analysis/c/internal/ctype"
)

// Limits on storage that the witness does not ask for. A recursive type would have no end of it.
const (
	maxDepth    = 3
	maxPointers = 400
	// A buffer of elements larger than largeElement bytes has only fewElements.
	largeElement, fewElements = 1024, 16
)

// access is the way to a place in C.
type access struct {
	text string
	// record and member are set for a member, and pointer for the element 0 of one.
	record, member, pointer string
	// depth counts the pointers on the way, and loops the fills around it.
	depth, loops int
}

// operand spells it so that a postfix operator may follow.
func (a access) operand() string {
	if strings.HasPrefix(a.text, "*") {
		return "(" + a.text + ")"
	}
	return a.text
}

func (a access) toMember(name string) access {
	text := a.operand() + "." + name
	if a.pointer != "" {
		text = a.pointer + "->" + name
	}
	return access{text: text, record: a.text, member: name, depth: a.depth, loops: a.loops}
}

func (a access) toElement(index string) access {
	return access{text: a.operand() + "[" + index + "]", depth: a.depth, loops: a.loops}
}

// fill returns the statements that give a place its storage and its values.
func (w *writer) fill(p *place, at access) []string {
	switch {
	case p.value != "":
		// Whatever a witness puts behind a NULL is never read.
		return []string{assignment(p, at, p.value)}
	case p.typ.Kind == ctype.Record:
		return w.fillMembers(p, at)
	case p.typ.Kind == ctype.Array:
		return w.fillElements(p, at)
	case p.typ.Kind != ctype.Pointer:
		return nil
	}
	// The members of a parameter always get storage, so that one large parameter cannot use it all up.
	if len(p.elements) == 0 && p.name == "" && at.depth > 1 {
		if w.pointers++; at.depth > maxDepth || w.pointers > maxPointers {
			return nil
		}
	}
	switch elem := *p.typ.Elem; {
	case isFunctionType(elem):
		return []string{assignment(p, at, "(void *)lariat_callback")}
	case isStream(elem) && len(p.elements) == 0:
		return []string{assignment(p, at, "lariat_tmpfile()")}
	case !isComplete(elem):
		return []string{assignment(p, at, fmt.Sprintf("__builtin_calloc(%d, 8)", bufferLength+1))}
	}
	storage := assignment(p, at, fmt.Sprintf("__builtin_calloc(%d, %s)", w.capacity(p, at), elementSize(p, at)))
	at.depth++
	return append([]string{storage}, w.fillElements(p, at)...)
}

// capacity is the number of elements behind a pointer. The last stays zero, to end a string.
func (w *writer) capacity(p *place, at access) int {
	last := slices.Max(append(slices.Collect(maps.Keys(p.elements)), 0))
	switch isFilled := p.elements[everyOther] != nil; {
	case at.loops > 0 && isFilled:
		w.refuse("the witness fills a buffer for each element of another, which takes too much memory")
	case at.loops > 0:
		return last + 2
	case !isFilled && w.Target.SizeOf(*p.typ.Elem) > largeElement:
		return last + fewElements
	case !isFilled && w.wanted.IsForReplay:
		return w.replayCapacity(last, w.Target.SizeOf(*p.typ.Elem))
	}
	return bufferLength + 1
}

// replayCapacity gives a buffer its full length while the interpreter's memory and the target's have room, and then a short one.
func (w *writer) replayCapacity(last int, size int64) int {
	const mostBytes, shortBytes = 32 << 20, 1 << 10
	full := size * (bufferLength + 1)
	if w.Target.SizeOf(ctype.PointerTo(ctype.Bool)) < 4 || w.bytes+full > mostBytes {
		return last + max(fewElements, int(shortBytes/max(size, 1)))
	}
	w.bytes += full
	return bufferLength + 1
}

// elementSize leaves room for a flexible array at the end of the first element.
func elementSize(p *place, at access) string {
	sizes := []string{"sizeof *" + at.text}
	if elem := p.typ.Elem; elem.Kind == ctype.Record {
		for _, name := range slices.Sorted(maps.Keys(elem.Layout.Members)) {
			if m := elem.Layout.Members[name]; m.Kind == ctype.Array && m.Length == 0 {
				sizes = append(sizes, "sizeof *"+at.operand()+"->"+name)
			}
		}
	}
	return strings.Join(sizes, " + ")
}

func (w *writer) fillElements(p *place, at access) (lines []string) {
	if all := p.elements[everyOther]; all != nil {
		counter := "lariat_" + strings.Repeat("i", at.loops+1)
		each := at.toElement(counter)
		each.loops++
		lines = loop(counter, strconv.FormatInt(p.length(), 10), w.fill(all, each))
	} else {
		p.element(0)
	}
	for _, index := range slices.Sorted(maps.Keys(p.elements)) {
		one := at.toElement(strconv.Itoa(index))
		if index == 0 && p.typ.Kind == ctype.Pointer {
			one.pointer = at.operand()
		}
		if index != everyOther {
			lines = append(lines, w.fill(p.elements[index], one)...)
		}
	}
	return lines
}

// fillMembers sets the witness's own members last, so that in a union they win.
func (w *writer) fillMembers(p *place, at access) (lines []string) {
	named := slices.Sorted(maps.Keys(p.members))
	for _, name := range slices.Sorted(maps.Keys(p.typ.Layout.Members)) {
		overlaps := func(other string) bool {
			return p.typ.Layout.Overlaid && p.typ.Layout.Members[other].Offset == p.typ.Layout.Members[name].Offset
		}
		if w.members[name] && p.members[name] == nil && !slices.ContainsFunc(named, overlaps) {
			lines = append(lines, w.fill(p.member(name), at.toMember(name))...)
		}
	}
	for _, name := range named {
		lines = append(lines, w.fill(p.members[name], at.toMember(name))...)
	}
	return lines
}

func assignment(p *place, at access, value string) string {
	switch {
	case !p.typ.Const:
		return at.text + " = " + value + ";"
	case at.member != "" && p.typ.Kind == ctype.Integer:
		return "LARIAT_SET_MEMBER(" + at.record + ", " + at.member + ", " + value + ");"
	}
	return "LARIAT_WRITABLE(" + at.text + ") = " + value + ";"
}
