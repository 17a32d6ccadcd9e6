// Package repro writes a Go test that makes the run of a witness.
package repro

import (
	"errors"
	"fmt"
	"go/types"
	"slices"

	"lariat/analysis/golang/internal/load"
	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/golang/internal/testfile"
	"lariat/analysis/internal/program"
)

// writer makes one test.
type writer struct {
	*testfile.Draft
	// arguments are by the names of their parameters.
	arguments map[string]place
	// undeclared holds the arguments that have no statement yet, and isSet the places whose values are settled.
	undeclared map[string]types.Type
	isSet      map[string]bool
	isNil      map[string]bool
	statements []string
}

// Write returns a test, for the package of a file, that calls a function. Its error is a clause that says why there is none.
func Write(file *load.File, start *survey.Function, run program.Repro) (string, error) {
	switch picks := slices.Concat(run.Choices, run.Repeats); {
	case start.Object == nil:
		return "", errors.New("the run starts in a function literal, which a test cannot call")
	case start.Object.Name() == "_" || start.Object.Name() == "init" && start.Signature.Recv() == nil:
		return "", fmt.Errorf("the run starts in `%s`, which a test cannot call", start.Object.Name())
	case len(picks) > 0:
		return "", fmt.Errorf("the run needs `%s` to be %s, which a test cannot arrange", picks[0].Name, picks[0].Value)
	}
	w := &writer{
		Draft: testfile.New(file, run), arguments: map[string]place{},
		undeclared: map[string]types.Type{}, isSet: map[string]bool{}, isNil: map[string]bool{},
	}
	w.call(start, run.Inputs)
	return w.Finish(start.Object, w.statements, nil)
}
