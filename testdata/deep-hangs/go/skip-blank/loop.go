package p

func Letters(s string) (n int) {
	for i := 0; i < len(s); { // want nonterminating
		if s[i] == ' ' {
			continue
		}
		n++
		i++
	}
	return n
}
