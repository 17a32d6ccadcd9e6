package front

import (
	"context"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/project"
)

// Exact is a file in the exact form, with all that its names lead to.
type Exact struct {
	Project *project.Project
	// Key is that of the file's module in the project.
	Key string
	// Entry, if set, names the function at which the file starts as a whole program.
	Entry string
	// IsIntrinsic, if set, finds the functions that have no body because they only make a pick, or state what the picks must satisfy.
	IsIntrinsic func(name string) bool
	// Repro writes a program that makes a run, or says why it cannot.
	Repro func(Repro, input.Run) (string, error)
}

// Open returns the file's module.
func (e *Exact) Open(ctx context.Context) (*ir.Module, error) { return e.Project.Open(ctx, e.Key) }

// Repro asks for a program that makes an endless run.
type Repro struct {
	// IsRecursion and MayOverflow say how a machine may end the run. Wraps says that it needs signed arithmetic to wrap.
	IsRecursion, MayOverflow, Wraps bool
	// Name is that of the program's own file. Source is its path to the code, if that is not to be absolute.
	Name, Source string
}
