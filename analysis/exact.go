package analysis

import (
	"context"
	"errors"
	"fmt"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/report"
)

// ExactForm returns a C or Go file as Lariat's intermediate form. The text is for the people who work on Lariat, and may change in any release.
func (r *Reader) ExactForm(ctx context.Context, s Source) (text string, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = errors.New(report.InternalError(cause))
		}
	}()
	var module *ir.Module
	switch s.Language {
	case C:
		module, err = r.c.Exact(ctx, s.forC())
	case Go:
		module, err = r.golang.Exact(ctx, s.forGo())
	default:
		err = errors.New("only C and Go have an exact form")
	}
	if err != nil {
		return "", err
	}
	if err := ir.Verify(module); err != nil {
		return "", errors.New(report.InternalError(fmt.Errorf("the exact form is not well formed: %w", err)))
	}
	named := *module
	named.Name = s.Path
	return named.String(), nil
}
