package survey

import (
	"cmp"
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"lariat/analysis/internal/ir"
)

// IsStream reports whether a type is, or holds by value, a struct that keeps a place in some input.
func IsStream(t types.Type) bool {
	if array, isArray := Core(t).(*types.Array); isArray {
		return IsStream(array.Elem())
	}
	record, _ := Core(t).(*types.Struct)
	return record != nil && (slices.ContainsFunc([]string{"Read", "Scan", "Decode"}, func(name string) bool { return HasMethod(t, name) }) ||
		slices.ContainsFunc(slices.Collect(record.Fields()), func(field *types.Var) bool { return IsStream(field.Type()) }))
}

// MayBeStream also counts a value of a type parameter, if the package instantiates anything with a stream.
func (p *Package) MayBeStream(t types.Type) bool {
	switch Core(t).(type) {
	case nil, *types.Struct, *types.Array:
		return IsStream(t) || p.instantiatesStream && t != nil && IsGeneric(t)
	}
	return false
}

func (p *Package) findStreamInstances() {
	for _, instance := range p.Info.Instances {
		p.instantiatesStream = p.instantiatesStream || slices.ContainsFunc(slices.Collect(instance.TypeArgs.Types()), IsStream)
	}
}

var rewinding = regexp.MustCompile(`^(?i:seek|reset|truncate|rewind|backup|un(read|get|scan)\w*)$`)

// Rewinds reports whether a method of some name may move a stream back.
func Rewinds(method string) bool {
	return rewinding.MatchString(method)
}

// BufferUse reports whether a call without a body may read a `bytes.Buffer`, or hand it to a reader, and whether it may write to one.
func (p *Package) BufferUse(call *ast.CallExpr) (reads, writes bool) {
	if selector, _ := ast.Unparen(call.Fun).(*ast.SelectorExpr); selector != nil && p.Info.Selections[selector] != nil && p.isBuffer(selector.X) {
		method := selector.Sel.Name
		writes = isWriting(method)
		reads = strings.HasPrefix(method, "Read") && !writes
	}
	for argument, wanted := range p.Passed(call) {
		if p.isBuffer(argument) {
			reads, writes = reads || HasMethod(wanted, "Read"), writes || HasMethod(wanted, "Write")
		}
	}
	return reads, writes
}

func (p *Package) isBuffer(e ast.Expr) bool {
	if p.Info.TypeOf(e) == nil {
		return false
	}
	// By a method of its own, so that a struct which embeds one counts.
	found, _, _ := types.LookupFieldOrMethod(p.Info.TypeOf(e), true, nil, "Truncate")
	method, _ := found.(*types.Func)
	return method != nil && method.FullName() == "(*bytes.Buffer).Truncate"
}

// noteLent is for a value that goes to a place of some type, or with nil of any. As a writer, a buffer may be written under any name.
func (w *walker) noteLent(value ast.Expr, to types.Type) {
	writes := func(method *types.Selection) bool { return isWriting(method.Obj().Name()) }
	if w.isBuffer(value) && (to == nil || types.IsInterface(to) && slices.ContainsFunc(slices.Collect(types.NewMethodSet(to).Methods()), writes)) {
		w.function.written[ir.LendsBuffer] = true
	}
}

// noteLoans covers each way in which a value changes its type or is put away.
func (w *walker) noteLoans(n ast.Node) {
	var values []ast.Expr
	switch n := n.(type) {
	case *ast.ValueSpec:
		for i := 0; n.Type != nil && i < len(n.Values); i++ {
			w.noteLent(n.Values[i], w.Info.TypeOf(n.Type))
		}
	case *ast.AssignStmt:
		for i := range min(len(n.Lhs), len(n.Rhs)) {
			w.noteLent(n.Rhs[i], cmp.Or(w.Info.TypeOf(n.Lhs[i]), w.Info.TypeOf(n.Rhs[i])))
		}
	case *ast.CallExpr:
		if w.Info.Types[n.Fun].IsType() || w.Info.Types[n.Fun].IsBuiltin() {
			values = n.Args
		}
		for argument, wanted := range w.Passed(n) {
			w.noteLent(argument, wanted)
		}
	case *ast.SelectorExpr:
		if isWriting(n.Sel.Name) && !w.called[n.Sel] {
			values = []ast.Expr{n.X}
		}
	case *ast.CompositeLit:
		values = n.Elts
	case *ast.KeyValueExpr:
		values = []ast.Expr{n.Value}
	case *ast.ReturnStmt:
		values = n.Results
	case *ast.SendStmt:
		values = []ast.Expr{n.Value}
	}
	for _, value := range values {
		if !w.Info.Types[value].IsType() {
			w.noteLent(value, nil)
		}
	}
}

// readingMethod matches those that a loop is taken to read an input by.
var readingMethod = regexp.MustCompile(`^Read(Byte|Rune|String|Bytes|Line|Slice)?$`)

// noteOwnReader is for each expression. Code that has a reader of the package in hand can put it behind an interface, and move it by its fields.
// A reader's methods do not count for using their receiver's members, or no reader could read from another.
func (w *walker) noteOwnReader(e ast.Expr) {
	if selector, _ := e.(*ast.SelectorExpr); selector != nil && w.function.isMethod() && w.variable(selector.X) == w.function.Signature.Recv() {
		w.selected[selector.X] = true
	}
	// The method that does the reading is the input itself, and no code beside it.
	isReading := w.function.isMethod() && readingMethod.MatchString(w.function.Name) && w.variable(e) == w.function.Signature.Recv()
	if !w.selected[e] && !isReading && w.Info.Types[e].IsValue() && w.isOwnReader(w.Info.Types[e].Type) {
		w.function.written[ir.HoldsReader] = true
	}
}

// isOwnReader reports whether a type, or what it points to, is a reader whose place in its input the package can set.
func (p *Package) isOwnReader(t types.Type) bool {
	if pointer, isPointer := types.Unalias(t).(*types.Pointer); isPointer {
		t = pointer.Elem()
	}
	named, _ := types.Unalias(t).(*types.Named)
	if named == nil || named.Obj().Pkg() != p.Types {
		return named != nil && named.Obj().Name() == "LimitedReader"
	}
	return slices.ContainsFunc(slices.Collect(named.Methods()), func(method *types.Func) bool { return readingMethod.MatchString(method.Name()) })
}

// noteSplit records a split function that is not one of bufio's, and so may give tokens without using up input.
func (w *walker) noteSplit(call *ast.CallExpr) {
	if callee := typeutil.StaticCallee(w.Info, call); callee != nil && callee.FullName() == "(*bufio.Scanner).Split" && len(call.Args) > 0 {
		name, _ := calleeName(call.Args[len(call.Args)-1]).(*ast.Ident)
		split, _ := w.Info.Uses[name].(*types.Func)
		w.HasOwnSplit = w.HasOwnSplit || split == nil || !strings.HasPrefix(split.FullName(), "bufio.")
	}
}

func isWriting(method string) bool {
	return strings.HasPrefix(method, "Write") && method != "WriteTo" || method == "ReadFrom"
}
