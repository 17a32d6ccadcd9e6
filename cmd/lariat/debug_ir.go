package main

import (
	"context"
	"errors"
	"fmt"
	"os"

	"lariat/analysis"
	"lariat/internal/source"
)

// debugCommand prints the exact form of a file. Its errors are those of usage.
func debugCommand(ctx context.Context, args []string) (status, error) {
	var options checkOptions
	flags := newFlags()
	if err := options.parseWithBuild(flags, args); err != nil {
		return statusBadInput, err
	}
	if flags.NArg() != 2 || flags.Arg(0) != "ir" {
		return statusBadInput, errors.New("debug needs `ir` and one FILE, as in `lariat debug ir list.c`")
	}
	path := flags.Arg(1)
	options.build.Projects = projectsOf(nil)
	text, err := exactForm(ctx, path, options.build)
	if ctx.Err() != nil {
		return statusInterrupted, nil
	}
	if err != nil {
		complain(fmt.Errorf("%s: %w", path, err))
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
