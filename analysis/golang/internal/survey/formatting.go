package survey

import (
	"go/ast"
	"go/constant"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"lariat/internal/graph"
)

// Package fmt calls a method of what it prints, so this is a recursion, though no call names the method:
//
//	func (c Code) String() string { return fmt.Sprintf("code %x", c) }

// printer is a function that formats its variadic arguments.
type printer struct {
	// format is the index of the parameter that holds the format, or one of the constants.
	format int
}

const (
	noFormat     = -1
	unseenFormat = -2
)

// libraryPrinter reports whether a function is one of the standard library's.
func libraryPrinter(f *types.Func) (printer, bool) {
	if f == nil || f.Pkg() == nil || !slices.Contains([]string{"fmt", "log", "testing"}, f.Pkg().Path()) {
		return printer{}, false
	}
	if !f.Signature().Variadic() || strings.Contains(strings.ToLower(f.Name()), "scan") {
		return printer{}, false
	}
	if strings.HasSuffix(f.Name(), "f") {
		return printer{f.Signature().Params().Len() - 2}, true
	}
	return printer{noFormat}, true
}

// mostWrappers limits the functions through which variadic arguments are followed.
const mostWrappers = 4

// printerOf reports whether a call goes to a printer of the library, or to a function of the package that passes its arguments on to one.
func (p *Package) printerOf(call *ast.CallExpr, depth int) (printer, bool) {
	wrapper := p.CalleeOf(call)
	if wrapper == nil {
		return libraryPrinter(typeutil.StaticCallee(p.Info, call))
	}
	if wrapper.Signature == nil || !wrapper.Signature.Variadic() || depth == mostWrappers {
		return printer{}, false
	}
	parameters := slices.Collect(wrapper.Signature.Params().Variables())
	for _, inner := range wrapper.Calls {
		arguments := inner.Node.Args
		if !inner.Node.Ellipsis.IsValid() || p.variable(arguments[len(arguments)-1]) != parameters[len(parameters)-1] {
			continue
		}
		below, isPrinter := p.printerOf(inner.Node, depth+1)
		switch {
		case !isPrinter:
			continue
		case below.format < 0 || below.format >= len(arguments):
			return below, true
		}
		if at := slices.Index(parameters, p.variable(arguments[below.format])); at >= 0 {
			return printer{at}, true
		}
		return printer{unseenFormat}, true
	}
	return printer{}, false
}

// printedBy returns the operands of a call of a printer, each with the verbs that may print it.
func (p *Package) printedBy(call *ast.CallExpr, by printer) map[ast.Expr][]verb {
	signature, _ := Core(p.Info.TypeOf(call.Fun)).(*types.Signature)
	if signature == nil || len(call.Args) < signature.Params().Len() {
		return nil
	}
	operands := call.Args[signature.Params().Len()-1:]
	var verbs [][]verb
	isKnown := false
	// A slice or a call may stand for several operands, and a method expression shifts the format.
	if by.format >= 0 && !call.Ellipsis.IsValid() && !p.isMethodExpression(call.Fun) {
		if format := p.Info.Types[call.Args[by.format]].Value; format != nil && format.Kind() == constant.String {
			verbs, isKnown = verbsOf(constant.StringVal(format), len(operands))
		}
	}
	printed := map[ast.Expr][]verb{}
	for i, operand := range operands {
		switch {
		case isKnown:
			printed[operand] = verbs[i]
		case by.format == noFormat:
			printed[operand] = []verb{plainVerb}
		default:
			printed[operand] = []verb{plainVerb, goSyntax}
		}
	}
	return printed
}

// withoutUnprinted drops, from the methods of an argument, those that a call of the library is seen not to look for.
func (p *Package) withoutUnprinted(methods []*Function, call *ast.CallExpr, argument ast.Expr) []*Function {
	by, isPrinter := libraryPrinter(typeutil.StaticCallee(p.Info, call))
	if !isPrinter {
		return methods
	}
	verbs, isOperand := p.printedBy(call, by)[argument]
	if !isOperand {
		return methods
	}
	return slices.DeleteFunc(slices.Clone(methods), func(f *Function) bool {
		return !slices.ContainsFunc(verbs, func(v verb) bool { return slices.Contains(v.methods(), f.Name) })
	})
}

// formatted returns the methods of the package to which a call hands its operands, as far as their static types show.
func (p *Package) formatted(call *ast.CallExpr) (all []*Function) {
	by, isPrinter := p.printerOf(call, 0)
	if !isPrinter {
		return nil
	}
	printed := p.printedBy(call, by)
	for _, argument := range call.Args {
		for _, v := range printed[argument] {
			all = append(all, p.methodsPrinting(p.Info.TypeOf(argument), v, 0)...)
		}
	}
	return all
}

// methodsPrinting returns the method that prints a type, or else those that print its parts.
func (p *Package) methodsPrinting(t types.Type, v verb, depth int) (all []*Function) {
	const deepest = 3
	if t == nil || depth > deepest {
		return nil
	}
	methods := types.NewMethodSet(t)
	for _, name := range v.methods() {
		found := methods.Lookup(nil, name)
		if found == nil {
			continue
		}
		method, _ := found.Obj().(*types.Func)
		if !fitsFormatter(method) {
			continue
		}
		if own := p.byObject[method.Origin()]; own != nil {
			return []*Function{own}
		}
		return nil
	}
	for _, part := range printedParts(t, depth) {
		all = append(all, p.methodsPrinting(part, v, depth+1)...)
	}
	return all
}

// fitsFormatter reports whether a method has the signature that package fmt wants of one with its name.
func fitsFormatter(method *types.Func) bool {
	parameters, results := method.Signature().Params(), method.Signature().Results()
	if method.Name() == "Format" {
		return parameters.Len() == 2 && results.Len() == 0 && types.Unalias(parameters.At(0).Type()).String() == "fmt.State"
	}
	return parameters.Len() == 0 && results.Len() == 1 && types.Identical(results.At(0).Type(), types.Typ[types.String])
}

// printedParts returns the types in a value whose methods a printer can call.
func printedParts(t types.Type, depth int) (parts []types.Type) {
	switch core := t.Underlying().(type) {
	case *types.Struct:
		for field := range core.Fields() {
			if field.Exported() {
				parts = append(parts, field.Type())
			}
		}
	case *types.Map:
		return []types.Type{core.Key(), core.Elem()}
	case *types.Slice:
		return []types.Type{core.Elem()}
	case *types.Array:
		return []types.Type{core.Elem()}
	case *types.Pointer:
		// A pointer inside another value is printed as an address.
		if depth == 0 {
			return printedParts(core.Elem(), 1)
		}
	}
	return parts
}

// FormattingCall returns the call by which a function leads back to itself through a printer, or nil.
// Only a method that the printer calls has one.
func (p *Package) FormattingCall(f *Function) *ast.CallExpr { return p.formattingCalls()[f] }

func (p *Package) findFormattingCalls() map[*Function]*ast.CallExpr {
	printed := map[*ast.CallExpr][]*Function{}
	successors := func(f *Function) []*Function {
		all := f.Callees()
		for _, call := range f.Calls {
			printed[call.Node] = p.formatted(call.Node)
			all = append(all, printed[call.Node]...)
		}
		return all
	}
	methods := slices.Concat(p.methods["Format"], p.methods["GoString"], p.methods["Error"], p.methods["String"])
	found := map[*Function]*ast.CallExpr{}
	for _, members := range graph.Components(methods, successors) {
		isMember := func(f *Function) bool { return slices.Contains(members, f) }
		leadsBack := func(call Call) bool {
			return isMember(call.Callee) || slices.ContainsFunc(printed[call.Node], isMember)
		}
		for _, member := range members {
			for _, call := range member.Calls {
				for _, method := range printed[call.Node] {
					if at := slices.IndexFunc(method.Calls, leadsBack); at >= 0 && isMember(method) {
						found[method] = method.Calls[at].Node
					}
				}
			}
		}
	}
	return found
}
