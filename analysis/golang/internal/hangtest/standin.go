package hangtest

import (
	"fmt"
	"go/types"
	"slices"
	"strings"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/ir"
)

// funcValue spells a function of the package, or a literal that gives the same results at each call.
func (w *writer) funcValue(t *types.Signature, held ir.Case, closure *input.Object) expression {
	w.takeAll(closure)
	if held.Symbol != ir.StandIn {
		return expression{text: held.Name, own: t}
	}
	var results *input.Object
	if at := slices.IndexFunc(w.Inputs.Objects, func(o *input.Object) bool { return o.Kind == input.Results && o.Receiver == closure }); at >= 0 {
		results = w.Inputs.Objects[at]
	}
	body := w.returning(t, results, "result", func(at place, e expression) string { return w.variable(at, e).text })
	return expression{text: "func" + w.signatureText(t) + body, own: t}
}

// interfaceValue spells a value of a known type, or a stand-in.
func (w *writer) interfaceValue(at place, shape *ir.Shape, held ir.Case, o *input.Object) expression {
	if held.Name == "" {
		return w.standIn(at, shape, o)
	}
	inner := place{object: o, typ: w.typeNamed(strings.TrimPrefix(held.Symbol, "type:")), hint: at.hint + "Value"}
	switch {
	case inner.typ == nil:
		w.Refuse("a test cannot name the type `%s`", held.Name)
		return nothing
	case held.IsBoxed:
		e := w.converted(w.value(inner), inner.typ)
		e.isZero, e.isUntyped = false, false
		return e
	}
	return w.converted(w.reference(inner, o), inner.typ)
}

// standInType is one that the test declares, with the values of its fields.
type standInType struct {
	name                      string
	fields, elements, methods []string
}

// standIn declares a type that has just the methods of an interface, and returns a pointer to one.
func (w *writer) standIn(at place, shape *ir.Shape, o *input.Object) expression {
	if shape.IsError && w.Inputs.ResultsOf(o, "Error") == nil {
		return expression{text: w.Imported("errors", "errors") + `.New("made up")`, own: at.typ}
	}
	s := &standInType{name: w.DeclaredName("standIn")}
	keep := func(result place, e expression) string {
		name := fmt.Sprint("result", len(s.fields)+1)
		s.fields, s.elements = append(s.fields, name+" "+w.TypeText(result.typ)), append(s.elements, name+": "+e.text)
		return "s." + name
	}
	var reads bool
	for method := range at.typ.Underlying().(*types.Interface).Methods() {
		name := method.Name()
		text := streamMethods[name]
		if slices.ContainsFunc(shape.Methods, func(m ir.Method) bool { return m.Name == name && m.IsModelled }) {
			reads = reads || strings.HasPrefix(name, "Read")
		} else {
			text = w.signatureText(method.Signature()) + w.returning(method.Signature(), w.Inputs.ResultsOf(o, name), uncapitalised(name), keep)
		}
		s.methods = append(s.methods, "func (s *"+s.name+") "+name+text)
	}
	if reads {
		w.addStream(s, o)
	}
	record := "struct{}"
	if len(s.fields) > 0 {
		record = "struct {\n" + strings.Join(s.fields, "\n") + "\n}"
	}
	w.declarations = append(append(w.declarations, "type "+s.name+" "+record), s.methods...)
	return expression{text: "&" + literal(s.name, s.elements)}
}

// streamMethods holds what follows the name of each method that the model of package io has for a stream.
var streamMethods = map[string]string{
	"Read":        "(p []byte) (int, error) {\nif len(s.data) == 0 {\nreturn 0, s.end\n}\nn := copy(p, s.data)\ns.data = s.data[n:]\nreturn n, nil\n}",
	"ReadByte":    "() (byte, error) {\nif len(s.data) == 0 {\nreturn 0, s.end\n}\nb := s.data[0]\ns.data = s.data[1:]\nreturn b, nil\n}",
	"Write":       "(p []byte) (int, error) { return len(p), nil }",
	"WriteString": "(text string) (int, error) { return len(text), nil }",
}

// addStream gives a stand-in the bytes that it reads, and the error that follows them for ever.
func (w *writer) addStream(s *standInType, o *input.Object) {
	w.Builtin("len")
	w.Builtin("copy")
	data := place{object: o, typ: types.NewSlice(byteType), hint: "data"}
	if e := w.value(data); !e.isZero {
		s.elements = append(s.elements, "data: "+e.text)
	}
	end := ".EOF"
	if _, fails := w.take(place{object: o, offset: w.Sizes.Sizeof(data.typ)}, input.Number, 1); fails != 0 {
		end = ".ErrClosedPipe"
	}
	s.fields, s.elements = append(s.fields, "data []byte", "end error"), append(s.elements, "end: "+w.Imported("io", "io")+end)
}

// signatureText has no names, so that it hides none.
func (w *writer) signatureText(t *types.Signature) string {
	unnamed := func(list *types.Tuple) *types.Tuple {
		var all []*types.Var
		for v := range list.Variables() {
			all = append(all, types.NewParam(0, nil, "", v.Type()))
		}
		return types.NewTuple(all...)
	}
	return strings.TrimPrefix(w.TypeText(types.NewSignatureType(nil, nil, nil, unnamed(t.Params()), unnamed(t.Results()), t.Variadic())), "func")
}

// returning spells the body of a stand-in. Each call must give the very same memory, so keep stores what is no constant.
func (w *writer) returning(t *types.Signature, results *input.Object, hint string, keep func(place, expression) string) string {
	var fields []ir.Field
	if results != nil && results.Shape != nil {
		fields = results.Shape.Fields
	}
	var texts []string
	for result := range t.Results().Variables() {
		at := place{typ: result.Type(), hint: hint}
		// An array or a large struct is returned in memory. It has no field among the results, and stays zero.
		if len(fields) > 0 && fields[0].Shape.Size == w.Sizes.Sizeof(at.typ) && (!isComposite(at.typ) || isCompositeShape(fields[0].Shape)) {
			at.object, at.offset, fields = results, fields[0].Offset, fields[1:]
		}
		if e := w.value(at); e.isUntyped || e.isZero {
			texts = append(texts, e.text)
		} else {
			texts = append(texts, keep(at, e))
		}
	}
	if len(texts) == 0 {
		return " {}"
	}
	return " { return " + strings.Join(texts, ", ") + " }"
}

func isCompositeShape(s *ir.Shape) bool { return s.Kind == ir.RecordShape || s.Kind == ir.ArrayShape }
