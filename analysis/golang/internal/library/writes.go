package library

import (
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"lariat/analysis/golang/internal/effects"
	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/ir"
)

// effectsOf returns those of the call, or nil if it may do anything.
func (c *Call) effectsOf(name string) *effects.Effects {
	switch {
	case name == "":
		return nil
	case strings.HasPrefix(name, "fmt."):
		return c.printing(name)
	}
	return c.Effects.OfCall(c.Info, c.Syntax)
}

// noteStores is for a call whose effects are known. No condition may deny any of them.
func (c *Call) noteStores(m *ir.Model, stores []effects.Place) {
	for _, stored := range stores {
		if stored.Kind == effects.Element {
			c.noteElements(m, stored.Type)
			continue
		}
		m.Writes = ir.Memory
		m.Stores = append(m.Stores, PlacesOf(stored, c.Datatype)...)
		m.Shown = append(m.Shown, namesOf(stored)...)
		if c.MayBeStream(stored.Type) {
			m.Back = ir.BackAnywhere
		}
	}
}

// noteElements says that a call may write those of some type. To overwrite a stream may move it back.
func (c *Call) noteElements(m *ir.Model, t types.Type) {
	m.Elements = append(m.Elements, c.Datatype(t))
	if c.MayBeStream(t) {
		m.Back = ir.BackAnywhere
	}
}

// noteResult says whether the one result of a call is the same for the same arguments and memory.
func (c *Call) noteResult(m *ir.Model, known *effects.Effects) {
	callee := typeutil.StaticCallee(c.Info, c.Syntax)
	signature := callee.Signature()
	// Two instances of a generic function have one name.
	if len(known.Stores) > 0 || known.Varies || len(c.Results) != 1 || signature.TypeParams().Len() > 0 {
		return
	}
	// A search is known better by its facts, and a cell for its result would hide that a run comes back to its state.
	if m.Ensures != "" && signature.Recv() == nil {
		return
	}
	_, givesPointer := survey.Core(c.Results[0].Type).(*types.Pointer)
	isNumber := has(c.Results[0].Type, types.IsInteger|types.IsBoolean)
	if !isNumber && (!givesPointer || known.Allocates) {
		return
	}
	isLost := func(v Value) bool { return !IsFollowed(v.Type) }
	if slices.ContainsFunc(c.Parameters, isLost) || signature.Recv() != nil && !IsFollowed(signature.Recv().Type()) {
		return
	}
	m.Name, m.Result, m.Loads = callee.Name(), ir.Examined, []ir.Place{}
	for _, loaded := range known.Loads {
		m.Loads = append(m.Loads, PlacesOf(loaded, c.Datatype)...)
	}
}

// IsFollowed reports whether two values of a type are the same if proofs take them to be. That is not so for an interface, say.
func IsFollowed(t types.Type) bool {
	switch survey.Core(t).(type) {
	case *types.Pointer, *types.Slice, *types.Map:
		return true
	}
	return has(t, types.IsInteger|types.IsBoolean|types.IsString)
}

func has(t types.Type, info types.BasicInfo) bool {
	basic, isBasic := survey.Core(t).(*types.Basic)
	return isBasic && basic.Info()&info != 0
}

// PlacesOf describes a kind of storage to the prover.
func PlacesOf(p effects.Place, datatype func(types.Type) *ir.Datatype) (places []ir.Place) {
	held := datatype(p.Type)
	switch p.Kind {
	case effects.Member, effects.Variable:
		// The package's own view of the struct would drop a member that it cannot name, though a pointer may lead there.
		owner := ir.Datatype{Key: "variables", Class: "variables"}
		if p.Owner != nil {
			owner = *datatype(p.Owner)
		}
		owner.Kind, owner.Members = ir.RecordType, []ir.Member{{Name: p.Name, Type: held}}
		return []ir.Place{{Base: &owner, Path: []string{p.Name}}}
	case effects.Entries:
		if held.Element == nil {
			return []ir.Place{{Base: held}}
		}
		for _, member := range held.Element.Members {
			places = append(places, ir.Place{Base: held.Element, Path: []string{member.Name}})
		}
		return places
	}
	return []ir.Place{{Base: held, IsInSlice: p.Kind == effects.Element}}
}

// namesOf returns those under which a store is shown.
func namesOf(p effects.Place) []string {
	switch p.Kind {
	case effects.Entries:
		return []string{ir.MapSize, ir.MapKeys, ir.MapHas}
	case effects.Pointed:
		return append(fieldsOf(p.Type), ir.Nameless)
	}
	return append(fieldsOf(p.Type), p.Name)
}

// fieldsOf names those of a struct, and of the structs inside it.
func fieldsOf(t types.Type) (names []string) {
	if record, isRecord := survey.Core(t).(*types.Struct); isRecord {
		for field := range record.Fields() {
			names = append(append(names, field.Name()), fieldsOf(field.Type())...)
		}
	}
	return names
}

// rearrangers start the names of the functions whose whole job is to write their first argument, though their source does not show all that they do.
var rearrangers = []string{
	"maps.Insert", "maps.DeleteFunc", "slices.Sort", "slices.Insert", "slices.DeleteFunc", "slices.Replace", "slices.CompactFunc",
	"sort.Slice", "sort.Sort", "sort.Stable",
}

// filler matches the functions and methods whose whole job is to write a slice of bytes that they are given.
var filler = regexp.MustCompile(`^(Read|Pread|Recv|Append|Put(Uint|Uvarint|Varint))|^(Encode|Decode|Encrypt|Decrypt|CryptBlocks|XORKeyStream|CopyBuffer|XORBytes|FillBytes)$`)

// fillsBytes goes by the name alone, since a method of an interface has no package to go by.
func (c *Call) fillsBytes() bool {
	called := typeutil.Callee(c.Info, c.Syntax)
	return called != nil && filler.MatchString(called.Name()) && slices.ContainsFunc(c.Parameters, func(v Value) bool {
		return types.Identical(v.Type.Underlying(), types.NewSlice(types.Typ[types.Byte]))
	})
}

// noteAnything is for a call whose effects are not known. It adds those that the call is there for, so that no condition denies them.
func (c *Call) noteAnything(m *ir.Model, name string) {
	m.Writes, m.Shown, m.HidesNothing = ir.Anything, c.shown(), c.WritesByReflection(c.Syntax)
	if c.fillsBytes() {
		m.Elements = []*ir.Datatype{c.Datatype(types.Typ[types.Byte])}
	}
	if !slices.ContainsFunc(rearrangers, func(prefix string) bool { return strings.HasPrefix(name, prefix) }) {
		return
	}
	switch core := survey.Core(c.Info.TypeOf(c.Syntax.Args[0])).(type) {
	case *types.Slice:
		c.noteElements(m, core.Elem())
	case *types.Map:
		m.Shown = append(m.Shown, ir.MapSize, ir.MapKeys, ir.MapHas)
	}
}

// Operands returns the receiver of the call, if it has one, and its arguments.
func (c *Call) Operands() []ast.Expr {
	if selectionOf(c.Info, c.Syntax) == nil {
		return c.Syntax.Args
	}
	return append([]ast.Expr{ast.Unparen(c.Syntax.Fun).(*ast.SelectorExpr).X}, c.Syntax.Args...)
}
