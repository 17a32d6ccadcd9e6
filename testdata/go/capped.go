package examples

// The length of a slice whose elements may take no room is capped only by the greatest int. No proof may count up to that.

type pile[T any] struct{ items []T }

func (p *pile[T]) push(v T) { p.items = append(p.items, v) }

func pushTo[T any](s *[]T, v T) { *s = append(*s, v) }

func PushesWithoutAStep(p *pile[int], step int) {
	for i := 0; i < 10; i += step { // want not terminates
		p.push(i)
	}
}

func PushesAPath(p *pile[int], parent []int, v int) {
	for v != 0 { // want not terminates
		p.push(v)
		v = parent[v]
	}
}

func PushesThroughAPointer(s *[]int, step int) {
	for i := 0; i < 5; i += step { // want not terminates
		pushTo(s, 1)
	}
}

func PushesNothing(s []struct{}, step int) {
	for i := 0; i < 5; i += step { // want not terminates
		s = append(s, struct{}{})
	}
}

func CountsItsPushes(parent []int, v int) {
	var s []struct{}
	for n := 0; v != 0; v = parent[v] { // want not terminates
		s = append(s[:n], struct{}{})
		n = len(s)
	}
}

func PushesAsItRecurs(p *pile[int], n int) { // want not terminates
	if n != 0 {
		p.push(n)
		PushesAsItRecurs(p, n)
	}
}

func AppendsAsItRecurs(s []int, n int) { // want not terminates
	if n != 0 {
		AppendsAsItRecurs(append(s, n), n)
	}
}

func AppendsUpToABound(s []struct{}, n int) {
	for len(s) < n { // want terminates
		s = append(s, struct{}{})
	}
}

func PushesAsItCounts(p *pile[int], n int) {
	for i := 0; i < n; i++ { // want terminates: n - i
		p.push(i)
	}
	// For a negative `n`, memory runs out before the counter comes round.
	for i := 0; i != n; i++ { // want not terminates
		p.push(i)
	}
}
