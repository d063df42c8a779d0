// Package steps plays a solver's iterations, one move at a time. It computes
// no fit: every frame is drawn from the events that the engine reported.
package steps

import (
	"time"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/tui/internal/input"
)

// Run is one finished fit, with the account of its iterations.
type Run struct {
	Steps []engine.Step
	Fit   *engine.Fit
	// Lipschitz is L_f: +Inf if the family has no bound, and 0 while it is not known.
	Lipschitz float64

	Names     [2][]string // of the features, safe to print
	ViewNames [2]string
	Truth     [2][]int // the true columns, or nil if they are not known
}

var keys = struct{ stage, iteration, play, speed, ends key.Binding }{
	stage:     key.NewBinding(key.WithKeys("left", "right", "h", "l"), key.WithHelp("←→", "step")),
	iteration: key.NewBinding(key.WithKeys("up", "down", "k", "j"), key.WithHelp("↑↓", "iteration")),
	play:      key.NewBinding(key.WithKeys(" "), key.WithHelp("space", "play")),
	speed:     key.NewBinding(key.WithKeys("-", "_", "+", "="), key.WithHelp("+/-", "speed")),
	ends:      key.NewBinding(key.WithKeys("home", "end", "g", "G"), key.WithHelp("home/end", "start, certificate")),
}

// Keys returns the bindings that Update obeys, the most useful first.
func Keys() []key.Binding {
	return []key.Binding{keys.stage, keys.iteration, keys.play, keys.speed, keys.ends}
}

// TickMsg drives playing and falling bars. The host passes it to Update
// whichever screen is showing.
type TickMsg struct{ tag int }

const (
	frameTime = 2 * time.Second // at speed 0; each further speed halves it
	slowest   = -1
	fastest   = 5

	fallTicks = 8
	fallTick  = 40 * time.Millisecond
)

// Model is the player. It is a value: each method returns the changed player.
type Model struct {
	run Run
	// iteration indexes run.Steps, and is one past them at the certificate.
	iteration, frame int
	playing          bool
	speed            int
	falling          int // ticks until the dropped bars reach zero
	tag              int // of the one tick that is still wanted
}

// New returns a player with nothing to play.
func New() Model { return Model{} }

// SetRun shows a run from its start. Given the same fit again, as when L_f
// arrives late, it keeps its place.
func (m Model) SetRun(run Run) Model {
	if run.Fit != m.run.Fit || len(run.Steps) != len(m.run.Steps) {
		m = m.Pause()
		m.iteration, m.frame = 0, 0
	}
	m.run = run
	return m
}

// Pause stops playing, and with it every timer.
func (m Model) Pause() Model {
	m.playing, m.falling = false, 0
	m.tag++
	return m
}

// Update handles keys, the mouse wheel and TickMsg.
func (m Model) Update(msg tea.Msg) (Model, tea.Cmd) {
	if m.run.Fit == nil {
		return m, nil
	}
	switch msg := msg.(type) {
	case tea.KeyMsg:
		return m.press(msg)
	case tea.MouseMsg:
		switch input.Wheel(msg) {
		case -1:
			return m.Pause().back(), nil
		case 1:
			return m.Pause().forward().schedule()
		}
	case TickMsg:
		if msg.tag != m.tag {
			break
		}
		if m.falling > 0 {
			m.falling--
		} else if m.playing {
			m = m.forward()
		}
		return m.schedule()
	}
	return m, nil
}

func (m Model) press(msg tea.KeyMsg) (Model, tea.Cmd) {
	direction := input.Direction(msg)
	switch {
	case key.Matches(msg, keys.stage) && direction < 0:
		m = m.Pause().back()
	case key.Matches(msg, keys.stage):
		m = m.Pause().forward()
	case key.Matches(msg, keys.iteration):
		m = m.jump(m.iteration + direction)
	case key.Matches(msg, keys.ends):
		m = m.jump(direction * len(m.run.Steps))
	case key.Matches(msg, keys.speed):
		m.speed = max(min(m.speed+direction, fastest), slowest)
	case key.Matches(msg, keys.play) && m.playing:
		m = m.Pause()
	case key.Matches(msg, keys.play) && m.atEnd():
		m = m.jump(0)
		m.playing = !m.atEnd()
	case key.Matches(msg, keys.play):
		m.playing = true
		m = m.forward()
	default:
		return m, nil
	}
	return m.schedule()
}

// schedule asks for the next tick, if anything is moving, and disowns earlier ones.
func (m Model) schedule() (Model, tea.Cmd) {
	m.tag++
	delay, tick := fallTick, TickMsg{m.tag}
	switch {
	case m.falling > 0:
	case m.playing:
		delay = 2 * frameTime >> (m.speed + 1)
	default:
		return m, nil
	}
	return m, tea.Tick(delay, func(time.Time) tea.Msg { return tick })
}

func (m Model) atEnd() bool { return m.iteration == len(m.run.Steps) }

// frames returns the frames of the iteration on show.
func (m Model) frames() []frame {
	if m.atEnd() {
		return []frame{{stage: certificateStage}}
	}
	return framesOf(m.run.Steps[m.iteration])
}

func (m Model) jump(iteration int) Model {
	m = m.Pause()
	m.iteration, m.frame = max(min(iteration, len(m.run.Steps)), 0), 0
	return m
}

func (m Model) forward() Model {
	switch {
	case m.frame+1 < len(m.frames()):
		m.frame++
	case !m.atEnd():
		m.iteration, m.frame = m.iteration+1, 0
	}
	m.playing = m.playing && !m.atEnd()
	if hurried := m.playing && m.speed > 2; m.frames()[m.frame].stage == cutStage && !hurried {
		m.falling = fallTicks
	}
	return m
}

func (m Model) back() Model {
	switch {
	case m.frame > 0:
		m.frame--
	case m.iteration > 0:
		m.iteration--
		m.frame = len(m.frames()) - 1
	}
	return m
}
