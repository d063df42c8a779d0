package tui

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/chrome"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/screen"
	"github.com/gpna/gpna/tui/internal/screen/screentest"
)

var (
	monkeyEvents = flag.Int("monkey", 2400, "the number of events in TestMonkey; the full test has 100000")
	monkeySeed   = flag.Uint64("monkey-seed", 1, "the seed of TestMonkey")
)

var monkeyKeys = strings.Fields(`up down left right up down left right up down left right enter enter enter esc esc esc tab tab shift+tab
	shift+left shift+right home end pgup pgdown backspace delete space ctrl+u ctrl+w f1 h j k l H L g G a u U [ ] ] ] r p P d s / v b c n m f t x y i o z ?
	1 1 0 2 5 9 . , - + = * é 遺 q`)

// place is a screen, and the name of one of its parts or lessons. That is "" if it has none.
type place struct {
	tab  int
	part string
}

var currentPart = regexp.MustCompile(`^[^│╭]*\[([^]]+)\]`)

// place reads the part's name from the line under the title bar.
func (d *driver) place() place {
	if found := currentPart.FindStringSubmatch(layout.Lines(ansi.Strip(d.View()))[1]); found != nil {
		return place{d.tab, found[1]}
	}
	return place{tab: d.tab}
}

// places goes through every screen and part, as a user would, and lists them.
func (d *driver) places() (all []place) {
	for tab := range d.tabs {
		for d.keys(jumpKey.Names[tab]); !slices.Contains(all, d.place()); d.keys("]") {
			all = append(all, d.place())
		}
	}
	return all
}

// goToPlace leaves whatever is open, and reports whether it then came to a place.
func (d *driver) goToPlace(to place, mostParts int) bool {
	if !chrome.Fits(d.size.Width, d.size.Height) {
		d.send(tea.WindowSizeMsg{Width: chrome.MinWidth, Height: chrome.MinHeight})
	}
	for d.help != nil || d.input != nil || d.question != nil || d.prompt() != nil {
		d.keys("esc")
	}
	d.keys(jumpKey.Names[to.tab])
	for tries := 0; d.place() != to && tries < mostParts; tries++ {
		d.keys("]")
	}
	return d.place() == to
}

// TestMonkey sends random keys, clicks and sizes to every part of every screen, with every family and 1 to 8 views.
func TestMonkey(t *testing.T) {
	t.Parallel()
	unchosen := awkwardStudy(t, 2)
	studies := []Options{{Files: &unchosen}, awkwardViews(t, engine.Multinomial, 4), awkward(t, engine.Poisson), awkward(t, engine.Linear),
		awkwardViews(t, engine.Cox, 3), awkwardViews(t, engine.Logistic, 8), awkwardViews(t, engine.Linear, 1)}
	events := *monkeyEvents / len(studies)
	if testing.Short() {
		studies, events = studies[:2], events/3
	}
	meanings := keyMeanings{}
	for k, o := range studies {
		if k%2 == 1 {
			o = suggesting(o)
		}
		d, random := drive(t, o), rand.New(rand.NewPCG(*monkeySeed, uint64(k)))
		d.theme, _ = themes.New(themes.Options{Name: themes.Dark, ASCII: k == 2})
		act := func() {
			msg := monkeyEvent(random, d.size)
			d.send(msg).drain()
			if d.until(func() bool { return d.loading == nil }); random.IntN(100) == 0 {
				d.until(func() bool { return !d.busy() })
			}
			if err := cmp.Or(d.fatal, d.checkFrame(), meanings.check(d)); err != nil {
				t.Fatalf("study %d, after %v: %v\n%s", k, msg, err, d.View())
			}
		}
		for d.session == nil { // it is asking for the outcome
			act()
		}
		d.goToPlace(place{}, 0)
		places := d.places()
		const burst = 12
		for visit := 0; visit < len(places) || visit*burst < events; visit++ {
			if to := places[visit%len(places)]; !d.goToPlace(to, len(places)) {
				t.Fatalf("study %d: there is no way to %v from:\n%s", k, to, d.View())
			}
			for range burst {
				act()
			}
		}
		d.close()
	}
}

// keyMeanings is what each key has been seen to mean.
type keyMeanings map[string]string

// check wants at most 20 keys on the screen, and each to mean what it has meant on every other.
func (seen keyMeanings) check(d *driver) error {
	const mostKeys = 20
	if d.session == nil {
		return nil
	}
	keys, labels := slices.Concat(d.tabs[d.tab].Keys(d.session.State), shellKeys, []screen.Key{jumpKey, screen.Leap}), map[string]bool{}
	for _, k := range keys {
		if k.Label != "" {
			labels[k.Label] = true
		}
		for _, name := range k.Names {
			if before, known := seen[name]; known && before != k.Meaning() {
				return fmt.Errorf("%s means both %q and %q", name, before, k.Meaning())
			}
			seen[name] = k.Meaning()
		}
	}
	if len(labels) > mostKeys {
		return fmt.Errorf("the screen has %d keys", len(labels))
	}
	return nil
}

func TestEveryScreenHasFewKeysAndEachMeansOneThing(t *testing.T) {
	t.Parallel()
	d, meanings := drive(t, awkward(t, engine.Logistic)), keyMeanings{}
	places := d.places()
	if len(places) < 20 {
		t.Errorf("only these were found: %v", places)
	}
	for _, to := range places {
		for _, deeper := range []string{"", "down down", "enter"} {
			d.goToPlace(to, len(places))
			d.keys(deeper).until(func() bool { return d.loading == nil })
			if err := meanings.check(d); err != nil {
				t.Fatalf("%v, on:\n%s", err, d.View())
			}
		}
	}
}

func monkeyEvent(random *rand.Rand, size screen.Area) tea.Msg {
	switch dice := random.IntN(1000); {
	case dice < 3:
		return tea.WindowSizeMsg{Width: 1 + random.IntN(2)*random.IntN(100), Height: 1 + random.IntN(2)*random.IntN(30)}
	case dice < 30 || dice < 300 && (size.Width < chrome.MinWidth || size.Height < chrome.MinHeight):
		return tea.WindowSizeMsg{Width: chrome.MinWidth + random.IntN(2)*random.IntN(140), Height: chrome.MinHeight + random.IntN(2)*random.IntN(46)}
	case dice < 32:
		return screentest.Key([]string{"w", "w", "e"}[random.IntN(3)])
	case dice < 35:
		return tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune("1e999\x1b[31m\n\u202e" + awkwardNames[random.IntN(len(awkwardNames))]), Paste: true}
	case dice < 300:
		buttons := []tea.MouseButton{tea.MouseButtonLeft, tea.MouseButtonLeft, tea.MouseButtonRight, tea.MouseButtonWheelUp, tea.MouseButtonWheelDown}
		return tea.MouseMsg{X: random.IntN(size.Width+4) - 2, Y: random.IntN(size.Height+4) - 2,
			Action: tea.MouseAction(random.IntN(3)), Button: buttons[random.IntN(len(buttons))]}
	}
	return screentest.Key(monkeyKeys[random.IntN(len(monkeyKeys))])
}

// checkFrame wants the terminal filled exactly, and no result of other settings unless it is labelled.
func (d *driver) checkFrame() error {
	frame := ansi.Strip(d.View())
	lines := strings.Split(frame, "\n")
	if len(lines) != d.size.Height {
		return fmt.Errorf("%d lines in a terminal of %d", len(lines), d.size.Height)
	}
	for y, line := range lines {
		if width := ansi.StringWidth(line); width != d.size.Width || strings.ContainsFunc(line, unicode.IsControl) || strings.Contains(line, "NaN") {
			return fmt.Errorf("line %d is %d wide in a terminal of %d, or unfit to show: %q", y, width, d.size.Width, line)
		}
	}
	s := d.session
	if s == nil || s.Shown == nil {
		return nil
	}
	drawsFit := d.tab == 0 && strings.Contains(frame, " Settings ") && d.help == nil && s.Shown.Stop != engine.Averaged
	if drawsFit && !s.Shown.Settings.Equal(s.Settings) && !strings.Contains(frame, screen.StaleLabel) && s.notice.Text == "" {
		return errors.New("a fit of other settings has no label")
	}
	now := s.Now()
	if now.Fit != nil && (now.Fit != s.Shown || !now.Fit.Settings.Equal(s.Settings)) ||
		now.HeldOut != nil && now.HeldOut != s.HeldOut && !s.BeyondSliders() && !now.HeldOut.Fits[0].Settings.Equal(s.Settings) ||
		now.Stability != nil && !now.Stability.Settings.Equal(s.Settings) ||
		now.Path != nil && !now.Path.Fits[now.Path.Here].Settings.Equal(s.Settings) {
		return errors.New("a result is of other settings")
	}
	return nil
}
