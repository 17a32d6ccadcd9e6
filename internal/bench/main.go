// Bench measures `lariat check` on a folder of problems, a process a problem.
//
//	go run ./internal/bench [-timeout 5s] [-no-z3] LARIAT FOLDER
//
// It lists what was not solved, then the counts and the whole-process times.
// Beside them it prints the time that Z3 takes on an empty query, so that
// figures from different machines can be compared. It exits with status 1 after
// a wrong verdict or an error, and 2 if it cannot run.
//
//	go run ./internal/bench -project [-timeout 2s] [-no-z3] LARIAT FOLDER...
//
// checks the C files at the top of the folders in one process, on one core, and
// holds that against the time that `gcc -O1 -c` takes on them.
package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"strings"
	"time"
)

var errFailures = errors.New("there were wrong verdicts or errors")

func main() {
	if err := bench(os.Args[1:], os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		if errors.Is(err, errFailures) {
			os.Exit(1)
		}
		os.Exit(2)
	}
}

func bench(arguments []string, out io.Writer) error {
	flags := flag.NewFlagSet("bench", flag.ContinueOnError)
	timeout := flags.Duration("timeout", 0, "time for each loop (default 5s, or Lariat's own for a project)")
	hideZ3 := flags.Bool("no-z3", false, "hide Z3 from Lariat")
	isProject := flags.Bool("project", false, "compare with gcc on the folders' C files")
	if flags.Parse(arguments) != nil || flags.NArg() < 2 || flags.NArg() > 2 && !*isProject {
		return errors.New("usage: bench [-timeout 5s] [-no-z3] LARIAT FOLDER, or bench -project [flags] LARIAT FOLDER [FOLDER]")
	}
	if !*isProject {
		*timeout = cmp.Or(*timeout, 5*time.Second)
	}
	lariat, err := newChecker(flags.Arg(0), *timeout, *hideZ3)
	if err != nil {
		return err
	}
	if *isProject {
		return lariat.compare(flags.Args()[1:], out)
	}
	problems, err := findProblems(flags.Arg(1))
	if err != nil {
		return err
	}
	if len(problems) == 0 {
		return fmt.Errorf("no problems in %s", flags.Arg(1))
	}

	counts := map[outcome]int{}
	var times []time.Duration
	for _, problem := range problems {
		answer := lariat.check(problem)
		outcome := problem.judge(answer.verdict)
		counts[outcome]++
		times = append(times, answer.elapsed)
		if outcome != solved {
			fmt.Fprintln(out, strings.TrimSpace(fmt.Sprintf("%-9s%v: got %s %s", outcome, problem, answer.verdict, answer.detail)))
		}
	}

	fmt.Fprintf(out, "%d of %d solved, %d wrong, %d errors\n", counts[solved], len(problems), counts[wrong], counts[failed])
	fmt.Fprintf(out, "whole process: median %v, p90 %v, total %v\n",
		rounded(percentile(times, 50)), rounded(percentile(times, 90)), rounded(sum(times)))
	if baseline, err := timeEmptyQuery(); err != nil {
		fmt.Fprintf(out, "Z3 on an empty query: not measured: %v\n", err)
	} else {
		fmt.Fprintf(out, "Z3 on an empty query: median %v\n", rounded(baseline))
	}
	if counts[wrong]+counts[failed] > 0 {
		return errFailures
	}
	return nil
}
