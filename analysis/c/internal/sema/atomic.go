package sema

import (
	"regexp"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/ir"
)

var (
	fetchName       = regexp.MustCompile(`^(fetch_(?:and_)?)?(add|sub|and|or|xor|nand)(_(?:and_)?fetch)?$`)
	fetchOperations = map[string]ir.Op{"add": ir.Add, "sub": ir.Sub, "and": ir.And, "or": ir.Or, "xor": ir.Xor, "nand": ir.And}
	// atomicOperands holds the number of arguments that come before those that give a memory order.
	atomicOperands = map[string]int{
		"load_n": 1, "load": 2, "store_n": 2, "store": 2, "exchange_n": 2, "lock_test_and_set": 2, "exchange": 3,
		"test_and_set": 1, "clear": 1, "lock_release": 1,
		"compare_exchange_n": 3, "compare_exchange": 3, "bool_compare_and_swap": 3, "val_compare_and_swap": 3,
	}
)

// atomicBuiltin handles `__atomic_` and `__sync_` as one thread sees them. The accesses are volatile, since other threads may act.
func (c *checker) atomicBuiltin(name string, arguments []*syntax.Node) *Expression {
	hasOrders := strings.HasPrefix(name, "__atomic_")
	name = strings.TrimPrefix(strings.TrimPrefix(name, "__atomic_"), "__sync_")
	if name == "thread_fence" || name == "signal_fence" || name == "synchronize" {
		return c.fence(name, c.values(arguments))
	}
	count, fetch := atomicOperands[name], fetchName.FindStringSubmatch(name)
	if fetch != nil {
		count = 2
	}
	if count == 0 || len(arguments) < count {
		return nil
	}
	s, values := &steps{checker: c}, c.values(arguments)
	if !isPointer(values[0].Type) || !IsScalar(*values[0].Type.Elem) && name != "test_and_set" && name != "clear" {
		e := c.unknown(ctype.Type{}, "an atomic operation on what is no scalar", values...)
		e.Effects = ir.ReadsMemory | ir.WritesMemory
		return e
	}
	acquires := !hasOrders || mayAcquire(name, values[count:])
	if name == "test_and_set" || name == "clear" {
		values[0] = c.convert(values[0], ctype.PointerTo(ctype.Bool))
	}
	for i := range values {
		values[i] = s.let(values[i])
	}
	place := c.dereference(values[0])
	place.Type.Volatile, place.Type.Acquires = true, acquires
	if fetch != nil {
		return s.result(c.fetch(place, values[1], fetch[2], fetch[1] != ""))
	}
	return s.result(s.transfer(name, place, values[1:]))
}

// These are the values of the memory orders that let a thread see nothing of what others have written.
const (
	relaxedOrder = 0
	releaseOrder = 3
)

// mayAcquire reports whether an operation with some memory orders may synchronise with a release in another thread.
func mayAcquire(name string, orders []*Expression) bool {
	isExchange := strings.HasPrefix(name, "compare_exchange")
	if isExchange && len(orders) > 0 {
		// The first only says whether the exchange is weak.
		orders = orders[1:]
	}
	for i, order := range orders {
		// A release is not valid for a mere read, and gcc then takes the strongest order.
		onlyReads := strings.HasPrefix(name, "load") || isExchange && i > 0
		isWeak := order.Bits == relaxedOrder || order.Bits == releaseOrder && !onlyReads
		if order.Kind != Constant || !isWeak {
			return true
		}
	}
	return len(orders) == 0
}

// fence stands for one that may acquire by an atomic read of an object of its own, which synchronises in the same way.
func (c *checker) fence(name string, orders []*Expression) *Expression {
	if !mayAcquire(name, orders) {
		return c.node(Sequence, void, orders...)
	}
	place := c.variable(&Object{Type: c.Int().Qualified(ctype.Type{Volatile: true, Acquires: true})})
	store := c.assign(place, c.integer(0))
	return c.node(Sequence, void, append(orders, store, c.decay(place))...)
}

// fetch changes a place by arithmetic that wraps. A pointer moves by bytes.
func (c *checker) fetch(place, operand *Expression, operation string, yieldsOld bool) *Expression {
	t := ctype.Type{Kind: ctype.Integer, Bits: c.width(place.Type)}
	e := c.modify(place, func(old *Expression) *Expression {
		result := c.operation(fetchOperations[operation], t, c.convert(old, t), c.convert(operand, t))
		if operation == "nand" {
			return c.operation(ir.Xor, t, result, c.constant(t, ^uint64(0)))
		}
		return result
	})
	e.YieldsOld = yieldsOld
	return e
}

// transfer handles the operations that move values without arithmetic.
func (s *steps) transfer(name string, place *Expression, operands []*Expression) *Expression {
	through := func(index int) *Expression { return s.decay(s.dereference(operands[index])) }
	switch name {
	case "load_n":
		return s.decay(place)
	case "load":
		return s.assign(s.dereference(operands[0]), s.decay(place))
	case "store_n":
		return s.assign(place, operands[0])
	case "store":
		return s.assign(place, through(0))
	case "clear", "lock_release":
		return s.assign(place, s.integer(0))
	}
	old := s.let(s.decay(place))
	switch name {
	case "test_and_set":
		return s.sequence(s.assign(place, s.integer(1)), old)
	case "exchange_n", "lock_test_and_set":
		return s.sequence(s.assign(place, operands[0]), old)
	case "exchange":
		return s.sequence(s.assign(place, through(0)), s.assign(s.dereference(operands[1]), old))
	}
	expected, desired, onFailure := operands[0], operands[1], s.integer(0)
	if strings.HasPrefix(name, "compare_exchange") {
		expected, onFailure = through(0), s.assign(s.dereference(operands[0]), old)
	}
	if name == "compare_exchange" {
		desired = through(1)
	}
	expected = s.convert(expected, old.Type)
	isEqual := s.binary("==", old, expected)
	if isFloat(old.Type) {
		isEqual = s.compare("==", s.encodingOf(old), s.encodingOf(expected))
	}
	isEqual = s.let(s.convert(isEqual, ctype.Bool))
	s.do(s.choose(isEqual, s.convert(s.assign(place, desired), void), onFailure))
	if name == "val_compare_and_swap" {
		return old
	}
	return isEqual
}
