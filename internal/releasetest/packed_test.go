//go:build release

package releasetest

import (
	"archive/zip"
	"bytes"
	"debug/elf"
	"debug/macho"
	"debug/pe"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestPacked(t *testing.T) {
	for _, p := range []struct {
		platform, target, notice string
		inspect                  func(*testing.T, []byte)
	}{
		{"linux-amd64", "linux-x64", "===== musl", staticELF(elf.EM_X86_64)},
		{"linux-arm64", "linux-arm64", "===== musl", staticELF(elf.EM_AARCH64)},
		{"windows-amd64", "win32-x64", "Lucent Technologies", plainPE},
		{"darwin-amd64", "darwin-x64", "===== Zig", plainMachO(macho.CpuAmd64)},
		{"darwin-arm64", "darwin-arm64", "===== Zig", plainMachO(macho.CpuArm64)},
	} {
		t.Run(p.platform, func(t *testing.T) {
			folder, path := unpack(t, p.platform, t.TempDir())
			read := func(files fs.FS, name string) []byte {
				data, err := fs.ReadFile(files, name)
				must(t, err)
				return data
			}
			archive, name := os.DirFS(folder), filepath.Base(path)
			binary := read(archive, name)
			p.inspect(t, binary)
			if bytes.Contains(binary, []byte(".cache/tools")) {
				t.Error("the binary names the builder's folders")
			}
			contains(t, string(read(archive, "LICENSE")), "MIT License")
			contains(t, string(read(archive, "nvim/lsp/lariat.lua")), "lariat")

			packed := read(archive, "lariat.vsix")
			if !bytes.Equal(packed, read(os.DirFS(inCheckout(t, "dist")), stemOf(p.platform)+".vsix")) {
				t.Error("the archive's .vsix is not the one beside it")
			}
			vsix, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
			must(t, err)
			contains(t, string(read(vsix, "extension.vsixmanifest")), `TargetPlatform="`+p.target+`"`)
			contains(t, string(read(vsix, "extension/dist/extension.js")), `"`+name+`"`)
			if !bytes.Equal(binary, read(vsix, "extension/bin/"+name)) {
				t.Error("the .vsix and the archive have different binaries")
			}
			if info, err := fs.Stat(vsix, "extension/bin/"+name); err != nil || info.Mode()&0o100 == 0 {
				t.Errorf("the binary in the .vsix is not executable: %v", err)
			}
			for _, notices := range [][]byte{read(archive, "THIRD-PARTY-NOTICES.txt"), read(vsix, "extension/THIRD-PARTY-NOTICES.txt")} {
				contains(t, string(notices), p.notice, "tree-sitter")
			}
		})
	}
}

func staticELF(machine elf.Machine) func(*testing.T, []byte) {
	return func(t *testing.T, binary []byte) {
		file, err := elf.NewFile(bytes.NewReader(binary))
		must(t, err)
		if file.Machine != machine {
			t.Errorf("it is for %v", file.Machine)
		}
		if slices.ContainsFunc(file.Progs, func(p *elf.Prog) bool { return p.Type == elf.PT_INTERP || p.Type == elf.PT_DYNAMIC }) {
			t.Error("it is not static")
		}
	}
}

func plainPE(t *testing.T, binary []byte) {
	file, err := pe.NewFile(bytes.NewReader(binary))
	must(t, err)
	symbols, err := file.ImportedSymbols()
	if err != nil || len(symbols) == 0 || file.Machine != pe.IMAGE_FILE_MACHINE_AMD64 {
		t.Fatalf("it is for machine %#x, and imports %d symbols: %v", file.Machine, len(symbols), err)
	}
	for _, symbol := range symbols {
		if _, library, _ := strings.Cut(strings.ToLower(symbol), ":"); library != "kernel32.dll" && !strings.HasPrefix(library, "api-ms-win-crt-") {
			t.Errorf("it imports %s, which may be no part of Windows", symbol)
		}
	}
}

func plainMachO(cpu macho.Cpu) func(*testing.T, []byte) {
	return func(t *testing.T, binary []byte) {
		const codeSignature = 0x1d
		file, err := macho.NewFile(bytes.NewReader(binary))
		must(t, err)
		if file.Cpu != cpu {
			t.Errorf("it is for %v", file.Cpu)
		}
		libraries, err := file.ImportedLibraries()
		must(t, err)
		for _, library := range libraries {
			if !strings.HasPrefix(library, "/usr/lib/") && !strings.HasPrefix(library, "/System/Library/") {
				t.Errorf("it needs %s, which is no part of macOS", library)
			}
		}
		isSigned := slices.ContainsFunc(file.Loads, func(l macho.Load) bool { return file.ByteOrder.Uint32(l.Raw()) == codeSignature })
		if cpu == macho.CpuArm64 && !isSigned {
			t.Error("it has no signature, without which Apple silicon runs nothing")
		}
	}
}
