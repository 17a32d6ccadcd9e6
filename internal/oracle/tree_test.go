package oracle

import (
	"fmt"
	"slices"
	"strings"

	"lariat/internal/rat"
)

type sort int

const (
	integer sort = iota
	rational
	boolean
)

type variable struct {
	name string
	sort sort
}

// expr is a leaf ("number", "true", "false", "variable", "primed" or "any"), or
// an operator or a ranking form with its operands.
type expr struct {
	op       string
	operands []*expr
	number   rat.Rat
	variable int
}

// stmt has one of the kinds ":=", "havoc", "assume", "step", "if", "while", "break", "continue" and "return".
type stmt struct {
	kind       string
	targets    []int
	values     []*expr
	cond       *expr
	body, alt  []*stmt
	annotation []string
}

type program struct {
	variables []variable
	body      []*stmt
}

func number(n int) *expr                       { return &expr{op: "number", number: rat.Int(int64(n))} }
func read(variable int) *expr                  { return &expr{op: "variable", variable: variable} }
func apply(op string, operands ...*expr) *expr { return &expr{op: op, operands: operands} }

func (e *expr) walk(visit func(*expr)) {
	if e != nil {
		visit(e)
		for _, operand := range e.operands {
			operand.walk(visit)
		}
	}
}

// loops are in source order.
func loops(body []*stmt) (found []*stmt) {
	for _, s := range body {
		if s.kind == "while" {
			found = append(found, s)
		}
		found = slices.Concat(found, loops(s.body), loops(s.alt))
	}
	return found
}

// rewrite returns a copy of the program, with each statement replaced by what change makes of it and its copy.
func (p *program) rewrite(change func(original, copied *stmt) []*stmt) *program {
	var rewrite func(body []*stmt) []*stmt
	rewrite = func(body []*stmt) (result []*stmt) {
		for _, s := range body {
			copied := *s
			copied.body, copied.alt = rewrite(s.body), rewrite(s.alt)
			result = append(result, change(s, &copied)...)
		}
		return result
	}
	return &program{p.variables, rewrite(p.body)}
}

func (p *program) index(name string) int {
	return slices.IndexFunc(p.variables, func(v variable) bool { return v.name == name })
}

func (p *program) String() string {
	text := ""
	for _, v := range p.variables {
		text += fmt.Sprintf("%s %s; ", [...]string{"int", "real", "bool"}[v.sort], v.name)
	}
	return strings.TrimSpace(text) + "\n" + p.showBody(p.body, "")
}

func (p *program) showBody(body []*stmt, indent string) string {
	var text strings.Builder
	for _, s := range body {
		for _, comment := range s.annotation {
			text.WriteString(indent + "// lariat: " + comment + "\n")
		}
		text.WriteString(indent + p.showStmt(s, indent) + "\n")
	}
	return text.String()
}

func (p *program) showStmt(s *stmt, indent string) string {
	block := func(body []*stmt) string { return "{\n" + p.showBody(body, indent+"  ") + indent + "}" }
	switch s.kind {
	case ":=", "havoc":
		return p.showAssignment(s) + ";"
	case "assume", "step":
		return s.kind + " " + p.show(s.cond, 0) + ";"
	case "if", "while":
		text := s.kind + " (" + p.show(s.cond, 0) + ") " + block(s.body)
		if len(s.alt) == 1 && s.alt[0].kind == "if" {
			return text + " else " + p.showStmt(s.alt[0], indent)
		} else if len(s.alt) > 0 {
			return text + " else " + block(s.alt)
		}
		return text
	}
	return s.kind + ";"
}

func (p *program) showAssignment(s *stmt) string {
	var names, values []string
	for _, target := range s.targets {
		names = append(names, p.variables[target].name)
	}
	if s.kind == "havoc" {
		return "havoc " + strings.Join(names, ", ")
	}
	if e := s.values[0]; len(names) == 1 && len(e.operands) == 2 && slices.Contains([]string{"+", "-", "*"}, e.op) && p.show(e.operands[0], 0) == names[0] {
		if right := p.show(e.operands[1], 0); right != "1" || e.op == "*" {
			return names[0] + " " + e.op + "= " + right
		}
		return names[0] + e.op + e.op
	}
	for _, value := range s.values {
		values = append(values, p.show(value, 0))
	}
	return strings.Join(names, ", ") + " := " + strings.Join(values, ", ")
}

var precedence = map[string]int{
	"==>": 1, "||": 2, "&&": 3, "==": 4, "!=": 4, "<": 5, "<=": 5, ">": 5, ">=": 5,
	"+": 6, "-": 6, "*": 7, "/": 7, "div": 7, "%": 7, "mod": 7,
}

const prefixPrecedence = 8

// show prints no needless parentheses, which puts the grammar's precedences to the test too.
func (p *program) show(e *expr, least int) string {
	switch {
	case e.op == "number":
		return e.number.String()
	case e.op == "variable":
		return p.variables[e.variable].name
	case e.op == "primed":
		return p.variables[e.variable].name + "'"
	case e.op == "any":
		return "*"
	case len(e.operands) == 0:
		return e.op
	case len(e.operands) == 1:
		return e.op + p.show(e.operands[0], prefixPrecedence)
	}
	left, right := precedence[e.op], precedence[e.op]+1
	if e.op == "==>" {
		left, right = right, left
	}
	text := p.show(e.operands[0], left) + " " + e.op + " " + p.show(e.operands[1], right)
	if precedence[e.op] < least {
		return "(" + text + ")"
	}
	return text
}

func (p *program) showState(s state) string {
	var parts []string
	for i, value := range s {
		parts = append(parts, p.variables[i].name+" = "+value.String())
	}
	return strings.Join(parts, ", ")
}
