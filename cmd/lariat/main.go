// Lariat tells whether each loop of a program ends, and why.
//
//	lariat check [flags] PATH...
//	lariat repro [flags] FILE:LINE
//	lariat lsp [--stdio]
//	lariat debug ir [flags] FILE
//	lariat version
//	go vet -vettool=$(which lariat) PACKAGE...
//
// This command holds flags and output only. docs/cli.md describes both.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/spf13/pflag"

	"lariat/server"
)

// version is set by the linker in a release.
var version = "dev"

// status is an exit status. Of two, the greater is the worse.
type status int

const (
	statusOK          status = 0
	statusNotProved   status = 1
	statusLostClient  status = 1
	statusBadInput    status = 2
	statusInterrupted status = 130
)

func main() {
	if isVetCall(os.Args[1:]) {
		serveVet()
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// A second signal ends the process at once.
	context.AfterFunc(ctx, stop)
	os.Exit(int(run(ctx, os.Args[1:])))
}

func run(ctx context.Context, args []string) status {
	if len(args) == 0 {
		fmt.Fprint(os.Stderr, help)
		return statusBadInput
	}
	result, err := runCommand(ctx, args[0], args[1:])
	switch {
	case errors.Is(err, pflag.ErrHelp):
		fmt.Print(help)
		return statusOK
	case err != nil:
		complain(err)
		fmt.Fprintln(os.Stderr, "Run `lariat --help` for usage.")
		return statusBadInput
	}
	return result
}

// runCommand's errors are those of usage.
func runCommand(ctx context.Context, command string, args []string) (status, error) {
	switch command {
	case "check":
		options, err := parseCheckFlags(args)
		if err != nil {
			return statusBadInput, err
		}
		collectLessOften()
		return check(ctx, options)
	case "repro":
		return repro(ctx, args)
	case "debug":
		return debugCommand(ctx, args)
	case "lsp":
		return lsp(ctx, args)
	case "version", "--version":
		if err := parseFlagsOnly(newFlags(), args); err != nil {
			return statusBadInput, err
		}
		fmt.Println("lariat", version)
		return statusOK, nil
	case "help", "--help", "-h":
		return statusOK, pflag.ErrHelp
	}
	if _, err := os.Stat(command); err == nil {
		return statusBadInput, fmt.Errorf("unknown command %q; did you mean `lariat check %s`?", command, command)
	}
	return statusBadInput, fmt.Errorf("unknown command %q; the commands are check, repro, lsp, debug and version", command)
}

func lsp(ctx context.Context, args []string) (status, error) {
	flags := newFlags()
	flags.Bool("stdio", true, "")
	if err := parseFlagsOnly(flags, args); err != nil {
		return statusBadInput, err
	}
	if err := server.Serve(ctx, os.Stdin, os.Stdout, version); err != nil {
		complain(err)
		return statusLostClient, nil
	}
	return statusOK, nil
}

func newFlags() *pflag.FlagSet {
	flags := pflag.NewFlagSet("lariat", pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	return flags
}

func parseFlagsOnly(flags *pflag.FlagSet, args []string) error {
	if err := flags.Parse(args); err != nil {
		return err
	}
	if flags.NArg() > 0 {
		return fmt.Errorf("unexpected argument %q", flags.Arg(0))
	}
	return nil
}

func complain(err error) { fmt.Fprintln(os.Stderr, "lariat:", oneLine(err.Error())) }

// collectLessOften trades memory for time, up to a point: a check is over before
// its garbage matters. The runtime's own variables take precedence.
func collectLessOften() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetGCPercent(300)
		debug.SetMemoryLimit(1 << 30)
	}
}
