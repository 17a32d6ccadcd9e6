package library

import (
	"fmt"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/ir"
)

// neverPanics matches the functions of the library that take any arguments, so long as each pointer, interface and function among them is well made.
// A witness passes no other imported function, since one could panic later than a replay goes.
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

// noteArguments is for a function that [neverPanics] matches. It lets a witness pass only with arguments that the function surely takes.
func (c *Call) noteArguments(m *ir.Model, name string) {
	named, _ := typeutil.Callee(c.Info, c.Syntax).(*types.Func)
	if named == nil || named.Pkg() == c.Types {
		return
	}
	selection := selectionOf(c.Info, c.Syntax)
	if selection != nil && selection.Kind() == types.MethodExpr || c.mayCompareInVain(named) {
		m.Needs = "lucky"
		return
	}
	values := c.Parameters
	// The methods of a file give an error for nil.
	if receiver := named.Signature().Recv(); receiver != nil && !strings.HasPrefix(name, "(*os.File)") {
		values = append(slices.Clip(values), Value{Type: receiver.Type()})
	}
	var tests []string
	for _, v := range values {
		// The call of an interface's own method has a check already, and nil is an ordinary error.
		isCalled := name != "" && types.IsInterface(v.Type) && types.NewMethodSet(v.Type).Len() > 0 && !IsError(v.Type)
		if _, isPointer := survey.Core(v.Type).(*types.Pointer); isPointer || isCalled {
			tests = append(tests, fmt.Sprintf("a%d != 0", v.First))
		}
	}
	if len(tests) > 0 {
		m.Needs = strings.Join(tests, " && ") + " || lucky"
	}
}

// mayCompareInVain reports whether a generic function may compare elements that cannot be compared.
func (c *Call) mayCompareInVain(named *types.Func) bool {
	isComparable := func(t *types.TypeParam) bool { return types.Comparable(t) }
	if !slices.ContainsFunc(slices.Collect(named.Origin().Signature().TypeParams().TypeParams()), isComparable) {
		return false
	}
	return slices.ContainsFunc(c.Parameters, func(v Value) bool {
		slice, isSlice := survey.Core(v.Type).(*types.Slice)
		return isSlice && !survey.SurelyCompares(slice.Elem())
	})
}
