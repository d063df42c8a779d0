package learn

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/safefile"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/chrome"
	"github.com/gpna/gpna/tui/internal/lab"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/screen"
	"github.com/gpna/gpna/tui/internal/terminal"
)

// Options say where the course opens.
type Options struct {
	Lesson int // a place in Catalogue, or Contents
	Seed   uint64
	Set    []string // each NAME=VALUE, for one of that lesson's controls
}

// SettingError is a setting that the lesson cannot take.
type SettingError struct{ error }

// Run takes over the terminal, and shows the course without an explorer around it.
// A simulated study stands in for the user's. Afterwards it prints each command that was asked for.
func Run(ctx context.Context, out io.Writer, look themes.Options, o Options) error {
	room, err := newClassroom(ctx, o)
	if err != nil {
		return err
	}
	defer room.worker.Close()
	err = terminal.Run(ctx, out, look, func(theme *themes.Theme) tea.Model {
		room.theme = theme
		return room
	})
	for _, command := range Handed(room.course) {
		fmt.Fprintln(out, command)
	}
	return cmp.Or(err, room.state.Latest.Crash)
}

// classroom is the least shell that the course needs.
type classroom struct {
	course *course
	state  screen.State
	worker *worker.Worker
	asked  string // the key of the task that the worker has

	theme         *themes.Theme
	width, height int
	help          bool
	notice        screen.Notice // until the next key
}

func newClassroom(ctx context.Context, o Options) (*classroom, error) {
	st, design, err := lab.Study(ctx, o.Seed)
	if err != nil {
		return nil, err
	}
	r := &classroom{course: newCourse(o.Seed, true)}
	r.state.Opened, r.state.Latest = &screen.Opened{Study: st, Design: design}, &worker.Snapshot{}
	if r.state.Settings, err = (engine.Settings{Size: [2]int{lab.StudySize, lab.StudySize}}).Resolve(st.Data); err != nil {
		return nil, err
	}
	r.state.Procedure.Settings = r.state.Settings
	if err := r.course.openAt(r.state, o.Lesson, o.Set); err != nil {
		return nil, err
	}
	r.worker = worker.Start(ctx, design, worker.Options{})
	r.submit()
	return r, nil
}

// wanted returns the key of the task that the course would ask for, if any.
func (r *classroom) wanted() string {
	if c := r.course; c.current != Contents && c.page().wants(r.state) {
		return c.page().lesson.task(r.state).key
	}
	return ""
}

func (r *classroom) submit() {
	request := r.state.Request()
	r.course.Ask(r.state, &request)
	r.asked = r.wanted()
	r.worker.Submit(request)
}

func (r *classroom) Init() tea.Cmd { return r.listen }

func (r *classroom) listen() tea.Msg {
	if snapshot, open := <-r.worker.Snapshots(); open {
		return snapshot
	}
	return nil
}

var (
	tabKey   = screen.Key{Names: []string{"tab", "shift+tab"}}
	themeKey = screen.Key{Label: "t", Short: "theme", Long: "the next theme", Names: []string{"t"}}
	helpKey  = screen.Key{Label: "?", Short: "help", Long: "this help", Names: []string{"?", "f1"}}
	quitKey  = screen.Key{Label: "q", Short: "quit", Long: "quit", Names: []string{"q"}}
)

// body is the area between the title and the keys.
func (r *classroom) body() screen.Area { return screen.Area{Width: r.width, Height: r.height - 2} }

func (r *classroom) Update(msg tea.Msg) (_ tea.Model, cmd tea.Cmd) {
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		r.width, r.height = msg.Width, msg.Height
	case terminal.ThemeMsg:
		r.theme = msg.Replace(r.theme)
	case *worker.Snapshot:
		if r.state.Latest, cmd = msg, r.listen; msg.Crash != nil {
			return r, tea.Quit
		}
		r.send(screen.Changed{})
	case tea.KeyMsg:
		cmd = r.press(msg)
	case tea.MouseMsg:
		if mouse := msg; !r.help && chrome.Fits(r.width, r.height) {
			mouse.Y--
			cmd = r.send(mouse)
		}
	default:
		cmd = r.send(msg)
	}
	if r.wanted() != r.asked {
		r.submit()
	}
	return r, cmd
}

func (r *classroom) press(msg tea.KeyMsg) tea.Cmd {
	r.notice = screen.Notice{}
	switch fits := chrome.Fits(r.width, r.height); {
	case r.course.prompt != nil && fits:
		return r.send(msg)
	case quitKey.Is(msg):
		return tea.Quit
	case !fits:
	case r.help || helpKey.Is(msg):
		r.help = !r.help
	case themeKey.Is(msg):
		r.theme = r.theme.Next()
		r.notice = screen.Tell("Theme: %s", r.theme.Name)
	case tabKey.Direction(msg) > 0:
		return r.send(tea.KeyMsg{Type: tea.KeyPgDown})
	case tabKey.Direction(msg) < 0:
		return r.send(tea.KeyMsg{Type: tea.KeyPgUp})
	case len(msg.Runes) == 1 && msg.Runes[0] >= '1' && msg.Runes[0] <= '9' && r.course.current == Contents:
		r.course.open(int(msg.Runes[0] - '1'))
	default:
		return r.send(msg)
	}
	return nil
}

func (r *classroom) send(msg tea.Msg) tea.Cmd {
	switch action := r.course.Update(r.state, msg, r.body()).(type) {
	case screen.Command:
		return tea.Cmd(action)
	case screen.SaveFile:
		return func() tea.Msg {
			path, err := safefile.WriteNew(action.Name, action.Write)
			if err != nil {
				return screen.Failure(err)
			}
			return screen.Tell("Saved the screen as %s.", path)
		}
	case screen.Notice:
		r.notice = action
	}
	return nil
}

func (r *classroom) View() string {
	if notice, small := chrome.TooSmall(r.theme, r.width, r.height); small {
		return notice
	}
	title := " " + r.theme.Accent.Render("gpna teach")
	if k := r.course.current; k != Contents {
		title += "  " + r.theme.Title.Render(fmt.Sprintf("%d. %s", k+1, r.course.page().Title))
	}
	body := r.course.View(r.state, r.theme, r.body())
	if r.help {
		body = r.body().Lines(r.theme, layout.Box{Title: "Keys and terms", Footer: "press any key to go back"}, r.helpLines())
	}
	return layout.Column(layout.Cell(r.theme, title, r.width), body, r.footer())
}

func (r *classroom) footer() string {
	switch {
	case r.course.prompt != nil:
		return layout.Cell(r.theme, " "+r.theme.Warning.Render(r.course.prompt.Hint), r.width)
	case r.notice.Bad:
		return layout.Cell(r.theme, " "+r.theme.Bad.Render(r.notice.Text), r.width)
	case r.notice.Text != "":
		return layout.Cell(r.theme, " "+r.theme.Warning.Render(r.notice.Text), r.width)
	}
	bindings := func(keys ...screen.Key) (list []key.Binding) {
		for _, k := range keys {
			list = append(list, key.NewBinding(key.WithKeys(k.Names...), key.WithHelp(k.Label, k.Short)))
		}
		return list
	}
	return chrome.KeyLine(r.theme, r.width, bindings(r.course.Keys(r.state)...), bindings(helpKey, quitKey))
}

func (r *classroom) helpLines() (lines []string) {
	const labelWidth = 14
	add := func(label, text string) {
		lines = append(lines, layout.PadLeft(r.theme.Accent.Render(label), labelWidth)+"  "+layout.Truncate(r.theme, r.theme.Text.Render(text), r.width-labelWidth-4))
	}
	for _, k := range append(r.course.Keys(r.state), screen.Back.Saying("", "close the question, or go to the contents"), themeKey, quitKey) {
		add(k.Label, k.Long)
	}
	lines = append(lines, "")
	for _, term := range r.course.Terms(r.state) {
		add(term.Name, term.Meaning)
	}
	return lines
}
