// Package bigmem allocates large arrays that are about to be filled.
package bigmem

import "unsafe"

const hugePage = 2 << 20

// Bytes is make([]int8, n), on huge pages where the system has them. Filling it
// then takes one page fault for every 2 MiB, rather than for every 4 KiB.
func Bytes(n int) []int8 {
	bytes := make([]int8, n)
	if n >= 2*hugePage {
		whole := unsafe.Slice((*byte)(unsafe.Pointer(&bytes[0])), n)
		preferHugePages(whole[-uintptr(unsafe.Pointer(&whole[0]))%hugePage:])
	}
	return bytes
}
