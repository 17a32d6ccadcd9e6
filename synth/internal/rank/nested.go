package rank

import (
	"strconv"
	"sync"

	"lariat/templates"
)

// Nested tries the nested templates of the sizes From to To. Size 1 is the affine template.
type Nested struct{ From, To int }

// MaxNested is the greatest size that [Nested] takes.
const MaxNested = 8

var nestedTemplates = func() (bySize [MaxNested + 1]func() templates.Template) {
	for size := range bySize {
		bySize[size] = sync.OnceValue(func() templates.Template { return MustParse(strconv.Itoa(size) + "-nested")[0] })
	}
	return bySize
}()

// MustParse returns the templates of a list that is known to be well formed.
func MustParse(list string) []templates.Template {
	pool, err := templates.ParseList(list)
	if err != nil {
		panic(err)
	}
	return pool
}

// Find implements [Technique].
func (n Nested) Find(p *Problem) (Candidate, bool) {
	if len(p.paths) == 0 {
		return Candidate{Ranking: zero}, true
	}
	for size := n.From; size <= min(n.To, p.largestNested()); size++ {
		if candidate, found := (Template{Template: nestedTemplates[size]()}).Find(p); found {
			if size == 1 {
				candidate.Ranking = candidate.Ranking.Parts[0]
			}
			return candidate, true
		}
	}
	return Candidate{}, false
}

// largestNested returns the greatest size worth trying. Each further function
// costs a whole copy of the linear program, and serves loops with few paths.
func (p *Problem) largestNested() int {
	size := 1
	switch {
	case len(p.paths) <= 2:
		size = MaxNested
	case len(p.paths) <= 10:
		size = 3
	}
	return max(1, min(size, 2*len(p.state)))
}
