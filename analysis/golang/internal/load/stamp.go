package load

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"lariat/internal/gobuild"
)

// stampOf returns a text that changes when one of some files does, and the time of the latest change.
func stampOf(paths []string) (stamp string, latest time.Time) {
	var lines strings.Builder
	for _, path := range paths {
		info, err := os.Stat(path)
		if err != nil {
			continue
		}
		fmt.Fprintln(&lines, path, info.Size(), info.ModTime().UnixNano())
		if info.ModTime().After(latest) {
			latest = info.ModTime()
		}
	}
	return lines.String(), latest
}

// goFilesIn returns the paths of all that has the name of a Go file, in order.
func goFilesIn(folder string) (paths []string) {
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		isFile := entry.Type().IsRegular() || entry.Type()&os.ModeSymlink != 0
		if isFile && filepath.Ext(entry.Name()) == ".go" {
			paths = append(paths, filepath.Join(folder, entry.Name()))
		}
	}
	return paths
}

// configFiles returns the paths of the files that may configure the go command in a folder.
func configFiles(folder string) []string {
	if folder == "" {
		return nil
	}
	paths := []string{gobuild.SettingsFile()}
	for ; ; folder = filepath.Dir(folder) {
		for _, name := range []string{"go.mod", "go.sum", "go.work", "vendor/modules.txt"} {
			paths = append(paths, filepath.Join(folder, name))
		}
		if folder == filepath.Dir(folder) {
			return paths
		}
	}
}
