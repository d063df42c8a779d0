package tui

import (
	"slices"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
)

// tabBar is the right of the title bar: a styled label for each tab, or "" for one that is folded away.
type tabBar []string

// newTabBar leaves room for the study's name, first by closing up the tabs and then by folding the minor ones.
func newTabBar(theme *themes.Theme, tabs []tab, shown, width int) (bar tabBar) {
	const roomy, least = 50, 32
	if bar = tabLabels(theme, tabs, shown, " ", false); width-bar.width() >= roomy {
		return bar
	}
	if bar = tabLabels(theme, tabs, shown, "", false); width-bar.width() >= least {
		return bar
	}
	return tabLabels(theme, tabs, shown, "", true)
}

func tabLabels(theme *themes.Theme, tabs []tab, shown int, gap string, fold bool) tabBar {
	bar, firstMinor := make(tabBar, len(tabs)), slices.IndexFunc(tabs, func(t tab) bool { return t.minor })
	for k, t := range tabs {
		switch {
		case k == shown:
			// Brackets, since the colours may be all that a terminal cannot show.
			bar[k] = layout.Spaces(1-len(gap)) + theme.Cursor.Render("["+t.title+"]")
		case !fold || !t.minor:
			bar[k] = theme.Muted.Render(" "+t.title) + gap
		case k == firstMinor && !tabs[shown].minor:
			bar[k] = theme.Muted.Render(" More")
		}
	}
	return bar
}

func (b tabBar) width() (width int) {
	for _, label := range b {
		width += layout.Width(label)
	}
	return width
}

// at returns the tab that is a number of cells from the bar's right end, counting from 1.
func (b tabBar) at(fromRight int) (tab int, found bool) {
	for tab, label := range slices.Backward(b) {
		if fromRight -= layout.Width(label); fromRight <= 0 {
			return tab, true
		}
	}
	return 0, false
}
