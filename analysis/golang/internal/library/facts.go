package library

import (
	"fmt"
	"go/types"
	"regexp"
	"strconv"
	"strings"

	"lariat/analysis/golang/internal/survey"
)

// In the formulas here, x0, x1 and so on are the arguments, and y0, y1 and y2 the results. Of a string or a slice that is the length,
// and p0 and p1 are where the arguments' elements are.

const (
	isNotNil = "0 < y0"
	foundAt  = "-1 <= y0 && y0 < x0"
	found    = "(y0 == -1 || 0 <= y0 && y0 <= x0 - x1)"
	shorter  = "y0 <= x0"
	contains = "implies(y0, x1 <= x0) && implies(x1 == 0, y0)"
	trims    = "(y0 == x0 - x1 || y0 == x0)"
	cuts     = "implies(y1, x1 <= x0) && implies(x1 == 0, y1) && y0 == choose(y1, x0 - x1, x0)"
	decodes  = "0 <= y0 && y0 <= 0x10FFFF && 0 <= y1 && y1 <= x0 && y1 <= 4 && implies(0 < x0, 0 < y1)"
)

var textFacts = map[string]string{
	"Index": found + " && implies(x1 == 0, y0 == 0)", "LastIndex": found + " && implies(x1 == 0, y0 == x0)",
	"IndexByte": foundAt, "IndexRune": foundAt, "IndexAny": foundAt, "IndexFunc": foundAt,
	"LastIndexByte": foundAt, "LastIndexAny": foundAt, "LastIndexFunc": foundAt,
	"Contains": contains, "HasPrefix": contains, "HasSuffix": contains,
	"TrimPrefix": trims, "TrimSuffix": trims, "CutPrefix": cuts, "CutSuffix": cuts,
	"Trim": shorter, "TrimLeft": shorter, "TrimRight": shorter, "TrimSpace": shorter, "TrimFunc": shorter, "TrimLeftFunc": shorter, "TrimRightFunc": shorter,
	"Cut": "choose(y2, y0 + x1 + y1 == x0, y0 == x0 && y1 == 0) && implies(x1 == 0, y2 && y0 == 0)",
}

// stringFacts add that whether one string starts or ends another is the same at each call, since strings never change.
var stringFacts = map[string]string{
	"HasPrefix":  " && y0 == Prefix(x0, p0, x1, p1)",
	"HasSuffix":  " && y0 == Suffix(x0, p0, x1, p1)",
	"TrimPrefix": " && implies(Prefix(x0, p0, x1, p1), y0 == x0 - x1)",
	"TrimSuffix": " && implies(Suffix(x0, p0, x1, p1), y0 == x0 - x1)",
}

var runeFacts = map[string]string{
	"DecodeRune": decodes, "DecodeLastRune": decodes,
	"RuneCount": "0 <= y0 && y0 <= x0",
	"RuneLen":   "-1 <= y0 && y0 <= 4 && y0 != 0",
}

var sliceFacts = map[string]string{
	"Index": foundAt, "IndexFunc": foundAt,
	"Delete":  "0 <= x1 && x1 <= x2 && x2 <= x0 && y0 == x0 - (x2 - x1)",
	"Insert":  "0 <= x1 && x1 <= x0 && y0 == x0 + x2",
	"Replace": "0 <= x1 && x1 <= x2 && x2 <= x0 && y0 == x0 - (x2 - x1) + x3",
	"Clone":   "y0 == x0", "Clip": "y0 == x0", "Grow": "y0 == x0",
	"Compact": shorter,
}

// constructor matches the functions whose one result is a pointer that is never nil.
var constructor = regexp.MustCompile(`^((bufio|bytes|strings)\.New\w+|log\.(New|Default))$`)

// facts returns what a function ensures, or "".
func (c *Call) facts(name string) (formula string) {
	switch owner, function := split(name); {
	case constructor.MatchString(name) || survey.MakesError(name):
		formula = isNotNil
	case owner == "strings" || owner == "internal/stringslite":
		formula = textFacts[function] + stringFacts[function]
	case owner == "bytes":
		formula = textFacts[function]
	case owner == "internal/bytealg" && strings.Contains(function, "IndexByte"):
		formula = foundAt
	case name == "internal/bytealg.Index" || name == "internal/bytealg.IndexString":
		formula = textFacts["Index"]
	case owner == "slices":
		formula = sliceFacts[function]
	case isBuffer(owner) && function == "Len":
		formula = "0 <= y0"
	case owner == "unicode/utf8":
		formula = runeFacts[strings.TrimSuffix(function, "InString")]
	case owner == "math/bits":
		formula = c.bitFacts(function)
	}
	return c.inRegisters(formula)
}

func (c *Call) bitFacts(function string) string {
	base := strings.TrimRight(function, "0123456789")
	width, err := strconv.ParseInt(function[len(base):], 10, 64)
	if err != nil {
		width = 8 * c.Sizes.Sizeof(types.Typ[types.Int])
	}
	ofZero, isCount := map[string]int64{"Len": 0, "OnesCount": 0, "LeadingZeros": width, "TrailingZeros": width}[base]
	if !isCount {
		return ""
	}
	return fmt.Sprintf("0 <= y0 && y0 <= %d && (x0 == 0) == (y0 == %d)", width, ofZero)
}

var valueName = regexp.MustCompile(`\b[xyp]\d\b`)

// inRegisters rewrites a formula as one of a model.
func (c *Call) inRegisters(formula string) string {
	return valueName.ReplaceAllStringFunc(formula, func(name string) string {
		list, prefix := c.Parameters, "a"
		if name[0] == 'y' {
			list, prefix = c.Results, "r"
		}
		v := list[name[1]-'0']
		if name[0] != 'p' && hasLength(v.Type) {
			v.First++
		}
		return prefix + strconv.Itoa(v.First)
	})
}

func hasLength(t types.Type) bool {
	switch core := survey.Core(t).(type) {
	case *types.Slice:
		return true
	case *types.Basic:
		return core.Info()&types.IsString != 0
	}
	return false
}
