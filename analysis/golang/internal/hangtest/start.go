package hangtest

import (
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// start is the function that a test calls.
type start struct {
	*types.Func
	// signature is that of the instance, and typeArguments follow the name in a call of a generic function.
	signature     *types.Signature
	typeArguments string
}

// parameters has the receiver first.
func (s start) parameters() []*types.Var {
	list := slices.Collect(s.signature.Params().Variables())
	if s.signature.Recv() != nil {
		list = slices.Insert(list, 0, s.signature.Recv())
	}
	return list
}

// findStart reads the symbol of the run's first function, which is path.F, path.F[arguments] or (receiver).M.
func (w *writer) findStart() (s start) {
	f := w.Inputs.Start.Function
	symbol, name := f.Name, f.Notes.Title
	switch receiver, isMethod := strings.CutSuffix(symbol, ")."+name); {
	case strings.Contains(symbol, "$"):
		w.Refuse("the run starts in a function literal, which a test cannot call")
	case name == "_" || !isMethod && (name == "init" || strings.HasPrefix(name, "init#")):
		name, _, _ = strings.Cut(name, "#")
		w.Refuse("the run starts in `%s`, which a test cannot call", name)
	case isMethod:
		s = w.method(receiver[1:], name)
	default:
		s = w.function(symbol, name)
	}
	if s.Func == nil || len(w.Inputs.Parameters) < len(s.parameters()) {
		w.Refuse("a test cannot name the types with which the run calls `%s`", name)
	}
	return s
}

func (w *writer) method(receiver, name string) (s start) {
	declared, _, _ := strings.Cut(strings.TrimPrefix(receiver, "*"), "[")
	w.path = declared[:max(0, strings.LastIndex(declared, "."))]
	if t := w.typeNamed(receiver); t != nil {
		found, _, _ := types.LookupFieldOrMethod(t, true, w.Types, name)
		if s.Func, _ = found.(*types.Func); s.Func != nil {
			s.signature = s.Signature()
		}
	}
	return s
}

func (w *writer) function(symbol, name string) start {
	declared, list, isInstance := strings.Cut(symbol, "[")
	w.path = strings.TrimSuffix(declared, "."+name)
	function, _ := w.Types.Scope().Lookup(name).(*types.Func)
	if function == nil {
		return start{}
	}
	if !isInstance {
		return start{Func: function, signature: function.Signature()}
	}
	// A list of types parses as the parameters of a function.
	holder, _ := w.typeNamed("func(" + strings.TrimSuffix(list, "]") + ")").(*types.Signature)
	if holder == nil {
		return start{}
	}
	var arguments []types.Type
	var texts []string
	for v := range holder.Params().Variables() {
		arguments, texts = append(arguments, v.Type()), append(texts, w.TypeText(v.Type()))
	}
	instance, err := types.Instantiate(nil, function.Signature(), arguments, true)
	if err != nil {
		return start{}
	}
	return start{function, instance.(*types.Signature), "[" + strings.Join(texts, ", ") + "]"}
}

// qualifier matches the path of a package, and its dot, in the name of a symbol.
var qualifier = regexp.MustCompile(`[^\[\](){},;* ]+\.`)

// typeNamed returns the type that the exact form spells in some way, or nil if a test could not.
func (w *writer) typeNamed(name string) types.Type {
	// The text is checked in a package that sees the members of the test's own, and imports what the name mentions.
	within := types.NewPackage(w.Types.Path(), w.Types.Name())
	for _, member := range w.Types.Scope().Names() {
		within.Scope().Insert(w.Types.Scope().Lookup(member))
	}
	text := qualifier.ReplaceAllStringFunc(name, func(prefix string) string {
		path := strings.TrimSuffix(prefix, ".")
		if path == w.path {
			return ""
		}
		alias := "lariat_" + strconv.Itoa(within.Scope().Len())
		if imported := w.dependency(path); imported != nil {
			within.Scope().Insert(types.NewPkgName(token.NoPos, within, alias, imported))
		}
		return alias + "."
	})
	found, err := types.Eval(token.NewFileSet(), within, token.NoPos, text)
	if err != nil || !found.IsType() {
		return nil
	}
	return found.Type
}

// dependency finds a package that the test's own imports, directly or not.
func (w *writer) dependency(path string) *types.Package {
	seen := map[*types.Package]bool{}
	for work := slices.Clone(w.Types.Imports()); len(work) > 0; work = work[1:] {
		if p := work[0]; p.Path() == path {
			return p
		} else if !seen[p] {
			seen[p], work = true, append(work, p.Imports()...)
		}
	}
	return nil
}
