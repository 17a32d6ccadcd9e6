package build

import (
	"errors"
	"path/filepath"
	"slices"

	"lariat/analysis/c/internal/disk"
	"lariat/internal/source"
)

// Members are the C files that are linked with one file.
type Members struct {
	// Paths is sorted. It has one path for each file, and none for the file itself.
	Paths []string
	// HasDatabase says that the build lists them. Otherwise they are only what the folder holds.
	HasDatabase bool
	// HasOtherLanguages says that the project has files of C++, Objective-C or assembly too, which are not read.
	HasOtherLanguages bool
	// Settings are those to read them with.
	Settings Settings
	// Failures holds, by the path of a database or a folder, why some files may be missing.
	Failures map[string]error
}

// rootMarkers are what the root of a project holds, if it has no compilation database.
var rootMarkers = []string{"lariat.toml", flagsName, "go.mod", ".git"}

// MembersOf finds the rest of a file's project: the files in its compilation database, or else those below its root.
// The path is absolute or empty.
func MembersOf(files *disk.View, path string, settings Settings) Members {
	m, _ := membersAround(files, path, settings)
	slices.Sort(m.Paths)
	isSeen := map[string]bool{disk.Identity(path): true}
	m.Paths = slices.DeleteFunc(m.Paths, func(path string) bool {
		identity := disk.Identity(path)
		isRepeated := isSeen[identity]
		isSeen[identity] = true
		return isRepeated
	})
	return m
}

// membersAround returns the members in any order, perhaps with repeats and the file itself, and the root.
func membersAround(files *disk.View, path string, settings Settings) (Members, string) {
	root := rootOf(files, path)
	m := Members{Settings: settings, Failures: map[string]error{}}
	database := namedDatabase(files, settings)
	if database == "" && root != "" {
		database = databaseIn(files, root)
	}
	m.HasDatabase = database != "" && m.addDatabase(files, database)
	if !m.HasDatabase && root != "" && !isShared(root) {
		m.addFolder(files, root)
	}
	return m, root
}

// rootOf returns the nearest folder above a file that marks a project, or else the file's own.
func rootOf(files *disk.View, path string) string {
	folders := unsharedAncestors(path)
	if len(folders) == 0 {
		return ""
	}
	isRoot := func(folder string) bool { return holds(folder, rootMarkers...) || databaseIn(files, folder) != "" }
	return folders[max(0, slices.IndexFunc(folders, isRoot))]
}

// addDatabase reports whether the database could be read.
func (m *Members) addDatabase(files *disk.View, database string) bool {
	commands, err := databases.Read(files, database)
	if err != nil {
		m.Failures[database] = err
		return false
	}
	// A file takes its flags from this database though it lies outside the root, or nearer to another.
	m.Settings.CompileCommands = database
	for _, c := range commands {
		directory := source.Absolute(filepath.Dir(database), c.Directory)
		m.add(filepath.Clean(source.Absolute(directory, c.File)))
	}
	return true
}

func (m *Members) addFolder(files *disk.View, root string) {
	listing := files.List(root)
	if listing.IsCut {
		m.Failures[root] = errors.New("holds too many files to look at them all")
	}
	m.Paths = files.Below(root, ".c")
	for name := range listing.Paths {
		m.HasOtherLanguages = m.HasOtherLanguages || isOtherLanguage(name)
	}
	for _, path := range files.BufferedBelow(root) {
		m.add(path)
	}
}

func (m *Members) add(path string) {
	if filepath.Ext(path) == ".c" {
		m.Paths = append(m.Paths, path)
	}
	m.HasOtherLanguages = m.HasOtherLanguages || isOtherLanguage(path)
}

var otherExtensions = []string{".cc", ".cpp", ".cxx", ".c++", ".cp", ".CPP", ".C", ".cu", ".m", ".mm", ".s", ".S", ".sx", ".asm"}

func isOtherLanguage(path string) bool { return slices.Contains(otherExtensions, filepath.Ext(path)) }

var texts = disk.Format[string]{Name: "text", Limit: source.MaxFileSize >> 20, Decode: decodeText}

// ReadText returns the text of a member. Its error completes a sentence that starts with the file's name.
func ReadText(files *disk.View, path string) (string, error) { return texts.Read(files, path) }

// DecodeText returns the text of a member from its bytes.
func DecodeText(data []byte) (string, error) { return decodeText(data) }

// TextsAround returns the C files of a file's project, and the headers below its root. A file may be listed twice.
func TextsAround(files *disk.View, path string, settings Settings) []string {
	m, root := membersAround(files, path, settings)
	paths := m.Paths
	if root != "" && !isShared(root) {
		paths = append(paths, files.Below(root, ".h")...)
	}
	return paths
}
