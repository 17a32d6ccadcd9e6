package project

import (
	"context"
	"fmt"

	"lariat/analysis/internal/ir"
)

// Modules is a [Source] of modules that are already lowered. Their keys are their names.
type Modules []*ir.Module

// Definers gives all the keys, since it costs nothing to look.
func (list Modules) Definers(context.Context, string) (keys []string) {
	for _, m := range list {
		keys = append(keys, m.Name)
	}
	return keys
}

// Lower finds a module by its name.
func (list Modules) Lower(_ context.Context, key string) (*ir.Module, error) {
	for _, m := range list {
		if m.Name == key {
			return m, nil
		}
	}
	return nil, fmt.Errorf("there is no module %q", key)
}
