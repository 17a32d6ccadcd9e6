package sema

import (
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/ir"
)

func (c *checker) call(n *syntax.Node) *Expression {
	name := n.CalleeName()
	if function := c.functionNamed(name); function != nil && name != "alloca" {
		return c.apply(function, c.values(n.Arguments()))
	}
	if _, isDeclared := c.find(name); name == "" || isDeclared && name != "alloca" {
		return c.apply(c.value(n.Operand()), c.values(n.Arguments()))
	}
	if e := c.builtin(name, n); e != nil {
		return e
	}
	if n.MustBeMacro {
		return c.unread(n, "`"+name+"` is not declared, and must be a macro")
	}
	plain, isBuiltin := strings.CutPrefix(name, "__builtin_")
	t, isStandard := c.standardFunction(plain)
	if function := c.functionNamed(plain); isBuiltin && function != nil {
		return c.apply(function, c.values(n.Arguments()))
	}
	if isBuiltin && !isStandard || strings.HasPrefix(name, "__atomic_") || strings.HasPrefix(name, "__sync_") {
		return c.unread(n, "the builtin `"+name+"`")
	}
	return c.apply(c.decay(c.implicit(plain, t)), c.values(n.Arguments()))
}

// functionNamed returns the address of a function that is in scope, or nil.
func (c *checker) functionNamed(name string) *Expression {
	s, _ := c.find(name)
	if s.object == nil || s.object.Type.Kind != ctype.Function {
		return nil
	}
	return c.decay(c.variable(s.object))
}

func (c *checker) values(list []*syntax.Node) (values []*Expression) {
	for _, n := range list {
		values = append(values, c.value(n))
	}
	return values
}

// implicit returns a function that is called without a declaration in scope.
func (c *checker) implicit(name string, t ctype.Type) *Expression {
	if c.linked[name] == nil {
		defer c.openScope()()
		c.link(name, t)
	}
	return c.variable(&c.linked[name].Object)
}

// standardPrototypes holds those that compilers know without a header: the result, and then the parameters.
var standardPrototypes = func() map[string]string {
	byName := map[string]string{}
	for prototype, names := range map[string]string{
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
	} {
		for name := range strings.FieldsSeq(names) {
			byName[name] = prototype
		}
	}
	return byName
}()

// standardFunction returns the type of a function of the library, or else that of an implicit declaration.
func (c *checker) standardFunction(name string) (ctype.Type, bool) {
	prototype, isStandard := standardPrototypes[name]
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

// apply calls what a pointer leads to.
func (c *checker) apply(callee *Expression, arguments []*Expression) *Expression {
	if !isPointer(callee.Type) || callee.Type.Elem.Kind != ctype.Function {
		e := c.unsupported(ctype.Type{}, append([]*Expression{callee}, arguments...)...)
		e.Effects = ir.ReadsMemory | ir.WritesMemory | ir.Diverts
		return e
	}
	function := callee.Type.Elem
	e := c.node(Call, *function.Elem, callee)
	for i, argument := range arguments {
		if signature := function.Signature; signature != nil && i < len(signature.Parameters) {
			argument = c.convert(argument, signature.Parameters[i])
		} else if IsScalar(argument.Type) {
			argument = c.convert(argument, c.argumentType(argument.Type))
		}
		e.Operands = append(e.Operands, c.copyable(argument))
	}
	return e
}
