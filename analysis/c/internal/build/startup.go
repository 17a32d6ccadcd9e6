package build

import (
	"bytes"
	"regexp"
	"strings"

	"lariat/analysis/c/internal/disk"
	"lariat/internal/source"
)

// startupMark matches the attribute, or the name of a section, that makes code run before `main`.
var startupMark = regexp.MustCompile(`[(,:]\s*_*constructor_*\s*[(),\]]|"\.(preinit_array|init_array|ctors)`)

var startupMarks = disk.Format[bool]{Name: "startup", Limit: source.MaxFileSize >> 20, Decode: func(data []byte) (bool, error) {
	// The words are far quicker to find than the pattern.
	hasWord := bytes.Contains(data, []byte("ctor")) || bytes.Contains(data, []byte("init_array"))
	return hasWord && startupMark.Match(data), nil
}}

// HasStartupHeader reports whether a header of the project may give a file a constructor, which that file's own text need not show.
func (m Members) HasStartupHeader(files *disk.View) bool {
	if m.root == "" || isShared(m.root) {
		return false
	}
	paths := files.BufferedBelow(m.root)
	for _, namesakes := range files.List(m.root).Paths {
		paths = append(paths, namesakes...)
	}
	for _, path := range paths {
		if !strings.HasSuffix(path, ".h") {
			continue
		}
		if isMarked, _ := startupMarks.Read(files, path); isMarked {
			return true
		}
	}
	return false
}
