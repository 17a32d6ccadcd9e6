package repro

import "go/types"

// constructed returns a pointer to a type of the library whose zero value would make its methods panic. For any other type it gives "".
// A witness takes it that the caller passes one which is well made.
func (w *writer) constructed(t types.Type) string {
	named, _ := types.Unalias(t).(*types.Named)
	if named == nil || named.Obj().Pkg() == w.Types {
		return ""
	}
	empty := func() string { return w.imported("strings", "strings") + `.NewReader("")` }
	discard := func() string { return w.imported("io", "io") + ".Discard" }
	switch named.String() {
	case "bufio.Reader":
		return w.imported("bufio", "bufio") + ".NewReader(" + empty() + ")"
	case "bufio.Scanner":
		return w.imported("bufio", "bufio") + ".NewScanner(" + empty() + ")"
	case "bufio.Writer":
		return w.imported("bufio", "bufio") + ".NewWriter(" + discard() + ")"
	case "log.Logger":
		return w.imported("log", "log") + ".New(" + discard() + `, "", 0)`
	case "log/slog.Logger":
		slog := w.imported("log/slog", "slog")
		return slog + ".New(" + slog + ".NewTextHandler(" + discard() + ", nil))"
	case "os.File":
		// Under `go test` this is the null device.
		return w.imported("os", "os") + ".Stdin"
	}
	return ""
}
