package lower

import (
	"regexp"
	"slices"
	"strings"

	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/crash"
	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/survey"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

func (l *lowerer) newCrashRules() crash.Rules {
	return crash.Rules{
		Uses: map[*program.Variable]crash.Use{}, Results: map[string]crash.Flaws{}, Globals: map[*program.Object]crash.Flaws{},
		Allocations: map[*program.Object]int64{}, Literals: map[string]int64{}, Strides: map[string]int64{}, LayoutOf: l.layoutOf,
	}
}

// firstFlaws returns those of the value that a shared variable starts with.
func firstFlaws(s *symbol, initializer *syntax.Node) crash.Flaws {
	switch {
	case s.typ.Kind != ctype.Pointer:
		return crash.Blank
	case initializer == nil || survey.IsNull(initializer):
		return crash.Null
	case slices.ContainsFunc(initializer.Tokens, func(t syntax.Token) bool { return t.Kind == cpp.String }):
		return crash.Own | crash.NotAllocated | crash.ReadOnly
	}
	return crash.Own | crash.NotAllocated
}

// noteGlobal tells package crash of a shared object that may still have its first value.
func (l *lowerer) noteGlobal(o *program.Object, s *symbol) {
	isNeverSet := !s.exported && !s.escaped && !l.file.IsHeader && l.file.survey.Fixed(s.name)
	if s.firstFlaws != 0 && (isNeverSet || l.startsProgram) {
		l.crashes.Globals[o] = s.firstFlaws
	}
}

// allocatesUnmeasured holds the functions that give the run storage whose size is not followed.
var allocatesUnmeasured = strings.Fields("realloc reallocarray memalign valloc mmap mmap64 sbrk")

// opensStream holds those whose result is the caller's to close. That of any other may be the library's own storage.
var opensStream = strings.Fields("fopen fopen64 fdopen freopen fmemopen open_memstream tmpfile popen opendir fdopendir")

// neverFails holds those whose result always leads to an object.
var neverFails = strings.Fields("strerror strsignal localeconv stpcpy stpncpy strchrnul")

// findsText holds those that return a place in the text that they are given, which may be the run's own.
var findsText = strings.Fields("strtok strtok_r strsep index rindex strchrnul strcasestr memrchr memmem stpcpy stpncpy")

// noteResult tells package crash what may be wrong with the pointer that a call of the library returns.
func (l *lowerer) noteResult(n *syntax.Node) {
	name, what := n.CalleeName(), "the result of `"+n.Text()+"`"
	model, _ := library.Lookup(name)
	// Nearly every function of the system reports a failure by null, so only those that are known not to are trusted.
	isNeverNull := model.Allocates || model.WritesFirst && model.Stream == 0 || slices.Contains(allocatesUnmeasured, name) || slices.Contains(neverFails, name)
	if !isNeverNull {
		l.crashes.Results[what] |= crash.Null
	}
	if !model.Allocates && !slices.Contains(allocatesUnmeasured, name) && !slices.Contains(opensStream, name) {
		l.crashes.Results[what] |= crash.NotAllocated
	}
	if model.Allocates || slices.Contains(allocatesUnmeasured, name) {
		l.crashes.Results[what] |= crash.Own
	}
	if slices.Contains(findsText, name) {
		l.crashes.Results[what] |= crash.Own | crash.Found
	}
}

// noteUse tells package crash that a pointer is used here.
func (l *lowerer) noteUse(pointer program.Expr, access crash.Access, n *syntax.Node) {
	if l.root == nil {
		return
	}
	marker := &program.Variable{Name: "use", Temporary: true, IsPointer: true}
	l.crashes.Uses[marker] = crash.Use{Access: access, Text: n.Text()}
	l.set(marker, pointer)
}

// noteOverwrite tells package crash that objects of a type are written whole, if they hold pointers.
func (l *lowerer) noteOverwrite(t ctype.Type, n *syntax.Node) {
	if holdsPointer(t) {
		l.noteUse(zero, crash.Overwrites, n)
	}
}

func holdsPointer(t ctype.Type) bool {
	if t.Kind == ctype.Array {
		return holdsPointer(*t.Elem)
	}
	if t.Kind == ctype.Record && t.Layout != nil {
		for _, member := range t.Layout.Members {
			if holdsPointer(member.Type) {
				return true
			}
		}
	}
	return t.Kind == ctype.Pointer
}

// overwritesFirst holds the functions that may put any bytes where their first argument leads.
var overwritesFirst = strings.Fields("memset memcpy memmove bzero explicit_bzero")

func withoutCasts(n *syntax.Node) *syntax.Node {
	for n.Kind == syntax.Cast {
		n = n.Last()
	}
	return n
}

// isAddressOfLocal reports whether an expression is a local array, or the address of a local variable or of a part of one.
func (l *lowerer) isAddressOfLocal(n *syntax.Node) bool {
	if n = withoutCasts(n); n.Kind == syntax.Address {
		n = n.Operand()
	} else if l.typeOfExpression(n).Kind != ctype.Array {
		return false
	}
	for n.Kind == syntax.Member && n.Operator == "." || n.Kind == syntax.Subscript && l.typeOfExpression(n.Operand()).Kind == ctype.Array {
		n = n.Operand()
	}
	s := l.named(n)
	return s != nil && s.kind == object && !s.shared
}

// mayWriteText reports whether a function without a model declares the parameter at an index as text that is not constant.
func (l *lowerer) mayWriteText(name string, index int) bool {
	s := l.find(name)
	if library.Modelled(name) || s == nil || s.typ.Signature == nil || index >= len(s.typ.Signature.Parameters) {
		return false
	}
	t := s.typ.Signature.Parameters[index]
	return isText(t) && t.Elem.Kind != ctype.Void && !t.Elem.Const
}

// noteUses tells package crash what a function of the library does with its pointers.
func (l *lowerer) noteUses(n *syntax.Node, operands []operand) {
	name := strings.TrimPrefix(n.CalleeName(), "__builtin_")
	model, _ := library.Lookup(name)
	parameters, _ := library.ParametersOf(name)
	note := func(o operand, access crash.Access) { l.noteUse(o.expr, access, o.node) }
	for i, o := range operands {
		isFilled := model.Fills > 0 && i >= model.Fills-1 && i != model.Stream-1
		_, isConstant := constantOf(o.expr)
		if o.typ.Kind == ctype.Pointer && o.node.Kind != syntax.String && i != model.Stream-1 {
			l.assume(validMemory)
		}
		switch {
		case i == model.Stream-1 && isText(o.typ) && o.typ.Elem.Kind != ctype.Void:
			l.bar("whether `" + o.node.Text() + "` is a stream")
		case isNumber(o) && (parameters.NeedsObject(i) || isFilled && strings.HasSuffix(name, "scanf")):
			l.bar("whether `" + o.node.Text() + "` is a pointer")
		case isConstant && (o.node.Kind == syntax.Address || !l.refusesNull(n, i, o)):
		case !isConstant && o.typ.Kind != ctype.Pointer:
		case !isConstant && (isFilled || l.mayWriteText(name, i) || i == 0 && (model.WritesFirst || model.Input == library.Tokens)):
			note(o, crash.Writes)
		case name != "free" && name != "realloc":
			note(o, crash.Reads)
		}
	}
	if name == "strsep" && len(operands) > 0 && operands[0].node.Kind == syntax.Address && l.named(operands[0].node.Operand()) != nil {
		// It writes to the text that the variable leads to.
		text := operands[0].node.Operand()
		l.noteUse(l.value(text).expr, crash.Writes, text)
	}
	if model.Format > 0 && model.Format <= len(operands) && lacksString(operands[model.Format-1].node, operands[model.Format:]) {
		l.bar("whether `" + n.Text() + "` is given a string for each `%s`")
	}
	if strings.HasSuffix(name, "scanf") && model.Fills > 1 && model.Fills-1 <= len(operands) && lacksTarget(operands[model.Fills-2].node, operands[model.Fills-1:]) {
		l.bar("whether `" + n.Text() + "` is given a pointer for each conversion")
	}
	if library.Releases(name) && len(operands) > 0 {
		note(operands[0], crash.Releases)
	}
	if slices.Contains(overwritesFirst, name) && len(operands) > 0 {
		if t := l.typeOfExpression(withoutCasts(operands[0].node)); t.Kind == ctype.Pointer || t.Kind == ctype.Array {
			l.noteOverwrite(*t.Elem, n)
		}
	}
}

func isNumber(o operand) bool { return o.typ.Kind == ctype.Integer || o.typ.IsFloat() }

// lacksTarget reports whether a format of `scanf` stores more values than it has arguments for.
func lacksTarget(format *syntax.Node, targets []operand) bool {
	return format.Kind == syntax.String && len(scanStores(format)) > len(targets)
}

var conversion = regexp.MustCompile(`%[-+ #'\d.*$hljztL]*.`)

// lacksString reports whether a format has a `%s` whose argument is missing, or is a number.
// A format that is not spelt out may have one for any number.
func lacksString(format *syntax.Node, arguments []operand) bool {
	if format.Kind != syntax.String {
		return slices.ContainsFunc(arguments, isNumber)
	}
	next := 0
	for _, one := range conversion.FindAllString(format.Expansion(), -1) {
		next += strings.Count(one, "*")
		if strings.HasSuffix(one, "s") && (next >= len(arguments) || isNumber(arguments[next])) {
			return true
		}
		if one != "%%" && one != "%m" {
			next++
		}
	}
	return false
}

// refusesNull reports whether a call may crash if the argument at an index, counted from 0, is written as null.
func (l *lowerer) refusesNull(n *syntax.Node, index int, o operand) bool {
	name := strings.TrimPrefix(n.CalleeName(), "__builtin_")
	parameters, isKnown := library.ParametersOf(name)
	isPointer := o.typ.Kind == ctype.Pointer
	if isKnown {
		// Past the fixed parameters, a pointer is a string to print or a place to scan into, unless it is for `%p`.
		return parameters.NeedsObject(index) || isPointer && !parameters.MayBeNull(index) && !printsPointer(n)
	}
	declared := l.file.functions[name]
	return declared != nil && slices.ContainsFunc(declared.attributes, func(a syntax.Attribute) bool {
		return a.Name == "nonnull" && (slices.Contains(a.Places, index+1) || a.Places == nil && isPointer)
	})
}
