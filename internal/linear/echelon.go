package linear

// Echelon is Gaussian elimination that tracks, in a tag, what each row was
// combined from. The zero value has no rows.
type Echelon []struct{ row, tag Term }

// Add reduces a row by the earlier ones. If nothing is left, it returns the tag and true.
func (e *Echelon) Add(row, tag Term) (Term, bool) {
	for _, pivot := range *e {
		own, theirs := row.Const, pivot.row.Const
		if !pivot.row.IsConst() {
			own, theirs = row.Coeff(pivot.row.Parts[0].Var), pivot.row.Parts[0].Coeff
		}
		factor := own.Div(theirs).Neg()
		row, tag = row.AddScaled(factor, pivot.row), tag.AddScaled(factor, pivot.tag)
	}
	if row.IsZero() {
		return tag, true
	}
	*e = append(*e, struct{ row, tag Term }{row, tag})
	return Term{}, false
}
