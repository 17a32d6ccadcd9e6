package build

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/target"
)

// Configuration is how one file is read.
type Configuration struct {
	cpp.Options
	// From is the file that gave the project's flags, if any.
	From   string
	flags  *flags
	search *search
}

// TargetName names the machine that the file is read for.
func (c Configuration) TargetName() string { return c.flags.platform.Name }

// Foreign returns the name of the target, unless this machine's compiler builds for it.
func (c Configuration) Foreign() string {
	if c.flags.platform.RunsHere() {
		return ""
	}
	return c.TargetName()
}

// Compiler names the program that takes the [Configuration.Arguments].
func (c Configuration) Compiler() string {
	if c.flags.compiler.family == target.Clang {
		return "clang"
	}
	return "gcc"
}

// Arguments returns the flags that make gcc read the file as it has been read. They are spelt
// afresh, so none of a project's that would run or write something is among them.
func (c Configuration) Arguments() []string {
	f := c.flags
	arguments := f.dialect()
	add := func(flag string, paths []string) {
		for _, path := range paths {
			if !strings.Contains(path, "..") {
				path = filepath.Clean(path)
			}
			arguments = append(arguments, flag+path)
		}
	}
	add("-iquote", slices.Concat(f.quoted, c.search.guessedQuoted))
	add("-I", slices.Concat(f.angled, c.search.guessedAngled))
	add("-isystem", f.system)
	add("-idirafter", f.after)
	for _, directive := range f.definitions {
		arguments = append(arguments, flagOf(directive))
	}
	for _, directive := range f.forced {
		add("-include", []string{strings.TrimSuffix(strings.TrimPrefix(directive, `#include "`), `"`)})
	}
	return arguments
}

func (f *flags) dialect() (arguments []string) {
	t := f.target
	for flag, isSet := range map[string]bool{
		"-std=" + f.standard: f.standard != "", "--sysroot=" + f.sysroot: f.sysroot != "", "-trigraphs": f.trigraphs, "-nostdinc": f.noStandardFolders,
		"-m32": f.platform.Processor == target.X86 && f.platform.Bits == 32, "-fwrapv": t.Wraps, "-fno-strict-aliasing": t.LooseAliasing,
		fmt.Sprint("-fpack-struct=", t.Pack): t.Pack > 0, "-ffreestanding": t.Freestanding, "-fcommon": t.Common,
	} {
		if isSet {
			arguments = append(arguments, flag)
		}
	}
	slices.Sort(arguments)
	// Each of these is one of a fixed list, and the last of its kind counts.
	return append(arguments, f.typeFlags...)
}

// flagOf turns one of the definitions back into its -D or -U.
func flagOf(directive string) string {
	directive = strings.TrimSuffix(directive, " /**/")
	if name, undefines := strings.CutPrefix(directive, "#undef "); undefines {
		return "-U" + name
	}
	definition := strings.TrimPrefix(directive, "#define ")
	name, value, _ := strings.Cut(definition, " ")
	if head, body, closed := strings.Cut(definition, ") "); closed && strings.Contains(name, "(") {
		name, value = head+")", body
	}
	return "-D" + name + "=" + value
}

// noteGuess keeps the folder of a header that no flag led to.
func (s *search) noteGuess(path string, r cpp.Request) {
	folders := &s.guessedQuoted
	if r.Angled {
		folders = &s.guessedAngled
	}
	if folder := strings.TrimSuffix(filepath.ToSlash(path), "/"+r.Name); path != "" && !slices.Contains(*folders, folder) {
		*folders = append(*folders, folder)
	}
}
