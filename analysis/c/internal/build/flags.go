package build

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/disk"
	"lariat/internal/source"
)

// flags is what a compiler's arguments say about the meaning of a file.
type flags struct {
	files *disk.View
	// directory is where the compiler runs.
	directory string

	target ctype.Target
	// standard is the value of -std, and optimisation what follows -O.
	standard, optimisation string
	trigraphs              bool
	// doubtful holds how the names start of macros that some flag may define or change.
	doubtful []string
	// definitions and forced are the directives that -D and -U, and -include, stand for.
	definitions, forced []string
	// macroFiles counts those of -imacros, which come first.
	macroFiles int

	// These are the folders of -iquote, -I, -isystem and -idirafter.
	quoted, angled, system, after []string
	sysroot                       string
	noStandardFolders             bool

	// unfollowed has a clause for each thing that may change types in a way that is not followed.
	unfollowed []string
}

var crossCompiler = regexp.MustCompile(`^(.+)-(gcc|cc|clang)(-|$)`)

// addCommand reads a command line, which starts with a compiler and perhaps a wrapper such as ccache.
func (f *flags) addCommand(words []string) {
	programs := 0
	for ; programs < len(words) && !strings.HasPrefix(words[programs], "-") && !strings.HasPrefix(words[programs], "@"); programs++ {
		name := strings.TrimSuffix(strings.ToLower(filepath.Base(words[programs])), ".exe")
		if variable, _, sets := strings.Cut(words[programs], "="); sets && strings.HasSuffix(variable, "PATH") && variable != "PATH" || name == "sh" || name == "bash" {
			f.unfollow("the command's `%s` is not followed", words[programs])
		}
		if strings.Contains(name, "clang") {
			f.doubtful = append(f.doubtful, "__clang", "__llvm", "__has_")
		}
		if strings.Contains(name, "++") || name == "emcc" {
			f.unfollow("the build uses `%s`", name)
		}
		if cross := crossCompiler.FindStringSubmatch(name); cross != nil {
			f.setTriple(cross[1])
		} else if name == "cl" || name == "clang-cl" {
			f.unfollow("the build uses `%s`", name)
			f.add(withDashes(words[programs+1:]), f.directory, 0)
			return
		}
	}
	for _, word := range words {
		if strings.HasPrefix(word, "$") || strings.HasPrefix(word, "`") {
			f.unfollow("the command's shell expansion is not followed")
			break
		}
	}
	f.add(words[programs:], f.directory, 0)
}

// withDashes keeps those flags of Microsoft's compiler that gcc has too.
func withDashes(words []string) (flags []string) {
	for i, word := range words {
		if len(word) < 2 || word[0] != '/' && word[0] != '-' || !strings.ContainsAny(word[1:2], "IDU") {
			continue
		}
		if flags = append(flags, "-"+word[1:]); len(word) == 2 && i+1 < len(words) {
			flags = append(flags, words[i+1])
		}
	}
	return flags
}

// withOperand lists the flags whose operand is either joined to them or the next argument.
var withOperand = []string{
	"-include-pch", "-include", "-imacros", "-iquote", "-isystem", "-idirafter", "-isysroot", "--sysroot",
	"--target", "-target", "-I", "-D", "-U", "-o", "-MF", "-MT", "-MQ", "-Xlinker", "-Xassembler", "-x",
}

var longNames = map[string]string{
	"--include": "-include", "--imacros": "-imacros", "--include-directory": "-I", "--define-macro": "-D", "--undefine-macro": "-U",
}

// add reads arguments whose paths start from a directory. Depth counts the response files that led to them.
func (f *flags) add(arguments []string, directory string, depth int) {
	// What is passed on to the preprocessor comes after all else.
	var words, passed []string
	for i, word := range arguments {
		name, operand, isJoined := strings.Cut(word, "=")
		if i > 0 && arguments[i-1] == "-Xpreprocessor" {
			passed = append(passed, word)
		} else if short := longNames[name]; short != "" {
			if words = append(words, short); isJoined {
				words = append(words, operand)
			}
		} else if list, isList := strings.CutPrefix(word, "-Wp,"); isList {
			passed = append(passed, strings.Split(list, ",")...)
		} else if word != "-Xclang" && word != "-Xpreprocessor" {
			words = append(words, word)
		}
	}
	words = append(words, passed...)
	for i := 0; i < len(words); i++ {
		word := words[i]
		switch at := slices.IndexFunc(withOperand, func(flag string) bool { return strings.HasPrefix(word, flag) }); {
		case strings.HasPrefix(word, "@"):
			f.addResponseFile(word[1:], directory, depth)
		case at < 0:
			f.set(word)
		case word != withOperand[at]:
			f.setOperand(withOperand[at], strings.TrimPrefix(word[len(withOperand[at]):], "="), directory)
		case i+1 < len(words):
			i++
			f.setOperand(word, words[i], directory)
		}
	}
}

func (f *flags) addResponseFile(name, directory string, depth int) {
	text, err := flagFiles.Read(f.files, source.Absolute(directory, name))
	switch {
	case depth > 0:
		f.unfollow("the response file `%s` is named in another", name)
	case err != nil:
		f.unfollow("the response file `%s` %v", name, err)
	default:
		f.add(splitWords(text), directory, depth+1)
	}
}

func (f *flags) setOperand(flag, operand, directory string) {
	// As in gcc, a definition ends with its line.
	line, _, _ := strings.Cut(strings.ReplaceAll(operand, "\r", "\n"), "\n")
	path := source.Absolute(directory, operand)
	switch flag {
	case "-D":
		name, value, given := strings.Cut(line, "=")
		if !given {
			value = "1"
		}
		// The comment keeps a last backslash from joining lines.
		f.definitions = append(f.definitions, "#define "+name+" "+value+" /**/")
	case "-U":
		f.definitions = append(f.definitions, "#undef "+line+" /**/")
	case "-include", "-imacros":
		if f.files.Has(path, false) && line == operand {
			line = filepath.ToSlash(path)
		}
		if directive := `#include "` + line + `"`; flag == "-include" {
			f.forced = append(f.forced, directive)
		} else {
			f.forced = slices.Insert(f.forced, f.macroFiles, directive)
			f.macroFiles++
		}
	case "-I":
		if operand == "-" {
			f.unfollow("the flag `-I-` is not followed")
		}
		f.angled = append(f.angled, path)
	case "-x":
		if operand != "c" && operand != "c-header" && operand != "none" {
			f.unfollow("the build reads the file as `%s`", operand)
		}
	case "-iquote":
		f.quoted = append(f.quoted, path)
	case "-isystem":
		f.system = append(f.system, path)
	case "-idirafter":
		f.after = append(f.after, path)
	case "-isysroot", "--sysroot":
		f.sysroot = path
	case "-target", "--target":
		f.setTriple(operand)
	}
}

func (f *flags) setTriple(triple string) {
	machine, _, _ := strings.Cut(triple, "-")
	if f.target.ILP32 = slices.Contains([]string{"i386", "i486", "i586", "i686"}, machine); !strings.Contains(triple, "linux") ||
		machine != "x86_64" && !f.target.ILP32 {
		f.unfollow("the build is for `%s`", triple)
	}
}

func (f *flags) set(flag string) {
	t := &f.target
	written := flag
	feature, negated := strings.CutPrefix(flag, "-fno-")
	if negated {
		flag = "-f" + feature
	}
	switch name, value, _ := strings.Cut(flag, "="); name {
	case "-std", "--std":
		if value == "" {
			f.unfollow("the flag `%s` is followed only with `=`", written)
		} else if !strings.Contains(value, "++") {
			f.standard = value
		}
	case "-ansi":
		f.standard = "c90"
	case "-m32", "-m64":
		t.ILP32 = name == "-m32"
	case "-funsigned-char", "-fsigned-char":
		t.UnsignedChar = (name == "-funsigned-char") != negated
	case "-fwrapv":
		t.Wraps = !negated
	case "-fstrict-overflow":
		t.Wraps = negated
	case "-ftrapv":
		t.Wraps = t.Wraps && negated
	case "-fstrict-aliasing":
		t.LooseAliasing = negated
	case "-fshort-enums":
		t.ShortEnums = !negated
	case "-fshort-wchar":
		t.ShortWchar = !negated
	case "-ffreestanding", "-fhosted":
		t.Freestanding = (name == "-ffreestanding") != negated
	case "-fcommon":
		t.Common = !negated
	case "-trigraphs":
		f.trigraphs = true
	case "-nostdinc":
		f.noStandardFolders = true
	case "-pthread":
		f.definitions = slices.Insert(f.definitions, 0, "#define _REENTRANT 1")
	case "-fopenmp":
		if !negated {
			f.definitions = slices.Insert(f.definitions, 0, "#define _REENTRANT 1", "#define _OPENMP 201511")
		}
	case "-fpack-struct", "-funsigned-bitfields", "-fsigned-bitfields", "-fplan9-extensions", "-fexec-charset", "-fwide-exec-charset",
		"-mx32", "-m16", "-malign-double", "-mms-bitfields", "-mlong-double-64", "-mlong-double-128", "-iprefix", "-undef":
		if negated == (name == "-fsigned-bitfields") && !strings.EqualFold(value, "UTF-8") {
			f.unfollow("the flag `%s` is not followed", written)
		}
	case "-march", "-mtune":
		f.doubtful = append(f.doubtful, strings.Fields(processors+" __"+strings.ReplaceAll(value, "-", "_")+"_ "+macrosOf(name))...)
	case "--param", "--coverage", "--pipe", "--pedantic", "--verbose", "--gcc-toolchain", "--driver-mode", "--serialize-diagnostics", "--":
	default:
		if strings.HasPrefix(name, "--") {
			f.unfollow("the flag `%s` is not followed", written)
		}
		if level, ok := strings.CutPrefix(flag, "-O"); ok {
			f.optimisation = "O" + level
		}
		f.doubtful = append(f.doubtful, strings.Fields(macrosOf(name))...)
	}
}

// processors holds how the names start of the macros that name one.
const processors = `__tune_ __k8 __amdfam __bdver __btver __znver __nocona __core __nehalem __sandybridge __haswell __skylake __cascadelake
	__cannonlake __icelake __tigerlake __alderlake __rocketlake __cooperlake __sapphirerapids __atom __bonnell __slm __silvermont
	__goldmont __tremont __knl __knm __i486 __i586 __i686 __pentium __athlon`

// macrosOf lists how the names start of the macros that a flag may define, if it is not followed otherwise.
func macrosOf(flag string) string {
	switch {
	case strings.HasPrefix(flag, "-m") && flag != "-mtune":
		return "__MMX __FXSR __FLT_EVAL __SSE __SSSE __AVX __AMX __BMI __FMA __FP_FAST __F16C __POPCNT __LZCNT __ABM __ADX __AES __VAES __PCLMUL __VPCLMUL" +
			" __SHA __GFNI __CRC32 __MOVBE __RDRND __RDSEED __RTM __XOP __XSAVE __PRFCHW __CLFLUSH __CLWB __GCC_HAVE_SYNC" +
			" __BIGGEST_ALIGNMENT __GCC_IEC __STDC_IEC FP_FAST FLT_EVAL"
	case strings.Contains(flag, "math") || slices.Contains([]string{"-Ofast", "-fsigned-zeros", "-ffp-contract", "-fcx-limited-range"}, flag):
		return "__FAST_MATH __FINITE_MATH __NO_MATH __NO_SIGNED_ZEROS __NO_TRAPPING __ASSOCIATIVE __RECIPROCAL __ROUNDING" +
			" __GCC_IEC __STDC_IEC math_errhandling"
	case strings.HasPrefix(flag, "-fstack-protector"):
		return "__SSP"
	}
	return map[string]string{
		"-fsanitize": "__SANITIZE", "-fexceptions": "__EXCEPTIONS", "-fcf-protection": "__CET", "-fblocks": "__BLOCKS",
		"-fgnu89-inline": "__GNUC_STDC_INLINE __GNUC_GNU_INLINE", "-finline": "__NO_INLINE", "-fopenacc": "_OPENACC _REENTRANT",
	}[flag]
}

func (f *flags) unfollow(format string, args ...any) {
	f.unfollowed = append(f.unfollowed, fmt.Sprintf(format, args...))
}
