package memory

import (
	"math"
	"os"
	"path"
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
		lower(int64(space.Cur) - numberAfter("/proc/self/status", "VmSize:")<<10)
	}
	return free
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
