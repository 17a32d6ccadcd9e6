package c

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"lariat/analysis/c/internal/build"
	"lariat/analysis/internal/abstract"
	"lariat/analysis/internal/program"
)

// readAs lowers a text as the one entry of a compilation database.
func readAs(t *testing.T, command, text string, settings build.Settings) *program.Unit {
	t.Helper()
	folder := t.TempDir()
	database, _ := json.Marshal([]map[string]string{{"directory": folder, "file": "a.c", "command": command}})
	if err := os.WriteFile(filepath.Join(folder, "compile_commands.json"), database, 0o600); err != nil {
		t.Fatal(err)
	}
	read, _ := shared.Read(t.Context(), Source{Text: text, Path: filepath.Join(folder, "a.c"), Settings: settings})
	return abstract.Unit(t.Context(), read)
}

// typesProbe gives the sizes of `int`, `long`, `size_t`, `wchar_t`, `double` and a small enum, whether `char` is signed,
// whether the machine is big-endian, and the macro N.
const typesProbe = `#include <stddef.h>
#include <stdint.h>
#include <limits.h>
#ifndef N
#define N 0
#endif
#if __BYTE_ORDER__ == 4321
#define BIG 1
#else
#define BIG 0
#endif
enum e { A };
void f(void) {
  long r0 = sizeof(int), r1 = sizeof(long), r2 = sizeof(size_t), r3 = sizeof(wchar_t), r4 = sizeof(double), r5 = sizeof(enum e);
  long r6 = CHAR_MIN < 0, r7 = BIG, r8 = N, exact = sizeof(uint32_t) == 4 && sizeof(int16_t) == 2 && (uint32_t)-1 == UINT32_MAX;
  for (;;);
}`

func typesOf(t *testing.T, unit *program.Unit) string {
	t.Helper()
	if len(unit.Errors) > 0 {
		t.Fatal(unit.Errors)
	}
	graph := printGraph(unit.Functions[0])
	if !strings.Contains(graph, "exact := 1") {
		t.Errorf("the types of <stdint.h> have the wrong widths:\n%s", graph)
	}
	var values []string
	for _, match := range regexp.MustCompile(`(?m)^r\d := (\d+)$`).FindAllStringSubmatch(graph, -1) {
		values = append(values, match[1])
	}
	return strings.Join(values, " ")
}

func TestCompilersAreKnownByTheirNames(t *testing.T) {
	for command, want := range map[string]string{
		"arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb --specs=nano.specs":    "4 4 4 4 8 1 0 0 0",
		"arm-none-eabi-gcc -fno-short-enums -fsigned-char -mbig-endian":   "4 4 4 4 8 4 1 1 0",
		"arm-none-eabi-gcc -mabi=aapcs-linux":                             "4 4 4 4 8 4 0 0 0",
		"CCACHE_DIR=/c ccache /opt/bin/aarch64-linux-gnu-gcc-12":          "4 8 8 4 8 4 0 0 0",
		"aarch64-linux-gnu-gcc -mabi=ilp32":                               "4 4 4 4 8 4 0 0 0",
		"sccache armv7a-linux-androideabi21-clang":                        "4 4 4 4 8 4 0 0 0",
		"avr-gcc -mmcu=atmega328p -Os -fpack-struct -funsigned-bitfields": "2 4 2 2 4 2 1 0 0",
		"avr-gcc -mint8":                    "1 2 2 2 4 1 1 0 0",
		"avr-gcc -mdouble=64 -fshort-enums": "2 4 2 2 8 1 1 0 0",
		"cc -mmcu=attiny85":                 "2 4 2 2 4 2 1 0 0",
		"msp430-elf-gcc":                    "2 4 2 4 8 2 0 0 0",
		"riscv64-unknown-elf-gcc":           "4 8 8 4 8 4 0 0 0",
		"riscv64-unknown-elf-gcc -march=rv32imac -mabi=ilp32":            "4 4 4 4 8 4 0 0 0",
		"riscv-none-embed-gcc":                                           "4 4 4 4 8 4 0 0 0",
		"xtensa-esp32-elf-gcc -mlongcalls":                               "4 4 4 2 8 4 0 0 0",
		"mips-linux-gnu-gcc":                                             "4 4 4 4 8 4 1 1 0",
		"mips64-linux-gnuabi64-gcc -EL -mabi=n32":                        "4 4 4 4 8 4 1 0 0",
		"powerpc-eabi-gcc":                                               "4 4 4 4 8 4 0 1 0",
		"m68k-elf-gcc":                                                   "4 4 4 4 8 4 1 1 0",
		"x86_64-w64-mingw32-gcc-12-posix":                                "4 4 8 2 8 4 1 0 0",
		"x86_64-w64-mingw32-gcc -m32":                                    "4 4 4 2 8 4 1 0 0",
		"sdcc -mmcs51 --model-large --std-sdcc11 -DN=3":                  "2 4 2 4 4 1 0 0 3",
		"sdcc -m z80 --fsigned-char":                                     "2 4 2 4 4 1 1 0 0",
		"emcc":                                                           "4 4 4 4 8 4 1 0 0",
		"zig cc -target x86_64-windows-gnu":                              "4 4 8 2 8 4 1 0 0",
		"zig cc -target x86_64-windows -fshort-enums":                    "4 4 8 2 8 1 1 0 0",
		"arm-linux-gnueabihf-gcc -mabi=aapcs":                            "4 4 4 4 8 1 0 0 0",
		"clang --target=i686-elf -Xclang -fno-signed-char -fsigned-char": "4 4 4 4 8 4 0 0 0",
		"cc -arch arm64":                                                 "4 8 8 4 8 4 1 0 0",
		"arm-none-eabi-clang --target=avr":                               "2 4 2 2 4 2 1 0 0",
		`C:\VS\bin\Hostx64\x86\cl.exe /nologo /J /DN#7 /c`:               "4 4 4 2 8 4 0 0 7",
		`"C:\Program Files\Hostx86\x64\CL.EXE" -D N=2 /std:c11`:          "4 4 8 2 8 4 1 0 2",
		"clang-cl /DN=1 /UN /clang:-DN=5 -m32 /link /DN=6":               "4 4 4 2 8 4 1 0 5",
		"clang --driver-mode=cl /DN=4 --target=aarch64-pc-windows-msvc":  "4 4 8 2 8 4 1 0 4",
	} {
		t.Run(command, func(t *testing.T) {
			unit := readAs(t, command+" a.c", typesProbe, build.Settings{})
			if got := typesOf(t, unit); got != want {
				t.Errorf("got %s, want %s", got, want)
			}
			if len(unit.Warnings)+len(unit.Assumptions)+len(unit.Functions[0].Assumptions) > 0 {
				t.Error(unit.Warnings, unit.Assumptions, unit.Functions[0].Assumptions)
			}
		})
	}
}

func TestTheUsersTargetWins(t *testing.T) {
	for _, c := range []struct {
		command  string
		settings build.Settings
		want     string
	}{
		{"gcc -m32", build.Settings{Target: "aarch64-linux-gnu"}, "4 8 8 4 8 4 0 0 0"},
		{"gcc", build.Settings{Target: "aarch64-linux-gnu", Flags: []string{"--target=avr", "-mbig-endian"}}, "4 8 8 4 8 4 0 1 0"},
		{"clang --target=avr -DN=1", build.Settings{Flags: []string{"-target", "mips-elf"}}, "4 4 4 4 8 4 1 1 1"},
		{"riscv64-unknown-elf-gcc -march=rv32i", build.Settings{Target: "riscv64-unknown-elf"}, "4 4 4 4 8 4 0 0 0"},
		{"iccarm", build.Settings{Flags: []string{"--target=arm-none-eabi"}}, "4 4 4 4 8 4 0 0 0"},
	} {
		unit := readAs(t, c.command, typesProbe, c.settings)
		if got := typesOf(t, unit); got != c.want || len(unit.Warnings) > 0 {
			t.Errorf("%s with %v: got %s and %v, want %s", c.command, c.settings, got, unit.Warnings, c.want)
		}
	}
}
