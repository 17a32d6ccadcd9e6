package symex

import (
	"slices"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

// influence says how an input bears on a round.
type influence struct {
	*input.Variable
	role role
	// isStep says that the loop's code changes it on some path.
	isStep bool
	// feedsStep says that the round works out the next value of some cell from it.
	feedsStep bool
}

// role is the most that the code does with a value.
type role uint8

const (
	// A flag is only compared with constants, or has its bits tested.
	flag role = iota
	// A key is compared with another variable for equality.
	key
	// A quantity is calculated with, or ordered against another variable.
	quantity
)

// influencesOn lists the inputs that steer a round.
func (s *search) influencesOn(r *run, round *interp.Round) []influence {
	t := r.trace
	// If the loop's own code holds it, what the calls that are aside decide is of no account.
	isOwnEnough := s.staysBesideCalls(t, round)
	var uses, steps []use
	for _, d := range t.Decisions[round.First:round.End] {
		if d.Steers() && !d.IsQuiet && (!d.IsAside || !isOwnEnough) {
			uses = append(uses, use{term: d.Term})
		}
	}
	stored, isStep := s.storedIn(t, round), map[*input.Variable]bool{}
	for _, source := range round.Sources {
		if isOwnEnough && !source.SteersOwn {
			continue
		}
		// A cell that is set anew must come to the value that it had.
		if t.Unwrapped(source.After) != t.Unwrapped(source.Before) {
			steps = append(steps, use{source.After, key})
		}
		if s.isStep(&source, stored) {
			isStep[s.inputAt(r, &source.Cell)] = true
		}
	}
	influences, ofSteps := s.inputsUnder(t, append(uses, steps...)), s.inputsUnder(t, steps)
	for i, v := range influences {
		influences[i].isStep, influences[i].feedsStep = isStep[v.Variable], includes(ofSteps, v.Variable)
	}
	return influences
}

func includes(influences []influence, v *input.Variable) bool {
	return slices.ContainsFunc(influences, func(listed influence) bool { return listed.Variable == v })
}

// use is a term, and what becomes of its value.
type use struct {
	term interp.TermID
	role role
}

var calculations = []ir.Op{ir.Add, ir.Sub, ir.Mul, ir.UDiv, ir.SDiv, ir.URem, ir.SRem}

// inputsUnder lists the inputs that some terms are worked out from.
func (s *search) inputsUnder(t *interp.Trace, work []use) (influences []influence) {
	isSeen, indexOf := map[use]bool{}, map[int32]int{}
	for ; len(work) > 0; work = work[1:] {
		u, term := work[0], &t.Terms[work[0].term]
		if !term.HasInput || isSeen[u] {
			continue
		}
		isSeen[u] = true
		switch {
		case term.Kind == interp.InputTerm:
			if _, isListed := indexOf[term.Ref]; !isListed {
				indexOf[term.Ref], influences = len(influences), append(influences, influence{Variable: s.space.Variable(int(term.Ref))})
			}
			listed := &influences[indexOf[term.Ref]]
			listed.role = max(listed.role, u.role)
		case term.Kind >= interp.CarriedTerm:
			work = append(work, use{term.X, u.role})
		default:
			operands := roleOfOperands(t, term, u.role)
			work = append(work, use{term.X, operands}, use{term.Y, operands})
		}
	}
	return influences
}

func roleOfOperands(t *interp.Trace, operation *interp.Term, result role) role {
	switch op := operation.Op; {
	case slices.Contains(calculations, op):
		return quantity
	case !op.IsComparison():
		return result
	case t.Terms[operation.X].Kind == interp.ConstantTerm || t.Terms[operation.Y].Kind == interp.ConstantTerm:
		return flag
	case op == ir.Eq || op == ir.Ne:
		return key
	}
	return quantity
}
