package lower

import (
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/program"
)

var decoders = []string{
	"(*encoding/json.Decoder).Decode", "(*encoding/json.Decoder).Token", "(*encoding/xml.Decoder).Decode", "(*encoding/xml.Decoder).Token",
	"(*encoding/gob.Decoder).Decode", "(*encoding/csv.Reader).Read",
}

// keepPlace holds the methods of streams that never move one back.
var keepPlace = regexp.MustCompile(`^\(\*(bufio\.(Scanner|Reader)|database/sql\.Rows|encoding/json\.Decoder)\)\.(Text|Bytes|Err|Peek|Buffered|Discard|Columns|More)$|^\(\*database/sql\.Rows\)\.Scan$`)

// consume says what a method of a stream does to it, and reports whether it is one.
func (l *lowerer) consume(e *ast.CallExpr, arguments, results []value) bool {
	selector, _ := ast.Unparen(e.Fun).(*ast.SelectorExpr)
	if selection := l.Info.Selections[selector]; selection == nil || selection.Kind() != types.MethodVal {
		return false
	}
	method, last := selector.Sel.Name, len(results)-1
	// What the package's own method does to the stream is not for a condition to excuse.
	isOwn := types.IsInterface(l.Info.TypeOf(selector.X)) && !strings.HasPrefix(method, "Read") && len(l.MayRun(e)) > 0
	if survey.Rewinds(method) || (isOwn || strings.HasPrefix(method, "Write")) && l.readsFrom(selector.X) {
		l.emit(program.Rewind{ByOne: method == "UnreadByte" || method == "UnreadRune"})
		return true
	}
	if keepPlace.MatchString(l.libraryName(e)) {
		return true
	}
	if last < 0 || len(results[last].parts) != 1 || len(arguments[0].parts) != 1 || arguments[0].parts[0] == nil {
		return false
	}
	read := program.Consume{Stream: arguments[0].parts, Name: l.streamName(selector.X)}
	read.Result, _ = results[last].parts[0].(*program.Variable)
	switch succeeds := keyOf(results[last].typ) == "error"; {
	case slices.Contains([]string{"(*bufio.Scanner).Scan", "(*database/sql.Rows).Next"}, l.libraryName(e)):
		read.Took = read.Result
	case succeeds && method == "Read" && last == 1 && len(arguments) == 2 && keyOf(arguments[1].typ) == "[]byte" && isInteger(results[0].typ):
		// With no room it reads nothing, and succeeds.
		count, room := results[0].parts[0], arguments[1].parts[0]
		l.given(count, between(zero, count, room))
		read.Took = or(and(equal(read.Result, zero), less(zero, room)), less(zero, count))
	case succeeds && slices.Contains([]string{"ReadByte", "ReadRune", "ReadString", "ReadBytes", "ReadLine", "ReadSlice"}, method) ||
		succeeds && slices.Contains(decoders, l.libraryName(e)):
		read.Took = equal(read.Result, zero)
	default:
		return false
	}
	if l.emit(read); l.readsBuffer() && l.showsOnTheWay(survey.Lent) {
		// Any write may refill it.
		l.emit(program.Rewind{})
	} else if l.showsOnTheWay(survey.OwnReader) || l.HasOwnSplit && l.libraryName(e) == "(*bufio.Scanner).Scan" {
		// The package's own code decides whether a read moves on, so the end of the data need not end the loop.
		l.emit(program.Rewind{})
	}
	return true
}

// readsFrom reports whether the function calls a method whose name starts with Read on what is spelt the same.
func (l *lowerer) readsFrom(stream ast.Expr) (found bool) {
	ast.Inspect(l.function.Body, func(n ast.Node) bool {
		selector, _ := n.(*ast.SelectorExpr)
		found = found || selector != nil && strings.HasPrefix(selector.Sel.Name, "Read") && l.Text(selector.X) == strings.TrimLeft(l.Text(stream), "&*")
		return !found
	})
	return found
}

// noteRefills is for a call without a body, which may write to a stream that the function reads.
func (l *lowerer) noteRefills(e *ast.CallExpr, signature *types.Signature) {
	for i, argument := range e.Args {
		wanted := signature.Params().At(min(i, signature.Params().Len()-1)).Type()
		isOnlyRead := types.IsInterface(wanted) && survey.HasMethod(wanted, "Read") && !survey.HasMethod(wanted, "Write") && !survey.HasMethod(wanted, "Seek")
		if !isOnlyRead && l.readsFrom(argument) {
			l.emit(program.Rewind{})
		}
	}
}

// readsBuffer reports whether a stream that is read on the way here may be, or draw on, a `bytes.Buffer`.
func (l *lowerer) readsBuffer() bool { return l.showsOnTheWay(survey.Unbuffered) }

func (l *lowerer) showsOnTheWay(name string) bool {
	for _, around := range l.onTheWay {
		if l.showing(around)(name) {
			return true
		}
	}
	return false
}
