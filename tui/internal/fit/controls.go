package fit

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/input"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/screen"
	"github.com/gpna/gpna/tui/internal/slider"
)

// controls is the box of sliders. Their values are the state's.
type controls struct {
	main, more []setting
	expanded   bool // the further ones are on show
	focus      int
	prompt     *screen.Prompt // a value being typed, or nil
	// dragging is set while the button holds a knob, and drags counts how often it has.
	dragging bool
	drags    int
	// top and labelWidth are those of the last view, which is what the mouse points at.
	top, labelWidth int
}

// controlsHeight fits the paper's five sliders, the line about the others, and a border. Further ones scroll.
const controlsHeight = 8

func (c *controls) settings() []setting {
	if c.expanded {
		return slices.Concat(c.main, c.more)
	}
	return c.main
}

func (c *controls) chosen() setting { return c.settings()[c.focus] }

// release ends any typing or drag.
func (c *controls) release() { c.prompt, c.dragging = nil, false }

func (c *controls) onLast() bool { return c.focus == len(c.settings())-1 }

func (c *controls) toggleMore() {
	if c.expanded = !c.expanded; c.expanded {
		c.focus, c.top = len(c.main), len(c.main)
	} else {
		c.focus = min(c.focus, len(c.main)-1)
	}
}

func (c *controls) slider(s screen.State, k int) slider.Model {
	m := c.settings()[k].slider(s)
	m.LabelWidth = c.labelWidth
	for _, v := range s.Views() {
		m.ValueWidth = max(m.ValueWidth, len("0.50 auto "), len(strconv.Itoa(s.Study.Data.View(v).Cols()))+len("10 of  "))
	}
	return m
}

func (c *controls) press(s screen.State, msg tea.KeyMsg) screen.Action {
	c.dragging = false
	switch m, g := c.slider(s, c.focus), c.chosen(); {
	case c.prompt != nil:
		return c.pressInPrompt(s, msg)
	case screen.Adjust.Is(msg) || screen.Leap.Is(msg):
		return g.set(s, engine.Fixed(m.Step(input.Direction(msg), screen.Leap.Is(msg)).Value))
	case screen.Auto.Is(msg):
		return g.set(s, engine.Param{})
	case screen.Enter.Is(msg) && g.symbol == "": // a switch
		return g.set(s, engine.Fixed(1-m.Value))
	case screen.Enter.Is(msg):
		c.prompt = screen.NewPrompt("", "Type a value for "+g.symbol+", or auto.")
	default:
		c.focus = max(min(c.focus+screen.Scrolled(msg, len(c.main)), len(c.settings())-1), 0)
	}
	return nil
}

func (c *controls) pressInPrompt(s screen.State, msg tea.KeyMsg) screen.Action {
	switch text := strings.TrimSpace(c.prompt.Text()); {
	case !screen.Enter.Is(msg) && !screen.Back.Is(msg):
		c.prompt.Edit(msg)
	case screen.Back.Is(msg) || text == "":
		c.prompt = nil
	case strings.EqualFold(text, "auto"):
		c.prompt = nil
		return c.chosen().set(s, engine.Param{})
	default:
		typed, err := c.slider(s, c.focus).Type(text)
		if err != nil {
			return screen.Failure(err)
		}
		c.prompt = nil
		return c.chosen().set(s, engine.Fixed(typed.Value))
	}
	return nil
}

// takes reports whether the mouse is meant for a box drawn in that area.
func (c *controls) takes(msg tea.MouseMsg, box screen.Area) bool {
	if c.dragging && msg.Action == tea.MouseActionMotion {
		return true
	}
	return box.Holds(msg) && msg.Y > box.Y && (input.Clicked(msg) || input.Wheel(msg) != 0)
}

func (c *controls) mouse(s screen.State, msg tea.MouseMsg, box screen.Area) screen.Action {
	if msg.Action != tea.MouseActionMotion {
		c.release()
	}
	if row := c.top + msg.Y - box.Y - 1; !c.dragging {
		if row == len(c.main) && !c.expanded && input.Clicked(msg) {
			c.toggleMore()
			return nil
		}
		if row >= len(c.settings()) {
			return nil
		}
		c.focus = row
	}
	x, width, m := msg.X-box.X-1, box.Width-2, c.slider(s, c.focus)
	switch {
	case c.dragging:
	case msg.Y == box.Y+box.Height-1: // the border, which scrolls to the next slider
		return nil
	case input.Wheel(msg) != 0:
		return c.chosen().set(s, engine.Fixed(m.Step(-input.Wheel(msg), false).Value))
	case m.OnTrack(x, width):
		c.dragging, c.drags = true, c.drags+1
	default:
		return nil
	}
	action := c.chosen().set(s, engine.Fixed(m.Drag(x, width).Value))
	if change, ok := action.(screen.ChangeSettings); ok {
		change.Gesture = c.drags
		return change
	}
	return action
}

// view draws the sliders, and in any room below them what the chosen one means.
func (c *controls) view(s screen.State, theme *themes.Theme, box screen.Area, focused bool) string {
	settings := c.settings()
	labels := make([]string, len(settings))
	c.labelWidth = 0
	for k, g := range settings {
		labels[k] = layout.Pad(theme.Spell(g.symbol), max(layout.Width(theme.Spell(g.symbol)), 2)) + " " + theme.Spell(g.name)
		c.labelWidth = min(max(c.labelWidth, layout.Width(labels[k])), box.Width*2/5)
	}
	var lines []string
	for k := range settings {
		m := c.slider(s, k)
		m.Label = labels[k]
		line := m.View(theme, box.Width-2, focused && k == c.focus)
		if k == c.focus && c.prompt != nil {
			line = layout.Pad(line, box.Width-2-m.ValueWidth) + c.prompt.View(theme, m.ValueWidth)
		}
		lines = append(lines, line)
	}
	if !c.expanded {
		lines = append(lines, "  "+theme.Accent.Render(screen.More.Label)+theme.Muted.Render("  more: "+c.moreWords(s, box.Width-13)))
	}
	frame, room := layout.Box{Title: "Settings", Footer: unusual(s.Settings)}, min(box.Height-2, len(lines))
	c.top = max(min(c.top, c.focus, len(lines)-room), c.focus-room+1)
	if below := len(lines) - c.top - room; below > 0 {
		frame.FooterNote = fmt.Sprintf("%s %d more", theme.Glyphs.Down, below)
	}
	if s.OnRecommendation() {
		frame.Note = "recommended"
	}
	lines = lines[c.top : c.top+room]
	if focused && c.explains(box) {
		lines = append(append(lines, ""), screen.Paragraph(theme.Muted.Render(c.chosen().meaning), box.Width)...)
	}
	return box.Lines(theme, frame, lines)
}

// explains reports whether a box has room for the chosen slider's meaning, after the line about the others and an empty one.
func (c *controls) explains(box screen.Area) bool {
	return len(c.settings())+2+len(screen.Paragraph(c.chosen().meaning, box.Width)) <= box.Height-2
}

// moreWords gives the values of as many of the further settings as fit.
func (c *controls) moreWords(s screen.State, width int) (text string) {
	for _, g := range c.more {
		m := g.slider(s)
		longer := strings.TrimPrefix(text+", "+g.name+" "+m.Scale.Format(m.Value), ", ")
		if layout.Width(longer) > width && text != "" {
			break
		}
		text = longer
	}
	return text
}

// unusual names the settings that have no slider, where they are not the default.
func unusual(s engine.Settings) string {
	var notes []string
	if s.Solver != engine.Refined {
		notes = append(notes, string(s.Solver)+" solver")
	}
	if s.Scale != engine.ScaleStandard {
		notes = append(notes, "scale "+string(s.Scale))
	}
	return strings.Join(notes, " · ")
}
