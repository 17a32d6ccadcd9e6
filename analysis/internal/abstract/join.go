package abstract

import (
	"slices"

	"lariat/analysis/internal/program"
)

// joinTests makes one expression again of each `&&`, `||` and `?:` whose parts have no effects.
// A proof then sees a loop's whole test, and has fewer paths to consider.
func joinTests(body *program.Body, isInExpression map[*program.Block]bool, isOfExpression map[*program.Variable]bool) {
	if len(isInExpression) == 0 {
		return
	}
	j := joiner{isInExpression: isInExpression, isOfExpression: isOfExpression, entries: map[*program.Block]int{}, isGone: map[*program.Block]bool{}}
	// A block that is marked must stay, so it counts as entered from elsewhere too.
	j.entries[body.Exit]++
	for _, loop := range body.Loops {
		j.entries[loop.Head]++
	}
	blocks := slices.Concat(program.SCCs(body.Entry)...)
	for _, b := range blocks {
		j.entries[b.Then]++
		j.entries[b.Else]++
	}
	j.countReads(blocks)
	// A join may allow another in an earlier block, and those of one expression are few.
	for hasChanged := true; hasChanged; {
		hasChanged = false
		for _, b := range slices.Backward(blocks) {
			for !j.isGone[b] && b.Cond != nil && (j.joinSecondTest(b) || j.joinArms(b)) {
				hasChanged = true
			}
		}
	}
}

type joiner struct {
	// entries counts the edges into each block.
	entries map[*program.Block]int
	// isOfExpression holds the variables that only carry a value from one block of an expression to another.
	isOfExpression map[*program.Variable]bool
	// reads counts the uses of each variable.
	reads map[*program.Variable]int
	// isInExpression holds the blocks that start in the middle of an expression, and isGone those that have been joined to another.
	isInExpression, isGone map[*program.Block]bool
}

// deepestJoin bounds the expressions that are made, since a chain of tests may be very long.
const deepestJoin = 64

// isInner reports whether a block is only a later part of the expression of the block before it.
func (j *joiner) isInner(b *program.Block) bool {
	return b != nil && j.entries[b] == 1 && len(b.Steps) == 0 && j.isInExpression[b]
}

func (j *joiner) absorb(b, inner *program.Block) {
	j.isGone[inner] = true
	for _, assumption := range inner.Assumptions {
		if !slices.Contains(b.Assumptions, assumption) {
			b.Assumptions = append(b.Assumptions, assumption)
		}
	}
}

// joinSecondTest joins a test with the next, if one way of each leads to the same block.
func (j *joiner) joinSecondTest(b *program.Block) bool {
	isTest := func(next *program.Block) bool {
		return j.isInner(next) && next.Cond != nil && len(next.Statements) == 0 && !program.IsDeeperThan(next.Cond, deepestJoin)
	}
	var second, shared *program.Block
	switch then, otherwise := b.Then, b.Else; {
	case isTest(then) && then.Else == otherwise:
		second, shared = then, otherwise
		b.Cond, b.Then = and(b.Cond, then.Cond), then.Then
	case isTest(then) && then.Then == otherwise:
		second, shared = then, otherwise
		b.Cond, b.Then = and(b.Cond, not(then.Cond)), then.Else
	case isTest(otherwise) && otherwise.Then == then:
		second, shared = otherwise, then
		b.Cond, b.Else = or(b.Cond, otherwise.Cond), otherwise.Else
	case isTest(otherwise) && otherwise.Else == then:
		second, shared = otherwise, then
		b.Cond, b.Else = or(b.Cond, not(otherwise.Cond)), otherwise.Then
	default:
		return false
	}
	j.absorb(b, second)
	j.entries[shared]--
	return true
}

// joinArms replaces a test whose ways only give one variable its value, and then meet.
func (j *joiner) joinArms(b *program.Block) bool {
	target, then := j.armOf(b.Then)
	other, otherwise := j.armOf(b.Else)
	var end *program.Block
	switch {
	case target != nil && target == other && b.Then.Then == b.Else.Then:
		end = b.Then.Then
		j.absorb(b, b.Then)
	case other != nil && b.Then == b.Else.Then && lastConstant(b, other) != nil:
		// This is the value of a test: 1, unless the way for false has set it to 0.
		target, then, end = other, lastConstant(b, other), b.Then
		b.Statements = b.Statements[:len(b.Statements)-1]
	default:
		return false
	}
	j.absorb(b, b.Else)
	chosen := choose(b.Cond, then, otherwise)
	b.Statements = append(b.Statements, program.Set(target, chosen))
	b.Cond, b.Then, b.Else = nil, end, nil
	if j.entries[end]--; j.isInner(end) {
		j.absorb(b, end)
		if j.substitute(end, target, chosen) {
			b.Statements = b.Statements[:len(b.Statements)-1]
		}
		b.Statements = append(b.Statements, end.Statements...)
		b.Cond, b.Then, b.Else = end.Cond, end.Then, end.Else
	}
	return true
}

// substitute puts a value in place of the only use of a temporary, if that is in the assignment or the test with which a block starts.
func (j *joiner) substitute(b *program.Block, temporary *program.Variable, value program.Expr) bool {
	use := &b.Cond
	if len(b.Statements) > 0 {
		assign, _ := b.Statements[0].(program.Assign)
		if len(assign.Values) != 1 {
			return false
		}
		use = &assign.Values[0]
	}
	if !j.isOfExpression[temporary] || !slices.Contains(program.Terms(*use), program.Expr(temporary)) || j.reads[temporary] != 1 {
		return false
	}
	*use = program.Rewrite(*use, func(e program.Expr) program.Expr {
		if v, _ := e.(*program.Variable); v == temporary {
			return value
		}
		return e
	})
	return true
}

func (j *joiner) countReads(blocks []*program.Block) {
	j.reads = map[*program.Variable]int{}
	for _, b := range blocks {
		b.Rewrite(func(e program.Expr) program.Expr {
			if v, isVariable := e.(*program.Variable); isVariable {
				j.reads[v]++
			}
			return e
		})
	}
}

// armOf returns the variable and the value of a block that is one assignment, or nils.
func (j *joiner) armOf(b *program.Block) (*program.Variable, program.Expr) {
	if !j.isInner(b) || b.Cond != nil || len(b.Statements) != 1 {
		return nil, nil
	}
	assign, _ := b.Statements[0].(program.Assign)
	if len(assign.Targets) != 1 || program.IsDeeperThan(assign.Values[0], deepestJoin) {
		return nil, nil
	}
	return assign.Targets[0], assign.Values[0]
}

// lastConstant returns the one that a block's last statement gives to a temporary which its test does not read, or nil.
func lastConstant(b *program.Block, v *program.Variable) program.Expr {
	if len(b.Statements) == 0 || !v.Temporary || mentions(b.Cond, v) {
		return nil
	}
	assign, _ := b.Statements[len(b.Statements)-1].(program.Assign)
	if len(assign.Targets) != 1 || assign.Targets[0] != v {
		return nil
	}
	if _, isConstant := constantOf(assign.Values[0]); !isConstant {
		return nil
	}
	return assign.Values[0]
}
