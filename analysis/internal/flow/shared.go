package flow

import "slices"

// SharesRead reports whether a loop moves on from a value in memory that the rest of the loop around it reads too.
// That outer loop may then end only because the same character cannot make all of its inner loops stand still.
func (g *Graph) SharesRead(l *Loop) bool {
	if l.Parent == nil {
		return false
	}
	around := slices.DeleteFunc(slices.Clone(g.Body(l.Parent)), l.Holds)
	reads, _ := g.Used(around)
	return slices.ContainsFunc(l.Writes, func(number uint) bool {
		v := g.Vars[number]
		return v.Operands != nil && !v.IsGhost && l.Head.Live.Test(number) && slices.Contains(reads, number)
	})
}
