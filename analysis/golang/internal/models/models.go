// Package models holds the Go source that stands in for Go's runtime, and for the leaves of its library.
//
//	func IndexByte(b []byte, c byte) int { ... }  // in _src/internal/bytealg, for the assembly of that name
//
// The folder _src/runtime is a package by itself. Each other folder is laid over the standard package of its path: a
// declaration replaces the real one of its name, and a variable with no value is not known. The go command builds none of it.
package models

import (
	"embed"
	"fmt"
	"go/version"
	"io/fs"
	"path"
	"slices"
	"strings"
)

//go:embed all:_src
var sources embed.FS

// RuntimePath is the path by which the other models import the runtime's.
const RuntimePath = "lariat/runtime"

// Runtime returns the texts of the runtime's model, by name, for a machine and for the main module's version of Go.
func Runtime(arch, goVersion string) map[string]string {
	texts := textsIn("runtime")
	mayPanicWithNil := version.IsValid(goVersion) && version.Compare(version.Lang(goVersion), "go1.21") < 0
	texts["lariat/runtime/build.go"] = fmt.Sprintf("package runtime\n\nconst GOARCH, mayPanicWithNil = %q, %v\n", arch, mayPanicWithNil)
	return texts
}

// Of returns the texts that are laid over a standard package, by name.
func Of(importPath string) map[string]string {
	if importPath == "runtime" {
		return nil
	}
	return textsIn(importPath)
}

// IsHollow reports whether the source of a standard package rests on how the real runtime lays out its data.
// To run it would give wrong values, so it has only the bodies of its model.
func IsHollow(importPath string) bool {
	return slices.Contains([]string{"runtime", "reflect", "internal/abi", "internal/reflectlite"}, importPath) ||
		strings.HasPrefix(importPath, "internal/runtime/")
}

func textsIn(importPath string) map[string]string {
	texts := map[string]string{}
	// Most packages have no folder here.
	entries, _ := fs.ReadDir(sources, path.Join("_src", importPath))
	for _, entry := range entries {
		if text, err := sources.ReadFile(path.Join("_src", importPath, entry.Name())); err == nil {
			texts[path.Join("lariat", importPath, entry.Name())] = string(text)
		}
	}
	return texts
}
