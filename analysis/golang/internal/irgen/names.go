package irgen

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// namer spells types and functions. Two types get the same name just if they are identical, in whichever universe they are.
type namer struct {
	positions *token.FileSet
	names     map[types.Type]string
	// instance is the instance of a generic function that is being lowered, if there is one.
	instance *ssa.Function
}

func newNamer(positions *token.FileSet) *namer {
	return &namer{positions: positions, names: map[types.Type]string{}}
}

// longestName bounds the name of a type. Through aliases, a short text can spell a huge one.
const longestName = 300

func (n *namer) typeName(t types.Type) string {
	t = types.Unalias(t)
	if name, isKnown := n.names[t]; isKnown {
		return name
	}
	name := n.spell(t)
	if len(name) > longestName {
		name = fmt.Sprintf("%s~%x", strings.ToValidUTF8(name[:longestName/2], ""), sha256.Sum256([]byte(name)))
	}
	n.names[t] = name
	if named, isNamed := t.(*types.Named); isNamed && n.isOfInstance(named) {
		// The other local types that it leads to must be named while their instance is known.
		n.typeName(named.Underlying())
	}
	return name
}

func (n *namer) spell(t types.Type) string {
	switch t := t.(type) {
	case *types.Basic:
		if t.Kind() != types.Invalid {
			return types.Typ[types.Default(t).(*types.Basic).Kind()].String()
		}
	case *types.Named:
		return n.declaredName(t) + n.arguments(slices.Collect(t.TypeArgs().Types()))
	case *types.Pointer:
		return "*" + n.typeName(t.Elem())
	case *types.Slice:
		return "[]" + n.typeName(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), n.typeName(t.Elem()))
	case *types.Map:
		return "map[" + n.typeName(t.Key()) + "]" + n.typeName(t.Elem())
	case *types.Chan:
		return [...]string{types.SendRecv: "chan(", types.SendOnly: "chan<-(", types.RecvOnly: "<-chan("}[t.Dir()] + n.typeName(t.Elem()) + ")"
	case *types.Signature:
		return "func" + n.signature(t)
	case *types.Struct:
		return "struct{" + joined(t.NumFields(), ";", func(i int) string { return n.field(t.Field(i), t.Tag(i)) }) + "}"
	case *types.Interface:
		return "interface{" + joined(t.NumMethods(), ";", func(i int) string { return n.method(t.Method(i)) }) + "}"
	case *types.TypeParam:
		return t.Obj().Name()
	}
	panic(unknownType)
}

const unknownType = unsupported("a type is not known")

func joined(count int, separator string, part func(int) string) string {
	parts := make([]string, count)
	for i := range parts {
		parts[i] = part(i)
	}
	return strings.Join(parts, separator)
}

// declaredName tells the local types of one name apart by their places, and by the instance that they are of.
func (n *namer) declaredName(t *types.Named) string {
	declared := t.Obj()
	if declared.Pkg() == nil {
		return declared.Name()
	}
	name := declared.Pkg().Path() + "." + declared.Name()
	if declared.Parent() == declared.Pkg().Scope() {
		return name
	}
	at := n.positions.PositionFor(declared.Pos(), false)
	name += fmt.Sprintf("@%s:%d:%d", filepath.Base(at.Filename), at.Line, at.Column)
	if n.isOfInstance(t) {
		name += n.arguments(n.instance.TypeArgs())
	}
	return name
}

// isOfInstance reports whether a type is declared inside the current instance. go/ssa makes a copy of such a type for each.
func (n *namer) isOfInstance(t *types.Named) bool {
	if n.instance == nil || t.Obj().Pkg() != n.instance.Object().Pkg() {
		return false
	}
	return n.instance.Syntax().Pos() <= t.Obj().Pos() && t.Obj().Pos() < n.instance.Syntax().End()
}

func (n *namer) arguments(list []types.Type) string {
	if len(list) == 0 {
		return ""
	}
	return "[" + joined(len(list), ",", func(i int) string { return n.typeName(list[i]) }) + "]"
}

func (n *namer) signature(s *types.Signature) string {
	list := func(t *types.Tuple) string {
		return joined(t.Len(), ",", func(i int) string { return n.typeName(t.At(i).Type()) })
	}
	if s.Variadic() {
		return "(" + list(s.Params()) + "...)(" + list(s.Results()) + ")"
	}
	return "(" + list(s.Params()) + ")(" + list(s.Results()) + ")"
}

func (n *namer) field(f *types.Var, tag string) string {
	name := f.Id() + " " + n.typeName(f.Type())
	if f.Embedded() {
		name = "embedded " + name
	}
	if tag != "" {
		name += strconv.Quote(tag)
	}
	return name
}

func (n *namer) method(m *types.Func) string { return m.Id() + n.signature(m.Signature()) }

// methodNumber stands for a method's name and type at run time. It is a hash, so that it does not depend on what else has been lowered.
func (n *namer) methodNumber(m *types.Func) int64 {
	sum := sha256.Sum256([]byte(n.method(m)))
	return int64(binary.BigEndian.Uint64(sum[:]))
}

func (n *namer) functionName(fn *ssa.Function) string {
	if parent := fn.Parent(); parent != nil {
		return n.functionName(parent) + "$" + strconv.Itoa(1+slices.Index(parent.AnonFuncs, fn))
	}
	method, _ := fn.Object().(*types.Func)
	switch {
	case method == nil:
		return fn.Pkg.Pkg.Path() + "." + fn.Name()
	case method.Signature().Recv() == nil:
		name, _, _ := strings.Cut(fn.Name(), "[")
		return method.Pkg().Path() + "." + name + n.arguments(fn.TypeArgs())
	case strings.HasSuffix(fn.Name(), "$bound"):
		return n.methodName(fn.FreeVars[0].Type(), method, fn) + "$bound"
	case strings.HasSuffix(fn.Name(), "$thunk"):
		return n.methodName(fn.Signature.Params().At(0).Type(), method, fn) + "$thunk"
	case isWrapper(fn):
		return n.methodName(fn.Signature.Recv().Type(), method, fn)
	}
	return n.methodName(method.Signature().Recv().Type(), method, fn)
}

func (n *namer) methodName(receiver types.Type, method *types.Func, fn *ssa.Function) string {
	name, base := method.Id(), types.Unalias(receiver)
	if pointer, isPointer := base.(*types.Pointer); isPointer {
		base = types.Unalias(pointer.Elem())
	}
	// Only a method that is promoted from another package can share its name with a second one.
	if named, isNamed := base.(*types.Named); isNamed && named.Obj().Pkg() == method.Pkg() {
		name = method.Name()
	}
	// The type arguments of the receiver come first, and are in its name.
	arguments := fn.TypeArgs()
	own := arguments[max(0, len(arguments)-method.Origin().Signature().TypeParams().Len()):]
	return "(" + n.typeName(receiver) + ")." + name + n.arguments(own)
}

// isWrapper reports whether go/ssa made a function to call a method: through a pointer or a field, or as a func value.
func isWrapper(fn *ssa.Function) bool {
	return slices.ContainsFunc([]string{"wrapper ", "thunk ", "bound "}, func(kind string) bool { return strings.HasPrefix(fn.Synthetic, kind) })
}

func outermost(fn *ssa.Function) *ssa.Function {
	for fn.Parent() != nil {
		fn = fn.Parent()
	}
	return fn
}

// reflectName spells a type as package reflect does, or returns "" where that is not known.
func reflectName(t types.Type) string {
	within := func(prefix string, part types.Type) string {
		if name := reflectName(part); name != "" && len(name) < longestName {
			return prefix + name
		}
		return ""
	}
	switch t := types.Unalias(t).(type) {
	case *types.Basic:
		return types.Typ[t.Kind()].String()
	case *types.Named:
		if t.Obj().Pkg() == nil {
			return t.Obj().Name()
		}
		// A type that has no scope was declared in a generic function.
		if t.TypeArgs().Len() == 0 && t.Obj().Parent() != nil {
			return t.Obj().Pkg().Name() + "." + t.Obj().Name()
		}
	case *types.Pointer:
		return within("*", t.Elem())
	case *types.Slice:
		return within("[]", t.Elem())
	case *types.Array:
		return within(fmt.Sprintf("[%d]", t.Len()), t.Elem())
	case *types.Map:
		if key := reflectName(t.Key()); key != "" {
			return within("map["+key+"]", t.Elem())
		}
	case *types.Interface:
		if t.Empty() {
			return "interface {}"
		}
	}
	return ""
}
