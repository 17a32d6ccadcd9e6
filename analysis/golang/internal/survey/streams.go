package survey

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"
)

// IsStream reports whether a type is a struct that keeps a place in some input.
func IsStream(t types.Type) bool {
	_, isRecord := Core(t).(*types.Struct)
	return isRecord && slices.ContainsFunc([]string{"Read", "Scan", "Decode"}, func(name string) bool { return HasMethod(t, name) })
}

// Rewinds reports whether a method of some name may move a stream back.
func Rewinds(method string) bool {
	return slices.Contains([]string{"Seek", "Reset", "UnreadByte", "UnreadRune", "Truncate"}, method)
}

// BufferUse reports whether a call without a body may read a `bytes.Buffer`, or hand it to a reader, and whether it may write to one.
func (p *Package) BufferUse(call *ast.CallExpr) (reads, writes bool) {
	isBuffer := func(e ast.Expr) bool {
		if p.Info.TypeOf(e) == nil {
			return false
		}
		// By a method of its own, so that a struct which embeds one counts.
		found, _, _ := types.LookupFieldOrMethod(p.Info.TypeOf(e), true, nil, "Truncate")
		method, _ := found.(*types.Func)
		return method != nil && method.FullName() == "(*bytes.Buffer).Truncate"
	}
	if selector, _ := ast.Unparen(call.Fun).(*ast.SelectorExpr); selector != nil && p.Info.Selections[selector] != nil && isBuffer(selector.X) {
		method := selector.Sel.Name
		writes = strings.HasPrefix(method, "Write") && method != "WriteTo" || method == "ReadFrom"
		reads = strings.HasPrefix(method, "Read") && !writes
	}
	for argument, wanted := range p.passed(call) {
		if isBuffer(argument) {
			reads, writes = reads || HasMethod(wanted, "Read"), writes || HasMethod(wanted, "Write")
		}
	}
	return reads, writes
}
