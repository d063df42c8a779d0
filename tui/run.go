// Package tui is the explorer: sliders that refit as they move, and screens
// that show what the fit found and how much of it holds up.
//
// This package is the shell. Each screen has its own under internal, and internal/screen is their contract.
// Update and View never compute a fit or touch a file. A worker does the one,
// and commands do the other.
package tui

import (
	"cmp"
	"context"
	"io"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/model"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/io/study"
	sampledata "github.com/gpna/gpna/sample_data"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/terminal"
)

// Options say what to explore.
type Options struct {
	// Files is the study to read. If it is nil, Sample is opened instead. With both, it is Sample's own Options, changed.
	Files  *study.Options
	Sample sampledata.Sample
	// Start is a saved model to reopen. It may be nil.
	Start *model.Model

	// Settings returns a study's first settings, resolved. Base is those of
	// Start, or else zero. Nil means base itself.
	Settings func(base engine.Settings, st *study.Study) (engine.Settings, error)
	// Given returns only the settings that the user gave, unresolved. If it is set, the
	// explorer suggests the rest, and opens on that suggestion unless there is a Start.
	Given func(st *study.Study) (engine.Settings, error)
	// JointGiven says that Given's t was given, even if it is 0.
	JointGiven bool
	// Scheme returns a study's folds, and the seed. Nil means the zero Scheme.
	Scheme func(st *study.Study) (validate.Scheme, error)

	// Procedure's result, if it chooses, is how to recommend a model. Any other opens on Settings, with no recommendation
	// to replace them. Its own Settings and Scheme are ignored. Nil recommends as gpna fit --suggest does.
	Procedure func(*study.Study) (validate.Procedure, error)
	// From returns a fit for that of the first Settings to begin from. It may be nil.
	From func(context.Context, *study.Study, *engine.Design, engine.Settings) (*engine.Fit, error)
	// StartPath is the file of Start, for the commands that are printed.
	StartPath string

	// StateFile, unless it is empty, keeps the state as it changes. Resume restores what arguments cannot say of it.
	StateFile string
	Resume    bool

	// Reopen turns the explorer's own arguments into options, for a model that an earlier run kept. It may be nil.
	Reopen func(args []string) (Options, error)

	// Lesson, unless it is empty, names the lesson to open on. Each of Set is NAME=VALUE, for one of its controls.
	Lesson string
	Set    []string

	// Deprecated: the Scheme's Columns say this.
	FoldArgs []string

	Look themes.Options
	// Version is the program's, for the report.
	Version string
	// Folder is where files are written. Empty means the working directory.
	Folder string
}

// Result is what the user left on screen.
type Result struct {
	// Fit is nil if they quit before there was one.
	Fit *report.Fit
	// Written lists the files that they wrote.
	Written []string
	// Command is the words that make the model again.
	Command []string
	// Lessons holds the commands that they asked for on the Learn screen.
	Lessons []string
	// Unsaved is why the StateFile could not be written, or nil.
	Unsaved error
}

// Run shows the explorer on the terminal out, until the user quits or ctx ends.
// The result holds whatever there was, even beside an error.
func Run(ctx context.Context, out io.Writer, o Options) (Result, error) {
	e := newExplorer(ctx, o)
	err := terminal.Run(ctx, out, o.Look, func(theme *themes.Theme) tea.Model {
		e.theme = theme
		return e
	})
	result := e.close()
	return result, cmp.Or(e.fatal, err)
}
