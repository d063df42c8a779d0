package memory

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// PreferHugePages asks for pages of 2 MiB under a large slice that is about to be
// filled. Faults on pages of 4 KiB would take longer than parsing the text.
func PreferHugePages[T float64 | int8](values []T) {
	start := unsafe.Pointer(unsafe.SliceData(values))
	bytes := unsafe.Slice((*byte)(start), uintptr(len(values))*unsafe.Sizeof(values[0]))
	if skipped := int(-uintptr(start) % uintptr(os.Getpagesize())); skipped < len(bytes) {
		_ = unix.Madvise(bytes[skipped:], unix.MADV_HUGEPAGE) // only advice: small pages work too
	}
}
