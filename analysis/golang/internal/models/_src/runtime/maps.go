package runtime

import "unsafe"

// Table is what a map points to. Its entries are in a list, in the order of their insertion.
// A small one is searched along that list, so that a search for inputs meets no hash.
type Table struct {
	count       int
	key         *Type
	valueSize   uintptr
	first, last *Entry
	buckets     []*Entry
	// inserted counts the entries that it has ever had.
	inserted uint64
}

// Entry starts with the addresses that lowered code reads.
type Entry struct {
	Key, Value unsafe.Pointer
	// A deleted entry keeps its next, for a loop that stands at it.
	next, previous, inBucket *Entry
	serial                   uint64
	isDeleted                bool
}

const mostUnhashed = 8

func makeMap(key *Type, valueSize uintptr) *Table { return &Table{key: key, valueSize: valueSize} }

func MapLen(m *Table) int {
	if m == nil {
		return 0
	}
	return m.count
}

func (m *Table) bucket(key unsafe.Pointer) **Entry {
	return &m.buckets[hash(0, m.key, key)&uint64(len(m.buckets)-1)]
}

func find(m *Table, t *Type, key unsafe.Pointer) *Entry {
	if t.flags&hasInterfaces != 0 {
		// A key that cannot be hashed panics, even if the map is empty.
		hash(0, t, key)
	}
	switch {
	case m == nil:
	case m.buckets == nil:
		for e := m.first; e != nil; e = e.next {
			if equal(t, e.Key, key) {
				return e
			}
		}
	default:
		for e := *m.bucket(key); e != nil; e = e.inBucket {
			if equal(t, e.Key, key) {
				return e
			}
		}
	}
	return nil
}

// MapGet returns the address of a key's value, or nil.
func MapGet(m *Table, t *Type, key unsafe.Pointer) unsafe.Pointer {
	if e := find(m, t, key); e != nil {
		return e.Value
	}
	return nil
}

// mapSet stores a value. All that can fail comes first, so that the rest returns for any key.
func mapSet(m *Table, t *Type, key, value unsafe.Pointer) {
	if m == nil {
		panic(plainError("assignment to entry in nil map"))
	}
	if t.flags&hasInterfaces != 0 {
		hash(0, t, key)
	}
	mapStore(m, key, value)
}

func mapStore(m *Table, key, value unsafe.Pointer) {
	// With another key it may add an entry, so the table counts as written even if this one does not.
	count := m.count
	m.count = count
	move(mapPut(m, key), value, m.valueSize)
}

// mapPut returns the address at which a key's value is to be stored.
func mapPut(m *Table, key unsafe.Pointer) unsafe.Pointer {
	if e := find(m, m.key, key); e != nil {
		// Equal keys can differ, as 0 and -0 do, and the later one is kept.
		move(e.Key, key, m.key.Size)
		return e.Value
	}
	e := &Entry{Key: allocate(m.key.Size), Value: allocate(m.valueSize), previous: m.last, serial: m.inserted}
	move(e.Key, key, m.key.Size)
	if m.last == nil {
		m.first = e
	} else {
		m.last.next = e
	}
	m.last = e
	m.count++
	m.inserted++
	m.index(e)
	return e.Value
}

// index puts the newest entry into its bucket. If the buckets are too few, it puts all the entries into new ones.
func (m *Table) index(newest *Entry) {
	from := newest
	if m.count > max(mostUnhashed, len(m.buckets)) {
		m.buckets, from = make([]*Entry, 4*max(mostUnhashed, len(m.buckets))), m.first
	}
	for e := from; e != nil && m.buckets != nil; e = e.next {
		head := m.bucket(e.Key)
		e.inBucket, *head = *head, e
	}
}

func mapDelete(m *Table, t *Type, key unsafe.Pointer) {
	e := find(m, t, key)
	if e == nil {
		return
	}
	if m.buckets != nil {
		link := m.bucket(key)
		for *link != e {
			link = &(*link).inBucket
		}
		*link = e.inBucket
	}
	if e.previous == nil {
		m.first = e.next
	} else {
		e.previous.next = e.next
	}
	if e.next == nil {
		m.last = e.previous
	} else {
		e.next.previous = e.previous
	}
	e.isDeleted = true
	m.count--
}

func mapClear(m *Table) {
	if m == nil {
		return
	}
	for e := m.first; e != nil; e = e.next {
		e.isDeleted = true
	}
	m.count, m.first, m.last, m.buckets = 0, nil, nil, nil
}

// MapEnd returns the bound of a loop that starts now. Go lets a loop skip what is inserted meanwhile, and this one does.
func MapEnd(m *Table) uint64 {
	if m == nil {
		return 0
	}
	if m.count > 1 {
		// A real loop starts at any entry.
		Varies()
	}
	return m.inserted
}

// MapNext returns the entry after another, or the first after nil. It returns nil at the end.
func MapNext(m *Table, after *Entry, end uint64) *Entry {
	if m == nil {
		return nil
	}
	e := m.first
	if after != nil {
		e = after.next
	}
	for e != nil && e.isDeleted {
		e = e.next
	}
	if e == nil || e.serial >= end {
		return nil
	}
	return e
}

// CloneMap copies a map that is not nil.
func CloneMap(m *Table) *Table {
	clone := makeMap(m.key, m.valueSize)
	for e := m.first; e != nil; e = e.next {
		move(mapPut(clone, e.Key), e.Value, m.valueSize)
	}
	return clone
}
