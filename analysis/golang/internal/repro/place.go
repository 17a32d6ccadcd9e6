package repro

import (
	"go/ast"
	"go/parser"
	"go/types"
	"slices"
	"strings"

	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/program"
	"lariat/internal/graph"
)

// place is something that the test can assign.
type place struct {
	text string
	typ  types.Type
}

func (p place) operand() string {
	if strings.HasPrefix(p.text, "*") {
		return "(" + p.text + ")"
	}
	return p.text
}

func (p place) field(f *types.Var) place { return place{p.operand() + "." + f.Name(), f.Type()} }

// declare gives an argument its zero value, unless it has a statement.
func (w *writer) declare(name string) {
	if t := w.undeclared[name]; t != nil {
		delete(w.undeclared, name)
		w.statements = append(w.statements, "var "+name+" "+w.TypeText(t))
	}
}

// set assigns a value, whose type would be own if it stood alone.
func (w *writer) set(p place, value string, own types.Type) {
	statement := p.text + " = " + value
	if w.undeclared[p.text] != nil && own != nil && types.Identical(own, p.typ) {
		statement = p.text + " := " + value
	} else if w.undeclared[p.text] != nil {
		statement = "var " + p.text + " " + w.TypeText(p.typ) + " = " + value
	}
	delete(w.undeclared, p.text)
	w.isSet[p.text], w.statements = true, append(w.statements, statement)
}

func (w *writer) setInput(input program.Binding) {
	// A number after # tells apart the variables of one name.
	name, _, _ := strings.Cut(input.Name, "#")
	inner, isLength := strings.CutPrefix(name, "len(")
	if isLength {
		name = strings.TrimSuffix(inner, ")")
	}
	e, _ := parser.ParseExpr(name)
	switch p := w.resolve(e); {
	case p.typ == nil:
		w.Refuse("the run needs `%s` to be %s, which a test cannot arrange", input.Name, input.Value)
	case isLength:
		w.setLength(p, input)
	default:
		w.setValue(p, input)
	}
}

// resolve finds a place, and makes what leads to it. The type is nil if there is none.
func (w *writer) resolve(e ast.Expr) place {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if p, isArgument := w.arguments[e.Name]; isArgument {
			return p
		}
		if v, isVariable := w.Types.Scope().Lookup(e.Name).(*types.Var); isVariable {
			return place{v.Name(), v.Type()}
		}
	case *ast.StarExpr:
		// A witness writes (*p).n as *p.n.
		p := w.resolve(e.X)
		if target := pointee(p.typ); target != nil {
			w.provide(p)
			return place{"*" + p.text, target}
		}
		return p
	case *ast.SelectorExpr:
		p := w.resolve(e.X)
		for pointee(pointee(p.typ)) != nil {
			w.provide(p)
			p = place{"*" + p.text, pointee(p.typ)}
		}
		if p.typ == nil {
			break
		}
		object, indexes, _ := types.LookupFieldOrMethod(p.typ, true, w.Types, e.Sel.Name)
		if _, isField := object.(*types.Var); !isField {
			break
		}
		for _, index := range indexes {
			field := recordOf(p.typ).Field(index)
			if !w.CanUse(field) {
				return place{}
			}
			w.provide(p)
			w.declare(p.text)
			p = p.field(field)
		}
		return p
	}
	return place{}
}

func pointee(t types.Type) types.Type {
	if t != nil {
		if pointer, isPointer := t.Underlying().(*types.Pointer); isPointer {
			return pointer.Elem()
		}
	}
	return nil
}

// recordOf returns the struct that a type is, or points to.
func recordOf(t types.Type) *types.Struct {
	if target := pointee(t); target != nil {
		t = target
	}
	record, _ := t.Underlying().(*types.Struct)
	return record
}

// fieldsUsedFrom returns those that a function and its callees mention.
func (w *writer) fieldsUsedFrom(start *survey.Function) map[*types.Var]bool {
	used := map[*types.Var]bool{}
	for _, component := range graph.Components([]*survey.Function{start}, (*survey.Function).Callees) {
		for _, f := range component {
			ast.Inspect(f.Body, func(n ast.Node) bool {
				name, _ := n.(*ast.Ident)
				if v, _ := w.Info.Uses[name].(*types.Var); v != nil && v.IsField() {
					used[v.Origin()] = true
				}
				return true
			})
		}
	}
	return used
}

// These bound what is made for a type that leads back to itself.
const (
	longestChain = 4
	mostPlaces   = 200
)

// fill provides for the arguments and the fields that the code uses, nearest first, since a witness names only the pointers that are nil.
func (w *writer) fill(places []place, used map[*types.Var]bool) {
	// links counts the new pointers on the way to each place.
	links := slices.Repeat([]int{0}, len(places))
	for i := 0; i < len(places) && i < mostPlaces; i++ {
		p, length := places[i], links[i]
		if pointee(p.typ) != nil && !w.isSet[p.text] {
			length++
		}
		if w.isNil[p.text] || length > longestChain || !w.CanName(p.typ) {
			continue
		}
		w.provide(p)
		if record := recordOf(p.typ); record != nil {
			for field := range record.Fields() {
				if (used[field.Origin()] || field.Embedded()) && w.CanUse(field) {
					w.declare(p.text)
					places, links = append(places, p.field(field)), append(links, length)
				}
			}
		} else if target := pointee(p.typ); target != nil {
			places, links = append(places, place{"*" + p.text, target}), append(links, length)
		}
	}
}
