package lower

import (
	"cmp"
	"errors"
	"slices"

	"lariat/analysis/golang/internal/repro"
	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/program"
	"lariat/internal/graph"
)

// repro writes a test for a run that hangs in a function.
func (f *file) repro(target *survey.Function, run program.Repro) (string, error) {
	own := f.routines[target]
	if own.Name == run.From && own.Reach != program.Closed {
		return repro.Write(f.File, target, run)
	}
	// Methods share names, so the start is sought only among the callers.
	callers := slices.Concat(graph.Components([]*program.Routine{own}, func(r *program.Routine) []*program.Routine { return r.Callers })...)
	callers = slices.DeleteFunc(callers, func(r *program.Routine) bool { return r.Name != run.From })
	if len(callers) > 1 {
		callers = slices.DeleteFunc(callers, func(r *program.Routine) bool { return r.Reach == program.Closed })
	}
	var tests []string
	var refusal error
	for _, start := range f.Functions {
		if !slices.Contains(callers, f.routines[start]) {
			continue
		}
		test, err := repro.Write(f.File, start, run)
		if refusal = cmp.Or(refusal, err); err == nil {
			tests = append(tests, test)
		}
	}
	if len(tests) == 1 {
		return tests[0], nil
	} else if len(tests) == 0 && refusal != nil {
		return "", refusal
	}
	return "", errors.New("the run starts in `" + run.From + "`, and several callers have that name")
}
