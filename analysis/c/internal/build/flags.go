package build

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/disk"
	"lariat/analysis/c/internal/target"
	"lariat/internal/source"
)

// flags is what a compiler's arguments say about the meaning of a file.
type flags struct {
	files *disk.View
	// directory is where the compiler runs.
	directory string

	compiler compiler
	// triple is that of the last --target, and machine holds the flags that vary it, such as -m32.
	triple  string
	machine []string
	// typeFlags holds those that override the target's own choices, such as -funsigned-char.
	typeFlags []string
	// platform and the Machine of target are set by [flags.settleTarget], once all flags are read.
	platform target.Platform
	target   ctype.Target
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
	// isTargetGuessed says that the command leaves the target to a compiler's setup, which is not seen.
	isTargetGuessed bool
}

// withOperand lists the flags whose operand is either joined to them or the next argument.
var withOperand = []string{
	"-include-pch", "-include", "-imacros", "-iquote", "-isystem", "-idirafter", "-isysroot", "--sysroot",
	"--target", "-target", "-arch", "-mllvm", "-I", "-D", "-U", "-o", "-MF", "-MT", "-MQ", "-Xlinker", "-Xassembler", "-x",
}

var longNames = map[string]string{
	"--include": "-include", "--imacros": "-imacros", "--include-directory": "-I", "--define-macro": "-D", "--undefine-macro": "-U",
}

// add reads arguments whose paths start from a directory. Depth counts the response files that led to them.
func (f *flags) add(arguments []string, directory string, depth int) {
	// What is passed on to the preprocessor comes after the driver's own flags, and what goes to clang's front end comes last.
	var words, passed, last []string
	for i, word := range arguments {
		name, operand, isJoined := strings.Cut(word, "=")
		if i > 0 && arguments[i-1] == "-Xpreprocessor" {
			passed = append(passed, word)
		} else if i > 0 && arguments[i-1] == "-Xclang" {
			last = append(last, word)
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
	words = slices.Concat(words, passed, last)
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
		f.add(f.compiler.translate(splitWords(text, f.compiler.takesSlashes)), directory, depth+1)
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
		f.triple = operand
	case "-arch":
		f.machine = append(f.machine, "-arch="+operand)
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
	case "-m16", "-m32", "-m64", "-mx32", "-EB", "-EL":
		f.machine = append(f.machine, flag)
	case "-funsigned-char", "-fsigned-char", "-fshort-enums", "-fshort-wchar", "-funsigned-bitfields", "-fsigned-bitfields",
		"-fsingle-precision-constant", "-mms-bitfields", "-mno-ms-bitfields":
		if !strings.Contains(written, "=") {
			f.typeFlags = append(f.typeFlags, written)
		}
	case "-fpack-struct":
		t.Pack = 0
		if !negated {
			limit, _ := strconv.ParseInt(value, 10, 8)
			t.Pack = max(1, limit)
		}
	case "-fwrapv":
		t.Wraps = !negated
	case "-fstrict-overflow":
		t.Wraps = negated
	case "-ftrapv":
		t.Wraps = t.Wraps && negated
	case "-fstrict-aliasing":
		t.LooseAliasing = negated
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
	case "-fplan9-extensions", "-fexec-charset", "-fwide-exec-charset", "-iprefix", "-undef", "-triple":
		if !negated && !strings.EqualFold(value, "UTF-8") {
			f.unfollow("the flag `%s` is not followed", written)
		}
	case "--param", "--coverage", "--pipe", "--pedantic", "--verbose", "--gcc-toolchain", "--driver-mode", "--serialize-diagnostics", "--",
		"--specs", "--no-warnings", "--debug":
	default:
		if strings.HasPrefix(name, "--") {
			f.unfollow("the flag `%s` is not followed", written)
		}
		if strings.HasPrefix(name, "-m") {
			f.machine = append(f.machine, flag)
		}
		if level, ok := strings.CutPrefix(flag, "-O"); ok {
			f.optimisation = "O" + level
		}
		f.doubtful = append(f.doubtful, strings.Fields(macrosOf(name))...)
	}
}

// macrosOf lists how the names start of the macros that a flag may define, if it is not followed otherwise.
func macrosOf(flag string) string {
	switch {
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
