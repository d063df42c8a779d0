package terminal

import (
	"fmt"
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"github.com/gpna/gpna/themes"
)

// backgroundMsg is the terminal's answer about its background colour.
type backgroundMsg struct{ dark bool }

// ThemeMsg tells a model that its theme was built for the wrong background,
// because the terminal answered late.
type ThemeMsg struct{ guessed, right *themes.Theme }

// Replace returns the theme to use from now on. One that the user has chosen since stays.
func (m ThemeMsg) Replace(current *themes.Theme) *themes.Theme {
	if current == m.guessed {
		return m.right
	}
	return current
}

// isDeviceAttributes recognises the answer ESC [ ? … c, which bubbletea
// delivers as a private type that prints the bytes in decimal.
func isDeviceAttributes(msg tea.Msg) bool {
	sequence, ok := msg.(fmt.Stringer)
	return ok && strings.HasPrefix(sequence.String(), "?CSI[63 ") && strings.HasSuffix(sequence.String(), " 99]?")
}

// isDark judges a colour such as rgb:ffff/ffff/dddd by its luma.
func isDark(colour string) bool {
	parsed := ansi.XParseColor(colour)
	if parsed == nil {
		return true
	}
	r, g, b, _ := parsed.RGBA()
	return 299*r+587*g+114*b < 1000*0x8000
}

// guessDark reads COLORFGBG, which some terminals set to palette numbers such as "0;15".
func guessDark(colours string) bool {
	background, err := strconv.Atoi(colours[strings.LastIndex(colours, ";")+1:])
	return err != nil || (background != 7 && background != 15)
}
