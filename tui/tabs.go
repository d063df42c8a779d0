package tui

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/tui/internal/data"
	"github.com/gpna/gpna/tui/internal/evaluate"
	"github.com/gpna/gpna/tui/internal/fit"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/learn"
	"github.com/gpna/gpna/tui/internal/samples"
	"github.com/gpna/gpna/tui/internal/screen"
	"github.com/gpna/gpna/tui/internal/signals"
)

// tab is a screen with its place in the title bar.
type tab struct {
	screen.Screen
	title, question string
}

// newTabs lists the screens, each with the question that it answers.
func newTabs() []tab {
	return []tab{
		{fit.New(), "Fit", "What does the model pick, and what does each slider do?"},
		{data.New(), "Data", "What is being analysed, and what if I change that?"},
		{samples.New(), "Samples", "Who is unusual, and what else explains the picture?"},
		{evaluate.New(), "Evaluate", "How well does it predict, here and in a cohort set aside?"},
		{signals.New(), "Signals", "Which features are real?"},
		{learn.New(), "Learn", "How does the algorithm work? It has the lessons, and the solver step by step."},
	}
}

// openLesson turns to the lesson that the options name, once.
func (e *explorer) openLesson() tea.Cmd {
	name, last := e.options.Lesson, len(e.tabs)-1
	if name == "" {
		return nil
	}
	e.options.Lesson = ""
	course, err := learn.At(e.session.State, name, e.options.Set)
	if err != nil {
		e.fatal = err
		return tea.Quit
	}
	e.tabs[last].Screen = course
	return e.showTab(last)
}

// handed returns the commands that were asked for on the Learn screen.
func (e *explorer) handed() []string { return learn.Handed(e.tabs[len(e.tabs)-1].Screen) }

// tabBar is the right of the title bar: a styled label for each tab.
type tabBar []string

func (e *explorer) tabBar() tabBar {
	const roomy = 110
	bar := make(tabBar, len(e.tabs))
	for k, t := range e.tabs {
		if bar[k] = e.theme.Muted.Render(t.title); k == e.tab {
			// Brackets, since the colours may be all that a terminal cannot show.
			bar[k] = e.theme.Cursor.Render("[" + t.title + "]")
		}
		if e.size.Width >= roomy {
			bar[k] = " " + e.theme.Faint.Render(jumpKey.Names[k]) + " " + bar[k]
		}
		bar[k] = " " + bar[k]
	}
	return bar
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
