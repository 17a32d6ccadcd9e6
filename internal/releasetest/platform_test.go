//go:build release

package releasetest

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

var version = flag.String("version", "", "the version of the archives in dist")

// patience allows for emulation on a busy machine.
const patience = 2 * time.Minute

// A machine has one platform's archive unpacked, and can run it.
type machine struct {
	platform string
	// root holds the user's files. For Windows it is the drive C:.
	root   string
	binary string
	// launcher comes before the binary in a command.
	launcher, env []string
}

func (m *machine) isWindows() bool { return strings.HasPrefix(m.platform, "windows") }

// inCheckout returns the absolute form of a path that starts at the top of the checkout.
func inCheckout(t *testing.T, path string) string {
	path, err := filepath.Abs(filepath.Join("..", "..", path))
	must(t, err)
	return path
}

func stemOf(platform string) string { return "lariat-" + *version + "-" + platform }

// unpack returns the archive's one folder, and the binary in it.
func unpack(t *testing.T, platform, into string) (folder, binary string) {
	must(t, os.MkdirAll(into, 0o700))
	stem, folder := inCheckout(t, "dist/"+stemOf(platform)), filepath.Join(into, stemOf(platform))
	if strings.HasPrefix(platform, "windows") {
		succeed(t, exec.Command("python3", "-m", "zipfile", "--extract", stem+".zip", into))
		return folder, filepath.Join(folder, "lariat.exe")
	}
	succeed(t, exec.Command("tar", "-xzf", stem+".tar.gz", "-C", into))
	return folder, filepath.Join(folder, "lariat")
}

// newMachine gives the binary no PATH, and so neither Z3 nor the go command.
func newMachine(t *testing.T, platform string) *machine {
	m := &machine{platform: platform, root: t.TempDir(), env: []string{"PATH="}}
	switch platform {
	case "linux-arm64":
		m.launcher = []string{"qemu-aarch64"}
	case "windows-amd64":
		m.startWine(t)
	}
	_, m.binary = unpack(t, platform, filepath.Join(m.root, "my tools"))
	return m
}

func (m *machine) startWine(t *testing.T) {
	prefix := m.root
	m.root, m.launcher = filepath.Join(prefix, "drive_c"), []string{"wine"}
	// Wine does not pass its PATH on. The first overrides keep it from fetching Mono and Gecko, and from writing menus.
	m.env = []string{
		"PATH=" + os.Getenv("PATH"), "HOME=" + prefix, "WINEPREFIX=" + prefix, "LC_ALL=C.UTF-8",
		"WINEDEBUG=-all", "WINEDLLOVERRIDES=mscoree,mshtml,winemenubuilder.exe=;msvcp140,vcruntime140,vcruntime140_1=n,b",
	}
	inPrefix := func(name string, args ...string) *exec.Cmd {
		cmd := exec.Command(name, args...)
		cmd.Env = m.env
		return cmd
	}
	// A server that stays spares each command a start. Its programs would keep a pipe open, so they get none.
	must(t, inPrefix("wineserver", "--persistent=60").Run())
	t.Cleanup(func() {
		_ = inPrefix("wineserver", "--kill").Run()
		_ = inPrefix("wineserver", "--wait").Run()
	})
	must(t, inPrefix("wine", "wineboot", "--init").Run())
	library := filepath.Join(m.root, "windows/system32/bcryptprimitives.dll")
	if _, err := os.Stat(library); err != nil {
		succeed(t, exec.Command(inCheckout(t, ".cache/bin/zig"), "cc", "-target", "x86_64-windows-gnu", "-shared", "-s",
			"-o", library, "testdata/bcryptprimitives.c", "-ladvapi32"))
	}
}

// path spells a path below the root as the binary's system does.
func (m *machine) path(name string) string {
	if m.isWindows() {
		return `C:\` + strings.ReplaceAll(name, "/", `\`)
	}
	return filepath.Join(m.root, name)
}

// uri spells it as VS Code does.
func (m *machine) uri(name string) string {
	root := m.root
	if m.isWindows() {
		root = "/c:"
	}
	uri := "file://"
	for _, b := range []byte(root + "/" + name) {
		if 'a' <= b|0x20 && b|0x20 <= 'z' || strings.IndexByte("0123456789-._~/", b) >= 0 {
			uri += string(b)
		} else {
			uri += fmt.Sprintf("%%%02X", b)
		}
	}
	return uri
}

// write makes a file below the root, with its system's line ends, and returns its text.
func (m *machine) write(t *testing.T, name, text string) string {
	if m.isWindows() {
		text = strings.ReplaceAll(text, "\n", "\r\n")
	}
	path := filepath.Join(m.root, name)
	must(t, os.MkdirAll(filepath.Dir(path), 0o700))
	must(t, os.WriteFile(path, []byte(text), 0o600))
	return text
}

// command runs in a folder below the root.
func (m *machine) command(t *testing.T, folder string, args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	t.Cleanup(cancel)
	words := slices.Concat(m.launcher, []string{m.binary}, args)
	cmd := exec.CommandContext(ctx, words[0], words[1:]...)
	cmd.Dir, cmd.Env, cmd.WaitDelay = filepath.Join(m.root, folder), m.env, time.Second
	return cmd
}

// run returns both streams, and wants an exit status.
func (m *machine) run(t *testing.T, status int, folder string, args ...string) string {
	t.Helper()
	cmd := m.command(t, folder, args...)
	output, err := cmd.CombinedOutput()
	if cmd.ProcessState.ExitCode() != status {
		t.Errorf("lariat %q: want status %d, got %v:\n%s", args, status, err, output)
	}
	return string(output)
}

// installZ3 puts the system's own kind of Z3 beside the binary. From QEMU, a program of the host's runs as it is.
func (m *machine) installZ3(t *testing.T) {
	folder := filepath.Dir(m.binary)
	if m.isWindows() {
		// With Wine's own C++ runtime Z3 never answers, so it gets Microsoft's, from its wheel.
		for _, name := range []string{"bin/z3.exe", "z3/lib/msvcp140.dll", "z3/lib/vcruntime140.dll", "z3/lib/vcruntime140_1.dll"} {
			must(t, os.Symlink(inCheckout(t, ".cache/tools/z3-windows/"+name), filepath.Join(folder, filepath.Base(name))))
		}
		return
	}
	program, err := exec.LookPath("z3")
	must(t, err)
	must(t, os.Symlink(program, filepath.Join(folder, "z3")))
}

func succeed(t *testing.T, cmd *exec.Cmd) {
	t.Helper()
	if output, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", cmd, err, bytes.TrimSpace(output))
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func contains(t *testing.T, got string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(got, want) {
			t.Errorf("want %q in:\n%.2000s", want, got)
		}
	}
}

func lacks(t *testing.T, got, unwanted string) {
	t.Helper()
	if strings.Contains(got, unwanted) {
		t.Errorf("want no %q in:\n%.2000s", unwanted, got)
	}
}

// wineUser is the name of the home folder, which Wine takes from the account.
func (m *machine) wineUser(t *testing.T) string {
	account, err := user.Current()
	must(t, err)
	_, err = os.Stat(filepath.Join(m.root, "users", account.Username))
	must(t, err)
	return account.Username
}
