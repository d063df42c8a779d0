//go:build !linux && !darwin && !windows

package memory

// systemFree returns 0, for unknown.
func systemFree() int64 { return 0 }
