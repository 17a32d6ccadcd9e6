package smt

import (
	"context"
	"os"
	"os/exec"
	"syscall"

	"golang.org/x/sys/unix"
)

// startConfined starts a solver that dies with the calling thread.
func startConfined(cmd *exec.Cmd, memoryMB int) error {
	// With a group of its own, a wrapper script is killed along with its children.
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL, Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	// Z3 spends half of its start-up faulting in hash tables, page by page. Huge
	// pages save that. A user's own setting comes later, and so wins.
	cmd.Env = append([]string{"GLIBC_TUNABLES=glibc.malloc.hugetlb=1"}, os.Environ()...)
	if err := cmd.Start(); err != nil {
		return err
	}
	// Z3's own cap counts only what goes through its allocator. This one backs
	// it up, and fails only under a tighter cap or if the solver is gone.
	limit := uint64(memoryMB+1024) << 20
	_ = unix.Prlimit(cmd.Process.Pid, unix.RLIMIT_DATA, &unix.Rlimit{Cur: limit, Max: limit}, nil)
	return nil
}

// orphanTimeout is empty, since the kernel leaves no orphans.
func orphanTimeout(context.Context) string { return "" }
