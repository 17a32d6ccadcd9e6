package survey

import (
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
		writes = strings.HasPrefix(method, "Write") && method != "WriteTo" || method == "ReadFrom"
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

// noteLent is for a value that goes to a place of some type. As a writer, a buffer may be written under any name.
func (w *walker) noteLent(value ast.Expr, to types.Type) {
	if to != nil && types.IsInterface(to) && HasMethod(to, "Write") && w.isBuffer(value) {
		w.function.written[Lent] = true
	}
}
