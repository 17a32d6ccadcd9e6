package report

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/symex"
	"lariat/internal/source"
)

// namedCell is a cell as the user knows it.
type namedCell struct {
	symex.Cell
	name string
	// variable is the prover's of that name, if it has one. It knows the type, which a cell does not.
	variable *program.Variable
}

func (d wording) namedCells() (cells []namedCell) {
	for _, cell := range d.Cells {
		named := namedCell{Cell: cell, name: d.nameOf(cell)}
		if named.name == "" || slices.ContainsFunc(cells, func(other namedCell) bool { return other.name == named.name }) {
			continue
		}
		if f := d.goal.Function; f != nil && len(f.Namesakes[named.name]) > 0 {
			named.variable = f.Namesakes[named.name][0]
		}
		cells = append(cells, named)
	}
	return cells
}

// placeText matches a variable, or what fields and plain indexes lead to from one.
var placeText = regexp.MustCompile(`^\**[\pL_][\pL\d_]*((\.|->)[\pL_][\pL\d_]*|\[[\w .>-]+\])*$`)

// nameOf prefers the words of the loop's own function. It gives "" for a temporary, and for what only a library knows.
func (d wording) nameOf(cell symex.Cell) string {
	reader, written := cell.Reader, ""
	if reader.Function == nil {
		return registerName(cell.Name)
	}
	if reader.Function.Notes.Extent != (source.Span{}) && slices.Contains(reader.Module.Functions, d.Function) || reader.Function == d.Function {
		written = placeText.FindString(d.text(reader.Function.Notes.Span(reader.Block, reader.Index)))
	}
	v := cell.Input
	isPlain := v != nil && !v.Path.IsRaw && !reader.Module.IsLibrary && v.In.Kind != input.File
	if isPlain && (written == "" || reader.Function != d.Function) {
		return d.Inputs.NameOf(v, d.syntax)
	}
	return written
}

// registerName spells the parts of a Go string, slice or interface, which have a register each, as the source would.
func registerName(name string) string {
	switch whole, part, _ := strings.Cut(name, "."); part {
	case "len":
		return "len(" + whole + ")"
	case "ptr", "cap", "data":
		return ""
	case "type":
		return whole
	default:
		return name
	}
}

// text returns a part of the loop's file.
func (d wording) text(span source.Span) string {
	if text := d.goal.Unit.Text; span.Start <= span.End && span.End <= len(text) {
		return text[span.Start:span.End]
	}
	return ""
}

// state lists the numbers that steer the loop, as far as their types are known.
func (d wording) state() (list []Binding) {
	for _, cell := range d.cells {
		if value, isKnown := d.valueOf(cell); isKnown {
			list = append(list, Binding{cell.name, value})
		}
	}
	return list
}

func (d wording) valueOf(cell namedCell) (value string, isKnown bool) {
	signed := ir.Signed(cell.Bits, cell.Width)
	switch v := cell.variable; {
	case cell.IsPointer:
		return "", false
	case d.isFloat(cell):
		return strconv.FormatFloat(ir.FloatValue(ir.Type{Kind: ir.FloatKind, Bits: uint8(cell.Width)}, cell.Bits), 'g', -1, 64), true
	case v != nil && v.Sort == program.Bool:
		return strconv.FormatBool(cell.Bits != 0), true
	case signed >= 0 || v != nil && v.Range.Min != nil && v.Range.Min.Sign() == 0:
		return strconv.FormatUint(cell.Bits, 10), true
	}
	return strconv.FormatInt(signed, 10), cell.variable != nil || cell.Input != nil && cell.Input.Shape.IsSigned
}

func (d wording) isFloat(cell namedCell) bool {
	if reader := cell.Reader; reader.Function != nil {
		results := reader.Instruction().Results
		return len(results) == 1 && reader.Function.Registers[results[0]].IsFloat()
	}
	at := slices.Index(d.Function.Notes.Registers, cell.Name)
	return at >= 0 && d.Function.Registers[at].IsFloat()
}
