package runtime

import "unsafe"

// channel is a ring of elements. No other goroutine ever waits at one, so one with no buffer is ready only once it is closed.
type channel struct {
	count, capacity, head int
	size                  uintptr
	buffer                unsafe.Pointer
	isClosed              bool
}

func makeChannel(size uintptr, capacity int) *channel {
	if !fits(capacity, size) {
		panic(plainError("makechan: size out of range"))
	}
	return &channel{capacity: capacity, size: size, buffer: allocate(size * uintptr(capacity))}
}

func channelLen(c *channel) int {
	if c == nil {
		return 0
	}
	Poll()
	return c.count
}

func channelCap(c *channel) int {
	if c == nil {
		return 0
	}
	return c.capacity
}

func (c *channel) canSend() bool    { return c != nil && (c.isClosed || c.count < c.capacity) }
func (c *channel) canReceive() bool { return c != nil && (c.isClosed || c.count > 0) }

func (c *channel) element(index int) unsafe.Pointer {
	return unsafe.Add(c.buffer, uintptr((c.head+index)%c.capacity)*c.size)
}

func send(c *channel, from unsafe.Pointer) {
	Poll()
	if !c.canSend() {
		Wait("a send")
	}
	if c.isClosed {
		panic(plainError("send on closed channel"))
	}
	move(c.element(c.count), from, c.size)
	c.count++
}

// poll comes before a look at a channel. No other goroutine can change one that is closed and empty.
func (c *channel) poll() {
	if c != nil && (!c.isClosed || c.count > 0) {
		Poll()
	}
}

func receive(c *channel, to unsafe.Pointer) bool {
	c.poll()
	if !c.canReceive() {
		Wait("a receive")
	}
	if c.count == 0 {
		zero(to, c.size)
		return false
	}
	move(to, c.element(0), c.size)
	c.head = (c.head + 1) % c.capacity
	c.count--
	return true
}

func closeChannel(c *channel) {
	switch {
	case c == nil:
		panic(plainError("close of nil channel"))
	case c.isClosed:
		panic(plainError("close of closed channel"))
	}
	c.isClosed = true
}

// selectCase is one of a select. Package irgen writes these fields, in this order.
type selectCase struct {
	channel *channel
	element unsafe.Pointer
	isSend  uintptr
}

func (s *selectCase) isReady() bool {
	if s.isSend != 0 {
		return s.channel.canSend()
	}
	return s.channel.canReceive()
}

// choices counts those that a select has had to make. It varies them, so that no ready case is passed over for ever.
var choices uint64

// choose carries out one of the ready cases and returns its index, or else returns -1 for the default.
func choose(cases []selectCase, isBlocking bool) (index int, isReceived bool) {
	var ready uint64
	for i := range cases {
		cases[i].channel.poll()
		if !cases[i].isReady() {
			continue
		}
		if ready++; ready > 1 {
			choices++
		}
		if ready == 1 || mix(0, choices)%ready == 0 {
			index = i
		}
	}
	switch {
	case ready == 0 && isBlocking:
		Wait("a select")
	case ready == 0:
		return -1, false
	case cases[index].isSend != 0:
		send(cases[index].channel, cases[index].element)
		return index, false
	}
	return index, receive(cases[index].channel, cases[index].element)
}
