package lower

// Class is as for a [program.Classed]. A `may_alias` type has the same key as the plain one.
func (p *place) Class() any { return p.typ.AliasesAll }
