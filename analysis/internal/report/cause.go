package report

import "lariat/analysis/internal/program"

// In these phrases $1 is a cause's subject, and $2 its other name or its writer.
var causes = map[program.CauseKind]string{
	program.Expression:     "`$1`",
	program.ValueOf:        "the value of `$1`",
	program.PointerValue:   "the pointer `$1`",
	program.Argument:       "the argument `$1`",
	program.MemoryRead:     "the memory read `$1`",
	program.AddressOf:      "the address of `$1`",
	program.BitOperation:   "the bit operation `$1`",
	program.UndefinedShift: "the undefined shift `$1`",
	program.Conversion:     "the conversion of `$1`",
	program.Comparison:     "the comparison `$1`",
	program.FloatStep:      "the floating-point step of `$1`",
	program.OtherTyped:     "the `$2` variable `$1`",
	program.Unordered:      "`$1`, which is read before or after a call that may change it",

	program.VolatileVariable: "the volatile variable `$1`",
	program.VolatileRead:     "the volatile read `$1`",
	program.Handled:          "`$1`, which the handler `$2` may change",
	program.Raced:            "`$1`, which another goroutine may change",
	program.Overwritten:      "a store or call that may change `$1`",
	program.ChangedBy:        "`$1`, which $2 may change",

	program.CallOf:    "the call `$1`",
	program.ResultOf:  "the result of `$1`",
	program.ReadInto:  "the value that is read into `$1`",
	program.Parsed:    "the length of the number that `$1` reads",
	program.MapKeys:   "the keys of `$1`",
	program.ReadyCase: "which case of the `select` is ready",
	program.Unnamed:   "whether the program is started without its name",

	program.MissingName:  "`$1`, whose definition was not found",
	program.MissingMacro: "the macro `$1`, whose definition was not found",
	program.MissingType:  "`$1`, whose type `$2` is unknown",
	program.Unlowered:    "$1",

	program.ChainFrom: "the chain from `$1`",
	program.InputOf:   "the input of `$1`",
	program.BitsOf:    "the bits of `$1`",
	program.LengthOf:  "the length of `$1`",
	program.ArrayOf:   "the array that `$1` points into",
	program.WhichLink: "which link is followed",

	program.Product:        "a product of variables",
	program.Quotient:       "a division by a variable",
	program.Remainder:      "a remainder by a variable",
	program.DivisionByZero: "a division by zero",
	program.GrowingLength:  "a length that may grow for as long as there is memory",
	program.OversizedPicks: "the values of `$1`, which may have to be too large for their type",
}

// Cause returns a noun phrase, such as "the memory read `p->next`".
func Cause(c program.Cause) string {
	switch {
	case c.Kind == program.MissingType && c.Other == "":
		return code(c.Subject) + ", whose type is unknown"
	case c.Kind == program.ChangedBy:
		return fill(causes[c.Kind], c.Subject, writer(c.By))
	}
	return fill(causes[c.Kind], c.Subject, c.Other)
}
