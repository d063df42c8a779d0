// Package slider is a labelled track with a knob. It binds no keys: its owner
// decides which slider has the focus and what moves it.
package slider

import (
	"math"
	"strconv"
	"strings"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
)

// Model is one slider. It is a value: each move returns the moved slider.
type Model struct {
	Label string
	Scale Scale
	Value float64
	// Auto marks a value that follows a rule, which is the owner's to apply.
	// Any move clears it.
	Auto bool
	Note string // follows the value, such as "of 500"; Auto shows "auto" instead

	// LabelWidth and ValueWidth are the cells before and after the track. They
	// line up a stack of sliders, and keep the track still while the value changes.
	LabelWidth, ValueWidth int
}

// Step moves by fine or coarse steps; negative ones go down.
func (m Model) Step(steps int, coarse bool) Model {
	return m.set(m.Scale.Step(m.Value, steps, coarse))
}

// Type sets the value from typed text, which may have a decimal comma. An
// error says what to type instead, and comes with the slider unchanged.
func (m Model) Type(text string) (Model, error) {
	value, err := strconv.ParseFloat(decimalPoint(strings.TrimSpace(text)), 64)
	if err != nil {
		value = math.NaN() // which no scale allows, so the scale words the error
	}
	if err := m.Scale.Check(value); err != nil {
		return m, err
	}
	return m.set(math.Abs(value)), nil // only −0 has a sign here
}

// decimalPoint leaves a comma that could separate thousands, so that 1,000 is refused, not read as 1.
func decimalPoint(text string) string {
	whole, fraction, found := strings.Cut(text, ",")
	if !found || len(fraction) == 3 && strings.Trim(whole, "0") != "" {
		return text
	}
	return whole + "." + fraction
}

// OnTrack reports whether column x of a view of that width is on the track, or just beside it.
func (m Model) OnTrack(x, width int) bool {
	start, length := m.track(width)
	return length > 0 && start-1 <= x && x <= start+length
}

// Drag moves the knob to column x of a view of that width. Beyond the track it stops at the end.
func (m Model) Drag(x, width int) Model {
	start, length := m.track(width)
	if length < 2 {
		return m
	}
	return m.set(m.Scale.At(max(min(float64(x-start)/float64(length-1), 1), 0)))
}

func (m Model) set(value float64) Model {
	m.Value, m.Auto = value, false
	return m
}

// track returns the first column of the track, and its length.
func (m Model) track(width int) (start, length int) {
	start = len("> ") + m.LabelWidth + len(" ")
	return start, max(width-start-len(" ")-m.ValueWidth, 0)
}

// View returns one line of exactly width cells.
func (m Model) View(theme *themes.Theme, width int, focused bool) string {
	glyphs := &theme.Glyphs
	pointer, label, filled, value := " ", theme.Text, theme.Muted, theme.Text
	if focused {
		pointer, label, filled, value = glyphs.Pointer, theme.Accent, theme.Accent, theme.Strong
	}
	line := label.Render(pointer) + " " + layout.Cell(theme, label.Render(m.Label), m.LabelWidth) + " "
	if _, length := m.track(width); length > 0 {
		knob := int(math.Round(m.Scale.Position(m.Value) * float64(length-1)))
		line += filled.Render(layout.Repeat(glyphs.TrackFilled, knob)+glyphs.Knob) +
			theme.Faint.Render(layout.Repeat(glyphs.TrackEmpty, length-1-knob)) + " "
	}
	figure, note := value.Render(m.Scale.Format(m.Value)), theme.Muted.Render(m.Note)
	if m.Auto {
		note = theme.Muted.Render("auto")
	}
	if layout.Width(figure)+1+layout.Width(note) <= m.ValueWidth {
		figure += " " + note
	}
	return layout.Cell(theme, line+figure, width)
}
