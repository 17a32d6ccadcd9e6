package gobuild

import (
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"
)

func TestTheLanguageOfAFolder(t *testing.T) {
	root := t.TempDir()
	const vendored = "# example.com/old v1.0.0\n## explicit; go 1.20\nexample.com/old\n# example.com/older v1.0.0\n## explicit\nexample.com/older\n"
	err := os.CopyFS(root, fstest.MapFS{
		"m/go.mod":             {Data: []byte("module m\n\ngo 1.25.1\n")},
		"m/vendor/modules.txt": {Data: []byte(vendored)},
		"m/bare/go.mod":        {Data: []byte("module bare\n")},
	})
	if err != nil {
		t.Fatal(err)
	}
	for folder, want := range map[string]string{
		"m/a/b":                      "go1.25.1",
		"m/bare":                     "go1.16",
		"m/vendor/example.com/old":   "go1.20",
		"m/vendor/example.com/older": "go1.16",
		"outside":                    "",
	} {
		path := filepath.Join(root, folder)
		if got := ModuleOf(path).LanguageIn(path); got != want {
			t.Errorf("%s: got %q, want %q", folder, got, want)
		}
	}
}
