package hangtest

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strings"

	"lariat/analysis/internal/input"
)

// file is what the run has read of one.
type file struct {
	content                  []byte
	length                   uint64
	isRead, fails, isMissing bool
}

// fileOf takes an object with [interp.FileShape], or nil for a stream that the run has not used.
func (w *writer) fileOf(o *input.Object) (f file) {
	for _, v := range w.Inputs.Used {
		if v.In != o || len(v.Path.Steps) == 0 {
			continue
		}
		switch value := w.Inputs.Values.Of(v); v.Path.Steps[0].Field.Name {
		case "length":
			f.length, f.isRead = value, true
		case "fails":
			f.fails = value != 0
		case "missing":
			f.isMissing = value != 0
		case "content":
			at := int(v.Path.Steps[1].Index)
			f.content = append(f.content, make([]byte, max(0, at+1-len(f.content)))...)
			f.content[at] = byte(value)
		}
	}
	return f
}

// opening returns an expression that opens a file, and gives its descriptor.
func (w *writer) opening(f file, descriptor string) string {
	w.need("limit", "files")
	ending := "LARIAT_ENDS"
	if f.fails {
		ending = "LARIAT_FAILS"
	}
	content := bytes.TrimRight(f.content, "\x00")
	return fmt.Sprintf("lariat_file(%s, %s, %d, %d, %s)", descriptor, literal(content), len(content), f.length, ending)
}

// stream returns an expression that opens the one which an object stands for.
func (w *writer) stream(o *input.Object) string {
	var read *input.Object
	for _, candidate := range w.Inputs.Streams {
		if candidate.Receiver == o {
			read = candidate
		}
	}
	return "lariat_stream(" + w.opening(w.fileOf(read), "LARIAT_ANY") + ")"
}

// openFiles sets up the plain descriptors and the paths. It comes before any stream is opened, which could take one of their numbers.
func (w *writer) openFiles() {
	var paths []string
	for _, name := range slices.Sorted(maps.Keys(w.Inputs.Streams)) {
		o := w.Inputs.Streams[name]
		switch f := w.fileOf(o); {
		case o.Receiver != nil:
		case strings.HasPrefix(name, `"`):
			if !f.isMissing {
				paths = append(paths, fmt.Sprintf("  if (!__builtin_strcmp(lariat_path, %s)) return %s;", literal([]byte(name[1:len(name)-1])), w.opening(f, "LARIAT_ANY")))
			}
			w.need("limit", "files", "paths")
		case f.isRead || name != "1" && name != "2":
			w.setup = append(w.setup, w.opening(f, name)+";")
		}
	}
	if w.replaces("open") {
		w.functions = append(w.functions, strings.Join(slices.Concat([]string{"static int lariat_open(const char *lariat_path) {"}, paths, []string{"  return lariat_fail(LARIAT_ENOENT);\n}"}), "\n"))
	}
}
