package gobuild

import (
	"path/filepath"
	"strings"

	"golang.org/x/mod/modfile"

	"lariat/internal/source"
)

// Module is what the nearest go.mod says of a folder. The zero value stands for a folder outside any module.
type Module struct {
	Folder, Path string
	// GoVersion is the version of the language, such as "go1.21".
	GoVersion string
}

// unstatedGoVersion is the language of a module whose go.mod has no go line.
const unstatedGoVersion = "go1.16"

// ModuleOf takes an absolute folder.
func ModuleOf(folder string) Module {
	for ; ; folder = filepath.Dir(folder) {
		text, err := source.ReadFile(filepath.Join(folder, "go.mod"))
		if err == nil {
			return parseModule(folder, text)
		}
		if folder == filepath.Dir(folder) {
			return Module{}
		}
	}
}

func parseModule(folder, text string) Module {
	m := Module{Folder: folder, Path: modfile.ModulePath([]byte(text)), GoVersion: unstatedGoVersion}
	file, err := modfile.ParseLax("go.mod", []byte(text), nil)
	if err == nil && file.Go != nil {
		m.GoVersion = "go" + file.Go.Version
	}
	if settings()("GO111MODULE") == "off" {
		// The go command then compiles the latest language.
		m.GoVersion = ""
	}
	return m
}

// LanguageIn returns the version of the language in one of the module's folders.
// A vendored package keeps that of its own module, which vendor/modules.txt records.
func (m Module) LanguageIn(folder string) string {
	vendor := filepath.Join(m.Folder, "vendor")
	if m.Folder == "" || !strings.HasPrefix(folder, vendor+string(filepath.Separator)) {
		return m.GoVersion
	}
	importPath := filepath.ToSlash(folder[len(vendor)+1:])
	list, _ := source.ReadFile(filepath.Join(vendor, "modules.txt"))
	stated := unstatedGoVersion
	for line := range strings.Lines(list) {
		line = strings.TrimSpace(line)
		_, number, statesVersion := strings.Cut(line, " go ")
		switch {
		case line == importPath:
			return stated
		case strings.HasPrefix(line, "# "):
			stated = unstatedGoVersion
		case strings.HasPrefix(line, "## ") && statesVersion:
			stated = "go" + number
		}
	}
	return m.GoVersion
}
