package golang

import (
	"go/constant"
	"go/token"
	"go/types"
	"maps"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"testing"

	"lariat/analysis"
)

var (
	// term finds the names in a ranking function. The star of a product follows a number, unlike that of `*r`.
	term      = regexp.MustCompile(`\(\*r\)|\B\*r\b|(len|left)\([^()]*\)|[A-Za-z][\w.]*`)
	largeText = regexp.MustCompile(`math\.M|\d{5}`)
	rangeText = regexp.MustCompile("^`(.*)` is not (at|near) the end of `(.*)`$")
	// skipsFirst marks a ranking function that holds only from the second arrival on.
	skipsFirst = regexp.MustCompile(`after the first|wraps once`)
)

// ends are the constants by which a ranking function names the ends of the types.
var ends = func() state {
	all := state{}
	for suffix, width := range map[string]uint{"": 64, "8": 8, "16": 16, "32": 32, "64": 64} {
		one := big.NewInt(1)
		half := new(big.Int).Lsh(one, width-1)
		all["math.MinInt"+suffix] = new(big.Int).Neg(half).String()
		all["math.MaxInt"+suffix] = new(big.Int).Sub(half, one).String()
		all["math.MaxUint"+suffix] = new(big.Int).Sub(new(big.Int).Lsh(one, width), one).String()
	}
	return all
}()

func (s state) number(name string) (*big.Int, bool) {
	if name == "(*r)" {
		name = "*r"
	}
	return new(big.Int).SetString(s[name]+ends[name], 10)
}

// evaluate works out an affine ranking function, if the state has all its names.
func (s state) evaluate(ranking string) (constant.Value, bool) {
	value, err := types.Eval(token.NewFileSet(), nil, token.NoPos, term.ReplaceAllStringFunc(ranking, func(name string) string {
		if n, isKnown := s.number(name); isKnown {
			return "(" + n.String() + ")"
		}
		return "unknown"
	}))
	return value.Value, err == nil && value.Value != nil
}

// isMerelyLong reports whether a run that used up its fuel may yet end as a proof says.
func isMerelyLong(proof analysis.Result, states map[int]state) bool {
	var last constant.Value
	for _, arrival := range slices.Sorted(maps.Keys(states)) {
		rank, isKnown := states[arrival].evaluate(proof.Ranking)
		if !isKnown || proof.Template != "affine" {
			return speaksOfLarge(proof.Ranking, states)
		}
		if arrival == 1 && skipsFirst.MatchString(proof.Detail) {
			continue
		}
		if last != nil && (constant.Sign(last) < 0 || constant.Compare(rank, token.GEQ, last)) {
			return false
		}
		last = rank
	}
	return true
}

// speaksOfLarge reports whether a ranking function may have a value from which the ample limit is too few steps.
func speaksOfLarge(ranking string, states map[int]state) bool {
	names := term.FindAllString(ranking, -1)
	isLarge := func(s state, name string) bool {
		n, isKnown := s.number(name)
		return isKnown && n.CmpAbs(big.NewInt(quickLimit)) > 0
	}
	// What the state has no name for, as the turns left of a `range`, may come from any of its first values.
	isHidden := func(name string) bool { _, isKnown := states[1].number(name); return !isKnown }
	if ranking == "" || slices.ContainsFunc(names, isHidden) {
		for name := range states[1] {
			if isLarge(states[1], name) {
				return true
			}
		}
	}
	for _, s := range states {
		if slices.ContainsFunc(names, func(name string) bool { return isLarge(s, name) }) {
			return true
		}
	}
	return largeText.MatchString(ranking)
}

// canTell reports whether the test can see if a run meets the conditions of a proof.
func canTell(proof analysis.Result) bool {
	return !slices.ContainsFunc(proof.Provided, func(p analysis.Proviso) bool { return p.Kind != "range" && p.Kind != "chain" })
}

// meets reports whether an endless run is seen to meet those conditions.
func (r run) meets(proof analysis.Result) bool {
	for _, p := range proof.Provided {
		match := rangeText.FindStringSubmatch(p.Text)
		if match == nil {
			if r.IsCyclic {
				return false
			}
			continue
		}
		margin := map[string]int64{"at": 1, "near": 1 << 32}[match[2]]
		least, most := big.NewInt(math.MinInt64+margin), big.NewInt(math.MaxInt64-margin)
		if strings.HasPrefix(match[3], "u") {
			least, most = new(big.Int), new(big.Int).SetUint64(math.MaxUint64-uint64(margin))
		}
		for _, s := range r.States {
			if n, isKnown := s.number(match[1]); !isKnown || n.Cmp(least) < 0 || n.Cmp(most) > 0 {
				return false
			}
		}
	}
	return true
}

func TestLongRunsAreToldFromEndlessOnes(t *testing.T) {
	for _, c := range []struct {
		template, ranking, first, second string
		isLong                           bool
	}{
		{"affine", "n - i", "0", "1", true},
		{"affine", "n - i", "1", "1", false},
		{"affine", "n - i", "9223372036854775807", "-9223372036854775808", false},
		{"affine", "math.MaxInt - i", "0", "1", true},
		{"affine", "i", "-1", "-2", false},
		{"2-phase", "(i, i + 1)", "1", "1", false},
		{"2-phase", "(i, n)", "1", "1", true},
	} {
		const n = "9223372036854775807"
		states := map[int]state{1: {"n": n, "i": c.first}, 2: {"n": n, "i": c.second}}
		if got := isMerelyLong(analysis.Result{Template: c.template, Ranking: c.ranking}, states); got != c.isLong {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}
