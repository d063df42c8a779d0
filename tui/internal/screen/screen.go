// Package screen is the contract between the explorer's shell and its screens,
// with the few things that they all draw with.
//
// A screen owns its cursors and modes. It reads all else from a State, asks the
// worker for results in Ask, and changes anything beyond itself only by
// answering a message with an Action. It never computes a fit or touches a file.
package screen

import (
	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/themes"
)

// Screen draws everything between the title bar and the status line, and gets the
// mouse in those coordinates. It lives on through a ChangeStudy, so the samples,
// features and views of its State may differ from one call to the next.
type Screen interface {
	// Keys lists what the screen obeys now, the most useful first. It drives the key line and the help.
	Keys(State) []Key
	// Terms explains the screen's words and marks, for the help.
	Terms(State) []Term
	// Ask adds the jobs that the screen needs. The fit, its held-out result and its stability come unasked.
	Ask(State, *worker.Request)
	// Update gets keys, the mouse, Shown, Changed and its own commands' messages, only while it is on show.
	Update(s State, msg tea.Msg, size Area) Action
	// View returns exactly size.Width by size.Height cells. The least is 80 by 21.
	View(s State, theme *themes.Theme, size Area) string
}

// Term is a word or a mark, and what it means.
type Term struct{ Name, Meaning string }

// Shown tells a screen that it has come on show.
type Shown struct{}

// Changed tells the screen on show that the state may have changed. It comes before every Ask and View.
type Changed struct{}

// Prompter is a screen on which text can be typed. While it has a prompt, it gets every key.
type Prompter interface{ Prompt() *Prompt }

// Tagger is a screen that marks features in the Fit screen's lists, even while it is not on show.
type Tagger interface {
	Tags(State) map[worker.Feature]Tag
}

// Tag is a mark of up to three cells beside a feature's name, and its meaning for the feature's detail.
type Tag struct{ Mark, Meaning string }

// Reporter is a screen with a part in the report.
type Reporter interface{ AddTo(State, *report.Page) }
