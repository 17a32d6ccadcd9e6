package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"lariat/analysis"
	"lariat/internal/source"
)

// debugCommand prints the exact form of a file, or the trace of a proof. Its errors are those of usage.
func debugCommand(ctx context.Context, args []string) (status, error) {
	var options lineOptions
	flags := newFlags()
	options.addFlags(flags)
	if err := options.parseWithBuild(flags, args); err != nil {
		return statusBadInput, err
	}
	var text string
	var err error
	switch {
	case flags.Arg(0) == "ir" && flags.NArg() == 2:
		options.build.Projects = projectsOf(nil)
		text, err = exactForm(ctx, flags.Arg(1), options.build)
	case flags.Arg(0) == "trace":
		if err := options.setPlace("debug trace", flags.Args()[1:]); err != nil {
			return statusBadInput, err
		}
		text, err = traces(ctx, options)
	default:
		return statusBadInput, errors.New("debug needs `ir` and one FILE, as in `lariat debug ir list.c`, or `trace` and one FILE:LINE")
	}
	if ctx.Err() != nil {
		return statusInterrupted, nil
	}
	if err != nil {
		complain(fmt.Errorf("%s: %w", flags.Arg(1), err))
		return statusBadInput, nil
	}
	if _, err := os.Stdout.WriteString(text); err != nil {
		complain(fmt.Errorf("cannot write the output: %w", err))
		return statusBadInput, nil
	}
	return statusOK, nil
}

func exactForm(ctx context.Context, path string, build analysis.Build) (string, error) {
	text, err := source.ReadFile(path)
	if err != nil {
		return "", err
	}
	language, _ := analysis.LanguageOf(path)
	var reader analysis.Reader
	return reader.ExactForm(ctx, analysis.Source{Language: language, Text: text, Path: path, Build: build})
}

// traces returns, for each loop on a line, what was tried and the verdict that came of it.
func traces(ctx context.Context, options lineOptions) (string, error) {
	loops, err := loopsAtLine(ctx, options)
	if err != nil {
		return "", err
	}
	if len(loops) == 0 {
		return "", errNoLoop
	}
	prover := analysis.NewProver(options.z3)
	defer prover.Close()
	var all []string
	for _, loop := range loops {
		result, table := prover.Trace(ctx, loop, options.proof)
		all = append(all, fmt.Sprintf("%s%s: %s\n", table, result.Verdict, oneLine(result.Detail)))
	}
	return strings.Join(all, "\n"), nil
}
