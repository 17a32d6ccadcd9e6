package sema

import (
	"cmp"
	"slices"
	"strings"

	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/ir"
)

// startup is what says that an entity acts before or after `main`.
type startup struct {
	// Each priority is above 0 if the function has that attribute. definedAt orders those of one priority.
	constructorPriority, destructorPriority int64
	definedAt                               int
}

// lastPriority is that of an attribute without an argument. It is one above the greatest that a program can write.
const lastPriority = 1 << 16

// loaderSections start the names of the sections whose pointers the loader calls.
var loaderSections = []string{".preinit_array", ".init_array", ".fini_array", ".ctors", ".dtors", "__DATA,__mod_init_func"}

func (c *checker) priorityOf(a syntax.Attribute) int64 {
	if written := c.smallConstant(a.Argument); written >= 0 {
		return min(written+1, lastPriority)
	}
	return lastPriority
}

// constructors lists all that runs before the program, in order.
func (c *checker) constructors(file *syntax.File) (list []Constructor) {
	for _, item := range file.Items {
		if reason := unknownStartup(item); reason != "" {
			return []Constructor{c.unknownConstructor(reason)}
		}
	}
	functions := slices.DeleteFunc(slices.Clone(c.entities), func(e *entity) bool { return !e.IsDefined || e.Type.Kind != ctype.Function })
	slices.SortStableFunc(functions, func(a, b *entity) int { return cmp.Compare(a.definedAt, b.definedAt) })
	for _, e := range functions {
		if e.constructorPriority > 0 {
			if signature := e.Type.Signature; signature != nil && len(signature.Parameters) > 0 {
				return []Constructor{c.unknownConstructor("the constructor `" + e.Name + "` takes the program's arguments")}
			}
			list = append(list, Constructor{&e.Object, e.constructorPriority})
		}
		if e.destructorPriority > 0 {
			// The handlers of `atexit` run last first, and destructors run after them all. So they are registered before any constructor runs.
			list = append(list, Constructor{c.registration(e), e.destructorPriority - lastPriority})
		}
	}
	slices.SortStableFunc(list, func(a, b Constructor) int { return cmp.Compare(a.Priority, b.Priority) })
	return list
}

// unknownStartup says why an item may run code around `main` that cannot be followed, or else returns "".
// It goes by the tokens, so it gives the same answer when bodies are skipped.
func unknownStartup(item *syntax.Item) string {
	isBroken := item.Declaration == nil
	for i, t := range item.Tokens {
		name := cpp.AttributeName(t.Text)
		if isBroken && (name == "constructor" || name == "destructor") && syntax.Mentions(item.Tokens[:i], "__attribute__", "gnu") {
			return "a " + name + " does not parse"
		}
		if name != "section" || i+2 >= len(item.Tokens) || !item.Tokens[i+1].Is("(") {
			continue
		}
		for _, section := range loaderSections {
			if strings.HasPrefix(item.Tokens[i+2].Text, `"`+section) {
				return "the loader calls a pointer in the section `" + section + "`"
			}
		}
	}
	return ""
}

// unknownConstructor makes one that stops a run before any other has begun.
func (c *checker) unknownConstructor(reason string) Constructor {
	e := c.unknown(void, reason)
	e.Effects = ir.ReadsMemory | ir.WritesMemory | ir.Diverts
	return Constructor{c.procedure(".constructor", e), -lastPriority}
}

// registration makes a function that passes a destructor to the library's `atexit`, which the program's own cannot replace.
func (c *checker) registration(destructor *entity) *Object {
	result := c.Int()
	t := ctype.Type{Kind: ctype.Function, Elem: &result, Signature: &ctype.Signature{Parameters: []ctype.Type{voidPointer}}}
	atexit := c.decay(c.implicit("__libc_atexit", t))
	handler := c.decay(c.variable(&destructor.Object))
	return c.procedure(destructor.Name+".register", c.apply(atexit, []*Expression{handler}))
}

// procedure makes a local function that takes nothing and evaluates one expression.
func (c *checker) procedure(stem string, e *Expression) *Object {
	t := ctype.Type{Kind: ctype.Function, Elem: &void, Signature: &ctype.Signature{}}
	o := c.newStatic(stem, t)
	o.Body = &Body{Type: t, Statements: []Statement{{Action: Evaluate, Value: e}}}
	return o
}
