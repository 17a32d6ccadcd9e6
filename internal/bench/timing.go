package main

import (
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// timeEmptyQuery returns the median time to start Z3 and have it decide nothing.
func timeEmptyQuery() (time.Duration, error) {
	times := make([]time.Duration, 11)
	for i := range times {
		cmd := exec.Command("z3", "-in")
		cmd.Stdin = strings.NewReader("(check-sat)\n")
		start := time.Now()
		output, err := cmd.Output()
		times[i] = time.Since(start)
		if err != nil {
			return 0, err
		}
		if strings.TrimSpace(string(output)) != "sat" {
			return 0, fmt.Errorf("z3 said %.40q", output)
		}
	}
	return percentile(times, 50), nil
}

// percentile returns the least time that so many percent of the times do not exceed.
func percentile(times []time.Duration, percent int) time.Duration {
	return slices.Sorted(slices.Values(times))[(len(times)*percent+99)/100-1]
}

func sum(times []time.Duration) (total time.Duration) {
	for _, t := range times {
		total += t
	}
	return total
}

func rounded(d time.Duration) time.Duration {
	if d >= time.Second {
		return d.Round(10 * time.Millisecond)
	}
	return d.Round(100 * time.Microsecond)
}
