package tui

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/chrome"
	"github.com/gpna/gpna/tui/internal/input"
	"github.com/gpna/gpna/tui/internal/terminal"
)

// explorer is the bubbletea model.
type explorer struct {
	ctx     context.Context
	cancel  context.CancelFunc
	options Options
	theme   *themes.Theme
	size    area

	source  source
	session *session // nil until a study has opened
	tabs    []tab
	tab     int

	// Each of these takes the screens' place while it is not nil.
	help     *pager
	loading  *fileTask
	question *question

	files writer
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
	e := &explorer{options: o, source: source{sample: o.Sample, files: o.Files, start: o.Start}}
	e.ctx, e.cancel = context.WithCancel(ctx)
	return e
}

// close ends all the work in the background, and returns what was on screen.
func (e *explorer) close() (result Result) {
	e.cancel()
	if e.session != nil {
		e.session.worker.Close()
		result.Fit = e.session.result()
	}
	result.Written = e.files.close()
	return result
}

// begin replaces the session.
func (e *explorer) begin(o *opened) tea.Cmd {
	var closing tea.Cmd
	if old := e.session; old != nil {
		closing = func() tea.Msg { old.worker.Close(); return nil }
	}
	e.session, e.tab = newSession(e.ctx, o), 0
	e.files.wanted = nil
	e.tabs = newTabs(o)
	return tea.Batch(closing, e.session.listen())
}

func (e *explorer) Init() tea.Cmd { return tea.Batch(e.load(e.source), e.tick()) }

func (e *explorer) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	cmd := e.handle(msg)
	if e.session != nil {
		e.session.tags = e.tags()
		cmd = tea.Batch(cmd, e.forward(changedMsg{}))
		e.session.submit(e.tabs[e.tab].screen)
	}
	return e, tea.Batch(cmd, e.writeIfSettled(), e.tick())
}

func (e *explorer) handle(msg tea.Msg) tea.Cmd {
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		e.size = area{width: msg.Width, height: msg.Height}
	case terminal.ThemeMsg:
		e.theme = msg.Replace(e.theme)
	case tea.KeyMsg:
		return e.press(msg)
	case tea.MouseMsg:
		return e.mouse(msg)
	case tickMsg:
		e.ticks, e.ticking = e.ticks+1, false
		if e.session != nil && e.session.stale() {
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
	if action := e.tabs[e.tab].update(e.session.state, msg, e.body()); action != nil {
		return action.applyTo(e.session)
	}
	return nil
}

// prompt returns what is being typed on the screen on show, if anything.
func (e *explorer) prompt() *prompt {
	if e.session == nil {
		return nil
	}
	if screen, ok := e.tabs[e.tab].screen.(prompter); ok {
		return screen.openPrompt()
	}
	return nil
}

func (e *explorer) tags() map[worker.Feature]tag {
	tags := map[worker.Feature]tag{}
	for _, tab := range e.tabs {
		if screen, ok := tab.screen.(tagger); ok {
			maps.Copy(tags, screen.tags(e.session.state))
		}
	}
	return tags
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

func (e *explorer) press(msg tea.KeyMsg) tea.Cmd {
	s := e.session
	if s != nil {
		s.notice = notice{}
	}
	small := !chrome.Fits(e.size.width, e.size.height)
	switch {
	case small && !key.Matches(msg, keys.quit):
	case !small && e.prompt() != nil:
		return e.forward(msg)
	case !small && e.question != nil && e.question.Finding():
		return e.answerQuestion(msg)
	case key.Matches(msg, keys.quit) && (e.help == nil || small):
		return e.quit()
	case key.Matches(msg, keys.theme):
		e.theme = e.theme.Next()
		if s != nil {
			s.notice = tell("Theme: %s", e.theme.Name)
		}
	case e.help != nil && key.Matches(msg, keys.help, keys.back, keys.quit):
		e.help = nil
	case e.help != nil:
		e.help.update(msg)
	case key.Matches(msg, keys.help):
		e.help = &pager{}
	case e.loading != nil:
		if key.Matches(msg, keys.back) && s != nil {
			e.loading.cancel()
			e.loading = nil
		}
	case e.question != nil:
		return e.answerQuestion(msg)
	case s != nil:
		return e.command(msg)
	}
	return nil
}

// command obeys a key that was pressed on one of the screens.
func (e *explorer) command(msg tea.KeyMsg) tea.Cmd {
	s, named := e.session, slices.IndexFunc(e.tabs, func(t tab) bool { return t.key == msg.String() })
	switch {
	case key.Matches(msg, keys.screen):
		return e.show((e.tab + direction(msg, keys.screen) + len(e.tabs)) % len(e.tabs))
	case named >= 0:
		return e.show(named)
	case key.Matches(msg, keys.undo):
		s.undo()
	case key.Matches(msg, keys.redo):
		s.redo()
	case key.Matches(msg, keys.suggestion):
		s.useSuggestion()
	case key.Matches(msg, keys.exchanges):
		s.toggleExchanges()
	case key.Matches(msg, keys.write):
		e.want(saveModel)
	case key.Matches(msg, keys.report):
		e.want(saveReport)
	case key.Matches(msg, keys.open):
		e.askToOpen()
	case key.Matches(msg, keys.back) && e.files.pending():
		e.files.abandon()
		s.notice = tell("Cancelled the writing.")
	case key.Matches(msg, keys.back) && !e.screenTakes(msg):
		s.paused = !s.paused && s.busy()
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
	e.files.thenQuit, e.session.paused = true, false
	e.session.notice = tell("Quitting once the files are written. Press q again to quit without them, or escape to stay.")
	return nil
}

func (e *explorer) screenTakes(msg tea.KeyMsg) bool {
	return key.Matches(msg, e.tabs[e.tab].keys()...)
}

func (e *explorer) show(tab int) tea.Cmd {
	e.tab, e.session.paused = tab, false
	return e.forward(shownMsg{})
}

func (e *explorer) mouse(msg tea.MouseMsg) tea.Cmd {
	if !chrome.Fits(e.size.width, e.size.height) {
		return nil
	}
	onTitle := msg.Y == 0
	msg.Y--
	switch s := e.session; {
	case e.help != nil:
		e.help.update(msg)
	case e.loading != nil:
	case e.question != nil:
		return e.answerQuestion(msg)
	case s == nil || e.prompt() != nil && !input.Clicked(msg):
	case input.Clicked(msg):
		s.notice = notice{}
		if tab, found := e.tabBar().at(e.size.width - 1 - msg.X); found && onTitle {
			return e.show(tab)
		}
		fallthrough
	default:
		return e.forward(msg)
	}
	return nil
}
