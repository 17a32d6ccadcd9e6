package abstract

import (
	"math/big"
	"regexp"
	"slices"
	"strings"

	"lariat/analysis/internal/front"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
	"lariat/internal/source"
)

// namedLoop is a loop, or the start of a function, with what its comments and its proof may name.
type namedLoop struct {
	*program.Loop
	source *ir.Loop
	claims []front.Claim
	// constants holds the values of texts that are no names, such as `(N >> 1)`.
	constants map[string]program.Expr
	// own holds the aliases that its own code uses, which come before others.
	own map[string][]alias

	// These are those of its graph and its frame.
	globalNames    map[string]*ir.Variable
	locals, shared map[*ir.Variable]*storage
	sources        map[*program.Variable]*ir.Variable
	aliases        map[string][]alias
}

// alias is a value, with how some code writes it.
type alias struct {
	value    *program.Derived
	spelling ir.Spelling
}

// name makes a loop ready for its comments.
func (b *builder) name(loop *program.Loop, source *ir.Loop, claims []front.Claim) *namedLoop {
	l := &namedLoop{
		Loop: loop, source: source, claims: claims,
		globalNames: b.globalNames, locals: b.locals, shared: b.shared, sources: b.sources, aliases: b.aliases,
	}
	loop.Ends, loop.Lookup = b.ends, l.lookup
	for _, end := range b.ends {
		if strings.Contains(end.Name, ".") {
			loop.Names = append(loop.Names, end.Name)
		}
	}
	// A comment may name a constant that the code does not use.
	for _, claim := range claims {
		for name, global := range b.globalNames {
			if global.IsConstant && strings.Contains(claim.Text, name) {
				b.sharedStorage(global)
			}
		}
	}
	return l
}

// claimsBetween returns the comments from some offset up to the end of the line of a loop's header, and those beside its trailer.
func (f *file) claimsBetween(start int, loop *ir.Loop) []front.Claim {
	from, _ := slices.BinarySearchFunc(f.claims, start, func(c front.Claim, offset int) int { return c.Span.Start - offset })
	to, _ := slices.BinarySearchFunc(f.claims, loop.Header.Start, func(c front.Claim, offset int) int { return c.Span.Start - offset })
	// The next one may be on the header's own line.
	claims := slices.Clone(f.claims[min(from, to):min(to+1, len(f.claims))])
	if loop.Trailer != (source.Span{}) {
		after, _ := slices.BinarySearchFunc(f.claims, loop.Trailer.Start, func(c front.Claim, offset int) int { return c.Span.Start - offset })
		claims = append(claims, f.claims[after:min(after+1, len(f.claims))]...)
	}
	return claims
}

// claimsOn returns the comments that may belong to a function, with those of its contract that are written elsewhere.
func (b *builder) claimsOn(header source.Span) []front.Claim {
	claims := b.claimsBetween(b.previousEnd[b.node], &ir.Loop{Header: header})
	for _, required := range b.node.Debug.Contract {
		claims = append(claims, front.Claim{Text: required.Text})
	}
	return claims
}

// variableNamed returns the source's variable that a name means at the head, or nil.
func (l *namedLoop) variableNamed(name string) *ir.Variable {
	if local := l.source.Scope.Find(name); local != nil {
		return local.Variable
	}
	return l.globalNames[name]
}

// lookup is as for a [program.Loop].
func (l *namedLoop) lookup(name string) program.Expr {
	// Which namesake `n#2` is, the caller knows. If there is none, it is `n`.
	name, _, _ = strings.Cut(name, "#")
	if c := l.constants[name]; c != nil {
		return c
	}
	if synonym, isMacro := l.source.Synonyms[name]; isMacro {
		name = synonym
	}
	local := l.source.Scope.Find(name)
	if local != nil && local.Constant != nil {
		return number(local.Constant)
	}
	source := l.variableNamed(name)
	s := l.locals[source]
	if s == nil {
		s = l.shared[source]
	}
	switch {
	case s == nil:
	case s.object.Volatile:
		return nil
	case s.variable != nil && source.Type.IsScalar():
		return s.variable
	case s.constant != nil:
		return number(s.constant)
	}
	for _, a := range slices.Backward(slices.Concat(l.aliases[name], l.own[name])) {
		if l.sees(a.value) && l.readsAlike(name, a.spelling) {
			return a.value
		}
	}
	// A comment may name the end of a type without its header.
	if at := slices.IndexFunc(l.Ends, func(end program.Limit) bool { return end.Name == name }); at >= 0 && source == nil && local == nil {
		return number(l.Ends[at].Value)
	}
	return nil
}

// sees reports whether each variable in a value is what its name means at the head.
func (l *namedLoop) sees(d *program.Derived) bool {
	isHidden := func(v *ir.Variable) bool { return v != nil && !v.IsTemporary && l.variableNamed(v.Name) != v }
	return !anyPart(d, func(part program.Expr) bool {
		switch part := part.(type) {
		case *program.Variable:
			return isHidden(l.sources[part])
		case *program.Derived:
			if part.Place != nil && part.Place.Root != nil {
				root, _ := part.Place.Root.Identity.(*ir.Variable)
				return isHidden(root)
			}
		}
		return false
	})
}

var (
	// wordPattern takes a member with its operator, so that no scope has it.
	wordPattern = regexp.MustCompile(`(?:(?:\.|->)\s*)?[\pL\d_$]+`)
	grouping    = strings.NewReplacer(" ", "", "(", "", ")", "")
)

// readsAlike reports whether a text means at the head what it does where the code spells it.
// The value cannot tell, as it keeps no trace of a constant, a macro, or a pointer that stands for a variable.
func (l *namedLoop) readsAlike(text string, spelling ir.Spelling) bool {
	if !spelling.IsScoped {
		return true
	}
	if !meansSameIn(spelling, l.source.Locals) {
		return false
	}
	// Only the macros that a comment names are known at the head.
	bare := grouping.Replace(text)
	isKnown := slices.ContainsFunc(l.claims, func(c front.Claim) bool { return strings.Contains(grouping.Replace(c.Text), bare) })
	return !isKnown || grouping.Replace(l.expand(text)) == grouping.Replace(spelling.Expansion)
}

// expand replaces the macros in a text with what they stand for in the comments.
func (l *namedLoop) expand(text string) string {
	word := wordPattern.FindStringIndex(text)
	if word == nil {
		return text
	}
	end := word[1]
	start := end - len(strings.TrimLeft(text[word[0]:end], ".-> "))
	for at := end; at < len(text); at++ {
		if text[at] != ')' {
			continue
		}
		if body, isCall := l.source.Macros[strings.ReplaceAll(text[start:at+1], " ", "")]; isCall {
			return text[:start] + body + l.expand(text[at+1:])
		}
	}
	if body, isMacro := l.source.Macros[text[start:end]]; isMacro {
		return text[:start] + body + l.expand(text[end:])
	}
	return text[:end] + l.expand(text[end:])
}

// meansSameIn reports whether each name in a spelling has the same declaration in another scope.
func meansSameIn(spelling ir.Spelling, scope *ir.Scope) bool {
	return spelling.Scope == scope || !slices.ContainsFunc(wordPattern.FindAllString(spelling.Expansion, -1), func(word string) bool {
		return spelling.Scope.Find(word) != scope.Find(word)
	})
}

func (l *namedLoop) mentions(text string) bool {
	return slices.ContainsFunc(l.claims, func(c front.Claim) bool { return strings.Contains(c.Text, text) })
}

// moveTo notes the place in the source of the next instruction.
func (b *builder) moveTo(span source.Span) {
	if span == (source.Span{}) || span == b.span {
		return
	}
	b.span = span
	isInside := func(l *namedLoop) bool { return l.Extent.Start <= span.Start && span.Start < l.Extent.End }
	if b.depth == 0 && !b.node.Debug.IsElsewhere {
		b.noteStep()
	}
	// The loops are in the order of the source, so those that may hold it end with the last that starts before it.
	after, _ := slices.BinarySearchFunc(b.named, span.Start+1, func(l *namedLoop, offset int) int { return l.Extent.Start - offset })
	if after == b.loopsBefore && !slices.ContainsFunc(b.around, func(l *namedLoop) bool { return !isInside(l) }) && span.Start >= b.latest {
		return
	}
	b.around, b.loopsBefore, b.latest = nil, after, span.Start
	for _, l := range b.named[:after] {
		if !l.source.IsLabel && isInside(l) {
			b.around = append(b.around, l)
		}
	}
}

// aliased lets comments write a value as the code does here, with its macros or without.
// It returns the one that the same code has given before, so that a comment finds it wherever it is used.
func (b *builder) aliased(d *program.Derived, spelling ir.Spelling) *program.Derived {
	isTransient := anyPart(d, func(part program.Expr) bool {
		v, _ := part.(*program.Variable)
		return v != nil && v.Temporary && v.Object == nil && v.Name != "" && v.Name[0] != '&'
	})
	if !d.Own || spelling.Expansion == "" || isTransient || !program.IsRepeatable(d, 1) {
		return d
	}
	isEquivalent := func(other alias) bool { return program.Equivalent(other.value, d) }
	if at := slices.IndexFunc(b.aliases[spelling.Expansion], isEquivalent); at >= 0 {
		d = b.aliases[spelling.Expansion][at].value
	}
	isSame := func(other alias) bool {
		return isEquivalent(other) && other.spelling.Expansion == spelling.Expansion &&
			other.spelling.IsScoped == spelling.IsScoped && meansSameIn(spelling, other.spelling.Scope)
	}
	for _, name := range slices.Compact([]string{spelling.Name, spelling.Expansion}) {
		if !slices.ContainsFunc(b.aliases[name], isSame) {
			b.aliases[name] = append(b.aliases[name], alias{d, spelling})
		}
		for _, l := range append(slices.Clip(b.around), b.start) {
			l.addAlias(name, alias{d, spelling}, isSame)
		}
	}
	return d
}

func (l *namedLoop) addAlias(name string, a alias, isSame func(alias) bool) {
	if slices.ContainsFunc(l.own[name], isSame) {
		return
	}
	if l.own == nil {
		l.own = map[string][]alias{}
	}
	l.own[name] = append(l.own[name], a)
	if l.mentions(name) && !slices.Contains(l.Names, name) {
		l.Names = append(l.Names, name)
	}
}

// nameable lets a `decreases` comment take a side of a comparison as a whole, if it cannot be read as a sum: `(n >> 1) - i`.
func (b *builder) nameable(v value, side ir.Side) value {
	if b.depth > 0 || b.isSafe() || side.Expansion == "" || isSum(v, side) {
		return v
	}
	name := side.Name
	for _, l := range b.around {
		isRanked := slices.ContainsFunc(l.claims, func(c front.Claim) bool {
			return strings.Contains(c.Text, "decreases") && strings.Contains(c.Text, name)
		})
		_, isConstant := constantOf(v.expr)
		switch {
		case !isRanked || !l.readsAlike(name, side.Spelling) || nameOf(v.expr) == name || !program.IsRepeatable(v.expr, program.MaxOperand):
		case isConstant:
			if l.constants == nil {
				l.constants = map[string]program.Expr{}
			}
			l.constants[name], l.Names = v.expr, append(l.Names, name)
		default:
			cause := program.Cause{Kind: program.Expression, Subject: side.Text}
			whole := b.computed(formula{operation: "whole", operands: []program.Expr{v.expr}, typ: v.typ, spelling: side.Spelling, cause: cause})
			b.emit(program.Given{Fact: equal(whole.expr, v.expr)})
			v = whole
		}
	}
	return v
}

func nameOf(e program.Expr) string {
	switch e := e.(type) {
	case *program.Variable:
		return e.Name
	case *program.Derived:
		return e.Name
	}
	return ""
}

// noteLimit records that a counter is compared with a named constant, so that a proof can print that name.
func (b *builder) noteLimit(counter, limit value, side ir.Side) {
	compared, isConstant := constantOf(limit.expr)
	if !isConstant || b.depth > 0 {
		return
	}
	for _, l := range b.around {
		// A small number that the loop spells out is no end of a type to its reader.
		l.Ends = slices.DeleteFunc(slices.Clone(l.Ends), func(end program.Limit) bool {
			return end.Value.BitLen() <= 16 && new(big.Int).Sub(end.Value, compared).CmpAbs(big.NewInt(2)) <= 0
		})
		// A 0 or a 1 in a proof is seldom the name's, and one that the loop itself declares means nothing at its head.
		named := side.Limit
		if named == nil || named.Value.CmpAbs(big.NewInt(1)) <= 0 || side.LimitSince > l.Extent.Start {
			continue
		}
		for _, term := range program.Terms(counter.expr) {
			l.Limits = append(l.Limits, program.Limit{Of: term, Name: named.Name, Value: named.Value, Compared: compared})
		}
	}
}
