//go:build unix

package terminal

import (
	"os"
	"os/signal"
	"syscall"
	"time"

	tea "github.com/charmbracelet/bubbletea"
)

// suspend stops the process, as Ctrl-Z does outside raw mode. Unlike
// tea.Suspend it does not wait for SIGCONT, which never comes where there is
// no shell to return to and the system discards the stop.
func suspend() tea.Cmd {
	return releasing(func() {
		_ = syscall.Kill(0, syscall.SIGTSTP)
		time.Sleep(100 * time.Millisecond) // another thread may be the one to take the signal
	})
}

// onContinue calls notify whenever the process goes on after a stop.
func onContinue(notify func()) (cancel func()) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGCONT)
	go func() {
		for range signals {
			notify()
		}
	}()
	return func() {
		signal.Stop(signals)
		close(signals)
	}
}
