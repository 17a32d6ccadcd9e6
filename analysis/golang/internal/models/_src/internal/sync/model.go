package sync

import "lariat/runtime"

// Only a mutex that is held comes here, and no other goroutine runs to unlock it.
func runtime_SemacquireMutex(*uint32, bool, int) { runtime.Wait("a lock") }

func runtime_canSpin(int) bool { return false }
func runtime_nanotime() int64  { return 0 }
func throw(why string)         { runtime.Fatal(why) }
func fatal(why string)         { runtime.Fatal(why) }
