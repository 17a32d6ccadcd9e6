package input

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lariat/analysis/internal/ir"
)

// Fact is something that a run needs of its inputs. It may sum up several variables, as a string does.
type Fact struct {
	Name, Value string
	// Clause, if set, says it better than `Name = Value` does, as in "`ch` is closed".
	Clause string
	// IsSpelt says that the clause gives both the name and the value.
	IsSpelt bool
	// IsAtEnd and FailsToRead are for a file.
	IsAtEnd, FailsToRead bool
}

// Facts says what the variables that matter hold, in the order in which the run has read them.
func (s *State) Facts(matters map[*Variable]bool, syntax Syntax) (facts []Fact) {
	t := teller{s, matters, syntax}
	for _, v := range s.Used {
		isLinked := v.Kind == Choice && v.Link != nil && s.Values.Of(v) != 0
		if isLinked && !matters[v.Distance] || !isLinked && !matters[v] || v.Kind == Distance {
			continue
		}
		for _, fact := range t.factsOf(v) {
			if !slices.Contains(facts, fact) {
				facts = append(facts, fact)
			}
		}
	}
	return facts
}

type teller struct {
	*State
	matters map[*Variable]bool
	syntax  Syntax
}

func (t teller) factsOf(v *Variable) []Fact {
	o, isSet := v.In, t.Values.Of(v) != 0
	isInHandle := o.Owner != nil && o.Owner.Shape.IsHandle
	switch {
	case (v.Root().Kind == Local || v.Root().Kind == Assumed) && (v.Path.IsRaw || v.Root().Name == ""):
		// The user has no name for it.
		return nil
	case o.Kind == File:
		return t.ofFile(o)
	case o.Kind == Allocations && isSet && v.Offset == 0:
		return []Fact{{Name: "allocations", Value: "fail", Clause: "memory has run out"}}
	case o.Kind == Allocations && isSet:
		return []Fact{{Name: "allocations", Value: fmt.Sprint("fail after ", v.Offset), Clause: fmt.Sprint("memory runs out at allocation ", v.Offset+1)}}
	case isInHandle && isSet && fieldOf(v) == "closed":
		name := t.Spell(o, t.syntax)
		return []Fact{{Name: name, Value: "closed", Clause: "`" + name + "` is closed", IsSpelt: true}}
	case o.Kind == Allocations || isInHandle && !isSet || v.Shape.Kind == ir.FileShape:
		return nil
	case v.Kind == Choice && v.IsFixed && t.syntax == C:
		// No one would take a stream for null.
		return nil
	case v.Shape == bitsShape:
		return t.ofBitFields(v)
	case v.Shape.IsError && isSet && (o.Kind == Results || o.Kind == Assumed):
		name := t.Spell(o, t.syntax)
		return []Fact{{Name: name, Value: "an error", Clause: "`" + name + "` fails"}}
	}
	if t.isEmptyPath(v) {
		return nil
	}
	for _, sum := range []func(*Variable) (Fact, bool){t.ofText, t.ofMagic} {
		if fact, isText := sum(v); isText {
			return []Fact{fact}
		}
	}
	return []Fact{{Name: t.NameOf(v, t.syntax), Value: t.ValueOf(v, t.syntax)}}
}

// fieldOf returns the name of the field that a variable is, or "".
func fieldOf(v *Variable) string {
	if n := len(v.Path.Steps); n > 0 && v.Path.Steps[n-1].Field != nil {
		return v.Path.Steps[n-1].Field.Name
	}
	return ""
}

// FileName returns the words for a file in a sentence.
func (s *State) FileName(o *Object, syntax Syntax) string {
	switch {
	case o.Receiver != nil:
		return "`" + s.Spell(o, syntax) + "`"
	case o.Name == `""`:
		return "the file"
	case o.Name == "0":
		return "the input"
	case strings.HasPrefix(o.Name, `"`):
		return "the file " + quote([]byte(o.Name[1:len(o.Name)-1]), syntax)
	}
	return "descriptor " + o.Name
}

func (t teller) ofFile(o *Object) []Fact {
	fields, content := map[string]uint64{}, map[int64]byte{}
	hasEnd := false
	for _, v := range t.Used {
		switch name := fieldOf(v); {
		case v.In != o:
		case name != "":
			fields[name], hasEnd = t.Values.Of(v), hasEnd || name == "length" && t.matters[v]
		case len(v.Path.Steps) > 0:
			content[v.Path.Steps[len(v.Path.Steps)-1].Index] = byte(t.Values.Of(v))
		}
	}
	text := make([]byte, fields["length"])
	for i := range text {
		text[i] = content[int64(i)]
	}
	file, quoted := t.FileName(o, t.syntax), quote(text, t.syntax)
	name := strings.Trim(file, "`")
	switch fails := fields["fails"] != 0; {
	case fields["missing"] != 0:
		return []Fact{{Name: name, Value: "missing", Clause: file + " cannot be opened"}}
	case fails && len(text) == 0:
		return []Fact{{Name: name, Value: "an error", Clause: "reading " + file + " fails", FailsToRead: true}}
	case fails:
		return []Fact{{Name: name, Value: quoted + " and an error", Clause: "reading " + file + " fails after " + quoted, FailsToRead: true}}
	case len(text) > 0:
		return []Fact{{Name: name, Value: quoted, Clause: file + " holds " + quoted}}
	case hasEnd:
		return []Fact{{Name: name, Value: "at its end", Clause: file + " is at its end", IsSpelt: o.Receiver != nil, IsAtEnd: true}}
	}
	return nil
}

// ofText is for a character among others, and for the length of a string in Go.
func (t teller) ofText(v *Variable) (fact Fact, isText bool) {
	characters, length := t.textAround(v)
	var text []byte
	count := 0
	for _, c := range characters {
		index := indexOf(c)
		if index < 0 || index >= mostQuoted {
			return Fact{}, false
		}
		if t.matters[c] {
			text = append(text, make([]byte, max(0, int(index)+1-len(text)))...)
			text[index], count = byte(t.Values.Of(c)), count+1
		}
	}
	switch {
	case length != nil && count > 0 && t.Values.Of(length) <= mostQuoted && int(t.Values.Of(length)) >= len(text):
		text = append(text, make([]byte, int(t.Values.Of(length))-len(text))...)
	// A few characters far apart are plainer by themselves.
	case t.syntax == Go || count < 2 || 2*count < len(text):
		return Fact{}, false
	default:
		text = []byte(strings.TrimRight(string(text), "\x00"))
	}
	return Fact{Name: t.arrayOf(characters[0]), Value: quote(text, t.syntax)}, true
}

// arrayOf spells the innermost array that a variable is in, or the pointer to that.
func (t teller) arrayOf(v *Variable) string {
	if len(v.Path.Steps) == 0 {
		return t.placeOf(v.In.Owner, t.syntax)
	}
	name := t.placeOf(v, t.syntax)
	return name[:strings.LastIndexByte(name, '[')]
}

// isElement reports whether a variable is a byte in an array.
func isElement(v *Variable) bool {
	isInArray := len(v.Path.Steps) == 0 && v.In.Kind == Pointee || len(v.Path.Steps) > 0 && v.Path.Steps[len(v.Path.Steps)-1].Field == nil
	return isInArray && v.Kind == Number && v.Size == 1 && v.Shape.Constants == nil && !v.Path.IsRaw && v.Path.CastStart == 0
}

// ofMagic is for a byte in a run that reads as a word, as the first bytes of a file format do.
func (t teller) ofMagic(v *Variable) (fact Fact, isText bool) {
	const shortest = 3
	letters := map[int64]byte{}
	for _, c := range t.Used {
		if value := t.Values.Of(c); isElement(c) && t.matters[c] && inOneArray(c, v) && ' ' <= value && value <= '~' {
			letters[indexOf(c)] = byte(value)
		}
	}
	if !isElement(v) || letters[indexOf(v)] == 0 {
		return Fact{}, false
	}
	first := indexOf(v)
	for letters[first-1] != 0 {
		first--
	}
	var text []byte
	for at := first; letters[at] != 0; at++ {
		text = append(text, letters[at])
	}
	name := fmt.Sprintf("%s[%d..%d]", t.arrayOf(v), first, first+int64(len(text))-1)
	return Fact{Name: name, Value: quote(text, t.syntax)}, len(text) >= shortest
}

func inOneArray(a, b *Variable) bool {
	return a.In == b.In && a.Offset-indexOf(a) == b.Offset-indexOf(b)
}

// isEmptyPath finds the one empty string of a run that opens a file with no name. Any other name would do as well.
func (t teller) isEmptyPath(v *Variable) bool {
	isEmpty := func(c *Variable) bool {
		return isElement(c) && c.Shape.IsCharacter && indexOf(c) == 0 && t.Values.Of(c) == 0
	}
	return t.Streams[`""`] != nil && isEmpty(v) && !slices.ContainsFunc(t.Used, func(c *Variable) bool { return c != v && isEmpty(c) })
}

// textAround returns the characters of the array that a variable is in, or whose length it is, and that length if there is one.
func (t teller) textAround(v *Variable) (characters []*Variable, length *Variable) {
	isLengthOf := func(n, c *Variable) bool {
		owner := c.In.Owner
		return n.Kind == Length && owner != nil && owner.In == n.In && owner.Offset == n.Offset
	}
	isCharacter := func(c *Variable) bool {
		return isElement(c) && c.Shape.IsCharacter
	}
	for _, c := range t.Used {
		if isCharacter(c) && (isLengthOf(v, c) || isCharacter(v) && inOneArray(c, v)) {
			characters = append(characters, c)
		}
	}
	if at := slices.IndexFunc(t.Used, func(n *Variable) bool { return len(characters) > 0 && isLengthOf(n, characters[0]) }); at >= 0 {
		length = t.Used[at]
	}
	return characters, length
}

// indexOf returns the place of a variable in the innermost array.
func indexOf(v *Variable) int64 {
	if n := len(v.Path.Steps); n > 0 {
		return v.Path.Steps[n-1].Index
	}
	return v.Path.Index
}

// mostQuoted is the length of the longest text that is spelt out.
const mostQuoted = 80

// quote writes a literal in plain ASCII. It has no backtick, which would start code in a sentence.
func quote(text []byte, syntax Syntax) string {
	var literal strings.Builder
	for i, c := range text[:min(len(text), mostQuoted)] {
		switch isBeforeDigit := i+1 < len(text) && '0' <= text[i+1] && text[i+1] <= '9'; {
		case c != '`' && (' ' <= c && c <= '~' || c == '\n' || c == '\t' || c == '\r'):
			quoted := strconv.Quote(string(rune(c)))
			literal.WriteString(quoted[1 : len(quoted)-1])
		case syntax == Go:
			fmt.Fprintf(&literal, `\x%02x`, c)
		case isBeforeDigit:
			fmt.Fprintf(&literal, `\%03o`, c)
		default:
			fmt.Fprintf(&literal, `\%o`, c)
		}
	}
	if len(text) > mostQuoted {
		return fmt.Sprintf(`"%s…" (%d bytes)`, &literal, len(text))
	}
	return `"` + literal.String() + `"`
}

// ofBitFields names the fields that have bits in a byte. If any of them is set, those that are 0 go without saying.
func (t teller) ofBitFields(v *Variable) []Fact {
	last := len(v.Path.Steps) - 1
	var set, clear []Fact
	for i := range v.Path.Steps[last].Siblings {
		field := &v.Path.Steps[last].Siblings[i]
		value, isInByte := t.bitsOf(v, recordStart(v)+field.Offset, field)
		if !isInByte || field.Name == "" {
			continue
		}
		named := *v
		named.Path.Steps = append(slices.Clone(v.Path.Steps[:last]), Step{Field: field})
		fact := Fact{Name: t.NameOf(&named, t.syntax), Value: spellInteger(field.Shape, value, int(field.Width))}
		if value == 0 {
			clear = append(clear, fact)
		} else {
			set = append(set, fact)
		}
	}
	if len(set) > 0 {
		return set
	}
	return clear
}

// bitsOf returns the value of a bit-field whose unit is at some offset, and whether a variable has any of its bits.
func (t teller) bitsOf(v *Variable, unit int64, field *ir.Field) (value uint64, isInByte bool) {
	if field.Width == 0 {
		return 0, false
	}
	mask := ir.Mask(int(field.Width)) << field.Shift
	for _, part := range t.Used {
		place := part.Offset - unit
		if part.In != v.In || part.Shape != bitsShape || place < 0 || place >= field.Unit {
			continue
		}
		if t.Target.BigEndian {
			place = field.Unit - 1 - place
		}
		value |= t.Values.Of(part) << (8 * place)
		isInByte = isInByte || part == v && mask>>(8*place)&0xff != 0
	}
	return value & mask >> field.Shift, isInByte
}

// recordStart returns the offset of the record of which a variable is a field.
func recordStart(v *Variable) int64 {
	shape := v.In.Shape
	if v.Path.Cast != nil {
		shape = v.Path.Cast
	}
	start := v.Path.CastStart + v.Path.Index*shape.Size
	for _, step := range v.Path.Steps[:len(v.Path.Steps)-1] {
		if step.Field != nil {
			start, shape = start+step.Field.Offset, step.Field.Shape
		} else {
			start, shape = start+step.Index*shape.Element.Size, shape.Element
		}
	}
	return start
}
