package lower

import (
	"context"
	"fmt"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/repro"
	"lariat/analysis/c/internal/survey"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// offerRepros lets each routine write a program that hangs.
func (f *file) offerRepros(items []*syntax.Item) {
	write := func(wanted program.Repro) (string, error) {
		f.lowering.Lock()
		defer f.lowering.Unlock()
		var definition *survey.Function
		for _, other := range f.survey.Functions {
			if other.Name == wanted.From {
				definition = other
			}
		}
		if definition == nil || definition.Function() == nil {
			return "", fmt.Errorf("the definition of `%s` could not be read", wanted.From)
		}
		code := repro.Code{
			Origin: f.Origin, Target: f.Target, Items: items, Root: definition, MissesHeader: f.MissesHeader,
			StartsProgram: wanted.From == "main" || f.Entry != "", Types: map[string]ctype.Type{}, Typedefs: map[string]ctype.Type{},
		}
		for name := range f.scope.symbols {
			switch s := f.scope.find(name, f.symbols); s.kind {
			case object, function:
				code.Types[name] = s.typ
			case typeName:
				code.Typedefs[name] = s.typ
			}
		}
		for _, s := range f.newLowerer(context.Background(), program.Plan{}, false).parameters(definition.Function().Last()) {
			code.Parameters = append(code.Parameters, repro.Parameter{Name: s.name, Type: s.typ})
		}
		return repro.Write(code, wanted)
	}
	for _, r := range f.routines {
		r.Repro = write
	}
}
