// Package survey finds what only the syntax and the types of a package show: how each variable is shared, and what a call through a value may run.
// It errs toward more: lowering needs the answers before it has met the code concerned.
package survey

import (
	"crypto/sha256"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"sync"

	"lariat/analysis/internal/ir"
	"lariat/internal/graph"
)

// Code is a package that has been checked.
type Code struct {
	Types     *types.Package
	Info      *types.Info
	Sizes     types.Sizes
	Positions *token.FileSet
	Files     []*ast.File
	Texts     map[string]string
	// Faults are the places of type errors. IsWhole says that every file parses.
	Faults  []token.Pos
	IsWhole bool
	// Punning holds the paths of the other packages that may see memory as another type.
	Punning map[string]bool
	// Stamp changes when an imported package may have.
	Stamp string
}

// Function is a declaration with a body, or a literal.
type Function struct {
	Name      string
	Node      ast.Node
	Body      *ast.BlockStmt
	Signature *types.Signature
	// Object is nil for a literal, and Parent for all but a literal in a function.
	Object  *types.Func
	Parent  *Function
	Calls   []Call
	callees []*Function
	// HandsOut holds the functions that it uses as values, or starts as goroutines.
	HandsOut []*Function
	// Symbol is unique in the package. Size counts the nodes of its body.
	Symbol string
	Size   int
	// IsExposed says that it may be called other than by a plain [Call].
	IsExposed bool
	// IsBoxed says that it is an exported method of a type that an interface or a type parameter may lead to, so that any library may call it.
	IsBoxed bool
	// IsCalled says that some code calls it by name.
	IsCalled         bool
	HasLoops, Defers bool
	// IsFaulty says that some of it has no known meaning.
	IsFaulty bool
	// ReadsFrom holds the text of each value of which it calls a method whose name starts with Read.
	ReadsFrom map[string]bool
	// Unsupported, when set, names what rules out a verdict on its loops.
	Unsupported *ir.Gap
	// written holds the names of the fields and the shared variables that it assigns or points to.
	written map[string]bool
	assigns []*types.Var
}

// Call is a place where a function is called. One through a value or an interface has no Callee.
type Call struct {
	Node   *ast.CallExpr
	Callee *Function
}

// Use is how a variable is used after its declaration.
type Use struct {
	IsAssigned, IsAddressed, IsCaptured bool
	// IsAssignedWithin says that a literal which captures it assigns it, and IsVolatile that a goroutine may.
	IsAssignedWithin, IsVolatile bool
	// OnlyShrinks says that it is a string or a slice which a literal assigns, and that no code makes it longer.
	OnlyShrinks bool
	// IsNewError says that its first value is one that the library makes.
	IsNewError bool
	// Literal, if set, is the only function that it ever holds.
	Literal *Function
}

// Package is what is known of all functions and variables.
type Package struct {
	Code
	Functions []*Function
	// Views holds the types that the package makes by `unsafe`, with their parts. Each may overlap any type.
	Views []types.Type
	// Exchanged holds the types that pass to or from a punning package, with their parts. Any two of them may overlap.
	Exchanged []types.Type
	// untyped holds the types whose addresses become an `unsafe.Pointer`.
	untyped []types.Type
	// unboxed holds the types that come out of interfaces, and so may come from anywhere.
	unboxed []types.Type
	// viewsByReflection says that any of those may be a view.
	viewsByReflection bool
	// escaping holds the layouts of the structs that outside code may reach. It is nil if any may be among them.
	escaping map[string]bool
	// addressedFields holds the names of those whose addresses are taken.
	addressedFields map[string]bool
	// instantiatesStream says that some type argument is a stream.
	instantiatesStream bool
	// HasOwnSplit says that some `bufio.Scanner` is given a split function that is not one of bufio's.
	HasOwnSplit bool
	// HasRewinder says that it uses a method such as `UnreadByte` as a value.
	HasRewinder bool
	byObject    map[*types.Func]*Function
	byLiteral   map[*ast.FuncLit]*Function
	uses        map[*types.Var]*Use
	launched    []*Function
	// reused holds the variables that a `range` declares once, and assigns at each turn. Only a literal can tell.
	reused map[*types.Var]bool
	// These remember what each file of the package would otherwise work out again.
	mayRun   memo[*ast.CallExpr, []*Function]
	mayBe    memo[*types.Signature, []*Function]
	kept     memo[*types.Func, []*Function]
	calledBy memo[*types.Interface, []*Function]
	// methods holds them by name.
	methods map[string][]*Function
	// formattingCalls holds the answers of [Package.FormattingCall].
	formattingCalls func() map[*Function]*ast.CallExpr
	// flows gives the graph for [Package.TiedOutside].
	flows func() *flows
	// Digest hashes all that the functions share.
	Digest func() string
}

// Survey reads every file of a package.
func Survey(code Code) *Package {
	p := &Package{Code: code, byObject: map[*types.Func]*Function{}, byLiteral: map[*ast.FuncLit]*Function{}, uses: map[*types.Var]*Use{}}
	p.methods = map[string][]*Function{}
	p.addressedFields = map[string]bool{}
	p.reused = map[*types.Var]bool{}
	for _, file := range code.Files {
		p.declare(file, nil)
	}
	for _, f := range p.Functions {
		if f.isMethod() {
			p.methods[f.Name] = append(p.methods[f.Name], f)
		}
	}
	p.findLiterals()
	p.findStreamInstances()
	for _, file := range code.Files {
		(&walker{Package: p, function: newFunction(nil, nil)}).walk(file)
	}
	p.findShrinking()
	p.completePuns()
	p.listCallees()
	p.exposeMethods()
	p.findEscaping(p.findBoxed())
	for _, f := range p.reachable(p.launched...) {
		for _, v := range f.assigns {
			p.use(v).IsVolatile = p.use(v).IsVolatile || IsGlobal(v) || !slices.ContainsFunc(p.reachable(p.launched...), func(g *Function) bool { return g.Declares(v) })
		}
	}
	p.formattingCalls = sync.OnceValue(p.findFormattingCalls)
	p.flows = sync.OnceValue(p.findFlows)
	p.Digest = sync.OnceValue(p.digest)
	return p
}

// IsGlobal reports whether a variable is a package's.
func IsGlobal(v *types.Var) bool { return v.Pkg() != nil && v.Parent() == v.Pkg().Scope() }

// Declares reports whether a variable is declared anywhere inside a function.
func (f *Function) Declares(v *types.Var) bool {
	return f.Node != nil && !IsGlobal(v) && f.Node.Pos() <= v.Pos() && v.Pos() < f.Node.End()
}

func (f *Function) isMethod() bool { return f.Signature != nil && f.Signature.Recv() != nil }

// UseOf returns how a variable is used.
func (p *Package) UseOf(v *types.Var) Use {
	if use := p.uses[v.Origin()]; use != nil {
		return *use
	}
	return Use{}
}

func (p *Package) use(v *types.Var) *Use {
	if p.uses[v.Origin()] == nil {
		p.uses[v.Origin()] = &Use{}
	}
	return p.uses[v.Origin()]
}

// Text returns the source of a node, on one line.
func (p *Package) Text(n ast.Node) string { return strings.Join(strings.Fields(p.Source(n)), " ") }

// Source returns that of a node.
func (p *Package) Source(n ast.Node) string {
	file := p.Positions.File(n.Pos())
	return p.Texts[file.Name()][file.Offset(n.Pos()):file.Offset(n.End())]
}

func newFunction(n ast.Node, parent *Function) *Function {
	return &Function{Node: n, Parent: parent, written: map[string]bool{}, ReadsFrom: map[string]bool{}}
}

// Symbols returns those of some functions.
func Symbols(functions []*Function) (symbols []string) {
	for _, f := range functions {
		symbols = append(symbols, f.Symbol)
	}
	return symbols
}

func (p *Package) declare(root ast.Node, parent *Function) {
	literals := 0
	ast.Inspect(root, func(n ast.Node) bool {
		var f *Function
		switch n := n.(type) {
		case *ast.FuncDecl:
			f = newFunction(n, parent)
			if f.Object, _ = p.Info.Defs[n.Name].(*types.Func); n.Body == nil {
				return false
			}
			f.Name, f.Body = n.Name.Name, n.Body
			if f.Object != nil {
				f.Signature, p.byObject[f.Object] = f.Object.Signature(), f
			}
			f.IsExposed = n.Recv == nil && (f.Name == "init" || f.Name == "main") || !p.IsWhole || p.isLinked(f.Name)
		case *ast.FuncLit:
			f = newFunction(n, parent)
			literals++
			f.Name, f.Body, p.byLiteral[n] = fmt.Sprint("func", literals), n.Body, f
			if f.Signature, _ = p.Info.TypeOf(n).(*types.Signature); parent != nil {
				f.Name = parent.Name + "." + f.Name
			}
		default:
			return true
		}
		if f.Signature == nil || slices.ContainsFunc(p.Faults, func(at token.Pos) bool { return n.Pos() <= at && at < n.End() }) {
			f.Unsupported, f.IsFaulty = TypeError, true
		} else if parent != nil {
			f.Unsupported = parent.Unsupported
		}
		f.Symbol = fmt.Sprint(f.Name, "#", len(p.Functions))
		p.Functions = append(p.Functions, f)
		p.declare(f.Body, f)
		return false
	})
}

// isLinked reports whether a directive gives a function to code that is not Go's, or not this package's.
func (p *Package) isLinked(name string) bool {
	for _, file := range p.Files {
		for _, group := range file.Comments {
			for _, comment := range group.List {
				if !strings.HasPrefix(comment.Text, "//go:linkname ") && !strings.HasPrefix(comment.Text, "//export ") {
					continue
				}
				if words := strings.Fields(comment.Text); len(words) > 1 && words[1] == name {
					return true
				}
			}
		}
	}
	return false
}

// Callees lists those that it may call by name.
func (f *Function) Callees() []*Function { return f.callees }

func (p *Package) listCallees() {
	for _, f := range p.Functions {
		isListed := map[*Function]bool{nil: true}
		for _, call := range f.Calls {
			if !isListed[call.Callee] {
				f.callees, isListed[call.Callee] = append(f.callees, call.Callee), true
				call.Callee.IsCalled = true
				// Code that is not lowered shows no arguments.
				call.Callee.IsExposed = call.Callee.IsExposed || f.Unsupported != nil
			}
		}
		f.callees = slices.Clip(f.callees)
	}
}

// exposeMethods marks those that an interface of this package can call. No other package's can name one that is not exported.
func (p *Package) exposeMethods() {
	names := map[string]bool{}
	for _, object := range p.Info.Defs {
		if method, isFunction := object.(*types.Func); isFunction && isAbstract(method) {
			names[method.Name()] = true
		}
	}
	for object, f := range p.byObject {
		f.IsExposed = f.IsExposed || object.Signature().Recv() != nil && names[f.Name]
	}
}

func (p *Package) reachable(roots ...*Function) []*Function {
	return slices.Concat(graph.Components(roots, (*Function).Callees)...)
}

func (p *Package) digest() string {
	digest := sha256.New()
	fmt.Fprintf(digest, "%q %v", p.Stamp, p.IsWhole)
	fmt.Fprint(digest, p.Views, p.Exchanged, p.HasOwnSplit, p.HasRewinder, p.instantiatesStream)
	fmt.Fprint(digest, p.escaping == nil, p.escaping, p.addressedFields)
	for _, file := range p.Files {
		fmt.Fprint(digest, p.Info.FileVersions[file])
		for _, declaration := range file.Decls {
			switch f, isFunction := declaration.(*ast.FuncDecl); {
			case isFunction:
				fmt.Fprintf(digest, "%q %q", f.Name.Name, p.Text(f.Type))
			default:
				fmt.Fprintf(digest, "%q", p.Text(declaration))
			}
		}
	}
	for _, name := range p.Types.Scope().Names() {
		if v, isVariable := p.Types.Scope().Lookup(name).(*types.Var); isVariable {
			use := p.UseOf(v)
			fmt.Fprint(digest, use.IsAssigned, use.IsAddressed, use.IsVolatile)
		}
	}
	return string(digest.Sum(nil))
}

// FaultAround returns what rules out a function whose own code has no error that is seen. A function and its literals are built together.
func (p *Package) FaultAround(f *Function) *ir.Gap {
	for _, other := range p.Functions {
		if other.IsFaulty && other.Outermost() == f.Outermost() {
			return other.Unsupported
		}
	}
	return TypeError
}

// Outermost returns the declaration that a literal is in, or else the function itself.
func (f *Function) Outermost() *Function {
	for f.Parent != nil {
		f = f.Parent
	}
	return f
}

// TypeError is why a function that has one is unsupported.
var TypeError = &ir.Gap{Kind: ir.Faulty, Subject: "a function with a type error"}

// IsUnread reports whether a function is ruled out by something that the user can mend, such as a missing import.
func (f *Function) IsUnread() bool { return f.Unsupported != nil && f.Unsupported.Kind == ir.Faulty }
