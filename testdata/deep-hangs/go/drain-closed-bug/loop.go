package p

type Link struct{ Replies chan string }

func (s *Link) Close() { close(s.Replies) }

// Forget throws away the replies that nobody waited for.
func (s *Link) Forget() {
	for { // want nonterminating
		select {
		case <-s.Replies:
		default:
			return
		}
	}
}
