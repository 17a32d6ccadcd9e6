// Package picks narrows a function that has no calls to runs whose memory and input a witness can pick.
//
//	while (at < end) at += *at        where at starts as the parameter p
//
// becomes
//
//	p := 16777216
//	while (at < end) { stop unless at is in p's buffer; at += at == p ? p[0] : ... : p[…] }
//
// in which p[0] to p[3], and p[…] for all the other elements, are inputs. Each pointer from the caller leads to
// an area of its own, so there are no aliases and no cycles. The invariant is that every run of the result is
// a run of the function. The reverse does not hold, so the result can prove no loop to end.
package picks

import (
	"slices"

	"lariat/analysis/internal/program"
)

// Rules are what a front end says of a function's inputs.
type Rules struct {
	// Pointers holds those that the caller sets, each with the type that it points to.
	Pointers map[*program.Variable]string
	// Start gives them their first values.
	Start *program.Block
	// IsMemorySmall says that addresses have about 16 bits.
	IsMemorySmall bool
}

type picker struct {
	areas
	// needs holds what must be true for the accesses of the current statement to be valid, and resolved counts those.
	needs    []program.Expr
	resolved int
}

// Offer rewrites a function.
func Offer(f *program.Function, rules Rules) {
	var blocks []*program.Block
	repeats := map[*program.Block]bool{}
	for _, stage := range program.Stages(f.Entry) {
		for _, b := range stage {
			blocks, repeats[b] = append(blocks, b), len(stage) > 1 || b.Then == b || b.Else == b
		}
	}
	isRecursive := slices.ContainsFunc(f.Starts, func(start *program.Loop) bool { return repeats[start.Head] })
	p := picker{areas: findAreas(blocks, rules, isRecursive)}
	input := newStreams(blocks)
	for _, b := range blocks {
		if b != rules.Start {
			p.rewrite(b, input, repeats[b])
		}
	}
	rules.Start.Then = &program.Block{Statements: append(p.firstValues(), program.Set(input.ended, zero)), Then: rules.Start.Then}
}

// rewrite resolves the accesses of a block, and splits it wherever a run has to stop.
func (p *picker) rewrite(b *program.Block, input streams, repeats bool) {
	whole := *b
	b.Statements, b.Cond, b.Then, b.Else = nil, nil, nil, nil
	require := func() {
		if len(p.needs) > 0 {
			b.Cond, b.Then = all(p.needs...), &program.Block{Assumptions: slices.Clip(whole.Assumptions)}
			b, p.needs = b.Then, nil
		}
	}
	for _, s := range whole.Statements {
		var made []program.Statement
		switch s := s.(type) {
		case program.Store:
			made = p.store(s)
		case program.Consume:
			b.Statements = append(b.Statements, input.read(s, repeats, &p.needs)...)
			made = input.note(s)
		case program.Given, program.Note:
			made, p.needs = []program.Statement{program.MapStatement(s, p.value)}, nil
		default:
			made = []program.Statement{program.MapStatement(s, p.value)}
		}
		require()
		b.Statements = append(b.Statements, made...)
	}
	cond := p.value(whole.Cond)
	require()
	b.Cond, b.Then, b.Else = cond, whole.Then, whole.Else
}

// value resolves the reads of an expression.
func (p *picker) value(e program.Expr) program.Expr {
	switch e := e.(type) {
	case program.Binary:
		switch e.Left = p.value(e.Left); e.Op {
		case program.And:
			e.Right = p.under(e.Left, e.Right)
		case program.Or:
			e.Right = p.under(program.Not{Operand: e.Left}, e.Right)
		default:
			e.Right = p.value(e.Right)
		}
		return e
	case program.Not:
		return program.Not{Operand: p.value(e.Operand)}
	case program.If:
		cond := p.value(e.Cond)
		return program.If{Cond: cond, Then: p.under(cond, e.Then), Else: p.under(program.Not{Operand: cond}, e.Else)}
	case program.Wrap:
		return program.Wrap{Operand: p.value(e.Operand), Range: e.Range}
	case program.Provided:
		return p.value(e.Otherwise)
	case *program.Derived:
		if a := p.local(e); a != nil {
			p.resolved++
			return a.address
		}
		return p.read(p.withOperands(e), p.reached(e))
	}
	return e
}

// under resolves an expression that is evaluated only if a test holds.
func (p *picker) under(test, e program.Expr) program.Expr {
	const largest = 200
	before := len(p.needs)
	if e = p.value(e); len(p.needs) > before && program.IsRepeatable(test, largest) {
		p.needs = append(p.needs[:before], binary(program.Or, program.Not{Operand: test}, all(p.needs[before:]...)))
	}
	return e
}

// withOperands returns a value over resolved operands. One that has changed is a copy, since others may share it.
func (p *picker) withOperands(d *program.Derived) *program.Derived {
	copied, before := *d, p.resolved
	copied.Operands = nil
	for _, operand := range d.Operands {
		copied.Operands = append(copied.Operands, p.value(operand))
	}
	if p.resolved == before {
		return d
	}
	return &copied
}

var zero = program.Integer(0)

func binary(op program.Op, a, b program.Expr) program.Expr {
	return program.Binary{Op: op, Left: a, Right: b}
}

func all(conditions ...program.Expr) program.Expr {
	whole := conditions[0]
	for _, c := range conditions[1:] {
		whole = binary(program.And, whole, c)
	}
	return whole
}
