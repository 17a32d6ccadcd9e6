// This program has calls that change what the rest of their statement reads. The language leaves the order open, and the compiler fixes it.
package main

type pair struct{ a, b int }

func (p pair) sum(n int) int { return p.a + p.b + n }

var (
	n    int
	s    []int
	m    map[int]int
	p    *pair
	text string
	held any
	f    func(int) int
)

var digits [200]byte

func change() int {
	n++
	was := n
	s, m, p = []int{n, n * 2, n * 3}, map[int]int{0: n, 1: -n}, &pair{n, n}
	text, held, f = text+"x", n, func(int) int { return was }
	return 1
}

func next() int { change(); return n }

func set(to *pair) bool { to.a++; return true }

func filled() (pair, bool) {
	var v pair
	return v, set(&v)
}

func first(all ...int) int { return all[0] }

func firstOf(all ...any) any { return all[0] }

func main() {
	change()
	v, _ := filled()
	println(v.a, n+change(), n*2+change()+n)
	println(s[0]+change(), s[n%3]+change(), m[0]+change(), p.a+change(), s[change()], m[change()])
	println(len(text)+change(), text[len(text)-1:]+string(rune('0'+change())), text+string(rune('0'+change())), held.(int)+change())
	println(first(n, change()), first(n)+change(), n+first(change(), 2), f(change()), p.sum(change()))
	println(pair{n, change()}.a, []int{n, change()}[0], [2]pair{{n, 0}, {change(), 0}}[0].a, map[int]int{0: n, 1: change()}[0])
	println((&pair{n, change()}).a)
	println(firstOf(n, change()).(int), firstOf(v, set(&v)).(pair).a, firstOf(*p, change()).(pair).a)
	println(s[:2][0]+change(), append(s, change())[0], min(n, 1000)+change(), []byte(text)[change()], n < 1000 && change() > 0, n)
	println(firstOf(n == n*change(), change()).(bool), firstOf(p.a == next(), change()).(bool), firstOf(s[0] < next(), change()).(bool))
	println(firstOf(pair{n, 0}, change()).(pair).a, firstOf("0123456789"[n%10], change()).(byte))
	println(len(digits[p.a:next()]), len(digits[n:next()]), len(digits[n-1:next()]))
	low, high := p.a, next()
	println(len(digits[low:high]))
	n += change()
	s[0] = change()
	println(n, s[0])
	p.a += change()
	println(p.a)
	m[0] = change()
	println(m[0])
	a, b := n, change()
	s[1], n = n, change()+50
	println(a, b, s[1], n)
	switch n {
	case n - change() + 1:
		println("the subject is read last")
	}
	c := make(chan int, 1)
	select {
	case c <- n:
	case chan int(nil) <- change():
	}
	println(<-c)
	defer println(n, change())
}
