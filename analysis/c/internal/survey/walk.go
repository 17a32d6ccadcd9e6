package survey

import (
	"cmp"
	"slices"
	"strings"

	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/syntax"
)

// storage is what a declaration in a function makes of a name.
type storage int

const (
	global storage = iota
	static
	automatic
	automaticArray
)

// walker reads one function.
type walker struct {
	file     *File
	function *Function
	// locals holds the declarations in scope for each name, and declared their names in order.
	locals   map[string][]storage
	declared []string
}

func (w *walker) definition() {
	definition := w.function.Function
	for _, parameter := range definition.Parameters {
		for _, child := range parameter.Children {
			if name := child.Declared(); child.Field == "declarator" && name != nil {
				w.declare(name.Name(), automatic)
			}
		}
	}
	for _, t := range definition.Header {
		if t.Doubt != "" && syntax.IsName(t) && t.Text != definition.Name {
			w.distrust(t)
		}
	}
	w.walk(definition.Body)
	if definition.Body.Kind == syntax.Broken {
		w.function.Unsupported = definition.Body.Cause
	}
}

func (w *walker) declare(name string, s storage) {
	w.locals[name] = append(w.locals[name], s)
	w.declared = append(w.declared, name)
}

func (w *walker) storageOf(name string) storage {
	if stack := w.locals[name]; len(stack) > 0 {
		return stack[len(stack)-1]
	}
	return global
}

func (w *walker) walk(n *syntax.Node) {
	switch n.Kind {
	case "compound_statement", "for_statement":
		defer w.forget(len(w.declared))
	case "declaration":
		w.declaration(n)
		return
	case "call_expression":
		w.call(n)
		return
	case syntax.Broken:
		w.broken(n)
	case "identifier", "type_identifier":
		w.mention(n.Tokens[0])
	case "assignment_expression":
		w.assign(n.Child("left"))
	case "update_expression":
		w.assign(n.Child("argument"))
	case "pointer_expression":
		if operand := n.Child("argument").Bare(); n.Operator == "&" && operand.Kind == "identifier" {
			w.address(operand.Name())
		}
	case "gnu_asm_expression":
		w.assembly(n)
	}
	for _, child := range n.Children {
		w.walk(child)
	}
}

func (w *walker) forget(keep int) {
	for _, name := range w.declared[keep:] {
		w.locals[name] = w.locals[name][:len(w.locals[name])-1]
	}
	w.declared = w.declared[:keep]
}

func (w *walker) declaration(n *syntax.Node) {
	s := automatic
	for _, child := range n.Children {
		name := child.Declared()
		switch {
		case child.Kind == "storage_class_specifier" && child.Name() == "static":
			s = static
		case child.Kind == "storage_class_specifier" && child.Name() == "extern", w.function.Function == nil:
			s = global
		}
		if child.Field != "declarator" || name == nil {
			w.walk(child)
			continue
		}
		var parts []*syntax.Node
		kind := s
		for d := child; d != name; d = d.Inner() {
			switch {
			case d.Kind == "function_declarator" && d.Inner() == name:
				kind = global
			case d.Kind == "array_declarator" && d.Inner() == name && s == automatic:
				kind = automaticArray
			}
			parts = append(parts, d.Child("size"), d.Child("value"))
		}
		w.checkMacroType(n, child)
		w.declare(name.Name(), kind)
		for _, part := range parts {
			if part != nil {
				w.walk(part)
			}
		}
	}
}

// checkMacroType catches statements that read as declarations: `EACH(x) y = 1;` and `forever f();`.
func (w *walker) checkMacroType(declaration, declarator *syntax.Node) {
	t, name := declaration.Child("type"), declarator.Declared().Name()
	_, isStandard := library.Type(t.Name())
	if w.function.Function == nil || !syntax.IsName(t.Tokens[0]) || t != declaration.Children[0] ||
		isStandard || strings.Contains(t.Name(), "typeof") || w.file.declared(t.Name()) != Undeclared {
		return
	}
	isKnown := w.storageOf(name) != global || w.file.declared(name) != Undeclared
	isCall := declarator.Kind == "function_declarator" && declarator.Inner().Kind == "identifier"
	isAssignment := declarator.Kind == "init_declarator" && isKnown
	if isCall || isAssignment && (t.Kind == "macro_type_specifier" || syntax.IsMacroName(t.Name()) && declarator.Inner().Kind == "identifier") {
		cause := "the macro `" + t.Name() + "` before a statement"
		w.file.Obstacles = append(w.file.Obstacles, Unread(t.Tokens, cause))
		w.distrustAll(declaration.Tokens)
		w.unsupported(cause)
	}
}

// mention notes a name that is used other than by calling it.
func (w *walker) mention(t syntax.Token) {
	if len(w.file.Definitions[t.Text]) > 0 && w.storageOf(t.Text) == global {
		w.file.pointedTo[t.Text] = true
		w.calls(t.Text, t)
	}
}

func (w *walker) calls(name string, t syntax.Token) {
	w.file.Mentioned[name] = true
	w.function.calls = append(w.function.calls, call{name, t.Span})
}

func (w *walker) address(name string) {
	w.function.Addressed[name] = true
	if w.storageOf(name) < automatic {
		w.file.Addressed[name] = true
	}
}

func (w *walker) assignName(name string) {
	w.function.Assigned[name] = true
	if w.storageOf(name) < automatic {
		w.file.Assigned[name] = true
		w.function.Effects.Add(Effects{Named: map[string]bool{name: true}})
	}
}

func (w *walker) assign(target *syntax.Node) {
	switch target = target.Bare(); {
	case target.Kind == "identifier":
		w.assignName(target.Name())
	case target.Kind == "field_expression" && target.Operator == ".":
		w.assign(target.Child("argument"))
	case target.Kind == syntax.ConfiguredValue:
		w.assign(target.Child("consequence"))
		w.assign(target.Child("alternative"))
	case target.Kind == "subscript_expression" && w.isLocalArray(target.Child("argument").Bare()):
	default:
		w.function.Effects.Memory = true
	}
}

func (w *walker) isLocalArray(n *syntax.Node) bool {
	return n.Kind == "identifier" && w.storageOf(n.Name()) == automaticArray
}

// distrust notes a name to which anything may be done.
func (w *walker) distrust(t syntax.Token) {
	w.assignName(t.Text)
	w.address(t.Text)
	w.mention(t)
}

func (w *walker) call(n *syntax.Node) {
	callee, arguments := n.Callee(), n.Arguments()
	for _, argument := range arguments {
		w.walk(argument)
	}
	kind := Indirect
	if w.storageOf(callee.Name()) == global {
		kind = w.file.Classify(n)
	}
	switch kind {
	case Defined:
		w.calls(callee.Name(), callee.Tokens[0])
		return
	case Indirect:
		w.walk(callee)
		w.calls(throughPointer(len(arguments)), n.Tokens[0])
		w.function.Effects.Anything = true
		return
	case Macro:
		for _, argument := range arguments {
			w.assign(argument)
		}
	case Standard:
		if f, _ := library.Lookup(callee.Name()); f.Behaviour == library.Jumps {
			w.file.obstacle(n.Tokens, "`setjmp` and `longjmp` can repeat code for ever")
			if !strings.Contains(callee.Name(), "longjmp") {
				w.unsupported("`" + callee.Name() + "`")
			}
		}
	}
	w.function.Effects.Add(w.file.EffectsOf(n))
}

func (w *walker) unsupported(cause string) {
	w.function.Unsupported = cmp.Or(w.function.Unsupported, cause)
}

func (w *walker) assembly(n *syntax.Node) {
	w.distrustAll(n.Tokens)
	if syntax.Mentions(n.Tokens, "goto") {
		w.file.obstacle(n.Tokens, "`asm goto` can repeat code for ever")
		w.unsupported("`asm goto`")
	}
}

func (w *walker) distrustAll(tokens []syntax.Token) {
	w.function.Effects.Anything = true
	for _, t := range tokens {
		if syntax.IsName(t) {
			w.distrust(t)
		}
	}
}

func (w *walker) broken(n *syntax.Node) {
	w.distrustAll(n.Tokens)
	w.file.Obstacles = append(w.file.Obstacles, Unread(n.Tokens[:1], n.Cause))
	// A jump into, out of or around what was not read leaves the control flow unknown.
	if syntax.Mentions(n.Tokens, "case", "default", "setjmp", "sigsetjmp") ||
		!w.function.Damaged && syntax.Mentions(w.function.Tokens, "goto") {
		w.unsupported(n.Cause)
	}
	w.function.Damaged = true
}

// mayCountOutput reports whether a format may have a `%n`, which writes to memory.
func mayCountOutput(format *syntax.Node) bool {
	if format = format.Bare(); format.Kind != "string_literal" && format.Kind != "concatenated_string" {
		return true
	}
	return slices.ContainsFunc(format.Tokens, func(t syntax.Token) bool {
		conversions := strings.Split(t.Text, "%")[1:]
		return t.Kind == cpp.String && slices.ContainsFunc(conversions, func(rest string) bool {
			return strings.HasPrefix(strings.TrimLeft(rest, "0123456789$.*-+ #hljzt"), "n")
		})
	})
}
