package while

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"lariat/analysis/internal/program"
	"lariat/internal/source"
)

const everyForm = `int i, n := 3; real r = .5; bool b // one
havoc i , n  assume i ≥ 0 ∧ ¬ b /* two */ step r ′ < r - 1.0 ==> b ' != b
while ( i < n && * ) { if i % 2 == 0 { i ++ continue } else if * == b { break } else { return ; }
i , r := - i div 2 , r / 3 * * ; n -= 1 n *= 2 r += i -- 1 n -- skip }`

// checkLower holds for every text.
func checkLower(t *testing.T, text string) {
	t.Helper()
	unit := Lower(t.Context(), text)
	if (len(unit.Errors) == 0) != (len(unit.Functions) == 1) || len(unit.Errors) > maxErrors {
		t.Fatalf("%q: %d functions, errors %v", text, len(unit.Functions), unit.Errors)
	}
	for _, err := range unit.Errors {
		if err.Span.Start > err.Span.End || err.Span.End > len(text) || strings.ContainsAny(err.Message, "\r\n") ||
			strings.Contains(err.Message, " ``") || !utf8.ValidString(err.Message) {
			t.Fatalf("%q: bad error %v", text, err)
		}
	}
	for _, function := range unit.Functions {
		checkCyclesPassHeads(t, function)
	}
	checkAgreesWithGrammar(t, text)
}

func checkAgreesWithGrammar(t *testing.T, text string) {
	t.Helper()
	code := slices.DeleteFunc(slices.Collect(scan(text)), func(t token) bool { return t.kind == "comment" })
	mistake := firstMistake(text, code)
	if mistake != nil && (strings.Contains(mistake.Message, "limit") || strings.Contains(mistake.Message, "`*/`")) {
		return // the grammar has no limits, and can read an open comment as a division by `*`
	}
	tree, err := runParser(t.Context(), text)
	if err != nil {
		t.Fatal(err)
	}
	defer tree.Close()
	if root := tree.RootNode(); root.HasError() != (mistake != nil) {
		t.Fatalf("%q: the mistake is %v, but the tree is %s", text, mistake, root.ToSexp())
	}
}

func checkCyclesPassHeads(t *testing.T, function *program.Function) {
	t.Helper()
	done, started := map[*program.Block]bool{nil: true}, map[*program.Block]bool{}
	var visit func(*program.Block)
	visit = func(b *program.Block) {
		if done[b] {
			return
		}
		if started[b] {
			t.Fatal("a cycle avoids every loop's head")
		}
		started[b] = true
		visit(b.Then)
		visit(b.Else)
		done[b] = true
	}
	for _, loop := range function.Loops {
		done[loop.Head] = true
	}
	visit(function.Entry)
	for _, loop := range function.Loops {
		visit(loop.Head.Then)
		visit(loop.Head.Else)
	}
}

func TestDamagedPrograms(t *testing.T) {
	mustLower(t, everyForm)
	words := strings.Split(everyForm, " ")
	random := rand.New(rand.NewPCG(1, 3))
	for range 3000 {
		damaged := slices.Clone(words)
		switch at, other := random.IntN(len(words)), words[random.IntN(len(words))]; random.IntN(4) {
		case 0:
			damaged[at] = ""
		case 1:
			damaged[at] = other
		case 2:
			damaged[at] += other
		default:
			damaged = damaged[:at]
		}
		checkLower(t, strings.Join(damaged, " "))
	}
}

func TestEveryShortProgram(t *testing.T) {
	words := strings.Fields(`x 1 * - -- ! ' = == *= , ; ( ) {} int havoc assume if else skip div`)
	var extend func(text string, more int)
	extend = func(text string, more int) {
		if checkAgreesWithGrammar(t, text); more > 0 {
			for _, word := range words {
				extend(text+word+" ", more-1)
			}
		}
	}
	extend("", 3)
}

func FuzzLower(f *testing.F) {
	f.Add([]byte(everyForm))
	for text := range mistakes(f) {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		// Longer texts only slow the grammar's recovery from errors.
		if text, err := source.Decode(data); err == nil && len(text) < 4<<10 {
			checkLower(t, text)
		}
	})
}
