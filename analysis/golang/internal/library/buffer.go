package library

import (
	"go/ast"
	"go/types"
	"regexp"
	"strconv"
	"strings"

	"lariat/analysis/internal/ir"
)

// resizes says how the methods of a `strings.Builder` or a `bytes.Buffer` take its length from `before` to `after`.
// The other names are as in the formulas of [Call.facts].
var resizes = map[string]string{
	"Write":       "after == before + x0",
	"WriteString": "after == before + x0",
	"WriteByte":   "after == before + 1",
	"WriteRune":   "before < after && after <= before + 4",
	"Grow":        "after == before",
	"Reset":       "after == 0",
	"Truncate":    "after == x0",
	"Next":        "y0 == choose(x0 < before, x0, before) && after == before - y0",
	"Read":        "y0 == choose(x0 < before, x0, before) && after == before - y0",
	"ReadByte":    "after == choose(0 < before, before - 1, 0) && (y1 == 0) == (0 < before)",
	"ReadRune":    "after == before - y1 && (0 < y1) == (0 < before) && (y2 == 0) == (0 < before)",
	"ReadBytes":   "after == before - y0 && (0 < y0) == (0 < before)",
	"ReadString":  "after == before - y0 && (0 < y0) == (0 < before)",
}

func isBuffer(owner string) bool { return owner == "(*strings.Builder)" || owner == "(*bytes.Buffer)" }

// Resize is what a call does to the length of its receiver.
type Resize struct {
	// Measure is the model of the method that gives the length, and Symbol stands for that method.
	Measure *ir.Model
	Symbol  string
	// formula relates the registers of the call to `before` and `after`.
	formula string
}

var registerName = regexp.MustCompile(`\b[ar]\d\b`)

// Relation returns a formula over one list of arguments: the length after, the length before, the call's arguments, and its results.
func (r *Resize) Relation(arguments int) string {
	shifted := registerName.ReplaceAllStringFunc(r.formula, func(name string) string {
		index := 2 + int(name[1]-'0')
		if name[0] == 'r' {
			index += arguments
		}
		return "a" + strconv.Itoa(index)
	})
	return strings.NewReplacer("after", "a0", "before", "a1").Replace(shifted)
}

// Resize returns nil unless the call changes the length of a buffer, and the function that it is in asks for such a length.
func (c *Call) Resize() *Resize {
	owner, method := split(NameOf(c.Info, c.Syntax))
	if !isBuffer(owner) || resizes[method] == "" || c.CalleeOf(c.Syntax) != nil {
		return nil
	}
	for _, other := range c.In.Calls {
		if NameOf(c.Info, other.Node) == owner+".Len" {
			return c.resizeBy(other.Node, resizes[method])
		}
	}
	return nil
}

func (c *Call) resizeBy(measuring *ast.CallExpr, formula string) *Resize {
	measure := *c
	measure.Syntax, measure.Parameters, measure.Results = measuring, nil, []Value{{Type: types.Typ[types.Int]}}
	model := measure.Model()
	if model.Result != ir.Examined {
		return nil
	}
	// The program makes no such call, so it can neither fail nor need an assumption.
	model.Needs, model.Assumptions = "", nil
	return &Resize{Measure: model, Symbol: measure.Symbol(), formula: c.inRegisters(formula)}
}
