package syntax

import (
	"slices"

	"lariat/analysis/c/internal/cpp"
)

// Attribute is one in any spelling. `_Noreturn` counts as "noreturn", `_Alignas` as "aligned", and an assembler name as "asm".
type Attribute struct {
	Name string
	// Argument is read only for those that bear on a type's size, name another function, or give a priority.
	Argument *Node
}

// Attributes are those of one thing.
type Attributes []Attribute

// Has reports whether one of the attributes has one of the names.
func (list Attributes) Has(names ...string) bool {
	return slices.ContainsFunc(list, func(a Attribute) bool { return slices.Contains(names, a.Name) })
}

func (p *parser) seesAttribute() bool {
	return classOf(p.peek(0)) == annotation || p.sees("[") && p.peek(1).Is("[")
}

// attributes appends those that come next.
func (p *parser) attributes(list Attributes) Attributes {
	for p.seesAttribute() {
		_, word := keyword(p.peek(0))
		switch p.at++; word {
		case "":
			p.at++
			list = p.attributeList(list, "]")
			p.expect("]")
		case "__attribute__":
			p.expect("(")
			p.expect("(")
			list = p.attributeList(list, ")")
			p.expect(")")
		case "__declspec":
			p.expect("(")
			list = p.attributeList(list, ")")
		case "_Alignas":
			list = append(list, Attribute{Name: "aligned", Argument: p.attributeArgument()})
		case "_Noreturn":
			list = append(list, Attribute{Name: "noreturn"})
		}
	}
	return list
}

func (p *parser) attributeList(list Attributes, end string) Attributes {
	for !p.accept(end) {
		if p.accept(",") || p.accept(":") {
			continue
		}
		if p.peek(0).Kind != cpp.Word {
			p.fail()
		}
		a := Attribute{Name: cpp.AttributeName(p.peek(0).Text)}
		switch p.at++; {
		case !p.sees("("):
		case slices.Contains([]string{"aligned", "vector_size", "mode", "alias", "weakref", "cleanup"}, a.Name),
			(a.Name == "constructor" || a.Name == "destructor") && !p.peek(1).Is(")"):
			a.Argument = p.attributeArgument()
		default:
			p.skipGroup()
		}
		list = append(list, a)
	}
	return list
}

func (p *parser) attributeArgument() *Node {
	p.expect("(")
	n := p.typeOrExpression(p.conditional)
	p.expect(")")
	return n
}
