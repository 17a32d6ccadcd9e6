package effects

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"lariat/analysis/golang/internal/survey"
)

// walker reads one body, in any order.
type walker struct {
	*Finder
	*types.Info
	function *types.Func
	traits
	// isUnknown says that the function may do anything, so that the rest of it need not be read.
	isUnknown bool

	// outside is the region of the package variables.
	outside             *region
	parameters, results []*region
	variables           map[*types.Var]*region
	// returned holds the regions of the results of the innermost function or literal.
	returned []*region
}

func (f *Finder) walk(s *source, name string) *summary {
	declared, isDeclared := s.functions[name]
	if !isDeclared || declared.Body == nil {
		return nil
	}
	literal, info, err := s.check(declared)
	if err != nil {
		return nil
	}
	w := &walker{Finder: f, Info: info, function: declared.object, outside: &region{}, variables: map[*types.Var]*region{}}
	signature := info.TypeOf(literal).(*types.Signature)
	w.parameters, w.results = w.regionsOf(signature.Params()), w.regionsOf(signature.Results())
	if receiver := declared.object.Signature().Recv(); receiver != nil {
		w.parameters = slices.Insert(w.parameters, 0, w.regionOf(receiver))
	}
	w.returned = w.results
	w.statements(declared.Body)
	return w.summarise()
}

// regionOf returns the one that holds a local variable, and all that it leads to.
func (w *walker) regionOf(v *types.Var) *region {
	if w.variables[v] == nil {
		w.variables[v] = &region{}
	}
	return w.variables[v]
}

func (w *walker) regionsOf(variables *types.Tuple) (regions []*region) {
	for v := range variables.Variables() {
		regions = append(regions, w.regionOf(v))
	}
	return regions
}

// statements reads all those in some nodes.
func (w *walker) statements(nodes ...ast.Node) {
	for _, n := range nodes {
		if n != nil {
			ast.Inspect(n, w.visit)
		}
	}
}

// visit reports whether the parts of a node are still to be read.
func (w *walker) visit(n ast.Node) bool {
	if w.isUnknown {
		return false
	}
	switch n := n.(type) {
	case *ast.GoStmt, *ast.SendStmt, *ast.SelectStmt:
		w.isUnknown = true
	case *ast.TypeSpec, *ast.BranchStmt:
	case *ast.LabeledStmt:
		w.statements(n.Stmt)
	case *ast.AssignStmt:
		w.assign(n.Lhs, n.Rhs, n.Tok != token.ASSIGN && n.Tok != token.DEFINE)
	case *ast.IncDecStmt:
		w.load(w.store(n.X, nil))
	case *ast.ValueSpec:
		w.declare(n)
	case *ast.ReturnStmt:
		w.giveBack(n.Results)
	case *ast.IfStmt:
		w.branch(n)
	case *ast.RangeStmt:
		w.rangeOver(n)
	case *ast.TypeSwitchStmt:
		w.switchOnType(n)
	case ast.Expr:
		w.value(n)
	default:
		return true
	}
	return false
}

func (w *walker) assign(targets, sources []ast.Expr, alsoLoads bool) {
	for i, r := range w.values(sources, len(targets)) {
		if target := w.store(targets[i], r); alsoLoads {
			w.load(target)
		}
	}
}

func (w *walker) declare(spec *ast.ValueSpec) {
	for i, r := range w.values(spec.Values, len(spec.Names)) {
		w.store(spec.Names[i], r)
	}
}

func (w *walker) giveBack(results []ast.Expr) {
	if len(results) == 1 {
		if literal, isLiteral := results[0].(*ast.FuncLit); isLiteral {
			join(w.returned[0], w.postponed(literal))
			return
		}
	}
	for i, r := range w.values(results, len(w.returned)) {
		join(w.returned[i], r)
	}
}

// branch leaves out what a constant rules out, as in `if race.Enabled`.
func (w *walker) branch(s *ast.IfStmt) {
	w.statements(s.Init, s.Cond)
	known := w.Types[s.Cond].Value
	if known == nil || constant.BoolVal(known) {
		w.statements(s.Body)
	}
	if known == nil || !constant.BoolVal(known) {
		w.statements(s.Else)
	}
}

func (w *walker) rangeOver(s *ast.RangeStmt) {
	r, t := w.value(s.X), w.TypeOf(s.X)
	switch survey.Core(t).(type) {
	case nil, *types.Chan:
		w.isUnknown = true
	case *types.Signature:
		r.note(accesses{isCalled: true})
	case *types.Map:
		// The order of its keys differs from one call to the next.
		w.varies = true
	default:
		w.load(w.contents(r, t))
	}
	for _, target := range []ast.Expr{s.Key, s.Value} {
		if target != nil {
			w.store(target, r)
		}
	}
	w.statements(s.Body)
}

func (w *walker) switchOnType(s *ast.TypeSwitchStmt) {
	var r *region
	switch guard := s.Assign.(type) {
	case *ast.AssignStmt:
		r = w.value(ast.Unparen(guard.Rhs[0]).(*ast.TypeAssertExpr).X)
	case *ast.ExprStmt:
		w.value(ast.Unparen(guard.X).(*ast.TypeAssertExpr).X)
	}
	for _, clause := range s.Body.List {
		if v, isDeclared := w.Implicits[clause].(*types.Var); isDeclared {
			join(r, w.regionOf(v))
		}
	}
	w.statements(s.Init, s.Body)
}
