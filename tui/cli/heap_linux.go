package cli

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// preferHugePages asks for pages of 2 MiB under the start of the heap. Faults on pages of 4 KiB
// are a tenth of a small study's whole job. The advice stays with the addresses once Go reuses them.
func preferHugePages() {
	_ = unix.Madvise(make([]byte, 2*garbageAllowance), unix.MADV_HUGEPAGE) // only advice: small pages work too
	runtime.GC()
}
