package syntax

import (
	"strings"

	"lariat/analysis/c/internal/cpp"
)

func (s *Specifiers) hasType() bool {
	return s.Keywords != nil || s.Named != "" || s.Tagged != nil || s.Typeof != nil || s.Deduced
}

func (p *parser) specifiers() Specifiers { return p.specifiersOf(false) }

// specifiersOf reads those of a type's name, in which any name is a type, or those of a declaration.
func (p *parser) specifiersOf(typeName bool) (s Specifiers) {
	p.descend()
	defer p.ascend()
	isAuto := false
	for {
		s.Attributes = p.attributes(s.Attributes)
		t := p.peek(0)
		switch class, word := keyword(t); {
		case class == basicType:
			p.at++
			s.Keywords = append(s.Keywords, word)
		case class == otherType || word == "_Atomic" && p.peek(1).Is("("):
			p.at++
			p.otherType(&s, word)
		case class == storage:
			if p.at++; word == "typedef" || word == "extern" || word == "static" {
				s.Storage = word
			}
			isAuto, s.Inline = isAuto || word == "auto", s.Inline || word == "inline"
		case p.qualifier(&s.Qualifiers):
		case !s.hasType() && p.isTypeName(t):
			s.Named = p.name()
		case p.seesDecoration() && (!s.hasType() || !p.seesOldStyleHeader()) || typeName && p.isUndeclared(t):
			p.skipDecoration()
			s.Unclear = true
		case !s.hasType() && p.isUndeclared(t) && p.seesDeclarator(1), !s.hasType() && p.isUndeclared(t) && p.peek(1).Is("*"):
			s.Named = p.name()
		default:
			// `auto x` is an `int` in old C, and deduced in new.
			s.Unclear = s.Unclear || isAuto && !s.hasType() || s.Named != "" && (s.Keywords != nil || s.Tagged != nil)
			return s
		}
	}
}

// mayDecorate reports whether an undeclared name looks like a macro for an attribute or a keyword.
func (p *parser) mayDecorate(t Token) bool {
	return p.isUndeclared(t) && (IsMacroName(t.Text) || strings.HasPrefix(t.Text, "_"))
}

// seesDecoration finds such a macro before a declarator's name, as in `int EXPORT f(void)`.
func (p *parser) seesDecoration() bool {
	if !p.mayDecorate(p.peek(0)) {
		return false
	}
	next := p.peek(1)
	if next.Is("(") {
		next = p.peek(1 + int(p.lengths[p.at+1]))
	}
	return next.Is("*") || next.Kind == cpp.Word && classOf(next) < annotation
}

// seesOldStyleHeader finds `GCD(a, b) int a`, whose name looks like a macro.
func (p *parser) seesOldStyleHeader() bool {
	return p.peek(1).Is("(") && p.isUndeclared(p.peek(2)) && p.seesType(1+int(p.lengths[p.at+1])) && !p.isUndeclared(p.peek(1+int(p.lengths[p.at+1])))
}

func (p *parser) skipDecoration() {
	if p.at++; p.sees("(") && !p.peek(1).Is("*") {
		p.skipGroup()
	}
}

// qualifier reads one, if it comes next.
func (p *parser) qualifier(q *Qualifiers) bool {
	class, word := keyword(p.peek(0))
	if class != qualifier {
		return false
	}
	p.at++
	q.Const, q.Volatile, q.Atomic = q.Const || word == "const", q.Volatile || word == "volatile", q.Atomic || word == "_Atomic"
	return true
}

func (p *parser) otherType(s *Specifiers, word string) {
	if s.Tagged != nil || s.Typeof != nil {
		p.fail()
	}
	switch word {
	case "struct", "union", "enum":
		s.Tagged = p.tagged(word)
	case "__auto_type":
		s.Deduced = true
	default:
		p.expect("(")
		s.Typeof, s.Unqualified, s.Atomic = p.typeOrExpression(p.expression), word == "typeof_unqual", s.Atomic || word == "_Atomic"
		p.expect(")")
	}
}

func (p *parser) tagged(word string) *Tagged {
	t := &Tagged{Keyword: word, Attributes: p.attributes(nil)}
	if IsName(p.peek(0)) {
		t.Tag = p.name()
	}
	if word == "enum" && p.sees(":") && p.seesType(1) {
		p.at++
		t.Underlying = new(p.specifiers())
	}
	if t.HasBody = p.accept("{"); !t.HasBody {
		if t.Tag == "" {
			p.fail()
		}
		return t
	}
	for !p.sees("}") {
		if word == "enum" {
			t.Enumerators = append(t.Enumerators, p.enumerator())
		} else if member := p.member(); member != nil {
			t.Members = append(t.Members, member)
		}
	}
	t.Pack = int64(p.peek(0).Pack)
	p.at++
	// `_Alignas` and `[[...]]` here belong to what is declared.
	for isKeyword(p.peek(0), "__attribute__") {
		p.at++
		p.expect("(")
		p.expect("(")
		t.Attributes = p.attributeList(t.Attributes, ")")
		p.expect(")")
	}
	return t
}

func (p *parser) enumerator() *Declarator {
	d := &Declarator{Name: p.name(), Attributes: p.attributes(nil)}
	if p.accept("=") {
		d.Value = p.conditional()
	}
	if p.declare(d.Name, false); !p.sees("}") {
		p.expect(",")
	}
	return d
}

// member reads a declaration in a struct, or gives nil for something that declares none.
func (p *parser) member() *Declared {
	if isKeyword(p.peek(0), "_Static_assert") {
		p.at++
		p.skipGroup()
	}
	if p.accept(";") {
		return nil
	}
	d := &Declared{Specifiers: p.specifiers()}
	for more := !p.sees(";"); more; more = p.accept(",") {
		one := p.declarator(&d.Specifiers)
		if p.accept(":") {
			one.Width = p.conditional()
			one.Attributes = p.attributes(one.Attributes)
		}
		d.Declarators = append(d.Declarators, one)
	}
	// A lone name is a macro for members that are not known.
	if d.Unclear = d.Unclear || !d.hasType(); !p.sees("}") {
		p.expect(";")
	}
	return d
}
