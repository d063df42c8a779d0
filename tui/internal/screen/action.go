package screen

import (
	"fmt"
	"io"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/caution"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/tui/internal/picker"
)

// Action is a screen's message to the shell, and its only way to change anything
// but itself. Unlike a command it takes effect before the next key. Nil does nothing.
type Action interface{ action() }

// Command starts a command, whose message comes to the screen that is then on show.
type Command tea.Cmd

// Notice is a sentence for the status line, until the next key.
type Notice struct {
	Text string
	Bad  bool
}

// Tell makes a notice.
func Tell(format string, args ...any) Notice {
	return Notice{Text: OneLine(fmt.Sprintf(format, args...))}
}

// Failure is the notice of an error.
func Failure(err error) Notice { return Notice{Text: OneLine(err.Error()), Bad: true} }

// ChangeSettings is one step to undo. A Choice is an action too: it replaces the settings and any model together.
type ChangeSettings struct {
	To engine.Settings
	// Gesture, unless nil, makes a run of changes with an equal one a single step.
	Gesture any
}

// Constrain pins features, leaves them out or frees them, as one step to undo. A size grows to hold its pins.
type Constrain struct {
	Features []worker.Feature
	To       Constraint
}

// Toggle gives a feature a constraint, or frees it if it has that already.
func Toggle(s State, feature worker.Feature, to Constraint) Constrain {
	if s.ConstraintOn(feature) == to {
		to = Free
	}
	return Constrain{[]worker.Feature{feature}, to}
}

// ChangeStudy joins the tables again and refits, as one step to undo. If that fails, the study stays as it was.
type ChangeStudy struct {
	To Analysis
	// Says tells what changed, as in "Adjusted for age."
	Says string
}

// Remedy makes the change that a caution asks for, such as leaving samples out, as one step to undo.
type Remedy caution.Remedy

// Recommend searches by another procedure, and then shows its model.
type Recommend validate.Procedure

// Return goes back to an earlier analysis and model, as one step to undo.
type Return struct {
	Analysis Analysis
	Choice   Choice
	Aim      *validate.Procedure
}

// Reopen goes back to a model that an earlier run kept, by its command, as one step to undo.
type Reopen Kept

// Keep replaces the kept models.
type Keep []Kept

// OpenBuiltIn leaves the study for the built-in one of that name.
type OpenBuiltIn string

// WarningsSeen ends the reminder of the study's warnings.
type WarningsSeen struct{}

// Looked counts one more scoring of the samples set aside.
type Looked struct{}

// SaveFile writes a new file beside the others, and asks for another folder if it cannot.
type SaveFile struct {
	Name  string
	Write func(io.Writer) error
}

// Question shows a list to pick from, in place of the screen. If the answer
// is another Question, escape comes back from that one to this.
type Question struct {
	Title, Text string
	Items       []picker.Item
	Answer      func(item int) Action
	// Finding opens it with the search begun, which suits a long list of names.
	Finding bool
}

// Input asks for a line of text, which starts as Text. A Default is not edited: typing replaces it.
type Input struct {
	Label, Text, Default string
	Answer               func(text string) Action
}

// Several are actions that are taken in turn.
type Several []Action

func (Command) action()        {}
func (Notice) action()         {}
func (ChangeSettings) action() {}
func (Choice) action()         {}
func (Constrain) action()      {}
func (ChangeStudy) action()    {}
func (Remedy) action()         {}
func (Recommend) action()      {}
func (Return) action()         {}
func (Reopen) action()         {}
func (Keep) action()           {}
func (OpenBuiltIn) action()    {}
func (WarningsSeen) action()   {}
func (Question) action()       {}
func (Input) action()          {}
func (Looked) action()         {}
func (SaveFile) action()       {}
func (Several) action()        {}
