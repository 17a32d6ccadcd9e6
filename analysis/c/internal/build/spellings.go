package build

import (
	"cmp"
	"slices"
	"strings"
)

// microsoftOperands pairs each flag of cl.exe that takes an operand with gcc's.
var microsoftOperands = [][2]string{{"external:I", "-isystem"}, {"imsvc", "-isystem"}, {"FI", "-include"}, {"I", "-I"}, {"D", "-D"}, {"U", "-U"}}

// microsoftSwitches holds what the others stand for, if they bear on a file's meaning.
var microsoftSwitches = map[string][]string{
	"J": {"-funsigned-char"}, "X": {"-nostdinc"}, "u": {"-undef"}, "TP": {"-xc++"}, "openmp": {"-fopenmp"}, "Zc:trigraphs": {"-trigraphs"},
	"std:c11": {"-std=gnu11"}, "std:c17": {"-std=gnu17"}, "std:clatest": {"-std=gnu2x"},
	"MT": {"-D_MT"}, "MTd": {"-D_MT", "-D_DEBUG"}, "MD": {"-D_MT", "-D_DLL"}, "MDd": {"-D_MT", "-D_DLL", "-D_DEBUG"}, "LDd": {"-D_MT", "-D_DEBUG"},
}

// fromMicrosoft translates the flags of cl.exe and clang-cl, which may start with `/` or `-`.
func fromMicrosoft(words []string) (flags []string) {
	for i := 0; i < len(words) && !slices.Contains([]string{"--", "/link", "-link"}, words[i]); i++ {
		word := words[i]
		next := func() string {
			if i+1 == len(words) {
				return ""
			}
			i++
			return words[i]
		}
		isSource := strings.HasPrefix(word, "/") && strings.HasSuffix(word, ".c") && strings.Count(word, "/") > 1 && !strings.Contains(word, "=")
		switch {
		case strings.HasPrefix(word, "@"):
			flags = append(flags, withSlashes(word))
		case word == "-Xclang" || word == "-target":
			flags = append(flags, word, next())
		case strings.HasPrefix(word, "--target=") || slices.Contains([]string{"-m32", "-m64"}, word):
			flags = append(flags, word)
		case len(word) > 1 && (word[0] == '/' || word[0] == '-') && !isSource:
			flags = append(flags, microsoftFlag(word, next)...)
		}
	}
	return flags
}

// microsoftFlag translates one flag. Next takes the word after it.
func microsoftFlag(word string, next func() string) []string {
	name := word[1:]
	for _, pair := range microsoftOperands {
		operand, isThis := strings.CutPrefix(name, pair[0])
		if !isThis {
			continue
		}
		if operand == "" {
			operand = next()
		}
		if pair[1] != "-D" {
			return []string{pair[1], withSlashes(operand)}
		}
		// `/DN#4` is another way to write `/DN=4`.
		if at := strings.IndexAny(operand, "#="); at >= 0 {
			operand = operand[:at] + "=" + operand[at+1:]
		}
		return []string{"-D", operand}
	}
	switch {
	case strings.HasPrefix(name, "clang:"):
		return []string{strings.TrimPrefix(name, "clang:")}
	case strings.HasPrefix(name, "Zp"):
		return []string{"-fpack-struct=" + cmp.Or(name[2:], "1")}
	case strings.HasPrefix(name, "arch:"):
		return []string{"-march=" + strings.TrimPrefix(name, "arch:")}
	case strings.HasPrefix(name, "Tp"):
		return []string{"-xc++"}
	case strings.HasPrefix(word, "-f") || strings.HasPrefix(word, "-m"):
		// These are clang's own.
		return []string{word}
	}
	return microsoftSwitches[name]
}

func withSlashes(path string) string { return strings.ReplaceAll(path, `\`, "/") }

// fromSDCC translates the flags of the Small Device C Compiler. Its other long flags bear only on the code that it generates.
func fromSDCC(words []string) (flags []string) {
	for _, word := range words {
		standard, isStandard := strings.CutPrefix(strings.Replace(word, "--std=", "--std-", 1), "--std-")
		switch {
		case isStandard:
			flags = append(flags, "-std="+strings.Replace(standard, "sdcc", "gnu", 1))
		case slices.Contains([]string{"--fsigned-char", "--funsigned-char", "--nostdinc"}, word):
			flags = append(flags, word[1:])
		case strings.HasPrefix(word, "-m"):
			// The processor is joined to the flag, or is the next word.
			flags = append(flags, "--target"+word[2:])
		case !strings.HasPrefix(word, "--") || strings.HasPrefix(word, "--include"):
			flags = append(flags, word)
		}
	}
	return flags
}
