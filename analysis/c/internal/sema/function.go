package sema

import (
	"slices"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/ir"
)

// function is the state of the definition that is being checked.
type function struct {
	Body
	name   string
	labels map[string]*Label
	// breakTo, continueTo and choice belong to the statements around the current one, and may be nil.
	breakTo, continueTo *Label
	choice              *choice
	cleanups            *Cleanup
	// locals are in scope, and skippable holds those that have left it and whose declarations a jump can skip.
	locals      []local
	skippable   []*Object
	namedLabels int
	// openLoops are those around the current statement, in debug mode. lastHeader is where the latest starts, or else the item before ends.
	openLoops  []*ir.Loop
	lastHeader int
	// innermostLoop is the syntax of the last of those.
	innermostLoop *syntax.Node
}

func newFunction(name string) *function {
	return &function{name: name, labels: map[string]*Label{}, Body: Body{Type: ctype.Type{Kind: ctype.Function, Elem: &void}}}
}

func (c *checker) define(item *syntax.Item) {
	d, one := item.Declaration.Declaration, item.Function()
	attributes := slices.Concat(d.Attributes, one.Attributes)
	t := c.declaredType(c.baseType(d), d, one)
	e := c.link(one.Name, t)
	c.heed(e, item.Declaration, attributes)
	isInlineOnly := d.Inline && d.Storage != "static" && !item.Tokens[0].In.Standard

	isGNU := c.options.GNUInline || attributes.Has("gnu_inline")
	isExternInline := d.Inline && d.Storage == "extern"
	if isExternInline && item.Tokens[len(item.Tokens)-1].In.System && (isGNU || item.InStandardHeader()) {
		// Such a body is a faster way to do what the library's function does, which has a model.
		return
	}
	e.isInline = isGNU && isExternInline || !isGNU && !e.isForced
	c.definitions++
	e.IsDefined, e.inMainFile, e.definedAt = true, !item.InHeader(), c.definitions
	if c.options.SkipsBodies {
		return
	}
	outer := c.function
	c.function = newFunction(one.Name)
	c.body(item, t, e.Type.Signature)
	c.finishFunction(item, isInlineOnly)
	e.Body, c.function = &c.function.Body, outer
}

// body checks a function. The prototype, which may be nil, can be that of an earlier declaration.
func (c *checker) body(item *syntax.Item, t ctype.Type, prototype *ctype.Signature) {
	defer c.openScope()()
	defer c.at(item.Declaration)()
	f, list := c.function, item.Function().Last()
	f.Type, f.Head, f.End = t, c.span, item.Tokens[len(item.Tokens)-1].Place()
	f.Type.Signature = &ctype.Signature{Variadic: list.Variadic}
	c.pending, c.looksOutside = nil, false
	parameters := c.parameters(list)
	for i, parameter := range parameters {
		passed := c.passedAs(parameter.Type)
		if list.OldStyle && prototype != nil && len(prototype.Parameters) == len(parameters) {
			passed = prototype.Parameters[i]
		} else if list.OldStyle {
			passed = c.argumentType(passed)
		}
		f.Type.Signature.Parameters = append(f.Type.Signature.Parameters, passed)
		f.Parameters = append(f.Parameters, c.receive(parameter, passed))
	}
	c.startFunction(item)
	c.evaluate(c.takePending(0)...)
	c.statement(item.Body)
	if c.span = f.End; f.name == "main" && isInteger(*t.Elem) {
		c.add(Statement{Action: Return, Value: c.constant(*t.Elem, 0)})
	}
}

// receive returns the object that an argument arrives in. If that has another type than the parameter, it is converted.
func (c *checker) receive(parameter *Object, passed ctype.Type) *Object {
	place := c.variable(parameter)
	if !IsScalar(passed) || IsScalar(parameter.Type) && c.Held(parameter.Type) == c.Held(passed) {
		return parameter
	}
	if place.Type.Kind == ctype.Record && len(place.Type.Layout.Fields) > 0 {
		place = c.field(place, 0)
	}
	argument := &Object{Type: passed, Variable: &ir.Variable{Name: parameter.Name}}
	c.evaluate(c.assign(place, c.decay(c.variable(argument))))
	return argument
}

func (c *checker) label(name string) *Label {
	if c.function.labels[name] == nil {
		c.function.labels[name] = &Label{}
	}
	return c.function.labels[name]
}

// labelAddress gives a small number, since a label is no object.
func (c *checker) labelAddress(name string) *Expression {
	label := c.label(name)
	if label.address == 0 {
		c.function.Addressed = append(c.function.Addressed, label)
		label.address = len(c.function.Addressed)
	}
	return c.constant(voidPointer, uint64(label.address))
}
