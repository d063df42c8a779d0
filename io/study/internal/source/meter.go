package source

import (
	"os"
	"path/filepath"
	"sync"

	"github.com/gpna/gpna/io/table"
)

// meter adds up the progress of several files. After stop, report is not called again.
func meter(paths []string, report func(file string, done, total int64)) (add func(path string, bytes int), stop func()) {
	var mu sync.Mutex
	var done, total int64
	left := map[string]int64{}
	known := true
	for _, path := range paths {
		if _, seen := left[path]; path == "" || seen {
			continue
		}
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			left[path], total = info.Size(), total+info.Size()
		} else {
			known = false
		}
	}
	if !known {
		total = 0
	}
	var shown string
	add = func(path string, bytes int) {
		mu.Lock()
		defer mu.Unlock()
		// The name stays on one file until that is done, so that it does not flicker.
		if left[path] -= int64(bytes); left[shown] == 0 {
			shown = path
		}
		if done += int64(bytes); report != nil {
			report(table.Clean(filepath.Base(shown)), done, total)
		}
	}
	return add, func() {
		mu.Lock()
		defer mu.Unlock()
		report = nil
	}
}
