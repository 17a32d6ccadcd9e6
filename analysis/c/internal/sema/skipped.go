package sema

import (
	"slices"

	"lariat/analysis/c/internal/syntax"
)

// local is an automatic variable that is in scope.
type local struct {
	object *Object
	// entries is what [function.entries] gave at its declaration.
	entries int
}

// entries counts the labels so far that a jump from earlier code can lead to: the named ones, and those of the current `switch`.
func (f *function) entries() int {
	if f.choice == nil {
		return f.namedLabels
	}
	return f.namedLabels + f.choice.labelCount
}

// endLocals ends the scope of all but the first few locals. A jump can skip the declaration of one that has a label in its scope.
func (f *function) endLocals(kept int) {
	for _, l := range f.locals[kept:] {
		if f.entries() > l.entries {
			f.skippable = append(f.skippable, l.object)
		}
	}
	f.locals = f.locals[:kept]
}

// round checks the body of a loop. It starts by forgetting the variables whose declarations can be skipped,
// since they would otherwise keep their values from the round before.
func (c *checker) round(body *syntax.Node) {
	f := c.function
	start, kept := len(f.Statements), len(f.skippable)
	c.statement(body)
	var forgets []Statement
	for _, o := range f.skippable[kept:] {
		forgets = append(forgets, Statement{Action: Forget, Span: c.span, Object: o})
	}
	f.Statements = slices.Insert(f.Statements, start, forgets...)
	f.skippable = f.skippable[:kept]
}
