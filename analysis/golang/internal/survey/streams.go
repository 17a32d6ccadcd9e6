package survey

import (
	"cmp"
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strings"
)

// IsStream reports whether a type is, or holds by value, a struct that keeps a place in some input.
func IsStream(t types.Type) bool {
	record, _ := Core(t).(*types.Struct)
	return record != nil && (slices.ContainsFunc([]string{"Read", "Scan", "Decode"}, func(name string) bool { return HasMethod(t, name) }) ||
		slices.ContainsFunc(slices.Collect(record.Fields()), func(field *types.Var) bool { return IsStream(field.Type()) }))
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
	for argument, wanted := range p.passed(call) {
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
		w.function.written[Lent] = true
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
		for argument, wanted := range w.passed(n) {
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

func isWriting(method string) bool {
	return strings.HasPrefix(method, "Write") && method != "WriteTo" || method == "ReadFrom"
}
