package gobuild

import (
	"cmp"
	"context"
	"errors"
	"go/build"
	"os"
	"os/exec"
	"strings"
	"time"
)

// contextTemplate has `go list` print its build context, a field a line.
const contextTemplate = `{{with context}}{{.GOOS}}
{{.GOARCH}}
{{.CgoEnabled}}
{{.Compiler}}
{{join .BuildTags " "}}
{{join .ToolTags " "}}
{{join .ReleaseTags " "}}{{end}}`

// Ask returns the build that the go command makes in a module. Tags, if there are any, replace those of GOFLAGS.
// Without a go command it is the same as [Guess].
func Ask(ctx context.Context, m Module, tags []string) *Build {
	if _, err := exec.LookPath("go"); err != nil {
		return Guess(m, tags)
	}
	b, refusal := ask(ctx, m.Folder, os.Environ(), tags)
	if refusal != nil {
		b, _ = ask(ctx, "", OutsideModules(), tags)
	}
	if b == nil {
		b = Guess(m, tags)
	}
	b.Refusal = refusal
	b.reach(m.GoVersion)
	return b
}

// OutsideModules returns an environment in which the go command reads no go.mod, and so can still give the standard library.
func OutsideModules() []string {
	return append(os.Environ(), "GO111MODULE=off", "GOWORK=off", "GOTOOLCHAIN=local")
}

// TagFlags returns the flags that give some tags to the go command.
func TagFlags(tags []string) []string {
	if len(tags) == 0 {
		return nil
	}
	return []string{"-tags=" + strings.Join(tags, ",")}
}

func ask(ctx context.Context, folder string, environment, tags []string) (*Build, error) {
	args := append([]string{"list", "-e", "-find", "-f", contextTemplate}, TagFlags(tags)...)
	command := exec.CommandContext(ctx, "go", append(args, "unsafe")...)
	// Outside a module, the working folder must not lend its own.
	command.Dir = cmp.Or(folder, string(os.PathSeparator))
	command.Env = environment
	// A child of a cancelled command may hold its output open.
	command.WaitDelay = time.Second
	output, err := command.Output()
	if exit, hasRun := errors.AsType[*exec.ExitError](err); hasRun && len(exit.Stderr) > 0 {
		return nil, errors.New(strings.Join(strings.Fields(string(exit.Stderr)), " "))
	}
	if err != nil {
		return nil, err
	}
	return parseContext(string(output))
}

func parseContext(output string) (*Build, error) {
	lines := strings.Split(strings.TrimSpace(output), "\n")
	if len(lines) != strings.Count(contextTemplate, "\n")+1 {
		return nil, errors.New("`go list` did not describe its build")
	}
	releases := strings.Fields(lines[6])
	context := build.Context{
		GOOS: lines[0], GOARCH: lines[1], CgoEnabled: lines[2] == "true", Compiler: lines[3],
		BuildTags: strings.Fields(lines[4]), ToolTags: strings.Fields(lines[5]), ReleaseTags: releases,
	}
	return &Build{context: context, Toolchain: releases[len(releases)-1]}, nil
}
