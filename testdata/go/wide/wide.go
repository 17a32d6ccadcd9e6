// Package wide depends on very many packages, of which the search reads only those that a run enters.
package wide

import "net/http"

func CallsNothing(data []byte) {
	for at := 0; at < len(data); at += int(data[at]) { // want nonterminating
	}
}

func CallsAnImport(data []byte) {
	for at := 0; at < len(data); at += int(data[at]) + len(http.StatusText(0)) { // want nonterminating
	}
}

// The second call panics.
func PanicsInAnImport(data []byte) {
	for at := 0; at < len(data); at += int(data[at]) { // want not nonterminating
		http.HandleFunc("/", http.NotFound)
	}
}
