package library

import (
	"strings"
	"sync"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/internal/ir"
)

// Parameters spells those of a standard function, with a letter for each: `i` is an integer, `s` one of 16 bits and `f` a
// floating number, `p` is a pointer, and `n` one that may be null. A last `.` stands for any more.
type Parameters string

// prototypes holds those of every model that says less than "it may do anything".
var prototypes = sync.OnceValue(func() map[string]Parameters {
	byName := map[string]Parameters{}
	for parameters, names := range map[Parameters]string{
		"":      "abort rand random lrand48 drand48 getpid getchar clock",
		"i":     "wcwidth isatty exit _exit _Exit quick_exit thrd_exit abs labs llabs imaxabs malloc alloca srand srandom strerror putchar close usleep sleep " + characterTests,
		"ii":    "calloc aligned_alloc",
		"iii":   "lseek",
		"s":     "htons ntohs",
		"f":     "isnan isinf isfinite signbit lround lrint llround llrint " + oneFloat + " " + strings.ReplaceAll(oneFloat+" ", " ", "f "),
		"ff":    "pow atan2 fmod fmin fmax hypot powf atan2f fmodf fminf fmaxf hypotf",
		"n":     "free time fflush perror pthread_exit",
		"ni":    "wctomb mblen realloc",
		"np":    "strtok",
		"npp":   "strtok_r",
		"nip.":  "snprintf",
		"nipp":  "vsnprintf",
		"p":     "fileno unlink strlen wcslen atoi atol atoll atof strdup getenv getc fgetc puts feof ferror clearerr fclose rewind ftell readdir rewinddir atexit at_quick_exit setstate",
		"p.":    "printf scanf",
		"pi":    "bzero explicit_bzero strchrnul strnlen strndup strchr strrchr seekdir",
		"pii":   "memrchr memchr memset fseek fseeko",
		"piip":  "fread fwrite",
		"pip":   "fgets",
		"pn":    "nanosleep strtod strtof setbuf",
		"pni":   "strtol strtoll strtoul strtoull setbuffer",
		"pnii":  "setvbuf",
		"pp":    "strcoll strverscmp wcscmp strcasestr stat lstat vprintf strspn strcspn strcmp strcasecmp strstr strpbrk strcpy strcat strsep fputs fsetpos",
		"pp.":   "asprintf fprintf sprintf sscanf fscanf",
		"ppi":   "strlcat wcsncmp fnmatch strncmp strncasecmp memcmp memcpy memmove strncpy strncat",
		"ppp":   "vasprintf vsprintf getline",
		"ppip":  "getdelim",
		"ip":    "clock_gettime fstat putc fputc ungetc",
		"ip.":   "dprintf",
		"ipi":   "read write initstate",
		"ipii":  "send recv",
		"npi":   "strlcpy strxfrm mbstowcs wcstombs",
		"nni":   "mbtowc",
		"pipp":  "strftime",
		"piin":  "strtonum",
		"pipi":  "memmem",
		"nii":   "reallocarray",
		"nn":    "gettimeofday",
		"ppini": "regexec",
		"ipp":   "getopt",
		"ipppn": "getopt_long",
	} {
		for name := range strings.FieldsSeq(names) {
			byName[name] = parameters
		}
	}
	return byName
})

const (
	characterTests = `isascii isdigit isxdigit isalnum isalpha isblank iscntrl isgraph islower isprint ispunct isspace isupper tolower toupper
		iswalnum iswalpha iswdigit iswspace htonl ntohl`
	oneFloat = "sqrt cbrt exp exp2 log log2 log10 sin cos tan asin acos atan sinh cosh tanh fabs floor ceil round trunc"
)

// variants holds the names under which the C library has a second version of a function, with the name of the first.
var variants = map[string]string{
	"getc_unlocked": "getc", "getchar_unlocked": "getchar", "fgetc_unlocked": "fgetc", "fgets_unlocked": "fgets", "fread_unlocked": "fread",
	"putc_unlocked": "putc", "putchar_unlocked": "putchar", "fputc_unlocked": "fputc", "fputs_unlocked": "fputs", "fwrite_unlocked": "fwrite",
	"fflush_unlocked": "fflush", "feof_unlocked": "feof", "ferror_unlocked": "ferror", "clearerr_unlocked": "clearerr",
	"fseeko64": "fseeko", "fsetpos64": "fsetpos", "freopen64": "freopen", "lseek64": "lseek", "readdir64": "readdir",
}

// ParametersOf returns those of a standard function, if they are known.
func ParametersOf(name string) (Parameters, bool) {
	if plain, isVariant := variants[name]; isVariant {
		name = plain
	}
	parameters, isKnown := prototypes()[name]
	return parameters, isKnown
}

func (p Parameters) fixed() (letters string, isVariadic bool) {
	return strings.CutSuffix(string(p), ".")
}

// Takes reports whether a call may have so many arguments.
func (p Parameters) Takes(arguments int) bool {
	letters, isVariadic := p.fixed()
	return arguments == len(letters) || isVariadic && arguments > len(letters)
}

// IsNumber reports whether the parameter at an index, counted from 0, is no pointer.
func (p Parameters) IsNumber(index int) bool {
	return index < len(p) && (p[index] == 'i' || p[index] == 's' || p[index] == 'f')
}

// NeedsObject reports whether the parameter at an index is a pointer that must not be null.
func (p Parameters) NeedsObject(index int) bool { return index < len(p) && p[index] == 'p' }

// Fits reports whether a function that a program declares with some type may be the library's of that name.
func Fits(target ctype.Target, name string, declared ctype.Type) bool {
	parameters, isKnown := ParametersOf(name)
	model, isModelled := Lookup(name)
	if !isKnown {
		// With no prototype to compare, a model may stand only if it promises nothing, or if the name is not the program's to use.
		promisesNothing := model.Writes == ir.Anything && model.MayStop()
		return !isModelled || promisesNothing || strings.HasPrefix(name, "__") || name == "reach_error"
	}
	if !isAlike(TypeSpelt(target, model.Result), *declared.Elem) {
		return false
	}
	signature := declared.Signature
	if signature == nil {
		return true
	}
	letters, isVariadic := parameters.fixed()
	if len(signature.Parameters) != len(letters) || signature.Variadic != isVariadic {
		return false
	}
	for i, t := range signature.Parameters {
		// An unmodelled type may be a `va_list`, which stands where a pointer does.
		fits := map[ctype.Kind]bool{
			ctype.Opaque: true, ctype.Integer: letters[i] == 'i' && t.Bits >= target.Int().Bits || letters[i] == 's' && t.Bits == 16,
			ctype.Pointer: !parameters.IsNumber(i), ctype.Unmodelled: letters[i] != 'i' && letters[i] != 's',
		}
		if !fits[t.Kind] {
			return false
		}
		if t.Kind == ctype.Pointer && !mayBePointedTo(*t.Elem, i+1 == model.Stream) {
			return false
		}
	}
	return true
}

// mayBePointedTo reports whether a parameter of the library's may point to a type.
// A function that takes one of the program's own structs, or a stream that is no `FILE`, is the program's own.
func mayBePointedTo(t ctype.Type, isForStream bool) bool {
	if t.Kind == ctype.Record {
		return IsStream(t.Name) || t.Name == "struct option"
	}
	return !isForStream || t.Kind == ctype.Opaque
}

// isAlike compares the result of a model with one that is declared. Either may be unknown.
func isAlike(model, declared ctype.Type) bool {
	if model.Kind == ctype.Opaque || declared.Kind == ctype.Opaque {
		return true
	}
	return model.Kind == declared.Kind && (model.Kind != ctype.Integer || ctype.Same(model, declared))
}
