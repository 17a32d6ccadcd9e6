package repro

import (
	"go/types"
	"math/big"
	"slices"
	"strings"

	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/golang/internal/testfile"
	"lariat/analysis/internal/program"
)

// call writes the statements of the test.
func (w *writer) call(start *survey.Function, inputs []program.Binding) {
	signature, callee := w.instantiate(start, inputs)
	if w.Refusal != nil {
		return
	}
	parameters := slices.Collect(signature.Params().Variables())
	if signature.Recv() != nil {
		parameters = slices.Insert(parameters, 0, signature.Recv())
	}
	var arguments []place
	var texts []string
	for _, parameter := range parameters {
		name := parameter.Name()
		if name == "" || name == "_" {
			name = "arg"
		}
		p := place{w.Fresh(name), parameter.Type()}
		w.arguments[parameter.Name()], w.undeclared[p.text] = p, p.typ
		arguments, texts = append(arguments, p), append(texts, p.text)
	}
	for _, input := range inputs {
		if !strings.HasPrefix(input.Name, "max(") {
			w.setInput(input)
		}
	}
	w.fill(arguments, w.fieldsUsedFrom(start))
	for _, argument := range arguments {
		w.declare(argument.text)
	}
	if signature.Recv() != nil {
		callee, texts = texts[0]+"."+callee, texts[1:]
	}
	if signature.Variadic() {
		texts[len(texts)-1] += "..."
	}
	w.statements = append(w.statements, callee+"("+strings.Join(texts, ", ")+")")
}

// instantiate returns a function's signature with types for its type parameters, and how to name it in a call.
func (w *writer) instantiate(start *survey.Function, inputs []program.Binding) (*types.Signature, string) {
	signature, name := start.Signature, start.Object.Name()
	var generic types.Type = signature
	parameters := signature.TypeParams()
	if signature.RecvTypeParams().Len() > 0 {
		generic, parameters = testfile.ReceiverOf(signature).Origin(), signature.RecvTypeParams()
	}
	if parameters.Len() == 0 {
		return signature, name
	}
	c := &typeChoice{writer: w, inputs: inputs, signature: signature, chosen: map[*types.TypeParam]types.Type{}}
	var arguments []types.Type
	for parameter := range parameters.TypeParams() {
		arguments = append(arguments, c.substitute(parameter))
	}
	instance, err := types.Instantiate(nil, generic, arguments, true)
	if err != nil || w.Refusal != nil {
		w.Refuse("no type arguments were found for `%s`", name)
		return nil, ""
	}
	if function, isFunction := instance.(*types.Signature); isFunction {
		var texts []string
		for _, argument := range arguments {
			texts = append(texts, w.TypeText(argument))
		}
		return function, name + "[" + strings.Join(texts, ", ") + "]"
	}
	method, _, _ := types.LookupFieldOrMethod(instance, true, w.Types, name)
	signature, _ = method.Type().(*types.Signature)
	return signature, name
}

// typeChoice picks type arguments that suit a witness.
type typeChoice struct {
	*writer
	inputs    []program.Binding
	signature *types.Signature
	chosen    map[*types.TypeParam]types.Type
}

func (c *typeChoice) substitute(t types.Type) types.Type {
	switch t := t.(type) {
	case *types.Slice:
		return types.NewSlice(c.substitute(t.Elem()))
	case *types.Array:
		return types.NewArray(c.substitute(t.Elem()), t.Len())
	case *types.Pointer:
		return types.NewPointer(c.substitute(t.Elem()))
	case *types.Map:
		return types.NewMap(c.substitute(t.Key()), c.substitute(t.Elem()))
	case *types.TypeParam:
		if c.chosen[t] == nil {
			// A constraint may mention its own parameter.
			c.chosen[t] = types.Typ[types.Int]
			c.chosen[t] = c.choose(t)
		}
		return c.chosen[t]
	}
	return t
}

func (c *typeChoice) choose(parameter *types.TypeParam) types.Type {
	bound, _ := parameter.Constraint().Underlying().(*types.Interface)
	candidates := slices.Concat([]types.Type{types.Typ[types.Int]}, survey.Terms(parameter))
	for _, name := range c.Types.Scope().Names() {
		declared, _ := c.Types.Scope().Lookup(name).(*types.TypeName)
		if declared == nil {
			continue
		}
		if named, _ := declared.Type().(*types.Named); named != nil && named.TypeParams().Len() == 0 && !types.IsInterface(named) {
			candidates = append(candidates, named, types.NewPointer(named))
		}
	}
	if bound.IsMethodSet() {
		candidates = append(candidates, parameter.Constraint())
	}
	for _, candidate := range candidates {
		if types.Satisfies(candidate, bound) && c.suits(parameter, candidate) {
			return c.substitute(candidate)
		}
	}
	c.Refuse("no type was found for `%s`", parameter.Obj().Name())
	return types.Typ[types.Int]
}

// suits reports whether a type has the maximum that the witness gives, and holds the values of its arguments.
func (c *typeChoice) suits(parameter *types.TypeParam, t types.Type) bool {
	least, greatest := c.limits(t)
	for _, input := range c.inputs {
		n, _ := new(big.Int).SetString(input.Value, 10)
		if n == nil {
			continue
		}
		if input.Name == "max("+parameter.Obj().Name()+")" && (greatest == nil || n.Cmp(greatest) != 0) {
			return false
		}
		for v := range c.signature.Params().Variables() {
			if v.Name() == input.Name && v.Type() == parameter && greatest != nil && (n.Cmp(least) < 0 || n.Cmp(greatest) > 0) {
				return false
			}
		}
	}
	return true
}

// limits gives nil for a type that is not of integers.
func (w *writer) limits(t types.Type) (least, greatest *big.Int) {
	if !hasInfo(t, types.IsInteger) {
		return nil, nil
	}
	least, greatest = new(big.Int), new(big.Int).Lsh(big.NewInt(1), 8*uint(w.Sizes.Sizeof(t)))
	if !hasInfo(t, types.IsUnsigned) {
		least.Neg(greatest.Rsh(greatest, 1))
	}
	return least, greatest.Sub(greatest, big.NewInt(1))
}

func hasInfo(t types.Type, info types.BasicInfo) bool {
	basic, _ := t.Underlying().(*types.Basic)
	return basic != nil && basic.Info()&info != 0
}
