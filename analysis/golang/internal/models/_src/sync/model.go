package sync

import (
	"lariat/runtime"
	"unsafe"
)

func init() {}

func throw(why string) { runtime.Fatal(why) }
func fatal(why string) { runtime.Fatal(why) }

// A goroutine comes to one of these only if it must wait. So none is ever there to be woken.

func runtime_SemacquireWaitGroup(*uint32, bool)     { runtime.Wait("a wait for a group") }
func runtime_SemacquireRWMutex(*uint32, bool, int)  { runtime.Wait("a lock") }
func runtime_SemacquireRWMutexR(*uint32, bool, int) { runtime.Wait("a lock") }
func runtime_notifyListWait(*notifyList, uint32)    { runtime.Wait("a wait for a condition") }
func runtime_notifyListAdd(*notifyList) uint32      { return 0 }
func runtime_notifyListNotifyAll(*notifyList)       {}
func runtime_notifyListNotifyOne(*notifyList)       {}

// A pool is a stack, whose top is in its field `local`.
type modelItem struct {
	value any
	below unsafe.Pointer
}

func (p *Pool) Put(x any) {
	if x != nil {
		p.local = unsafe.Pointer(&modelItem{x, p.local})
	}
}

func (p *Pool) Get() any {
	if top := (*modelItem)(p.local); top != nil {
		// A real pool may have dropped it.
		runtime.Varies()
		p.local = top.below
		return top.value
	}
	if p.New == nil {
		return nil
	}
	return p.New()
}
