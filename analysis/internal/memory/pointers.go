package memory

import (
	"slices"

	"lariat/analysis/internal/program"
)

// target is something that a pointer may point into.
type target struct {
	// object is nil for memory that is not known. Then old says that it was there before the function began.
	object *program.Object
	old    bool
	// member, if set, is the member that the pointer leads to, or an element of the array member that it stays in.
	member *program.Place
}

type targets []target

var anywhere = targets{{}}

func (t targets) with(more ...target) targets {
	for _, one := range more {
		if !slices.Contains(t, one) {
			t = append(slices.Clip(t), one)
		}
	}
	return t
}

// loosened forgets which members the pointer stays in.
func (t targets) loosened() (all targets) {
	for _, one := range t {
		all = all.with(target{object: one.object, old: one.old})
	}
	return all
}

// pointers knows where each may point, whatever the order of the statements. The invariant is
// that a pointer which is not followed here leads only to objects that are marked as escaped.
type pointers struct {
	of      map[*program.Variable]targets
	escaped map[*program.Object]bool
	// direct holds the loads that have become variables.
	direct map[*program.Derived]*program.Variable
	// firstValues holds what each variable is first set to, and addressed the names of the variables and members whose addresses are taken.
	firstValues map[*program.Variable]program.Expr
	addressed   map[string]bool
}

func followPointers(blocks []*program.Block, inputs map[*program.Variable]string, lent []*program.Variable) pointers {
	p := pointers{
		of: map[*program.Variable]targets{}, escaped: map[*program.Object]bool{}, direct: map[*program.Derived]*program.Variable{},
		firstValues: map[*program.Variable]program.Expr{}, addressed: map[string]bool{},
	}
	p.removeExact(blocks)
	var assigns program.Assign
	for _, b := range blocks {
		for _, s := range b.Statements {
			assign, _ := s.(program.Assign)
			for j, v := range assign.Targets {
				unknown, isUnknown := assign.Values[j].(program.Unknown)
				if unknown.IsUnset {
					continue
				}
				if p.firstValues[v] == nil {
					p.firstValues[v] = assign.Values[j]
				}
				if _, isInput := inputs[v]; isInput && isUnknown && p.of[v] == nil {
					// Its first assignment stands for the caller's.
					p.of[v] = targets{{old: true}}
					if slices.Contains(lent, v) {
						p.of[v] = targets{{object: lentObject(v)}}
					}
				} else {
					assigns.Add(v, assign.Values[j])
				}
			}
		}
	}
	for changed := true; changed; {
		changed = false
		for i, v := range assigns.Targets {
			more := p.of[v].with(p.targetsOf(assigns.Values[i])...)
			changed, p.of[v] = changed || len(more) > len(p.of[v]), more
		}
	}
	for _, b := range blocks {
		p.findEscapes(b)
	}
	return p
}

// removeExact names the object in each access through a pointer that can only be its address.
func (p pointers) removeExact(blocks []*program.Block) {
	values := map[*program.Variable][]program.Expr{}
	for _, b := range blocks {
		for _, s := range b.Statements {
			assign, _ := s.(program.Assign)
			for i, v := range assign.Targets {
				values[v] = append(values[v], assign.Values[i])
			}
		}
	}
	replace := func(e program.Expr) program.Expr {
		d, _ := e.(*program.Derived)
		if d == nil || d.Place == nil || d.Place.Root != nil || d.Kind != program.Load {
			return e
		}
		switch object := exactly(d.Operands[0], values); {
		case object == nil || object.Type != d.Place.Base || object.Volatile:
		case len(d.Place.Path) == 0 && object.Variable != nil && len(d.Operands) == 1:
			p.direct[d] = object.Variable
			return object.Variable
		case len(d.Place.Path) > 0:
			named := *d.Place
			named.Root, d.Place, d.Operands = object, &named, d.Operands[1:]
		}
		return e
	}
	for _, b := range blocks {
		b.Rewrite(replace)
		for i, s := range b.Statements {
			if store, isStore := s.(program.Store); isStore {
				if v, isVariable := replace(store.To).(*program.Variable); isVariable && store.Value != nil {
					b.Statements[i] = program.Set(v, store.Value)
				}
			}
		}
	}
}

// exactly returns the object whose own address an expression always is, or nil.
func exactly(e program.Expr, values map[*program.Variable][]program.Expr) *program.Object {
	const longest = 16
	for range longest {
		switch inner := e.(type) {
		case *program.Variable:
			if len(values[inner]) != 1 || !inner.IsPrivate() || !inner.IsPointer && inner.Object != nil && inner.Object.IsInput {
				return nil
			}
			e = values[inner][0]
		case *program.Derived:
			switch {
			case inner.Kind == program.Address && len(inner.Place.Path) == 0:
				return inner.Place.Root
			case inner.Kind != program.Cast && inner.Kind != program.Encoded:
				return nil
			}
			e = inner.Operands[0]
		default:
			return nil
		}
	}
	return nil
}

// targetsOf returns where an expression may point, if it is a pointer.
func (p pointers) targetsOf(e program.Expr) targets {
	switch e := e.(type) {
	case program.Number:
		if isZero(e) {
			return nil
		}
	case *program.Variable:
		if e.IsPrivate() {
			return p.of[e]
		}
	case program.If:
		return p.targetsOf(e.Then).with(p.targetsOf(e.Else)...)
	case program.Binary:
		step, isConstant := e.Right.(program.Number)
		switch left := p.targetsOf(e.Left); {
		case isZero(e.Left) || e.Op != program.Add && e.Op != program.Sub:
		case e.Op == program.Sub || isConstant && step.Value.Sign() < 0:
			// Programs step back from an array to the header before it.
			return left.loosened()
		case slices.ContainsFunc(left, func(t target) bool { return t.member != nil && !isElement(t.member) }):
			return left.loosened()
		default:
			return left
		}
	case *program.Derived:
		return p.targetsOfDerived(e)
	}
	return anywhere
}

func (p pointers) targetsOfDerived(d *program.Derived) targets {
	switch d.Kind {
	case program.Allocation:
		return targets{{object: d.Object}}
	case program.Cast:
		return p.targetsOf(d.Operands[0]).loosened()
	case program.Found:
		return p.targetsOf(d.Operands[0])
	case program.Address:
		all := p.targetsOfPlace(d).loosened()
		if place := d.Place; place.Member() != "" && (isElement(place) || d.ToNumber) {
			for i := range all {
				all[i].member = place
			}
		}
		return all
	}
	return anywhere
}

func isElement(p *program.Place) bool {
	return len(p.Path) > 0 && p.Path[len(p.Path)-1] == program.Element
}

// targetsOfPlace returns what the place of a load or an address may be in.
func (p pointers) targetsOfPlace(d *program.Derived) targets {
	if d.Place.Root != nil {
		return targets{{object: d.Place.Root}}
	}
	// A pointer that is never set, or only to null, is one that the code gets wrong or that is not shown.
	if all := p.targetsOf(d.Operands[0]); len(all) > 0 {
		return all
	}
	return anywhere
}

func (p pointers) leak(pointers ...program.Expr) {
	for _, pointer := range pointers {
		for _, t := range p.targetsOf(pointer) {
			p.escaped[t.object] = true
		}
	}
}

func (p pointers) findEscapes(b *program.Block) {
	for _, s := range b.Statements {
		switch s := s.(type) {
		case program.Assign:
			for i, v := range s.Targets {
				if !v.IsPrivate() {
					p.leak(s.Values[i])
				}
			}
		case program.Store:
			p.leak(s.Value)
		case program.Clobber:
			p.leak(s.Keeps...)
		}
	}
	b.Rewrite(func(e program.Expr) program.Expr {
		switch d, _ := e.(*program.Derived); {
		case d == nil:
		case d.Kind == program.Computed || d.Kind == program.Encoded || d.Callee != "":
			p.leak(d.Operands...)
		case d.Kind != program.Address || slices.Contains(d.Place.Path, program.Element):
		case len(d.Place.Path) > 0:
			p.addressed[d.Place.Member()] = true
		case d.Place.Root != nil:
			p.addressed[d.Place.Root.Name] = true
		}
		return e
	})
}

// isReachable reports whether a pointer that is not followed may lead into an object.
func (p pointers) isReachable(o *program.Object) bool {
	return o.Reachable || o.Escaped || p.escaped[o]
}

// meet reports whether two targets may be in one object.
func (p pointers) meet(a, b target) bool {
	if a.object == nil {
		a, b = b, a
	}
	switch {
	case a.object == nil:
		return true
	case b.object != nil:
		return a.object == b.object
	}
	return p.isReachable(a.object) && (a.object.Shared || !b.old)
}
