package sema

import (
	"context"
	"maps"
	"slices"
	"strconv"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/internal/source"
)

// Options are what the build and the preprocessor say of a file.
type Options struct {
	Types Types
	// GNUInline gives `inline` its meaning from before C99.
	GNUInline bool
	// IsClang follows clang where it differs from gcc: arithmetic on a bit-field wider than `int` is in its declared type, and not in its own width.
	IsClang bool
	// MissesHeader says that a type which is not declared may be in a header that was not found.
	MissesHeader bool
	// PrefixesSymbols says that an asm label spells a name of C with an underscore before it.
	PrefixesSymbols bool
	// Weak and Aliases come from pragmas.
	Weak    []string
	Aliases map[string]string
	// SkipsBodies leaves each function without statements, for a caller that wants only the names.
	SkipsBodies bool
	// Debug asks for the notes of debug mode. Altered then holds the places where a missing header may have changed the text.
	Debug   bool
	Altered []source.Span
}

type checker struct {
	Types
	options Options
	scopes
	// span is that of the node being checked. New expressions and statements get it.
	span    source.Span
	current *syntax.Node
	// function is the one being checked. At the top level it is a stand-in with no name.
	function *function

	// linked holds the names that have linkage, and entities lists them in order.
	linked   map[string]*entity
	entities []*entity
	// definitions counts the functions that have been defined so far.
	definitions int
	// uses counts how often each name has been given to a static object that has no linkage.
	uses    map[string]int
	strings map[string]*Object

	// lengths holds those of the variable arrays. Each array type has an Elem of its own, which is the key.
	lengths map[*ctype.Type]*Expression
	// pending holds the assignments to such lengths that nothing has taken yet.
	pending     []*Expression
	fieldIndex  map[*ctype.Layout]map[string]int
	transparent map[*ctype.Layout]bool
	// needsConstant says that a constant variable stands for its value, as compilers allow in static data.
	needsConstant bool
	// spareParts is what is left of the file's budget for initialisers.
	spareParts int64
	debugging
}

// maxParts bounds the work that ranges and elided braces can make of a short text.
const maxParts = 4 << 20

// Check gives a file its meaning. It fails only when ctx ends.
func Check(ctx context.Context, file *syntax.File, options Options) (*Unit, error) {
	c := &checker{
		Types: options.Types, options: options, scopes: scopes{symbols: map[string][]symbol{}}, function: newFunction(""),
		linked: map[string]*entity{}, uses: map[string]int{}, strings: map[string]*Object{},
		lengths: map[*ctype.Type]*Expression{}, fieldIndex: map[*ctype.Layout]map[string]int{}, transparent: map[*ctype.Layout]bool{},
		spareParts: maxParts,
	}
	c.startDebugging(file)
	for _, item := range file.Items {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		c.item(item)
		c.noteItem(item)
	}
	for _, item := range file.Items {
		if item.Declaration == nil && item.Body == nil {
			c.doubtDefinitions(item.Tokens)
		}
	}
	return c.unit(file), nil
}

func (c *checker) item(item *syntax.Item) {
	c.span, c.pending = syntax.SpanOf(item.Tokens), nil
	switch {
	case item.Declaration == nil:
	case item.Body != nil:
		c.define(item)
	default:
		c.declaration(item.Declaration)
	}
}

// doubtDefinitions marks the variables that a declaration which does not parse may initialise.
func (c *checker) doubtDefinitions(tokens []syntax.Token) {
	for _, t := range tokens {
		if t.Is("=") {
			return
		}
		if e := c.linked[t.Text]; e != nil && e.Initializer == nil {
			e.Unknown = "its definition does not parse"
		}
	}
}

// unit settles what only the whole file can tell.
func (c *checker) unit(file *syntax.File) *Unit {
	for _, name := range c.options.Weak {
		if e := c.linked[name]; e != nil {
			e.isWeak = true
		}
	}
	for _, name := range slices.Sorted(maps.Keys(c.options.Aliases)) {
		if e := c.linked[name]; e != nil && e.isWeak {
			e.aliasOf = c.options.Aliases[name]
		} else if e != nil {
			e.renamedTo = c.options.Aliases[name]
		}
	}
	c.settle()
	unit := &Unit{Types: c.Types, Constructors: c.constructors(file)}
	for _, e := range c.entities {
		if e.isRoot() {
			unit.Roots = append(unit.Roots, &e.Object)
		}
	}
	c.finishDebugging(unit, file)
	return unit
}

// unique makes a name for a static object that has no linkage. The stem has a dot, so that it is no identifier.
func (c *checker) unique(stem string) string {
	if c.uses[stem]++; c.uses[stem] > 1 {
		return stem + "." + strconv.Itoa(c.uses[stem])
	}
	return stem
}

// at makes a node the current one, and returns the function that goes back.
func (c *checker) at(n *syntax.Node) (restore func()) {
	outerSpan, outerNode := c.span, c.current
	if len(n.Tokens) > 0 {
		c.span, c.current = n.Span(), n
	}
	return func() { c.span, c.current = outerSpan, outerNode }
}
