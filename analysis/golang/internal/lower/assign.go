package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/program"
)

// destination is a place, an entry of a map, a variable that is yet to be declared, or else `_`.
type destination struct {
	place    *place
	entry    *ast.IndexExpr
	table    value
	declared *types.Var
}

func (l *lowerer) destination(e ast.Expr) destination {
	e = ast.Unparen(e)
	if name, isName := e.(*ast.Ident); isName {
		if v, _ := l.Info.Defs[name].(*types.Var); v != nil || name.Name == "_" {
			return destination{declared: v}
		}
	}
	if entry, _ := e.(*ast.IndexExpr); entry != nil {
		if _, isMap := survey.Core(l.Info.TypeOf(entry.X)).(*types.Map); isMap {
			operands := l.operands(entry.X, entry.Index)
			l.leak(operands[1])
			return destination{entry: entry, table: operands[0]}
		}
	}
	p := l.place(e)
	if p == nil {
		panic(unsupported("the assignment to " + l.quoted(e)))
	}
	return destination{place: p}
}

func (l *lowerer) put(to destination, v value) {
	if to.declared != nil {
		to.place = l.declare(to.declared)
	}
	switch {
	case to.place != nil:
		if to.declared == nil && survey.IsStream(to.place.typ) {
			l.emit(program.Rewind{})
		}
		l.store(to.place, l.assigned(v, to.place.typ))
	case to.entry != nil:
		l.leak(v)
		l.insert(to.table, to.entry)
	}
}

// assign works out the places, then the values, and only then stores.
func (l *lowerer) assign(targets, sources []ast.Expr) {
	var values []value
	hasEffects := slices.ContainsFunc(sources, func(e ast.Expr) bool { return l.hasEffects(e) })
	isLate := hasEffects && !slices.ContainsFunc(targets, func(e ast.Expr) bool { return l.hasEffects(e) })
	// The calls come before any panic in the places.
	if isLate {
		values = l.operands(sources...)
	}
	all := make([]destination, len(targets))
	for i, e := range targets {
		all[i] = l.destination(e)
		if p := all[i].place; p != nil && p.variables == nil && hasEffects && slices.ContainsFunc(p.operands, readsMemory) {
			all[i].place = l.doubted(p)
		}
	}
	if !isLate {
		values = l.operands(sources...)
	}
	l.assignAll(len(all), func(i int) destination { return all[i] }, values)
}

// doubted returns a place that is found by reading memory, which a call in the same statement may change before or after.
func (l *lowerer) doubted(p *place) *place {
	anywhere := *p
	anywhere.operands, anywhere.needs = slices.Clone(p.operands), nil
	for i, operand := range p.operands {
		if readsMemory(operand) {
			anywhere.operands[i] = program.Unknown{What: causeOf("the order in which operands are worked out")}
		}
	}
	return &anywhere
}

func (l *lowerer) assignAll(count int, at func(int) destination, values []value) {
	all := make([]destination, count)
	for i := range all {
		if all[i] = at(i); count == 1 {
			break
		}
		values[i] = l.snapshot(values[i])
		if to := all[i]; i > 0 && to.place != nil && to.place.variables == nil {
			all[i].place = l.pinned(to.place)
		} else if i > 0 && to.entry != nil {
			all[i].table = l.snapshot(to.table)
		}
	}
	for i, to := range all {
		l.put(to, values[i])
	}
}

// update lowers `x op= y`, or without y a step of 1.
func (l *lowerer) update(target ast.Expr, op token.Token, source ast.Expr, n ast.Node) {
	to, t := l.destination(target), l.Info.TypeOf(target)
	operands := []value{l.unknown(t, "the element "+l.quoted(target)), single(intType, one)}
	if to.place != nil {
		operands[0] = l.load(to.place)
	}
	if source == nil {
		operands[0] = l.reused(operands[0])
	} else if operands = l.after(operands[:1], source); to.place != nil && l.hasEffects(source) && slices.ContainsFunc(to.place.operands, readsMemory) {
		to.place = l.doubted(to.place)
	}
	l.put(to, l.arithmetic(op, operands[0], operands[1], t, n))
}
