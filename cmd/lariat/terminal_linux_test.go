package main

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/sys/unix"
)

// onTerminal runs a shell command with a pseudo-terminal for its output, and returns what that shows.
func onTerminal(t *testing.T, folder, command string) string {
	t.Helper()
	screen, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	must(t, err)
	defer screen.Close()
	must(t, unix.IoctlSetPointerInt(int(screen.Fd()), unix.TIOCSPTLCK, 0))
	number, err := unix.IoctlGetInt(int(screen.Fd()), unix.TIOCGPTN)
	must(t, err)
	terminal, err := os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|unix.O_NOCTTY, 0)
	must(t, err)

	cmd := exec.CommandContext(t.Context(), "sh", "-c", command)
	cmd.Dir, cmd.Stdout, cmd.Stderr = folder, terminal, terminal
	cmd.Env = append(os.Environ(), "TERM=xterm", "NO_COLOR=")
	must(t, cmd.Start())
	must(t, terminal.Close())
	shown, _ := io.ReadAll(screen) // ends with an error when the other side closes
	_ = cmd.Wait()                 // the scripts test exit statuses
	return string(shown)
}

func TestTerminal(t *testing.T) {
	folder := t.TempDir()
	for name, text := range map[string]string{
		"a.while":    "while (n > 0) { n-- }",
		"hard.while": "real a, b; while (a > b && b > 1) { a, b := 2*a, 3*b }",
		"hang":       "#!/bin/sh\nexec sleep 60\n",
	} {
		must(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o700))
	}
	for command, want := range map[string]string{
		"lariat check a.while":                                                 "a.while:1:1: \x1b[32mterminates\x1b[0m: decreases n\r\n",
		"NO_COLOR=1 lariat check a.while":                                      "a.while:1:1: terminates: decreases n\r\n",
		"TERM=dumb lariat check a.while":                                       "a.while:1:1: terminates: decreases n\r\n",
		"lariat check a.while | cat":                                           "a.while:1:1: terminates: decreases n\r\n",
		"lariat check --timeout 4s --templates 2-phase --z3 ./hang hard.while": "file 1 of 1, loop 1 of 1\r\x1b[Khard.while:",
	} {
		if got := onTerminal(t, folder, command); !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", command, got, want)
		}
	}
}
