package lower

import (
	"math/big"
	"slices"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// openLoop is a loop that is being lowered, with what its comments and its proof may name.
type openLoop struct {
	*program.Loop
	node  *syntax.Node
	notes []syntax.Note
	// constants holds the values of macros, and of other texts that are no names in C.
	constants map[string]program.Expr
	// spellings holds what the other macros in its comments stand for there.
	spellings map[string]string
	// own holds the aliases that its own code uses, which come before others.
	own map[string][]alias
	// scope and serial say what a name means at the head.
	scope  *scope
	serial int
}

// alias is a way to write a derived value.
type alias struct {
	value *program.Derived
	// needs holds the symbols that its names must stand for.
	needs []*symbol
}

// name makes the loop whose head is at this point ready for comments.
func (l *lowerer) name(loop *program.Loop, n *syntax.Node) *openLoop {
	o := &openLoop{
		Loop: loop, node: n, constants: map[string]program.Expr{}, spellings: map[string]string{}, own: map[string][]alias{},
		scope: l.scope, serial: l.file.symbols,
	}
	variables, undeclared, aliases, file := l.variables, l.undeclared, l.aliases, l.file
	ends := file.ends()
	loop.Ends = ends
	loop.Lookup = func(name string) program.Expr {
		// Which namesake `n#2` is, the caller knows. If there is none, it is `n`.
		name, _, _ = strings.Cut(name, "#")
		if c := o.constants[name]; c != nil {
			return c
		}
		if spelling, isMacro := o.spellings[name]; isMacro {
			name = spelling
		}
		found := o.scope.find(name, o.serial)
		if found == nil {
			found = undeclared[name]
		}
		switch {
		case found != nil && found.kind == fixed && found.value.expr != nil:
			return found.value.expr
		case found != nil && !file.isSteady(found):
			return nil
		case found != nil && shapeOf(found.typ) < program.Hidden && variables[found] != nil:
			return variables[found]
		case found != nil && found.kind == object && found.typ.Const && found.value.expr != nil:
			return found.value.expr
		}
		for _, a := range slices.Backward(slices.Concat(aliases[name], o.own[name])) {
			if o.sees(a.needs) {
				return a.value
			}
		}
		// A comment may name the end of a type without <limits.h>.
		if at := slices.IndexFunc(ends, func(end program.Limit) bool { return end.Name == name }); at >= 0 && found == nil {
			return number(ends[at].Value)
		}
		return nil
	}
	if l.depth == 0 {
		l.readNotes(o)
	}
	return o
}

// sees reports whether each symbol is what its name means at the head.
func (o *openLoop) sees(symbols []*symbol) bool {
	return !slices.ContainsFunc(symbols, func(s *symbol) bool { return o.scope.find(s.name, o.serial) != s })
}

// readNotes takes the comments since the last loop, and works out the macros in them.
func (l *lowerer) readNotes(o *openLoop) {
	if o.Header.Start <= l.lastHeader {
		return
	}
	o.notes, l.lastHeader = l.file.notesBetween(l.lastHeader, o.Header.Start), o.Header.Start
	for _, note := range o.notes {
		for name, expansion := range note.Macros {
			if o.spellings[name] = ""; expansion == nil {
				continue
			}
			if !l.isConstantExpression(expansion) {
				o.spellings[name] = enclosed(expansion, expansion.Expansion())
			} else if c := l.constant(expansion); c != nil {
				o.constants[name] = number(c)
			}
		}
	}
}

// symbolsIn appends those that an expression names.
func (l *lowerer) symbolsIn(symbols []*symbol, n *syntax.Node) []*symbol {
	if n.Kind == syntax.Identifier {
		if s := l.find(n.Name()); s != nil {
			return append(symbols, s)
		}
	}
	for _, child := range n.Children {
		if child != nil {
			symbols = l.symbolsIn(symbols, child)
		}
	}
	return symbols
}

// aliased lets comments write a value as the code does here, with its macros or without.
// It returns the one that the same code has given before, so that a comment finds it wherever it is used.
func (l *lowerer) aliased(d *program.Derived, n *syntax.Node) *program.Derived {
	isTransient := !d.Own || n.HasEffects() && !n.Calls
	program.Walk(d, func(e program.Expr) {
		v, _ := e.(*program.Variable)
		isTransient = isTransient || l.transient[v]
	})
	if isTransient || !program.IsRepeatable(d, 1) {
		return d
	}
	needs, expanded := l.symbolsIn(nil, n), enclosed(n, n.Expansion())
	isSame := func(a alias) bool { return program.Equivalent(a.value, d) && slices.Equal(a.needs, needs) }
	if at := slices.IndexFunc(l.aliases[expanded], isSame); at >= 0 {
		d = l.aliases[expanded][at].value
	}
	for _, name := range slices.Compact([]string{operandName(n), expanded}) {
		if !slices.ContainsFunc(l.aliases[name], isSame) {
			l.aliases[name] = append(l.aliases[name], alias{d, needs})
		}
		for _, o := range append(slices.Clip(l.openLoops), l.start) {
			if o == nil {
				continue
			}
			if !slices.ContainsFunc(o.own[name], isSame) {
				o.own[name] = append(o.own[name], alias{d, needs})
			}
			if o.mentions(name) {
				o.Names = append(o.Names, name)
			}
		}
	}
	return d
}

func (o *openLoop) mentions(text string) bool {
	return !slices.Contains(o.Names, text) && slices.ContainsFunc(o.notes, func(n syntax.Note) bool { return strings.Contains(n.Text, text) })
}

// nameable lets a `decreases` comment take a side of a comparison as a whole, if it cannot be read as a sum: `(n >> 1) - i`.
func (l *lowerer) nameable(side operand) operand {
	if l.depth > 0 || !side.typ.IsScalar() || side.node.HasEffects() || isSum(side) {
		return side
	}
	for _, o := range l.openLoops {
		if len(o.notes) == 0 {
			continue
		}
		name := operandName(side.node)
		if !slices.ContainsFunc(o.notes, func(n syntax.Note) bool {
			return strings.Contains(n.Text, "decreases") && strings.Contains(n.Text, name)
		}) {
			continue
		}
		if _, isConstant := constantOf(side.expr); isConstant {
			if o.sees(l.symbolsIn(nil, side.node)) {
				o.constants[name], o.Names = side.expr, append(o.Names, name)
			}
			continue
		}
		if v, isVariable := side.expr.(*program.Variable); isVariable && v.Name == name {
			continue
		}
		if d, isDerived := side.expr.(*program.Derived); isDerived && d.Name == name || !program.IsRepeatable(side.expr, program.MaxOperand) {
			continue
		}
		whole := l.computed(formula{node: side.node, what: "`" + side.node.Text() + "`", operation: "whole", typ: side.typ, operands: []program.Expr{side.expr}})
		l.emit(program.Given{Fact: equal(whole.expr, side.expr)})
		side.value = whole
	}
	return side
}

// isSum reports whether a comment that spells an operand means its value anyway.
func isSum(o operand) bool {
	if _, wraps := o.expr.(program.Wrap); wraps {
		return false
	}
	var isPlain func(n *syntax.Node) bool
	isPlain = func(n *syntax.Node) bool {
		switch {
		case n.Kind == syntax.Binary && n.Operator == "*":
			return n.Operand().Kind == syntax.Number && isPlain(n.Last()) || n.Last().Kind == syntax.Number && isPlain(n.Operand())
		case n.Kind == syntax.Binary && (n.Operator == "+" || n.Operator == "-"), n.Kind == syntax.Unary && n.Operator == "-":
			return isPlain(n.Operand()) && isPlain(n.Last())
		}
		return n.Kind == syntax.Number || n.Kind == syntax.Identifier || isPlace(n)
	}
	return isPlain(o.node)
}

// noteLimit records that a counter is compared with a named constant, so that a proof can print that name.
func (l *lowerer) noteLimit(counter, limit operand) {
	total, ok := constantOf(limit.expr)
	if !ok || l.depth > 0 || len(l.openLoops) == 0 {
		return
	}
	// A small number that the loop spells out is no end of a type to its reader.
	for _, o := range l.openLoops {
		o.Ends = slices.DeleteFunc(slices.Clone(o.Ends), func(end program.Limit) bool {
			return end.Value.BitLen() <= 16 && new(big.Int).Sub(end.Value, total).CmpAbs(big.NewInt(2)) <= 0
		})
	}
	n := limit.node
	for !l.isNamedConstant(n) {
		switch isOffset := n.Kind == syntax.Binary && (n.Operator == "+" || n.Operator == "-"); {
		case n.Kind == syntax.Cast, isOffset && n.Operator == "+" && !l.isNamedConstant(n.Operand()) && n.Operand().Kind == syntax.Number:
			n = n.Last()
		case isOffset:
			n = n.Operand()
		default:
			return
		}
	}
	own := l.constant(n)
	// A 0 or a 1 in a proof is seldom the name's.
	if own == nil || own.CmpAbs(big.NewInt(1)) <= 0 {
		return
	}
	name := n.Text()
	for _, o := range l.openLoops {
		if !o.sees(l.symbolsIn(nil, n)) || o.scope.find(name, o.serial) != l.find(name) {
			continue
		}
		for _, term := range program.Terms(counter.expr) {
			o.Limits = append(o.Limits, program.Limit{Of: term, Name: name, Value: own, Compared: total})
		}
	}
}

// ends returns the names that <limits.h> and <stdint.h> have for those of the integer types.
func (f *file) ends() (ends []program.Limit) {
	if f.knownEnds != nil {
		return f.knownEnds
	}
	names := [...][2]string{{"", "UCHAR"}, {"SHRT", "USHRT"}, {"INT", "UINT"}, {"LONG", "ULONG"}, {"LLONG", "ULLONG"}}
	if f.Target.SizeRank > ctype.IntRank {
		names[f.Target.SizeRank][1] = "SIZE"
	}
	// Of two types with one width, the one that comes first here gives the name.
	named := map[int]bool{}
	for _, rank := range []ctype.Rank{ctype.IntRank, ctype.CharRank, ctype.ShortRank, ctype.LongRank, ctype.LongLongRank} {
		t := f.Target.Ranked(rank, true)
		if named[t.Bits] {
			continue
		}
		named[t.Bits] = true
		least, greatest := t.Limits()
		_, top := t.Unsigned().Limits()
		ends = append(ends, program.Limit{Name: names[rank][1] + "_MAX", Value: top})
		if signed := names[rank][0]; signed != "" {
			ends = append(ends, program.Limit{Name: signed + "_MAX", Value: greatest}, program.Limit{Name: signed + "_MIN", Value: least})
		}
	}
	f.knownEnds = ends
	return ends
}

// isNamedConstant reports whether the user wrote an expression as one name: an enumerator, or a macro.
func (l *lowerer) isNamedConstant(n *syntax.Node) bool {
	return (n.Kind == syntax.Identifier && !n.Tokens[0].FromMacro || n.IsOneMacro() && !strings.Contains(n.Text(), "(")) && l.isConstantExpression(n)
}

// operandName spells an expression so that it reads right inside a ranking function.
func operandName(n *syntax.Node) string {
	if n.IsOneMacro() {
		return n.Text()
	}
	return enclosed(n, n.Code())
}

func enclosed(n *syntax.Node, text string) string {
	switch n.Kind {
	case syntax.Binary, syntax.Conditional, syntax.Assignment, syntax.Comma:
		return "(" + text + ")"
	}
	return text
}
