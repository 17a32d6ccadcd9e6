package calls

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"lariat/analysis"
)

// randomInputs returns C that sets the arguments, and the globals that another file could have set.
// A whole program starts with its globals as they are initialised.
func (p program) randomInputs(random *rand.Rand, mayAlias bool) string {
	var code strings.Builder
	places := []string{"a", "b", "p->at", "p->end", "p->step"}
	if p.entry == "" {
		places = append(places, "g", "shared.at", "shared.end", "shared.step")
		if mayAlias && random.IntN(4) == 0 {
			code.WriteString("p = &shared; ")
		}
	}
	values := []int{-3, -1, 0, 0, 1, 1, 2, 2, 3, 4, 7}
	for _, place := range places {
		fmt.Fprintf(&code, "%s = %d; ", place, values[random.IntN(len(values))])
	}
	return code.String()
}

// witnessInputs returns C that sets the values of a witness, whose names are C too. For a proof, any value must do for the rest.
// A run that the search has made has no obligations. It takes the other arguments to be 0, and the other globals as they are initialised.
func (p program) witnessInputs(random *rand.Rand, result analysis.Result) string {
	var code strings.Builder
	if result.Obligations() == "" {
		code.WriteString("a = b = p->at = p->end = p->step = 0; ")
	} else {
		code.WriteString(p.randomInputs(random, false))
	}
	for _, input := range result.Witness.Inputs {
		// A whole program's globals are not the witness's to pick.
		if isArgument := input.Name == "a" || input.Name == "b" || strings.HasPrefix(input.Name, "p->"); isArgument || p.entry == "" {
			fmt.Fprintf(&code, "%s = %s; ", input.Name, input.Value)
		}
	}
	return code.String()
}
