package forms

func Greatest[T int64 | uint64](x, y T) {
	for max(x, y) > 0 && int64(max(x, y)) < 0 { // want nonterminating
	}
}
