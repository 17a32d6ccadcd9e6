package lower

import (
	"go/ast"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/program"
)

// libraryName returns one such as "strings.Index" or "(*bufio.Scanner).Scan", or "" for a call through a value or an interface.
func (l *lowerer) libraryName(e *ast.CallExpr) string {
	if selector, _ := ast.Unparen(e.Fun).(*ast.SelectorExpr); l.Info.Selections[selector] != nil && l.Info.Selections[selector].Kind() == types.MethodExpr {
		return ""
	}
	if object := typeutil.StaticCallee(l.Info, e); object != nil {
		return object.Origin().FullName()
	}
	return ""
}

// exits never return.
var exits = []string{
	"os.Exit", "runtime.Goexit", "log.Fatal", "log.Fatalf", "log.Fatalln", "log.Panic", "log.Panicf", "log.Panicln",
	"(*log.Logger).Fatal", "(*log.Logger).Fatalf", "(*log.Logger).Fatalln", "(*log.Logger).Panic", "(*log.Logger).Panicf", "(*log.Logger).Panicln",
	"(*testing.common).Fatal", "(*testing.common).Fatalf", "(*testing.common).FailNow", "(*testing.common).Skip", "(*testing.common).Skipf", "(*testing.common).SkipNow",
}

// effect is what a function may write, of all that this package can read.
type effect int

const (
	writesNothing effect = iota
	writesBytes
	writesAnything
)

var quietPackages = []string{
	"strings", "bytes", "unicode", "unicode/utf8", "unicode/utf16", "math", "math/bits", "strconv", "path", "internal/bytealg", "internal/stringslite", "internal/byteorder",
}

func effectOf(name string, signature *types.Signature) effect {
	at := max(0, strings.LastIndex(name, "."))
	owner, function := name[:at], strings.TrimPrefix(name[at:], ".")
	isQuiet := slices.Contains(quietPackages, owner) || owner == "(*strings.Builder)" || owner == "(*bytes.Buffer)" || name == "errors.New"
	for parameter := range signature.Params().Variables() {
		isQuiet = isQuiet && isPure(parameter.Type())
	}
	switch {
	case !isQuiet:
		return writesAnything
	case owner[0] == '(' || strings.Contains(function, "Append") || strings.Contains(function, "Encode") || strings.Contains(function, "Put"):
		if owner == "unicode/utf16" {
			return writesAnything
		}
		return writesBytes
	}
	return writesNothing
}

// isPure reports whether an argument brings no code with it.
func isPure(t types.Type) bool {
	_, isFunction := t.Underlying().(*types.Signature)
	return !isFunction && !types.IsInterface(t)
}

// model gives facts about the first numbers of a function's results, from those of its arguments.
type model func(in, out []program.Expr, arguments []value) program.Expr

func (l *lowerer) describe(facts model, arguments, results []value) {
	first := func(values []value) (parts []program.Expr) {
		for _, v := range values {
			parts = append(parts, append(slices.Clip(v.parts), nil)[0])
		}
		return parts
	}
	out := first(results)
	about := out[0]
	for _, other := range out[1:] {
		about = binary(program.Add, about, other)
	}
	l.given(about, facts(first(arguments), out, arguments))
}

func (l *lowerer) modelOf(e *ast.CallExpr) (facts model, isKnown bool) {
	name := l.libraryName(e)
	at := max(0, strings.LastIndex(name, "."))
	switch function := strings.TrimPrefix(name[at:], "."); name[:at] {
	case "strings", "bytes", "internal/stringslite":
		facts = textModels[function]
	case "internal/bytealg":
		if strings.Contains(function, "IndexByte") {
			facts = foundAt
		} else if function == "Index" || function == "IndexString" {
			facts = textModels["Index"]
		}
	case "errors", "fmt":
		if survey.MakesError(name) {
			facts = isNotNil
		}
	case "slices":
		if function == "Index" || function == "IndexFunc" {
			facts = foundAt
		}
	case "unicode/utf8":
		facts = runeModels[strings.TrimSuffix(function, "InString")]
	case "math/bits":
		facts = l.bitsModel(function)
	}
	if constructor.MatchString(name) {
		facts = isNotNil
	}
	return facts, facts != nil
}

func isNotNil(_, out []program.Expr, _ []value) program.Expr { return less(zero, out[0]) }

func foundAt(in, out []program.Expr, _ []value) program.Expr {
	return between(program.Integer(-1), out[0], sub(in[0], one))
}

func found(ifEmpty func(whole program.Expr) program.Expr) model {
	return func(in, out []program.Expr, _ []value) program.Expr {
		return and(or(equal(out[0], program.Integer(-1)), between(zero, out[0], sub(in[0], in[1]))), implies(equal(in[1], zero), equal(out[0], ifEmpty(in[0]))))
	}
}

func shorter(in, out []program.Expr, _ []value) program.Expr { return lessEq(out[0], in[0]) }

func contains(whole, part, holds program.Expr) program.Expr {
	return and(implies(holds, lessEq(part, whole)), implies(equal(part, zero), holds))
}

// affix says whether one text starts or ends another. For strings that is the same at each call.
func affix(side string, arguments []value) program.Expr {
	if !isString(arguments[0].typ) {
		return nil
	}
	maybe := program.Maybe(causeOf("whether a string has a " + strings.ToLower(side)))
	return &program.Derived{Operation: side, Operands: slices.Concat(arguments[0].parts, arguments[1].parts), Name: side, What: maybe.What, Sort: maybe.Sort, Range: maybe.Range}
}

func hasAffix(side string) model {
	return func(in, out []program.Expr, arguments []value) program.Expr {
		if has := affix(side, arguments); has != nil {
			return and(contains(in[0], in[1], out[0]), equal(out[0], has))
		}
		return contains(in[0], in[1], out[0])
	}
}

func trimsAffix(side string) model {
	return func(in, out []program.Expr, arguments []value) program.Expr {
		cut, kept := equal(out[0], sub(in[0], in[1])), equal(out[0], in[0])
		if has := affix(side, arguments); has != nil {
			return and(or(cut, kept), implies(has, cut))
		}
		return or(cut, kept)
	}
}

func cutsAffix(in, out []program.Expr, _ []value) program.Expr {
	return and(contains(in[0], in[1], out[1]), equal(out[0], choose(out[1], sub(in[0], in[1]), in[0])))
}

var textModels = map[string]model{
	"Index":     found(func(program.Expr) program.Expr { return zero }),
	"LastIndex": found(func(whole program.Expr) program.Expr { return whole }),
	"IndexByte": foundAt, "IndexRune": foundAt, "IndexAny": foundAt, "IndexFunc": foundAt,
	"LastIndexByte": foundAt, "LastIndexAny": foundAt, "LastIndexFunc": foundAt,
	"Contains":  func(in, out []program.Expr, _ []value) program.Expr { return contains(in[0], in[1], out[0]) },
	"HasPrefix": hasAffix("Prefix"), "HasSuffix": hasAffix("Suffix"), "TrimPrefix": trimsAffix("Prefix"), "TrimSuffix": trimsAffix("Suffix"),
	"CutPrefix": cutsAffix, "CutSuffix": cutsAffix,
	"Trim": shorter, "TrimLeft": shorter, "TrimRight": shorter, "TrimSpace": shorter, "TrimFunc": shorter, "TrimLeftFunc": shorter, "TrimRightFunc": shorter,
	"Cut": func(in, out []program.Expr, _ []value) program.Expr {
		parted := equal(add(add(out[0], in[1]), out[1]), in[0])
		return and(choose(out[2], parted, and(equal(out[0], in[0]), equal(out[1], zero))), implies(equal(in[1], zero), and(out[2], equal(out[0], zero))))
	},
}

func decodes(in, out []program.Expr, _ []value) program.Expr {
	return and(between(zero, out[0], program.Integer(0x10FFFF)), between(zero, out[1], in[0]), lessEq(out[1], program.Integer(4)), implies(less(zero, in[0]), less(zero, out[1])))
}

var runeModels = map[string]model{
	"DecodeRune": decodes, "DecodeLastRune": decodes,
	"RuneCount": func(in, out []program.Expr, _ []value) program.Expr { return between(zero, out[0], in[0]) },
	"RuneLen": func(_, out []program.Expr, _ []value) program.Expr {
		return and(between(program.Integer(-1), out[0], program.Integer(4)), not(equal(out[0], zero)))
	},
}

func (l *lowerer) bitsModel(function string) model {
	base := strings.TrimRight(function, "0123456789")
	width, err := strconv.ParseInt(function[len(base):], 10, 64)
	if err != nil {
		width = 8 * l.Sizes.Sizeof(intType)
	}
	ofZero, isCount := map[string]int64{"Len": 0, "OnesCount": 0, "LeadingZeros": width, "TrailingZeros": width}[base]
	if !isCount {
		return nil
	}
	return func(in, out []program.Expr, _ []value) program.Expr {
		return and(between(zero, out[0], program.Integer(width)), equal(equal(in[0], zero), equal(out[0], program.Integer(ofZero))))
	}
}
