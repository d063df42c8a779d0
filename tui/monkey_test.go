package tui

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/chrome"
	"github.com/gpna/gpna/tui/internal/screen"
	"github.com/gpna/gpna/tui/internal/screen/screentest"
)

var (
	monkeyEvents = flag.Int("monkey", 2400, "the number of events in TestMonkey; the full test has 100000")
	monkeySeed   = flag.Uint64("monkey-seed", 1, "the seed of TestMonkey")
)

var monkeyKeys = strings.Fields(`up down left right up down left right up down left right enter enter enter esc esc esc tab tab shift+tab
	shift+left shift+right home end pgup pgdown backspace delete space ctrl+u ctrl+w f1 h j k l H L g G a u U [ ] ] ] r p P d s / v b c n m f t x y i o z ?
	1 1 0 2 5 9 . , - + = é 遺 q`)

// TestMonkey sends random keys, clicks and sizes through every screen, with every family and 1 to 8 views.
func TestMonkey(t *testing.T) {
	unchosen := awkwardStudy(t, 2)
	studies := []Options{{Files: &unchosen}, awkwardViews(t, engine.Multinomial, 4), awkward(t, engine.Poisson), awkward(t, engine.Linear),
		awkwardViews(t, engine.Cox, 3), awkwardViews(t, engine.Logistic, 8), awkwardViews(t, engine.Linear, 1)}
	events := *monkeyEvents
	if testing.Short() {
		studies, events = studies[:2], events/12
	}
	for k, o := range studies {
		if k%2 == 1 {
			o = suggesting(o)
		}
		d, random, visited := drive(t, o), rand.New(rand.NewPCG(*monkeySeed, uint64(k))), map[string]bool{}
		d.theme, _ = themes.New(themes.Options{Name: themes.Dark, ASCII: k == 2})
		for event := range events / len(studies) {
			msg := monkeyEvent(random, d.size)
			if next := slices.IndexFunc(d.tabs, func(t tab) bool { return !visited[t.title] }); next >= 0 && random.IntN(8) == 0 {
				msg = screentest.Key(jumpKey.Names[next])
			} else if len(d.tabs) > 0 && random.IntN(20) == 0 {
				msg = screentest.Key(jumpKey.Names[random.IntN(len(d.tabs))])
			}
			d.send(msg).drain()
			if d.until(func() bool { return d.loading == nil }); random.IntN(100) == 0 {
				d.until(func() bool { return !d.busy() })
			}
			if err := cmp.Or(d.fatal, d.checkFrame()); err != nil {
				t.Fatalf("study %d, event %d (%v): %v\n%s", k, event, msg, err, d.View())
			}
			if len(d.tabs) > 0 {
				visited[d.tabs[d.tab].title] = true
			}
		}
		if len(visited) != len(d.tabs) && !testing.Short() {
			t.Errorf("study %d: only screens %v were visited", k, visited)
		}
		d.close()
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
	if s != nil {
		if keys := d.tabs[d.tab].Keys(s.State); len(keyTerms(keys)) > screen.MostKeys {
			return fmt.Errorf("the screen has %d keys", len(keys))
		}
	}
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
