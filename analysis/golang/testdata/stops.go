// Each function with a marker is run on a machine of its own, and gives that number or stops for that cause.
package stops

import (
	"encoding/json"
	"image"
	_ "image/gif"
	"log"
	"math"
	"os"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"time"
	"unsafe"
)

func unrecovered() { panic(1) } // want unwound

func exits() { defer panic(1); os.Exit(3) } // want exited

func receives() { <-make(chan int) } // want blocked

func sends() { make(chan int) <- 1 } // want blocked

func selects() { select {} } // want blocked

func locksTwice() { var m sync.Mutex; m.Lock(); m.Lock() } // want blocked

func waits() { var g sync.WaitGroup; g.Add(1); g.Wait() } // want blocked

func unlocksTwice() { defer func() { recover() }(); new(sync.Mutex).Unlock() } // want aborted

func spawnsNil() { var f func(); go f() } // want aborted

func goesOn() int { n := 1; go func() { select {} }(); return n } // want 1

func awaitsAnother() int { c := make(chan int); go func() { c <- 1 }(); return <-c } // want opaque

func spinsForAnother() { // want opaque
	var done atomic.Bool
	go done.Store(true)
	for !done.Load() {
	}
}

func takesEachReadyCase() int { // want 2
	a, b := make(chan int), make(chan int)
	close(a)
	close(b)
	seen := map[int]bool{}
	for len(seen) < 2 {
		select {
		case <-a:
			seen[0] = true
		case <-b:
			seen[1] = true
		}
	}
	return len(seen)
}

func insertsAsItGoes() int { // want 2
	m := map[int]int{0: 0}
	for key := range m {
		m[key+1] = 0
	}
	return len(m)
}

func convertsTooMuch() int { x := 1e300; return int(x) } // want undefined value

func leavesItsObject() byte { return *(*byte)(unsafe.Add(unsafe.Pointer(new(int32)), 4)) } // want out of bounds

func wordsABoundsError() { // want opaque
	defer func() { _ = recover().(error).Error() }()
	_ = ""[len(strings.Repeat("a", 1)):]
}

func assertsTheRealError() (n int) { // want 1
	defer func() {
		r := recover()
		if _, is := r.(*runtime.TypeAssertionError); is && r.(runtime.Error) != nil {
			n = 1
		}
	}()
	return any("").(int)
}

func findsARegisteredFormat() int { // want 3
	_, name, _ := image.DecodeConfig(strings.NewReader("GIF89a"))
	return len(name)
}

func reflects() { json.Marshal(1) } // want no body

func readsTheClock() { time.Now() } // want no body

func readsArguments() int { return len(os.Args) } // want opaque

func readsTheEnvironment() int { return len(os.Getenv("PATH")) } // want 0

func logsFlags() int { return log.Flags() } // want 3

func needsAssembly() float64 { return math.Log(5e-324) } // want opaque
