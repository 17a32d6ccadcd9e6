package survey

import (
	"cmp"
	"slices"
	"strings"

	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
	"lariat/internal/source"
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

func newWalker(file *File, f *Function) *walker {
	return &walker{file: file, function: f, locals: map[string][]storage{}}
}

func (w *walker) definition() {
	f := w.function
	if d := f.Function(); d != nil {
		for _, parameter := range d.Last().Parameters {
			w.walkAll(parameter.Declarators[0].Expressions())
			w.declare(parameter.Declarators[0].Name, automatic)
		}
	}
	if w.walk(f.Body); f.Body.Kind == syntax.Broken {
		f.Unsupported = f.Body.Operator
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

func (w *walker) isGlobal(name string) bool { return w.storageOf(name) == global }

func (w *walker) walkAll(nodes []*syntax.Node) {
	for _, n := range nodes {
		if n != nil {
			w.walk(n)
		}
	}
}

func (w *walker) walk(n *syntax.Node) {
	switch n.Kind {
	case syntax.Block:
		defer w.forget(len(w.declared))
	case syntax.For:
		defer w.forget(len(w.declared))
		w.mayRepeat()
	case syntax.Do:
		if n.Last().Kind != syntax.Number || n.Last().Name() != "0" {
			w.mayRepeat()
		}
	case syntax.Goto:
		w.mayRepeat()
	case syntax.LabelAddress:
		if !slices.Contains(w.function.Targets, n.Operator) {
			w.function.Targets = append(w.function.Targets, n.Operator)
		}
	case syntax.Declaration:
		w.declaration(n.Declaration)
		return
	case syntax.Call:
		w.call(n)
		return
	case syntax.Broken:
		w.broken(n)
	case syntax.Identifier:
		w.mention(n.Name())
	case syntax.Assignment, syntax.Update:
		w.assign(n.Operand())
	case syntax.Address:
		eachTarget(n.Operand(), func(target *syntax.Node) {
			if target.Kind == syntax.Identifier {
				w.address(target.Name())
			}
			if target.Kind == syntax.Member {
				w.file.Aimed[target.Name()] = true
			}
			w.noteWritten(target)
		})
	case syntax.Cast:
		w.file.recast[w.functionIn(n)] = true
	case syntax.Asm:
		w.assembly(n)
	}
	if n.Kind == syntax.Binary || n.Kind == syntax.Assignment {
		divides := n.Operator[0] == '/' || n.Operator[0] == '%'
		w.function.Stops = w.function.Stops || divides && (n.Last().Kind != syntax.Number || n.Last().Name()[0] == '0')
	}
	w.walkAll(n.Children)
}

func (w *walker) forget(keep int) {
	for _, name := range w.declared[keep:] {
		w.locals[name] = w.locals[name][:len(w.locals[name])-1]
	}
	w.declared = w.declared[:keep]
}

func (w *walker) declaration(d *syntax.Declared) {
	w.walkAll(d.Expressions())
	for _, one := range d.Declarators {
		kind := automatic
		switch {
		case d.Storage == "extern" || w.function.Body == nil || one.Last().Bracket == '(':
			kind = global
		case d.Storage == "static" || d.Unclear:
			kind = static
		case one.Last().Bracket == '[':
			kind = automaticArray
		}
		// Lengths do not see the name yet, and the value does.
		parts := one.Expressions()
		if one.Value != nil {
			parts = parts[:len(parts)-1]
		}
		if w.walkAll(parts); d.Keywords == nil && one.Steps == nil && one.Value == nil && kind != global {
			// Its type may be a function's.
			w.mention(one.Name)
		}
		w.declare(one.Name, kind)
		w.walkAll([]*syntax.Node{one.Value})
		if d.Attributes.Has("cleanup") || one.Attributes.Has("cleanup") {
			const cause = "the attribute `cleanup`"
			w.function.Effects.Anything, w.function.Stops = true, true
			for _, a := range slices.Concat(d.Attributes, one.Attributes) {
				if a.Name == "cleanup" && a.Argument != nil {
					w.mention(a.Argument.Name())
				}
			}
			w.obstacle(Unread(w.function.Body.Tokens[:1], cause))
			w.unsupported(cause)
		}
	}
}

// mention notes a name that is used other than by calling it.
func (w *walker) mention(name string) {
	if f := w.file.bodies[name]; f != nil && w.isGlobal(name) {
		w.file.pointedTo[f], w.file.Mentioned[f.Name] = true, true
	}
	if w.isGlobal(name) && w.file.isEnder(name) {
		w.file.pointsToEnder = true
	}
}

func (w *walker) address(name string) {
	w.function.Addressed[name] = true
	if w.storageOf(name) < automatic {
		w.file.Addressed[name], w.file.Aimed[name] = true, true
	}
}

func (w *walker) assignName(name string) {
	w.function.Assigned[name] = true
	if w.storageOf(name) < automatic {
		w.file.Assigned[name] = true
		w.function.Effects.Add(program.Effects{Named: map[string]bool{name: true}})
	}
}

// eachTarget visits what an assignment may apply to: one thing, unless the compiler picks among several.
func eachTarget(n *syntax.Node, visit func(*syntax.Node)) {
	if n.Kind != syntax.Generic && (n.Kind != syntax.Call || !n.Operand().Is("__builtin_choose_expr")) &&
		(n.Kind != syntax.Unary || !strings.HasPrefix(n.Operator, "__")) {
		visit(n)
		return
	}
	for _, child := range n.Children {
		if child != nil {
			eachTarget(child, visit)
		}
	}
}

func (w *walker) assign(n *syntax.Node) {
	eachTarget(n, func(target *syntax.Node) {
		switch w.noteWritten(target); {
		case target.Kind == syntax.Identifier:
			w.assignName(target.Name())
		case target.Kind == syntax.Member && target.Operator == ".":
			w.assign(target.Operand())
		case target.Kind != syntax.Subscript || !w.isLocalArray(target.Operand()):
			w.function.Effects.Memory = true
		}
	})
}

func (w *walker) noteWritten(target *syntax.Node) {
	if name := WrittenName(target); target.Kind != syntax.Identifier || w.storageOf(name) < automatic {
		w.function.written[name] = true
		w.function.written[program.Rewinding] = w.function.written[program.Rewinding] || name == library.OptionIndex
	}
}

func (w *walker) isLocalArray(n *syntax.Node) bool {
	return n.Kind == syntax.Identifier && w.storageOf(n.Name()) == automaticArray
}

// distrust notes a name to which anything may be done.
func (w *walker) distrust(t syntax.Token) {
	w.assignName(t.Text)
	w.address(t.Text)
	w.mention(t.Text)
}

func (w *walker) call(n *syntax.Node) {
	w.walkAll(n.Arguments())
	kind, name := Indirect, n.CalleeName()
	if w.isGlobal(name) {
		kind = w.file.Classify(n)
	}
	if kind == Defined {
		w.file.Mentioned[name], w.function.Stops = true, w.function.Stops || w.file.says(name, "noreturn")
		w.function.Calls = append(w.function.Calls, Call{Node: n, Callee: w.file.Definitions[name], IsPlain: true})
		return
	}
	if w.function.Stops = w.function.Stops || kind == Indirect || w.file.MayStop(n); kind != Indirect {
		w.mayCall(n, w.file.bodies[strings.TrimPrefix(name, "__builtin_")])
	}
	if kind == External || kind == Macro {
		w.file.MakesChannels = w.file.MakesChannels || library.MakesChannel(name)
		w.file.outwardCalls = append(w.file.outwardCalls, n)
		w.function.callsUnseen = w.function.callsUnseen || w.file.declared(name) != AsSystemFunction
	}
	switch kind {
	case Indirect:
		w.walk(n.Operand())
		w.function.Calls = append(w.function.Calls, Call{Node: n})
		w.function.Effects.Anything = true
		return
	case Macro:
		for _, argument := range n.Arguments() {
			w.assign(argument)
		}
	case Standard:
		w.standardCall(n)
	}
	w.function.Effects.Add(w.file.EffectsOf(n, w.isGlobal))
}

func (w *walker) mayCall(at *syntax.Node, callee *Function) {
	if callee != nil {
		w.file.Mentioned[callee.Name], w.file.exposed[callee] = true, true
		w.function.Calls = append(w.function.Calls, Call{Node: at, Callee: callee})
	}
}

func (w *walker) standardCall(n *syntax.Node) {
	name := n.CalleeName()
	f, _ := library.Lookup(name)
	if f.Behaviour == library.Jumps {
		w.obstacle(source.Error{Span: n.Span(), Message: "`setjmp` and `longjmp` can repeat code for ever"})
		if !strings.Contains(name, "longjmp") {
			w.unsupported("`" + name + "`")
		}
	}
	if f.Input == library.PushesBack || f.Input == library.Seeks || f.Input == library.Tokens {
		w.function.written[program.Rewinding] = true
	}
	for i, buffer := range n.Arguments() {
		isFilled := f.WritesFirst && i == 0 || f.Fills > 0 && i >= f.Fills-1 && i != f.Stream-1 && (i == f.Fills-1 || strings.HasSuffix(name, "scanf"))
		if isFilled && buffer.Kind == syntax.Identifier {
			w.noteWritten(buffer)
		}
	}
	if f.MayCallReplacement() {
		for _, replacement := range w.file.replacements {
			w.mayCall(n, replacement)
		}
	}
	if callback := argument(n, f.Callback); callback != nil {
		w.function.Calls = append(w.function.Calls, Call{Node: n, Callee: w.functionIn(callback), isCallback: true})
		for _, other := range n.Arguments() {
			w.mayCall(n, w.functionIn(other))
		}
	}
}

// functionIn returns the function that an expression points to, through casts, or nil.
func (w *walker) functionIn(n *syntax.Node) *Function {
	name := functionName(n)
	if name == "" || !w.isGlobal(name) {
		return nil
	}
	return w.file.bodies[name]
}

func (w *walker) unsupported(cause string) {
	w.function.Unsupported = cmp.Or(w.function.Unsupported, cause)
}

func (w *walker) mayRepeat() { w.function.Unjudged, w.function.Repeats = w.function.InHeader(), true }

// obstacle reports something of the main file's. That of a header is reported when the header is checked.
func (w *walker) obstacle(e source.Error) {
	if w.mayRepeat(); !w.function.InHeader() {
		w.file.Obstacles = append(w.file.Obstacles, e)
	}
}

func (w *walker) assembly(n *syntax.Node) {
	w.distrustAll(n.Tokens)
	if syntax.Mentions(n.Tokens, "goto") {
		w.obstacle(source.Error{Span: n.Span(), Message: "`asm goto` can repeat code for ever"})
		w.unsupported("`asm goto`")
	}
}

func (w *walker) distrustAll(tokens []syntax.Token) {
	w.function.Effects.Anything, w.function.Stops = true, true
	for i, t := range tokens {
		if syntax.IsName(t) {
			w.distrust(t)
			name := &syntax.Node{Kind: syntax.Identifier, Tokens: tokens[i : i+1]}
			if i+1 < len(tokens) && tokens[i+1].Is("(") && w.isGlobal(t.Text) {
				w.mayCall(&syntax.Node{Kind: syntax.Call, Tokens: name.Tokens, Children: []*syntax.Node{name}}, w.file.bodies[t.Text])
			}
		}
	}
}

func (w *walker) broken(n *syntax.Node) {
	if w.distrustAll(n.Tokens); mayRun(n.Tokens) {
		w.obstacle(Unread(n.Tokens[:1], n.Operator))
	}
	// A jump into, out of or around what was not read leaves the control flow unknown.
	if syntax.Mentions(n.Tokens, "case", "default", "setjmp", "sigsetjmp") ||
		!w.function.Damaged && syntax.Mentions(w.function.Tokens, "goto") {
		w.unsupported(n.Operator)
	}
	w.function.Damaged = true
}

// mayRun reports whether unread statements may hold a loop or a call, and are no mere declaration.
func mayRun(tokens []syntax.Token) bool {
	if syntax.Mentions(tokens, "for", "while", "do", "goto") {
		return true
	}
	for i, t := range tokens[1:] {
		if t.Is("{") && tokens[i].Is(")") {
			return true
		}
	}
	if syntax.StartsDeclaration(tokens[0]) && tokens[len(tokens)-1].Is(";") {
		return false
	}
	return slices.ContainsFunc(tokens, func(t syntax.Token) bool { return t.Is("(") || t.Is("{") }) || len(tokens) > 1 && syntax.IsName(tokens[1])
}
