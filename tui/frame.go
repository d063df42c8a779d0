package tui

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/key"

	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/words"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/chrome"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/picker"
)

// body is the size of a screen: all but the title bar, the status line and the keys.
func (e *explorer) body() area { return area{width: e.size.width, height: e.size.height - 3} }

func (e *explorer) View() string {
	if notice, small := chrome.TooSmall(e.theme, e.size.width, e.size.height); small {
		return notice
	}
	theme, s, size := e.theme, e.session, e.body()
	title, status := layout.Pad(" "+theme.Accent.Render("gpna"), size.width), layout.Spaces(size.width)
	first, last := []key.Binding{}, []key.Binding{keys.help, keys.quit}
	if s != nil {
		first = append(first, keys.back)
	}

	var body string
	switch {
	case e.help != nil:
		body = e.help.view(theme, size, layout.Box{Title: "Help"}, helpLines(theme, e.settings(), e.tabs, size.width))
		first, last = []key.Binding{described(keys.vertical, "scroll")}, []key.Binding{described(keys.back, "close")}
	case e.loading != nil && e.ticks >= noticeableTicks:
		body = e.loading.view(theme, e.spinner(), size)
	case e.question != nil:
		body, first = e.question.View(theme, size.width, size.height), append(picker.Keys(), first...)
	case s == nil:
		body = layout.Fit("", size.width, size.height)
	default:
		showing := e.tabs[e.tab]
		title, body, status = e.titleBar(), showing.view(s.state, theme, size), e.statusLine()
		first = withOthers(showing.keys(), keys.screen, keys.write, keys.undo, keys.report, keys.open, keys.theme)
		if e.prompt() != nil {
			first, last = []key.Binding{described(keys.enter, "accept"), described(keys.back, "cancel")}, nil
		} else if s.notice.text != "" {
			body, status = withNotice(theme, body, s.notice, size.width)
		}
	}
	return layout.Column(title, body, status, chrome.KeyLine(theme, size.width, first, last))
}

// withOthers adds the bindings that a screen has not listed itself.
func withOthers(own []key.Binding, others ...key.Binding) []key.Binding {
	for _, other := range others {
		if !slices.ContainsFunc(own, func(b key.Binding) bool { return b.Help() == other.Help() }) {
			own = append(own, other)
		}
	}
	return own
}

// settings lists the sliders of the open study, if there is one.
func (e *explorer) settings() []setting {
	if e.session == nil {
		return nil
	}
	return settingsOf(e.session.opened)
}

func (e *explorer) spinner() string {
	frames := e.theme.Glyphs.Spinner
	return frames[e.ticks%len(frames)]
}

// withNotice returns the status line for a notice. A long one covers the body's last lines too.
func withNotice(theme *themes.Theme, body string, n notice, width int) (string, string) {
	const mostLines = 4
	lines := layout.Indented(n.style(theme).Render(n.text), width)
	lines = layout.Lines(layout.FitLines(lines, width, min(len(lines), mostLines)))
	above, last := layout.Lines(body), len(lines)-1
	copy(above[len(above)-last:], lines[:last])
	return strings.Join(above, "\n"), lines[last]
}

func (n notice) style(theme *themes.Theme) themes.Style {
	if n.bad {
		return theme.Bad
	}
	return theme.Strong
}

func (e *explorer) tabBar() tabBar { return newTabBar(e.theme, e.tabs, e.tab, e.size.width) }

// titleBar names the study as fully as there is room for. The family and the class that counts as 1 go last.
func (e *explorer) titleBar() string {
	theme, st, tabs := e.theme, e.session.study, strings.Join(e.tabBar(), "")+" "
	family := string(st.Data.Outcome.Family)
	if positive := st.Classes[1]; st.Data.Outcome.Event != nil {
		family += ", event = " + positive
	} else if positive == "1" {
		family += ", 1 against " + st.Classes[0]
	} else if positive != "" {
		family += ", 1 = " + positive
	} else if st.ClassNames != nil {
		family += fmt.Sprintf(", %d classes", len(st.ClassNames))
	}
	dot, name := theme.Faint.Render(" · "), theme.Strong.Render(st.Name)
	program, samples := theme.Accent.Render("gpna")+"  ", dot+theme.Muted.Render(words.Count(len(st.Samples), "sample"))
	outcome := theme.Text.Render(st.Response+": ") + theme.Muted.Render(family)
	line := firstThatFits(e.size.width-layout.Width(tabs)-2,
		program+name+samples+dot+outcome,
		program+name+dot+outcome,
		name+dot+outcome,
		name+dot+theme.Muted.Render(family),
		outcome,
		theme.Muted.Render(family),
		theme.Muted.Render(strings.TrimPrefix(family, string(st.Data.Outcome.Family)+", ")))
	return layout.Spread(theme, " "+line, tabs, e.size.width)
}

// firstThatFits returns the first line that is no wider than width, or else the last.
func firstThatFits(width int, lines ...string) string {
	for _, line := range lines {
		if layout.Width(line) <= width {
			return line
		}
	}
	return lines[len(lines)-1]
}

// statusLine has the headline figures, and what is being worked on.
func (e *explorer) statusLine() string {
	theme, s, width := e.theme, e.session, e.size.width
	if e.prompt() != nil {
		n := cmp.Or(s.notice, notice{text: e.prompt().hint})
		return layout.Cell(theme, " "+n.style(theme).Render(n.text), width)
	}
	activity := e.activity()
	return layout.Spread(theme, " "+headline(s.state, theme, width-layout.Width(activity)-2), activity, width)
}

func (e *explorer) activity() string {
	theme, s := e.theme, e.session
	job, waiting := s.now().Waiting()
	label, done := job.Activity(), share(s.now().Status(job).Done, s.now().Status(job).Total)
	switch {
	case e.files.job != nil:
		p := e.files.job.progress.Load()
		label, done = p.label, p.share
	case s.paused:
		return theme.Warning.Render("paused: esc resumes") + " "
	case (!waiting || e.ticks < noticeableTicks) && s.unread > 0:
		return firstThatFits(e.size.width-66, theme.Warning.Render(words.Count(s.unread, "warning")+" on the Data screen "),
			theme.Warning.Render(words.Count(s.unread, "warning")+": D "))
	case !waiting || e.ticks < noticeableTicks:
		return ""
	case job == worker.Fit && s.now().Fit != nil:
		label = [...]string{worker.Solving: label, worker.Converged: "refining", worker.Refined: "cold start", worker.Settled: label}[s.now().Fit.Stage]
	}
	if !math.IsNaN(done) {
		label += fmt.Sprintf(" %2.0f%%", 100*done)
	}
	return theme.Accent.Render(e.spinner()) + " " + theme.Muted.Render(label) + " "
}
