package slider

import tea "github.com/charmbracelet/bubbletea"

// Direction returns −1 for a key that goes left, up or back, and +1 for any
// other. It lets one binding, with one line of help, hold a pair of opposite keys.
func Direction(msg tea.KeyMsg) int {
	switch msg.String() {
	case "left", "h", "shift+left", "ctrl+left", "H", "up", "k", "pgup", "shift+tab", "home", "g", "-", "_":
		return -1
	}
	return 1
}
