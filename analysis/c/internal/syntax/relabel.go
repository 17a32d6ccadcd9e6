package syntax

import (
	"slices"

	"lariat/analysis/c/internal/cpp"
)

// relabel undoes the disguises of the rendering, and reports whether the node is one that C allows.
func (c *converter) relabel(n *Node) bool {
	t := n.Tokens[0]
	switch n.Kind {
	case "identifier", "type_identifier", "field_identifier", "statement_identifier":
		if c.macroArguments[n.first] {
			n.Kind = MacroArgument
			return true
		}
		// The grammar takes a keyword for a name wherever the keyword cannot stand.
		return IsName(t)
	case "number_literal":
		switch t.Kind {
		case cpp.Word:
			n.Kind = "identifier"
		case cpp.Char:
			n.Kind = "char_literal"
		case cpp.Setting:
			n.Kind = Setting
		}
	case "if_statement":
		if len(n.Tokens) > 2 && n.Tokens[2].Kind == cpp.If && !n.Tokens[2].hidden {
			n.Kind, n.Operator = Configured, n.Tokens[2].Text
		}
	case "conditional_expression":
		if t.Kind == cpp.If {
			n.Kind, n.Operator = ConfiguredValue, t.Text
		}
	case "call_expression":
		n.Calls = true
		n.MustBeMacro = n.Child("arguments") != nil && slices.ContainsFunc(n.Arguments(), func(a *Node) bool { return a.Kind == MacroArgument })
	case "update_expression", "assignment_expression":
		n.Writes = true
		return len(n.Children) > 0 && checkTarget(rebindPostfix(n).Children[0])
	case "pointer_expression":
		return n.Operator != "&" || len(n.Children) > 0 && checkTarget(n.Children[0])
	case "gnu_asm_expression", "compound_statement":
		n.Writes = true
	case "argument_list", "parameter_list":
		// A block is the argument of a macro, which may do anything with it.
		for _, child := range n.Children {
			if child.Kind == "compound_statement" {
				return false
			}
		}
	case "function_definition", "linkage_specification":
		return false
	}
	return true
}

// checkTarget reports whether it is clear what an assignment or `&` applies to.
func checkTarget(n *Node) bool {
	for n = n.Bare(); n.Kind == "field_expression" && n.Operator == "." && len(n.Children) > 0; {
		n = n.Children[0].Bare()
	}
	n.MustBeMacro = n.Kind == "call_expression"
	return n.Kind != ConfiguredValue && n.Kind != "generic_expression"
}

// rebindPostfix mends the grammar's reading of `-x++` as `(-x)++`, and returns the node that assigns.
func rebindPostfix(n *Node) *Node {
	prefix := n.Child("argument")
	if prefix == nil || prefix.first != n.first || len(prefix.Children) == 0 {
		return n
	}
	switch prefix.Kind {
	case "unary_expression", "pointer_expression", "cast_expression", "update_expression":
	default:
		return n
	}
	operand := prefix.Children[len(prefix.Children)-1]
	if operand.first == n.first || prefix.Cause != "" {
		return n
	}
	inner := *operand
	inner.Field = "argument"
	*operand = Node{
		Kind: n.Kind, Field: operand.Field, Operator: n.Operator, Children: []*Node{&inner},
		Tokens: n.Tokens[inner.first-n.first:], first: inner.first, Writes: true, Calls: inner.Calls,
	}
	n.Kind, n.Operator, n.Children = prefix.Kind, prefix.Operator, prefix.Children
	return rebindPostfix(operand)
}
