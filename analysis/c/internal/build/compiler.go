package build

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"lariat/analysis/c/internal/target"
)

// compiler is what the name of a command's program tells.
type compiler struct {
	path   string
	family target.Compiler
	// version is 0, and triple is empty, if the name does not have one.
	version int
	triple  string
	// takesSlashes says that its flags are spelt as Microsoft's.
	takesSlashes bool
	// isZig says that it has zig's defaults for what a triple leaves out.
	isZig bool
	// unknown is the name of a program that is not known.
	unknown string
}

// compilerName matches a triple, the driver, and a version: `x86_64-w64-mingw32-gcc-12-posix`.
var compilerName = regexp.MustCompile(
	`^(?:(.+?)-)??(gcc|g\+\+|cc|c\+\+|c89|c99|clang-cl|clang|clang\+\+|armclang|emcc|em\+\+|sdcc|cl|zig)` +
		`(?:-mp)?(?:-?(\d+)[\d.]*)?(?:-posix|-win32)?(?:\.exe|\.bat|\.cmd|\.py|\.real|\.br_real)?$`)

// pathParts splits a path of any system, since a database may come from another.
func pathParts(path string) []string {
	return strings.Split(strings.ReplaceAll(path, `\`, "/"), "/")
}

func baseName(path string) string {
	parts := pathParts(path)
	return parts[len(parts)-1]
}

// addCommand reads a command line, which starts with a compiler and perhaps a wrapper such as ccache.
func (f *flags) addCommand(words []string) {
	isFlag := func(word string) bool { return strings.HasPrefix(word, "-") || strings.HasPrefix(word, "@") }
	isExpanded := func(word string) bool { return strings.HasPrefix(word, "$") || strings.HasPrefix(word, "`") }
	if slices.ContainsFunc(words, isExpanded) {
		f.unfollow("the command's shell expansion is not followed")
	}
	for isFound := false; !isFound && len(words) > 0 && !isFlag(words[0]); words = words[1:] {
		isFound = f.addProgram(words[0])
	}
	if slices.Contains(words, "--driver-mode=cl") {
		f.compiler.takesSlashes = true
	}
	if slices.Contains(words, "--driver-mode=g++") {
		f.unfollow("the build uses `--driver-mode=g++`")
	}
	if f.compiler.takesSlashes {
		// These compilers do not use the rules on types to tell objects apart.
		f.target.LooseAliasing = true
	}
	f.add(f.compiler.translate(words), f.directory, 0)
}

// addProgram reads one of the words that start a command, and reports whether it is the compiler.
func (f *flags) addProgram(word string) bool {
	name := baseName(word)
	if variable, _, sets := strings.Cut(word, "="); sets {
		if strings.HasSuffix(variable, "PATH") && variable != "PATH" {
			f.unfollow("the command's `%s` is not followed", word)
		}
		return false
	}
	if name == "sh" || name == "bash" {
		f.unfollow("the command's `%s` is not followed", word)
		return false
	}
	match := compilerName.FindStringSubmatch(strings.ToLower(name))
	if match == nil {
		isWrapper := slices.Contains([]string{"ccache", "sccache", "distcc", "icecc", "env"}, strings.TrimSuffix(name, ".exe"))
		if !isWrapper {
			f.compiler.unknown = cmp.Or(f.compiler.unknown, name)
		}
		return false
	}
	f.compiler = compiler{path: word, triple: match[1]}
	f.compiler.version, _ = strconv.Atoi(match[3])
	f.compiler.setDriver(match[2])
	if _, err := target.Parse(match[1]); match[1] != "" && err != nil {
		f.compiler.unknown, f.compiler.triple = name, ""
	}
	if strings.Contains(name, "++") {
		f.unfollow("the build uses `%s`", name)
	}
	return true
}

func (c *compiler) setDriver(driver string) {
	switch driver {
	case "gcc", "g++":
		c.family = target.GCC
	case "clang", "clang++", "armclang", "zig":
		c.family, c.isZig = target.Clang, driver == "zig"
	case "clang-cl":
		c.family, c.takesSlashes = target.Clang, true
	case "cl":
		c.family, c.takesSlashes = target.MSVC, true
		c.triple = microsoftTriple(c.path)
	case "emcc", "em++":
		c.family, c.triple = target.Clang, "wasm32-unknown-emscripten"
	case "sdcc":
		c.family, c.triple = target.SDCC, "mcs51"
	default:
		if c.triple != "" {
			c.family = target.GCC
		}
	}
}

// microsoftTriple tells the target of a cl.exe by its folder, as in `bin\Hostx64\arm64\cl.exe`. It is empty if that does not tell.
func microsoftTriple(path string) string {
	parts := pathParts(strings.ToLower(path))
	folder := parts[max(0, len(parts)-2)]
	folder = folder[strings.LastIndexByte(folder, '_')+1:]
	processor := map[string]string{"x64": "x86_64", "amd64": "x86_64", "x86": "i686", "arm64": "aarch64", "arm": "thumbv7"}[folder]
	if processor == "" {
		return ""
	}
	return processor + "-pc-windows-msvc"
}

// gccVersion returns the version of gcc whose defaults the compiler has.
func (c compiler) gccVersion() int {
	switch {
	case c.family == target.Clang:
		return usualGCC
	case c.version > 0:
		return c.version
	}
	return system().gccVersion
}

// translate spells a compiler's flags as gcc and clang do.
func (c compiler) translate(words []string) []string {
	switch {
	case c.takesSlashes:
		return fromMicrosoft(words)
	case c.family == target.SDCC:
		return fromSDCC(words)
	}
	return words
}
