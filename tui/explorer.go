package tui

import (
	"context"
	"fmt"
	"maps"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/chrome"
	"github.com/gpna/gpna/tui/internal/fit"
	"github.com/gpna/gpna/tui/internal/input"
	"github.com/gpna/gpna/tui/internal/resume"
	"github.com/gpna/gpna/tui/internal/screen"
	"github.com/gpna/gpna/tui/internal/terminal"
)

// explorer is the bubbletea model: the shell around the screens.
type explorer struct {
	ctx     context.Context
	cancel  context.CancelFunc
	options Options
	theme   *themes.Theme
	size    screen.Area

	source  source
	session *session // nil until a study has opened
	tabs    []tab
	tab     int

	// Each of these takes the screens' keys while it is not nil.
	help     *help
	loading  *loading
	question *question
	input    *inputLine
	// answering is the question whose answer is being applied.
	answering *question

	files    writer
	stored   storedModel
	resumed  resume.State
	saved    stateMark
	autosave *resume.Saver // nil if the state is not kept
	// ticks counts how long there has been work in hand. The clock stops with the work.
	ticks   int
	ticking bool
	fatal   error
}

const (
	tickInterval = 100 * time.Millisecond
	// noticeableTicks is how long a wait lasts before the screen shows it.
	noticeableTicks = 2
)

type tickMsg struct{}

func newExplorer(ctx context.Context, o Options) *explorer {
	e := &explorer{options: o, source: source{sample: o.Sample}}
	if o.Files == nil {
		e.source = builtIn(o.Sample)
	} else {
		e.source.all = *o.Files
	}
	if o.StateFile != "" {
		e.autosave = resume.NewSaver(o.StateFile)
	}
	if o.Resume {
		e.resumed, e.fatal = resume.Load(o.StateFile)
	}
	e.files.folder = o.Folder
	e.ctx, e.cancel = context.WithCancel(ctx)
	return e
}

// close ends all the work in the background, and returns what was on screen.
func (e *explorer) close() (result Result) {
	e.cancel()
	if e.session != nil {
		e.session.worker.Close()
		result.Fit, result.Command = e.session.result(), e.script()
		result.Lessons = e.handed()
	}
	if e.autosave != nil {
		result.Unsaved = e.autosave.Close()
	}
	result.Written = e.files.close()
	return result
}

func (e *explorer) Init() tea.Cmd {
	return tea.Batch(e.openFirst(screen.Analysis{Options: e.source.all, Aside: e.resumed.Aside}), e.tick())
}

func (e *explorer) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	cmd := e.handle(msg)
	return e, tea.Batch(cmd, e.refresh(), e.writeIfSettled(), e.tick())
}

// refresh tells the screen on show of the state, and asks the worker for what it needs.
func (e *explorer) refresh() tea.Cmd {
	s := e.session
	if s == nil {
		return nil
	}
	s.Tags, s.Chosen = map[worker.Feature]screen.Tag{}, nil
	for _, tab := range e.tabs {
		if tagger, ok := tab.Screen.(screen.Tagger); ok {
			maps.Copy(s.Tags, tagger.Tags(s.State))
		}
		if first, ok := tab.Screen.(*fit.Screen); ok {
			s.Chosen = first.Chosen(s.State)
		}
	}
	cmd := e.forward(screen.Changed{})
	s.submit(e.tabs[e.tab].Screen)
	e.saveState()
	return cmd
}

func (e *explorer) handle(msg tea.Msg) tea.Cmd {
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		e.size = screen.Area{Width: msg.Width, Height: msg.Height}
	case terminal.ThemeMsg:
		e.theme = msg.Replace(e.theme)
	case tea.KeyMsg:
		return e.press(msg)
	case tea.MouseMsg:
		return e.mouse(msg)
	case tickMsg:
		e.ticks, e.ticking = e.ticks+1, false
		if e.session != nil && e.session.Stale() {
			e.session.staleTicks++
		}
	case loadedMsg:
		return e.loaded(msg)
	case writtenMsg:
		return e.written(msg)
	case snapshotMsg:
		if e.session == nil || msg.from != e.session.worker {
			return nil
		}
		if crash := msg.snapshot.Crash; crash != nil {
			e.fatal = fmt.Errorf("internal error; please report it: %w", crash)
			return tea.Quit
		}
		e.session.receive(msg.snapshot)
		return e.session.listen()
	default:
		return e.forward(msg)
	}
	return nil
}

// forward gives a message to the screen on show. A screen's timers thus stop when it is left.
func (e *explorer) forward(msg tea.Msg) tea.Cmd {
	if e.session == nil {
		return nil
	}
	return e.apply(e.tabs[e.tab].Update(e.session.State, msg, e.body()))
}

// prompt returns what is being typed on the screen on show, if anything.
func (e *explorer) prompt() *screen.Prompt {
	if e.session == nil {
		return nil
	}
	if prompter, ok := e.tabs[e.tab].Screen.(screen.Prompter); ok {
		return prompter.Prompt()
	}
	return nil
}

func (e *explorer) busy() bool {
	return e.loading != nil || e.files.job != nil || e.session != nil && e.session.busy()
}

func (e *explorer) tick() tea.Cmd {
	if !e.busy() {
		e.ticks = 0
	}
	if e.ticking || !e.busy() {
		return nil
	}
	e.ticking = true
	return tea.Tick(tickInterval, func(time.Time) tea.Msg { return tickMsg{} })
}

func (e *explorer) showTab(tab int) tea.Cmd {
	e.tab, e.session.Paused = tab, false
	return tea.Batch(e.forward(screen.Changed{}), e.forward(screen.Shown{}))
}

func (e *explorer) mouse(msg tea.MouseMsg) tea.Cmd {
	if !chrome.Fits(e.size.Width, e.size.Height) {
		return nil
	}
	onTitle := msg.Y == 0
	msg.Y--
	switch s := e.session; {
	case e.help != nil:
		e.help.pager.Update(msg)
	case e.loading != nil || e.input != nil:
	case e.question != nil:
		return e.answerQuestion(msg)
	case s == nil || e.prompt() != nil && !input.Clicked(msg):
	case input.Clicked(msg):
		s.notice = screen.Notice{}
		if tab, found := e.tabBar().at(e.size.Width - 1 - msg.X); found && onTitle {
			return e.showTab(tab)
		}
		fallthrough
	default:
		return e.forward(msg)
	}
	return nil
}
