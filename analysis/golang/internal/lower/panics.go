package lower

import (
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/program"
)

// neverPanics matches the functions of the library that take any arguments, so long as each pointer, interface and function among them is well made.
// A witness passes no other imported function, since what it tends to pick, such as 0 or an empty slice, is what those refuse.
var neverPanics = regexp.MustCompile(`^(` + strings.Join([]string{
	`(math|path)\.\w+`,
	`unicode\.(Is(Control|Digit|Graphic|Letter|Lower|Mark|Number|Print|Punct|Space|Symbol|Title|Upper)|SimpleFold|To\w*)`,
	`math/bits\.(Len|OnesCount|LeadingZeros|TrailingZeros|Reverse|Rotate)\w*`,
	`math/rand(/v2)?\.(Int|Int31|Int63|Uint32|Uint64|Float32|Float64)`,
	`unicode/utf8\.(Append|Decode|Full|Rune|Valid)\w*`,
	`(strings|bytes|internal/stringslite)\.(Clone|Compare|Contains|Count|Cut|Equal|Fields|Has|Index|Join|LastIndex|NewBuffer|NewReader|Replace|Split|To|Trim)\w*`,
	`internal/bytealg\.(Count|IndexByte|LastIndexByte)\w*`,
	`\(\*(strings\.(Builder|Reader)|bytes\.(Buffer|Reader)|bufio\.(Reader|Scanner|Writer))\)\.` +
		`(Bytes|Err|Flush|Len|Peek|Read(Byte|Bytes|Line|Rune|Slice|String)?|Reset|Scan|Seek|String|Text|Unread(Byte|Rune)|Write(Byte|Rune|String)?)`,
	`bufio\.New(Reader|ReadWriter|Scanner|Writer)`,
	`strconv\.(Atoi|Itoa|FormatBool|Parse\w+|Quote\w*|Unquote\w*)`,
	`slices\.(BinarySearch|Clone|Contains|Equal|Index|Reverse|Sort)`,
	`sort\.(Ints|Strings|Float64s)`,
	`cmp\.(Compare|Less)`,
	`errors\.(New|Join)`,
	`fmt\.(Errorf|(Append|Fprint|Print|Sprint)(f|ln)?)`,
	`(log|\(\*log\.Logger\))\.Print(f|ln)?`,
	`(log/slog|\(\*log/slog\.Logger\))\.(Debug|Info|Warn|Error)`,
	`path/filepath\.(Base|Clean|Dir|Ext|IsAbs|Join|Split|ToSlash)`,
	`os\.(Getenv|IsExist|IsNotExist|Lstat|Open|ReadFile|Stat)`,
	`\(\*os\.File\)\.(Close|Read|Write|WriteString)`,
	`time\.(After|Now|Since|Sleep|Until)`,
	`\(time\.Duration\)\.\w+`,
	`\(time\.Time\)\.(Add|After|Before|Equal|IsZero|Sub|Unix\w*)`,
	`runtime\.Gosched`,
	`\((error|fmt\.Stringer|context\.Context|io\.\w+)\)\.\w+`,
}, "|") + `)$`)

// constructor matches the functions whose one result is a pointer that is never nil.
var constructor = regexp.MustCompile(`^((bufio|bytes|strings)\.New\w+|log\.(New|Default))$`)

// mayPanic bars a witness from a call without a body that may panic. Only code that the caller supplies is simply taken to return.
func (l *lowerer) mayPanic(e *ast.CallExpr, signature *types.Signature, arguments []value) {
	what := "the call " + l.quoted(e)
	named, _ := typeutil.Callee(l.Info, e).(*types.Func)
	isImported := named != nil && named.Pkg() != l.Types
	switch {
	case isImported && !neverPanics.MatchString(named.Origin().FullName()):
		l.require(luckily(what))
	case isImported && l.RedirectsLog && named.Pkg() != nil && strings.HasPrefix(named.Pkg().Path(), "log"):
		l.require(luckily(what))
	case isImported && signature.Variadic() && slices.ContainsFunc(e.Args[min(len(e.Args), signature.Params().Len()-1):], l.mayHoldItself):
		// To print such a value overflows the stack.
		l.require(luckily(what))
	case len(l.MayRun(e)) > 0:
		l.require(luckily(what))
	case isImported && strings.HasPrefix(named.FullName(), "slices.") && !hasPlainElements(arguments[0].typ):
		// An interface among them may hold what cannot be compared.
		l.require(luckily(what))
	case named == nil && l.MayBeImported(signature):
		l.require(luckily(what))
	case named != nil && !l.hasWellMadeOperands(e, named, signature):
		l.require(luckily(what))
	case isImported:
		for _, argument := range arguments {
			if needsTarget(argument.typ) && !slices.Contains(argument.parts, nil) {
				l.barNil(argument.parts[0], what)
			}
		}
	}
}

// mayHoldItself reports whether a value may be a map or a slice that is among its own elements, or have such a part.
func (l *lowerer) mayHoldItself(e ast.Expr) bool {
	t := l.Info.TypeOf(e)
	if pointer, isPointer := t.Underlying().(*types.Pointer); isPointer {
		t = pointer.Elem()
	}
	return !isShallow(t, 0)
}

// isShallow reports whether the printing of a type surely comes to an end. An inner pointer is printed as an address.
func isShallow(t types.Type, depth int) bool {
	const deepest = 4
	if depth > deepest {
		return false
	}
	switch core := t.Underlying().(type) {
	case *types.Interface:
		return hasInfo(t, types.IsOrdered) || survey.HasMethod(t, "Error") || survey.HasMethod(t, "String")
	case *types.Struct:
		return !slices.ContainsFunc(slices.Collect(core.Fields()), func(field *types.Var) bool { return !isShallow(field.Type(), depth+1) })
	case *types.Map:
		return isShallow(core.Elem(), depth+1)
	case *types.Slice:
		return isShallow(core.Elem(), depth+1)
	case *types.Array:
		return isShallow(core.Elem(), depth+1)
	case *types.Tuple:
		return false
	}
	return true
}

// hasWellMadeOperands reports whether the receiver and the arguments of a call are plainly in no state that makes the library panic.
func (l *lowerer) hasWellMadeOperands(e *ast.CallExpr, named *types.Func, signature *types.Signature) bool {
	if l.origins == nil {
		l.origins = l.OriginsFrom(l.root, l.showing(l.root))
	}
	method, _ := ast.Unparen(e.Fun).(*ast.SelectorExpr)
	if selection := l.Info.Selections[method]; selection != nil {
		receiver := named.Signature().Recv().Type()
		if selection.Kind() != types.MethodVal || hasState(receiver) && !l.origins.HasWellMadeReceiver(method) {
			return false
		}
	}
	// What an interface of the package's own leads to is the caller's code, which is taken to return.
	if named.Pkg() == l.Types {
		return true
	}
	for i := range signature.Params().Len() {
		wanted := signature.Params().At(i).Type()
		if hasState(wanted) && (i >= len(e.Args) || !l.origins.IsWellMade(e.Args[i])) {
			return false
		}
	}
	return true
}

// hasState reports whether a value of some type may be unfit for use in a way that a test for nil does not rule out.
func hasState(t types.Type) bool {
	switch core := t.Underlying().(type) {
	case *types.Pointer:
		return !survey.IsSturdy(t)
	case *types.Interface:
		return core.NumMethods() > 0
	case *types.Signature:
		return true
	}
	return false
}

// barNil keeps a witness from passing with a nil value. The test would cost proofs, so such a run is left to package symex.
func (l *lowerer) barNil(target program.Expr, what string) {
	if address, _ := target.(*program.Derived); address != nil && address.Kind == program.Address {
		return
	}
	l.require(luckily(what))
}

// needsTarget reports whether a function is likely to follow an argument of some type, and so to panic at nil. The library tests an error first.
func needsTarget(t types.Type) bool {
	switch core := survey.Core(t).(type) {
	case *types.Pointer:
		return true
	case *types.Interface:
		return core.NumMethods() > 0 && keyOf(t) != "error"
	}
	return false
}

func hasPlainElements(t types.Type) bool {
	slice, isSlice := survey.Core(t).(*types.Slice)
	return isSlice && isPlainKey(slice.Elem())
}
