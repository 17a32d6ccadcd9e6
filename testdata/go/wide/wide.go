// Package wide depends on too many packages for the search to enter them.
package wide

import "net/http"

func CallsNothing(data []byte) {
	for at := 0; at < len(data); at += int(data[at]) { // want nonterminating
	}
}

// The second call panics.
func CallsAnImport(data []byte) {
	for at := 0; at < len(data); at += int(data[at]) { // want not nonterminating
		http.HandleFunc("/", http.NotFound)
	}
}
