package input

import (
	"math"
	"math/big"
	"slices"
	"strings"

	"lariat/analysis/internal/ir"
)

// Binding gives a number to a place or to the result of a call, by its name in the source. A nil value is one that is no constant.
type Binding struct {
	Name  string
	Value *big.Rat
}

// Script holds the results of a function: some that it gives once, and then some that it gives over and over.
type Script struct {
	Type           ir.Type
	Once, Repeated []uint64
}

// Given holds the named inputs of one run. Each variable takes its value when the run first reads it.
type Given struct {
	Syntax   Syntax
	Bindings []Binding
	// IsNamed holds the variables that a binding has set.
	IsNamed map[*Variable]bool
	// HasMisfit says that a variable could not hold its value. The run has then had another.
	HasMisfit bool

	isFound map[int]bool
}

// NewGiven returns one that no run has used.
func NewGiven(syntax Syntax, bindings []Binding) *Given {
	return &Given{Syntax: syntax, Bindings: bindings, IsNamed: map[*Variable]bool{}, isFound: map[int]bool{}}
}

// spelling is a name without the marks in which two spellings of one place differ, as `*s->n` and `s->n[0]` do.
type spelling struct {
	path                 string
	isLength, isIndirect bool
}

var withoutMarks = strings.NewReplacer("->", ".", "[0]", "", "*", "", "(", "", ")", "")

func spellingOf(name string) spelling {
	// A number after # tells apart the variables of one name.
	name, _, _ = strings.Cut(name, "#")
	name, isLength := strings.CutPrefix(name, "len(")
	return spelling{withoutMarks.Replace(name), isLength, strings.HasPrefix(name, "*") || strings.HasSuffix(name, "[0]")}
}

// find returns the binding of a variable, or nil.
func (g *Given) find(s *State, v *Variable) *Binding {
	own := spellingOf(s.NameOf(v, g.Syntax))
	at := slices.IndexFunc(g.Bindings, func(b Binding) bool {
		// Only a pointer has a namesake behind it. A star before any other name may be for a pointer on the way, as in Go's `*p.n`.
		named := spellingOf(b.Name)
		isAlike := named.isIndirect == own.isIndirect || named.isIndirect && v.Kind != Choice
		return isAlike && named.path == own.path && named.isLength == own.isLength
	})
	if at < 0 {
		return nil
	}
	g.isFound[at] = true
	return &g.Bindings[at]
}

// give sets a variable that a run reads for the first time, if it is named.
func (g *Given) give(s *State, v *Variable) {
	if root := v.Root().Kind; root != Parameter && root != Global || v.Kind == Distance {
		return
	}
	if v.IsBitFields() {
		g.giveBitFields(s, v)
		return
	}
	b := g.find(s, v)
	if b == nil {
		return
	}
	g.IsNamed[v] = true
	if bits, fits := bitsFor(v, b.Value); fits {
		s.Values[v] = bits
	} else {
		g.HasMisfit = true
	}
}

// giveBitFields sets the bits that each named field has in a byte.
func (g *Given) giveBitFields(s *State, v *Variable) {
	last := len(v.Path.Steps) - 1
	for i := range v.Path.Steps[last].Siblings {
		field := &v.Path.Steps[last].Siblings[i]
		place := v.Offset - recordStart(v) - field.Offset
		if field.Width == 0 || place < 0 || place >= field.Unit {
			continue
		}
		if s.Target.BigEndian {
			place = field.Unit - 1 - place
		}
		named := *v
		named.Path.Steps = append(slices.Clone(v.Path.Steps[:last]), Step{Field: field})
		b := g.find(s, &named)
		if b == nil {
			continue
		}
		bits, fits := IntegerBits(b.Value, int(field.Width))
		mask := ir.Mask(int(field.Width)) << field.Shift >> (8 * place) & math.MaxUint8
		s.Values[v] = s.Values.Of(v)&^mask | bits<<field.Shift>>(8*place)&mask
		g.IsNamed[v], g.HasMisfit = true, g.HasMisfit || !fits
	}
}

// bitsFor returns the value of a variable that stands for a number.
func bitsFor(v *Variable, number *big.Rat) (bits uint64, fits bool) {
	switch {
	case number == nil:
		return 0, false
	case v.Kind == Choice && number.Sign() == 0:
		// A slice or a map that is never nil may still be empty, and the run shows whether that will do.
		return v.first * truth(v.IsFixed), true
	case v.Kind == Choice:
		return max(1, v.first), v.Allows(max(1, v.first))
	case v.Shape.Kind == ir.FloatShape && v.Size == 4:
		x, isExact := number.Float32()
		return uint64(math.Float32bits(x)), isExact
	case v.Shape.Kind == ir.FloatShape:
		x, isExact := number.Float64()
		return math.Float64bits(x), isExact && v.Size == 8
	}
	bits, fits = IntegerBits(number, v.Width())
	// An enum may hold any value of its integer type, though the search keeps to its constants.
	isEnum := v.Kind == Number && !v.IsFixed && len(v.Shape.Constants) > 0
	return bits, fits && (isEnum || v.Allows(bits))
}

func truth(holds bool) uint64 {
	if holds {
		return 1
	}
	return 0
}

// IntegerBits returns those of a number, if a signed or an unsigned integer of some width can hold it.
func IntegerBits(number *big.Rat, width int) (bits uint64, fits bool) {
	switch {
	case number == nil || !number.IsInt() || width > 64:
		return 0, false
	case number.Num().IsUint64():
		return number.Num().Uint64(), number.Num().Uint64() <= ir.Mask(width)
	}
	bits = uint64(number.Num().Int64()) & ir.Mask(width)
	return bits, number.Num().IsInt64() && ir.Signed(bits, width) == number.Num().Int64()
}

// IsComplete reports whether the run has read every named input.
func (g *Given) IsComplete() bool { return len(g.isFound) == len(g.Bindings) }

// HasMissed reports whether a run seems to have read a named input that no variable stands for, such as the length of a map.
func (g *Given) HasMissed(s *State) bool {
	ends := func(name string) (first, last string) {
		parts := strings.Split(spellingOf(name).path, ".")
		return parts[0], parts[len(parts)-1]
	}
	for i, b := range g.Bindings {
		// Memory that is not named starts as 0.
		if g.isFound[i] || b.Value != nil && b.Value.Sign() == 0 {
			continue
		}
		first, last := ends(b.Name)
		isLookalike := func(v *Variable) bool {
			ownFirst, ownLast := ends(s.NameOf(v, g.Syntax))
			leadsToIt := v.Kind == Choice && !v.Shape.IsHandle
			return !g.IsNamed[v] && !leadsToIt && ownFirst == first && ownLast == last
		}
		if slices.ContainsFunc(s.Used, isLookalike) {
			return true
		}
	}
	return false
}
