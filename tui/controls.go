package tui

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/slider"
)

// setting is one slider's part of the settings.
type setting struct {
	label, meaning string
	// A size has a view. Any other setting has a param, and a scale.
	view  engine.View
	param func(*engine.Settings) *engine.Param
	scale slider.Log
}

var settings = [...]setting{
	{label: "s₁", view: engine.X, meaning: "How many features of X to select. More fit the training samples better, but not always new ones."},
	{label: "s₂", view: engine.Z, meaning: "How many features of Z to select. Each view has a size of its own."},
	{label: "a", meaning: "The weight of X's fit to the outcome. Auto is s₁/(s₁+s₂).",
		param: func(s *engine.Settings) *engine.Param { return &s.Weight[engine.X] }, scale: slider.Log{Min: 1e-3, Max: 100}},
	{label: "b", meaning: "The weight of Z's fit to the outcome. Auto is s₂/(s₁+s₂).",
		param: func(s *engine.Settings) *engine.Param { return &s.Weight[engine.Z] }, scale: slider.Log{Min: 1e-3, Max: 100}},
	{label: "c", meaning: "How hard the two predictions are pulled together; 0 fits each view alone. Auto is 1/(s₁+s₂).",
		param: func(s *engine.Settings) *engine.Param { return &s.Agreement }, scale: slider.Log{Min: 1e-4, Max: 100, Zero: true}},
	{label: "λ", meaning: "The ridge, which shrinks every coefficient. Auto is 0 for a linear outcome, otherwise 0.01.",
		param: func(s *engine.Settings) *engine.Param { return &s.Ridge }, scale: slider.Log{Min: 1e-4, Max: 100, Zero: true}},
}

// slider draws a setting from the session, which alone holds its value.
func (g setting) slider(s *session) slider.Model {
	widest := max(s.study.Data.Views[engine.X].Cols(), s.study.Data.Views[engine.Z].Cols())
	m := slider.Model{Label: g.label, LabelWidth: s.controls.labelWidth, ValueWidth: max(len(strconv.Itoa(widest))+8, 12)}
	if g.param != nil {
		p := *g.param(&s.settings)
		m.Scale, m.Value, m.Auto = g.scale, p.Value, !p.Manual
		return m
	}
	features := s.study.Data.Views[g.view].Cols()
	m.Scale = slider.Integer{Min: max(len(s.settings.Pinned[g.view]), 1), Max: features}
	m.Value, m.Note = float64(s.settings.Size[g.view]), fmt.Sprintf("of %d", features)
	return m
}

// apply sets the setting to a value. The zero Param is its default.
func (g setting) apply(s *session, value engine.Param) (changed bool) {
	next := s.settings
	if g.param != nil {
		*g.param(&next) = value
	} else {
		next.Size[g.view] = int(value.Value)
	}
	return s.set(next)
}

type dragState int

const (
	notDragging dragState = iota
	grabbed               // the button is down, and nothing has changed yet
	dragged
)

// controls is the box of sliders.
type controls struct {
	focus int
	drag  dragState
	// labelWidth is more where λ has to be spelled out.
	labelWidth int
}

func newControls(theme *themes.Theme) controls {
	return controls{labelWidth: max(layout.Width(theme.Spell("λ")), layout.Width("s₁"))}
}

// controlsHeight fits the sliders and their border.
const controlsHeight = len(settings) + 2

// controlsWidth is also that of the performance table, wherever the curves can spare it.
func controlsWidth(size area) int {
	if size.width < 110 {
		return 32
	}
	return min(max(size.width*32/100, performanceWidth), 60)
}

func (c *controls) press(s *session, msg tea.KeyMsg) {
	g := settings[c.focus]
	m := g.slider(s)
	switch {
	case key.Matches(msg, keys.vertical):
		c.focus = max(min(c.focus+way(msg, keys.vertical), len(settings)-1), 0)
	case key.Matches(msg, keys.horizontal):
		g.apply(s, engine.Fixed(m.Step(way(msg, keys.horizontal), false).Value))
	case key.Matches(msg, keys.coarse):
		g.apply(s, engine.Fixed(m.Step(way(msg, keys.coarse), true).Value))
	case key.Matches(msg, keys.zero):
		g.apply(s, engine.Fixed(m.Scale.At(0)))
	case key.Matches(msg, keys.auto):
		g.apply(s, engine.Param{})
	case key.Matches(msg, keys.enter, keys.number):
		s.prompt = newPrompt(string(msg.Runes), "Type a value for "+g.label+", or auto.", nil, func(text string) error {
			switch text = strings.TrimSpace(text); {
			case text == "":
			case strings.EqualFold(text, "auto"):
				g.apply(s, engine.Param{})
			default:
				typed, err := m.Type(text)
				if err != nil {
					return err
				}
				g.apply(s, engine.Fixed(typed.Value))
			}
			return nil
		})
	}
}

// point handles the mouse for a box drawn in that area, and reports whether it was meant for the box.
func (c *controls) point(s *session, msg tea.MouseMsg, box area) bool {
	x, row, width := msg.X-box.x-1, msg.Y-box.y-1, box.width-2
	onSlider := box.holds(msg) && 0 <= row && row < len(settings)
	switch {
	case msg.Action == tea.MouseActionRelease:
		c.drag = notDragging
		return false
	case msg.Action == tea.MouseActionMotion && c.drag != notDragging:
	case onSlider && clicked(msg):
		if c.focus = row; !settings[row].slider(s).OnTrack(x, width) {
			return true
		}
		c.drag = grabbed
	case onSlider && scrolled(msg, 0) != 0:
		c.focus, c.drag = row, notDragging
		settings[row].apply(s, engine.Fixed(settings[row].slider(s).Step(-scrolled(msg, 0), false).Value))
		return true
	default:
		return false
	}
	g := settings[c.focus]
	if g.apply(s, engine.Fixed(g.slider(s).Drag(x, width).Value)) {
		if c.drag == dragged {
			s.amend()
		}
		c.drag = dragged
	}
	return true
}

// view draws the sliders, and in any room below them what the chosen one means.
func (c *controls) view(s *session, theme *themes.Theme, box area, focused bool) string {
	lines := make([]string, len(settings))
	for k, g := range settings {
		m := g.slider(s)
		lines[k] = m.View(theme, box.width-2, focused && k == c.focus)
		if focused && k == c.focus && s.prompt != nil {
			track := box.width - 2 - m.ValueWidth
			lines[k] = layout.Pad(lines[k], track) + s.prompt.view(theme, m.ValueWidth)
		}
	}
	meaning := paragraph(theme.Muted.Render(settings[c.focus].meaning), box.width)
	if box.height-controlsHeight > len(meaning) && focused {
		lines = append(append(lines, ""), meaning...)
	}
	var unusual []string
	if s.settings.Solver != engine.Refined {
		unusual = append(unusual, string(s.settings.Solver)+" solver")
	}
	if s.settings.Scale != engine.ScaleStandard {
		unusual = append(unusual, "scale "+string(s.settings.Scale))
	}
	if s.blend != nil {
		unusual = append(unusual, fmt.Sprintf("tuned blend %.2f X + %.2f Z", s.blend.Weight[engine.X], s.blend.Weight[engine.Z]))
	}
	return box.lines(theme, layout.Box{Title: "Settings", Footer: strings.Join(unusual, " · ")}, lines)
}
