package main

import (
	"encoding/json"
	"fmt"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"golang.org/x/tools/go/analysis/unitchecker"
	"golang.org/x/tools/go/gcexportdata"
)

// vetUnit is a package as `go vet` describes it.
type vetUnit struct {
	unitchecker.Config
	positions *token.FileSet
	imported  map[string]*types.Package
}

func readVetUnit(path string) (*vetUnit, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	unit := &vetUnit{positions: token.NewFileSet(), imported: map[string]*types.Package{}}
	if err := json.Unmarshal(data, &unit.Config); err != nil {
		return nil, fmt.Errorf("%s is not what go vet writes: %w", path, err)
	}
	return unit, nil
}

// sources returns the files as the user wrote them, without the tests and those that cgo adds.
func (u *vetUnit) sources() (paths []string) {
	for _, path := range u.GoFiles {
		stem, isRewritten := strings.CutSuffix(filepath.Base(path), ".cgo1.go")
		if isRewritten {
			path = filepath.Join(u.Dir, stem+".go")
		}
		if !isGoTest(path) && !strings.HasPrefix(filepath.Base(path), "_cgo_") {
			paths = append(paths, path)
		}
	}
	return paths
}

// Import implements [types.Importer], from what the compiler exported.
func (u *vetUnit) Import(written string) (*types.Package, error) {
	p, err := u.readExports(u.ImportMap[written])
	if err != nil {
		return nil, fmt.Errorf("go vet gives it in a form that a Lariat built with %s cannot read; rebuild the latest Lariat with this Go", runtime.Version())
	}
	return p, nil
}

func (u *vetUnit) readExports(path string) (*types.Package, error) {
	file, err := os.Open(u.PackageFile[path])
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := gcexportdata.NewReader(file) //nolint:staticcheck // Before Go 1.28, vet hands over archives.
	if err != nil {
		return nil, err
	}
	return gcexportdata.Read(data, u.positions, u.imported, path)
}
