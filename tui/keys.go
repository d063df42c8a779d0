package tui

import (
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/tui/internal/chrome"
	"github.com/gpna/gpna/tui/internal/screen"
)

// The shell's keys, which work on every screen.
var (
	undoKey      = screen.Key{Label: "u", Short: "undo", Long: "undo a change to the model or the study; U redoes it", Names: []string{"u", "U", "ctrl+r"}}
	saveKey      = screen.Key{Label: "w", Short: "save", Long: "save the model, and the table of its effects", Names: []string{"w"}}
	screenKey    = screen.Key{Label: "tab", Short: "next screen", Long: "the next screen; with shift the one before; 1 to 6 go straight to one", Names: []string{"tab", "shift+tab"}}
	jumpKey      = screen.Key{Names: strings.Split("123456", "")}
	recommendKey = screen.Key{Label: "b", Long: "back to the recommended model", Names: []string{"b"}}
	exportKey    = screen.Key{Label: "e", Short: "export", Long: "export a report, or a folder for R", Names: []string{"e"}}
	themeKey     = screen.Key{Label: "t", Long: "the next theme", Names: []string{"t"}}
	helpKey      = screen.Key{Label: "?", Short: "help", Long: "this help", Names: []string{"?", "f1"}}
	quitKey      = screen.Key{Label: "q", Short: "quit", Long: "quit, and print the command that repeats the analysis; gpna --resume comes back", Names: []string{"q"}}

	shellKeys = []screen.Key{undoKey, saveKey, screenKey, exportKey, recommendKey, themeKey, screen.Back.Saying("", "go back, or else pause the work in hand"), helpKey, quitKey}
)

func (e *explorer) press(msg tea.KeyMsg) tea.Cmd {
	s := e.session
	if s != nil {
		s.notice = screen.Notice{}
	}
	switch {
	case !chrome.Fits(e.size.Width, e.size.Height):
		if quitKey.Is(msg) {
			return e.quit()
		}
	case e.help != nil && (e.help.finding != nil || !themeKey.Is(msg)):
		if closed := e.help.press(msg); closed {
			e.help = nil
		}
	case e.input != nil:
		return e.answerInput(msg)
	case e.question != nil && e.question.Finding():
		return e.answerQuestion(msg)
	case e.loading != nil && !quitKey.Is(msg):
		e.pressWhileLoading(msg)
	case e.question == nil && e.prompt() != nil:
		return e.forward(msg)
	case quitKey.Is(msg):
		return e.quit()
	case themeKey.Is(msg):
		if e.theme = e.theme.Next(); s != nil {
			s.notice = screen.Tell("Theme: %s", e.theme.Name)
		}
	case e.question != nil:
		return e.answerQuestion(msg)
	case s != nil:
		return e.obey(msg)
	}
	return nil
}

// pressWhileLoading keeps the keys that are typed through a change of the study, which is usually over at once.
func (e *explorer) pressWhileLoading(msg tea.KeyMsg) {
	switch l := e.loading; {
	case screen.Back.Is(msg) && e.session != nil:
		l.cancel()
		e.loading = nil
	case l.leaving != nil && e.ticks < noticeableTicks:
		l.typed = append(l.typed, msg)
	}
}

// obey takes a key that was pressed on one of the screens.
func (e *explorer) obey(msg tea.KeyMsg) tea.Cmd {
	switch s := e.session; {
	case helpKey.Is(msg):
		e.help = &help{}
	case screenKey.Is(msg):
		return e.showTab((e.tab + screenKey.Direction(msg) + len(e.tabs)) % len(e.tabs))
	case jumpKey.Is(msg):
		return e.showTab(min(slices.Index(jumpKey.Names, msg.String()), len(e.tabs)-1))
	case msg.String() == undoKey.Label:
		return e.travel(&s.past, &s.future, "undo")
	case undoKey.Is(msg):
		return e.travel(&s.future, &s.past, "redo")
	case recommendKey.Is(msg):
		s.useRecommendation()
	case saveKey.Is(msg):
		e.want(saveModel)
	case exportKey.Is(msg):
		return e.apply(e.askExport())
	case screen.Back.Is(msg) && e.files.pending():
		e.files.abandon()
		s.notice = screen.Tell("Cancelled the writing.")
	case screen.Back.Is(msg) && !slices.ContainsFunc(e.tabs[e.tab].Keys(s.State), func(k screen.Key) bool { return k.Is(msg) }):
		s.Paused = !s.Paused && s.busy()
	default:
		return e.forward(msg)
	}
	return nil
}

// quit waits for files that have been asked for, unless it is told twice.
func (e *explorer) quit() tea.Cmd {
	if !e.files.pending() || e.files.thenQuit {
		return tea.Quit
	}
	e.files.thenQuit, e.session.Paused = true, false
	e.session.notice = screen.Tell("Quitting once the files are written. Press q again to quit without them, or escape to stay.")
	return nil
}
