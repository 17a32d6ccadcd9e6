package interp

import (
	"path"
	"strings"
)

// addFile adds a file that exists at the start, and the folders that hold it.
func (s *system) addFile(name string, f File) {
	name = path.Clean(name)
	s.addFolder(path.Dir(name))
	s.files[name] = &file{data: []byte(f.Data), fails: f.Fails}
}

// addFolder adds a folder and those above it. The climb ends at `.` or `/`, since each is its own parent to [path.Dir].
func (s *system) addFolder(name string) {
	for ; s.files[name] == nil; name = path.Dir(name) {
		s.files[name] = &file{isFolder: true}
	}
}

// locate gives the shortest path for a spelling, or else the number of a failure. Only the last part need not exist.
func (s *system) locate(spelled string) (found string, fault int64) {
	switch {
	case spelled == "":
		return "", noSuchFile
	case spelled[0] == 0:
		// No program can spell this. It is a library's name for a temporary file, which is in no folder.
		return spelled, 0
	case spelled[0] == '/':
		found = "/"
	default:
		found = "."
	}
	// Each part is looked at in turn, since `missing/../a` is not `a`.
	for part := range strings.FieldsFuncSeq(spelled, func(r rune) bool { return r == '/' }) {
		switch folder := s.files[found]; {
		case folder == nil:
			return "", noSuchFile
		case !folder.isFolder:
			return "", notAFolder
		}
		found = path.Join(found, part)
	}
	return found, 0
}
