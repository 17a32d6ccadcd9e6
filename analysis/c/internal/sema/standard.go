package sema

import (
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
)

// builtinPrototypes holds those that compilers know without a header: the result, and then the parameters.
var builtinPrototypes = byName(map[string]string{
	"void":                               "abort",
	"void,int":                           "exit _exit _Exit",
	"void,void *":                        "free",
	"void,void *,size_t":                 "bzero",
	"void *,size_t":                      "malloc",
	"void *,size_t,size_t":               "calloc",
	"void *,void *,size_t":               "realloc",
	"void *,void *,void *,size_t":        "memcpy memmove mempcpy",
	"void *,void *,int,size_t":           "memset memchr",
	"int,void *,void *,size_t":           "memcmp bcmp strncmp strncasecmp",
	"size_t,char *":                      "strlen",
	"size_t,char *,size_t":               "strnlen",
	"size_t,char *,char *":               "strspn strcspn",
	"char *,char *":                      "strdup",
	"char *,char *,size_t":               "strndup",
	"char *,char *,int":                  "strchr strrchr",
	"char *,char *,char *":               "strcpy stpcpy strcat strstr strpbrk",
	"char *,char *,char *,size_t":        "strncpy strncat",
	"int,char *":                         "puts",
	"int,char *,char *":                  "strcmp strcasecmp",
	"int,char *,...":                     "printf",
	"int,void *,char *,...":              "sprintf fprintf",
	"int,char *,size_t,char *,...":       "snprintf",
	"int,int":                            "abs putchar tolower toupper",
	"long,long":                          "labs",
	"long long,long long":                "llabs",
	"double,double":                      "sqrt floor ceil trunc round fabs exp log log2 log10 sin cos tan",
	"double,double,double":               "pow fmod fmin fmax copysign",
	"float,float":                        "sqrtf floorf ceilf truncf roundf fabsf",
	"double,double,int":                  "ldexp",
	"double,double,int *":                "frexp",
	"size_t,void *,size_t,size_t,void *": "fwrite",
})

// headerPrototypes holds those that only a header gives. An implicit declaration suits the rest of the library well enough.
var headerPrototypes = byName(map[string]string{
	"void,void *":                               "rewind clearerr perror",
	"void,void *,char *":                        "setbuf",
	"void,void *,size_t,size_t,void *":          "qsort",
	"void *,void *,void *,size_t,size_t,void *": "bsearch",
	"void *,char *,char *":                      "fopen",
	"char *,char *":                             "getenv",
	"char *,char *,int,void *":                  "fgets",
	"size_t,void *,size_t,size_t,void *":        "fread",
	"int,void *,long,int":                       "fseek",
	"int,char *,size_t,char *,void *":           "vsnprintf",
	"long,void *":                               "ftell atol",
	"long long,char *":                          "atoll",
	"long,char *,void *,int":                    "strtol",
	"unsigned long,char *,void *,int":           "strtoul",
	"long long,char *,void *,int":               "strtoll",
	"unsigned long long,char *,void *,int":      "strtoull",
	"double,char *":                             "atof",
	"double,char *,void *":                      "strtod",
	"float,char *,void *":                       "strtof",
})

// byName turns a table of prototypes, each with a list of names, into one by name.
func byName(table map[string]string) map[string]string {
	prototypes := map[string]string{}
	for prototype, names := range table {
		for name := range strings.FieldsSeq(names) {
			prototypes[name] = prototype
		}
	}
	return prototypes
}

// standardFunction returns the type of a function of the library, or else that of an implicit declaration.
func (c *checker) standardFunction(name string) (ctype.Type, bool) {
	prototype, isStandard := builtinPrototypes[name]
	if !isStandard && c.options.MissesHeader {
		prototype, isStandard = headerPrototypes[name]
	}
	if !isStandard {
		return ctype.Type{Kind: ctype.Function, Elem: new(c.Int())}, false
	}
	prototype, isVariadic := strings.CutSuffix(prototype, ",...")
	var types []ctype.Type
	for spelling := range strings.SplitSeq(prototype, ",") {
		types = append(types, library.TypeSpelt(c.Target, spelling))
	}
	return ctype.Type{Kind: ctype.Function, Elem: &types[0], Signature: &ctype.Signature{Parameters: types[1:], Variadic: isVariadic}}, true
}

// seekOrigins have these values in every library.
var seekOrigins = map[string]int64{"SEEK_SET": 0, "SEEK_CUR": 1, "SEEK_END": 2}

// standardValue returns what a name of the library means where it is not declared, or nil.
func (c *checker) standardValue(name string) *Expression {
	if value, t, isConstant := library.Constant(c.Target, name); isConstant {
		return c.constant(t, bitsOf(value))
	}
	origin, isOrigin := seekOrigins[name]
	switch {
	case !c.options.MissesHeader:
	case isOrigin:
		return c.integer(origin)
	case library.IsStandardStream(name):
		return c.implicit(name, voidPointer)
	}
	return nil
}
