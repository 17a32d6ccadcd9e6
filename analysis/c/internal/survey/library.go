package survey

import (
	"slices"
	"strings"

	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// Unfilled returns what a call of the library may change, other than through the arguments that it fills.
func (file *File) Unfilled(f library.Function, call *syntax.Node, isGlobal func(name string) bool) program.Effects {
	effects := program.Effects{Memory: f.Writes == library.Memory, Anything: f.Writes == library.Anything}
	if f.Format > 0 && mayCountOutput(argument(call, f.Format)) {
		effects.Memory = true
	}
	stream := argument(call, f.Stream)
	isStandard := stream != nil && stream.Kind == syntax.Identifier && library.IsStandardStream(stream.Name()) && isGlobal(stream.Name())
	if f.Stream > 0 && !isStandard || file.lends && (f.Behaviour == library.Interacts || f.Behaviour == library.Reads) {
		effects.Anything = true
	}
	return effects
}

// fitsLibrary reports whether the arguments of a call could be those of the library's function of that name.
func fitsLibrary(call *syntax.Node) bool {
	parameters, isKnown := library.ParametersOf(call.CalleeName())
	if !isKnown {
		return true
	}
	for i, n := range call.Arguments() {
		isPointer := n.Kind == syntax.String || n.Kind == syntax.Address
		if isPointer && parameters.IsNumber(i) || n.Kind == syntax.Char && parameters.NeedsObject(i) {
			return false
		}
	}
	return parameters.Takes(len(call.Arguments()))
}

// argument returns the one that a model counts from 1, or nil.
func argument(call *syntax.Node, place int) *syntax.Node {
	if place == 0 || place >= len(call.Children) {
		return nil
	}
	return call.Children[place]
}

// lends reports whether some code hands the library a buffer, replaces a standard stream, maps a file, or points at `errno`.
func lends(n *syntax.Node) bool {
	if n == nil {
		return false
	}
	switch n.Kind {
	case syntax.Assignment, syntax.Address:
		if target := n.Operand(); target.Kind == syntax.Identifier &&
			(library.IsStandardStream(target.Name()) || n.Kind == syntax.Address && target.Is(library.Errno)) {
			return true
		}
	case syntax.Call:
		f, _ := library.Lookup(n.CalleeName())
		if lent := argument(n, f.Lends); lent != nil && !IsNull(lent) || n.Operand().Is("__errno_location", "mmap", "mmap64") {
			return true
		}
	}
	return slices.ContainsFunc(n.Children, lends)
}

// IsNull reports whether an expression is written as a null pointer.
func IsNull(n *syntax.Node) bool {
	return n.Kind == syntax.Cast && IsNull(n.Last()) || n.Kind == syntax.Number && n.Name() == "0" || n.Is("NULL", "nullptr")
}

// mayCountOutput reports whether a format may have a `%n`, which writes to memory.
func mayCountOutput(format *syntax.Node) bool {
	if format == nil || format.Kind != syntax.String {
		return true
	}
	var text strings.Builder
	for _, t := range format.Tokens {
		// Any other token is a macro such as PRIu64, from a missing header.
		part := "d"
		if t.Kind == cpp.String {
			ascii := strings.Map(func(r rune) rune { return min(r, '~') }, t.Text)
			var known bool
			if part, known = ctype.Unescape(ascii); !known {
				return true
			}
		}
		text.WriteString(part)
	}
	return slices.ContainsFunc(strings.Split(text.String(), "%")[1:], func(rest string) bool {
		return strings.HasPrefix(strings.TrimLeft(rest, "0123456789$.*-+ #'IhljztqLZwf"), "n") && !strings.HasPrefix(rest, "f")
	})
}
