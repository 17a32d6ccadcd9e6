// Package library says what a proof may take a call to do when its package has no body for it.
//
//	i := strings.IndexByte(s, '/')
//
// writes nothing, as package effects finds from its source. It also returns, and ensures `-1 <= i && i < len(s)`.
// A call of which nothing is known may write anything, and is assumed to return.
package library

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"lariat/analysis/golang/internal/effects"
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
	Effects             *effects.Finder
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
	m.IsOfValue = name == ""
	c.noteMethodCall(m, name)
	if c.mayPanic() {
		m.Needs = "lucky"
	} else {
		c.noteArguments(m, name)
	}
	if known := c.effectsOf(name); known != nil && !c.mayMoveStream(m, name, known) {
		c.noteStores(m, known.Stores)
		c.noteResult(m, known)
	} else {
		c.noteCode(m, name)
		c.noteAnything(m, name)
	}
	c.noteRewinds(m, name)
	return m
}

// Symbol returns one that is the same at two calls without a body only if they go to the same function, or if no model relies on that.
func (c *Call) Symbol() string {
	return "call:" + cmp.Or(NameOf(c.Info, c.Syntax), c.Text(c.Syntax.Fun))
}

// noteCode says which functions of the package a call may run.
func (c *Call) noteCode(m *ir.Model, name string) {
	m.Targets = survey.Symbols(c.MayRun(c.Syntax))
	m.Hands, m.TiedOutside = m.Targets, survey.Symbols(c.TiedOutside(c.Syntax))
	if name != "" && slices.ContainsFunc(c.Parameters, isFunction) {
		// It may start that as a goroutine, which may end the program.
		m.Control = ir.MayReturn
	}
	if len(m.Targets) > 0 {
		m.Needs = "lucky"
	}
}

func (c *Call) mayPanic() bool {
	named, _ := typeutil.Callee(c.Info, c.Syntax).(*types.Func)
	return named != nil && named.Pkg() != c.Types && !neverPanics.MatchString(named.Origin().FullName())
}

func isFunction(v Value) bool {
	_, is := survey.Core(v.Type).(*types.Signature)
	return is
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
	return !use.IsAssigned && IsError(v.Type()) && (isStandard || isOwn && use.IsNewError)
}

// IsError reports whether a type is `error`.
func IsError(t types.Type) bool { return types.Identical(t, types.Universe.Lookup("error").Type()) }
