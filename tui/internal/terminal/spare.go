package terminal

import "runtime"

// spareProcessors lets Go run two more goroutines than there are cores, until
// restore is called. The engine never uses more than the cores.
//
// With no processor idle, a goroutine that is queued behind a system call
// waits up to 20 ms. A limit that the user or a container has set is left alone.
func spareProcessors() (restore func()) {
	cores := runtime.NumCPU()
	if runtime.GOMAXPROCS(0) != cores {
		return func() {}
	}
	runtime.GOMAXPROCS(cores + 2)
	return func() { runtime.GOMAXPROCS(cores) }
}
