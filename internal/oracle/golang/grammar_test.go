package golang

// prelude is what all the programs of a batch share. Through it, a caller can make each input that the harness makes.
const prelude = `package random

import (
	"math"
	"math/bits"
	"strings"
	"unicode/utf8"
)

var _, _, _, _ = math.MaxInt, bits.Len, strings.Cut, utf8.RuneLen

type T struct {
	n, k int
	xs   []int
	next *T
}

var g, G int

func Set(n int)                             { g = n }
func Make(n, k int, xs []int) *T            { return &T{n: n, k: k, xs: xs} }
func Link(p, q *T)                          { p.next = q }
func Field(p *T) *int                       { return &p.n }
func (p *T) inc()                           { p.n++ }
func (p *T) dec() int                       { p.n--; return p.n }
func (p *T) pop()                           { p.xs = p.xs[1:] }
func (v T) lost()                           { v.n++ }
func (v T) get() int                        { return v.n }
func (v T) with(n int) T                    { v.n = n; return v }
func succ(n int) int                        { return n + 1 }
func both(a, b int) (int, int)              { return b, a }
func put(r *int, n int)                     { *r = n }
func tick() int                             { g++; return g }
func apply(f func())                        { f() }
func safely(a, b int) (c int)               { defer func() { recover() }(); c = a; return a / b }
func later(n int) (c int)                   { defer func() { c-- }(); return n + 1 }
func first(xs ...int) int                   { return xs[0] }
func drop(m map[int]int, k int)             { delete(m, k) }
func grow(m map[int]int)                    { m[len(m)] = 1 }
`

// widths are the types that `x` and `y` may have.
var widths = []string{"int8", "uint8", "int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64", "uint", "uintptr"}

// rules say what each $name may become. A %name is drawn once for a whole loop, and @ is the type of `x` and `y`.
// The generator itself expands $local, $call and $block. Code between « and » is only in the compiled copy.
var rules = map[string][]string{
	"i":     {"i", "i", "i", "j", "a", "a", "p.n", "p.n", "q.n", "v.n", "g", "G", "(*r)"},
	"n":     {"n", "n", "n", "b", "b", "p.k", "q.n", "v.k", "g", "len($xs)", "len($s)", "len($m)", "$big"},
	"w":     {"x", "x", "y"},
	"s":     {"s", "s", "t"},
	"xs":    {"xs", "xs", "ys", "p.xs"},
	"m":     {"m", "m", "o"},
	"p":     {"p", "q"},
	"k":     {"1", "1", "1", "2", "2", "3", "4", "7"},
	"one":   {"0", "1", "1", "len(t)"},
	"z":     {"0", "0", "1", "$k", "-$k"},
	"big":   {"5", "10", "16", "100", "127"},
	"text":  {`"a"`, `"a"`, `"ab"`, `""`, `"é"`, "t"},
	"order": {"<", "<", "<=", ">", ">=", "==", "!="},
	"below": {"<", "<", "<", "<=", "<=", "!="},
	"above": {">", ">", ">", ">=", "!="},
	"op":    {"+", "-", "*", "&", "|", "^", "&^"},
	"place": {"$i", "$i", "$i", "$i", "n", "b", "p.k", "$xs[$index]", "arr[$v&3]", "$m[$atom]", "p.next.n"},
	"index": {"0", "0", "1", "$v", "len(xs)-1"},
	"v":     {"$i", "$i", "$local", "$local", "n", "b"},
	"atom":  {"$v", "$v", "$z", "$n"},
	"e": {
		"$atom", "$atom", "$atom", "$atom", "$v + $k", "$v - $k", "$v $op $atom", "$v / $k", "$v % $k", "$v / $v", "$v % $v", "$v / -$k", "$v >> $k", "$v << $k",
		"$v >> $v", "-$v", "^$v", "int($w)", "int(@($v))", "min($atom, $v)", "max($v, $atom)", "$xs[$index]", "int($s[$index])", "arr[$v]", "$m[$atom]", "cap($xs)",
		"$call", "$call", "$v + $call", "strings.Index($s, $text)", "bits.Len(uint($v))", "bits.OnesCount8(uint8($w))", "bits.TrailingZeros16(uint16($v))",
		"bits.LeadingZeros32(uint32($w))", "copy($xs, $xs)«+spend(len(xs)+len(p.xs))»",
	},
	"helper": {"succ($atom)", "$p.dec()", "v.dec()", "$p.get()", "v.get()", "tick()", "safely($atom, $atom)", "later($atom)", "first($atom, $atom)", "first($xs...)"},
	"we":     {"$w", "$k", "$big", "$w $op $k", "$w $op $w", "$w >> $k", "$w << $k", "$w / $k", "$w % $k", "$w / $w", "-$w", "^$w", "@($v)", "$w << $w", "$w >> $w", "min($w, $big)", "max(x, y)"},
	"test": {
		"$v $order $atom", "$v $order $atom", "$v $order $z", "$v $order $z", "$v $order $e", "$w $order $we", "$v%2 == 0", "$w&1 == 0", "len($xs) $order $k", "len($s) $order $k",
		`$s == ""`, "s != t", "p == q", "$p != nil", "$xs == nil", "$m == nil", "r == &p.n", "strings.HasPrefix($s, $text)", "$s[0] == 'a'",
	},
	"cond": {"$test", "$test", "$test", "$test", "$test && $test", "$test || $test", "!($test)"},
	"simple": {
		"$place++", "$place--", "$i++", "$i--", "$place = $e", "$place = $e", "$place += $e", "$place -= $k", "$i, $place = $e, $e", "$i, $i = both($atom, $atom)", "_ = $e", "_ = $call",
		"$w = $we", "$w++", "$w--", "x, y = y, x", "$s = $s[$k:]", "$s = $s[:$v]", "$s += \"a\"«; spend(len(s)+len(t))»", "s, t = t, s", "$s = strings.TrimPrefix($s, $text)",
		"$xs = $xs[1:]", "$xs = $xs[:$v]", "xs = append(xs, $atom)", "p.xs = append(p.xs, 1)", "ys = append(xs[:0], $atom)", "xs, ys = ys, xs", "$xs = arr[:]", "$xs = nil", "$xs = make([]int, $v&7)",
		"$xs = []int{$atom, $atom}", "p = q", "p, q = q, p", "q = &v", "$p = &T{n: $atom, k: $atom}", "q = p.next", "v = *$p", "q.n, q.k = v.k, v.n", "v = v.with($atom)", "v = T{k: $atom}",
		"r = &$i", "r = &$xs[0]", "r = &arr[1]", "r = new(int)", "put(&$i, $e)", "put(r, $atom)", "$p.inc()", "v.inc()", "v.lost()", "$p.lost()", "$p.pop()", "apply($p.inc)", "apply(func() { $i = $atom })",
		"func() { $i-- }()", "delete($m, $atom)", "$m[$atom] = 1", "o = m", "$m = map[int]int{$v: 1, $v: 2}", "clear($m)", "grow($m)", "drop($m, $atom)", "clear($xs)«; spend(len(xs)+len(p.xs))»",
	},
	"start": {"0", "0", "a", "$atom", "$atom"},
	"defer": {"defer func() { recover() }()", "defer func() { if recover() != nil { $i = $atom; res = $z } }()", "defer func() { $i-- }()", "defer func() { res += $z }()", "defer $p.inc()"},
	"up":    {"%i++", "%i++", "%i++", "%i += $k", "%i += $k", "%i += $e", "%i = succ(%i)", "%i = later(%i)", "%i *= 2", "%i = min(%i+$k, %n)", "put(&%i, %i+1)", "func() { %i++ }()", "%i |= %i + 1"},
	"down":  {"%i--", "%i--", "%i -= $k", "%i -= $e", "%i /= 2", "%i >>= $k", "%i &= %i - 1", "%i = max(%i-$k, 0)", "%i = safely(%i, 2)", "%i %= $v", "%i >>= $v"},
}

// shape is a loop's test, and a step that tends to make it fail.
type shape struct{ test, step string }

var shapes = []shape{
	{"%i $below %n", "$up"}, {"%i $below %n", "$up"}, {"%i $below %n", "$up"}, {"%i <= n", "%i++"}, {"%i < b", "%i += $k"},
	{"%i $above $z", "$down"}, {"%i $above $z", "$down"}, {"%i $above %n", "$down"},
	{"i < j", "i, j = i+1, j - $z"}, {"a < b", "if h := (a + b) / 2; $test { a = h + 1 } else { b = h }"}, {"a < b", "if h := int(uint(a+b) >> 1); $test { a = h + $z } else { b = h }"},
	{"x $below y", "x++"}, {"x $below y", "x += $k"}, {"x $below $big", "x += $k"}, {"x $above y", "x -= $k"}, {"%w $above 0", "%w--"}, {"%w $above 0", "%w >>= $k"},
	{"%w != 0", "%w <<= $k"}, {"%w != 0", "%w &= %w - 1"}, {"%w $above 0", "%w /= $k"}, {"x $below y", "x *= 2"}, {"y != 0", "x, y = y, x%y"}, {"%w $order $we", "%w = $we"},
	{"int(%w) $below %n", "%w++"}, {"%w $above 0", "%w >>= $w"}, {"%w&$k != 0", "%w += $k"}, {"%w != 0", "%w &^= 1 << bits.TrailingZeros64(uint64(%w))"}, {"bits.Len64(uint64(%w)) > $z", "%w >>= 1"},
	{"len(%xs) $above 0", "%xs = %xs[$k:]"}, {"len(%xs) > 0", "%xs = %xs[:len(%xs)-1]"}, {"len(%xs) > $z", "%xs = %xs[len(%xs)/2:]"}, {"len(%xs) > 0", "%xs = %xs[min($v, len(%xs)):]"},
	{"len(%xs) $below %n", "%xs = append(%xs, $atom)"}, {"len(xs) > 0", "xs = xs[copy(ys, xs):]«; spend(len(ys))»"}, {"%xs[%i] != $z", "$up"}, {"%xs[0] $above 0", "%xs[$index]--"}, {"arr[1] $below $big", "arr[$v&1]++"},
	{`%s != ""`, "%s = %s[1:]"}, {"len(%s) > 0", "%s = %s[$v:]"}, {"len(%s) $below %n", `%s += "ab"«; spend(len(%s))»`}, {"%i < len(%s) && %s[%i] == 'a'", "$up"},
	{"strings.HasPrefix(s, $text)", "s = strings.TrimPrefix(s, $text)"}, {"strings.HasPrefix(s, t)", "s = s[len(t):]"}, {`s != ""`, "_, s, _ = strings.Cut(s, $text)"}, {`s != ""`, "s, _, _ = strings.Cut(s, $text)"},
	{"len(s) > 0", "if h := strings.Index(s, $text); h >= 0 { s = s[h+$one:] } else { s = \"\" }"}, {"len(s) $above 0", "s = s[strings.Index(s, $text)+1:]"},
	{"len(%s) $above 0", "{ _, h := utf8.DecodeRuneInString(%s); %s = %s[h:] }"}, {"%i $below len(%s)", "{ _, h := utf8.DecodeRuneInString(%s[%i:]); %i += h }"},
	{"p.n $below %n", "$p.inc()"}, {"v.get() $below %n", "v.inc()"}, {"v.n < %n", "v.lost()"}, {"v.n < %n", "v = v.with(v.n + $z)"}, {"p.dec() $above 0", "q.n += $z"}, {"len(p.xs) > 0", "$p.pop()"},
	{"p.n < q.n", "p.n++"}, {"%p != nil", "%p = %p.next"}, {"tick() $below %n", "$simple"}, {"$call $above 0", "$down"}, {"%i $below %n", "_ = $call"},
	{"len(%m) > 0", "delete(%m, $atom)"}, {"len(%m) $below $big", "%m[$v] = 1"}, {"len(%m) > 0", "clear($m)"}, {"$cond", "$simple"},
}

// counted are the headers of loops with a variable of their own, which is #.
var counted = []struct{ init, test, step string }{
	{"# := $start", "# $below %n", "#++"}, {"# := 0", "# < $big", "# += $k"}, {"# := $start", "# $below %n", "# += $k"}, {"# := %n", "# $above 0", "#--"}, {"# := 1", "# $below %n", "# <<= 1"},
	{"# := 0", "# $below %n", "#, r = #+1, &#"}, {"# := 0", "# < $big", "put(&#, #+$z)"},
	{"# := @(0)", "# $below y", "#++"}, {"# := x", "# $above 0", "# -= $k"}, {"# := @($big)", "# $above 0", "#--"}, {"# := @($k)", "# != 0", "# <<= 1"},
}

// ranges have a header, in which # is a key, and a step.
var ranges = []shape{
	{"# := range %i", "$i++"}, {"# := range $big", "# -= $k"}, {"# := range %w", "%w++"}, {"# := range %xs", "%xs = append(%xs, #)"}, {"_, # := range %xs", "$simple"},
	{"# := range %s", "$simple"}, {"_, # := range %s", "$simple"}, {`# := range "aé\xffb"`, "$simple"}, {"# := range arr", "$simple"}, {"_, # := range &arr", "arr[3]++"}, {"# := range %xs[:$k]", "$simple"},
	{"# := range %m", "delete($m, #)"}, {"# := range %m", "$m[#]++"}, {"# := range %m", "$m[#+$k] = 1"}, {"# := range %m", "delete($m, #); $m[#] = 1"}, {"# := range %m", "$simple"},
	{"%i = range $big", "$simple"}, {"range %xs", "$simple"},
}

// descents have the test under which a function calls itself, and an argument that it changes.
var descents = []struct{ test, parameter, argument string }{
	{"a $above 0", "a", "a - $k"}, {"a > 0", "a", "a / 2"}, {"a $below n", "a", "a + $k"}, {"x $above 0", "x", "x - $k"}, {"x $below y", "x", "x + 1"}, {"x != 0", "x", "x >> 1"},
	{"len(xs) > 0", "xs", "xs[1:]"}, {"len(s) > 0", "s", "s[len(s)/2:]"}, {"p != nil", "p", "p.next"}, {"p.dec() > 0", "q", "$p"}, {"$cond", "a", "$e"},
}
