// Package notation reads the ranking functions and invariants of `// lariat:`
// comments. It reads back whatever Lariat prints, in any source language.
package notation

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/templates"
)

// Scope gives names their meaning.
type Scope struct {
	// Lookup returns the term that a name stands for.
	Lookup func(name string) (linear.Term, bool)
	// Unusual lists the names that are no identifiers, such as `s->len`.
	Unusual []string
	// IsReference, if set, reports whether a symbol says only whether some value is nil.
	IsReference func(linear.Var) bool
	// HasOctal says that a leading 0 makes a number of the code octal, as in C and Go.
	HasOctal bool
}

// NewScope returns a scope in which a name with backticks may also be written without them. Some stored comments spell them so.
func NewScope(unusual []string, lookup func(name string) (linear.Term, bool)) Scope {
	fullNames := map[string]string{}
	for _, name := range unusual {
		if strings.Contains(name, "`") {
			fullNames[strings.ReplaceAll(name, "`", "")] = name
		}
	}
	for _, name := range unusual {
		delete(fullNames, name)
	}
	return Scope{Unusual: slices.Concat(unusual, slices.Collect(maps.Keys(fullNames))), Lookup: func(name string) (linear.Term, bool) {
		base, _, _ := strings.Cut(name, "#")
		return lookup(cmp.Or(fullNames[base], base) + name[len(base):])
	}}
}

// Limits on one comment.
const (
	maxLength = 20000
	maxDepth  = 100
	maxStride = 16
	maxCopied = 1000
)

// Invariant reads a condition.
func Invariant(text string, scope Scope) (*linear.Formula, error) {
	return parse(text, scope, func(p *parser) *linear.Formula { return p.condition(p.implication()) })
}

// Ranking reads a ranking function. A list without a form is lexicographic.
func Ranking(text string, scope Scope) (templates.Ranking, error) {
	return parse(text, scope, func(p *parser) templates.Ranking {
		first := p.ranking(nil)
		if !strings.HasPrefix(p.rest, ",") {
			return first
		}
		p.rest = p.text
		list := templates.Of(templates.Lex, p.ranking(templates.Lex))
		for p.accept(",") {
			list.Parts = append(list.Parts, p.ranking(templates.Lex))
		}
		return list
	})
}

// failure unwinds the parser.
type failure struct{ error }

var twins = strings.NewReplacer("≤", "<=", "≥", ">=", "≠", "!=", "∧", "&&", "∨", "||", "¬", "!", "−", "-")

func parse[T any](text string, scope Scope, read func(*parser) T) (result T, err error) {
	if len(text) > maxLength {
		return result, fmt.Errorf("it is longer than %d bytes", maxLength)
	}
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case failure:
			result, err = *new(T), cause.error
		default:
			panic(cause)
		}
	}()
	text = strings.TrimSpace(twins.Replace(text))
	p := &parser{Scope: scope, text: text, rest: text}
	result = read(p)
	if p.accept(";"); p.rest != "" && !strings.HasPrefix(p.rest, "//") {
		p.expected("an operator or the end")
	}
	return result, nil
}

// ranking reads a part of the given form, or the whole function if that is nil.
func (p *parser) ranking(within templates.Form) templates.Ranking {
	defer p.descend()()
	word := identifier(p.rest)
	form, isForm := templates.FormNamed(word)
	if !isForm || !strings.HasPrefix(strings.TrimSpace(p.rest[len(word):]), "(") {
		return p.function(within)
	}
	p.requireComposition(within)
	if form == templates.Every && within != nil || form == templates.Cases && within != nil && within != templates.Every {
		p.fail(fmt.Errorf("`%s` can only be outermost", word))
	}
	p.accept(word)
	p.accept("(")
	r := templates.Of(form)
	if form == templates.Every {
		r.Stride = p.stride()
	}
	for more := true; more; more = form != templates.Every && p.accept(",") {
		r.Parts = append(r.Parts, p.ranking(form))
		p.countPart()
		if form == templates.Pieces || form == templates.Cases {
			p.expect("if")
			r.Conditions = append(r.Conditions, p.condition(p.implication()))
		}
	}
	p.expect(")")
	return r
}

// function reads an expression, and its pace if it has one. No expression
// goes on with a name, so `by`, `at` and `or` may be variables too.
func (p *parser) function(within templates.Form) templates.Ranking {
	f := p.term(p.sum())
	if !p.accept("by") {
		return templates.Linear(f)
	}
	p.requireComposition(within)
	r := templates.Of(templates.Paced, templates.Linear(f), templates.Linear(p.term(p.sum())))
	for more := p.accept("at"); more; more = p.accept("or") {
		rate := p.term(p.sum())
		if !rate.IsConst() || rate.Const.Sign() <= 0 {
			p.fail(errors.New("a rate must be a positive constant"))
		}
		p.countPart()
		r.Rates = append(r.Rates, rate.Const)
	}
	return r
}

func (p *parser) requireComposition(within templates.Form) {
	if within == templates.Nested || within == templates.Pieces {
		p.fail(errors.New("the parts of `nested` and `pieces` must be plain expressions"))
	}
}

func (p *parser) countPart() {
	if p.functions++; p.functions > 4*templates.MaxSymbols {
		p.fail(errors.New("it has too many parts"))
	}
}

func (p *parser) stride() int {
	count := p.term(p.sum())
	p.expect(",")
	for stride := 1; stride <= maxStride; stride++ {
		if count.Equal(linear.Constant(rat.Int(int64(stride)))) {
			return stride
		}
	}
	p.fail(fmt.Errorf("`every` takes a count from 1 to %d", maxStride))
	return 0
}
