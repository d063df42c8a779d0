package tui

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/input"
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

// slider draws a setting from the state, which alone holds its value.
func (g setting) slider(s state, labelWidth int) slider.Model {
	widest := max(s.study.Data.Views[engine.X].Cols(), s.study.Data.Views[engine.Z].Cols())
	m := slider.Model{Label: g.label, LabelWidth: labelWidth, ValueWidth: max(len(strconv.Itoa(widest))+8, 12)}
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

// change sets the setting to a value. The zero Param is its default.
func (g setting) change(s state, value engine.Param) changeSettings {
	next := s.settings
	if g.param != nil {
		*g.param(&next) = value
	} else {
		next.Size[g.view] = int(value.Value)
	}
	return changeSettings{to: next}
}

// controls is the box of sliders.
type controls struct {
	focus  int
	prompt *prompt // a value being typed, or nil
	// dragging is set while the button holds a knob, and drags counts how often it has.
	dragging bool
	drags    int
	// labelWidth is that of the last view: more where λ has to be spelled out.
	labelWidth int
}

func (c *controls) openPrompt() *prompt { return c.prompt }

// release ends any typing or drag.
func (c *controls) release() { c.prompt, c.dragging = nil, false }

// controlsHeight fits the sliders and their border.
const controlsHeight = len(settings) + 2

// controlsWidth is also that of the performance table, wherever the curves can spare it.
func controlsWidth(size area) int {
	if size.width < 110 {
		return 32
	}
	return min(max(size.width*32/100, performanceWidth), 60)
}

func (c *controls) press(s state, msg tea.KeyMsg) action {
	c.dragging = false
	g := settings[c.focus]
	m := g.slider(s, c.labelWidth)
	switch {
	case c.prompt != nil:
		return c.pressInPrompt(s, msg)
	case key.Matches(msg, keys.vertical):
		c.focus = max(min(c.focus+direction(msg, keys.vertical), len(settings)-1), 0)
	case key.Matches(msg, keys.horizontal, keys.coarse):
		return g.change(s, engine.Fixed(m.Step(input.Direction(msg), key.Matches(msg, keys.coarse)).Value))
	case key.Matches(msg, keys.zero):
		return g.change(s, engine.Fixed(m.Scale.At(0)))
	case key.Matches(msg, keys.auto):
		return g.change(s, engine.Param{})
	case key.Matches(msg, keys.enter, keys.number):
		c.prompt = newPrompt(string(msg.Runes), "Type a value for "+g.label+", or auto.")
	}
	return nil
}

func (c *controls) pressInPrompt(s state, msg tea.KeyMsg) action {
	g, text := settings[c.focus], strings.TrimSpace(c.prompt.text())
	switch {
	case !key.Matches(msg, keys.enter, keys.back):
		c.prompt.edit(msg)
	case key.Matches(msg, keys.back) || text == "":
		c.prompt = nil
	case strings.EqualFold(text, "auto"):
		c.prompt = nil
		return g.change(s, engine.Param{})
	default:
		typed, err := g.slider(s, c.labelWidth).Type(text)
		if err != nil {
			return failure(err)
		}
		c.prompt = nil
		return g.change(s, engine.Fixed(typed.Value))
	}
	return nil
}

// takes reports whether the mouse is meant for a box drawn in that area.
func (c *controls) takes(msg tea.MouseMsg, box area) bool {
	if c.dragging && msg.Action == tea.MouseActionMotion {
		return true
	}
	row := msg.Y - box.y - 1
	return box.holds(msg) && 0 <= row && row < len(settings) && (input.Clicked(msg) || input.Wheel(msg) != 0)
}

func (c *controls) mouse(s state, msg tea.MouseMsg, box area) action {
	x, width, taken := msg.X-box.x-1, box.width-2, c.takes(msg, box)
	if msg.Action != tea.MouseActionMotion {
		c.release()
	}
	if !taken {
		return nil
	}
	if !c.dragging {
		c.focus = msg.Y - box.y - 1
	}
	g := settings[c.focus]
	m := g.slider(s, c.labelWidth)
	switch {
	case c.dragging:
	case input.Wheel(msg) != 0:
		return g.change(s, engine.Fixed(m.Step(-input.Wheel(msg), false).Value))
	case m.OnTrack(x, width):
		c.dragging, c.drags = true, c.drags+1
	default:
		return nil
	}
	change := g.change(s, engine.Fixed(m.Drag(x, width).Value))
	change.gesture = gesture{c, c.drags}
	return change
}

// view draws the sliders, and in any room below them what the chosen one means.
func (c *controls) view(s state, theme *themes.Theme, box area, focused bool) string {
	c.labelWidth = max(layout.Width(theme.Spell("λ")), layout.Width("s₁"))
	lines := make([]string, len(settings))
	for k, g := range settings {
		m := g.slider(s, c.labelWidth)
		lines[k] = m.View(theme, box.width-2, focused && k == c.focus)
		if focused && k == c.focus && c.prompt != nil {
			track := box.width - 2 - m.ValueWidth
			lines[k] = layout.Pad(lines[k], track) + c.prompt.view(theme, m.ValueWidth)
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
