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

// controls is the box of sliders. Their values are the state's.
type controls struct {
	settings []setting
	focus    int
	prompt   *prompt // a value being typed, or nil
	// dragging is set while the button holds a knob, and drags counts how often it has.
	dragging bool
	drags    int
	// top and labelWidth are those of the last view, which is what the mouse points at.
	top, labelWidth int
}

func newControls(o *opened) controls { return controls{settings: settingsOf(o)} }

// controlsHeight fits the sliders of two views, and their border. Further ones scroll.
const controlsHeight = 9

// controlsWidth is also that of the performance table, wherever the curves can spare it.
func controlsWidth(o *opened, size area) int {
	switch {
	case size.width >= 110:
		return min(max(size.width*32/100, performanceWidth), 60)
	case o.study.NumViews() > 2:
		return 36 // the labels name their views
	}
	return 32
}

func (c *controls) openPrompt() *prompt { return c.prompt }

// release ends any typing or drag.
func (c *controls) release() { c.prompt, c.dragging = nil, false }

func (c *controls) onLast() bool { return c.focus == len(c.settings)-1 }

func (c *controls) slider(s state, k int) slider.Model {
	m := c.settings[k].slider(s.settings)
	m.Label, m.LabelWidth, m.ValueWidth = c.settings[k].label, c.labelWidth, 12
	for _, v := range s.views() {
		m.ValueWidth = max(m.ValueWidth, len(strconv.Itoa(s.study.Data.View(v).Cols()))+8)
	}
	return m
}

// change sets the chosen slider's value. The zero Param is its default.
func (c *controls) change(s state, value engine.Param) changeSettings {
	return changeSettings{to: c.settings[c.focus].with(s.settings, value)}
}

func (c *controls) press(s state, msg tea.KeyMsg) action {
	c.dragging = false
	switch m := c.slider(s, c.focus); {
	case c.prompt != nil:
		return c.pressInPrompt(s, msg)
	case key.Matches(msg, keys.vertical):
		c.focus = max(min(c.focus+input.Direction(msg), len(c.settings)-1), 0)
	case key.Matches(msg, keys.horizontal, keys.coarse):
		return c.change(s, engine.Fixed(m.Step(input.Direction(msg), key.Matches(msg, keys.coarse)).Value))
	case key.Matches(msg, keys.zero):
		return c.change(s, engine.Fixed(m.Scale.At(0)))
	case key.Matches(msg, keys.auto):
		return c.change(s, engine.Param{})
	case key.Matches(msg, keys.enter, keys.number):
		c.prompt = newPrompt(string(msg.Runes), "Type a value for "+m.Label+", or auto.")
	}
	return nil
}

func (c *controls) pressInPrompt(s state, msg tea.KeyMsg) action {
	switch text := strings.TrimSpace(c.prompt.text()); {
	case !key.Matches(msg, keys.enter, keys.back):
		c.prompt.edit(msg)
	case key.Matches(msg, keys.back) || text == "":
		c.prompt = nil
	case strings.EqualFold(text, "auto"):
		c.prompt = nil
		return c.change(s, engine.Param{})
	default:
		typed, err := c.slider(s, c.focus).Type(text)
		if err != nil {
			return failure(err)
		}
		c.prompt = nil
		return c.change(s, engine.Fixed(typed.Value))
	}
	return nil
}

// takes reports whether the mouse is meant for a box drawn in that area.
func (c *controls) takes(msg tea.MouseMsg, box area) bool {
	if c.dragging && msg.Action == tea.MouseActionMotion {
		return true
	}
	return box.holds(msg) && msg.Y > box.y && (input.Clicked(msg) || input.Wheel(msg) != 0) && c.rowAt(msg, box) < len(c.settings)
}

func (c *controls) rowAt(msg tea.MouseMsg, box area) int { return c.top + msg.Y - box.y - 1 }

func (c *controls) mouse(s state, msg tea.MouseMsg, box area) action {
	x, width, taken := msg.X-box.x-1, box.width-2, c.takes(msg, box)
	if msg.Action != tea.MouseActionMotion {
		c.release()
	}
	if !taken {
		return nil
	}
	if !c.dragging {
		c.focus = c.rowAt(msg, box)
	}
	m := c.slider(s, c.focus)
	switch {
	case c.dragging:
	case msg.Y == box.y+box.height-1: // the border, which scrolls to the next slider
		return nil
	case input.Wheel(msg) != 0:
		return c.change(s, engine.Fixed(m.Step(-input.Wheel(msg), false).Value))
	case m.OnTrack(x, width):
		c.dragging, c.drags = true, c.drags+1
	default:
		return nil
	}
	change := c.change(s, engine.Fixed(m.Drag(x, width).Value))
	change.gesture = gesture{c, c.drags}
	return change
}

// labels names each slider, and with more than two views its view as well.
func (c *controls) labels(s state, theme *themes.Theme, width int) (labels []string, widest int) {
	for _, g := range c.settings {
		label := theme.Spell(g.label)
		if g.view != noView && s.study.NumViews() > 2 {
			label += " " + layout.Truncate(theme, theme.OfView(g.view).Render(s.viewName(g.view)), width/4-2)
		}
		labels, widest = append(labels, label), max(widest, layout.Width(label))
	}
	return labels, widest
}

// view draws the sliders, and in any room below them what the chosen one means.
func (c *controls) view(s state, theme *themes.Theme, box area, focused bool) string {
	var labels, lines []string
	labels, c.labelWidth = c.labels(s, theme, box.width)
	room := min(box.height-2, len(c.settings))
	c.top = max(min(c.top, c.focus, len(c.settings)-room), c.focus-room+1)
	for k := c.top; k < c.top+room; k++ {
		m := c.slider(s, k)
		m.Label = labels[k]
		line := m.View(theme, box.width-2, focused && k == c.focus)
		if k == c.focus && c.prompt != nil {
			line = layout.Pad(line, box.width-2-m.ValueWidth) + c.prompt.view(theme, m.ValueWidth)
		}
		lines = append(lines, line)
	}
	meaning := paragraph(theme.Muted.Render(c.settings[c.focus].meaning), box.width)
	if box.height-2-room > len(meaning) && focused {
		lines = append(append(lines, ""), meaning...)
	}

	var footer []string
	if below := len(c.settings) - c.top - room; below > 0 {
		footer = append(footer, fmt.Sprintf("%s %d more", theme.Glyphs.Down, below))
	}
	if s.settings.Solver != engine.Refined {
		footer = append(footer, string(s.settings.Solver)+" solver")
	}
	if s.noExchanges {
		footer = append(footer, "exchanges off: "+keys.exchanges.Help().Key)
	}
	if s.settings.Scale != engine.ScaleStandard {
		footer = append(footer, "scale "+string(s.settings.Scale))
	}
	return box.lines(theme, layout.Box{Title: "Settings", Footer: strings.Join(footer, " · ")}, lines)
}
