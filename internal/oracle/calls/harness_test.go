package calls

import "testing"

// A harness that missed hangs, or blamed the wrong site, would make the comparison worthless.
func TestHarnessTellsOutcomesApart(t *testing.T) {
	const loop = 20
	cases := []struct {
		body, outcome string
		stuck         sites
	}{
		{"ENTER(20) while (HEAD(20) i < 9) i++;", returns, 0},
		{"ENTER(20) while (HEAD(20) 1) f0(p, a, b);", endless, 1 << loop},
		{"ENTER(20) while (HEAD(20) 1) { ENTER(21) while (HEAD(21) i > 9) {} i++; }", endless, 2 << loop},
		{"return f3(p, a, b);", endless, 1 << 3},
		{"return f5(p, a, b);", endless, 1<<4 | 1<<5},
		{"return f4(p, a, b);", endless, 1<<4 | 1<<5},
		{"if (a < 9) f6(p, a + 1, b), f6(p, a + 1, b);", returns, 0},
		{"if (a < 50) f7(p, a + 1, b), f7(p, a + 1, b);", unfinished, 0},
		{"a = 9999; ENTER(20) while (HEAD(20) a) a--;", unfinished, 0},
		{"i = 1; ENTER(20) while (HEAD(20) i) i += i;", overflows, 0},
		{"ENTER(20) while (HEAD(20) fuel != 4) {} fuel = 0;", returns, 0},
		{"return f10(p, a, b);", returns, 0},
	}
	var p program
	var requests []request
	for i, c := range cases {
		p.functions = append(p.functions, function{body: c.body})
		requests = append(requests, request{i, 0, quickLimit})
	}
	binary := compile(t, p, []string{""})
	for i, r := range execute(t, binary, requests...) {
		if c := cases[i]; r.outcome != c.outcome || r.stuck != c.stuck {
			t.Errorf("%s: %s in %b, want %s in %b", c.body, r.outcome, r.stuck, c.outcome, c.stuck)
		}
	}
	if r := execute(t, binary, request{4, 0, ampleLimit})[0]; r.outcome != endless {
		t.Errorf("a recursion with the ample limit: %s, want %s", r.outcome, endless)
	}
}

func TestOnlyARunThatGrowsMayOverflowLater(t *testing.T) {
	p := program{functions: []function{
		{body: "f0(p, a, b);"}, {body: "ENTER(20) while (HEAD(20) 1) i = 1 - i;"},
		{body: "p->end--, f2(p, a, b);"}, {body: "ENTER(20) while (HEAD(20) 1) i++;"},
	}}
	binary := compile(t, p, []string{""})
	for i, grew := range []bool{false, false, true, true} {
		if r := execute(t, binary, request{i, 0, quickLimit})[0]; r.outcome != endless || r.grew != grew {
			t.Errorf("%s: %+v, want an endless run for which grew is %v", p.functions[i].body, r, grew)
		}
	}
}
