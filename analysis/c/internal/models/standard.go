package models

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/sema"
	"lariat/analysis/internal/ir"
)

// standardCall is one of the library, as its model is being made.
type standardCall struct {
	*File
	library.Function
	call  *sema.Expression
	model *ir.Model
}

func (f *File) standard(call *sema.Expression, function library.Function) *ir.Model {
	callee := call.Callee()
	m := &ir.Model{Name: callee.Variable.Name, IsComplete: true, Hands: f.handedIn(call)}
	s := standardCall{f, function, call, m}
	if s.Unreserved && !callee.IsDeclared {
		s.assume(ir.SystemsFunction, m.Name)
	}
	if len(arguments(call)) == 1 && (s.Behaviour == library.Assumes || s.Behaviour == library.Asserts) {
		m.Control, m.Formula = ir.Requires, "a0 != 0"
		if !arguments(call)[0].Type.IsScalar() {
			m.Formula = "maybe"
		}
		if s.Behaviour == library.Asserts {
			s.assume(ir.AssertsEnabled, "")
		}
		return m
	}
	s.describeResult()
	s.describeWrites()
	s.describeCallbacks()
	s.describeStream()
	s.describeCursor()
	m.Acquires = f.startsThread && s.waitsForInput()
	m.AwaitsInput = !f.startsThread && s.waitsForInput()
	m.Allocates = s.Allocates || slices.Contains(otherAllocators, m.Name) || f.opensGrowingStream && s.Stream > 0
	switch mayCallReplacement := s.MayCallReplacement() && s.ReplacesLibrary(); {
	case s.Behaviour == library.Exits || callee.NoReturn:
		m.Control = ir.NeverReturns
	case s.MayStop() || mayCallReplacement:
		m.Control = ir.MayReturn
	}
	return m
}

func (s standardCall) assume(kind ir.AssumptionKind, subject string) {
	s.model.Assumptions = append(s.model.Assumptions, ir.Assumption{Kind: kind, Subject: subject})
}

func (s standardCall) ensure(formula string) {
	if s.model.Ensures != "" {
		formula = "(" + s.model.Ensures + ") && (" + formula + ")"
	}
	s.model.Ensures = formula
}

func (s standardCall) isInteger(place int) bool {
	return argument(s.call, place) != nil && argument(s.call, place).Type.Kind == ctype.Integer
}

func (s standardCall) describeResult() {
	m, result, count := s.model, s.call.Type, len(arguments(s.call))
	isInteger, isPointer := result.Kind == ctype.Integer, result.Kind == ctype.Pointer
	if modelled := library.TypeSpelt(s.types.Target, s.Result); s.Least != s.Greatest && ctype.Same(result, modelled) {
		m.Least, m.Greatest = big.NewInt(s.Least), s.greatestResult(modelled)
	}
	switch {
	case s.Behaviour == library.Chooses:
		m.Result = ir.Chosen
	case s.Behaviour == library.Absolute && isInteger && count == 1 && s.isInteger(1):
		m.Result = ir.Absolute
	case s.Behaviour == library.Computes:
		m.Result = ir.Computed
		if s.IsRoot && count == 1 {
			// The root lies below its tangent at 4. That of a negative number is a NaN, which may stand for any.
			s.ensure("closely(implies(finite(a0), r0 + r0 + r0 + r0 <= a0 + 8))")
		}
	case s.Behaviour == library.Reads:
		// Even a test of a character looks into a table, and a bad argument crashes there.
		s.assume(ir.ValidAccess, "")
		m.Result = ir.Examined
		s.describeSearch()
	case s.Allocates && isPointer && !s.ReplacesLibrary():
		m.Result = ir.Allocated
	case s.WritesFirst && isPointer && count > 0 && s.Stream > 0:
		m.Result = ir.FirstOrNull
	case s.WritesFirst && isPointer && count > 0:
		m.Result = ir.First
	case isPointer:
		m.Least = new(big.Int)
	}
	switch {
	case !isInteger:
	case s.isInteger(s.AtMost):
		s.ensure(fmt.Sprintf("a%d < 0 || r0 <= a%[1]d", s.AtMost-1))
	case s.Class == library.Digits && count == 1 && s.isInteger(1):
		s.ensure("r0 == 0 || 48 <= a0 && a0 <= 57")
	case s.Class != library.NoClass && count == 1 && s.isInteger(1):
		s.ensure("implies(a0 == 0 || a0 == -1, r0 == 0)")
		s.relateClasses()
	}
}

// relateClasses says that a letter is alphanumeric, by which a lexer gets past the start of a name. That is worth its cost only in a file that asks both.
func (s standardCall) relateClasses() {
	switch {
	case s.Class == library.Letters && s.named["isalnum"] != nil:
		s.ensure("implies(r0 != 0, letter(a0))")
	case s.Class == library.Alphanumerics:
		s.ensure("implies(letter(a0), r0 != 0)")
	}
}

// greatestResult fits a model's bound to the target.
func (s standardCall) greatestResult(t ctype.Type) *big.Int {
	if s.Result == "size_t" && s.types.PointerBits >= 32 {
		// Only on a small processor can one object fill half of the addresses.
		t = s.types.Word()
	}
	if _, limit := t.Limits(); limit.Cmp(big.NewInt(s.Greatest)) < 0 {
		return limit
	}
	return big.NewInt(s.Greatest)
}

// describeSearch is for a function that looks into the text of its first argument.
func (s standardCall) describeSearch() {
	all, result := arguments(s.call), s.call.Type
	if len(all) == 0 || !isText(all[0].Type) || !isText(result) && result.Kind != ctype.Integer {
		return
	}
	s.model.Search, s.model.Sought = s.searchOf(all), s.sought()
	switch {
	case result.Kind != ctype.Pointer:
	case s.Search == library.InBytes && s.isInteger(3):
		s.ensure("r0 == 0 || a0 <= r0 && (a2 < 0 || r0 < a0 + a2)")
	default:
		s.ensure("r0 == 0 || a0 <= r0")
	}
}

func (s standardCall) searchOf(all []*sema.Expression) ir.Search {
	switch {
	case s.Search == library.Length && len(all) == 1:
		return ir.Measures
	case len(all) != 2:
	case s.Search == library.SpanOf || s.Search == library.SpanUntil:
		return ir.Spans
	case s.Search == library.AnyOf:
		return ir.FindsCharacter
	case s.Search == library.Word && isText(all[1].Type):
		if word, isLiteral := s.literal(all[1]); isLiteral && word != "" {
			return ir.FindsCharacter
		}
		return ir.FindsString
	case s.Search == library.Character && all[1].Kind == sema.Constant && all[1].Bits&0xff != 0:
		return ir.FindsCharacter
	case s.Search == library.Character:
		return ir.Finds
	}
	return ir.NoSearch
}

// sought returns what a search for a place stops at, if the call shows that.
func (s standardCall) sought() *ir.Sought {
	letters, _ := s.literal(argument(s.call, 2))
	switch {
	case (s.Search == library.Character || s.Search == library.InBytes) && s.isInteger(2):
		return &ir.Sought{Length: 1}
	case s.Search == library.SpanOf || s.Search == library.SpanUntil:
		return &ir.Sought{Letters: letters, Length: 1, Skips: s.Search == library.SpanOf}
	case letters == "":
	case s.Search == library.AnyOf:
		return &ir.Sought{Letters: letters, Length: 1}
	case s.Search == library.Word:
		return &ir.Sought{Letters: letters, Length: len(letters)}
	}
	return nil
}

// describeCursor is for a function that splits a string.
func (s standardCall) describeCursor() {
	if argument(s.call, s.Cursor) == nil || !isText(s.call.Type) {
		return
	}
	address := s.call.Node.Arguments()[s.Cursor-1].Text()
	name, isTaken := strings.CutPrefix(address, "&")
	if !isTaken {
		name = "*" + address
	}
	s.model.Cursor = &ir.Cursor{Argument: s.Cursor - 1, Spelling: ir.Spelling{Text: name, Name: name}, IsRestarted: s.Cursor > 1}
	s.model.Shown = append(s.model.Shown, name)
}

// literal returns the text of an argument that is a string literal, up to its terminator.
func (s standardCall) literal(e *sema.Expression) (text string, isLiteral bool) {
	if e == nil {
		return "", false
	}
	o, offset, isKnown := s.types.StaticAddress(e)
	if !isKnown || o == nil || o.Text == "" || offset != 0 || e.Kind != sema.Address {
		return "", false
	}
	text, _, _ = strings.Cut(o.Text, "\x00")
	return text, true
}

var (
	// A `%n` writes to memory, and from what `%p` prints a pointer can be read back.
	countingFormat = regexp.MustCompile(`%[-+ #'I\d$*.hljztqLZwf]*n`)
	pointerFormat  = regexp.MustCompile(`%[-#\d$*.]*p`)
)

func (s standardCall) describeWrites() {
	m := s.model
	m.Writes = s.Writes
	format, isLiteral := s.literal(argument(s.call, s.Format))
	mayCount := s.Format > 0 && (!isLiteral || mayCountOutput(format))
	if mayCount {
		m.Writes, m.HidesNothing = max(m.Writes, ir.Memory), true
	}
	usesLoan := s.lends && (s.Behaviour == library.Interacts || s.Behaviour == library.Reads)
	if s.Stream > 0 && !isStandardStream(argument(s.call, s.Stream)) || usesLoan {
		m.Writes = ir.Anything
	}
	if strings.HasPrefix(m.Name, "getopt") {
		m.Shown = library.OptionVariables
	}
	for i, argument := range arguments(s.call) {
		m.Uses = append(m.Uses, s.useOf(i, argument, s.Format > 0 && (mayCount || pointerFormat.MatchString(format))))
	}
	m.Moves = s.Moves && len(arguments(s.call)) == 3 && m.Writes == ir.Nothing
	if s.Parses {
		// With a base that is not valid, glibc leaves the end pointer alone, and other libraries set it to the start of the text.
		m.Formula, m.LeavesEndAlone = "1", s.types.HasGlibc
		if s.isInteger(3) {
			m.Formula = "a2 == 0 || 2 <= a2 && a2 <= 36"
		}
	}
}

// mayCountOutput reports whether a format has a `%n`.
func mayCountOutput(format string) bool {
	for _, conversion := range countingFormat.FindAllString(strings.ReplaceAll(format, "%%", ""), -1) {
		// In `%fn` the letter is the conversion, and no size.
		if !strings.Contains(conversion, "f") || strings.Contains(conversion, "wf") {
			return true
		}
	}
	return false
}

func (s standardCall) useOf(index int, argument *sema.Expression, isLeakedByFormat bool) ir.Use {
	isFilled := s.Fills > 0 && index >= s.Fills-1 && index != s.Stream-1
	switch {
	case argument.Type.Kind == ctype.Integer:
		return ir.Borrows
	case isFilled && s.Parses:
		return ir.Parses
	case isFilled || s.WritesFirst && index == 0 || index == s.Cursor-1:
		return ir.Fills
	case s.Keeps() || isLeakedByFormat:
		return ir.Keeps
	case s.WritesFirst && s.Format == 0 || s.AtMost > 0:
		return ir.Copies
	}
	return ir.Borrows
}

// streamNamed returns the name of the global that an argument is the value of, or "".
func streamNamed(e *sema.Expression) string {
	if e == nil {
		return ""
	}
	if e = uncast(e); e.Kind == sema.Unknown && len(e.Operands) == 1 && e.Operands[0].ReadAt != nil {
		e = &sema.Expression{Kind: sema.Load, Operands: []*sema.Expression{e.Operands[0].ReadAt}}
	}
	if e.Kind != sema.Load || e.Operands[0].Kind != sema.Variable {
		return ""
	}
	if o := e.Operands[0].Object; o.IsStatic && o.Variable != nil && o.Linkage != ir.Local {
		return o.Variable.Name
	}
	return ""
}

func isStandardStream(e *sema.Expression) bool { return library.IsStandardStream(streamNamed(e)) }

// describeCallbacks names the file's functions that the call may run.
func (s standardCall) describeCallbacks() {
	m := s.model
	if s.MayCallReplacement() && s.ReplacesLibrary() {
		m.Runs, m.HidesNothing = append(m.Runs, s.replacements...), true
	}
	callback := argument(s.call, s.Callback)
	if callback == nil {
		return
	}
	m.Runs = append(m.Runs, m.Hands...)
	if callback.Function() == nil {
		m.Targets = s.targetsOf(nil)
	}
}

// The library keeps these streams itself.
const (
	standardInput = -1
	tokens        = -2
)

// waitsForInput reports whether the call reads from outside the program's memory, and so may wait for whoever writes there.
func (s standardCall) waitsForInput() bool {
	switch s.Input {
	case library.NoInput, library.Entries, library.Tokens, library.PushesBack, library.Seeks:
		return false
	default:
		return !strings.HasPrefix(s.model.Name, "getopt")
	}
}

// describeStream says what the call does to the position in a stream.
func (s standardCall) describeStream() {
	all, from := arguments(s.call), argument(s.call, s.From)
	use := ir.Read{Argument: standardInput, Name: "stdin"}
	switch options := s.named[library.OptionIndex]; {
	case s.Input == library.PushesBack:
		s.model.Back = ir.BackByOne
		return
	case s.Input == library.Seeks || s.Input == library.Tokens && (len(all) == 0 || !isNull(all[0])):
		s.model.Back = ir.BackAnywhere
		return
	case s.Input == library.NoInput || s.From > len(all) || !s.call.Type.IsScalar():
		return
	case strings.HasPrefix(s.model.Name, "getopt") && options != nil && options.IsAimedAt:
		// Any store could then move it back.
		return
	case s.Input == library.Tokens:
		use.Argument, use.Name = tokens, s.model.Name
	case from != nil && (streamNamed(from) != "stdin" || s.named["stdin"].IsAssigned):
		use.Argument, use.Name = s.From-1, s.call.Node.Arguments()[s.From-1].Text()
	}
	switch s.Input {
	case library.Items:
		use.Took = "r0 != -1"
		if !strings.HasPrefix(s.model.Name, "getopt") {
			use.Failed = "r0 == -1"
		}
	case library.AsksEnd:
		use.Took, use.Asks = "0", ir.AtEnd
	case library.AsksError:
		use.Took, use.Asks = "0", ir.AtError
	case library.Line:
		// With room for the terminator alone it reads nothing, and succeeds.
		use.Took, use.Failed = "r0 != 0 && 1 < a1", "r0 == 0 && 1 < a1"
	case library.Entries, library.Tokens:
		use.Took = "r0 != 0"
	case library.Message:
		use.Took = fmt.Sprintf("0 < r0 && a%d == 0", len(all)-1)
	case library.Blocks:
		use.Took, use.Failed = "0 < r0", "r0 <= 0 && 0 < a1 && 0 < a2"
	default:
		use.Took = "0 < r0"
	}
	s.model.Reads = []ir.Read{use}
}

// lends reports whether a call hands the library a buffer, maps a file, or asks where `errno` is.
func lends(call *sema.Expression) bool {
	callee := call.Callee()
	if callee == nil {
		return false
	}
	name := callee.Variable.Name
	function, _ := library.Lookup(name)
	lent := argument(call, function.Lends)
	return lent != nil && !isNull(lent) || name == "__errno_location" || name == "mmap" || name == "mmap64"
}
