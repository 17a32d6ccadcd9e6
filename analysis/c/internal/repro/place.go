package repro

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"lariat/analysis/c/internal/ctype"
)

// bufferLength is the number of elements that a witness may use behind a pointer.
const bufferLength = 131072

// everyOther is the index of all the elements that a witness does not name.
const everyOther = -1

// place is a variable or a part of one, with what the witness says of it. `*p` is the element 0 of `p`.
type place struct {
	// name is set for a variable.
	name     string
	typ      ctype.Type
	value    string
	members  map[string]*place
	elements map[int]*place
}

func newPlace(name string, t ctype.Type) *place {
	return &place{name: name, typ: t, members: map[string]*place{}, elements: map[int]*place{}}
}

// member returns nil if there is none of a name.
func (p *place) member(name string) *place {
	if p == nil || p.typ.Kind != ctype.Record {
		return nil
	}
	if m, exists := p.typ.Layout.Members[name]; exists && p.members[name] == nil {
		p.members[name] = newPlace("", m.Qualified(p.typ))
	}
	return p.members[name]
}

// element returns nil if there is none at an index.
func (p *place) element(index int) *place {
	if p == nil || p.typ.Kind != ctype.Pointer && p.typ.Kind != ctype.Array || int64(index) >= p.length() {
		return nil
	}
	if t := *p.typ.Elem; p.elements[index] == nil {
		if p.typ.Kind == ctype.Array {
			t = t.Qualified(p.typ)
		}
		p.elements[index] = newPlace("", t)
	}
	return p.elements[index]
}

func (p *place) length() int64 {
	if p.typ.Length > 0 {
		return p.typ.Length
	}
	return bufferLength
}

// roots returns the parameters, and the globals that the witness sets or that may need storage.
func (w *writer) roots() (parameters, globals []*place) {
	variables := map[string]*place{}
	for i, p := range w.Parameters {
		if p.Type.Kind == ctype.Void {
			continue
		}
		name := p.Name
		if name == "" || name == w.Root.Name {
			name = "lariat_argument" + strconv.Itoa(i+1)
		}
		variables[p.Name] = newPlace(name, unqualified(p.Type))
		parameters = append(parameters, variables[p.Name])
	}
	for _, name := range slices.Sorted(maps.Keys(w.Types)) {
		t, l := w.Types[name], w.linked[name]
		isSet := slices.ContainsFunc(w.wanted.Inputs, func(b binding) bool { return identifier.FindString(b.Name) == name })
		if variables[name] == nil && l != nil && !l.isFunction && !t.Const &&
			(isSet || w.reached[name] && !l.inSystem && !l.isInitialised && (!w.StartsProgram || !l.isDefined)) {
			variables[name] = newPlace(name, t)
			globals = append(globals, variables[name])
		}
	}
	for _, input := range w.wanted.Inputs {
		switch p, rest := parsePlace(input.Name, variables); {
		case p == nil || rest != "" || !p.typ.IsScalar() && p.typ.Kind != ctype.Unmodelled:
			w.refuse("the witness sets `%s`, which a caller cannot reach", input.Name)
		case p.value != "":
			w.refuse("the witness sets two things that are both called `%s`", input.Name)
		default:
			p.value = w.literal(input, p.typ)
		}
	}
	return parameters, globals
}

const identifierPattern = `[\pL_$][\pL\pN_$]*`

var (
	identifier = regexp.MustCompile(identifierPattern)
	primary    = regexp.MustCompile(`^` + identifierPattern)
	postfix    = regexp.MustCompile(`^(?:(\.|->)(` + identifierPattern + `)|\[(\d{1,9}|…)\])`)
)

// parsePlace reads an lvalue from the start of a text. It returns nil if that leads nowhere.
func parsePlace(text string, variables map[string]*place) (p *place, rest string) {
	switch name := primary.FindString(text); {
	case name != "":
		p, rest = variables[name], text[len(name):]
	case strings.HasPrefix(text, "*"):
		p, rest = parsePlace(text[1:], variables)
		return p.element(0), rest
	case strings.HasPrefix(text, "("):
		if p, rest = parsePlace(text[1:], variables); !strings.HasPrefix(rest, ")") {
			return nil, rest
		}
		rest = rest[1:]
	}
	for step := postfix.FindStringSubmatch(rest); step != nil; step = postfix.FindStringSubmatch(rest) {
		switch rest = rest[len(step[0]):]; {
		case step[1] == "->":
			p = p.element(0).member(step[2])
		case step[1] == ".":
			p = p.member(step[2])
		case step[3] == "…":
			p = p.element(everyOther)
		default:
			index, _ := strconv.Atoi(step[3])
			p = p.element(index)
		}
	}
	return p, rest
}
