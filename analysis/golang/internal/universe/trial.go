package universe

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// mostTrials bounds the work on a package in which one error spoils many functions.
const mostTrials = 20

// dropUnbuildable removes the bodies at which go/ssa panics, though nothing looked wrong with them. An error in a declaration
// can do that to its users. A panic spoils a program of go/ssa, so each trial has its own.
func (d *draft) dropUnbuildable(p *Package) {
	for range mostTrials {
		program := ssa.NewProgram(d.positions, mode)
		for _, imported := range d.types.Imports() {
			program.CreatePackage(imported, nil, nil, false)
		}
		trial := &Package{Package: program.CreatePackage(d.types, d.files, d.info, false)}
		if trial.build() == nil {
			return
		}
		if isHalfBuilt(trial.Func("init")) {
			for _, initializer := range d.info.InitOrder {
				for _, variable := range initializer.Lhs {
					p.Opaque[variable] = hasAnError
				}
			}
			d.info.InitOrder, p.Incomplete = nil, hasAnError
			continue
		}
		// If no declared function is to blame, an instance of a generic one is.
		if !d.dropBodies(p, program, isHalfBuilt) && !d.dropBodies(p, program, func(fn *ssa.Function) bool { return fn.TypeParams().Len() > 0 }) {
			return
		}
	}
}

// dropBodies reports whether any function passed the test.
func (d *draft) dropBodies(p *Package, program *ssa.Program, test func(*ssa.Function) bool) (isAny bool) {
	for _, function := range d.definitions() {
		if declared := d.info.Defs[function.Name].(*types.Func); test(program.FuncValue(declared)) {
			function.Body, p.Opaque[declared], isAny = nil, hasAnError, true
		}
	}
	return isAny
}

// isHalfBuilt reports whether a function has a block that lacks its terminator.
func isHalfBuilt(fn *ssa.Function) bool {
	return slices.ContainsFunc(fn.Blocks, func(block *ssa.BasicBlock) bool {
		if len(block.Instrs) == 0 {
			return true
		}
		switch block.Instrs[len(block.Instrs)-1].(type) {
		case *ssa.Jump, *ssa.If, *ssa.Return, *ssa.Panic:
			return false
		}
		return true
	})
}
