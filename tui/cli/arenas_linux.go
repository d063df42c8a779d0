//go:build cgo

package cli

import (
	"math"
	"os"
	"syscall"
)

// limitArenas starts the program again with one malloc arena, if ulimit -v is
// set. A build that links glibc otherwise reserves 64 MB for each thread, which
// takes the room that was measured for the data, and ends in a crash.
func limitArenas() {
	const variable = "MALLOC_ARENA_MAX"
	var space syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &space) != nil || space.Cur >= math.MaxInt64 || os.Getenv(variable) != "" {
		return
	}
	if program, err := os.Executable(); err == nil {
		_ = syscall.Exec(program, os.Args, append(os.Environ(), variable+"=1")) // if it fails, go on as we are
	}
}
