package memory

import (
	"math/big"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
)

// maxGhosts bounds those of one kind in a function.
const maxGhosts = 24

var underStrings = program.Overall(program.Strings)

// countCharacters keeps, for the pointers through which loops read characters, the distance to the
// terminator: the first 0, or else the end of the array. Up to there, only the terminator is 0.
func (r *remover) countCharacters() {
	lengths := map[*program.Variable]*cell{}
	lengthOf := func(pointer *program.Variable, create bool) *cell {
		if lengths[pointer] == nil && create && pointer != nil && len(lengths) < maxGhosts {
			c := r.ghost(program.Characters, pointer.Name, pointer)
			if lengths[pointer] = c; c.reads == nil {
				c.variable.Range.Max, c.variable.Temporary = big.NewInt(1<<63-1), pointer.Temporary
				c.reads = &access{targets: r.targetsOfVariable(pointer)}
			}
		}
		return lengths[pointer]
	}
	for _, s := range r.steps {
		for _, e := range s.evaluations {
			if s.repeats {
				describeString(s, e, lengthOf)
			}
		}
	}
	for known := -1; known < len(lengths); {
		known = len(lengths)
		for _, s := range r.steps {
			if len(s.assign.Targets) > 0 && s.repeats && lengthOf(s.assign.Targets[0], false) != nil {
				base, _ := split(s.assign.Values[0])
				lengthOf(base, true)
			}
		}
	}
	for _, s := range r.steps {
		if len(s.assign.Targets) == 0 || lengths[s.assign.Targets[0]] == nil {
			continue
		}
		own := lengths[s.assign.Targets[0]]
		if base, offset := split(s.assign.Values[0]); lengths[base] != nil && program.IsRepeatable(offset, program.MaxOperand) {
			from := lengths[base].variable
			s.carry(underStrings, nil, own, program.If{Cond: between(zero, offset, from), Then: sub(from, offset), Else: own.forgotten()})
		}
	}
	r.describeSpans(lengths)
	r.followShortening(lengths)
}

func (r *remover) targetsOfVariable(v *program.Variable) targets {
	if c := r.byVariable[v]; c != nil && c.node != nil {
		return r.targetsOf(c.node)
	}
	return r.targetsOf(v)
}

// isCharacter reports whether a value is the one that a pointer leads to.
func isCharacter(d *program.Derived) bool {
	return d.Kind == program.Load && d.Shape == program.Character && d.Place.Root == nil && len(d.Place.Path) == 0 && len(d.Operands) == 1
}

func codesOf(letters string) (codes []program.Expr) {
	for _, letter := range []byte(letters) {
		codes = append(codes, program.Integer(int64(letter)))
	}
	return codes
}

// isAmong returns the condition that a character, of the type of some place, has the bits of one of some letters.
func isAmong(character program.Expr, place *program.Derived, letters []program.Expr) program.Expr {
	differences := make([]program.Expr, len(letters))
	for i, letter := range letters {
		differences[i] = not(equal(character, program.Wrap{Operand: letter, Range: place.Range}))
	}
	return not(allOf(differences))
}

// describeString says what a character, or the result of a search in a string, tells of that string's length.
func describeString(s *step, e evaluation, lengthOf func(*program.Variable, bool) *cell) {
	d := e.node
	if !isCharacter(d) && d.Search == ir.NoSearch {
		return
	}
	base, offset := split(e.operands[0])
	whole := lengthOf(base, true)
	if whole == nil {
		return
	}
	rest := sub(whole.variable, offset)
	fact := or(and(equal(e.variable, zero), equal(rest, zero)), and(not(equal(e.variable, zero)), less(zero, rest)))
	switch {
	case isCharacter(d):
	case d.Search == ir.Measures:
		fact = equal(e.variable, rest)
	case d.Search == ir.Spans:
		fact = lessEq(e.variable, rest)
	case lengthOf(e.variable, true) == nil:
		return
	default:
		after := lengthOf(e.variable, false).variable
		var matched program.Expr = zero
		if d.Search == ir.FindsCharacter {
			matched = one
		}
		if word, skipped := split(e.operands[len(e.operands)-1]); d.Search == ir.FindsString && isZero(skipped) && lengthOf(word, true) != nil {
			matched = lengthOf(word, false).variable
		}
		fact = or(equal(e.variable, zero), and(equal(add(e.variable, after), add(base, whole.variable)), lessEq(matched, after)))
	}
	s.give(underStrings, e.variable, e.guards, or(not(between(zero, offset, whole.variable)), fact))
}
