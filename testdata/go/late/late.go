// Package late has loops that panic only after more rounds than a replay makes, each with a twin that never does.
package late

import (
	"fmt"
	"io"
	"slices"
	"strings"
)

const far = 100000

func Channel() {
	for n := far; ; n-- { // want not nonterminating
		_ = make(chan int, n/100)
	}
}

func SmallChannel() {
	for { // want nonterminating
		_ = make(chan int, 8)
	}
}

func Row() (sum int) {
	row := new([2]int)
	for i := 0; ; i++ { // want not nonterminating
		if i == far {
			row = nil
		}
		for _, v := range row { // want terminates
			sum += v
		}
	}
}

func Lookup(key any) {
	seen := map[any]bool{}
	for i := 0; ; i++ { // want not nonterminating
		if key = 1; i == far {
			key = []int{1}
		}
		_ = seen[key]
	}
}

func Insert(key any) {
	seen := map[any]bool{}
	for i := 0; ; i++ { // want not nonterminating
		if key = 1; i == far {
			key = []int{1}
		}
		seen[key] = true
	}
}

func Delete(key any) {
	seen := map[any]bool{}
	for i := 0; ; i++ { // want not nonterminating
		if key = 1; i == far {
			key = []int{1}
		}
		delete(seen, key)
	}
}

func PlainKey() {
	seen := map[any]bool{}
	for i := 0; ; i++ { // want nonterminating
		_ = seen[i]
	}
}

func NilMap() {
	seen := map[int]bool{}
	for i := 0; ; i++ { // want not nonterminating
		if i == far {
			seen = nil
		}
		seen[0] = true
	}
}

func Compare(key any) {
	for i := 0; ; i++ { // want not nonterminating
		if key = 1; i == far {
			key = []int{}
		}
		other := key
		_ = key == other
	}
}

func CompareFields() {
	var a struct{ key any }
	for i := 0; ; i++ { // want not nonterminating
		if i == far {
			a.key = []int{}
		}
		b := a
		_ = a == b
	}
}

func Sentinel(err error) {
	for i := 0; ; i++ { // want nonterminating
		_ = err == io.EOF
	}
}

func quotient[T int | float64](x, y T) T { return x / y }

func Divide() {
	for n := far; ; n-- { // want not nonterminating
		quotient(1, n)
	}
}

func Contains(key any) {
	for i := 0; ; i++ { // want not nonterminating
		if key = 1; i == far {
			key = []int{i}
		}
		_ = slices.Contains([]any{key}, key)
	}
}

func ContainsNumber() {
	for i := 0; ; i++ { // want nonterminating
		_ = slices.Contains([]int{1}, i)
	}
}

func Builder() {
	for i := 0; ; i++ { // want not nonterminating
		var text *strings.Builder
		if i < far {
			text = new(strings.Builder)
		}
		text.WriteString("")
	}
}

func Writer() {
	var w io.Writer = new(strings.Builder)
	for i := 0; ; i++ { // want not nonterminating
		if i == far {
			w = nil
		}
		fmt.Fprint(w)
	}
}

func Reader() {
	r := strings.NewReader("")
	for i := 0; ; i++ { // want nonterminating
		r.Len()
	}
}
