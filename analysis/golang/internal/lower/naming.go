package lower

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"math/big"
	"slices"
	"strings"

	"lariat/analysis/internal/program"
)

// openLoop is a loop that is being lowered, or a function's start, with what its comments and its proof may name.
type openLoop struct {
	*program.Loop
	// sees returns what a name means at the head.
	sees func(name string) types.Object
	// own holds the reads of memory in its code, and the counts that the lowering keeps for it.
	own map[string]program.Expr
}

// name makes a loop ready for comments.
func (l *lowerer) name(loop *program.Loop, at token.Pos) *openLoop {
	scope, storage := l.Types.Scope().Innermost(at), l.storage
	o := &openLoop{Loop: loop, own: map[string]program.Expr{}, sees: func(name string) types.Object {
		if scope == nil {
			return nil
		}
		_, object := scope.LookupParent(name, at)
		return object
	}}
	loop.Ends, loop.MayOutgrow = l.ends(), l.rangeOf(leaf{kind: length, typ: types.Typ[types.String]}).Max
	for _, end := range loop.Ends {
		o.own[end.Name], loop.Names = number(end.Value), append(loop.Names, end.Name)
	}
	widths := l.widths
	loop.Lookup = func(name string) program.Expr {
		name, _, _ = strings.Cut(name, "#")
		first, _, _ := strings.Cut(strings.TrimSuffix(strings.TrimPrefix(name, "len("), ")"), ".")
		switch object := o.sees(first).(type) {
		case *types.Const:
			if n, isWhole := new(big.Int).SetString(constant.ToInt(object.Val()).ExactString(), 10); isWhole && first == name {
				return number(n)
			}
		case *types.Var:
			if p := storage[object]; p != nil {
				if at := slices.IndexFunc(p.variables, func(v *program.Variable) bool { return v != nil && v.Name == name }); at >= 0 {
					return p.variables[at]
				}
			}
		}
		for _, v := range widths {
			if v.Name == name {
				return v
			}
		}
		return o.own[name]
	}
	return o
}

// ends returns the names that package math has for those of the wide types.
func (f *file) ends() (ends []program.Limit) {
	for _, t := range []types.BasicKind{types.Int, types.Uint, types.Int64, types.Uint64, types.Int32, types.Uint32} {
		r, name := f.ranges(types.Typ[t])[0], types.Typ[t].Name()
		name = strings.ToUpper(name[:1]) + name[1:]
		if ends = append(ends, program.Limit{Name: "math.Max" + name, Value: r.Max}); r.Min.Sign() < 0 {
			ends = append(ends, program.Limit{Name: "math.Min" + name, Value: r.Min})
		}
	}
	return ends
}

// aliased lets comments write a read as the code does here. It returns the one that the same code has given before.
func (l *lowerer) aliased(d *program.Derived, needs []*types.Var) *program.Derived {
	isSteady := d.Own
	program.Walk(d, func(e program.Expr) {
		v, _ := e.(*program.Variable)
		isSteady = isSteady && (v == nil || !v.Temporary || strings.HasSuffix(v.Name, dataSuffix))
	})
	if !isSteady || !program.IsRepeatable(d, 1) {
		return d
	}
	for _, o := range l.open {
		if o.own[d.Name] == nil && !slices.ContainsFunc(needs, func(v *types.Var) bool { return o.sees(v.Name()) != v }) {
			if o.own[d.Name] = d; strings.Contains(l.notes, d.Name) {
				o.Names = append(o.Names, d.Name)
			}
		}
	}
	return d
}

// noteLimit records that a counter is compared with a named constant, so that a proof can print that name.
func (l *lowerer) noteLimit(counter program.Expr, limit ast.Expr) {
	name, _ := ast.Unparen(limit).(*ast.Ident)
	object, _ := l.Info.Uses[name].(*types.Const)
	if object == nil || l.depth > 0 {
		return
	}
	n, isWhole := new(big.Int).SetString(constant.ToInt(object.Val()).ExactString(), 10)
	for _, o := range l.open {
		// A 0 or a 1 in a proof is seldom the name's.
		if isWhole && n.BitLen() > 1 && o.sees(name.Name) == object {
			for _, term := range program.Terms(counter) {
				o.Limits = append(o.Limits, program.Limit{Of: term, Name: name.Name, Value: n, Compared: n})
			}
		}
	}
}

// noteStep lets a witness point at a statement, or at the test of one that holds others.
func (l *lowerer) noteStep(n ast.Node) {
	if l.depth == 0 && len(l.open) > 1 && l.holds(l.function) {
		l.block.Steps = append(l.block.Steps, l.Span(n))
		for _, loop := range l.open[1:] {
			loop.Steps = append(loop.Steps, l.Span(n))
		}
	}
}
