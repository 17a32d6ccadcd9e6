package load

import (
	"path/filepath"
	"strings"

	"golang.org/x/mod/modfile"

	"lariat/internal/source"
)

// module is what the nearest go.mod says of a file. The zero value stands for a file outside any module.
type module struct {
	folder, path string
	// goVersion is the version of the language, such as "go1.21".
	goVersion string
}

// unstatedGoVersion is the language of a module whose go.mod has no go line.
const unstatedGoVersion = "go1.16"

func moduleOf(path string) module {
	if path == "" {
		return module{}
	}
	for folder := filepath.Dir(path); ; folder = filepath.Dir(folder) {
		text, err := source.ReadFile(filepath.Join(folder, "go.mod"))
		if err == nil {
			return parseModule(folder, text)
		}
		if folder == filepath.Dir(folder) {
			return module{}
		}
	}
}

func parseModule(folder, text string) module {
	m := module{folder: folder, path: modfile.ModulePath([]byte(text)), goVersion: unstatedGoVersion}
	file, err := modfile.ParseLax("go.mod", []byte(text), nil)
	if err == nil && file.Go != nil {
		m.goVersion = "go" + file.Go.Version
	}
	return m
}

// importPath is the true one for the standard library, whose models go by it. Any other package gets one that no import can have.
func (m module) importPath(path, name string) string {
	relative, err := filepath.Rel(m.folder, filepath.Dir(path))
	if err == nil && m.path == "std" && !strings.HasSuffix(name, "_test") {
		return filepath.ToSlash(relative)
	}
	return "./" + name
}
