package sema

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/ir"
)

func (c *checker) number(text string) *Expression {
	if value, t, isInteger := c.ParseInteger(text); isInteger {
		return c.constant(t, value.Uint64())
	}
	digits, t := c.splitFloat(text)
	if !isFloat(t) {
		return c.unknown(t, "the number `"+text+"`")
	}
	value, err := strconv.ParseFloat(digits, c.width(t))
	if err != nil && !errors.Is(err, strconv.ErrRange) {
		return c.unknown(ctype.Type{}, "the number `"+text+"`")
	}
	return c.constant(t, ir.FloatBits(c.Held(t), value))
}

// splitFloat returns a floating literal without its suffix, and the type which that gives it. The type is opaque for any other literal.
func (c *checker) splitFloat(text string) (string, ctype.Type) {
	text = strings.ToLower(strings.ReplaceAll(text, "'", ""))
	marks := ".e"
	if strings.HasPrefix(text, "0x") {
		marks = "p"
	}
	if !strings.ContainsAny(text, marks) || strings.Contains(text, "_") {
		return "", ctype.Type{}
	}
	for _, suffix := range [][2]string{{"f32", "_Float32"}, {"f64", "_Float64"}, {"f", "float"}, {"l", "long double"}} {
		if digits, hasSuffix := strings.CutSuffix(text, suffix[0]); hasSuffix {
			return digits, c.FromKeywords(strings.Fields(suffix[1])...)
		}
	}
	return text, c.FromKeywords("double")
}

// narrowedLiteral works out a cast such as `(double)1.5L`, which is how <float.h> spells its limits, or gives nil.
func (c *checker) narrowedLiteral(n *syntax.Node, to ctype.Type) *Expression {
	if n.Kind != syntax.Number || !isFloat(to) {
		return nil
	}
	digits, t := c.splitFloat(n.Name())
	if _, err := strconv.ParseFloat(digits, 64); err != nil || t.Name != "long double" || isFloat(t) {
		return nil
	}
	// The result must not depend on which of the two common formats `long double` has.
	extended, _, err := big.ParseFloat(digits, 0, 64, big.ToNearestEven)
	quadruple, _, _ := big.ParseFloat(digits, 0, 113, big.ToNearestEven)
	if err != nil || rounded(extended, c.Held(to)) != rounded(quadruple, c.Held(to)) {
		return nil
	}
	return c.constant(to, rounded(extended, c.Held(to)))
}

func (c *checker) character(text string) *Expression {
	if text[0] == '\'' {
		text = ctype.EscapeBytes(text)
	}
	value, t, isKnown := c.ParseChar(text)
	if !isKnown || !isInteger(t) {
		return c.unknown(t, "a character literal that is not well formed")
	}
	return c.constant(t, uint64(value))
}

func (c *checker) stringLiteral(tokens []syntax.Token) *Expression {
	var literals []string
	for _, t := range tokens {
		if t.Kind != cpp.String {
			return c.unknownText("`" + t.Text + "` is not declared")
		}
		if t.Undated {
			return c.unknownText("the time of the build is not known")
		}
		if t.Vague && c.options.Debug {
			return c.unknownText("the path by which the compiler reads the file is not known")
		}
		literals = append(literals, t.Text)
	}
	unit, units, isKnown := c.StringUnits(literals)
	if !isKnown || !isInteger(unit) {
		return c.unknownText("a string literal is not well formed")
	}
	size := unit.Bits / 8
	data := make([]byte, size*(len(units)+1))
	for i, u := range units {
		c.Encode(data[i*size:][:size], uint64(u))
	}
	return c.text(unit, string(data))
}

// text returns the array that holds some bytes. Equal literals share one, which is named
// after its content, so that a function's hash does not depend on the literals of others.
func (c *checker) text(unit ctype.Type, data string) *Expression {
	t := ctype.Type{Kind: ctype.Array, Elem: &unit, Length: int64(len(data) / (unit.Bits / 8))}
	if c.strings[data] == nil {
		digest := sha256.Sum256([]byte(data))
		c.strings[data] = c.newStatic(fmt.Sprintf(".text%x", digest[:4]), t)
		c.strings[data].Text = data
	}
	e := c.variable(c.strings[data])
	e.Object.Align = max(e.Object.Align, c.AlignOf(unit))
	e.Type = t
	return e
}

// unknownText returns a string that can be passed around, but not read.
func (c *checker) unknownText(reason string) *Expression {
	o := c.newStatic(c.function.name+".text", ctype.Type{Kind: ctype.Array, Elem: new(c.Char()), Variable: true})
	o.Unknown = reason
	return c.variable(o)
}
