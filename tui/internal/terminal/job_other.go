//go:build !unix

package terminal

import tea "github.com/charmbracelet/bubbletea"

// jobControl does nothing where a process is neither stopped nor continued.
type jobControl struct{}

func watchJob(func(tea.Msg)) (j jobControl, cancel func()) { return j, func() {} }

func (jobControl) canResume() bool  { return false }
func (jobControl) suspend() tea.Cmd { return nil }
