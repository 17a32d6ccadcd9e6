package survey

import "sync"

// memo keeps the answers to one question about a package, which all its files ask. Its zero value is ready, and it is safe for concurrent use.
type memo[Key comparable, Answer any] struct{ answers sync.Map }

func (m *memo[Key, Answer]) get(key Key, find func() Answer) Answer {
	answer, isKnown := m.answers.Load(key)
	if !isKnown {
		answer, _ = m.answers.LoadOrStore(key, find())
	}
	return answer.(Answer)
}
