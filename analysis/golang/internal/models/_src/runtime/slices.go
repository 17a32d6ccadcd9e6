package runtime

import "unsafe"

// mostBytes is the size of the largest object that the real runtime tries to make.
const mostBytes = min(1<<48, 1<<(8*wordSize)-1)

func fits(count int, size uintptr) bool {
	return count >= 0 && (size == 0 || uintptr(count) <= mostBytes/size)
}

func makeSlice(size uintptr, length, capacity int) unsafe.Pointer {
	switch {
	case !fits(length, size):
		panic(errorString("makeslice: len out of range"))
	case !fits(capacity, size) || length > capacity:
		panic(errorString("makeslice: cap out of range"))
	}
	return allocate(size * uintptr(capacity))
}

// appendTo adds some elements to a slice.
func appendTo(p unsafe.Pointer, length, capacity int, from unsafe.Pointer, count int, size uintptr, pointers bool) (unsafe.Pointer, int, int) {
	needed := length + count
	if uint(needed) > uint(capacity) {
		if !fits(needed, size) {
			panic(errorString("growslice: len out of range"))
		}
		old := p
		capacity = grown(capacity, needed, size, pointers)
		p = allocate(uintptr(capacity) * size)
		move(p, old, uintptr(length)*size)
	}
	move(unsafe.Add(p, uintptr(length)*size), from, uintptr(count)*size)
	return p, needed, capacity
}

// grown returns the capacity that the real runtime gives a slice on the heap. A program can see it, and it decides which slices share elements.
func grown(old, needed int, size uintptr, pointers bool) int {
	const doublesBelow = 256
	capacity := old
	switch {
	case size == 0:
		return needed
	case needed > 2*old:
		capacity = needed
	case old < doublesBelow:
		capacity = 2 * old
	}
	for capacity < needed {
		capacity += (capacity + 3*doublesBelow) / 4
	}
	return int(Rounded(uintptr(capacity)*size, pointers) / size)
}

// sizeClasses holds the sizes that the real allocator hands out, in units of 8 bytes.
const sizeClasses = "\x01\x02\x03\x04\x06\x08\x0a\x0c\x0e\x10\x12\x14\x16\x18\x1a\x1c\x1e\x20\x24\x28\x2c\x30\x34\x38\x3c\x40\x48\x50\x58\x60\x70" +
	"\u0080\u0090\u00a0\u00b0\u00c0\u00e0\u0100\u0120\u0150\u0180\u0190\u01b0\u0200\u0260\u02a0\u0300\u0330\u0350\u0360\u0400" +
	"\u04a0\u04c0\u0500\u0550\u0600\u06a0\u0700\u0800\u0900\u0950\u0a00\u0aa0\u0c00\u0d50\u0e00\u1000"

// Rounded returns how many bytes can be used of the block that the real allocator gives for a size.
func Rounded(size uintptr, pointers bool) uintptr {
	const headerSize, largestClass, pageSize = 8, 32768, 8192
	if size == 0 || size > largestClass-headerSize {
		return (size + pageSize - 1) &^ (pageSize - 1)
	}
	var header uintptr
	if pointers && size > 8*wordSize*wordSize {
		header = headerSize
	}
	for _, class := range sizeClasses {
		if usable := 8*uintptr(class) - header; usable >= size {
			return usable
		}
	}
	return size
}
