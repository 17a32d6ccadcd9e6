package source

import (
	"os"
	"path/filepath"
)

// Absolute returns what a path means to a program that runs in a folder. Unlike
// [filepath.Join] it keeps a `link/..`, which the system reads differently.
func Absolute(folder, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	// Only Windows has the first two: `\a` is on the folder's drive, and `D:a` in that drive's own folder.
	switch {
	case path != "" && os.IsPathSeparator(path[0]):
		return filepath.VolumeName(folder) + path
	case filepath.VolumeName(path) != "":
		if whole, err := filepath.Abs(path); err == nil {
			return whole
		}
	}
	return folder + string(filepath.Separator) + path
}
