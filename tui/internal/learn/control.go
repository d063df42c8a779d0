package learn

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/lab"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/slider"
)

// control is one thing that the class can change: a number, a choice among words, or a vector.
type control struct {
	// name is for the command line. A control without one is a part of another, and the picture draws it.
	name  string
	label string
	scale slider.Scale
	value *float64
	// vector, if it is not nil, takes the place of scale and value. It is typed.
	vector *[]float64

	// timeline marks the control that playing moves, one step in that time.
	timeline time.Duration
	// leap, unless nil, gives the value after a big step.
	leap func(direction int) float64
	// varied marks the control that the Vary key turns.
	varied bool
	// changed, unless nil, is called after the value has been set.
	changed func()
}

// choice is a scale of words.
type choice []string

func (c choice) Step(value float64, steps int, _ bool) float64 {
	return max(min(value+float64(steps), float64(len(c)-1)), 0)
}
func (c choice) Position(value float64) float64 { return value / float64(max(len(c)-1, 1)) }
func (c choice) At(position float64) float64    { return math.Round(position * float64(len(c)-1)) }
func (c choice) Format(value float64) string    { return c[min(int(value), len(c)-1)] }
func (c choice) Check(float64) error            { return errors.New("choose from " + strings.Join(c, ", ")) }

// span is a scale of evenly spaced numbers, of either sign. A typed one may lie between them.
type span struct{ low, high, step float64 }

func (s span) round(value float64) float64 {
	return max(min(tidy(math.Round(value/s.step)*s.step), s.high), s.low)
}

func (s span) Step(value float64, steps int, coarse bool) float64 {
	const bigStep = 5
	if coarse {
		steps *= bigStep
	}
	return s.round(value + float64(steps)*s.step)
}
func (s span) Position(value float64) float64 { return (value - s.low) / (s.high - s.low) }
func (s span) At(position float64) float64    { return s.round(s.low + position*(s.high-s.low)) }
func (s span) Format(value float64) string    { return entry(value) }

func (s span) Check(value float64) error {
	if value >= s.low && value <= s.high {
		return nil
	}
	return fmt.Errorf("give a number from %g to %g", s.low, s.high)
}

// theEnd is a timeline's value at its last frame, however many there are.
const theEnd = 1e6

// frames is the scale of a timeline. Its last frame is theEnd, so that a run that is shown whole stays whole when it changes.
type frames struct{ last int }

func (f frames) of(value float64) int { return int(min(value, float64(f.last))) }

func (f frames) value(frame int) float64 {
	if frame >= f.last {
		return theEnd
	}
	return float64(max(frame, 0))
}

func (f frames) Step(value float64, steps int, coarse bool) float64 {
	if coarse {
		steps *= max(f.last/10, 2)
	}
	return f.value(f.of(value) + steps)
}
func (f frames) Position(value float64) float64 {
	return float64(f.of(value)) / float64(max(f.last, 1))
}
func (f frames) At(position float64) float64 {
	return f.value(int(math.Round(position * float64(f.last))))
}
func (f frames) Format(value float64) string { return strconv.Itoa(f.of(value)) }

func (f frames) Check(value float64) error {
	if value >= 0 && value <= theEnd && value == math.Trunc(value) {
		return nil
	}
	return errors.New("give a whole number from 0, or end")
}

func (c control) set(value float64) {
	if *c.value != value {
		*c.value = value
		c.notify()
	}
}

func (c control) notify() {
	if c.changed != nil {
		c.changed()
	}
}

func (c control) step(direction int, big bool) {
	switch {
	case c.vector != nil:
	case big && c.leap != nil:
		c.set(c.leap(direction))
	default:
		c.set(c.scale.Step(*c.value, direction, big))
	}
}

// turn goes on to a choice's next word, and from the last to the first.
func (c control) turn() { c.set(float64((int(*c.value) + 1) % len(c.scale.(choice)))) }

// String returns the value as parse takes it.
func (c control) String() string {
	words, isChoice := c.scale.(choice)
	switch {
	case c.vector != nil:
		return joinNumbers(*c.vector)
	case isChoice:
		return words.Format(*c.value)
	case c.timeline > 0 && *c.value == theEnd:
		return "end"
	}
	return joinNumbers([]float64{*c.value})
}

// parse sets the value from text, or says what to type instead.
func (c control) parse(text string) error {
	text = strings.TrimSpace(text)
	if words, isChoice := c.scale.(choice); isChoice {
		k := slices.IndexFunc(words, func(word string) bool { return strings.EqualFold(word, text) })
		if k < 0 {
			return words.Check(0)
		}
		c.set(float64(k))
		return nil
	}
	numbers := splitNumbers(text)
	if c.vector != nil {
		err := checkVector(numbers)
		if err == nil {
			*c.vector = numbers
			c.notify()
		}
		return err
	}
	if c.timeline > 0 && text == "end" {
		numbers = []float64{theEnd}
	} else if len(numbers) != 1 {
		numbers = []float64{math.NaN()} // which no scale allows, so the scale words the error
	}
	err := c.scale.Check(numbers[0])
	if err == nil {
		c.set(numbers[0])
	}
	return err
}

// The vectors that fit the screen.
const (
	mostEntries  = 8
	largestEntry = 99
)

func checkVector(v []float64) error {
	wild := func(value float64) bool {
		return !(math.Abs(value) <= largestEntry) || math.Abs(100*value-math.Round(100*value)) > 1e-9
	}
	if len(v) < 2 || len(v) > mostEntries || slices.ContainsFunc(v, wild) || lab.Support(v) == nil {
		return fmt.Errorf("give 2 to %d numbers from -%d to %[2]d, to two decimals, not all 0", mostEntries, largestEntry)
	}
	return nil
}

// splitNumbers reads a list such as "(2, −3.5 1)". What is not a number becomes NaN.
func splitNumbers(text string) (numbers []float64) {
	separates := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(",;()[]", r) }
	for field := range strings.FieldsFuncSeq(strings.ReplaceAll(text, "−", "-"), separates) {
		value, err := strconv.ParseFloat(field, 64)
		if err != nil {
			value = math.NaN()
		}
		numbers = append(numbers, value+0) // adding 0 takes the sign from −0
	}
	return numbers
}

func joinNumbers(numbers []float64) string {
	texts := make([]string, len(numbers))
	for k, value := range numbers {
		texts[k] = strconv.FormatFloat(value, 'f', -1, 64)
	}
	return strings.Join(texts, ",")
}

const valueWidth = 5

func (c control) slider(theme *themes.Theme) slider.Model {
	return slider.Model{Label: c.label, Scale: c.scale, Value: *c.value, LabelWidth: layout.Width(theme.Spell(c.label)), ValueWidth: valueWidth}
}

// isSlider reports whether the control has a track, which can take any spare width.
func (c control) isSlider() bool {
	_, isChoice := c.scale.(choice)
	return !isChoice && c.vector == nil
}

// leastWidth does not change with a choice's value, so that nothing moves as it does.
func (c control) leastWidth(theme *themes.Theme) int {
	const margins, leastTrack = 4, 4
	width := leastTrack + valueWidth
	if words, isChoice := c.scale.(choice); isChoice {
		width = len("< >") + 1 + layout.Width(slices.MaxFunc(words, func(a, b string) int { return layout.Width(a) - layout.Width(b) }))
	} else if c.vector != nil {
		width = layout.Width(vector(*c.vector))
	}
	return margins + layout.Width(theme.Spell(c.label)) + width
}

func (c control) view(theme *themes.Theme, width int, focused bool) string {
	if c.isSlider() {
		return c.slider(theme).View(theme, width, focused)
	}
	pointer, label, style := " ", theme.Text, theme.Text
	if focused {
		pointer, label, style = theme.Glyphs.Pointer, theme.Accent, theme.Strong
	}
	var value string
	if c.vector != nil {
		value = style.Render(vector(*c.vector))
	} else {
		value = theme.Faint.Render("< ") + style.Render(c.String()) + theme.Faint.Render(" >")
	}
	return layout.Cell(theme, label.Render(pointer+" "+c.label)+" "+value, width)
}

// window is a span whose track shows only its lower part.
type window struct {
	span
	top float64
}

func (s span) showing(top float64) window { return window{s, top} }

func (w window) Position(value float64) float64 { return min((value-w.low)/(w.top-w.low), 1) }
func (w window) At(position float64) float64    { return w.round(w.low + position*(w.top-w.low)) }
