package library

import "lariat/analysis/internal/ir"

// utility describes the functions of POSIX and the BSDs that programs call in passing. Without a model, each could write anything.
func utility(name string) Function {
	switch name {
	case "strsep":
		return Function{Result: "char *", Writes: ir.Memory, Cursor: 1}
	case "strtok_r":
		return Function{Result: "char *", Writes: ir.Memory, Cursor: 3}
	case "strlcpy", "strlcat", "strftime", "strxfrm", "mbstowcs", "wcstombs":
		return Function{Result: "size_t", WritesFirst: true}
	case "bzero", "explicit_bzero":
		return Function{Result: "void", WritesFirst: true}
	case "mbtowc", "wctomb":
		return Function{Result: "int", WritesFirst: true, Least: -1, Greatest: 1<<31 - 1}
	case "mblen":
		return Function{Result: "int", Borrows: true, Least: -1, Greatest: 1<<31 - 1}
	case "strtonum":
		return Function{Result: "long long", Fills: 4, Borrows: true}
	case "strcoll", "strverscmp", "wcscmp", "wcsncmp", "wcwidth":
		return Function{Behaviour: Reads, Result: "int"}
	case "strcasestr", "strchrnul":
		return Function{Behaviour: Reads, Result: "char *"}
	case "memmem", "memrchr":
		return Function{Behaviour: Reads, Result: "void *"}
	case "reallocarray":
		return Function{Result: "void *", Writes: ir.Memory}
	case "asprintf":
		return Function{Result: "int", WritesFirst: true, Format: 2}
	case "vasprintf", "vprintf":
		// A `%n` writes through a pointer that the call does not show.
		return Function{Result: "int", Writes: ir.Memory}
	case "gettimeofday":
		return Function{Result: "int", Fills: 1}
	case "clock_gettime", "nanosleep", "stat", "lstat", "fstat":
		return Function{Result: "int", Fills: 2, Borrows: true}
	case "regexec":
		// It may keep notes in the compiled expression.
		return Function{Result: "int", Writes: ir.Memory, Fills: 4}
	case "fnmatch", "fileno", "isatty", "unlink":
		return Function{Result: "int", Borrows: true}
	}
	return Function{}
}
