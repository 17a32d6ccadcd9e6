package sema

import (
	"crypto/sha256"
	"fmt"
	"hash"
	"maps"
	"slices"
	"strings"

	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/ir"
	"lariat/internal/source"
)

// debugging is what the checker gathers in debug mode, on the file and on each function.
type debugging struct {
	// module is nil in any other mode.
	module *ir.ModuleDebug
	notes  []syntax.Note
	contracts
	calls []*Expression
	// isRead holds the keywords of the loops, and the labels, that have been met.
	isRead map[*syntax.Token]bool
	// strangers holds the object for each name that is not declared.
	strangers map[string]*Object
	// lastItemEnd is where the item before the current one ends.
	lastItemEnd int
	hasBlock    map[*syntax.Node]bool
	// functionEnd is where the current function ends. notesOf holds the comments that have been read for each of its loops.
	functionEnd int
	notesOf     map[*ir.Loop][]syntax.Note
}

func (c *checker) startDebugging(file *syntax.File) {
	if !c.options.Debug {
		return
	}
	c.debugging = debugging{
		notes: file.Notes, isRead: map[*syntax.Token]bool{}, strangers: map[string]*Object{}, hasBlock: map[*syntax.Node]bool{},
		module: &ir.ModuleDebug{
			Memory: ir.Typed, Ends: c.ends(), IntBits: c.Int().Bits, MissesHeader: c.options.MissesHeader, HasLooseFloats: c.LooseFloats,
		},
	}
	if c.LooseAliasing {
		c.module.Memory = ir.Untyped
	}
	c.contracts = contractsIn(file)
}

// ends returns the names that <limits.h> and <stdint.h> have for those of the integer types.
func (c *checker) ends() (ends []ir.Named) {
	names := [...][2]string{{"", "UCHAR"}, {"SHRT", "USHRT"}, {"INT", "UINT"}, {"LONG", "ULONG"}, {"LLONG", "ULLONG"}}
	if c.SizeRank > ctype.IntRank {
		names[c.SizeRank][1] = "SIZE"
	}
	// Of two types with one width, the one that comes first here gives the name.
	isNamed := map[int]bool{}
	for _, rank := range []ctype.Rank{ctype.IntRank, ctype.CharRank, ctype.ShortRank, ctype.LongRank, ctype.LongLongRank} {
		t := c.Ranked(rank, true)
		if isNamed[t.Bits] {
			continue
		}
		isNamed[t.Bits] = true
		least, greatest := t.Limits()
		_, top := t.Unsigned().Limits()
		ends = append(ends, ir.Named{Name: names[rank][1] + "_MAX", Value: top})
		if signed := names[rank][0]; signed != "" {
			ends = append(ends, ir.Named{Name: signed + "_MAX", Value: greatest}, ir.Named{Name: signed + "_MIN", Value: least})
		}
	}
	return ends
}

// noteItem follows the checking of each top-level item.
func (c *checker) noteItem(item *syntax.Item) {
	if c.module == nil {
		return
	}
	c.lastItemEnd = syntax.SpanOf(item.Tokens).End
	if item.Declaration == nil {
		c.distrustItem(item)
	}
	if item.Declaration != nil && item.Body == nil {
		c.exposeNamed(macroArguments(item.Tokens))
	}
	if item.InHeader() || !syntax.Mentions(item.Tokens, "for", "while", "do", "goto") {
		return
	}
	c.module.Unread = append(c.module.Unread, UnreadLoops(item.Tokens, c.isRead, syntax.Unparsed)...)
}

// distrustItem is for one that does not parse. It may do anything to what it names, and may declare any name outside its brackets.
func (c *checker) distrustItem(item *syntax.Item) {
	tokens, depth := item.Tokens, 0
	if !item.InHeader() && (item.Body != nil && mayRun(item.Body.Tokens) || syntax.Mentions(tokens, "for", "while", "goto")) {
		c.module.Obstacles = append(c.module.Obstacles, unreadObstacle(syntax.SpanOf(tokens), syntax.Unparsed))
	}
	for i, t := range tokens[:len(tokens)-1] {
		next := tokens[i+1]
		s, _ := c.find(t.Text)
		if s.object != nil && (!next.Is("(") || item.Body != nil) {
			s.object.Variable.IsExposed = true
		}
		switch {
		case t.Is("(") || t.Is("{") || t.Is("["):
			depth++
		case t.Is(")") || t.Is("}") || t.Is("]"):
			depth--
		case depth > 0 || i == 0 || !syntax.IsName(t) || library.IsType(t.Text) || c.isDeclared(t.Text) && s.isType():
		case next.Is(";") || next.Is(",") || next.Is("=") || next.Is("[") || next.Is("(") && item.Body != nil || next.Kind == cpp.Unseen:
			c.distrust(t.Text, syntax.Unparsed)
		}
	}
}

// macroArguments returns what follows the name in a declaration with no type, such as `static DECLARE_WORK(work, run);`.
// That is more likely the use of a missing header's macro.
func macroArguments(tokens []syntax.Token) []syntax.Token {
	for len(tokens) > 0 && syntax.Mentions(tokens[:1], "static", "extern", "const", "volatile") {
		tokens = tokens[1:]
	}
	if len(tokens) > 2 && syntax.IsName(tokens[0]) && tokens[1].Is("(") {
		return tokens[2:]
	}
	return nil
}

// exposeNamed is for code outside any run whose meaning is not known. It may keep the address of each function and variable that it names.
func (c *checker) exposeNamed(tokens []syntax.Token) {
	if c.module == nil {
		return
	}
	for i, t := range tokens {
		isMember := i > 0 && (tokens[i-1].Is(".") || tokens[i-1].Is("->"))
		if s, _ := c.find(t.Text); t.Kind == cpp.Word && !isMember && s.object != nil && s.object.IsStatic && !s.object.Type.Const {
			s.object.Variable.IsExposed = true
		}
	}
}

// distrust gives up on a name for the rest of the scope. It may still mean what it did before, so that may change at any time.
func (c *checker) distrust(name, cause string) {
	if outer, _ := c.find(name); outer.object != nil {
		outer.object.IsAddressed, outer.object.Variable.IsExposed = true, true
	}
	doubtful := c.unknown(ctype.Type{}, cause)
	doubtful.Gap = &ir.Gap{Kind: ir.Unusual, Subject: "`" + name + "`, whose declaration depends on " + cause}
	c.bind(name, symbol{value: doubtful})
}

func unreadObstacle(span source.Span, cause string) source.Error {
	return source.Error{Span: span, Message: "this could run for ever, since Lariat cannot analyse " + cause}
}

// undeclared returns an object for a name that a missing header may declare. With every header found, nothing says that it keeps its value.
func (c *checker) undeclared(name string) *Object {
	if c.strangers[name] == nil {
		t := ctype.Type{Volatile: !c.options.MissesHeader}
		if name == library.Errno {
			t = c.Int().Qualified(ctype.Type{Volatile: true})
		}
		c.strangers[name] = &Object{
			Name: c.unique(name + ".undeclared"), Type: t, IsStatic: true, IsUndeclared: true, Variable: &ir.Variable{Name: name},
		}
	}
	return c.strangers[name]
}

func (c *checker) finishDebugging(unit *Unit, file *syntax.File) {
	if c.module == nil {
		return
	}
	unit.Roots = append(unit.Roots, c.standIns()...)
	unit.Debug, unit.Calls = c.module, c.calls
	for _, e := range c.entities {
		e.Variable.IsGlobal = true
		unit.Entities = append(unit.Entities, &e.Object)
	}
	for _, name := range slices.Sorted(maps.Keys(c.strangers)) {
		unit.Entities = append(unit.Entities, c.strangers[name])
	}
	digest := sha256.New()
	for _, item := range file.Items {
		if item.Body == nil {
			hashTokens(digest, item.Tokens)
		}
	}
	fmt.Fprintf(digest, "%v %q %v", c.Target, c.options.Weak, c.options.Aliases)
	c.module.Digest, c.module.RunsEarly = string(digest.Sum(nil)), len(unit.Constructors) > 0
}

func hashTokens(digest hash.Hash, tokens []syntax.Token) {
	var text []byte
	for _, t := range tokens {
		text = append(append(text, t.Text...), 0, t.Pack)
	}
	digest.Write(text)
}

// startFunction comes once the parameters are in scope.
func (c *checker) startFunction(item *syntax.Item) {
	if c.module == nil {
		return
	}
	f := c.function
	header := item.Tokens[:max(1, len(item.Tokens)-len(item.Body.Tokens))]
	c.functionEnd, c.notesOf = syntax.SpanOf(item.Tokens).End, map[*ir.Loop][]syntax.Note{}
	f.Heads, f.lastHeader, f.IsInStandardHeader = map[*ir.Loop]*Label{}, c.lastItemEnd-1, item.InStandardHeader()
	f.Debug = &ir.FunctionDebug{
		Name: f.name, Header: syntax.SpanOf(header), Extent: syntax.SpanOf(item.Tokens), Size: len(item.Body.Tokens),
		IsElsewhere: item.InHeader(), IsIncludedAgain: item.Tokens[0].In.IsMainAgain,
	}
	f.Debug.Start = &ir.Loop{Header: f.Debug.Header}
	c.nameAt(f.Debug.Start)
	c.takeContract(item)
	if item.Body.Kind == syntax.Broken {
		f.Debug.Unsupported = gapOf(item.Body.Operator)
	}
}

// finishFunction is told whether the compiler may call another file's definition instead.
func (c *checker) finishFunction(item *syntax.Item, isInlineOnly bool) {
	f := c.function
	debug := f.Debug
	if debug == nil {
		return
	}
	for _, name := range slices.Sorted(maps.Keys(f.labels)) {
		if !f.labels[name].isMarked {
			c.giveUp(ir.Unusual, "a `goto` to a label that is missing")
		}
	}
	if debug.IsDamaged && syntax.Mentions(item.Tokens, "goto") {
		// A jump into, out of or around what was not read leaves the control flow unknown.
		c.giveUp(ir.Faulty, syntax.Unparsed)
	}
	if syntax.Mentions(item.Tokens, "for", "while", "do", "goto") {
		debug.Loops = append(debug.Loops, UnreadLoops(item.Tokens, c.isRead, syntax.Unparsed)...)
	}
	slices.SortStableFunc(debug.Loops, func(a, b *ir.Loop) int { return a.Header.Start - b.Header.Start })
	if isInlineOnly {
		debug.Assumption = &ir.Assumption{Kind: ir.OnlyInline, Subject: f.name}
	}
	debug.IsSelfContained = !c.looksOutside && !debug.IsDamaged && c.isPlainText(item)
	debug.Digest = c.digestOf(item)
}

// isPlainText reports whether no header could change the tokens or the types of a function.
func (c *checker) isPlainText(item *syntax.Item) bool {
	span := syntax.SpanOf(item.Tokens)
	isAltered := slices.ContainsFunc(c.options.Altered, func(altered source.Span) bool { return altered.Start <= span.End && span.Start < altered.End })
	return !isAltered && !slices.ContainsFunc(item.Tokens, func(t syntax.Token) bool {
		return !t.In.IsMain || t.FromMacro || t.Is("enum") || t.Is("struct") || t.Is("union")
	})
}

// digestOf hashes a function with its comments.
func (c *checker) digestOf(item *syntax.Item) string {
	digest := sha256.New()
	hashTokens(digest, item.Tokens)
	for _, note := range slices.Concat(c.notesBetween(c.lastItemEnd, syntax.SpanOf(item.Tokens).End), c.notesOf[c.function.Debug.Start]) {
		fmt.Fprintf(digest, "%q%q", note.Text, note.Calls)
		for _, name := range slices.Sorted(maps.Keys(note.Macros)) {
			if expansion := note.Macros[name]; expansion != nil {
				hashTokens(digest, expansion.Tokens)
			}
		}
	}
	return string(digest.Sum(nil))
}

func gapOf(cause string) *ir.Gap {
	if cause == syntax.Unparsed {
		return &ir.Gap{Kind: ir.Faulty, Subject: cause}
	}
	return &ir.Gap{Kind: ir.Unusual, Subject: cause}
}

// giveUp rules out a verdict on any loop of the current function.
func (c *checker) giveUp(kind ir.GapKind, cause string) {
	if debug := c.function.Debug; debug != nil && debug.Unsupported == nil {
		debug.Unsupported = &ir.Gap{Kind: kind, Subject: cause}
	}
}

// obstacle notes something other than a loop that could run for ever. That of a header is reported when the header is checked.
func (c *checker) obstacle(span source.Span, message string) {
	debug := c.function.Debug
	if debug == nil {
		return
	}
	debug.MayRepeat = true
	if !debug.IsElsewhere {
		c.module.Obstacles = append(c.module.Obstacles, source.Error{Span: span, Message: message})
	}
}

// noteBroken is for statements that do not parse. They may hold loops, and may declare anew each name in them.
func (c *checker) noteBroken(n *syntax.Node) {
	f, cause := c.function, n.Operator
	if f.Debug == nil {
		return
	}
	f.Debug.IsDamaged = true
	for _, loop := range f.openLoops {
		loop.Unsupported = gapOf(cause)
	}
	f.Debug.Loops = append(f.Debug.Loops, UnreadLoops(n.Tokens, c.isRead, cause)...)
	if mayRun(n.Tokens) {
		obstacle := unreadObstacle(syntax.SpanOf(n.Tokens[:1]), cause)
		c.obstacle(obstacle.Span, obstacle.Message)
	}
	if syntax.Mentions(n.Tokens, "case", "default", "setjmp", "sigsetjmp") {
		c.giveUp(gapOf(cause).Kind, cause)
	}
	for i, t := range n.Tokens {
		if !syntax.IsName(t) || i > 0 && (n.Tokens[i-1].Is(".") || n.Tokens[i-1].Is("->")) {
			continue
		}
		s, isDeclared := c.find(t.Text)
		isCalled := i+1 < len(n.Tokens) && n.Tokens[i+1].Is("(")
		isNestedFunction := isCalled && i > 0 && syntax.MayEndType(n.Tokens[i-1])
		isValue := s.value != nil || s.object != nil && s.object.Type.Kind != ctype.Function
		if isNestedFunction || isValue || !isDeclared && !isCalled && !library.IsType(t.Text) && c.standardValue(t.Text) == nil {
			c.distrust(t.Text, cause)
		}
	}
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

// noteCall looks out for the calls that may return twice, or jump.
func (c *checker) noteCall(call *Expression) {
	if c.module == nil {
		return
	}
	c.calls = append(c.calls, call)
	callee := call.Callee()
	if callee == nil {
		return
	}
	name := callee.Variable.Name
	if callee.Body == nil {
		c.noteJump(name, call.Span)
	}
	if slices.Contains(callee.Attributes, "returns_twice") {
		c.giveUp(ir.Unusual, "`"+name+"`, which returns twice")
	}
}

// noteJump is for a call of a function without a body, or of a builtin, which may be `setjmp` or `longjmp`.
func (c *checker) noteJump(name string, call source.Span) {
	if model, _ := library.Lookup(name); model.Behaviour != library.Jumps {
		return
	}
	c.obstacle(call, "`setjmp` and `longjmp` can repeat code for ever")
	if !strings.Contains(name, "longjmp") {
		c.giveUp(ir.Unusual, "`"+name+"`")
	}
}

// Callee returns the function that a call names, or nil.
func (e *Expression) Callee() *Object { return e.Operands[0].Function() }

// Function returns the one whose address a value is, even under casts, or nil.
func (e *Expression) Function() *Object {
	if e.Kind == Address && e.Operands[0].Type.Kind == ctype.Function {
		return e.Operands[0].Object
	}
	return nil
}
