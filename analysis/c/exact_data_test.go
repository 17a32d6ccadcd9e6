package c_test

import (
	"bytes"
	"cmp"
	"debug/elf"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"lariat/analysis/internal/ir"
)

// shape is a random type, with a way to make initialisers for it.
type shape struct {
	// before and after surround the name in a declaration.
	before, after string
	// An array has an element and a length, a struct or union has members, and a scalar has values.
	element *shape
	length  int
	members []shape
	isUnion bool
	values  []string
}

type dataGenerator struct {
	*rand.Rand
	hasBitFields bool
}

func (g dataGenerator) pick(options ...string) string { return options[g.IntN(len(options))] }

func (g dataGenerator) shape(depth int, isMember bool) shape {
	integers := []string{"1", "-1", "0x12345678", "'x'", "200", "1 << 6", "(char)300", "2.9", "sizeof(long)", "7 / 2 - 9 % 4", "0x1122334455667788"}
	switch kind := g.IntN(9); {
	case kind < 2 && depth > 0:
		element, length := g.shape(depth-1, false), 1+g.IntN(4)
		return shape{before: element.before, after: fmt.Sprintf("[%d]%s", length, element.after), element: &element, length: length}
	case kind < 5 && depth > 0:
		return g.record(depth)
	case kind == 5 && isMember && g.hasBitFields:
		return shape{before: g.pick("int", "unsigned", "long long"), after: fmt.Sprint(":", 1+g.IntN(31)), values: integers}
	case kind == 6:
		return shape{before: g.pick("float", "double"), values: []string{"1", "0.1", "-2.5f", "1.0 / 3", "0x1p-3", "16777217"}}
	case kind == 7:
		return shape{before: "void *", values: []string{"0", "(void *)8", "anchor", "&anchor[3]", "(char *)(anchor + 2) - 1"}}
	}
	return shape{before: g.pick("char", "short", "int", "long", "unsigned long long", "_Bool"), values: integers}
}

func (g dataGenerator) record(depth int) shape {
	s := shape{isUnion: g.IntN(4) == 0}
	s.before = map[bool]string{true: "union {", false: "struct {"}[s.isUnion]
	for i := range 1 + g.IntN(4) {
		member := g.shape(depth-1, true)
		s.members = append(s.members, member)
		s.before += fmt.Sprintf(" %s m%d%s;", member.before, i, member.after)
	}
	s.before += " }" + g.pick("", "", "", " __attribute__((packed))")
	return s
}

// initializer gives the parts of an aggregate in order, or some of them by designators, which may come twice.
func (g dataGenerator) initializer(s shape) string {
	switch {
	case s.values != nil:
		return g.pick(s.values...)
	case s.element != nil && s.element.before == "char" && s.element.after == "" && g.IntN(2) == 0:
		return `"` + "abcd"[:g.IntN(s.length+1)] + `"`
	case g.IntN(2) == 0:
		return "{" + g.inOrder(s) + "}"
	}
	var parts []string
	for range 1 + g.IntN(3) {
		designator, inner := g.designator(s)
		for inner.values == nil && g.IntN(2) == 0 {
			var more string
			more, inner = g.designator(inner)
			designator += more
		}
		parts = append(parts, designator+" = "+g.initializer(inner))
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

// inOrder sets all the parts, some of them without their braces.
func (g dataGenerator) inOrder(s shape) string {
	parts := s.members
	if s.element != nil {
		parts = slices.Repeat([]shape{*s.element}, s.length)
	} else if s.isUnion {
		parts = parts[:1]
	}
	var texts []string
	for _, part := range parts {
		text := g.initializer(part)
		if part.values == nil && g.IntN(2) == 0 {
			// A brace at its start would be taken for the part's own.
			if elided := g.inOrder(part); elided[0] != '{' {
				text = elided
			}
		}
		texts = append(texts, text)
	}
	return strings.Join(texts, ", ")
}

func (g dataGenerator) designator(s shape) (string, shape) {
	if s.element == nil {
		i := g.IntN(len(s.members))
		return fmt.Sprint(".m", i), s.members[i]
	}
	last := g.IntN(s.length)
	if s.element.values != nil && g.IntN(2) == 0 {
		return fmt.Sprintf("[%d ... %d]", g.IntN(last+1), last), *s.element
	}
	return fmt.Sprintf("[%d]", last), *s.element
}

// Each random global has the size, the bytes and the pointers that the compiler puts in its object file.
func TestExactDataIsThatOfCompilers(t *testing.T) {
	for _, tool := range toolchains("gcc", "gcc -m32", "clang --target=powerpc-none-eabi", "clang --target=s390x-linux-gnu", "clang --target=arm-none-eabi", "clang --target=msp430") {
		t.Run(string(tool), func(t *testing.T) {
			// On these two, the places of some or all bit-fields are not known.
			hasBitFields := !strings.Contains(string(tool), "msp430") && !strings.Contains(string(tool), "arm")
			definitions := map[string]string{}
			var text strings.Builder
			text.WriteString("extern short anchor[];\n")
			for i := range cmp.Or(*randomFunctions, 150) {
				g := dataGenerator{rand.New(rand.NewPCG(*firstSeed+uint64(i), 4)), hasBitFields}
				name, s := fmt.Sprint("v", i), g.record(3)
				definitions[name] = fmt.Sprintf("%s %s = %s;\n", s.before, name, g.initializer(s))
				text.WriteString(definitions[name])
			}
			module := tool.lower(t, text.String())
			path := t.TempDir() + "/data.o"
			tool.run(t, text.String(), "-c", "-fno-pic", "-fdata-sections", "-fno-zero-initialized-in-bss", "-o", path)
			compiled := compiledData(t, path)
			for _, g := range module.Globals {
				if want, got := compiled[g.Name], imageOf(module.Target, g); !g.IsExternal && !bytes.Equal(got, want) {
					t.Fatalf("%s has\n%x %s, but when compiled\n%x", definitions[g.Name], got, g.Opaque, want)
				}
			}
			if len(module.Globals) < len(definitions) {
				t.Errorf("there are only %d globals", len(module.Globals))
			}
		})
	}
}

// imageOf returns the bytes of a global, as if the symbols that it points to were at address 0.
func imageOf(target ir.Target, g *ir.Global) []byte {
	data := make([]byte, g.Size)
	copy(data, g.Data)
	for _, address := range g.Addresses {
		putSmall(data[address.At:][:target.PointerBits/8], target.BigEndian, address.Offset)
	}
	return data
}

func putSmall(pointer []byte, isBigEndian bool, value int64) {
	if isBigEndian {
		pointer = pointer[len(pointer)-1:]
	}
	pointer[0] = byte(value)
}

// compiledData returns the same for an object file, in which each global has a section of its own.
func compiledData(t *testing.T, path string) map[string][]byte {
	t.Helper()
	file, err := elf.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	pointerSize := map[elf.Class]int{elf.ELFCLASS32: 4, elf.ELFCLASS64: 8}[file.Class]
	images := map[string][]byte{}
	for _, section := range file.Sections {
		name := section.Name[strings.LastIndex(section.Name, ".")+1:]
		data, _ := section.Data()
		switch section.Type {
		case elf.SHT_PROGBITS:
			images[name] = data
		case elf.SHT_RELA:
			// An entry is three words: the pointer's offset, its symbol, and what is added to that.
			for entry := range slices.Chunk(data, 3*pointerSize) {
				word := func(i int) int64 {
					if pointerSize == 4 {
						return int64(file.ByteOrder.Uint32(entry[4*i:]))
					}
					return int64(file.ByteOrder.Uint64(entry[8*i:]))
				}
				pointer := images[name][word(0):]
				putSmall(pointer[:min(pointerSize, len(pointer))], file.Data == elf.ELFDATA2MSB, word(2))
			}
		}
	}
	return images
}
