package input

import (
	"cmp"
	"slices"
	"strconv"

	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

// State is the made-up memory of one run. It has the methods of [interp.Surroundings] that give values.
type State struct {
	*Space
	Values Values
	Start  ir.Definition
	// PicksGlobals says that a variable which code may change need not have its first value.
	PicksGlobals bool
	// Given, if set, adds to the Values as the run reads the inputs that it names.
	Given *Given
	// Parameters holds the object of each of the start's. Used lists the variables that the run has read, in order.
	Parameters []*Object
	Used       []*Variable
	// Objects lists those that the run has had a pointer to, or has read.
	Objects []*Object
	// Streams holds the object of each file that the run has used, by its path or else by its descriptor.
	Streams map[string]*Object

	values   map[*Variable]interp.Value
	pointers map[*Object]interp.Value
	// files holds, by descriptor, the variables that have been given one of their own.
	files map[uint64]*Variable
}

// NewState starts a run.
func (s *Space) NewState(start ir.Definition, values Values) *State {
	return &State{
		Space: s, Values: values, Start: start, PicksGlobals: true, Streams: map[string]*Object{},
		values: map[*Variable]interp.Value{}, pointers: map[*Object]interp.Value{}, files: map[uint64]*Variable{},
	}
}

// Run is one that the interpreter has seen to stay in a loop.
type Run struct {
	// Inputs are all that it reads. Extents holds the bytes of each object that it uses, in later rounds too.
	Inputs  *State
	Extents map[*Object]int64
	// Calls are those of code that was not run.
	Calls []interp.ForeignCall
	// Scripts holds the results of each function that a witness picks.
	Scripts map[string]Script
}

// Record keeps what is needed of a run, since its trace does not outlast the next one.
func (s *State) Record(t *interp.Trace) Run {
	run := Run{Inputs: s, Extents: map[*Object]int64{}, Calls: slices.Clone(t.Calls)}
	for origin, extent := range t.Extents() {
		run.Extents[s.Object(origin)] = extent
	}
	return run
}

// Arguments treats each parameter as an object, from which its registers are read.
func (s *State) Arguments(r interp.Run) (arguments []interp.Value) {
	f := s.Start.Function
	for i, p := range parametersOf(f, s.Target) {
		type key struct {
			*ir.Function
			index int
		}
		o := s.root(key{f, i}, Object{Kind: Parameter, Name: p.Name, Shape: p.Shape, Module: s.Start.Module})
		s.Parameters = append(s.Parameters, o)
		if p.ByAddress {
			arguments = append(arguments, s.pointerTo(r, o))
			continue
		}
		for _, offset := range p.Shape.Scalars(s.Target) {
			if len(arguments) < len(f.Parameters) {
				arguments = append(arguments, r.First(s.pointerTo(r, o), offset, f.Parameters[len(arguments)]))
			}
		}
	}
	if len(arguments) != len(f.Parameters) {
		r.Abandon()
	}
	return arguments
}

// parametersOf makes plain ones for a function that has no notes on them.
func parametersOf(f *ir.Function, target ir.Target) (parameters []ir.Parameter) {
	if f.Notes.Parameters != nil {
		return f.Notes.Parameters
	}
	for i, t := range f.Parameters {
		parameters = append(parameters, ir.Parameter{Name: f.Notes.RegisterName(ir.Register(i)), Shape: plainShape(t, target)})
	}
	return parameters
}

func plainShape(t ir.Type, target ir.Target) *ir.Shape {
	kinds := map[ir.Kind]ir.ShapeKind{ir.IntKind: ir.IntegerShape, ir.FloatKind: ir.FloatShape, ir.PointerKind: ir.PointerShape}
	return &ir.Shape{Kind: kinds[t.Kind], Size: target.SizeOf(t)}
}

// Global picks a variable that code may change. Its first value is the one that the program gives it.
func (s *State) Global(declared ir.Definition) (interp.Origin, bool) {
	g := declared.Global
	if !g.IsExternal && (!g.Notes.IsVariable || !s.PicksGlobals) || g.Size == 0 {
		return 0, false
	}
	o := s.root(g, Object{Kind: Global, Name: cmp.Or(g.Notes.Title, g.Name), Shape: g.Notes.Shape, Module: declared.Module, Global: g})
	s.Objects = append(s.Objects, o)
	return o.origin, true
}

// File gives each path, each stream and each other descriptor a content of its own.
func (s *State) File(path string, descriptor uint64) interp.Origin {
	name := cmp.Or(path, strconv.FormatUint(descriptor, 10))
	var key any = name
	stream := s.files[descriptor]
	if stream != nil {
		key = stream
	}
	s.Streams[name] = s.root(key, Object{Kind: File, Name: name, Shape: interp.FileShape})
	if stream != nil {
		s.Streams[name].Receiver = stream.In
	}
	return s.Streams[name].origin
}

// Results gives a stand-in the same results at each call, and any other call the same at each place.
func (s *State) Results(r interp.Run, call interp.ForeignCall) (results []interp.Value, filled interp.Origin) {
	in := call.Instruction
	described := Object{Kind: Assumed, Name: call.Name, Module: call.Module}
	var key any = in
	if in.View != nil {
		described.Shape, described.Name = in.View.Shape, cmp.Or(in.View.Method, call.Name)
	}
	if call.Kind == interp.StandInCall {
		type method struct {
			*Object
			name string
		}
		described.Kind, described.Receiver = Results, s.objects[call.Receiver]
		key = method{described.Receiver, described.Name}
	}
	o := s.root(key, described)
	var offsets []int64
	if o.Shape != nil {
		offsets = o.Shape.Scalars(s.Target)
	}
	for i, register := range in.Results {
		offset := int64(8 * i)
		if len(offsets) == len(in.Results) {
			offset = offsets[i]
		}
		results = append(results, r.First(s.pointerTo(r, o), offset, call.Function.Registers[register]))
	}
	type filling struct{ *ir.Instruction }
	return results, s.root(filling{in}, Object{Kind: Assumed, Name: "*" + described.Name, Module: call.Module}).origin
}

// ResultsOf returns the object of a stand-in's results, or nil if the run has not called it.
func (s *State) ResultsOf(receiver *Object, method string) *Object {
	at := slices.IndexFunc(s.Objects, func(o *Object) bool { return o.Kind == Results && o.Receiver == receiver && o.Name == method })
	if at < 0 {
		return nil
	}
	return s.Objects[at]
}

// mostFailures is the number of allocations of which any may be the first to fail.
const mostFailures = 8

var truthShape = &ir.Shape{Kind: ir.IntegerShape, Size: 1, Constants: []ir.NamedConstant{{Name: "false"}, {Name: "true", Bits: 1}}}

// RunsOutOfMemory lets one of the first allocations fail.
func (s *State) RunsOutOfMemory(r interp.Run, earlier int) interp.Value {
	if earlier >= mostFailures {
		return interp.Number(0)
	}
	o := s.root(Allocations, Object{Kind: Allocations, Shape: truthShape})
	return r.First(s.pointerTo(r, o), int64(earlier), ir.Bool)
}

func (s *State) pointerTo(r interp.Run, o *Object) interp.Value {
	if _, isMade := s.pointers[o]; !isMade {
		s.pointers[o], s.Objects = r.MakeUp(o.origin), append(s.Objects, o)
	}
	return s.pointers[o]
}

// Content finds what is at a place, by the object's shape or the read's, and gives it its value.
func (s *State) Content(r interp.Run, read interp.Read) interp.Scalar {
	o := s.objects[read.Origin]
	if s.swapEnds(o, read) {
		r.Abandon()
	}
	o.isRead = true
	l, word := s.leafOf(o, read), s.Target.SizeOf(ir.Pointer)
	part := (read.Offset - l.start) / word
	scalar := interp.Scalar{Offset: l.start + part*word, Size: word}
	switch kind := l.shape.Kind; {
	case kind == ir.BlankShape:
		return interp.Scalar{Offset: read.Offset, Size: s.Target.SizeOf(read.Type), Value: interp.Number(0)}
	case kind == ir.IntegerShape || kind == ir.FloatShape || kind == ir.FileShape:
		return interp.Scalar{Offset: l.start, Size: l.shape.Size, Value: s.number(r, s.limitArguments(s.variable(o, l, Number, read)))}
	case read.Preset != 0:
		// A pointer that the program has set stays as it is, and so does the length beside it.
		scalar.Value = interp.Number(read.Preset)
	case kind == ir.SliceShape && part == 0:
		v := s.variable(o, l, Choice, read)
		scalar.Value = s.pointerTo(r, s.pointee(s.use(v), 1, l.shape.Element))
	case kind == ir.SliceShape:
		scalar.Value = s.number(r, s.variable(o, l, Length, read))
	case s.isArgumentList(o):
		scalar.Value, scalar.IsTied = s.argumentAt(r, o, l, read), true
	default:
		scalar.Value = s.chosen(r, s.limitArguments(s.variable(o, l, Choice, read)), part)
	}
	return scalar
}

func (s *State) use(v *Variable) *Variable {
	if _, isUsed := s.values[v]; !isUsed {
		s.Used, s.values[v] = append(s.Used, v), interp.Value{}
		if s.Given != nil {
			s.Given.give(s, v)
		}
	}
	return v
}

// firstFile is the descriptor of the first stream that is handed in. Those below it are left to plain integers.
const firstFile = 64

func (s *State) number(r interp.Run, v *Variable) interp.Value {
	if known := s.values[v]; known != (interp.Value{}) {
		return known
	}
	s.use(v)
	value := interp.Number(s.Values.Of(v))
	if v.Shape.Kind == ir.FileShape {
		value = interp.Number(uint64(firstFile + len(s.files)))
		s.files[value.Bits()] = v
	} else if !v.IsFixed {
		value = r.Input(v.Number, v.Width(), value.Bits())
	}
	s.values[v] = value
	return value
}

// chosen returns a pointer, or a word of an interface.
func (s *State) chosen(r interp.Run, v *Variable, part int64) interp.Value {
	option, shape, width := s.Values.Of(s.use(v)), v.Shape, s.Target.PointerBits
	var pointer interp.Value
	switch {
	case option == 0:
		pointer = interp.Number(0)
	case v.Link != nil:
		bytes := r.Apply(ir.Mul, width, s.number(r, v.Distance), interp.Number(uint64(strideOf(shape))))
		return r.Moved(r.Picked(v.Number, width, s.pointerTo(r, v.Link)), bytes)
	case shape.Kind == ir.PointerShape:
		pointer = s.pointerTo(r, s.pointee(v, option, shape.Element))
	case shape.Kind == ir.InterfaceShape && part == 1:
		// The second word follows from the first, so it is no choice of its own.
		held := &shape.Cases[option-1]
		o := s.pointee(v, option, held.Shape.Element)
		if o.Case = held; held.Shape.Kind != ir.PointerShape {
			r.Abandon()
		}
		return s.pointerTo(r, o)
	case shape.Kind == ir.ClosureShape:
		code := &ir.Shape{Kind: ir.SymbolShape, Size: shape.Size, Cases: shape.Cases[option-1 : option]}
		pointer = s.pointerTo(r, s.pointee(v, option, code))
	case shape.Cases[option-1].Symbol == ir.StandIn && shape.Kind == ir.SymbolShape:
		// A closure that stands in is its own code.
		pointer = s.pointerTo(r, v.In)
	case shape.Cases[option-1].Symbol == ir.StandIn:
		pointer = s.pointerTo(r, s.pointee(v, option, nil))
	default:
		pointer = r.Address(v.module, shape.Cases[option-1].Symbol)
	}
	if v.IsFixed {
		return pointer
	}
	return r.Picked(v.Number, width, pointer)
}

// Pointee returns the object that a choice leads to with its value in this run, or nil if it has none.
func (s *State) Pointee(v *Variable) *Object { return v.pointees[s.Values.Of(v)] }

func (s *Space) pointee(v *Variable, option uint64, shape *ir.Shape) *Object {
	if v.pointees[option] == nil {
		if shape != nil && shape.Size == 0 && len(shape.Fields) == 0 {
			shape = nil
		}
		v.pointees[option] = s.addObject(&Object{Owner: v, Shape: shape, Module: v.module})
	}
	return v.pointees[option]
}
