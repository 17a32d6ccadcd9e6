package c

import (
	"strings"
	"testing"

	"lariat/analysis/c/internal/cpp"
)

func TestTheCodeAfterAHugeTableIsRead(t *testing.T) {
	for _, element := range []string{"1,", "{{-1},'a'},", "[0]=(1),"} {
		text := "int t[] = {" + strings.Repeat(element, cpp.MaxItemTokens*6/5/cpp.Lex(element).Len()) + "};\nvoid f(int n) { while (n > 0) n--; }"
		if unit := Lower(t.Context(), text); len(unit.Functions) != 1 || unit.Functions[0].Name != "f" || unit.Functions[0].Loops[0].Unsupported != nil {
			t.Errorf("%s: got %+v", element, unit.Errors)
		}
	}
}
