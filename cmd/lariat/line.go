package main

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"lariat/analysis"
	"lariat/internal/source"
)

// lineOptions are those of a command that is about the loops on one line.
type lineOptions struct {
	checkOptions
	path string
	line int
}

var errNoLoop = errors.New("no loop or recursion starts on this line")

// addFlags adds those that bear on a proof.
func (o *lineOptions) addFlags(flags *pflag.FlagSet) {
	flags.Func("timeout", "", o.setTimeout)
	flags.Func("entry", "", o.setEntry)
	flags.StringVar(&o.z3, "z3", "", "")
}

// setPlace reads a command's one argument, FILE:LINE.
func (o *lineOptions) setPlace(command string, args []string) error {
	usage := errors.New(command + " needs one FILE:LINE, such as list.c:42")
	if len(args) != 1 {
		return usage
	}
	colon := strings.LastIndexByte(args[0], ':')
	line, err := strconv.Atoi(args[0][colon+1:])
	if colon < 1 || err != nil || line < 1 {
		return usage
	}
	o.path, o.line, o.build.Projects = args[0][:colon], line, projectsOf(nil)
	if language, _ := analysis.LanguageOf(o.path); language == analysis.Go && o.entry != "" {
		return errEntryInGo
	}
	return nil
}

// loopsAtLine returns the loops and recursions whose headers are on the line.
func loopsAtLine(ctx context.Context, options lineOptions) ([]*analysis.Loop, error) {
	language, known := analysis.LanguageOf(options.path)
	if !known {
		return nil, errors.New("the name does not end in .c, .h or .go")
	}
	text, err := source.ReadFile(options.path)
	if err != nil {
		return nil, err
	}
	var reader analysis.Reader
	file := reader.Parse(ctx, analysis.Source{Language: language, Text: text, Path: options.path, Build: options.build, Entry: options.entry})
	if len(file.Errors) > 0 {
		return nil, errors.New(file.Errors[0].Message)
	}
	lines := source.NewLines(text)
	return slices.DeleteFunc(slices.Concat(file.Loops, file.Recursions), func(loop *analysis.Loop) bool {
		first, _ := lines.Position(loop.Header.Start)
		last, _ := lines.Position(loop.Header.End)
		return options.line < first || last < options.line
	}), nil
}
