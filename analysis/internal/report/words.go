package report

import (
	"slices"
	"strconv"
	"strings"

	"lariat/analysis/internal/goal"
)

// vocabulary holds the words in which a loop and a recursion differ.
type vocabulary struct {
	loop, iteration, anIteration string
	// reaches is what a run does to come to the first iteration.
	reaches string
	// goesOn says that nothing ends it, and staysIn that a condition keeps it going.
	goesOn, staysIn string
	// comesBack says that it is stuck.
	comesBack string
}

var (
	ofLoops = vocabulary{
		loop: "loop", iteration: "iteration", anIteration: "an iteration", reaches: "reaches the loop",
		goesOn: "No iteration has to leave the loop", staysIn: "holds before every iteration, so none leaves the loop",
		comesBack: "the loop comes back to where it was",
	}
	ofRecursions = vocabulary{
		loop: "recursion", iteration: "call", anIteration: "a call", reaches: "calls the function",
		goesOn: "Each call leads to another", staysIn: "holds at every call, so each leads to another",
		comesBack: "a call leads back to the same call",
	}
)

func vocabularyOf(g *goal.Goal) vocabulary {
	if g != nil && g.IsRecursion {
		return ofRecursions
	}
	return ofLoops
}

func (v vocabulary) iterations(n int) string {
	if n == 1 {
		return "one " + v.iteration
	}
	return strconv.Itoa(n) + " " + v.iteration + "s"
}

// code marks the user's text in a sentence.
func code(text string) string { return "`" + text + "`" }

func each[T any](items []T, word func(T) string) (words []string) {
	for _, item := range items {
		words = append(words, word(item))
	}
	return words
}

// listed joins one item or more, as in "a, b and c".
func listed(items []string, conjunction string) string {
	last := len(items) - 1
	if last == 0 {
		return items[0]
	}
	return strings.Join(items[:last], ", ") + " " + conjunction + " " + items[last]
}

// subject lists some names before the verb that agrees with them.
func subject(names []string, one, many string) string {
	if len(names) == 1 {
		return names[0] + one
	}
	return listed(names, "and") + many
}

// listLimit is the most values that one sentence spells out.
const listLimit = 12

// shortList joins the first of some items with commas.
func shortList(items []string) string {
	if len(items) > listLimit {
		items = append(items[:listLimit:listLimit], "…")
	}
	return strings.Join(items, ", ")
}

func sortedSet(texts []string) []string {
	slices.Sort(texts)
	return slices.Compact(texts)
}

// fill puts two texts in place of $1 and $2. They are not searched for those themselves.
func fill(phrase, first, second string) string {
	return strings.NewReplacer("$1", first, "$2", second).Replace(phrase)
}
