// Package closures has literals that call the function which made them.
package closures

type Dir struct {
	Last   *Dir
	Expand func()
}

func NewDir(depth int) *Dir {
	d := &Dir{}
	d.Expand = func() {
		for depth > 0 { // want not terminates
			d.Last = NewDir(depth - 1)
		}
	}
	return d
}

func Stepper(n int) func() {
	left := n
	return func() {
		for left > 0 { // want not terminates
			respawn(left)
		}
	}
}

func respawn(n int) { Stepper(n - 1) }

func Nested(n int) func() func() {
	return func() func() {
		return func() {
			for n > 0 { // want not terminates
				Nested(0)
			}
		}
	}
}

func Counter(n int) func() {
	return func() {
		for i := 0; i < n; i++ { // want terminates: n - i
			Counter(n + 1)
		}
	}
}
