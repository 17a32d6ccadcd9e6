package library

import (
	"fmt"
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"lariat/analysis/golang/internal/effects"
	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/ir"
)

var decoders = []string{
	"(*encoding/json.Decoder).Decode", "(*encoding/json.Decoder).Token", "(*encoding/xml.Decoder).Decode", "(*encoding/xml.Decoder).Token",
	"(*encoding/gob.Decoder).Decode", "(*encoding/csv.Reader).Read",
}

// keepPlace holds the methods of streams that never move one back.
var keepPlace = regexp.MustCompile(`^\(\*(bufio\.(Scanner|Reader)|database/sql\.Rows|encoding/json\.Decoder)\)\.(Text|Bytes|Err|Peek|Buffered|Discard|Columns|More)$|^\(\*database/sql\.Rows\)\.Scan$`)

// noteRewinds says how a call may move back the streams that a loop may be reading, other than as a method of theirs.
func (c *Call) noteRewinds(m *ir.Model, name string) {
	if _, writes := c.BufferUse(c.Syntax); writes && m.Back == ir.NotBack {
		m.Back = ir.BackIfBuffered
	}
	selection := selectionOf(c.Info, c.Syntax)
	isValue := name == "" && (selection == nil || selection.Kind() == types.FieldVal)
	if isValue && c.HasRewinder || m.HidesNothing || m.Writes != ir.Nothing && c.mayRefill() {
		m.Back = ir.BackAnywhere
	}
}

// mayMoveStream reports whether a call is given a stream, and may store to it in a way that its model does not describe.
// No place stands for the position in a stream, so such a call counts as one that may do anything.
func (c *Call) mayMoveStream(m *ir.Model, name string, known *effects.Effects) bool {
	owner, _ := split(name)
	_, writesBuffer := c.BufferUse(c.Syntax)
	if m.IsComplete || isBuffer(owner) || owner == "fmt" && writesBuffer || len(known.Stores) == 0 {
		return false
	}
	return slices.ContainsFunc(c.Operands(), func(operand ast.Expr) bool {
		t := c.Info.TypeOf(operand)
		return c.readsFrom(operand) || slices.ContainsFunc(readingMethods, func(method string) bool { return survey.HasMethod(t, method) })
	})
}

// readingMethods are those by which a loop may be reading a stream.
var readingMethods = []string{"Read", "ReadByte", "ReadRune", "ReadString", "ReadBytes", "ReadLine", "ReadSlice", "Scan", "Decode", "Columns"}

// noteMethodCall says what a call does to its receiver, if that is a stream.
func (c *Call) noteMethodCall(m *ir.Model, name string) {
	if selection := selectionOf(c.Info, c.Syntax); selection == nil || selection.Kind() != types.MethodVal {
		return
	}
	selector := ast.Unparen(c.Syntax.Fun).(*ast.SelectorExpr)
	method := selector.Sel.Name
	// What the package's own method does to the stream is not for a condition to excuse.
	isOwn := types.IsInterface(c.Info.TypeOf(selector.X)) && !strings.HasPrefix(method, "Read") && len(c.MayRun(c.Syntax)) > 0
	m.IsComplete = true
	switch took := c.tookFormula(name, method); {
	case method == "UnreadByte" || method == "UnreadRune":
		m.Back = ir.BackByOne
	case survey.Rewinds(method) || (isOwn || strings.HasPrefix(method, "Write")) && c.readsFrom(selector.X):
		m.Back = ir.BackAnywhere
	case keepPlace.MatchString(name):
	case took != "":
		m.Reads = []ir.Read{{Name: c.Text(selector.X), Took: c.inRegisters(took)}}
		if method == "Read" && len(c.Parameters) == 1 {
			m.Ensures = c.inRegisters("0 <= y0 && y0 <= x0")
		}
		if c.HasOwnSplit && name == "(*bufio.Scanner).Scan" {
			// The package's own code decides whether a read moves on, so the end of the data need not end the loop.
			m.Back = ir.BackAnywhere
		}
	default:
		m.IsComplete = false
	}
}

// tookFormula says when a method has used up some of its receiver's input. It gives "" for one that is not known to read.
func (c *Call) tookFormula(name, method string) string {
	last := len(c.Results) - 1
	receiver := ast.Unparen(c.Syntax.Fun).(*ast.SelectorExpr)
	held := survey.Core(c.Info.Selections[receiver].Obj().(*types.Func).Signature().Recv().Type())
	_, isPointer := held.(*types.Pointer)
	isIdentified := isPointer || types.IsInterface(held) && survey.Core(c.Info.TypeOf(receiver.X)) != nil
	switch {
	case !isIdentified:
		return ""
	case name == "(*bufio.Scanner).Scan" || name == "(*database/sql.Rows).Next":
		return "y0"
	case last < 0 || !IsError(c.Results[last].Type):
		return ""
	case method == "Read" && last == 1 && len(c.Parameters) == 1:
		if !types.Identical(c.Parameters[0].Type, types.NewSlice(types.Typ[types.Byte])) || !types.Identical(c.Results[0].Type, types.Typ[types.Int]) {
			return ""
		}
		// With no room it reads nothing, and succeeds.
		return "y1 == 0 && 0 < x0 || 0 < y0"
	case slices.Contains([]string{"ReadByte", "ReadRune", "ReadString", "ReadBytes", "ReadLine", "ReadSlice"}, method) || slices.Contains(decoders, name):
		return fmt.Sprintf("y%d == 0", last)
	}
	return ""
}

// readsFrom reports whether the function calls a method whose name starts with Read on what is spelt the same.
func (c *Call) readsFrom(stream ast.Expr) bool {
	return c.In.ReadsFrom[strings.TrimLeft(c.Text(stream), "&*")]
}

// mayRefill reports whether a call is given a stream that the function reads, and could do more than read it.
func (c *Call) mayRefill() bool {
	for argument, wanted := range c.Passed(c.Syntax) {
		isOnlyRead := types.IsInterface(wanted) && survey.HasMethod(wanted, "Read") && !survey.HasMethod(wanted, "Write") && !survey.HasMethod(wanted, "Seek")
		if !isOnlyRead && c.readsFrom(argument) {
			return true
		}
	}
	return false
}
