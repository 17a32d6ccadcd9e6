// Package library says what a proof may take a call to do when its package has no body for it.
//
//	i := strings.IndexByte(s, '/')
//
// writes nothing, returns, and ensures `-1 <= i && i < len(s)`. A call of which nothing is known may write anything, and is assumed to return.
package library

import (
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/ir"
)

// Call is one in a function of the package.
type Call struct {
	*survey.Package
	In     *survey.Function
	Syntax *ast.CallExpr
	// Parameters and Results describe each, in the order of the source. A receiver is not among them, and comes first in the registers.
	Parameters, Results []Value
	// Datatype returns the note for a type.
	Datatype func(types.Type) *ir.Datatype
}

// Value is an argument or a result. First is the index of its first register among those of the arguments, or of the results.
type Value struct {
	Type  types.Type
	First int
}

// NameOf returns one such as "strings.Index" or "(*bufio.Scanner).Scan", or "" for a call through a value or an interface.
func NameOf(info *types.Info, call *ast.CallExpr) string {
	if selection := selectionOf(info, call); selection != nil && selection.Kind() == types.MethodExpr {
		return ""
	}
	if object := typeutil.StaticCallee(info, call); object != nil {
		return object.Origin().FullName()
	}
	return ""
}

func selectionOf(info *types.Info, call *ast.CallExpr) *types.Selection {
	selector, _ := ast.Unparen(call.Fun).(*ast.SelectorExpr)
	return info.Selections[selector]
}

// split returns the package or the receiver in such a name, and the rest.
func split(name string) (owner, function string) {
	at := max(0, strings.LastIndex(name, "."))
	return name[:at], strings.TrimPrefix(name[at:], ".")
}

// exits never return.
var exits = []string{
	"os.Exit", "runtime.Goexit", "log.Fatal", "log.Fatalf", "log.Fatalln", "log.Panic", "log.Panicf", "log.Panicln",
	"(*log.Logger).Fatal", "(*log.Logger).Fatalf", "(*log.Logger).Fatalln", "(*log.Logger).Panic", "(*log.Logger).Panicf", "(*log.Logger).Panicln",
	"(*testing.common).Fatal", "(*testing.common).Fatalf", "(*testing.common).FailNow", "(*testing.common).Skip", "(*testing.common).Skipf", "(*testing.common).SkipNow",
}

// Model returns that of a call. It gives nil if the package has the body, and that shows all there is to know.
func (c *Call) Model() *ir.Model {
	name := NameOf(c.Info, c.Syntax)
	m := &ir.Model{Name: c.Text(c.Syntax.Fun), Ensures: c.facts(name), HasBody: c.CalleeOf(c.Syntax) != nil}
	switch {
	case m.HasBody && m.Ensures == "":
		return nil
	case m.HasBody:
		return m
	case slices.Contains(exits, name):
		m.Control = ir.NeverReturns
		return m
	case m.Ensures == "":
		m.Assumptions = []ir.Assumption{{Kind: ir.CalleeReturns, Subject: m.Name}}
	}
	m.Targets = survey.Symbols(c.MayRun(c.Syntax))
	m.Hands = m.Targets
	m.IsOfValue = name == ""
	if name != "" && slices.ContainsFunc(c.Parameters, isFunction) {
		// It may start that as a goroutine, which may end the program.
		m.Control = ir.MayReturn
	}
	if len(m.Targets) > 0 || c.mayPanic() {
		m.Needs = "lucky"
	} else {
		c.noteArguments(m, name)
	}
	c.noteWrites(m, name)
	c.noteStreams(m, name)
	return m
}

func (c *Call) mayPanic() bool {
	named, _ := typeutil.Callee(c.Info, c.Syntax).(*types.Func)
	return named != nil && named.Pkg() != c.Types && !neverPanics.MatchString(named.Origin().FullName())
}

func isFunction(v Value) bool {
	_, is := survey.Core(v.Type).(*types.Signature)
	return is
}

// quietPackages write nothing that another package can read, but for bytes, unless they are given code to run.
var quietPackages = []string{
	"strings", "bytes", "unicode", "unicode/utf8", "unicode/utf16", "math", "math/bits", "strconv", "path", "internal/bytealg", "internal/stringslite", "internal/byteorder",
	"(*strings.Builder)", "(*bytes.Buffer)",
}

// quietFunctions are as quiet, in packages that are not.
var quietFunctions = []string{"errors.New", "maps.Keys", "maps.Values", "maps.All"}

// rearrangers start the names of the functions whose whole job is to write their first argument, so that no condition may deny it.
var rearrangers = []string{
	"maps.Copy", "maps.Insert", "maps.DeleteFunc", "slices.Reverse", "slices.Sort", "slices.Insert", "slices.Delete", "slices.Replace", "slices.Compact",
	"sort.Slice", "sort.Ints", "sort.Strings", "sort.Float64s", "sort.Sort", "sort.Stable",
}

// filler matches the functions and methods whose whole job is to write a slice of bytes that they are given.
var filler = regexp.MustCompile(`^(Read|Pread|Recv|Append|Put(Uint|Uvarint|Varint))|^(Encode|Decode|Encrypt|Decrypt|CryptBlocks|XORKeyStream|CopyBuffer|XORBytes|FillBytes)$`)

// fillsBytes goes by the name alone, since a method of an interface has no package to go by.
func (c *Call) fillsBytes() bool {
	called := typeutil.Callee(c.Info, c.Syntax)
	return called != nil && filler.MatchString(called.Name()) && slices.ContainsFunc(c.Parameters, func(v Value) bool {
		return types.Identical(v.Type.Underlying(), types.NewSlice(types.Typ[types.Byte]))
	})
}

func (c *Call) noteWrites(m *ir.Model, name string) {
	owner, function := split(name)
	bringsCode := slices.ContainsFunc(c.Parameters, func(v Value) bool { return isFunction(v) || types.IsInterface(v.Type) })
	isQuiet := (slices.Contains(quietPackages, owner) || slices.Contains(quietFunctions, name)) && !bringsCode
	fills := strings.HasPrefix(owner, "(") || strings.Contains(function, "Append") || strings.Contains(function, "Encode") || strings.Contains(function, "Put")
	if !isQuiet || fills && owner == "unicode/utf16" {
		m.Writes, m.Shown, m.HidesNothing = ir.Anything, c.shown(), c.WritesByReflection(c.Syntax)
		fills = c.fillsBytes()
	}
	if fills {
		m.Elements = []*ir.Datatype{c.Datatype(types.Typ[types.Byte])}
	}
	if !slices.ContainsFunc(rearrangers, func(prefix string) bool { return strings.HasPrefix(name, prefix) }) {
		return
	}
	switch core := survey.Core(c.Info.TypeOf(c.Syntax.Args[0])).(type) {
	case *types.Slice:
		m.Elements = append(m.Elements, c.Datatype(core.Elem()))
		if c.MayBeStream(core.Elem()) {
			m.Back = ir.BackAnywhere
		}
	case *types.Map:
		m.Shown = append(m.Shown, ir.MapSize, ir.MapKeys, ir.MapHas)
	}
}

// finiteSequences are the iterators over what has a length, which each reads once.
var finiteSequences = []string{
	"slices.All", "slices.Values", "slices.Backward", "slices.Chunk",
	"strings.Lines", "strings.SplitSeq", "strings.SplitAfterSeq", "strings.FieldsSeq", "strings.FieldsFuncSeq",
	"bytes.Lines", "bytes.SplitSeq", "bytes.SplitAfterSeq", "bytes.FieldsSeq", "bytes.FieldsFuncSeq",
}

// IsFinite reports whether an expression makes an iterator that surely ends, and whether that runs a function of the caller's between its turns.
func IsFinite(info *types.Info, e ast.Expr) (isFinite, runsCode bool) {
	call, isCall := ast.Unparen(e).(*ast.CallExpr)
	if !isCall {
		return false, false
	}
	name := NameOf(info, call)
	return slices.Contains(finiteSequences, name), strings.HasSuffix(name, "FuncSeq")
}

// MapWalkedBy returns the `m` of a range over `maps.Keys(m)` or its like, or nil, and what is given the keys. Such a range is one over `m`.
func MapWalkedBy(info *types.Info, s *ast.RangeStmt) (walked, key ast.Expr) {
	call, isCall := ast.Unparen(s.X).(*ast.CallExpr)
	if !isCall {
		return nil, nil
	}
	switch NameOf(info, call) {
	case "maps.Keys", "maps.All":
		return call.Args[0], s.Key
	case "maps.Values":
		return call.Args[0], nil
	}
	return nil, nil
}

// IsSentinel reports whether a global is an error that is never nil.
func IsSentinel(p *survey.Package, v *types.Var) bool {
	use := p.UseOf(v)
	isStandard := slices.Contains([]string{"io", "os", "io/fs", "bufio", "context", "strconv"}, v.Pkg().Path())
	isOwn := v.Pkg() == p.Types && !v.Exported() && p.IsWhole
	return !use.IsAssigned && isError(v.Type()) && (isStandard || isOwn && use.IsNewError)
}

func isError(t types.Type) bool { return types.Identical(t, types.Universe.Lookup("error").Type()) }
