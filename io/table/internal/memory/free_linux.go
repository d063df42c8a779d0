package memory

import (
	"math"
	"os"
	"path"
	"runtime"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// systemFree is the least of the machine's free memory, the limits of the
// process's control groups (a container or a cluster job), and ulimit -v.
func systemFree() int64 {
	free := (numberAfter("/proc/meminfo", "MemAvailable:") + numberAfter("/proc/meminfo", "SwapFree:")) << 10
	lower := func(limit int64) {
		if limit > 0 && (free == 0 || limit < free) {
			free = limit
		}
	}
	groups, _ := os.ReadFile("/proc/self/cgroup") // without it there are no groups to ask
	for line := range strings.Lines(string(groups)) {
		root, file := "/sys/fs/cgroup", "memory.max"
		_, group, found := strings.Cut(strings.TrimSpace(line), "::")
		if !found {
			root, file = "/sys/fs/cgroup/memory", "memory.limit_in_bytes"
			_, group, found = strings.Cut(strings.TrimSpace(line), ":memory:")
		}
		for dir := path.Join(root, group); found && strings.HasPrefix(dir, root); dir = path.Dir(dir) {
			lower(numberAfter(path.Join(dir, file), ""))
		}
	}
	var space unix.Rlimit
	if unix.Getrlimit(unix.RLIMIT_AS, &space) == nil && space.Cur < math.MaxInt64 {
		lower(usableSpace(int64(space.Cur) - numberAfter("/proc/self/status", "VmSize:")<<10))
	}
	return free
}

// usableSpace is how much of the address space that is left can hold data. Going
// past ulimit -v is a crash, and unlike free memory it has no slack: Go takes
// space 64 MB at a time, threads may each take 8 MB, and none is given back.
func usableSpace(left int64) int64 {
	const step, stack, inHand = 64 << 20, 8 << 20, 8 << 20
	threads := int64(runtime.GOMAXPROCS(0) + 4)
	return max((left-2*step-threads*stack)/4*3, inHand)
}

// numberAfter returns the number that follows a label in a file, or 0.
func numberAfter(file, label string) int64 {
	text, _ := os.ReadFile(file)
	_, rest, _ := strings.Cut(string(text), label)
	for word := range strings.FieldsSeq(rest) {
		number, _ := strconv.ParseInt(word, 10, 64)
		return number
	}
	return 0
}
