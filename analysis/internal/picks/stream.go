package picks

import (
	"slices"

	"lariat/analysis/internal/program"
)

// streams lets a witness pick what reads return. All input is at its end from the first read that fails, and in any loop.
type streams struct {
	ended *program.Variable
	// isMoved says that some code may put input back.
	isMoved bool
}

func newStreams(blocks []*program.Block) streams {
	moves := func(s program.Statement) bool {
		_, rewinds := s.(program.Rewind)
		call, _ := s.(program.Clobber)
		return rewinds || call.Anything && !call.IsModelled && len(call.Keeps) > 0 || call.Shows != nil && call.Shows(program.Rewinding)
	}
	return streams{
		ended:   &program.Variable{Name: "ended", Sort: program.Bool, Range: program.Maybe("").Range, Temporary: true},
		isMoved: slices.ContainsFunc(blocks, func(b *program.Block) bool { return slices.ContainsFunc(b.Statements, moves) }),
	}
}

func (s streams) canPick(read program.Consume) bool { return !s.isMoved && read.Pick.Label != "" }

// read returns the statement that picks a result, and adds what that needs.
func (s streams) read(read program.Consume, repeats bool, needs *[]program.Expr) []program.Statement {
	if !s.canPick(read) {
		return nil
	}
	pick := read.Pick
	if repeats {
		pick.Range.Max = pick.Range.Min
	} else {
		*needs = append(*needs, binary(program.Or, program.Not{Operand: s.ended}, isEnd(read)))
	}
	return []program.Statement{program.Set(read.Result, pick)}
}

// note returns the statement that follows it.
func (s streams) note(read program.Consume) []program.Statement {
	if !s.canPick(read) {
		return nil
	}
	return []program.Statement{program.Set(s.ended, isEnd(read))}
}

func isEnd(read program.Consume) program.Expr {
	return binary(program.Equal, read.Result, program.Integer(read.Pick.Range.Min.Int64()))
}
