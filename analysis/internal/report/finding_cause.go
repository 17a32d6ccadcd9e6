package report

import (
	"cmp"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/prove"
	"lariat/analysis/internal/symex"
)

// cause says why a run is stuck as a reviewer would. A stall always has one.
func (d wording) cause() string {
	cause := ""
	if !d.goal.NoExit {
		cause = cmp.Or(d.endOfInput(), d.wrap(), d.lostStep(), d.noStep())
	}
	if cause != "" || d.Kind != symex.Stall {
		return cause
	}
	return d.comesBack
}

func (d wording) cellsThat(test func(namedCell) bool) []namedCell {
	return slices.DeleteFunc(slices.Clone(d.cells), func(cell namedCell) bool { return !test(cell) })
}

func quotedNames(cells []namedCell) (names []string) {
	for _, cell := range cells {
		names = append(names, "`"+cell.name+"`")
	}
	return sortedSet(names)
}

var (
	readingCall = regexp.MustCompile(`\b(f?getw?c|getchar|(?:getc|getchar)_unlocked|f?scanf|fgets|f?read|recv|getline|getdelim)\s*\(`)
	// A loop that moves back in its file may read the same bytes for ever, and never come to the end.
	seekingCall = regexp.MustCompile(`\b(fseeko?|lseek|fsetpos|rewind|ungetw?c)\s*\(`)
	// resultsAtEnd holds what those functions return at the end, unless that is EOF.
	resultsAtEnd = map[string]string{"fgets": "NULL", "read": "0", "fread": "0", "recv": "0", "getline": "-1", "getdelim": "-1", "getwc": "WEOF", "fgetwc": "WEOF"}
)

// endOfInput is for a loop that keeps reading a file which has ended.
func (d wording) endOfInput() string {
	isOfStream := func(cell symex.Cell) bool {
		return cell.Input != nil && cell.Input.In.Kind == input.File || cell.Reader.Module != nil && cell.Reader.Module.IsLibrary
	}
	isRead := func(v *input.Variable) bool { return v.In.Kind == input.File }
	if d.syntax != input.C || !d.Repeats || !d.MeetsEnd || !slices.ContainsFunc(d.Cells, isOfStream) || !slices.ContainsFunc(d.Inputs.Used, isRead) {
		return ""
	}
	if slices.ContainsFunc(d.facts, func(f input.Fact) bool { return f.FailsToRead }) {
		return ""
	}
	made := d.text(d.goal.Header) + " " + d.text(d.goal.Trailer)
	for _, step := range d.path {
		made += " " + d.text(d.goal.Steps[step])
	}
	if len(d.path) == 0 {
		made = d.text(d.goal.Extent)
	}
	call := readingCall.FindStringSubmatch(made)
	if call == nil || seekingCall.MatchString(made) {
		return ""
	}
	return "at the end of input `" + call[1] + "` keeps returning " + cmp.Or(resultsAtEnd[call[1]], "EOF") + ", which does not end the " + d.loop
}

// changes reports whether a statement of the stuck round changes a cell by one of some operators.
func (d wording) changes(cell namedCell, operators string) bool {
	name := regexp.QuoteMeta(cell.name)
	change := regexp.MustCompile(`(^|[^\w.>])` + name + `\s*((` + operators + `)=|=\s*` + name + `\s*(` + operators + `))`)
	return slices.ContainsFunc(d.path, func(step int) bool { return change.MatchString(d.text(d.goal.Steps[step])) })
}

// wrap is for a counter that goes round and round below its bound.
func (d wording) wrap() string {
	moving := d.cellsThat(func(c namedCell) bool { return c.IsTested && c.HasMoved })
	bounds := d.cellsThat(func(c namedCell) bool { return c.IsTested && !c.IsStep && !c.IsPointer })
	if len(moving) != 1 || moving[0].variable == nil || moving[0].variable.Range.Max == nil {
		return ""
	}
	counter, end := moving[0], moving[0].variable.Range.Max
	name := regexp.QuoteMeta(counter.name)
	countsUp := d.changes(counter, `\+`) || regexp.MustCompile(`\b`+name+`\+\+|\+\+`+name+`\b`).MatchString(d.text(d.goal.Extent))
	// A shorter cycle comes from a reset, and not from the end of the type.
	if !countsUp || d.Length > 1 && d.Length&(d.Length-1) != 0 {
		return ""
	}
	for _, bound := range bounds {
		text, isKnown := d.valueOf(bound)
		if value, isInteger := new(big.Int).SetString(text, 10); isKnown && isInteger && value.Cmp(end) >= 0 {
			kind := prove.WrapsBeforeReaching
			if value.Cmp(end) == 0 {
				kind = prove.WrapsBeforePassing
			}
			return diagnosis(d.goal, &prove.Diagnosis{Kind: kind, Variable: counter.name, Others: []string{bound.name}, End: end})
		}
	}
	return ""
}

// stuckCells returns those that the loop's code is meant to move, and does not. Those of its own test come before all others.
func (d wording) stuckCells() []namedCell {
	if d.Length > 1 || slices.ContainsFunc(d.cells, func(c namedCell) bool { return c.IsTested && c.HasMoved }) {
		return nil
	}
	stuck := d.cellsThat(func(c namedCell) bool { return c.IsStep && c.IsTested })
	if len(stuck) == 0 {
		stuck = d.cellsThat(func(c namedCell) bool { return c.IsStep && !c.HasMoved })
	}
	// A null pointer, such as an error that is not set, is no cursor.
	return slices.DeleteFunc(stuck, func(c namedCell) bool { return c.IsPointer && c.Bits == 0 })
}

// lostStep is for a loop that has a step, but makes none.
func (d wording) lostStep() string {
	stuck := d.stuckCells()
	if len(stuck) == 0 {
		return ""
	}
	var zeros []string
	for _, cell := range stuck {
		for _, v := range cell.Needs {
			if v != cell.Input && v.Kind != input.Distance && v.In.Kind != input.File && d.Matters[v] && d.Inputs.Values.Of(v) == 0 {
				zeros = append(zeros, "`"+d.Inputs.NameOf(v, d.syntax)+"`")
			}
		}
	}
	names := quotedNames(stuck)
	zeros = slices.DeleteFunc(sortedSet(zeros), func(zero string) bool { return slices.Contains(names, zero) })
	switch first := stuck[0]; {
	case len(stuck) > 1:
	case d.isFloat(first) && first.Bits != 0 && len(zeros) == 0 && d.changes(first, `\+|-`):
		return "rounding swallows the step of " + names[0]
	case !d.isFloat(first) && first.Bits == 0 && d.Before > 1 && d.changes(first, `\*|<<`):
		return diagnosis(d.goal, &prove.Diagnosis{Kind: prove.WrapsToZero, Variable: first.name})
	}
	cause := subject(names, " does not move", " do not move")
	if len(zeros) <= 2 {
		cause = whenZero(zeros) + cause
	}
	return cause
}

// noStep is for a loop whose code has no step for what its test reads.
func (d wording) noStep() string {
	tested := d.cellsThat(func(c namedCell) bool { return c.IsTested })
	// A cell without a name may well be the one that moves.
	mayMove := func(c symex.Cell) bool { return c.IsTested && (c.IsStep || c.HasMoved) }
	if len(tested) == 0 || d.goal.IsRecursion || slices.ContainsFunc(d.Cells, mayMove) {
		return ""
	}
	// The pointer `s` says nothing beside `s->left`.
	leading := slices.Clone(tested)
	tested = slices.DeleteFunc(tested, func(c namedCell) bool {
		return slices.ContainsFunc(leading, func(other namedCell) bool {
			rest, isLonger := strings.CutPrefix(other.name, c.name)
			return other.name == "*"+c.name || isLonger && strings.IndexAny(rest, "-.[") == 0
		})
	})
	return "the loop never changes " + strings.Join(quotedNames(tested), " or ")
}
