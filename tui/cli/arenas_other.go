//go:build !linux || !cgo

package cli

// limitArenas has nothing to do without glibc.
func limitArenas() {}
