package testfile

import "go/types"

// Constructed returns a pointer to a type of the library whose zero value would make its methods panic. For any other type it gives "".
// A witness takes it that the caller passes one which is well made.
func (d *Draft) Constructed(t types.Type) string {
	named, _ := types.Unalias(t).(*types.Named)
	if named == nil || named.Obj().Pkg() == d.Types {
		return ""
	}
	empty := func() string { return d.Imported("strings", "strings") + `.NewReader("")` }
	discard := func() string { return d.Imported("io", "io") + ".Discard" }
	switch named.String() {
	case "bufio.Reader":
		return d.Imported("bufio", "bufio") + ".NewReader(" + empty() + ")"
	case "bufio.Scanner":
		return d.Imported("bufio", "bufio") + ".NewScanner(" + empty() + ")"
	case "bufio.Writer":
		return d.Imported("bufio", "bufio") + ".NewWriter(" + discard() + ")"
	case "log.Logger":
		return d.Imported("log", "log") + ".New(" + discard() + `, "", 0)`
	case "log/slog.Logger":
		slog := d.Imported("log/slog", "slog")
		return slog + ".New(" + slog + ".NewTextHandler(" + discard() + ", nil))"
	case "os.File":
		// Under `go test` this is the null device.
		return d.Imported("os", "os") + ".Stdin"
	}
	return ""
}
