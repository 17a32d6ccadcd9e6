package smt

import (
	"fmt"
	"io"
	"math/big"
	"strconv"
	"strings"
)

var (
	errUnknown     = fmt.Errorf("%w: it answered unknown", ErrUndecided)
	errOutOfMemory = fmt.Errorf("%w: it ran out of memory", ErrUndecided)
	errAtLimit     = fmt.Errorf("%w: it reached its limit", ErrUndecided)
)

// workKey names Z3's count of its work.
const workKey = ":rlimit"

// readReply reads one expression and the end marker. Anything more is a
// failure: Z3 skips a command that it rejects, and goes on to decide the rest.
func readReply(input io.ByteScanner) (sexpr, error) {
	s := scanner{input: input}
	reply, err := s.read()
	if err != nil {
		return sexpr{}, err
	}
	if !isDecision(reply) && reply.head() != workKey && (len(reply.list) == 0 || reply.head() != "") {
		return sexpr{}, nonsense(reply) // no model either, so do not wait for more
	}
	end, err := s.read()
	if err != nil {
		return sexpr{}, err
	}
	if strings.Trim(end.atom, `"`) != endOfReply {
		return sexpr{}, nonsense(end)
	}
	return reply, nil
}

// nonsense returns the error for something that the solver should not have said.
func nonsense(said sexpr) error {
	text := said.String()
	if said.head() == "error" && (strings.Contains(text, "out of memory") || strings.Contains(text, "memory exceeded")) {
		return errOutOfMemory
	}
	if said.head() == "error" && (strings.Contains(text, "resource limit") || strings.Contains(text, "canceled")) {
		return errAtLimit
	}
	return fmt.Errorf("%w: it said %#.*q", ErrFailed, maxQuoted, text)
}

func isDecision(reply sexpr) bool {
	return reply.atom == "sat" || reply.atom == "unsat" || reply.atom == "unknown"
}

// decision reads the reply to check-sat.
func decision(reply sexpr) (sat bool, err error) {
	switch {
	case !isDecision(reply):
		return false, nonsense(reply)
	case reply.atom == "unknown":
		return false, errUnknown
	}
	return reply.atom == "sat", nil
}

// work reads a reply such as (:rlimit 241).
func work(reply sexpr) (int64, error) {
	if reply.head() != workKey || len(reply.list) != 2 {
		return 0, nonsense(reply)
	}
	count, err := strconv.ParseUint(reply.list[1].atom, 10, 63)
	if err != nil {
		return 0, nonsense(reply)
	}
	return int64(count), nil
}

// model reads the reply to get-value, which pairs the symbols with their values, in order.
func model(reply sexpr, symbols []string) (map[string]*big.Rat, error) {
	if len(reply.list) != len(symbols) {
		return nil, nonsense(reply)
	}
	values := make(map[string]*big.Rat, len(symbols))
	for i, pair := range reply.list {
		if len(pair.list) != 2 || strings.Trim(pair.head(), "|") != strings.Trim(symbols[i], "|") {
			return nil, nonsense(pair)
		}
		switch term := pair.list[1]; term.atom {
		case "false":
			values[symbols[i]] = new(big.Rat)
		case "true":
			values[symbols[i]] = big.NewRat(1, 1)
		default:
			value, err := number(term)
			if err != nil {
				return nil, err
			}
			values[symbols[i]] = value
		}
	}
	return values, nil
}

// number reads a value such as 3, 0.5 or (- (/ 1.0 3.0)).
func number(term sexpr) (*big.Rat, error) {
	switch {
	case term.head() == "root-obj":
		return nil, ErrIrrational
	case term.head() == "-" && len(term.list) == 2:
		value, err := number(term.list[1])
		if err != nil {
			return nil, err
		}
		return value.Neg(value), nil
	case term.head() == "/" && len(term.list) == 3:
		dividend, err := number(term.list[1])
		if err != nil {
			return nil, err
		}
		if divisor, ok := decimal(term.list[2].atom); ok && divisor.Sign() != 0 {
			return dividend.Quo(dividend, divisor), nil
		}
	default:
		if value, ok := decimal(term.atom); ok {
			return value, nil
		}
	}
	return nil, nonsense(term)
}

// decimal is stricter than SetString, which would work out 1e999999.
func decimal(text string) (*big.Rat, bool) {
	if strings.Trim(text, "0123456789.") != "" {
		return nil, false
	}
	return new(big.Rat).SetString(text)
}
