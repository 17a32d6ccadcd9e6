package repro

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/survey"
	"lariat/analysis/c/internal/syntax"
)

// names is what the text of a file says of its names.
type names struct {
	// linked holds what the top level declares, what a function declares `extern`, and what is called undeclared.
	linked map[string]*linkage
	// used holds the identifiers in all expressions, and others all that is declared and not linked.
	used, others map[string]bool
	// reached holds the words of the root and its callees, and members those of them that follow `.` or `->`.
	reached, members map[string]bool
}

// linkage is what the declarations of one name say.
type linkage struct {
	// symbol is its name to the linker.
	symbol                                        string
	isFunction, isDeclared, isDefined, inSystem   bool
	isInitialised, isThreadLocal, isInline, stops bool
}

func namesOf(code Code) names {
	n := names{map[string]*linkage{}, map[string]bool{}, map[string]bool{}, map[string]bool{}, map[string]bool{}}
	called := map[string]bool{}
	var walk func(node *syntax.Node, item *syntax.Item)
	walk = func(node *syntax.Node, item *syntax.Item) {
		switch {
		case node == nil:
			return
		case node.Kind == syntax.Identifier:
			n.used[node.Name()] = true
		case node.Kind == syntax.Call && node.CalleeName() != "":
			called[node.CalleeName()] = true
		case node.Declaration != nil:
			for _, one := range node.Declaration.Declarators {
				n.declare(code, item, node, one)
			}
		}
		for _, child := range node.Children {
			walk(child, item)
		}
	}
	for _, item := range code.Items {
		walk(item.Declaration, item)
		walk(item.Body, item)
	}
	for name := range called {
		if n.linked[name] == nil && !n.others[name] {
			n.linked[name] = &linkage{symbol: name, isFunction: true}
		}
	}
	n.reach(code.Root, map[*survey.Function]bool{})
	return n
}

func (n names) declare(code Code, item *syntax.Item, node *syntax.Node, one *syntax.Declarator) {
	d, atTop := node.Declaration, node == item.Declaration
	for _, parameter := range one.Last().Parameters {
		n.others[parameter.Declarators[0].Name] = n.others[parameter.Declarators[0].Name] || atTop && item.Body != nil
	}
	isFunction := one.Last().Bracket == '(' || atTop && isFunctionType(code.Types[one.Name])
	if d.Storage == "typedef" || one.Name == "" || !atTop && !isFunction && d.Storage != "extern" {
		n.others[one.Name] = true
		return
	}
	if n.linked[one.Name] == nil {
		n.linked[one.Name] = &linkage{symbol: one.Name, isFunction: isFunction, isDeclared: true}
	}
	l, attributes := n.linked[one.Name], slices.Concat(d.Attributes, one.Attributes)
	hasBody := atTop && item.Body != nil
	l.inSystem = l.inSystem || node.Tokens[len(node.Tokens)-1].In.System
	l.isInitialised = l.isInitialised || one.Value != nil
	l.isDefined = l.isDefined || hasBody && !item.InStandardHeader() || l.isInitialised ||
		!isFunction && d.Storage != "extern" || attributes.Has("alias", "weakref", "ifunc")
	l.isInline = l.isInline || hasBody && d.Inline && d.Storage == ""
	l.isThreadLocal = l.isThreadLocal || syntax.Mentions(node.Tokens, "__thread", "_Thread_local")
	l.stops = l.stops || attributes.Has("noreturn")
	for _, a := range attributes {
		if a.Name == "asm" && a.Argument != nil && a.Argument.Kind == syntax.String {
			l.symbol = strings.Trim(a.Argument.Name(), `"`)
		}
	}
}

func (n names) reach(f *survey.Function, seen map[*survey.Function]bool) {
	if f == nil || seen[f] {
		return
	}
	seen[f] = true
	for i, t := range f.Tokens {
		if i > 0 && (f.Tokens[i-1].Is(".") || f.Tokens[i-1].Is("->")) {
			n.members[t.Text] = true
		} else if t.Kind == cpp.Word {
			n.reached[t.Text] = true
		}
	}
	for _, call := range f.Calls {
		n.reach(call.Callee, seen)
	}
}

// IsMacro reports whether the file itself defines a macro of a name.
func (o Origin) IsMacro(name string) bool {
	return regexp.MustCompile(`#\s*define\s+` + regexp.QuoteMeta(name) + `\b`).MatchString(o.Text)
}

// impliedHeaders lists those of the standard names that the file uses undeclared, as a header may.
func (w *writer) impliedHeaders() []string {
	headers := map[string]bool{}
	for _, item := range w.Items {
		for _, t := range item.Tokens {
			if t.Kind != cpp.Word || t.In.System || w.others[t.Text] || w.linked[t.Text] != nil {
				continue
			}
			if _, _, isConstant := library.Constant(w.Target, t.Text); isConstant || library.IsType(t.Text) {
				headers[headerOf(t.Text)] = true
			}
		}
	}
	delete(headers, "")
	return slices.Sorted(maps.Keys(headers))
}

func headerOf(name string) string {
	switch lower := strings.ToLower(name); {
	case strings.HasPrefix(name, "__"):
		return ""
	case name == "bool" || name == "true" || name == "false":
		return "stdbool.h"
	case name == "NULL" || name == "size_t" || name == "ptrdiff_t":
		return "stddef.h"
	case name == "EOF" || name == "ssize_t":
		return "stdio.h"
	case strings.HasPrefix(name, "EXIT_"):
		return "stdlib.h"
	case strings.ContainsAny(name, "12368") || strings.Contains(lower, "ptr") || strings.Contains(lower, "intmax") || name == "SIZE_MAX":
		return "stdint.h"
	}
	return "limits.h"
}
