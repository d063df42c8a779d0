package memory

import "golang.org/x/sys/unix"

// systemFree is all the machine's memory, since macOS makes room on demand.
func systemFree() int64 {
	total, _ := unix.SysctlUint64("hw.memsize") // 0 means unknown
	return int64(total)
}
