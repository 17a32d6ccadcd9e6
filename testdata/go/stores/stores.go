// Package stores has writes that reach a loop's variables under another name.
package stores

import (
	"encoding/json"
	"fmt"
)

type queue []int

func (q *queue) push(v int) { *q = append(*q, v) }
func (q *queue) pop()       { *q = (*q)[1:] }

func Requeues(jobs []int) {
	todo := queue(jobs)
	for len(todo) > 0 { // want not terminates
		job := todo[0]
		todo = todo[1:]
		if job%2 != 0 {
			todo.push(job)
		}
	}
}

func FillsAndDrains(n int) {
	var q queue
	for len(q) < n { // want terminates: n - len(q)
		q.push(0)
	}
	for len(q) > 0 { // want terminates: len(q)
		q.pop()
	}
}

func pad(s *string) { *s += " " }

func Pads(s string) {
	for len(s) > 0 { // want not terminates
		s = s[1:]
		pad(&s)
	}
}

func RestoresThroughAPointer(s []int) {
	whole, p := s, &s
	for len(s) > 0 { // want nonterminating
		s = s[1:]
		*p = whole
	}
}

func ReadsThroughAPointer(s []int) {
	whole, p := s, &s
	for len(*p) > 0 { // want nonterminating
		*p = (*p)[1:]
		s = whole
	}
}

var Pending queue

func RequeuesInAGlobal() {
	for len(Pending) > 0 { // want not terminates
		Pending = Pending[1:]
		Pending.push(1)
	}
}

type lanes struct{ fast, slow queue }

func RequeuesInAField(l *lanes) {
	for len(l.fast) > 0 { // want not terminates
		l.fast = l.fast[1:]
		l.fast.push(1)
	}
}

func RequeuesInEither(l *lanes, isUrgent bool) {
	lane := &l.slow
	if isUrgent {
		lane = &l.fast
	}
	for len(l.fast) > 0 { // want not terminates
		l.fast = l.fast[1:]
		lane.push(1)
	}
}

func RequeuesInAnElement(all [2]queue) {
	for len(all[0]) > 0 { // want not terminates
		all[0] = all[0][1:]
		all[0].push(1)
	}
}

func (q *queue) pushAll(n int) { // want terminates: n
	if n > 0 {
		q.push(n)
		q.pushAll(n - 1)
	}
}

func RequeuesByRecursion(todo queue) {
	for len(todo) > 0 { // want not terminates
		todo = todo[1:]
		todo.pushAll(1)
	}
}

func expand(depth int, out *[]int, count *int) { // want terminates: depth
	if depth <= 0 {
		return
	}
	*out = append(*out, depth)
	*count++
	expand(depth-1, out, count)
}

func CountsAfterAnAppend(n int) {
	var out []int
	for n > 0 { // want not terminates
		n--
		out = out[:0]
		expand(1, &out, &n)
	}
}

func label(depth int, names []string, last *string) { // want terminates: depth
	if depth > 0 {
		names[0] = "a"
		*last = "again"
		label(depth-1, names, last)
	}
}

func LabelsAfterAnElement(s string, names []string) {
	for len(s) > 0 { // want not terminates
		s = s[1:]
		label(1, names, &s)
	}
}

func Decodes(text []byte) {
	var page struct{ Left int }
	for page.Left = 1; page.Left > 0; { // want not terminates
		page.Left--
		json.Unmarshal(text, &page)
	}
}

func Scans(n int) {
	into := &n
	for n > 0 { // want not terminates
		n--
		fmt.Sscan("1", into)
	}
}

type node struct {
	next *node
	v    int
}

type list struct{ head, tail *node }

func RingInAStruct(v int) {
	n := &node{v: v}
	l := list{head: n, tail: n}
	l.tail.next = l.head
	for p := l.head; p != nil; p = p.next { // want not terminates
	}
}

type counted struct {
	size int
	head *node
}

func RingAfterACount() {
	n := &node{}
	l := counted{1, n}
	n.next = l.head
	for p := n; p != nil; p = p.next { // want not terminates
	}
}

func RingOfTwo() {
	a := &node{}
	b := &node{next: a}
	l := list{b, a}
	l.tail.next = l.head
	for p := l.head; p != nil; p = p.next { // want not terminates
	}
}

func RingOfOne() {
	n := &node{}
	n.next = n
	for p := n; p != nil; p = p.next { // want not terminates
	}
}

func RingOfVariables() {
	var a, b node
	a.next, b.next = &b, &a
	for p := &a; p != nil; p = p.next { // want not terminates
	}
}

func RingOfMany(size int) {
	var head, tail *node
	for range size { // want terminates
		n := &node{}
		if head == nil {
			head = n
		} else {
			tail.next = n
		}
		tail = n
	}
	if tail != nil {
		tail.next = head
	}
	for p := head; p != nil; p = p.next { // want not terminates
	}
}

func Rotates(head *node) {
	tail := head
	for tail.next != nil { // want unknown: conditional
		tail = tail.next
	}
	tail.next = head
	second := head.next
	head.next = nil
	for p := second; p != nil; p = p.next { // want unknown: conditional
	}
}

func Reverses(head *node) {
	var reversed *node
	for head != nil { // want unknown: conditional
		head.next, reversed, head = reversed, head, head.next
	}
	for p := reversed; p != nil; p = p.next { // want unknown: conditional
	}
}

func ListInAStruct(size int) {
	var l counted
	for l.size < size { // want terminates: size - l.size
		l = counted{l.size + 1, &node{next: l.head}}
	}
	for p := l.head; p != nil; p = p.next { // want terminates: length(p)
	}
}
