//go:build unix

package terminal

import (
	"os"
	"os/signal"
	"syscall"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"golang.org/x/sys/unix"
)

// jobControl follows the signals that stop and continue the process.
type jobControl struct{ signals chan os.Signal }

// watchJob sends a stopMsg for each SIGTSTP, and a continuedMsg for each SIGCONT, until cancel is called.
func watchJob(send func(tea.Msg)) (j jobControl, cancel func()) {
	j.signals = make(chan os.Signal, 2)
	signal.Notify(j.signals, syscall.SIGTSTP, syscall.SIGCONT)
	go func() {
		for received := range j.signals {
			if received == syscall.SIGCONT {
				send(continuedMsg{})
			} else {
				send(stopMsg{})
			}
		}
	}()
	return j, func() {
		signal.Stop(j.signals)
		close(j.signals)
	}
}

// canResume reports whether there is a shell to continue a stopped process.
// One with job control gives each job a process group apart from its own.
func (jobControl) canResume() bool {
	session, _ := unix.Getsid(0)
	group, _ := unix.Getpgid(0)
	return session != group
}

// suspend gives the terminal back, and stops the whole job as Ctrl-Z does outside raw mode.
func (j jobControl) suspend() tea.Cmd {
	return releasing(func() {
		if !j.canResume() {
			return
		}
		// Once Go has caught SIGTSTP it cannot stop this process, so that is for the job's others.
		signal.Ignore(syscall.SIGTSTP)
		defer signal.Notify(j.signals, syscall.SIGTSTP)
		_ = syscall.Kill(0, syscall.SIGTSTP)
		_ = syscall.Kill(os.Getpid(), syscall.SIGSTOP)
		time.Sleep(100 * time.Millisecond) // another thread may be the one to take the signal
	})
}
