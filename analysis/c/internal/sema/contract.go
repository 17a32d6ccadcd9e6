package sema

import (
	"fmt"
	"maps"
	"regexp"
	"slices"

	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/remark"
	"lariat/internal/source"
)

// contracts holds the `requires` comments of a file and of its headers.
type contracts struct {
	// above holds those of each definition and prototype.
	above map[*syntax.Item][]requirement
	// prototypes lists those that have any, in order.
	prototypes []*syntax.Item
}

// requirement is one such comment.
type requirement struct {
	remark.Comment
	note syntax.Note
}

func contractsIn(file *syntax.File) contracts {
	found := contracts{above: map[*syntax.Item][]requirement{}}
	pools, notes := map[*cpp.Inclusion]*remark.Pool{}, slices.Concat(file.Notes, file.HeaderNotes)
	for _, note := range notes {
		if pools[note.In] == nil && cpp.MayHoldContract(note.Text) {
			pools[note.In] = remark.NewPool(note.In.Text.Comments())
		}
	}
	take := func(item *syntax.Item) {
		in, header := headerOf(item)
		if pools[in] == nil {
			return
		}
		for _, comment := range pools[in].TakeContract(header) {
			at := slices.IndexFunc(notes, func(n syntax.Note) bool { return n.In == in && n.Span.Start == comment.Span.Start })
			found.above[item] = append(found.above[item], requirement{comment, notes[at]})
		}
	}
	// Of a prototype and a definition on one line, the definition gets the comments.
	for _, item := range file.Items {
		if item.Function() != nil {
			take(item)
		}
	}
	for _, item := range file.Items {
		if !isPrototype(item) {
			continue
		}
		if take(item); len(found.above[item]) > 0 {
			found.prototypes = append(found.prototypes, item)
		}
	}
	return found
}

// headerOf returns the place of an item without its body, in the file where it is written.
func headerOf(item *syntax.Item) (*cpp.Inclusion, source.Span) {
	tokens := item.Tokens
	if item.Body != nil {
		tokens = tokens[:max(1, len(tokens)-len(item.Body.Tokens))]
	}
	first, last := tokens[0], tokens[len(tokens)-1]
	switch {
	case first.In.IsMain || last.In.IsMain:
		if !first.In.IsMain {
			first = last
		}
		return first.In, syntax.SpanOf(tokens)
	case first.In != last.In:
		return first.In, first.Span
	}
	return first.In, source.Span{Start: first.Span.Start, End: max(first.Span.End, last.Span.End)}
}

// isPrototype finds the declaration of one function.
func isPrototype(item *syntax.Item) bool {
	if item.Declaration == nil || item.Body != nil {
		return false
	}
	d := item.Declaration.Declaration
	return d != nil && d.Storage != "typedef" && len(d.Declarators) == 1 && d.Declarators[0].Last().Bracket == '('
}

func declaratorOf(item *syntax.Item) *syntax.Declarator {
	return item.Declaration.Declaration.Declarators[0]
}

func parameterNames(item *syntax.Item) (names []string) {
	for _, parameter := range declaratorOf(item).Last().Parameters {
		names = append(names, parameter.Declarators[0].Name)
	}
	return names
}

// takeContract gives the current function its own comments, and those of its prototypes.
func (c *checker) takeContract(definition *syntax.Item) {
	var items []*syntax.Item
	for _, prototype := range c.prototypes {
		if declaratorOf(prototype).Name == c.function.name {
			items = append(items, prototype)
		}
	}
	debug := c.function.Debug
	for _, item := range append(items, definition) {
		for _, r := range c.above[item] {
			required := r.renamed(parameterNames(item), parameterNames(definition))
			debug.Contract = append(debug.Contract, required)
			if required.Fault == "" {
				r.note.Text = required.Text
				c.readNotes(debug.Start, []syntax.Note{r.note})
			}
		}
	}
}

// namePattern takes a member with its operator, and a number whole, so that neither is taken for a parameter.
var namePattern = regexp.MustCompile(`(?:(?:\.|->)\s*)?[\pL\d_$]+`)

// renamed returns a comment that is written for one list of parameters, as it reads for another.
func (r requirement) renamed(from, to []string) ir.Requirement {
	required := ir.Requirement{Source: fmt.Sprint(r.note.In.Identity, ":", r.Span.Start)}
	if r.note.In.IsMain {
		required.Span = r.Span
	}
	rename := func(name string) string {
		at := slices.Index(from, name)
		switch {
		case at < 0 && slices.Contains(to, name):
			required.Fault = "the definition has a parameter `" + name + "`, which hides what the prototype means by that name"
		case at < 0:
		case at >= len(to) || to[at] == "":
			required.Fault = "the definition has no parameter for `" + name + "`"
		default:
			return to[at]
		}
		return name
	}
	required.Text = namePattern.ReplaceAllStringFunc(r.Text, rename)
	expansions := maps.Clone(r.note.Calls)
	for name, expansion := range r.note.Macros {
		if expansion != nil {
			expansions[name] = expansion.Expansion()
		}
	}
	for _, macro := range slices.Sorted(maps.Keys(expansions)) {
		if expansion := expansions[macro]; namePattern.ReplaceAllStringFunc(expansion, rename) != expansion {
			required.Fault = "`" + macro + "` uses a parameter that the definition names otherwise"
		}
	}
	if required.Fault != "" {
		required.Text = r.Text
	}
	return required
}

// standIns returns a function for each prototype with a contract that the file does not define.
// Its body only tests the conditions, since a comment can name just the memory that its function's code spells.
func (c *checker) standIns() (objects []*Object) {
	// Each has the comments of its own prototype alone.
	prototypes := c.prototypes
	c.prototypes = nil
	for _, prototype := range prototypes {
		if e := c.linked[declaratorOf(prototype).Name]; e != nil && e.Body == nil && e.Type.Kind == ctype.Function {
			objects = append(objects, c.standIn(prototype, e))
		}
	}
	return objects
}

func (c *checker) standIn(prototype *syntax.Item, e *entity) *Object {
	item := *prototype
	item.Body = &syntax.Node{Kind: syntax.Block, Tokens: item.Tokens[len(item.Tokens)-1:]}
	c.above[&item] = c.above[prototype]
	for _, r := range c.above[prototype] {
		if r.note.Test != nil {
			item.Body.Children = append(item.Body.Children, r.note.Test)
		}
	}
	name, outer := declaratorOf(prototype).Name, c.function
	c.function, c.lastItemEnd = newFunction(name), syntax.SpanOf(item.Tokens).Start
	c.body(&item, e.Type, e.Type.Signature)
	c.finishFunction(&item, false)
	body := &c.function.Body
	c.function = outer
	body.Debug.IsElsewhere, body.Debug.StandsFor = true, e.Name

	o := c.newStatic(name+".contract", e.Type)
	o.Body, o.Variable = body, &ir.Variable{Name: o.Name}
	return o
}
