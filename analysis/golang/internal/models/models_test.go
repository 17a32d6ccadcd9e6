package models_test

import (
	"io/fs"
	"os"
	"path"
	"strings"
	"testing"

	"lariat/analysis/golang/internal/load"
	"lariat/analysis/golang/internal/universe"
)

// TestModelsFitTheLibrary checks each with its real package. One that a new release breaks would only become a stub.
func TestModelsFitTheLibrary(t *testing.T) {
	text := "package p\nimport (_ \"archive/tar\"; _ \"crypto/md5\"; _ \"crypto/sha1\"; _ \"crypto/sha256\"; _ \"crypto/sha512\"; _ \"fmt\"; _ \"log\"; _ \"maps\")"
	inputs, err := new(load.Loader).Inputs(t.Context(), load.Source{Text: text})
	if err != nil {
		t.Fatal(err)
	}
	root, err := universe.Shallow(inputs)
	if err != nil {
		t.Fatal(err)
	}
	sources := universe.NewLibrary().For(inputs)
	packages := map[string]*universe.Package{"the runtime": root.Runtime}
	err = fs.WalkDir(os.DirFS("_src"), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		u, err := sources.Dependency(t.Context(), path.Dir(name))
		if err == nil {
			packages[path.Dir(name)] = u.Own
		}
		return err
	})
	if err != nil || len(packages) < 10 {
		t.Fatalf("there are %d models: %v", len(packages), err)
	}
	for name, p := range packages {
		if p.Incomplete != "" {
			t.Errorf("%s: %s", name, p.Incomplete)
		}
		for object, reason := range p.Opaque {
			if strings.Contains(reason, "error") {
				t.Errorf("%s: %v: %s", name, object, reason)
			}
		}
	}
}
