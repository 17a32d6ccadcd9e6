package analysis

import (
	"slices"
	"strings"

	"lariat/analysis/internal/symex"
)

// Verdict says whether a loop, or a whole file, ends.
type Verdict string

// The verdicts.
const (
	Terminates     Verdict = "terminates"
	Nonterminating Verdict = "nonterminating"
	Unknown        Verdict = "unknown"
)

// Reason says why a verdict is [Unknown].
type Reason string

// The reasons.
const (
	NoRankingFunction Reason = "no-ranking-function"
	Timeout           Reason = "timeout"
	Unsupported       Reason = "unsupported"
	NoSolver          Reason = "no-solver"
	// Conditional is for a loop that is proved to end, provided that some things hold: see [Result.Provided].
	Conditional Reason = "conditional"
)

// Proviso is something that a conditional proof needs, and that the code does not show.
type Proviso struct {
	// Kind is "chain", "input", "unchanged", "rounding", "header" or "range".
	Kind string
	// Text is a clause, such as "the `next` chain from `n` ends".
	Text string
}

// Result is what was found out about one loop. It holds no positions, so it
// outlives edits elsewhere: see [Loop.Key]. Its sentences are plain
// text, except that they put code between backticks.
type Result struct {
	Verdict Verdict
	// Class is set for a nonterminating loop.
	Class Class
	// Detail is one line for any verdict: "decreases n - i, given k >= 1",
	// "never reached", "never ends when x = 1", or why nothing was proved.
	Detail string
	// Headline is set for a nonterminating loop. It is Detail without the [Witness.Cause].
	Headline string
	// Explanation is a plain sentence or two: why the argument is a proof, or
	// what was tried and what could help.
	Explanation string
	// Reasoning, if set, is Explanation for a reader who has just seen Ranking: it does not spell that again.
	Reasoning string

	// Template names the shape of Ranking, such as "2-nested". Both are empty
	// for a loop that is never reached, or that ends by its closed form.
	Template string
	// Ranking and each of Invariants can be pasted into a `// lariat:` comment.
	Ranking    string
	Invariants []string
	// Iterations, if set, says how often a run comes back to the loop's head, by the values on entry:
	// "at most `n - i`", "at most 64", or "about log2 of `n`", which is at most 1 more than that logarithm.
	Iterations string
	// IsCounter says that the proof is only that one variable moves toward its bound by constant steps.
	IsCounter bool
	// Ordinal is the ordinal-valued form of Ranking, and OrdinalBound the
	// ordinal that it stays below, such as "ω·2".
	Ordinal, OrdinalBound string

	// Witness is set for a nonterminating loop.
	Witness *Witness
	// Stall may be set for an unknown loop. It is a run that gets stuck in the loop, but that the program
	// is not shown to make. Warning says what is stuck.
	Stall *Witness
	// Overflow may be set for a loop that terminates. It is a run whose signed arithmetic overflows and which,
	// if that wraps, never ends. OverflowDetail says so in one line.
	Overflow       *Witness
	OverflowDetail string

	// Reason is set for an unknown verdict.
	Reason Reason
	// Cut says that the clock, or the caller, stopped the search before its steps ran out. The reason is then [Timeout].
	// Only such a result depends on the machine and its load, so it must not be kept.
	Cut bool
	// Provided is set for the reason [Conditional]. The fields of a proof, and its obligations, are then set too.
	Provided []Proviso
	// Condition, when set, makes an unknown loop terminate if it is assumed just before it.
	Condition string
	// Warning, when set, is a sentence on a Stall. For a loop with a proof, it says that the proof only counts to
	// the end of a 64-bit type, which looks like a mistake. Otherwise it says that one of the loop's exits is dead.
	Warning string
	// Requires, when set, makes the loop terminate if a `// lariat: requires` comment above its function says it.
	Requires string

	// Assumptions are what the verdict takes for granted, such as "no signed overflow".
	Assumptions []string
	// MergedAssumptions says the same with one clause for all the functions that are taken to return.
	// GroupedAssumptions also has one for all that rule out undefined behaviour.
	MergedAssumptions, GroupedAssumptions []string
	// RestsOn names the other C files whose functions a proof has looked into, by their paths from the folder of the loop's own.
	RestsOn []string
	// Broken lists the loop's comments that do not hold.
	Broken []BrokenComment

	// Context is that of the loop, if the result may rely on other code. Relies holds the parts of it on which it does.
	Context string
	Relies  []string

	obligations func() string
}

// HoldsIn reports whether a result holds of a loop that has the same [Loop.Key] as its own, and some [Loop.Context].
func (r Result) HoldsIn(context string) bool {
	if len(r.Relies) == 0 {
		return r.Context == "" || r.Context == context
	}
	parts := strings.Fields(context)
	return !slices.ContainsFunc(r.Relies, func(part string) bool { return !slices.Contains(parts, part) })
}

// Obligations returns SMT-LIB 2 commands that ask, each between a push and a
// pop, for a counterexample to one step of the proof. They follow
// [ObligationsHeader]. There are none for an unknown verdict, unless it is conditional.
func (r Result) Obligations() string {
	if r.obligations == nil {
		return ""
	}
	return r.obligations()
}

// ObligationsHeader starts a script of the obligations of any number of results.
const ObligationsHeader = "(set-info :smt-lib-version 2.6)\n(set-logic ALL)\n"

// Witness is a run that goes round a loop for ever.
type Witness struct {
	// From names the function in which the run starts, if that is a caller of the loop's.
	From string
	// Inputs are the starting values that matter. Any value will do for the rest.
	Inputs []Binding
	// Choices are the values that the run picks, in order, on its way to State.
	Choices []Binding
	// State holds values at the loop's head, from which the run never leaves.
	State []Binding
	// Recurrent is a condition that holds at the head from then on.
	Recurrent string
	// Repeats are the picks that keep the run going; a value may be an
	// expression over the variables at the head.
	Repeats []Binding
	// Named are the values that the result's one line already gives.
	Named []Binding
	// Path holds the places in [Loop.Steps] of the statements that the run keeps making. A branch that does not matter is left out.
	Path []int
	// StuckAt, if set, is the one of them that is most to blame: the step that comes to nothing, or the test that leads past it.
	StuckAt *int
	// Cause, if set, says why in a reviewer's words, such as "`i` wraps at 255 before it reaches `n`".
	Cause string
	// Wraps says that it is a [Result.Overflow].
	Wraps bool
	// MayOverflow says that on a machine the run may overflow instead.
	MayOverflow bool

	// run is set if the search in the exact form has found it.
	run *symex.Finding
}

// Binding gives a name a value: an integer, a fraction, "true", "false", a literal, or a few words such as "closed".
type Binding struct {
	Name, Value string
}

// BrokenComment is a `// lariat:` comment that cannot be read or does not hold.
type BrokenComment struct {
	// Index is the comment's place in [Loop.Comments].
	Index int
	// Message names the cause, with a state that breaks the comment if there is one.
	Message string
}
