package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"

	"lariat/analysis"
)

const statusNoRepro status = 1

type reproOptions struct {
	lineOptions
	// input, if set, is the file that gets the bytes of the run's buffer.
	input string
}

func parseReproFlags(args []string) (options reproOptions, err error) {
	flags := newFlags()
	options.addFlags(flags)
	flags.Func("input", "", func(path string) error {
		if options.input = path; path == "" {
			return errors.New("it needs the name of a file")
		}
		return nil
	})
	if err := options.parseWithBuild(flags, args); err != nil {
		return options, err
	}
	err = options.setPlace("repro", flags.Args())
	return options, err
}

// repro prints a program or a test that hangs, or writes the bytes that make it hang. Its errors are those of usage.
func repro(ctx context.Context, args []string) (status, error) {
	options, err := parseReproFlags(args)
	if err != nil {
		return statusBadInput, err
	}
	loops, err := loopsAtLine(ctx, options.lineOptions)
	result, text := statusBadInput, ""
	if err == nil {
		result = statusNoRepro
		text, err = firstRepro(ctx, loops, options)
	}
	if ctx.Err() != nil {
		return statusInterrupted, nil
	}
	if err != nil {
		complain(fmt.Errorf("%s:%d: %w", options.path, options.line, err))
		return result, nil
	}
	if err := options.write(text); err != nil {
		complain(fmt.Errorf("cannot write the output: %w", err))
		return statusBadInput, nil
	}
	return statusOK, nil
}

func (o reproOptions) write(text string) error {
	if o.input != "" {
		return os.WriteFile(o.input, []byte(text), 0o666)
	}
	_, err := os.Stdout.WriteString(text)
	return err
}

// reproOf returns what the options ask for.
func (o reproOptions) reproOf(loop *analysis.Loop, witness *analysis.Witness) (string, error) {
	if o.input != "" {
		data, err := witness.Buffer()
		return string(data), err
	}
	return loop.Repro(witness, analysis.ReproOptions{})
}

// firstRepro fails with the reason of the first loop that has a witness, or else with the first verdict.
func firstRepro(ctx context.Context, loops []*analysis.Loop, options reproOptions) (string, error) {
	prover := analysis.NewProver(options.z3)
	defer prover.Close()
	var refusal, verdict error
	for _, loop := range loops {
		result := prover.Prove(ctx, loop, options.proof)
		if result.Witness = cmp.Or(result.Witness, result.Stall, result.Overflow); result.Witness == nil {
			verdict = cmp.Or(verdict, fmt.Errorf("no endless run is known (%s: %s)", result.Verdict, result.Detail))
			continue
		}
		text, err := options.reproOf(loop, result.Witness)
		if err == nil {
			return text, nil
		}
		refusal = cmp.Or(refusal, err)
	}
	return "", cmp.Or(refusal, verdict, errNoLoop)
}
