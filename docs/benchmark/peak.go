package main

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"strings"
	"time"
)

// peakMegabytes runs gpna and returns its peak resident memory, or NaN anywhere but on Linux.
// It follows the kernel's high-water mark, because the usage of a finished
// child also counts the memory of the parent that started it.
func (b *bench) peakMegabytes(args []string) (float64, error) {
	cmd := exec.CommandContext(b.ctx, b.program, args...)
	if err := cmd.Start(); err != nil {
		return 0, err
	}
	done := make(chan error)
	go func() { done <- cmd.Wait() }()
	for peak := math.NaN(); ; {
		select {
		case err := <-done:
			return peak, err
		case <-time.After(time.Millisecond):
			status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", cmd.Process.Pid)) // it may have just ended
			var kibibytes float64
			if _, mark, found := strings.Cut(string(status), "VmHWM:"); found {
				if _, err := fmt.Sscan(mark, &kibibytes); err == nil {
					peak = kibibytes * 1024 / 1e6
				}
			}
		}
	}
}
