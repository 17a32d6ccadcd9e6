package calls

import (
	"slices"

	"lariat/analysis/internal/program"
)

// summarise puts all that a call may do between a block and its successor.
func (r *remover) summarise(call program.Call, b *program.Block) {
	callee, modRef := call.Callee, modRefOf(call.Callee.Routine)
	var inputs, outputs []program.Expr
	for _, result := range call.Results {
		outputs = append(outputs, result)
	}
	hasOutputs := modRef.Results > 0 || slices.ContainsFunc(modRef.Slots, isWritten)
	hasSummary := callee.Enter != nil && modRef.Results == len(call.Results) && hasOutputs
	if hasSummary {
		for _, i := range modRef.Parameters {
			saved, note := remember(call.Arguments[i])
			b.Statements, inputs = append(b.Statements, note), append(inputs, saved)
		}
		for _, slot := range modRef.Slots {
			value := r.valueOf(slot, call.Arguments)
			saved, note := remember(value)
			if b.Statements, inputs = append(b.Statements, note), append(inputs, saved); slot.IsWritten {
				outputs = append(outputs, value)
			}
		}
	}
	clobber(call, b)
	// If such a call does not return, the recursion that is being judged is endless anyway.
	isPassed := callee.NeverStops && r.plan.Target != nil && r.plan.Header == r.plan.Target.Header && slices.Contains(r.plan.Target.Cycle, callee.Routine)
	switch {
	case callee.NoReturn:
		b.Then = nil
		return
	case !isPassed:
		b.Cond = program.Maybe(call.What)
	}
	if hasSummary {
		about := outputs[0]
		for _, output := range outputs[1:] {
			about = program.Binary{Op: program.Add, Left: about, Right: output}
		}
		returned := &program.Returned{Routine: callee.Routine, Operands: slices.Concat(inputs, outputs), Arguments: call.Arguments}
		b.Then = &program.Block{Statements: []program.Statement{program.Given{Fact: returned, About: about}}, Then: b.Then}
	}
}

// clobber ends a block with what a call may write.
func clobber(call program.Call, b *program.Block) {
	callee := call.Callee
	summary := callee.Summary
	modRef := modRefOf(callee.Routine)
	if summary.Overwrites = overwritesOf(callee); modRef.IsExact && !summary.Anything {
		if summary.Places = modRef.Writes; len(modRef.Writes) == 0 {
			summary.Effects = program.Effects{}
		}
	}
	for i, argument := range call.Arguments {
		switch {
		case !borrows(callee, i):
			summary.Keeps = append(summary.Keeps, argument)
		case (summary.Memory || summary.Anything) && (i >= len(callee.OnlyReads) || !callee.OnlyReads[i]):
			summary.Through = append(summary.Through, argument)
		case !summary.None() || len(call.Results) > 0:
			// A callee that only reads through a pointer may still use, keep or return the pointers that it finds there.
			summary.Copies = append(summary.Copies, argument)
		}
	}
	b.Statements = append(b.Statements, summary)
	for _, result := range call.Results {
		b.Statements = append(b.Statements, program.Set(result, result.Forgotten(call.What)))
	}
}

// valueOf returns a slot as an expression that means it both before a call and after, or else an unknown value.
func (r *remover) valueOf(slot program.Slot, arguments []program.Expr) program.Expr {
	if slot.Global != nil {
		return r.globals(slot.Global)
	}
	isSteady := true
	program.Walk(arguments[slot.Parameter], func(e program.Expr) {
		switch e := e.(type) {
		case *program.Variable:
			isSteady = isSteady && e.IsPrivate()
		case *program.Derived:
			isSteady = isSteady && (e.Kind == program.Address || e.Kind == program.Cast)
		case program.Unknown, program.Choice:
			isSteady = false
		}
	})
	if !isSteady {
		return program.Unknown{What: slot.Load.What, Sort: slot.Load.Sort, Range: slot.Load.Range}
	}
	return through(slot, arguments[slot.Parameter])
}

// remember returns a new variable, and the statement that gives it a value.
func remember(value program.Expr) (*program.Variable, program.Statement) {
	saved := &program.Variable{Name: "saved", Temporary: true}
	return saved, program.Note{Target: saved, Value: value}
}

// rangeOf returns the range of a variable or a read.
func rangeOf(e program.Expr) program.Range {
	switch e := e.(type) {
	case *program.Variable:
		return e.Range
	case *program.Derived:
		return e.Range
	}
	return program.Range{}
}

func temporary(like *program.Variable) *program.Variable {
	return &program.Variable{Name: like.Name, Sort: like.Sort, Range: like.Range, Machine: like.Machine, IsPointer: like.IsPointer, Temporary: true}
}

func equal(a, b program.Expr) program.Expr {
	return program.Binary{Op: program.Equal, Left: a, Right: b}
}

// frame gives a body the variables of its summary, and marks its exit.
func (r *remover) frame(body *program.Body) {
	f, modRef := r.function, modRefOf(r.function.Routine)
	arguments := make([]program.Expr, len(body.Parameters))
	for i, parameter := range body.Parameters {
		arguments[i] = parameter
		if r.plan.Lent.Has(i) {
			f.Interface.Lent = append(f.Interface.Lent, parameter)
		}
	}
	first, exit := &program.Block{Then: body.Entry.Then}, &program.Block{}
	keep := func(in *program.Block, list *[]*program.Variable, value program.Expr) *program.Variable {
		saved, note := remember(value)
		saved.Range = rangeOf(value)
		in.Statements, *list = append(in.Statements, note), append(*list, saved)
		return saved
	}
	for _, i := range modRef.Parameters {
		keep(first, &f.Interface.Inputs, arguments[i])
	}
	for _, result := range body.Results[:modRef.Results] {
		keep(body.Exit, &f.Interface.Outputs, result)
	}
	f.Interface.Earlier = map[*program.Variable]*program.Variable{}
	for _, slot := range modRef.Slots {
		before := keep(first, &f.Interface.Inputs, r.valueOf(slot, arguments))
		if slot.IsWritten {
			after := keep(body.Exit, &f.Interface.Outputs, r.valueOf(slot, arguments))
			f.Interface.Earlier[after] = before
		}
	}
	body.Entry.Then, body.Exit.Then = first, exit
	f.Loops = append(f.Loops, &program.Loop{Kind: program.Boundary, Head: exit, Lookup: func(string) program.Expr { return nil }})
}
