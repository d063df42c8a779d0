package tui

import (
	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/themes"
)

// tab is a screen with its place in the title bar.
type tab struct {
	screen
	title, key string
	// minor tabs share one label on a narrow terminal.
	minor bool
}

// newTabs lists the screens of a study.
func newTabs(o *opened) []tab {
	return []tab{
		{title: "Fit", key: "F", screen: newFitScreen(o)},
		{title: "Agreement", key: "A", screen: newAgreementScreen(o)},
		{title: "Validate", key: "V", screen: &validateScreen{}},
		{title: "Signals", key: "I", screen: newSignalsScreen()},
		{title: "Clinical", key: "N", screen: newClinicalScreen()},

		{title: "Steps", key: "S", screen: &stepsScreen{}, minor: true},
		{title: "Compare", key: "C", screen: &compareScreen{}, minor: true},
		{title: "Data", key: "D", screen: &dataScreen{}},
	}
}

// screen draws everything between the title bar and the status line, and gets
// the mouse in those coordinates. It owns its cursors and modes, reads all else
// from a copy of the state, and answers a message with an action.
type screen interface {
	// keys lists what the screen obeys now, the most useful first.
	keys() []key.Binding
	// help lists all its keys, with fuller words, for the help page.
	help() []key.Binding
	// ask adds the jobs that the screen needs.
	ask(state, *worker.Request)
	// update gets keys, the mouse, shownMsg, changedMsg and its own commands' messages, only while it is on show.
	update(s state, msg tea.Msg, size area) action
	view(s state, theme *themes.Theme, size area) string
}

// shownMsg tells a screen that it has come on show.
type shownMsg struct{}

// changedMsg tells the screen on show that the state may have changed. It comes before every view.
type changedMsg struct{}

// prompter is a screen on which text can be typed. While it has a prompt, it gets every key.
type prompter interface{ openPrompt() *prompt }

// tagger is a screen that marks features in the Fit screen's lists, even while it is not on show.
type tagger interface {
	tags(state) map[worker.Feature]tag
}

// reporter is a screen with a part in the report.
type reporter interface{ addTo(state, *report.Page) }

// tag is a mark of up to three cells beside a feature's name, and its meaning for the feature's detail.
type tag struct{ mark, meaning string }
