// Package themes names the colours and glyphs of the terminal screens by role,
// and is the one place where they are turned into styles.
//
// Colour is never the only signal: whatever a style tells apart, a screen also
// tells apart by a glyph, a position or a word.
package themes

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/muesli/termenv"

	"github.com/gpna/gpna/engine"
)

// The themes' names.
const (
	Auto        = "auto" // Dark or Light, to suit the terminal
	Dark        = "dark"
	Light       = "light"
	ColourBlind = "colourblind"
	Projector   = "projector"
	Mono        = "mono"
)

// Names lists the themes, in the order that Next visits them.
func Names() []string { return []string{Dark, Light, ColourBlind, Projector, Mono} }

// Options choose a theme. The zero value is Dark in full colour, or Mono under NO_COLOR.
type Options struct {
	// Name is one of Names, or Auto, which "" also means. A theme that is asked
	// for by name overrides NO_COLOR, as that convention requires.
	Name  string
	ASCII bool
	// LightBackground describes the terminal. No theme paints the background.
	LightBackground bool
	Profile         termenv.Profile // the colours that the terminal has
	// UnknownBackground says that the terminal has not told its background, so that LightBackground is a guess.
	UnknownBackground bool
}

// Theme is a style for each role, and a set of glyphs. It is immutable.
type Theme struct {
	Name   string
	ASCII  bool
	Glyphs Glyphs

	Text   Style // the terminal's own colour
	Strong Style // a figure or word to notice
	Muted  Style // labels, units and help
	Faint  Style // ghosts, empty tracks and things that are switched off
	Title  Style
	Border Style // boxes and axes
	Accent Style // the focus, keys in the help and the main curve
	Cursor Style // the chosen row or tab

	Good, Warning, Bad Style
	Positive, Negative Style    // the sign of a coefficient
	View               [2]Style // the first two views; see OfView

	Newton, Exchange Style // the kinds of iteration; a gradient step is Accent

	series, views []Style
	options       Options
}

// New builds a theme.
func New(options Options) (*Theme, error) {
	name := cmp.Or(options.Name, Auto)
	if name == Auto {
		name = automatic(options.LightBackground)
	}
	if !slices.Contains(Names(), name) {
		return nil, fmt.Errorf("unknown theme %q: choose from %s, %s", options.Name, Auto, strings.Join(Names(), ", "))
	}
	options.Name = name
	return build(options), nil
}

func automatic(lightBackground bool) string {
	switch {
	case os.Getenv("NO_COLOR") != "":
		return Mono
	case lightBackground:
		return Light
	}
	return Dark
}

// Plain returns a theme that writes no escape sequences at all.
func Plain(ascii bool) *Theme {
	return build(Options{Name: Mono, ASCII: ascii, Profile: termenv.Ascii})
}

// Next returns the theme that follows t in Names, for the same terminal.
func (t *Theme) Next() *Theme {
	names, options := Names(), t.options
	options.Name = names[(slices.Index(names, t.Name)+1)%len(names)]
	return build(options)
}

// Series returns the style and the marker of the k-th of several curves.
// Both repeat after a while.
func (t *Theme) Series(k int) (Style, string) {
	return t.series[k%len(t.series)], t.Glyphs.Markers[k%len(t.Glyphs.Markers)]
}

// OfView returns the style of a view, counted from 0. Eight have a colour of their own.
func (t *Theme) OfView(v engine.View) Style { return t.views[int(v)%len(t.views)] }

// Signed returns Negative for a value below zero, and otherwise Positive.
func (t *Theme) Signed(value float64) Style {
	if value < 0 {
		return t.Negative
	}
	return t.Positive
}

// Spell returns text as the theme shows it: unchanged, or under ASCII with its
// symbols spelled out. Every Style does this too, so measure text only afterwards.
func (t *Theme) Spell(text string) string { return t.Text.Render(text) }

func build(options Options) *Theme {
	renderer := lipgloss.NewRenderer(io.Discard)
	renderer.SetColorProfile(options.Profile)
	colours := paletteFor(options.Name, options.LightBackground)
	if options.Name == Projector && options.UnknownBackground {
		colours = midtonePalette()
	}

	base := func(c colour) lipgloss.Style {
		if c == "" {
			return renderer.NewStyle()
		}
		return renderer.NewStyle().Foreground(lipgloss.Color(c))
	}
	compile := func(s lipgloss.Style) Style { return newStyle(s, options.ASCII) }
	ink := func(c colour) Style { return compile(base(c).Bold(colours.heavy)) }
	bold := func(c colour) Style { return compile(base(c).Bold(true)) }

	t := &Theme{
		Name: options.Name, ASCII: options.ASCII, Glyphs: unicodeGlyphs(), options: options,

		Text:   compile(base("")),
		Strong: bold(""),
		Muted:  compile(base(colours.muted)),
		Faint:  compile(base(colours.faint).Faint(colours.faint == "")),
		Title:  bold(""),
		Border: compile(base(colours.border)),
		Accent: bold(colours.accent),
		Cursor: compile(base(colours.accent).Bold(true).Reverse(true)),

		Good: ink(colours.good), Warning: ink(colours.warning), Bad: bold(colours.bad),
		Positive: ink(colours.positive), Negative: ink(colours.negative),
		View:   [2]Style{ink(colours.view[0]), ink(colours.view[1])},
		Newton: ink(colours.series[1]), Exchange: ink(colours.series[2]),
	}
	for _, c := range colours.series {
		t.series = append(t.series, ink(c))
	}
	for _, c := range colours.view {
		t.views = append(t.views, ink(c))
	}
	if options.ASCII {
		t.Glyphs = asciiGlyphs()
	}
	return t
}
