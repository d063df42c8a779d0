//go:build !unix

package terminal

import tea "github.com/charmbracelet/bubbletea"

// Without job control, a process is neither stopped nor continued.

func suspend() tea.Cmd { return nil }

func onContinue(func()) (cancel func()) { return func() {} }
