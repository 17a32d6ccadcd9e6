package calls

import "strings"

// prelude starts every file. BUSY is more than the 600 tokens up to which a callee is copied in.
const prelude = `struct cursor { int at, end, step, noise; };
#define TEN(x) x x x x x x x x x x
#define BUSY TEN(TEN(p->noise = 1 + 1;))
`

const globals = `struct cursor shared = {0, 3, 1};
int g = 2;
`

// grammar has a rule for each @name but these, which depend on the place:
//
//	@callee  an earlier function
//	@peer    a function of the same recursion
//	@loop    the number of the loop in hand
//
// Nothing multiplies, so that a run which ends does so soon. Many choices are one slip away from ending.
var grammar = map[string][]string{
	"small":    choices("0 ¦ 1 ¦ 1 ¦ 2 ¦ 3 ¦ 5 ¦ -1"),
	"stride":   choices("1 ¦ 1 ¦ 1 ¦ 1 ¦ 2 ¦ 2 ¦ 0 ¦ -1"),
	"place":    choices("a ¦ b ¦ g ¦ fuel ¦ p->at ¦ p->end ¦ p->step ¦ shared.at"),
	"value":    choices("a ¦ a ¦ b ¦ b ¦ @small ¦ @small ¦ @place ¦ a - 1 ¦ b + 1 ¦ a / 2"),
	"test":     choices("a > 0 ¦ b > 0 ¦ a < b ¦ @place > @small ¦ @place == @small ¦ @place < @value"),
	"pointer":  choices("p ¦ p ¦ p ¦ p ¦ p ¦ p ¦ &shared ¦ &own"),
	"call":     choices("@callee(@pointer, a, b) ¦ @callee(@pointer, @value, @value) ¦ @callee(@pointer, @small, @small) ¦ @either(p, a, b)"),
	"either":   choices("@callee ¦ hook"),
	"move":     choices("p->at += @stride; ¦ p->at++; ¦ p->at += b; ¦ p->at += p->step; ¦ p->end -= @stride; ¦ g -= @stride; ¦ fuel -= @stride; ¦ p->at++, g--, fuel--;"),
	"upset":    choices("@place = @value; ¦ @place++; ¦ @place--; ¦ @move ¦ @call;"),
	"noise":    choices(" ¦  ¦  ¦  ¦ @upset ¦ if (@test) @upset ¦ if (@test) return @value;"),
	"check":    choices(" ¦ if (a < 0) return 0; ¦ if (b < 1) return -1; ¦ if (a < 1 || b < 1) return 0; ¦ if (p->step < 1) return 1; ¦ if (b < 0) b = @small;"),
	"result":   choices("@value ¦ @stride ¦ a > 1 ? a : 1 ¦ a > 0 ? a : 0 ¦ a - @stride ¦ a + @stride ¦ p->at < p->end"),
	"leaf":     choices("@move ¦ @check\n@move ¦ @move\n@noise ¦ if (@test) @move\nelse @move ¦ @noise"),
	"caller":   choices("@check\n@call; ¦ @check\n@noise\nreturn @call; ¦ if (@test) @call;\n@call; ¦ @upset\nb = @call;\n@call; ¦ return @call + @call;"),
	"looper":   choices("@plain ¦ @calling ¦ @calling ¦ @check\n@calling ¦ @noise\n@calling ¦ b = @call;\n@plain"),
	"head":     choices("HEAD(@loop)"),
	"enter":    choices("ENTER(@loop)"),
	"loopwork": choices("@noise ¦ @noise ¦ @noise ¦ @call; ¦ if (@test) break;"),
	"plain": choices(`@enter for (i = 0; @head i < a; i += b) { @loopwork }
		¦ @enter for (i = 0; @head i != a; i++) { @loopwork }
		¦ @enter for (i = 0; @head i < 9; i += p->step) { @loopwork }
		¦ @enter for (i = 0; @head i < @place; i += @place) { @loopwork }
		¦ @enter while (@head a != b) { if (a > b) a -= b; else b -= a; }
		¦ @enter while (@head p->at < p->end) { @move @loopwork }`),
	"calling": choices(`@enter while (@head a > 0) { a -= @call; @loopwork }
		¦ @enter while (@head a > 0) { a = @callee(p, a, b); @loopwork }
		¦ @enter for (i = 0; @head i < @place; i++) { @call; }
		¦ @enter for (i = @small; @head i >= 0; i--) { @callee(@pointer, @value, i); }
		¦ @enter for (i = 0; @head i < @call; i++) { @loopwork }
		¦ @enter while (@head p->at < p->end) { @call; @loopwork }
		¦ @enter while (@head p->at < p->end) { if (@call < @small) break; }
		¦ @enter while (@head p->at < p->end) { @call; p->at++; }
		¦ @enter while (@head p->at < p->end) { p->at += @call; }
		¦ @enter while (@head own.at < own.end) { @callee(&own, @value, @value); }
		¦ @enter while (@head g > 0) { @call; @loopwork }
		¦ @enter do { @head 0; @call; } while (fuel > 0);
		¦ @enter while (@head @call > 0) { @move }`),
	"base":    choices("a <= 0 ¦ a <= 0 ¦ a <= 0 ¦ a == 0 ¦ a < b"),
	"smaller": choices("a - 1 ¦ a - 1 ¦ a - @stride ¦ a - b ¦ a / 2 ¦ @callee(p, a, b) ¦ a - @call"),
	"recursion": choices(`if (@base) return @value; @noise return @peer(@pointer, @smaller, b);
		¦ if (@base) return @value; @peer(p, a - 1, @value); @noise return @peer(p, @smaller, b);
		¦ if (@base) return @value; return @peer(p, @smaller, b) + @peer(p, a - 2, b);
		¦ if (@base) return @value; return @peer(p, b, @smaller);
		¦ if (@base) return @value; return @peer(p, @peer(p, a - 1, b) - @stride, b);
		¦ if (a > 5) return a - @stride; return @peer(p, @peer(p, a + @stride + 1, b), b);
		¦ if (a <= 0) return b + 1; if (b <= 0) return @peer(p, a - @stride, 1); return @peer(p, a - 1, @peer(p, a, b - @stride));
		¦ if (p->at >= p->end) return @value; @move @noise @peer(@pointer, a, b);
		¦ if (p->at >= p->end) return @value; @call; @peer(p, a, b);
		¦ if (g <= 0) return @value; g -= @stride; @noise @peer(p, a, b); @noise
		¦ if (fuel-- > 0) { @peer(p, a, b); @noise @peer(p, b, a); }
		¦ @enter for (i = 0; @head i < a; i++) { @peer(p, i + @stride - 1, b); }
		¦ @enter while (@head p->at < p->end) { @move if (@test) @peer(p, @smaller, b); }
		¦ @plain if (a > 0) @peer(p, @smaller, b - @stride);`),
}

func choices(text string) []string {
	alternatives := strings.Split(text, "¦")
	for i := range alternatives {
		alternatives[i] = strings.TrimSpace(alternatives[i])
	}
	return alternatives
}
