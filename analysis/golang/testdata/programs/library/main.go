// This program runs the standard library.
package main

import (
	"bufio"
	"bytes"
	"compress/flate"
	"container/heap"
	"context"
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/base64"
	"encoding/binary"
	_ "encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	_ "log"
	"maps"
	"math"
	"math/bits"
	"os"
	"reflect"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"
	"unicode"
)

func main() {
	encodings()
	numbers()
	compression()
	texts()
	collections()
	failures()
	locks()
	files()
	formats()
	sums()
	deepComparisons()
}

func encodings() {
	for _, e := range []*base64.Encoding{base64.StdEncoding, base64.RawURLEncoding} {
		for _, text := range []string{"", "a", "any \xff\xfe carnal pleasure."} {
			encoded := e.EncodeToString([]byte(text))
			decoded, err := io.ReadAll(base64.NewDecoder(e, strings.NewReader(encoded)))
			println(encoded, string(decoded) == text, err == nil)
		}
		_, err := e.DecodeString("ab*d")
		println(err.Error())
	}
	data := binary.AppendUvarint(binary.BigEndian.AppendUint32(nil, 0x01020304), 300)
	println(binary.LittleEndian.Uint32(data), binary.NativeEndian.Uint16(data[4:]))
}

func numbers() {
	for _, text := range []string{"0", "-12", "0x7f", "1e23", "2.2250738585072011e-308", "0.1", "99999999999999999999", "1_0", "nan", "x"} {
		n, err := strconv.ParseInt(text, 0, 64)
		f, _ := strconv.ParseFloat(text, 64)
		println(strconv.FormatInt(n, 3), errors.Is(err, strconv.ErrRange), strconv.FormatFloat(f, 'g', -1, 64), strconv.FormatFloat(f, 'e', 30, 32))
	}
	unquoted, _ := strconv.Unquote(`"\u4e16\n"`)
	println(strconv.Quote(unquoted+"\x00\u200b"), strconv.Itoa(math.MinInt32))
	for _, x := range []float64{0.3, -2.5, 1e10} {
		for _, y := range []float64{math.Floor(x), math.Ceil(x), math.Trunc(x), math.Round(x), math.Sqrt(x * x * 2), math.Mod(x, 0.7), math.Pow(x, 3), math.Max(x, 1), math.Sin(x), math.Log(x * x)} {
			print(math.Float64bits(y), " ")
		}
	}
	quotient, _ := bits.Div64(1, 0, 3)
	println(quotient, bits.Len(77), (90 * time.Minute).String(), time.Unix(1e9, 0).UTC().Format(time.RFC1123))
}

func compression() {
	var plain []byte
	for i := range 600 {
		plain = strconv.AppendInt(append(plain, "item "...), int64(i*i%97), 10)
	}
	for _, level := range []int{flate.BestSpeed, flate.DefaultCompression} {
		var packed bytes.Buffer
		w, _ := flate.NewWriter(&packed, level)
		w.Write(plain)
		w.Close()
		println(base64.StdEncoding.EncodeToString(packed.Bytes()))
		unpacked, err := io.ReadAll(flate.NewReader(&packed))
		println(bytes.Equal(unpacked, plain), err == nil)
	}
}

func texts() {
	s := " Größe, ΣΑΣ and  a rather long tail of words, in which something is to be found "
	println(strings.ToUpper(s), strings.Join(strings.Fields(s), "|"), strings.Index(s, "something"), strings.Count(s, "a"), strings.EqualFold("Σ", "ς"))
	println(strings.NewReplacer("a", "1", "tail", "2").Replace(s), strings.Repeat("ab", 3), bytes.Compare([]byte(s), []byte("!")), unicode.Is(unicode.Greek, 'Σ'))
	println(regexp.MustCompile(`(\pL+), (\S+)`).ReplaceAllString(s, "$2 $1"))
}

type numberHeap struct{ sort.IntSlice }

func (h *numberHeap) Push(x any) { h.IntSlice = append(h.IntSlice, x.(int)) }

func (h *numberHeap) Pop() any {
	last := h.IntSlice[h.Len()-1]
	h.IntSlice = h.IntSlice[:h.Len()-1]
	return last
}

func collections() {
	type pair struct {
		key   string
		count int
	}
	counts, h := map[string]int{}, &numberHeap{}
	var pairs []pair
	for i := range 40 {
		key := strconv.Itoa(i * i % 23)
		counts[key]++
		pairs = append(pairs, pair{key, i})
		heap.Push(h, 50-i*7%31)
	}
	sort.Slice(pairs, func(i, j int) bool { return pairs[i].key < pairs[j].key })
	at, _ := slices.BinarySearchFunc(pairs, "4", func(p pair, key string) int { return strings.Compare(p.key, key) })
	println(strings.Join(slices.Sorted(maps.Keys(maps.Clone(counts))), " "), at, pairs[at].count, heap.Pop(h).(int), len(slices.Insert(pairs, 3, pair{})))
}

func failures() {
	_, cause := strconv.Atoi("z")
	err := errors.Join(io.EOF, fmt.Errorf("reading %q: %w", "n", cause))
	var number *strconv.NumError
	var wrapper interface{ Unwrap() error }
	var path *fs.PathError
	println(err.Error(), errors.Is(err, strconv.ErrSyntax), errors.As(err, &number), errors.As(err, &wrapper), errors.As(err, &path), number.Num)
	ctx, cancel := context.WithCancel(context.WithValue(context.Background(), io.EOF, 1))
	cancel()
	<-ctx.Done()
	println(ctx.Err().Error(), ctx.Value(io.EOF).(int))
}

func locks() {
	var (
		lock  sync.RWMutex
		group sync.WaitGroup
		count atomic.Int64
		table sync.Map
		held  atomic.Value
	)
	once := sync.OnceValue(func() int64 { return count.Add(5) })
	lock.RLock()
	println(lock.TryLock(), once(), once(), count.CompareAndSwap(5, 6), count.Or(1))
	lock.RUnlock()
	lock.Lock()
	group.Add(1)
	group.Done()
	group.Wait()
	table.Store("a", 1)
	value, wasThere := table.LoadOrStore("a", 2)
	held.Store("held")
	println(value.(int), wasThere, held.Load().(string))
}

func files() {
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		println(lines.Text())
	}
	_, err := os.Open("missing")
	println(err.Error(), errors.Is(err, fs.ErrNotExist), os.WriteFile("made", []byte("some content\n"), 0o600) == nil)
	data, _ := os.ReadFile("made")
	f, _ := os.Open("made")
	f.Seek(5, io.SeekStart)
	io.Copy(os.Stdout, f)
	f.Close()
	_, err = f.Read(data)
	println(string(data), err.Error(), f.Close().Error())
	f, _ = os.OpenFile("./made", os.O_WRONLY, 0)
	fmt.Println(f.Read(nil))
	fmt.Println(f.Read(data))
	fmt.Println(os.Create("zero\x00byte"))
	for _, name := range []string{"no/dir/f", "no/../made", "made/f", "made/", "made/.", "new/", ".", ""} {
		_, creating := os.Create(name)
		_, reading := os.ReadFile(name)
		fmt.Println(creating, reading)
	}
}

type level uint8

func (l level) String() string { return "level " + strconv.Itoa(int(l)) }

type record struct {
	Level, hidden level
	Data          []byte
	Next          *record
	Any           any
}

func formats() {
	r := record{1, 2, []byte("ab"), nil, [2]float32{0.1, -1}}
	fmt.Println(1, "a", 2.5, nil, true, 'x', 1+2i, level(3), io.EOF, []int8{-1, 2}, map[string]int{"b": 1, "a": 2})
	fmt.Printf("%5d|%-6s|%08.3f|%x|%q|%U|%T|%T|%d|%s\n", 42, "ab", math.Pi, "hi", 'é', '世', r, &r.Data, "wrong")
	fmt.Fprintln(os.Stdout, fmt.Sprintf("%v %+v %#v", r, &r, r))
}

func sums() {
	data := bytes.Repeat([]byte("abc"), 50)
	fmt.Printf("%x\n%x\n%x\n%x\n", md5.Sum(data), sha1.Sum(data), sha256.Sum256(data), sha512.Sum512(data))
}

func deepComparisons() {
	ring := func(l level) *record {
		r := &record{hidden: l}
		r.Next = r
		return r
	}
	nan := []float64{math.NaN()}
	values := func() []any {
		return []any{
			nil, 1, level(1), "a", []int(nil), []int{}, []int{1}, []int{1, 2}, [1]any{1}, [1]any{}, nan, []float64{math.NaN()},
			map[string][]int(nil), map[string][]int{}, map[string][]int{"a": nil}, map[string][]int{"b": nil}, map[string][]int{"a": {1}},
			ring(1), ring(2), (*record)(nil), record{Any: []byte("a")}, record{Any: []byte("b")}, sums, (func())(nil), io.EOF, errors.New("EOF"),
		}
	}
	others := values()
	for _, x := range values() {
		for i, y := range others {
			if reflect.DeepEqual(x, y) {
				print(i, " ")
			}
		}
		println()
	}
}
