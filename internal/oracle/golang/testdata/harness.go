// This file is compiled with each batch. It reads requests, and writes what came of each, as JSON.
package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"runtime"
	"strconv"
	"strings"
)

type request struct {
	Function         string
	Seed             uint64
	Limit            int
	Notes, IsWitness bool
	Given            map[string]string
	// HasZeros makes all that is not Given 0, as it is in a run of the search.
	HasZeros bool
}

type state map[string]string

type run struct {
	Outcome, Inputs string
	Returns         map[int]int
	Stuck           int
	States          map[int]state
	IsCyclic        bool
}

var (
	asked  request
	result run
	fuel   int
	depths map[int]*visit
)

// visit is one stay in a loop, or all the open calls of a function.
type visit struct {
	site, heads int
	states      map[int]state
}

// stop ends the run in a way that no recover can undo.
func stop(outcome string) {
	if result.Outcome == "" {
		result.Outcome = outcome
	}
	runtime.Goexit()
}

// spend charges for work on something of a length.
func spend(length int) int { fuel -= length / 64; return 0 }

func enter(site int) *visit { return &visit{site: site} }

func descend(site int) *visit {
	if depths[site] == nil {
		depths[site] = enter(site)
	}
	return depths[site]
}

func (v *visit) ascend() { v.heads-- }

func (v *visit) goBack() { result.Returns[v.site] = max(result.Returns[v.site], v.heads) }

// arrive counts an arrival at the head, and reports false if the state is to be noted.
func (v *visit) arrive() bool {
	v.goBack()
	v.heads++
	if fuel--; fuel < 0 {
		stop("unfinished")
	}
	const ends = 16
	return v.heads < asked.Limit && !(asked.Notes && (v.heads <= ends || v.heads&(v.heads-1) == 0 || v.heads > asked.Limit-ends))
}

func (v *visit) note(s state, locals ...any) bool {
	for i := 0; i < len(locals); i += 2 {
		s[locals[i].(string)] = fmt.Sprint(locals[i+1])
	}
	if v.states == nil {
		v.states = map[int]state{}
	}
	if v.states[v.heads] = s; v.heads >= asked.Limit {
		result.Stuck, result.States = v.site, v.states
		stop("endless")
	}
	return true
}

func stateOf(a, b, n, i, j int, x, y any, s, t string, xs, ys []int, p, q *T, v T, r *int, m, o map[int]int) state {
	all := state{"x": fmt.Sprint(x), "y": fmt.Sprint(y)}
	numbers := map[string]int{
		"a": a, "b": b, "n": n, "i": i, "j": j, "g": g, "G": G,
		"len(s)": len(s), "len(t)": len(t), "len(xs)": len(xs), "len(ys)": len(ys), "len(m)": len(m), "len(o)": len(o),
	}
	for name, p := range map[string]*T{"p": p, "q": q, "v": &v} {
		if p != nil {
			numbers[name+".n"], numbers[name+".k"], numbers["len("+name+".xs)"] = p.n, p.k, len(p.xs)
		}
	}
	if r != nil {
		numbers["*r"] = *r
	}
	for name, n := range numbers {
		all[name] = fmt.Sprint(n)
	}
	return all
}

// inputs are the arguments of a run. Each function converts x and y to its own type.
type inputs struct {
	*rand.Rand
	unused        map[string]string
	isExtreme     bool
	spelt         []string
	a, b, n, x, y int
	s, t          string
	xs, ys        []int
	p, q          *T
	v             T
	r             *int
	m, o          map[int]int
}

var extremes = []int{math.MaxInt, math.MaxInt, math.MinInt, math.MaxInt32, math.MinInt32, math.MaxUint32, 127, -128, 255, 32767, -32768, 65535}

func (in *inputs) say(format string, values ...any) {
	in.spelt = append(in.spelt, fmt.Sprintf(format, values...))
}

// given returns what the witness says of a name, or else another value.
func (in *inputs) given(name string, otherwise int) int {
	n, isNumber := new(big.Int).SetString(in.unused[name], 10)
	if character, err := strconv.Unquote(in.unused[name]); err == nil && len(character) == 1 {
		n, isNumber = big.NewInt(int64(character[0])), true
	}
	if !isNumber && asked.HasZeros {
		return 0
	} else if !isNumber {
		return otherwise
	}
	delete(in.unused, name)
	if n.IsInt64() {
		return int(n.Int64())
	}
	return int(n.Uint64())
}

// unlessZero is for a random number that no witness names.
func unlessZero(n int) int {
	if asked.HasZeros {
		return 0
	}
	return n
}

func element(name string, i int) string { return fmt.Sprintf("%s[%d]", name, i) }

func (in *inputs) number(name string) int {
	n := in.IntN(14) - 3
	if in.isExtreme && in.IntN(3) > 0 {
		// One end for most of a run's numbers, so that a counter is often near its bound.
		n = extremes[(int(asked.Seed/3)+in.IntN(5)/4)%len(extremes)] + []int{0, 0, 0, -1, -2, -5, 1, 2}[in.IntN(8)]
	}
	n = in.given(name, n)
	in.say("%s = %d", name, n)
	return n
}

func (in *inputs) length(name string) int {
	n := in.given("len("+name+")", in.IntN(6))
	if n < 0 || n > 1<<16 {
		stop("too large")
	}
	return n
}

// says reports whether the witness gives a name some value.
func (in *inputs) says(name, value string) bool {
	if in.unused[name] != value {
		return false
	}
	delete(in.unused, name)
	return true
}

func (in *inputs) text(name string) string {
	if whole, err := strconv.Unquote(in.unused[name]); err == nil && in.says(name, in.unused[name]) {
		in.say("%s = %.20q", name, whole)
		return whole
	}
	n, text := in.length(name), []byte{}
	for len(text) < n {
		text = append(text, []string{"a", "a", "a", "b", "é", "\xff", "世"}[in.IntN(7)]...)
	}
	for i := range n {
		text[i] = byte(in.given(element(name, i), int(text[i])))
	}
	in.say("%s = %.20q", name, text[:n])
	return string(text[:n])
}

func (in *inputs) slice(name string) []int {
	n := in.length(name)
	xs := make([]int, n, n+unlessZero(in.IntN(3)))
	for i := range xs {
		xs[i] = in.given(element(name, i), in.IntN(6)-1)
	}
	if isMade := in.says(name, "non-nil"); n == 0 && in.IntN(2) == 0 && !isMade {
		xs = nil
	}
	in.say("%s = %#v (cap %d)", name, xs[:min(n, 8)], cap(xs))
	return xs
}

func (in *inputs) table(name string) map[int]int {
	m := map[int]int{}
	in.says(name, "non-nil")
	for n, key := in.length(name), -2; len(m) < n; m[key] = unlessZero(in.IntN(4)) {
		key += 1 + in.IntN(2)
	}
	in.say("%s = %.80s", name, fmt.Sprint(m))
	return m
}

// record has some more behind it. For a witness, no pointer is nil unless it says so.
func (in *inputs) record(name string, more int) *T {
	if in.says(name, "nil") {
		in.say("%s = nil", name)
		return nil
	}
	in.says(name, "non-nil")
	p := &T{n: in.number(name + ".n"), k: in.number(name + ".k"), xs: in.slice(name + ".xs")}
	if more > 0 {
		p.next = in.record(name+".next", more-1)
	} else if asked.IsWitness {
		p.next = &T{}
		p.next.next = p.next
	}
	return p
}

func (in *inputs) fill() {
	in.a, in.b, in.n, in.x, in.y, g, G = in.number("a"), in.number("b"), in.number("n"), in.number("x"), in.number("y"), in.number("g"), in.number("G")
	in.s, in.t, in.xs, in.ys, in.m, in.o = in.text("s"), in.text("t"), in.slice("xs"), in.slice("ys"), in.table("m"), in.table("o")
	in.p, in.q, in.v, in.r = in.record("p", 1), in.record("q", 1), *in.record("v", 0), new(in.number("*r"))
	if len(in.unused) > 0 {
		in.spelt = []string{fmt.Sprint(in.unused)}
		stop("not understood")
	}
	if asked.IsWitness {
		return
	}
	for _, change := range []struct {
		oneIn int
		text  string
		make  func()
	}{
		{8, "p.next = p", func() { in.p.next, result.IsCyclic = in.p, true }},
		{4, "q = p", func() { in.q = in.p }},
		{5, "r = &p.n", func() { in.r = &in.p.n }},
		{8, "r = &G", func() { in.r = &G }},
		{4, "ys = xs", func() { in.ys = in.xs }},
		{8, "xs = append(xs, 1); r = &xs[0]", func() { in.xs = append(in.xs, 1); in.r = &in.xs[0] }},
		{6, "p.xs = xs", func() { in.p.xs = in.xs }},
		{16, "m = nil", func() { in.m = nil }},
		{3, "o = m", func() { in.o = in.m }},
		{6, "t = s", func() { in.t = in.s }},
		{20, "q = nil", func() { in.q = nil }},
	} {
		if in.IntN(change.oneIn) == 0 {
			change.make()
			in.say("%s", change.text)
		}
	}
}

func main() {
	requests, runs := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout)
	for {
		asked = request{}
		if requests.Decode(&asked) != nil {
			return
		}
		result, fuel, depths = run{Returns: map[int]int{}}, 40*asked.Limit, map[int]*visit{}
		in := &inputs{Rand: rand.New(rand.NewPCG(asked.Seed, 1)), unused: maps.Clone(asked.Given), isExtreme: asked.Seed%3 == 0}
		done := make(chan struct{})
		go func() {
			defer close(done)
			defer func() {
				if recover() != nil && result.Outcome == "" {
					result.Outcome = "panics"
				}
			}()
			in.fill()
			functions[asked.Function](in)
			stop("returns")
		}()
		<-done
		if asked.Notes || asked.IsWitness {
			result.Inputs = strings.Join(in.spelt, "; ")
		}
		runs.Encode(result)
	}
}
