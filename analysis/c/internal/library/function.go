package library

import (
	"strings"

	"lariat/analysis/c/internal/ctype"
)

// Behaviour is what a call does.
type Behaviour int

// The behaviours.
const (
	// Computes returns a value that depends on the arguments alone.
	Computes Behaviour = iota
	// Reads returns a value that depends on the arguments and on memory.
	Reads
	// Interacts returns a value that may differ at each call.
	Interacts
	// Chooses returns any value of its type.
	Chooses
	// Passes returns its first argument, converted.
	Passes
	// Absolute returns the absolute value of its argument.
	Absolute
	// Assumes returns only if its argument is true, and Asserts too, unless it is turned off.
	Assumes
	Asserts
	// Exits never returns.
	Exits
	// Prints is like Interacts, unless its format has a `%n`.
	Prints
	// Fills writes through its arguments from Target on, and keeps none.
	Fills
	// Copies writes through its first argument, and may return that.
	Copies
	// MayExit can change anything, and may not return.
	MayExit
	// Jumps is setjmp or longjmp.
	Jumps
)

// Function describes a standard function or function-like macro.
type Function struct {
	Behaviour Behaviour
	Result    ctype.Type
	// Least and Greatest bound the result if they differ.
	Least, Greatest int64
	// Target is the index of the format of Prints, or of the first argument that Fills writes through.
	Target int
	// Unreserved says that C lets a program use the name for a function of its own.
	Unreserved bool
}

// Lookup describes the function of a name.
func Lookup(name string) (Function, bool) {
	if suffix, ok := strings.CutPrefix(name, "__VERIFIER_nondet_"); ok {
		return Function{Behaviour: Chooses, Result: nondetType(suffix)}, true
	}
	if stem, ok := strings.CutSuffix(name, "_C"); ok {
		if t, ok := limitType(stem); ok {
			return Function{Behaviour: Passes, Result: t.Promoted()}, true
		}
	}
	for _, table := range []func(string) Function{builtin, control, arithmetic, memory, streams} {
		if f := table(name); f != (Function{}) {
			return f, true
		}
	}
	if plain, ok := strings.CutPrefix(name, "__builtin_"); ok {
		return Lookup(plain)
	}
	f := system(name)
	f.Unreserved = f != Function{}
	return f, f.Unreserved
}

func builtin(name string) Function {
	name, ok := strings.CutPrefix(name, "__builtin_")
	if !ok {
		return Function{}
	}
	switch name {
	case "trap", "unreachable":
		return Function{Behaviour: Exits, Result: ctype.Type{Kind: ctype.Void}}
	case "expect":
		return Function{Behaviour: Passes, Result: ctype.Long}
	}
	switch strings.TrimRight(name, "l") {
	case "popcount", "clz", "ctz", "ffs":
		return Function{Behaviour: Computes, Result: ctype.Int, Greatest: 64}
	}
	return Function{}
}

// system describes functions of POSIX and its like.
func system(name string) Function {
	switch name {
	case "kill", "pause", "alarm", "error", "err", "errx", "verr", "verrx", "panic",
		"execl", "execle", "execlp", "execv", "execve", "execvp", "fork", "vfork", "syscall":
		return Function{Behaviour: MayExit}
	case "random", "lrand48":
		return Function{Behaviour: Interacts, Result: ctype.Long, Greatest: 1<<31 - 1}
	case "close", "usleep", "getpid":
		return Function{Behaviour: Interacts, Result: ctype.Int}
	case "sleep":
		return Function{Behaviour: Interacts, Result: ctype.Unsigned}
	case "write", "send":
		return Function{Behaviour: Interacts, Result: ctype.Long}
	case "read", "recv":
		return Function{Behaviour: Fills, Result: ctype.Long, Target: 1}
	}
	return Function{}
}

func nondetType(suffix string) ctype.Type {
	switch suffix {
	case "unsigned":
		return ctype.Unsigned
	case "int", "long", "short", "char":
		return ctype.FromKeywords([]string{suffix})
	case "uint", "ulong", "ushort", "uchar":
		return ctype.FromKeywords([]string{"unsigned", suffix[1:]})
	}
	t, _ := Type(suffix)
	return t
}

func control(name string) Function {
	void := ctype.Type{Kind: ctype.Void}
	switch name {
	case "exit", "_exit", "_Exit", "quick_exit", "abort", "pthread_exit", "thrd_exit",
		"__assert_fail", "__VERIFIER_error", "reach_error", "ExitProcess":
		return Function{Behaviour: Exits, Result: void}
	case "raise", "unreachable", "pthread_kill", "pthread_cancel", "pthread_testcancel":
		return Function{Behaviour: MayExit}
	case "setjmp", "_setjmp", "sigsetjmp", "longjmp", "_longjmp", "siglongjmp", "getcontext", "setcontext", "swapcontext":
		return Function{Behaviour: Jumps}
	case "__VERIFIER_assume", "__VERIFIER_assert":
		return Function{Behaviour: Assumes, Result: void}
	case "assert":
		return Function{Behaviour: Asserts, Result: void}
	}
	return Function{}
}

func arithmetic(name string) Function {
	floating := ctype.Type{Kind: ctype.Unmodelled}
	switch name {
	case "abs":
		return Function{Behaviour: Absolute, Result: ctype.Int}
	case "labs", "llabs", "imaxabs":
		return Function{Behaviour: Absolute, Result: ctype.Long}
	case "isalnum", "isalpha", "isascii", "isblank", "iscntrl", "isdigit", "isgraph", "islower", "isprint", "ispunct",
		"isspace", "isupper", "isxdigit", "tolower", "toupper", "iswalnum", "iswalpha", "iswdigit", "iswspace", "isnan", "isinf":
		return Function{Behaviour: Computes, Result: ctype.Int}
	case "htonl", "ntohl":
		return Function{Behaviour: Computes, Result: ctype.Unsigned}
	case "htons", "ntohs":
		return Function{Behaviour: Computes, Result: ctype.Sized(16, false)}
	case "lround", "llround", "lrint", "llrint":
		return Function{Behaviour: Computes, Result: ctype.Long}
	case "rand":
		return Function{Behaviour: Interacts, Result: ctype.Int, Greatest: 1<<31 - 1}
	case "atof", "drand48":
		return Function{Behaviour: Interacts, Result: floating}
	case "offsetof":
		return Function{Behaviour: Interacts, Result: ctype.UnsignedLong}
	}
	switch strings.TrimSuffix(name, "f") {
	case "sqrt", "cbrt", "pow", "exp", "exp2", "log", "log2", "log10", "sin", "cos", "tan", "asin", "acos", "atan", "atan2",
		"sinh", "cosh", "tanh", "fabs", "floor", "ceil", "round", "trunc", "fmod", "fmin", "fmax", "hypot":
		return Function{Behaviour: Interacts, Result: floating}
	}
	return Function{}
}

func memory(name string) Function {
	void, text := ctype.Type{Kind: ctype.Void}, ctype.PointerTo(ctype.Char)
	switch name {
	case "strlen", "strnlen", "wcslen", "strspn", "strcspn":
		return Function{Behaviour: Reads, Result: ctype.UnsignedLong, Greatest: 1<<63 - 1}
	case "strcmp", "strncmp", "strcasecmp", "strncasecmp", "memcmp", "atoi":
		return Function{Behaviour: Reads, Result: ctype.Int}
	case "atol", "atoll":
		return Function{Behaviour: Reads, Result: ctype.Long}
	case "strchr", "strrchr", "strstr", "strpbrk":
		return Function{Behaviour: Reads, Result: text}
	case "memchr":
		return Function{Behaviour: Reads, Result: ctype.PointerTo(void)}
	case "malloc", "calloc", "aligned_alloc", "alloca":
		return Function{Behaviour: Interacts, Result: ctype.PointerTo(void)}
	case "strdup", "strndup", "getenv", "strerror":
		return Function{Behaviour: Interacts, Result: text}
	case "free", "srand", "srandom":
		return Function{Behaviour: Interacts, Result: void}
	case "memcpy", "memmove", "memset", "realloc":
		return Function{Behaviour: Copies, Result: ctype.PointerTo(void)}
	case "strcpy", "strncpy", "strcat", "strncat", "fgets":
		return Function{Behaviour: Copies, Result: text}
	case "strtol", "strtoll":
		return Function{Behaviour: Fills, Result: ctype.Long}
	case "strtoul", "strtoull":
		return Function{Behaviour: Fills, Result: ctype.UnsignedLong}
	case "va_start", "va_arg", "va_end", "va_copy":
		return Function{Behaviour: Fills}
	}
	return Function{}
}

func streams(name string) Function {
	switch name {
	case "getchar", "getc", "fgetc":
		return Function{Behaviour: Interacts, Result: ctype.Int, Least: -1, Greatest: 255}
	case "putchar", "putc", "fputc", "puts", "fputs", "perror", "ungetc", "fflush", "fclose", "feof", "ferror", "fseek":
		return Function{Behaviour: Interacts, Result: ctype.Int}
	case "clock", "ftell":
		return Function{Behaviour: Interacts, Result: ctype.Long}
	case "fwrite":
		return Function{Behaviour: Interacts, Result: ctype.UnsignedLong}
	case "printf":
		return Function{Behaviour: Prints, Result: ctype.Int}
	case "fprintf", "dprintf":
		return Function{Behaviour: Prints, Result: ctype.Int, Target: 1}
	case "sprintf", "snprintf", "vsprintf", "vsnprintf":
		return Function{Behaviour: Fills, Result: ctype.Int}
	case "scanf":
		return Function{Behaviour: Fills, Result: ctype.Int, Target: 1}
	case "fscanf", "sscanf":
		return Function{Behaviour: Fills, Result: ctype.Int, Target: 2}
	case "time":
		return Function{Behaviour: Fills, Result: ctype.Long}
	case "fread":
		return Function{Behaviour: Fills, Result: ctype.UnsignedLong}
	}
	return Function{}
}
