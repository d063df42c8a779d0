package tui

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/charmbracelet/bubbles/key"

	"github.com/gpna/gpna/io/words"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/chrome"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/screen"
)

// body is the size of a screen: all but the title bar, the status line and the keys.
func (e *explorer) body() screen.Area {
	return screen.Area{Width: e.size.Width, Height: e.size.Height - 3}
}

func (e *explorer) View() string {
	if notice, small := chrome.TooSmall(e.theme, e.size.Width, e.size.Height); small {
		return notice
	}
	theme, s, size := e.theme, e.session, e.body()
	title, status := layout.Pad(" "+theme.Accent.Render("gpna"), size.Width), layout.Spaces(size.Width)
	first, last, activity := []screen.Key{}, []screen.Key{quitKey}, ""
	if s != nil {
		title, first = e.titleBar(), append(first, screen.Back)
	}
	typing := []screen.Key{screen.Enter.Saying("accept", ""), screen.Back.Saying("cancel", "")}

	var body string
	switch {
	case e.help != nil:
		body, first, last = e.help.view(e, size), []screen.Key{screen.Choose.Saying("scroll", ""), screen.Find.Saying("search", "")}, []screen.Key{screen.Back.Saying("close", "")}
	case e.loading != nil && e.ticks >= noticeableTicks:
		body = e.loading.view(theme, e.spinner(), size)
	case e.question != nil:
		body = e.question.View(theme, size.Width, size.Height)
		first = append([]screen.Key{screen.Choose, screen.Enter.Saying("pick", ""), screen.Find}, first...)
	case s == nil:
		body = layout.Fit("", size.Width, size.Height)
	default:
		showing := e.tabs[e.tab]
		body, status = showing.View(s.State, theme, size), layout.Cell(theme, " "+headline(s.State, theme, size.Width-1), size.Width)
		shared := []screen.Key{undoKey, saveKey, screenKey, exportKey}
		if s.unread > 0 { // the reminder takes room, and must leave the way to the warnings in sight
			shared = []screen.Key{screenKey, saveKey, undoKey, exportKey}
		}
		first, last, activity = slices.Concat(showing.Keys(s.State), shared), []screen.Key{helpKey, quitKey}, e.activity()
		switch prompt := e.prompt(); {
		case e.input != nil:
			body, status = withLines(body, append(layout.Indented(theme.Strong.Render(e.input.Hint), size.Width),
				theme.Accent.Render(" "+theme.Glyphs.Pointer+" ")+e.input.View(theme, size.Width-4)), size.Width)
			first, last = typing, nil
		case prompt != nil:
			status, first, last = layout.Cell(theme, " "+styled(theme, cmp.Or(s.notice, screen.Notice{Text: prompt.Hint})), size.Width), typing, nil
		case s.notice.Text != "":
			body, status = withLines(body, layout.Indented(styled(theme, s.notice), size.Width), size.Width)
		}
	}
	keys := chrome.KeyLine(theme, size.Width-layout.Width(activity), bindings(first), bindings(last))
	return layout.Column(title, body, status, keys+activity)
}

// bindings returns the keys that belong in the key line.
func bindings(keys []screen.Key) (list []key.Binding) {
	for _, k := range keys {
		if k.Short != "" {
			list = append(list, key.NewBinding(key.WithKeys(k.Names...), key.WithHelp(k.Label, k.Short)))
		}
	}
	return list
}

func (e *explorer) spinner() string {
	frames := e.theme.Glyphs.Spinner
	return frames[e.ticks%len(frames)]
}

// withLines returns the last of some lines as the status line. The others cover the end of the body.
func withLines(body string, lines []string, width int) (string, string) {
	const mostLines = 5
	if len(lines) > mostLines {
		lines = append(lines[:mostLines-1], lines[len(lines)-1])
	}
	lines = layout.Lines(layout.FitLines(lines, width, len(lines)))
	above, last := layout.Lines(body), len(lines)-1
	copy(above[len(above)-last:], lines[:last])
	return strings.Join(above, "\n"), lines[last]
}

func styled(theme *themes.Theme, n screen.Notice) string {
	if n.Bad {
		return theme.Bad.Render(n.Text)
	}
	return theme.Strong.Render(n.Text)
}

// titleBar names the program and the study, as fully as there is room for.
func (e *explorer) titleBar() string {
	theme, s, tabs := e.theme, e.session, strings.Join(e.tabBar(), "")+" "
	room := e.size.Width - layout.Width(tabs) - 1
	dot, name := theme.Faint.Render(" · "), " "+theme.Accent.Render("gpna")+"  "+theme.Strong.Render(s.Study.Name)
	samples := dot + theme.Muted.Render(words.Count(len(s.Study.Samples), "sample"))
	outcome := dot + theme.Text.Render(s.Target()) + theme.Muted.Render(" ("+string(s.Study.Data.Outcome.Family)+")")
	return layout.Spread(theme, screen.FirstThatFits(room, name+samples+outcome, name+samples, name+dot+theme.Muted.Render(fmt.Sprint("n=", len(s.Study.Samples))), name), tabs, e.size.Width)
}

// activity is what is being worked on, or else a reminder of the study's warnings.
func (e *explorer) activity() string {
	theme, s := e.theme, e.session
	label, progress := s.Now().Pending()
	done := share(progress.Done, progress.Total)
	switch {
	case e.files.job != nil:
		p := e.files.job.progress.Load()
		label, done = p.label, p.share
	case s.Paused:
		return theme.Warning.Render(" paused: esc resumes ")
	case label != "" && e.ticks >= noticeableTicks:
	case s.unread > 0:
		return theme.Warning.Render(" " + words.Count(s.unread, "warning") + " in Data ")
	default:
		return ""
	}
	if !math.IsNaN(done) {
		label += fmt.Sprintf(" %2.0f%%", 100*done)
	} else if waited := time.Duration(e.ticks) * tickInterval; waited >= time.Second { // its length cannot be known
		label += ", " + waited.Truncate(time.Second).String()
	}
	return " " + theme.Accent.Render(e.spinner()) + " " + theme.Muted.Render(label) + " "
}
