package source

import (
	"path/filepath"
	"testing"
)

func TestAbsolute(t *testing.T) {
	folder, other := t.TempDir(), t.TempDir()
	for path, want := range map[string]string{
		"a.c":                                   filepath.Join(folder, "a.c"),
		"link/../a.c":                           folder + string(filepath.Separator) + "link/../a.c",
		other:                                   other,
		other[len(filepath.VolumeName(other)):]: other,
	} {
		if got := Absolute(folder, path); got != want {
			t.Errorf("Absolute(%q, %q) = %q, want %q", folder, path, got, want)
		}
	}
}
