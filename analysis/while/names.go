package while

import (
	"math/big"

	"golang.org/x/text/unicode/norm"

	"lariat/analysis/internal/program"
)

// names is the one scope of a file. Two spellings of an accented letter are one name.
type names struct {
	text      string
	variables map[string]*program.Variable
}

func (s names) spelling(n *node) string { return s.text[n.span.Start:n.span.End] }

// variable returns the variable that an identifier means, which is a new int if it has not been seen.
func (s names) variable(identifier *node) *program.Variable {
	name := norm.NFC.String(s.spelling(identifier))
	if s.variables[name] == nil {
		s.variables[name] = &program.Variable{Name: name, Sort: program.Int}
	}
	return s.variables[name]
}

// lookup finds names for comments, which cannot bring in new variables.
func (s names) lookup(name string) program.Expr {
	if variable := s.variables[norm.NFC.String(name)]; variable != nil {
		return variable
	}
	return nil
}

func rangeOf(sort program.Sort) program.Range {
	if sort == program.Bool {
		return program.Range{Min: big.NewInt(0), Max: big.NewInt(1)}
	}
	return program.Range{}
}
