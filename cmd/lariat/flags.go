package main

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"lariat/analysis"
)

type checkOptions struct {
	paths  []string
	format string
	failOn []finding
	quiet  bool
	// language is empty if extensions decide.
	language analysis.Language
	build    analysis.Build
	entry    string
	proof    analysis.Options
	z3       string
	jobs     int
}

func parseCheckFlags(args []string) (checkOptions, error) {
	options := checkOptions{format: "text", failOn: defaultFailOn, jobs: runtime.GOMAXPROCS(0)}
	flags := newFlags()
	flags.Func("format", "", options.setFormat)
	flags.Func("fail-on", "", options.setFailOn)
	flags.BoolVar(&options.quiet, "quiet", false, "")
	flags.Func("language", "", options.setLanguage)
	flags.Func("timeout", "", options.setTimeout)
	flags.Func("templates", "", options.setTemplates)
	flags.Func("entry", "", options.setEntry)
	flags.Func("jobs", "", options.setJobs)
	flags.StringVar(&options.z3, "z3", "", "")
	err := options.parseWithBuild(flags, args)
	options.paths = flags.Args()
	switch stdin := slices.Index(options.paths, stdinPath); {
	case err != nil:
	case len(options.paths) == 0:
		err = errors.New("check needs a file, a folder, or - for standard input")
	case stdin >= 0 && options.language == "":
		err = errors.New("standard input needs --language while, --language c or --language go")
	case stdin >= 0 && slices.Contains(options.paths[stdin+1:], stdinPath):
		err = errors.New("standard input can be read only once")
	}
	return options, err
}

// parseWithBuild reads a command's own flags, and those that say how C and Go are built.
func (o *checkOptions) parseWithBuild(flags *pflag.FlagSet, args []string) error {
	flags.Func("tags", "", o.setTags)
	flags.Func("target", "", o.setTarget)
	flags.Func("compile-commands", "", o.setCompileCommands)
	args, err := o.takeCompilerFlags(args)
	if err != nil {
		return err
	}
	err = flags.Parse(args)
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		return fmt.Errorf("--%s: %w", invalid.GetFlag().Name, invalid.Unwrap())
	}
	return err
}

// takeCompilerFlags keeps those that are spelt as gcc's, with one dash, and returns the other arguments.
func (o *checkOptions) takeCompilerFlags(args []string) (rest []string, err error) {
	takesOperand := []string{"-I", "-D", "-U", "-include", "-isystem", "-iquote", "-idirafter", "-target", "-arch", "-isysroot", "--sysroot"}
	isAlone := func(arg string) bool {
		return !strings.HasPrefix(arg, "-format") && !strings.HasPrefix(arg, "-fail-on") &&
			slices.ContainsFunc([]string{"-f", "-m", "-O", "-std=", "-nostdinc", "-pthread", "-ansi", "-EB", "-EL"}, func(start string) bool { return strings.HasPrefix(arg, start) })
	}
	for ; len(args) > 0 && args[0] != "--"; args = args[1:] {
		switch arg := args[0]; {
		case slices.Contains(takesOperand, arg) && (len(args) == 1 || args[1] == ""):
			return nil, fmt.Errorf("%s needs an operand", arg)
		case slices.Contains(takesOperand, arg):
			o.build.Flags, args = append(o.build.Flags, arg, args[1]), args[1:]
		case isAlone(arg) || slices.ContainsFunc(takesOperand, func(flag string) bool { return strings.HasPrefix(arg, flag) }):
			o.build.Flags = append(o.build.Flags, arg)
		case strings.HasPrefix(arg, "--") && !strings.Contains(arg, "=") && arg != "--help" && arg != "--quiet" && len(args) > 1:
			rest, args = append(rest, arg, args[1]), args[1:]
		default:
			rest = append(rest, arg)
		}
	}
	return append(rest, args...), nil
}

func (o *checkOptions) setCompileCommands(path string) error {
	if o.build.CompileCommands = path; path == "" {
		return errors.New("the path is empty")
	}
	return nil
}

func (o *checkOptions) setTarget(triple string) error {
	o.build.Target = triple
	return analysis.CheckTarget(triple)
}

func (o *checkOptions) setTags(list string) error {
	o.build.Tags = splitTags(list)
	return nil
}

// splitTags takes commas or spaces, as the go command does.
func splitTags(list string) []string { return strings.Fields(strings.ReplaceAll(list, ",", " ")) }

var errEntryInGo = errors.New("--entry is only for C; a Go function is judged with the callers in its package")

func (o *checkOptions) setEntry(name string) error {
	if o.entry = strings.TrimSpace(name); o.entry == "" {
		return errors.New("the name is empty")
	}
	return nil
}

func (o *checkOptions) setFormat(name string) error {
	if o.format = strings.ToLower(name); formats[o.format] == nil {
		return fmt.Errorf("unknown format %q; the formats are text, json, smt2 and sarif", name)
	}
	return nil
}

func (o *checkOptions) setFailOn(list string) error {
	const choices = "the words are hang, nonterminating, stall, overflow, wraparound, conditional, unknown and comment"
	// An empty list, say from an unset shell variable, must not quietly pass every check.
	if strings.TrimSpace(list) == "" {
		return errors.New("the list is empty; " + choices)
	}
	o.failOn = nil
	for word := range strings.SplitSeq(list, ",") {
		word = strings.TrimSpace(word)
		named := finding(strings.ToLower(word))
		if !slices.Contains(allFindings, named) {
			return fmt.Errorf("unknown word %q; %s", word, choices)
		}
		o.failOn = append(o.failOn, named)
	}
	return nil
}

func (o *checkOptions) setLanguage(name string) error {
	if o.language = analysis.Language(strings.ToLower(name)); !slices.Contains([]analysis.Language{analysis.While, analysis.C, analysis.Go}, o.language) {
		return fmt.Errorf("unknown language %q; the languages are while, c and go", name)
	}
	return nil
}

func (o *checkOptions) setTimeout(text string) (err error) {
	if o.proof.Timeout, err = time.ParseDuration(text); err != nil || o.proof.Timeout <= 0 {
		return fmt.Errorf("%q is not a positive time with a unit, such as 500ms or 10s", text)
	}
	return nil
}

func (o *checkOptions) setTemplates(list string) (err error) {
	// An empty list, say from an unset shell variable, must not quietly mean the default pool.
	if strings.TrimSpace(list) == "" {
		return errors.New("the list is empty")
	}
	o.proof.Templates, err = analysis.ParseTemplates(list)
	return err
}

func (o *checkOptions) setJobs(text string) (err error) {
	if o.jobs, err = strconv.Atoi(text); err != nil || o.jobs < 1 {
		return fmt.Errorf("%q is not a whole number from 1 up", text)
	}
	return nil
}
