package abstract

import (
	"strconv"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/project"
)

// opaque stands for code that the front end could not lower.
func (b *builder) opaque(in *ir.Instruction, operands []value) {
	origin := originOf(in)
	cause := gapCause(in)
	var computed *value
	if origin.Unseen != nil {
		computed = b.computeUnseen(in, operands, cause)
	} else {
		b.racing(in, func() { b.runUnknownCode(in, operands) }, operands)
	}
	for i, register := range in.Results {
		t := plainType(b.node.Registers[register])
		switch {
		case i == 0 && computed != nil:
			b.define(register, *computed)
			continue
		case !b.isTemporary(register):
			t = b.registerStorage(register).source.Type
		case i == 0 && origin.Type != nil:
			t = origin.Type
		}
		result := b.unknown(t, cause)
		result.spelling = origin.Spelling
		b.define(register, result)
	}
	if in.Effects&ir.Diverts == 0 {
		return
	}
	// With a model, the verdict assumes that the code goes on. Without one it may also return.
	if origin.Model == nil && b.exit != nil {
		b.jumpIf(maybe(cause), b.exit)
	}
	b.mayStop(cause)
}

func gapCause(in *ir.Instruction) program.Cause {
	origin := originOf(in)
	if origin.Gap == nil {
		return program.Cause{Kind: program.Unlowered, Subject: in.Reason}
	}
	switch subject := origin.Gap.Subject; origin.Gap.Kind {
	case ir.MissingName:
		return program.Cause{Kind: program.MissingName, Subject: subject}
	case ir.MissingMacro:
		return program.Cause{Kind: program.MissingMacro, Subject: subject}
	case ir.MissingType:
		return program.Cause{Kind: program.MissingType, Subject: origin.Gap.Of, Other: subject}
	default:
		return program.Cause{Kind: program.Unlowered, Subject: subject}
	}
}

// runUnknownCode adds the effects of an instruction, which no condition may excuse unless they are those of other threads.
func (b *builder) runUnknownCode(in *ir.Instruction, operands []value) {
	if model := originOf(in).Model; model != nil {
		for _, assumption := range model.Assumptions {
			b.assumeThat(assumption)
		}
	}
	writes := program.Clobber{Effects: project.Effects{Anything: in.Effects&ir.WritesMemory != 0}, Keeps: b.pointersIn(operands...)}
	if in.Acquires {
		writes.By, writes.Shows = program.Writer{Kind: program.ByThread}, b.shownBy(modelOf(in))
	}
	if writes.Anything {
		b.beforeEffect()
	}
	if writes.Anything || len(writes.Keeps) > 0 {
		b.emit(writes)
	}
}

// computeUnseen returns the result of an operation on types or constants that were not found. It is the same for the same operands.
func (b *builder) computeUnseen(in *ir.Instruction, operands []value, cause program.Cause) *value {
	origin := originOf(in)
	unseen := origin.Unseen
	f := formula{operation: unseen.Operation, spelling: origin.Spelling, cause: cause}
	for i, operand := range operands {
		switch spelling, isRead := unseen.Reads[i]; {
		case i+1 == unseen.Writes || i == 0 && unseen.Relation != "":
		case isRead:
			f.operands = append(f.operands, b.readUnseen(operand, spelling, cause))
		default:
			f.operands = append(f.operands, b.settled(operand).expr)
			// What becomes of the address is not followed, so no condition may say that the variable is left alone.
			if p := wholeVariable(operand); p != nil && p.typ.IsScalar() {
				defer b.storeUnknown(p)
			}
		}
	}
	var result value
	switch {
	case unseen.Writes > 0:
		b.emit(program.Clobber{Keeps: f.operands})
		if address := operands[unseen.Writes-1]; !address.isScratch {
			p, _ := b.pointee(address)
			b.storeUnknown(p)
		}
		return nil
	case origin.Type == nil:
		b.emit(program.Clobber{Keeps: f.operands})
		return nil
	case unseen.Relation != "":
		f.spelling = unseen.Bound
		result = b.convert(truthValue(b.againstUnseen(unseen, b.settled(operands[0]), f)), origin.Type)
	default:
		f.typ = origin.Type
		result = b.computed(f)
	}
	return &result
}

// readUnseen returns an identity for a value that is no number: while that stays the same, so does the value.
func (b *builder) readUnseen(address value, spelling ir.Spelling, cause program.Cause) program.Expr {
	if address.isScratch {
		return b.unknownOf(voidPointer, cause)
	}
	p, _ := b.pointee(address)
	p = p.spelt(spelling)
	b.copyOut(p)
	switch {
	case p.typ.Kind != ir.UnseenType || p.isVolatile || p.root != nil && p.root.object.Volatile:
		return b.unknownOf(voidPointer, cause)
	case p.isWhole():
		return b.variableOf(p.root)
	}
	if len(p.operands) > 0 {
		b.assumeUnchecked(ir.ValidAccess)
	}
	return b.computed(p.contents()).expr
}

// againstUnseen compares a counter with a bound whose type was not found. Whatever that type is, the
// counters from 0 up that lie below the bound are those below some integer, which need fit no type.
func (b *builder) againstUnseen(unseen *ir.Unseen, counter value, bound formula) program.Expr {
	relation := unseen.Relation
	_, isConstant := constantOf(counter.expr)
	isPointer := counter.typ.Kind == ir.PointerType
	if isConstant || !counter.typ.Overflows && !isPointer || relation == "==" || relation == "!=" {
		// A counter that wraps may never get there, and no condition will help if the loop moves the bound.
		if unseen.IsBoundMoved {
			return maybe(bound.cause)
		}
		return b.ifItFits(relation, counter, bound)
	}
	counter = b.reusable(counter)
	op := program.Less
	if relation == "<=" || relation == ">" {
		op = program.LessEq
	}
	bound.operation, bound.typ = bound.operation+"against"+strconv.Itoa(int(op))+counter.typ.Key, voidPointer
	below := operate(op, counter.expr, b.computed(bound).expr)
	if relation[0] == '>' {
		below = not(below)
	}
	if isPointer {
		return below
	}
	return program.If{Cond: less(counter.expr, zero), Then: maybe(bound.cause), Else: below}
}

// ifItFits compares a counter with a bound whose type was not found, on the condition that the counter's type holds the bound.
func (b *builder) ifItFits(relation string, counter value, bound formula) program.Expr {
	unknown := maybe(bound.cause)
	if _, isConstant := constantOf(counter.expr); isConstant || !counter.typ.IsInteger() || !b.isInLoop() || !b.module.Debug.MissesHeader {
		return unknown
	}
	counter = b.reusable(counter)
	bound.operation, bound.typ = bound.operation+"fitted", counter.typ
	fitted := b.computed(bound)
	holds := relations[relation](counter.expr, fitted.expr)
	if !nonNegative(counter.bounds) {
		// The bound may be unsigned.
		holds = program.If{Cond: less(counter.expr, zero), Then: unknown, Else: holds}
	}
	fits := program.Proviso{Kind: program.Header, Subject: program.Subject{Kind: program.FitsType, Name: bound.spelling.Text, Type: counter.typ.Name}}
	return program.Provided{Proviso: fits, About: fitted.expr, Then: holds, Otherwise: unknown}
}

var relations = map[string]func(x, y program.Expr) program.Expr{
	"<": less, "<=": lessEq, "==": equal,
	">":  func(x, y program.Expr) program.Expr { return less(y, x) },
	">=": func(x, y program.Expr) program.Expr { return lessEq(y, x) },
	"!=": func(x, y program.Expr) program.Expr { return not(equal(x, y)) },
}
