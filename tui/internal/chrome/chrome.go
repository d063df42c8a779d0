// Package chrome draws what every full screen has around its content.
package chrome

import (
	"fmt"

	"github.com/charmbracelet/bubbles/key"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
)

// The least terminal that the screens are laid out for.
const (
	MinWidth  = 80
	MinHeight = 24
)

// Fits reports whether a terminal is at least that size.
func Fits(width, height int) bool { return width >= MinWidth && height >= MinHeight }

// TooSmall returns a notice that fills the terminal, if that is below the least size.
func TooSmall(theme *themes.Theme, width, height int) (notice string, small bool) {
	if Fits(width, height) {
		return "", false
	}
	text := fmt.Sprintf("The terminal is too small: %d × %d.\nEnlarge it to %d × %d, or press q to quit.", width, height, MinWidth, MinHeight)
	return layout.Message(theme.Warning.Render(text), width, height), true
}

// KeyLine returns one line of exactly width cells. It always has the last keys,
// at the right, and before them as many of the first as fit. Bindings that are
// disabled or have no help are left out.
func KeyLine(theme *themes.Theme, width int, first, last []key.Binding) string {
	right := hints(theme, width, last)
	return layout.Spread(theme, hints(theme, width-layout.Width(right)-2, first), right, width)
}

func hints(theme *themes.Theme, width int, bindings []key.Binding) (line string) {
	for _, binding := range bindings {
		help := binding.Help()
		if !binding.Enabled() || help.Key == "" {
			continue
		}
		hint := " " + theme.Accent.Render(help.Key) + " " + theme.Muted.Render(help.Desc) + " "
		if layout.Width(line)+layout.Width(hint) <= width {
			line += hint
		}
	}
	return line
}
