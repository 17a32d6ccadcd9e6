package smt

import (
	"errors"
	"strings"
	"testing"
)

var models = []struct {
	reply, want string
	err         error
}{
	{"((x 7))", "7", nil},
	{"((|x| 0.25))", "1/4", nil},
	{"((x 010))", "10", nil},
	{"; a comment\r\n((x\r\n(- (/ 1.0 3.0))))", "-1/3", nil},
	{"((x (/ (- 1) 3)))", "-1/3", nil},
	{"((x true))", "1", nil},
	{"((x (root-obj (+ (^ x 2) (- 2)) 1)))", "", ErrIrrational},
	{"((x (/ 1 0)))", "", ErrFailed},
	{"((x (- true)))", "", ErrFailed},
	{"((x 1e999999))", "", ErrFailed},
	{"((x 0x10))", "", ErrFailed},
	{"((x 1.414?))", "", ErrFailed},
	{"((x 1.2.3))", "", ErrFailed},
	{"((x ()))", "", ErrFailed},
	{"((x))", "", ErrFailed},
	{"((y 1))", "", ErrFailed},
	{"((x 1) (y 2))", "", ErrFailed},
	{"((x 1)", "", ErrFailed},
	{"((x 1)))", "", ErrFailed},
	{"sat", "", ErrFailed},
	{`(error "no \"(\" here")`, "", ErrFailed},
	{`(error "line 1: max. memory exceeded")`, "", ErrUndecided},
}

func valueOfX(text string) (string, error) {
	reply, err := readReply(strings.NewReader(text))
	if err != nil {
		return "", err
	}
	values, err := model(reply, []string{"x"})
	if err != nil {
		return "", err
	}
	return values["x"].RatString(), nil
}

func TestModels(t *testing.T) {
	for _, test := range models {
		if got, err := valueOfX(test.reply + "\n" + endOfReply + "\n"); got != test.want || !errors.Is(err, test.err) {
			t.Errorf("%s: got %q, %v; want %q, %v", test.reply, got, err, test.want, test.err)
		}
	}
}

func FuzzReply(f *testing.F) {
	const end = "\n" + endOfReply + "\n"
	f.Add("unsat" + end)
	f.Add(`(error "x") unsat` + end)
	for _, test := range models {
		f.Add(test.reply + end)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := valueOfX(text); err != nil {
			known := errors.Is(err, ErrFailed) || errors.Is(err, ErrUndecided) || errors.Is(err, ErrIrrational)
			if !known || len(err.Error()) > 12*maxQuoted || strings.Contains(err.Error(), "\n") {
				t.Errorf("not a short error of a known kind: %v", err)
			}
		}
		reply, err := readReply(strings.NewReader(text))
		if err != nil {
			return
		}
		if again, err := readReply(strings.NewReader(reply.String() + end)); err != nil || again.String() != reply.String() {
			t.Errorf("%v reads back as %v, %v", reply, again, err)
		}
		if isDecision(reply) && !strings.Contains(text, ";") && !strings.HasPrefix(strings.TrimSpace(text), reply.atom) {
			t.Errorf("%v was not the first thing said", reply)
		}
	})
}
