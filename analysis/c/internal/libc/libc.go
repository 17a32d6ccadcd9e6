// Package libc is a model of the C library, written in C. It is lowered for the program's target like any other code.
//
//	void *memset(void *to, int byte, size_t size) {
//		fill_bytes(to, byte, size);
//		return to;
//	}
//
// The models need no header but their own, and end in the leaves of package interp. Each gives what the standard
// says, and what glibc gives where the standard leaves a choice, or else it stops the run. None approximates.
package libc

import (
	"embed"
	"errors"
	"regexp"
	"strings"
	"sync"

	"lariat/analysis/c/internal/cpp"
)

// The models have a folder without Go files, so that the go command does not take them for cgo's.
//
//go:embed models
var models embed.FS

// folder starts the path of each file.
const folder = "<library>/"

// definition matches the line that starts a function or a variable at the top level, and gives its first word and its name.
var definition = regexp.MustCompile(`(?m)^(\w+)[\w *]*[ *](\w+)(?:\(.*[{}]$| = |[\[;])`)

// definers holds the path of the file that defines each name. It comes from the text, so that no file is lowered in vain.
var definers = sync.OnceValue(func() map[string]string {
	paths := map[string]string{"__libc_copy": BytesPath, "__libc_fill": BytesPath}
	for _, path := range Files() {
		text, _ := models.ReadFile("models/" + strings.TrimPrefix(path, folder))
		for _, match := range definition.FindAllSubmatch(text, -1) {
			if first := string(match[1]); first != "static" && first != "typedef" {
				paths[string(match[2])] = path
			}
		}
	}
	return paths
})

// Definer returns the path of the one file that defines a name, on the targets that have it.
func Definer(name string) (path string, isFound bool) {
	path, isFound = definers()[name]
	return path, isFound
}

// Files lists the paths of the C files, without the headers.
func Files() (paths []string) {
	// Embedded files can always be read.
	entries, _ := models.ReadDir("models")
	for _, entry := range entries {
		if strings.HasSuffix(entry.Name(), ".c") {
			paths = append(paths, folder+entry.Name())
		}
	}
	return paths
}

// Open returns a file by its path, or a header by its name.
func Open(path string) (cpp.Header, error) {
	name := strings.TrimPrefix(path, folder)
	text, err := models.ReadFile("models/" + name)
	if err != nil {
		return cpp.Header{}, errors.New("is not a file of the library")
	}
	return cpp.Header{Path: folder + name, Identity: folder + name, Text: cpp.Lex(string(text))}, nil
}
