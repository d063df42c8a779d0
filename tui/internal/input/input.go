// Package input decodes the keys and the mouse in the same way for every screen.
package input

import tea "github.com/charmbracelet/bubbletea"

// Direction returns −1 for a key that goes left, up or back, and +1 for any
// other. It lets one binding, with one line of help, hold a pair of opposite keys.
func Direction(msg tea.KeyMsg) int {
	switch msg.String() {
	case "left", "h", "shift+left", "ctrl+left", "H", "up", "k", "pgup", "shift+tab", "home", "g", "-", "_", "[":
		return -1
	}
	return 1
}

// Wheel returns −1 for a turn of the wheel upwards, +1 for one downwards, and otherwise 0.
func Wheel(msg tea.MouseMsg) int {
	switch msg.Button {
	case tea.MouseButtonWheelUp:
		return -1
	case tea.MouseButtonWheelDown:
		return 1
	}
	return 0
}

// Clicked reports whether the left button has just gone down.
func Clicked(msg tea.MouseMsg) bool {
	return msg.Button == tea.MouseButtonLeft && msg.Action == tea.MouseActionPress
}
