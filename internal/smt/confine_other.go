//go:build !linux

package smt

import (
	"context"
	"fmt"
	"os/exec"
	"time"
)

// startConfined starts a solver. Only Z3's own memory cap applies.
func startConfined(cmd *exec.Cmd, _ int) error { return cmd.Start() }

// orphanTimeout returns a command that makes Z3 give up soon after the
// deadline. If its parent has died, it then finds its input closed and exits.
func orphanTimeout(ctx context.Context) string {
	limit := time.Hour
	if deadline, ok := ctx.Deadline(); ok {
		limit = max(time.Until(deadline), 0) + time.Second
	}
	return fmt.Sprintf("(set-option :timeout %d)", limit.Milliseconds())
}
