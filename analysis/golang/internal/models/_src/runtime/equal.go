package runtime

import "unsafe"

// equal compares two values of a comparable type.
func equal(t *Type, p, q unsafe.Pointer) bool {
	switch t.Kind {
	case String:
		return *(*string)(p) == *(*string)(q)
	case Interface:
		return *(*any)(p) == *(*any)(q)
	case Float32:
		return *(*float32)(p) == *(*float32)(q)
	case Float64:
		return *(*float64)(p) == *(*float64)(q)
	case Complex64:
		return *(*complex64)(p) == *(*complex64)(q)
	case Complex128:
		return *(*complex128)(p) == *(*complex128)(q)
	case Array:
		for i := range uintptr(t.Len) {
			if !equal(t.Elem, unsafe.Add(p, i*t.Elem.Size), unsafe.Add(q, i*t.Elem.Size)) {
				return false
			}
		}
		return true
	case Struct:
		for i := range t.Fields {
			f := &t.Fields[i]
			if f.Name != "_" && !equal(f.Type, unsafe.Add(p, f.Offset), unsafe.Add(q, f.Offset)) {
				return false
			}
		}
		return true
	}
	return Bits(p, t.Size) == Bits(q, t.Size)
}

// Bits reads a scalar of some size, without a sign.
func Bits(p unsafe.Pointer, size uintptr) uint64 {
	switch size {
	case 1:
		return uint64(*(*uint8)(p))
	case 2:
		return uint64(*(*uint16)(p))
	case 4:
		return uint64(*(*uint32)(p))
	}
	return *(*uint64)(p)
}

func equalInterfaces(t *Type, p unsafe.Pointer, u *Type, q unsafe.Pointer) bool {
	switch {
	case t != u:
		return false
	case t == nil:
		return true
	case t.flags&isComparable == 0:
		panic(errorString("comparing uncomparable type " + t.String()))
	case t.flags&isDirect != 0:
		return p == q
	}
	return equal(t, p, q)
}

// hash adds a value to a hash. Equal values give the same, and a value that cannot be a key panics.
func hash(h uint64, t *Type, p unsafe.Pointer) uint64 {
	switch t.Kind {
	case String:
		s := *(*string)(p)
		for i := range len(s) {
			h = mix(h, uint64(s[i]))
		}
	case Interface:
		b := (*Boxed)(p)
		if b.Type == nil {
			return h
		}
		if b.Type.flags&isComparable == 0 {
			panicOther()
		}
		return hash(h, b.Type, b.address())
	case Float32, Float64:
		// The sign is shifted out, since 0 equals -0.
		return mix(h, Bits(p, t.Size)<<(65-8*t.Size))
	case Complex64, Complex128:
		return mix(h, Bits(p, t.Size/2)<<(65-4*t.Size))
	case Array:
		for i := range uintptr(t.Len) {
			h = hash(h, t.Elem, unsafe.Add(p, i*t.Elem.Size))
		}
	case Struct:
		for i := range t.Fields {
			if f := &t.Fields[i]; f.Name != "_" {
				h = hash(h, f.Type, unsafe.Add(p, f.Offset))
			}
		}
	default:
		return mix(h, Bits(p, t.Size))
	}
	return h
}

func mix(h, n uint64) uint64 {
	h = (h ^ n ^ n>>32) * 0x9e3779b97f4a7c15
	return h ^ h>>32
}

// The builtin min and max give a NaN if either operand is one, and take -0 to be less than 0.

func minFloat(x, y float64) float64 {
	if x != x || x < y || x == y && 1/x < 0 {
		return x
	}
	return y
}

func maxFloat(x, y float64) float64 { return -minFloat(-x, -y) }

// divideComplex scales by the divisor's larger part, which is Smith's method, and the one that compiled code uses.
func divideComplex(a, b, c, d float64) (re, im float64) {
	if max(c, -c) >= max(d, -d) {
		ratio := d / c
		scale := c + ratio*d
		re, im = (a+b*ratio)/scale, (b-a*ratio)/scale
	} else {
		ratio := c / d
		scale := d + ratio*c
		re, im = (a*ratio+b)/scale, (b*ratio-a)/scale
	}
	if re != re && im != im {
		Unsupported("a complex division by zero, or of values that are not finite")
	}
	return re, im
}
