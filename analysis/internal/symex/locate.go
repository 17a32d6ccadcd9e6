package symex

import (
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

// Locate returns each copy of a loop in the module of its file, ready to be watched by a run.
func Locate(module *ir.Module, place Place) (copies []*interp.Loop) {
	for _, l := range locate(module, place) {
		copies = append(copies, &l.Loop)
	}
	return copies
}
