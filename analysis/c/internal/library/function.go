package library

import (
	"cmp"
	"strings"

	"lariat/analysis/internal/ir"
)

// Behaviour is how a call gets its result, if it comes back.
type Behaviour int

// The behaviours.
const (
	// Interacts returns a value that may differ at each call.
	Interacts Behaviour = iota
	// Computes returns a value that depends on the arguments alone.
	Computes
	// Reads returns a value that depends on the arguments, on memory and on the locale.
	Reads
	// Chooses returns any value of its type.
	Chooses
	// Passes returns its first argument, converted.
	Passes
	// Absolute returns the absolute value of its argument.
	Absolute
	// Assumes returns only if its argument is true, and Asserts too, unless it is turned off.
	Assumes
	Asserts
	// Exits never returns, and MayExit need not.
	Exits
	MayExit
	// Jumps is setjmp or longjmp.
	Jumps
	// Intrinsic is answered by the compiler, which does not evaluate its arguments as a call would.
	Intrinsic
)

// Function is the model of a standard function or function-like macro. It says all that the
// standard lets the function write. See also [Function.Keeps].
//
// Arguments are counted from 1, and 0 is none.
type Function struct {
	Behaviour Behaviour
	// Writes leaves out `errno` and the library's own state.
	Writes ir.Reach
	// Result is spelt for [TypeSpelt].
	Result string
	// Least and Greatest bound the result if they differ. AtMost is an argument that it never exceeds.
	Least, Greatest int64
	AtMost          int
	// Fills is the first of the arguments that it writes through, and does not keep.
	Fills int
	// Cursor is the address of a pointer into a string, which it moves past a token.
	Cursor int
	// WritesFirst says that it writes through its first argument, and returns that if it returns a pointer.
	// Borrows says that it keeps no pointer, and Parses that what it fills is where it stopped reading the first.
	WritesFirst, Borrows, Parses bool
	// Moves says that it copies as many bytes as the third argument says from the second to the first, and nothing else.
	Moves bool
	// IsRoot marks the square root.
	IsRoot bool
	// Allocates says that its result is new storage.
	Allocates bool
	Search    Search
	Class     Class
	// From is the stream of its Input, unless that is `stdin`.
	Input Input
	From  int
	// Format is a printf format, whose `%n` writes to memory.
	Format int
	// Stream is a `FILE *`. Any but the standard three may write to a buffer of the program's, or call its functions.
	Stream int
	// Callback is a function that it calls, or has called later.
	Callback int
	// Lends is memory that later calls of the library may write.
	Lends int
	// Unreserved says that C lets a program use the name for a function of its own.
	Unreserved bool
}

// Lookup describes the function of a name.
func Lookup(name string) (Function, bool) {
	if suffix, ok := strings.CutPrefix(name, "__VERIFIER_nondet_"); ok {
		return Function{Behaviour: Chooses, Result: nondetType(suffix)}, true
	}
	if plain, isVariant := variants[name]; isVariant {
		f, _ := Lookup(plain)
		f.Unreserved = true
		return f, true
	}
	name, isBuiltin := strings.CutPrefix(name, "__builtin_")
	if f := builtin(name); isBuiltin && f != (Function{}) {
		return f, true
	}
	for _, table := range []func(string) Function{control, arithmetic, memory, streams} {
		if f := table(name); f != (Function{}) {
			f.Unreserved = !isBuiltin && isExtension(name)
			return f, true
		}
	}
	f := cmp.Or(system(name), utility(name))
	f.Unreserved = f != Function{}
	return f, f.Unreserved
}

// isExtension knows the names, among those of the other tables, that the C standard does not have.
func isExtension(name string) bool {
	switch name {
	case "srandom", "drand48", "dprintf", "setbuffer", "alloca", "htonl", "htons", "ntohl", "ntohs", "unreachable", "pthread_testcancel":
		return true
	}
	return false
}

// Modelled reports whether a system header's macro of this name gives way to a model.
func Modelled(name string) bool {
	_, ok := Lookup(name)
	return ok || name == Errno
}

// Replaceable holds the functions whose replacement by a program also changes other calls. The library
// itself calls the allocators, and a compiler turns `printf("x")` and its like into the simpler output functions.
var Replaceable = strings.Fields("malloc calloc realloc free putchar puts putc fputc fputs fwrite")

// MayCallReplacement reports whether a call may reach one that is [Replaceable].
func (f Function) MayCallReplacement() bool {
	mayAllocate := f.Result == "int" || f.Result == "char *" || f.Result == "void *" && f.Writes != ir.Nothing
	return f.Behaviour == Interacts && (f.Stream > 0 || f.Format > 0 || mayAllocate) || f.Behaviour == MayExit
}

// Errno is the name of a variable that any call may set.
const Errno = "errno"

// IsStandardStream knows `stdin`, `stdout` and `stderr`.
func IsStandardStream(name string) bool {
	return name == "stdin" || name == "stdout" || name == "stderr"
}

// IsStream knows the struct behind a `FILE`, whose members any call may change.
func IsStream(name string) bool {
	return strings.HasSuffix(name, "_IO_FILE") || strings.HasSuffix(name, "__sFILE")
}

func builtin(name string) Function {
	switch name {
	case "trap", "unreachable":
		return Function{Behaviour: Exits, Result: "void"}
	case "expect", "expect_with_probability":
		return Function{Behaviour: Passes, Result: "long"}
	case "choose_expr", "types_compatible_p", "constant_p", "object_size", "dynamic_object_size", "classify_type":
		return Function{Behaviour: Intrinsic}
	case "bswap16", "bswap32", "bswap64":
		return Function{Behaviour: Computes, Result: "uint" + name[len("bswap"):] + "_t"}
	case "prefetch":
		return Function{Result: "void"}
	case "assume_aligned", "frame_address", "return_address":
		return Function{Result: "void *"}
	case "huge_val", "huge_valf", "huge_vall", "inf", "inff", "nan", "nanf":
		return Function{Result: floating}
	}
	if strings.HasSuffix(name, "_overflow") {
		return Function{Result: "bool", Fills: 3}
	}
	switch strings.TrimRight(name, "l") {
	case "popcount", "clz", "ctz", "ffs", "clrsb", "parity":
		return Function{Behaviour: Computes, Result: "int", Greatest: 64}
	}
	return Function{}
}

// floating is a type of which nothing is known, not even its size.
const floating = "floating-point"

// system describes functions of POSIX and its like.
func system(name string) Function {
	switch name {
	case "kill", "pause", "alarm", "error", "err", "errx", "verr", "verrx", "panic",
		"execl", "execle", "execlp", "execv", "execve", "execvp", "execvpe", "fexecve", "fork", "vfork", "syscall",
		"ualarm", "setitimer", "timer_settime", "setrlimit", "killpg", "sigqueue", "sigsuspend", "tgkill", "prlimit":
		return Function{Behaviour: MayExit, Writes: ir.Anything}
	case "random", "lrand48":
		return Function{Result: "long", Greatest: 1<<31 - 1}
	case "initstate":
		return Function{Result: "char *", Writes: ir.Memory, Lends: 2}
	case "setstate":
		return Function{Result: "char *", Writes: ir.Memory, Lends: 1}
	case "close":
		return Function{Result: "int", Input: Seeks}
	case "usleep", "getpid":
		return Function{Result: "int"}
	case "sleep":
		return Function{Result: "unsigned"}
	case "write":
		// The file may be mapped into memory.
		return Function{Result: "ssize_t", Least: -1, Greatest: 1<<63 - 1, Writes: ir.Memory, AtMost: 3, Borrows: true}
	case "send":
		return Function{Result: "ssize_t", Least: -1, Greatest: 1<<63 - 1, AtMost: 3}
	case "read":
		return Function{Result: "ssize_t", Least: -1, Greatest: 1<<63 - 1, Fills: 2, AtMost: 3, Input: Counted, From: 1}
	case "recv":
		// With MSG_TRUNC it returns more than was asked for.
		return Function{Result: "ssize_t", Fills: 2, Input: Message, From: 1}
	case "getline":
		return Function{Result: "ssize_t", Writes: ir.Anything, Input: Items, From: 3}
	case "getdelim":
		return Function{Result: "ssize_t", Writes: ir.Anything, Input: Items, From: 4}
	case "getopt", "getopt_long":
		return Function{Result: "int", Writes: ir.Anything, Input: Items, From: 2}
	case "dup2", "fseeko":
		return Function{Result: "int", Writes: ir.Anything, Input: Seeks}
	case "lseek", "rewinddir", "seekdir":
		return Function{Writes: ir.Memory, Input: Seeks}
	case "readdir":
		return Function{Writes: ir.Memory, Input: Entries, From: 1}
	case "qsort_r", "scandir":
		return Function{Behaviour: MayExit, Writes: ir.Anything, Callback: 4}
	case "lfind", "lsearch":
		return Function{Behaviour: MayExit, Writes: ir.Anything, Callback: 5}
	case "tsearch", "tfind", "tdelete":
		return Function{Behaviour: MayExit, Writes: ir.Anything, Callback: 3}
	case "twalk", "tdestroy", "ftw", "nftw", "pthread_once", "call_once":
		return Function{Behaviour: MayExit, Writes: ir.Anything, Callback: 2}
	}
	return Function{}
}

func nondetType(suffix string) string {
	switch suffix {
	case "unsigned", "int", "long", "short", "char":
		return suffix
	case "uint", "ulong", "ushort", "uchar":
		return "unsigned " + suffix[1:]
	}
	if IsType(suffix) {
		return suffix
	}
	return ""
}

func control(name string) Function {
	switch name {
	case "exit", "_exit", "_Exit", "quick_exit", "abort", "pthread_exit", "thrd_exit",
		"__assert_fail", "__VERIFIER_error", "reach_error", "ExitProcess":
		return Function{Behaviour: Exits, Result: "void"}
	case "raise", "unreachable", "pthread_kill", "pthread_cancel", "pthread_testcancel":
		return Function{Behaviour: MayExit, Writes: ir.Anything}
	case "qsort":
		return Function{Behaviour: MayExit, Writes: ir.Anything, Callback: 4}
	case "atexit", "at_quick_exit":
		return Function{Result: "int", Callback: 1}
	case "bsearch":
		return Function{Behaviour: MayExit, Writes: ir.Anything, Callback: 5}
	case "setjmp", "_setjmp", "sigsetjmp", "__sigsetjmp", "longjmp", "_longjmp", "siglongjmp", "getcontext", "setcontext", "swapcontext":
		return Function{Behaviour: Jumps, Writes: ir.Anything}
	case "__VERIFIER_assume", "__VERIFIER_assert":
		return Function{Behaviour: Assumes, Result: "void"}
	case "assert":
		return Function{Behaviour: Asserts, Result: "void"}
	}
	return Function{}
}

func arithmetic(name string) Function {
	switch name {
	case "abs":
		return Function{Behaviour: Absolute, Result: "int"}
	case "labs":
		return Function{Behaviour: Absolute, Result: "long"}
	case "llabs":
		return Function{Behaviour: Absolute, Result: "long long"}
	case "imaxabs":
		return Function{Behaviour: Absolute, Result: "intmax_t"}
	case "isascii", "isnan", "isinf", "isfinite", "signbit":
		return Function{Behaviour: Computes, Result: "int"}
	case "isdigit":
		return Function{Behaviour: Computes, Result: "int", Class: Digits}
	case "isxdigit":
		return Function{Behaviour: Computes, Result: "int", Class: OtherClass}
	case "isalnum":
		return Function{Behaviour: Reads, Result: "int", Class: Alphanumerics}
	case "isalpha", "islower", "isupper":
		return Function{Behaviour: Reads, Result: "int", Class: Letters}
	case "isblank", "isgraph", "isprint", "ispunct", "isspace":
		return Function{Behaviour: Reads, Result: "int", Class: OtherClass}
	case "iscntrl", "tolower", "toupper", "iswalnum", "iswalpha", "iswdigit", "iswspace":
		return Function{Behaviour: Reads, Result: "int"}
	case "htonl", "ntohl":
		return Function{Behaviour: Computes, Result: "uint32_t"}
	case "htons", "ntohs":
		return Function{Behaviour: Computes, Result: "uint16_t"}
	case "lround", "lrint":
		return Function{Result: "long"}
	case "llround", "llrint":
		return Function{Result: "long long"}
	case "rand":
		return Function{Result: "int", Greatest: 1<<31 - 1}
	case "atof", "drand48":
		return Function{Result: floating}
	}
	switch strings.TrimSuffix(name, "f") {
	case "sqrt":
		return Function{Behaviour: Computes, Result: floating, IsRoot: true}
	case "cbrt", "pow", "exp", "exp2", "log", "log2", "log10", "sin", "cos", "tan", "asin", "acos", "atan", "atan2",
		"sinh", "cosh", "tanh", "fabs", "floor", "ceil", "round", "trunc", "fmod", "fmin", "fmax", "hypot":
		return Function{Behaviour: Computes, Result: floating}
	}
	return Function{}
}

func memory(name string) Function {
	switch name {
	case "strlen":
		return Function{Behaviour: Reads, Result: "size_t", Greatest: 1<<63 - 1, Search: Length}
	case "wcslen":
		return Function{Behaviour: Reads, Result: "size_t", Greatest: 1<<63 - 1}
	case "strspn":
		return Function{Behaviour: Reads, Result: "size_t", Greatest: 1<<63 - 1, Search: SpanOf}
	case "strcspn":
		return Function{Behaviour: Reads, Result: "size_t", Greatest: 1<<63 - 1, Search: SpanUntil}
	case "strnlen":
		return Function{Behaviour: Reads, Result: "size_t", Greatest: 1<<63 - 1, AtMost: 2}
	case "strcmp", "strncmp", "strcasecmp", "strncasecmp", "memcmp", "atoi":
		return Function{Behaviour: Reads, Result: "int"}
	case "atol":
		return Function{Behaviour: Reads, Result: "long"}
	case "atoll":
		return Function{Behaviour: Reads, Result: "long long"}
	case "strchr", "strrchr":
		return Function{Behaviour: Reads, Result: "char *", Search: Character}
	case "strstr":
		return Function{Behaviour: Reads, Result: "char *", Search: Word}
	case "strpbrk":
		return Function{Behaviour: Reads, Result: "char *", Search: AnyOf}
	case "memchr":
		return Function{Behaviour: Reads, Result: "void *", Search: InBytes}
	case "malloc", "calloc", "aligned_alloc", "alloca":
		return Function{Result: "void *", Allocates: true}
	case "strdup", "strndup":
		return Function{Result: "char *", Allocates: true}
	case "free", "srand", "srandom":
		return Function{Result: "void", Borrows: true}
	case "memmove":
		return Function{WritesFirst: true, Result: "void *", Moves: true}
	case "memcpy", "memset":
		return Function{WritesFirst: true, Result: "void *"}
	case "strcpy", "strncpy", "strcat", "strncat":
		return Function{WritesFirst: true, Result: "char *"}
	case "realloc":
		return Function{Writes: ir.Memory, Result: "void *"}
	// getenv and strerror may overwrite what they returned before.
	case "getenv", "strerror":
		return Function{Writes: ir.Memory, Result: "char *"}
	case "strtok":
		return Function{Writes: ir.Memory, Result: "char *", Input: Tokens, From: 1}
	case "strtol":
		return Function{Result: "long", Fills: 2, Parses: true}
	case "strtoll":
		return Function{Result: "long long", Fills: 2, Parses: true}
	case "strtoul":
		return Function{Result: "unsigned long", Fills: 2, Parses: true}
	case "strtoull":
		return Function{Result: "unsigned long long", Fills: 2, Parses: true}
	case "strtod", "strtof":
		return Function{Result: floating, Fills: 2, Parses: true}
	case "va_start", "va_arg", "va_end", "va_copy":
		return Function{Behaviour: Intrinsic}
	}
	return Function{}
}

func streams(name string) Function {
	switch name {
	case "getchar":
		return Function{Result: "int", Least: -1, Greatest: 255, Input: Items}
	case "getc", "fgetc":
		return Function{Result: "int", Least: -1, Greatest: 255, Stream: 1, Input: Items, From: 1}
	case "putchar", "puts":
		return Function{Result: "int", Borrows: true}
	case "feof":
		return Function{Result: "int", Borrows: true, Input: AsksEnd, From: 1}
	case "ferror":
		return Function{Result: "int", Borrows: true, Input: AsksError, From: 1}
	case "clearerr":
		return Function{Result: "void", Borrows: true, Input: PushesBack}
	case "perror":
		return Function{Result: "void"}
	case "putc", "fputc", "fputs":
		return Function{Result: "int", Stream: 2, Borrows: true}
	case "ungetc":
		return Function{Result: "int", Stream: 2, Borrows: true, Input: PushesBack}
	case "fflush":
		return Function{Result: "int", Stream: 1}
	case "fclose", "fseek", "fsetpos":
		return Function{Result: "int", Stream: 1, Input: Seeks}
	case "rewind":
		return Function{Result: "void", Stream: 1, Input: Seeks}
	case "freopen":
		return Function{Writes: ir.Anything, Input: Seeks}
	case "setbuf", "setbuffer":
		return Function{Result: "void", Stream: 1, Lends: 2}
	case "setvbuf":
		return Function{Result: "int", Stream: 1, Lends: 2}
	case "ftell":
		return Function{Result: "long", Stream: 1}
	case "clock":
		return Function{Result: clockTicks}
	case "time":
		return Function{Result: clockTicks, Fills: 1}
	case "fgets":
		return Function{Result: "char *", WritesFirst: true, Stream: 3, Input: Line, From: 3}
	case "fwrite":
		return Function{Result: "size_t", AtMost: 3, Stream: 4, Borrows: true}
	case "fread":
		return Function{Result: "size_t", AtMost: 3, Stream: 4, Fills: 1, Input: Blocks, From: 4}
	case "printf":
		return Function{Result: "int", Format: 1}
	case "fprintf":
		return Function{Result: "int", Format: 2, Stream: 1}
	case "sprintf":
		return Function{Result: "int", WritesFirst: true, Format: 2}
	case "snprintf":
		return Function{Result: "int", WritesFirst: true, Format: 3}
	case "dprintf", "vsprintf", "vsnprintf":
		return Function{Result: "int", Writes: ir.Memory}
	case "scanf":
		return Function{Result: "int", Fills: 2, Input: Counted}
	case "sscanf":
		return Function{Result: "int", Fills: 3}
	case "fscanf":
		return Function{Result: "int", Fills: 3, Stream: 1, Input: Counted, From: 1}
	}
	return Function{}
}
