package libc

import (
	"strings"

	"lariat/analysis/internal/ir"
)

// BytesPath is the path of the one module that is not written in C.
const BytesPath = folder + "bytes"

const bytesText = `
func @__libc_copy(%0:ptr, %1:ptr, %2:WORD) {
b0:
  copy %0, %1, %2
  return
}

func @__libc_fill(%0:ptr, %1:i8, %2:WORD) {
b0:
  fill %0, %1, %2
  return
}
`

// Bytes returns the module that gives the models the instructions `copy` and `fill`, for which C has no words.
func Bytes(target ir.Target) (*ir.Module, error) {
	empty := ir.Module{Name: BytesPath, Target: target, IsLibrary: true}
	return ir.Parse(empty.String() + strings.ReplaceAll(bytesText, "WORD", target.Word().String()))
}
