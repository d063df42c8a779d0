package themes

import (
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"
	"github.com/muesli/termenv"
)

func mustNew(t *testing.T, options Options) *Theme {
	t.Helper()
	theme, err := New(options)
	if err != nil {
		t.Fatal(err)
	}
	return theme
}

func TestChoiceOfTheme(t *testing.T) {
	for _, c := range []struct {
		noColor string
		options Options
		want    string
	}{
		{"", Options{}, Dark},
		{"", Options{Name: Auto, LightBackground: true}, Light},
		{"1", Options{LightBackground: true}, Mono},
		{"1", Options{Name: Projector}, Projector},
	} {
		t.Setenv("NO_COLOR", c.noColor)
		if got := mustNew(t, c.options).Name; got != c.want {
			t.Errorf("NO_COLOR=%q and %+v give %s, want %s", c.noColor, c.options, got, c.want)
		}
	}
	if _, err := New(Options{Name: "neon"}); err == nil || !strings.Contains(err.Error(), Projector) {
		t.Errorf("an unknown theme gives %v, want the list of themes", err)
	}
}

func TestNextVisitsEveryThemeAndKeepsASCII(t *testing.T) {
	theme := mustNew(t, Options{Name: Mono, ASCII: true})
	for _, want := range Names() {
		if theme = theme.Next(); theme.Name != want || !theme.ASCII {
			t.Errorf("got %s with ASCII %v, want %s", theme.Name, theme.ASCII, want)
		}
	}
}

func TestMonoHasEmphasisButNoColour(t *testing.T) {
	theme := mustNew(t, Options{Name: Mono})
	if got := theme.Cursor.Render("x"); got != "\x1b[1;7mx\x1b[0m" {
		t.Errorf("the cursor is %q, want bold and reversed", got)
	}
	if got := theme.Negative.Render("x") + Plain(false).Cursor.Render("x"); got != "xx" {
		t.Errorf("got %q, want no escape sequences", got)
	}
}

func TestEachLineIsStyledByItself(t *testing.T) {
	style := mustNew(t, Options{Name: Dark}).Good
	if got, want := style.Render("a\nb"), style.Render("a")+"\n"+style.Render("b"); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestEveryGlyphIsOneCellAndHasAnASCIITwin(t *testing.T) {
	for _, ascii := range []bool{false, true} {
		for field, value := range reflect.ValueOf(Plain(ascii).Glyphs).Fields() {
			glyphs, isList := value.Interface().([]string)
			if !isList {
				glyphs = []string{value.String()}
			}
			for _, glyph := range glyphs {
				if ansi.StringWidth(glyph) != 1 || ascii && len(glyph) != 1 {
					t.Errorf("%s is %q with ASCII %v", field.Name, glyph, ascii)
				}
			}
		}
	}
}

func TestASCIISpellsSymbolsAndLeavesNames(t *testing.T) {
	if got, want := Plain(true).Spell("θ − α∇f ≤ s₁, Müller"), "theta - alpha*grad <= s1, Müller"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

// luminance is that of the Web Content Accessibility Guidelines.
func luminance(t *testing.T, c colour) float64 {
	index, err := strconv.Atoi(string(c))
	if err != nil {
		t.Fatal(err)
	}
	r, g, b := termenv.ConvertToRGB(termenv.ANSI256Color(index)).LinearRgb()
	return 0.2126*r + 0.7152*g + 0.0722*b
}

func TestTextStandsOutFromTheBackground(t *testing.T) {
	for _, c := range []struct {
		name  string
		light bool
		least float64
	}{
		{Dark, false, 4.5}, {ColourBlind, false, 4.5}, {Projector, false, 7},
		{Light, true, 3.5}, {ColourBlind, true, 3.5}, {Projector, true, 5.5},
	} {
		p, background := paletteFor(c.name, c.light), 0.0
		if c.light {
			background = 1
		}
		inks := append(p.series[:], p.muted, p.accent, p.good, p.warning, p.bad, p.positive, p.negative, p.view[0], p.view[1])
		for _, ink := range slices.DeleteFunc(inks, func(ink colour) bool { return ink == "" }) {
			ratio := (luminance(t, ink) + 0.05) / (background + 0.05)
			if contrast := math.Max(ratio, 1/ratio); contrast < c.least {
				t.Errorf("%s, light %v: colour %s has a contrast of %.1f, want %g", c.name, c.light, ink, contrast, c.least)
			}
		}
	}
}

func TestTheProjectorIsReadableOnAnUnknownBackground(t *testing.T) {
	p := midtonePalette()
	for _, ink := range slices.Concat(p.series[:], p.view[:], []colour{p.faint, p.accent, p.good, p.warning, p.bad, p.positive, p.negative}) {
		if l := luminance(t, ink) + 0.05; l/0.05 < 4 || 1.05/l < 4 {
			t.Errorf("colour %s has a contrast of %.1f on black and %.1f on white", ink, l/0.05, 1.05/l)
		}
	}
	theme, _ := New(Options{Name: Projector, UnknownBackground: true, Profile: termenv.ANSI256})
	if got := theme.Accent.Render("x"); !strings.Contains(got, "38;5;"+string(p.accent)) {
		t.Errorf("the accent is %q", got)
	}
}
