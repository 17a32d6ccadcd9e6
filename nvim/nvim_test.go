// Package nvim_test drives the plugin and the server in real, headless Neovim.
package nvim_test

import (
	"bytes"
	"cmp"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"
	"time"
)

// TestScenarios runs each function of testdata/scenarios.lua in a fresh Neovim,
// both the one on the PATH and one with vim.lsp.enable and inlay hints.
func TestScenarios(t *testing.T) {
	// This is laid out as a clone is after `make build`.
	clone := filepath.Join(t.TempDir(), "a clone")
	plugin, bin := filepath.Join(clone, "nvim"), filepath.Join(clone, "bin")
	if err := os.CopyFS(plugin, os.DirFS(".")); err != nil {
		t.Fatal(err)
	}
	if output, err := exec.Command("go", "build", "-o", filepath.Join(bin, "lariat"), "../cmd/lariat").CombinedOutput(); err != nil {
		t.Fatalf("building lariat: %v\n%s", err, output)
	}
	// The server runs the go command, which must not be left writing in a scenario's home.
	goCache, err := exec.Command("go", "env", "GOCACHE").Output()
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv("GOCACHE", string(bytes.TrimSpace(goCache)))
	cached, err := filepath.Abs("../.cache/bin/nvim-current")
	if err != nil {
		t.Fatal(err)
	}
	for version, command := range map[string]string{
		"system":  "nvim",
		"current": cmp.Or(os.Getenv("LARIAT_NVIM_CURRENT"), cached),
	} {
		t.Run(version, func(t *testing.T) {
			nvim, err := exec.LookPath(command)
			if err != nil {
				t.Fatalf("%v; `make test` installs Neovim", err)
			}
			if version == "current" && exec.Command(nvim, "--headless", "--clean", "-c", "exe has('nvim-0.11') ? 'quit' : 'cquit'").Run() != nil {
				t.Fatalf("%s is not Neovim 0.11 or later", nvim)
			}
			// One Neovim finds the server on the PATH, and the other in the clone.
			if version == "system" {
				t.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))
			}
			for _, scenario := range scenarios(t) {
				t.Run(scenario, func(t *testing.T) { run(t, nvim, plugin, scenario) })
			}
		})
	}
}

func scenarios(t *testing.T) (names []string) {
	script, err := os.ReadFile("testdata/scenarios.lua")
	if err != nil {
		t.Fatal(err)
	}
	for _, match := range regexp.MustCompile(`(?m)^function M\.(\w+)`).FindAllSubmatch(script, -1) {
		names = append(names, string(match[1]))
	}
	if len(names) == 0 {
		t.Fatal("found no scenario")
	}
	return names
}

func run(t *testing.T, nvim, plugin, scenario string) {
	ctx, cancel := context.WithTimeout(t.Context(), 90*time.Second)
	defer cancel()
	home := t.TempDir()
	editor := exec.CommandContext(ctx, nvim, "--headless", "--clean", "-n",
		"--cmd", "lua vim.opt.runtimepath:prepend(vim.env.PLUGIN)",
		"-c", "lua dofile(vim.env.PLUGIN .. '/testdata/run.lua')")
	editor.Dir = t.TempDir()
	// XDG_CONFIG_HOME stays as it is: --clean reads nothing there, and the go command keeps its counters there.
	editor.Env = append(os.Environ(),
		"PLUGIN="+plugin, "SCENARIO="+scenario,
		"XDG_CACHE_HOME="+home, "XDG_DATA_HOME="+home, "XDG_STATE_HOME="+home)
	output, err := editor.CombinedOutput()
	if err != nil || !bytes.Contains(output, []byte("scenario passed")) {
		log, _ := os.ReadFile(filepath.Join(home, "nvim", "lsp.log"))
		t.Fatalf("%v\n%s\n%s", err, output, log)
	}
}
