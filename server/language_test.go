package server

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func (b *buffer) tokens() (all []string) {
	var result struct{ Data []int }
	b.call("textDocument/semanticTokens/full", b.params(object{}), &result)
	var at position
	for token := range slices.Chunk(result.Data, 5) {
		if token[0] > 0 {
			at = position{Line: at.Line + token[0]}
		}
		at.Character += token[1]
		all = append(all, tokenLegend().TokenTypes[token[3]]+" "+b.slice(textRange{at, position{at.Line, at.Character + token[2]}}))
	}
	return all
}

func TestSemanticTokens(t *testing.T) {
	b := start(t, setup{}).open("a.while", "int é; /* 😀\r\n\r\n b */ assume é ≥ 10;")
	equal(t, b.tokens(), []string{
		"type int", "variable é", "comment /* 😀", "comment  b */", "keyword assume", "variable é", "operator ≥", "number 10",
	})
	contains(t, strings.Join(b.replace("10", "").tokens(), ","), "keyword assume")
}

func TestDocumentSymbols(t *testing.T) {
	const text = "while (a >\n  0) {\n  while (b > 0) { b--; }\n  a--;\n}while (c > 0) { c--; }"
	type symbol struct {
		Name     string
		Children []symbol
	}
	symbols := func(capabilities string) (all []symbol) {
		b := start(t, setup{capabilities: capabilities, newProver: always(proved)}).open("a.while", text)
		b.call("textDocument/documentSymbol", b.params(object{}), &all)
		return all
	}
	equal(t, symbols(fullSupport), []symbol{{"while (a > 0)", []symbol{{Name: "while (b > 0)"}}}, {Name: "while (c > 0)"}})
	equal(t, symbols("{}"), []symbol{{Name: "while (a > 0)"}, {Name: "while (b > 0)"}, {Name: "while (c > 0)"}})
}

func TestCompletion(t *testing.T) {
	c := start(t, setup{newProver: always(proved)})
	for text, want := range map[string]string{
		"int count; step größe' > count; cou|":  "count größe " + statementWords,
		"x := 1; while (x > |":                  "x " + statementWords,
		"x := 1; /* a */|":                      "x " + statementWords,
		"x := 1; // prose |":                    "",
		"x := 1; /* lariat: | */":               "",
		"x := 1;\n// lariat: de|\n":             "decreases invariant ignore",
		"x := 1;\n//lariat: decreases lex(|\n":  "x " + rankingWords,
		"x := 1;\n// lariat: invariant | > 0\n": "x",
	} {
		b := c.open("a.while", strings.Replace(text, "|", "", 1))
		var items []struct{ Label string }
		c.call("textDocument/completion", b.params(object{"position": positionAt(text, strings.Index(text, "|"))}), &items)
		var labels []string
		for _, item := range items {
			labels = append(labels, item.Label)
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestCIsLeftToItsUsualTooling(t *testing.T) {
	b := start(t, setup{newProver: always(proved)}).open("a.c", "void f(int x) { while (x > 0) x--; }")
	for _, method := range []string{"completion", "documentSymbol", "semanticTokens/full"} {
		var result any
		b.call("textDocument/"+method, b.params(object{"position": position{}}), &result)
		equal(t, result, nil)
	}
}

// The client fails the test if the server panics, or if edits overlap.
func TestEveryFeatureOnHalfTypedText(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	pieces := []string{
		"\n", "\r\n", " ", "\t", "/* 😀\n */", "// lariat: ignore\n", "// lariat: decreases x\n", "// lariat:", "{", "}", "é", "\\\n",
		"while (x > 0) { x--; }", "while (y > 0) { while (x > 0) { x--; } }",
	}
	c := start(t, setup{options: object{"timeout": "200ms"}})
	for round := range 300 {
		var text strings.Builder
		for range 1 + random.IntN(6) {
			text.WriteString(pieces[random.IntN(len(pieces))])
		}
		name, content := fmt.Sprint(round, ".while"), []string{"", byteOrderMark}[random.IntN(2)]+text.String()
		if round%2 == 1 {
			name, content = fmt.Sprint(round, ".c"), "void f(int x, int y) {"+text.String()+"\n}"
		}
		b := c.open(name, content)
		before := b.awaitStatus("every proof", func(st status) bool { return st.Pending == 0 })
		b.tokens()
		b.hints()
		c.call("textDocument/documentSymbol", b.params(object{}), nil)
		at := position{random.IntN(4), random.IntN(30)}
		for _, method := range []string{"hover", "completion", "codeAction"} {
			c.call("textDocument/"+method, b.params(object{"position": at, "range": textRange{End: at}, "context": object{}}), nil)
		}
		if slices.Contains(titles(b.offers("", object{})), insertAll) {
			after := b.choose("", insertAll).save().awaitStatus("the edit", func(status) bool { return true })
			if after.Loops != before.Loops || after.Ignored != before.Ignored || after.Errors > 0 {
				t.Errorf("comments turned %q into %q", content, b.text)
			}
		}
		b.close()
	}
}
