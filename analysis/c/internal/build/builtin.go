package build

import (
	"embed"
	"sync"

	"lariat/analysis/c/internal/cpp"
)

//go:embed include
var builtInFiles embed.FS

// builtInHeaders holds, by name, the standard headers that say the same in every C library, given the predefined macros.
// They are found last, so they serve only where the target's own are not installed.
var builtInHeaders = sync.OnceValue(func() map[string]*cpp.Text {
	texts := map[string]*cpp.Text{}
	// Embedded files can always be read.
	entries, _ := builtInFiles.ReadDir("include")
	for _, entry := range entries {
		data, _ := builtInFiles.ReadFile("include/" + entry.Name())
		texts[entry.Name()] = cpp.Lex(string(data))
	}
	return texts
})
