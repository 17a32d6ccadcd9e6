package c_test

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"lariat/analysis/c"
	"lariat/analysis/internal/project"
)

var (
	checkingFunction = regexp.MustCompile(`(?m)^int (check_\w+)\(void\)`)
	markedFunction   = regexp.MustCompile(`(?m)^int (\w+)\(void\).* // want (.*)$`)
)

// The examples check themselves. gcc confirms that they are right, and they hold on every target.
func TestExactExamples(t *testing.T) {
	for _, file := range []string{"data.c", "control.c", "builtins.c"} {
		text := sourceAt(t, "testdata/exact/"+file).Text
		var names []string
		for _, match := range checkingFunction.FindAllStringSubmatch(text, -1) {
			names = append(names, match[1])
		}
		if lines := toolchain("gcc").results(t, text, names); slices.Max(lines) != 0 {
			t.Errorf("%s: when compiled, the checks at these lines fail: %v", file, lines)
		}
		for _, tool := range []toolchain{"gcc", "gcc -m32", "clang --target=powerpc-none-eabi", "clang --target=s390x-linux-gnu", "clang --target=msp430"} {
			module := tool.lower(t, text)
			for _, name := range names {
				if line, stop := interpret(t, project.New(project.Modules{module}), module, name); line != 0 || stop != nil {
					t.Errorf("%s:%d: %s fails for %s: %v", file, line, name, tool, stop)
				}
			}
		}
	}
}

func TestExactRunsStopWhereNothingIsKnown(t *testing.T) {
	text := sourceAt(t, "testdata/exact/stops.c").Text
	module := toolchain("gcc").lower(t, text)
	markers := markedFunction.FindAllStringSubmatch(text, -1)
	if len(markers) != strings.Count(text, "// want") {
		t.Error("a marker is not on the line of its function")
	}
	for _, marker := range markers {
		result, stop := interpret(t, project.New(), module, marker[1])
		got := fmt.Sprint(result)
		if stop != nil {
			got = stop.Cause.String()
		}
		if got != marker[2] {
			t.Errorf("%s gives %s, want %s: %v", marker[1], got, marker[2], stop)
		}
	}
}

func TestExactFilesLinkByName(t *testing.T) {
	first := toolchain("gcc").lower(t, `
		struct pair { int a, b; } make(int);
		extern int table[], replaced(void), old();
		static int own(void) { return 1; }
		__attribute__((weak)) int replaced(void) { return 0; }
		int start(void) { return own() + make(10).b + table[1] + replaced() + old(10000); }`)
	second := toolchain("gcc").lower(t, `
		struct pair { int a, b; };
		int table[] = {0, 100};
		static int own(void) { return 1000; }
		int replaced(void) { return own(); }
		int old(n) short n; { return n; }
		struct pair make(int n) { return (struct pair){0, n}; }`)
	second.Name = "second"
	if got, stop := interpret(t, project.New(project.Modules{second}), first, "start"); got != 11111 {
		t.Errorf("got %d and %v, want 11111", got, stop)
	}
}

func TestExactFilesLinkByLabelAndShareInlineAddresses(t *testing.T) {
	const shared = "inline int twice(int n) { return 2 * n; }\n"
	first := toolchain("gcc").lower(t, shared+`
		int f(void) __asm__("g"), g(void) __asm__("h");
		extern int shelf, (*pointer)(int);
		int start(void) { return f() + g() + shelf + 1000 * (pointer == twice) + twice(5000); }`)
	second := toolchain("gcc").lower(t, shared+`
		extern int twice(int), shelf;
		int stock __asm__("shelf") = 100, (*pointer)(int) = twice;
		int g(void) { return 1; }
		int h(void) { return 10; }`)
	second.Name = "second"
	if got, stop := interpret(t, project.New(project.Modules{second}), first, "start"); got != 11111 {
		t.Errorf("got %d and %v, want 11111", got, stop)
	}
}

func TestExactExports(t *testing.T) {
	const text = `#include <stdlib.h>
		static int hidden; extern int declared; int tentative, prototype(void);
		inline void c99(void) {} extern inline void forced(void) {} static inline void own(void) {}
		void alias(void) __attribute__((alias("forced"))); int labelled __asm__("label") = 1;`
	for flags, want := range map[string]string{"-O2": "alias forced label tentative", "-std=gnu89": "alias c99 label tentative", "-fgnu89-inline": "alias c99 label tentative"} {
		s := c.Source{Text: text}
		s.Flags = []string{flags}
		if names, err := new(c.Reader).Exports(t.Context(), s); err != nil || strings.Join(names, " ") != want {
			t.Errorf("with %s the names are %v and %v, want %s", flags, names, err, want)
		}
	}
}

func TestExactLabelsLoseThePrefixOfTheirTarget(t *testing.T) {
	for target, want := range map[string]string{"x86_64-linux-gnu": "_label", "arm64-apple-darwin": "label"} {
		s := c.Source{Text: `int n __asm__("_label") = 1;`}
		s.Target = target
		if names, err := new(c.Reader).Exports(t.Context(), s); err != nil || strings.Join(names, " ") != want {
			t.Errorf("for %s the names are %v and %v, want %s", target, names, err, want)
		}
	}
}

func TestExactExportsWhatAHeaderDefines(t *testing.T) {
	folder := t.TempDir()
	header := "EXTERN int count, table[3]; EXTERN void (*hook)(void); EXTERN int prototype(void); static inline void unused(void) {}"
	s := c.Source{
		Path: filepath.Join(folder, "a.c"), Text: "#define EXTERN\n#include \"a.h\"\n",
		Unsaved: map[string]string{filepath.Join(folder, "a.h"): header},
	}
	if module := lowerExactly(t, new(c.Reader), s); len(module.Globals) != 3 || len(module.Functions) != 0 {
		t.Errorf("the module is\n%s", module)
	}
}

func TestExactLibraryCallsKeepTheirStandardNames(t *testing.T) {
	module := toolchain("gcc -O2 -D_FORTIFY_SOURCE=2 -D_FILE_OFFSET_BITS=64").lower(t, `#include <stdio.h>
		#include <stdlib.h>
		#include <string.h>
		int f(char *s, int *n) { memcpy(s, n, 1); __builtin_memset(s, 0, 1); fopen(s, "r"); return sscanf(s, "%d", n) + atoi(s); }`)
	var names []string
	for _, f := range module.Functions {
		if !f.HasBody() {
			names = append(names, f.Name)
		}
	}
	if got := strings.Join(names, " "); got != "memcpy memset fopen sscanf atoi" || len(module.Functions) != len(names)+1 {
		t.Errorf("the module is\n%s", module)
	}
}

func TestExactStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	module, err := new(c.Reader).Exact(ctx, c.Source{Text: "int x;"})
	if module != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v and %v", module, err)
	}
}
