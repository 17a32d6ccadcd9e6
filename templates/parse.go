package templates

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"lariat/internal/linear"
)

// Limits on one template.
const (
	MaxSymbols = 64
	maxClauses = 1200
)

const grammarHint = "use affine, K-nested, K-phase, K-piece, K-lex, K-parallel, or lex(...), phase(...) or parallel(...) of those"

var formsByName = map[string]Form{"nested": Nested, "phase": Phases, "piece": Pieces, "lex": Lex, "parallel": Parallel}

// ParseList reads templates such as "affine, 2-nested, lex(2-phase, 2-phase)".
func ParseList(list string) ([]Template, error) {
	var pool []Template
	p := listParser{rest: list}
	for {
		p.symbols = 0
		shape, err := p.template(0)
		if err != nil {
			return nil, err
		}
		template, ok := newTemplate(shape, p.symbols)
		if !ok {
			return nil, fmt.Errorf("template %s is too large: its normal form has more than %d conjuncts", shape.Shape(), maxClauses)
		}
		pool = append(pool, template)
		if !p.accept(",") {
			break
		}
	}
	if p.rest != "" {
		return nil, fmt.Errorf("expected a comma between templates, found %.20q", p.rest)
	}
	return pool, nil
}

type listParser struct {
	rest    string
	symbols int
}

var errTooManySymbols = fmt.Errorf("a template may have at most %d functions", MaxSymbols)

func (p *listParser) accept(punctuation string) bool {
	rest, found := strings.CutPrefix(strings.TrimSpace(p.rest), punctuation)
	p.rest = rest
	return found
}

func (p *listParser) template(depth int) (Ranking, error) {
	end := strings.IndexAny(p.rest+",", "(),")
	word := strings.ToLower(strings.TrimSpace(p.rest[:end]))
	p.rest = p.rest[end:]
	switch {
	case word == "":
		return Ranking{}, errors.New("a template is missing: " + grammarHint)
	case p.symbols >= MaxSymbols || depth > MaxSymbols:
		return Ranking{}, errTooManySymbols
	case word == "affine":
		return Linear(p.symbol()), nil
	case p.accept("("):
		return p.composition(word, depth)
	}
	count, name, _ := strings.Cut(word, "-")
	k, err := strconv.Atoi(count)
	form := formsByName[name]
	switch {
	case form == nil || err != nil && !errors.Is(err, strconv.ErrRange):
		return Ranking{}, fmt.Errorf("unknown template %.40q: %s", word, grammarHint)
	case k < 1:
		return Ranking{}, fmt.Errorf("template %.40q needs a size of at least 1", word)
	case form == Nested && depth > 0:
		return Ranking{}, fmt.Errorf("template %.40q cannot be part of a composition; use K-phase there", word)
	case k > MaxSymbols:
		return Ranking{}, errTooManySymbols
	}
	shape := Of(form, each(k, func(int) Ranking { return Linear(p.symbol()) })...)
	if form == Pieces {
		shape.Conditions = each(k, func(int) *linear.Formula { return linear.AtLeast(p.symbol(), linear.Term{}) })
	}
	if p.symbols > MaxSymbols {
		return Ranking{}, errTooManySymbols
	}
	return shape, nil
}

func (p *listParser) composition(rule string, depth int) (Ranking, error) {
	shape := Of(formsByName[rule])
	if shape.Form != Lex && shape.Form != Phases && shape.Form != Parallel {
		return Ranking{}, fmt.Errorf("unknown composition %.40q: use lex, phase or parallel", rule)
	}
	for {
		part, err := p.template(depth + 1)
		if err != nil {
			return Ranking{}, err
		}
		shape.Parts = append(shape.Parts, part)
		if p.accept(")") {
			return shape, nil
		}
		if !p.accept(",") {
			return Ranking{}, fmt.Errorf("the parenthesis after %q is never closed", rule)
		}
	}
}

func (p *listParser) symbol() linear.Term {
	p.symbols++
	return Before(p.symbols - 1).Term()
}
