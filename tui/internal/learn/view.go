package learn

import (
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/chrome"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/screen"
	"github.com/gpna/gpna/tui/internal/steps"
)

// shape is where a lesson's words go.
type shape int

const (
	below  shape = iota // the picture
	beside              // a square picture
	whole               // nowhere, but for a question: the picture has words of its own
)

// plan is where the parts of a page lie.
type plan struct {
	controls                []screen.Area // one for each; empty if the picture draws it
	picture, readout, words screen.Area
}

func (p *page) plan(theme *themes.Theme, controls []control, size screen.Area) (l plan) {
	const sideWidth, tall = 42, 30
	_, rest := size.CutTop(1)
	if p.shape == beside {
		// The picture is square, and the room for its controls is fixed so that the words keep still.
		const controlLines, readoutLines = 6, 2
		l.picture, rest = rest.CutLeft(min(2*rest.Height-2, rest.Width-sideWidth))
		for k := range controls {
			l.controls = append(l.controls, screen.Area{X: rest.X, Y: rest.Y + k, Width: rest.Width, Height: 1})
		}
		_, rest = rest.CutTop(controlLines)
		l.readout, l.words = rest.CutTop(readoutLines)
		return l
	}
	var lines int
	l.controls, lines = placeControls(theme, controls, rest)
	_, rest = rest.CutTop(lines)
	if p.shape == whole {
		l.picture = rest
		_, l.words = rest.CutTop(rest.Height - steps.CaptionHeight)
		return l
	}
	words := 2 + 4
	if size.Height >= tall && size.Width < 150 {
		words += 2
	}
	l.picture, rest = rest.CutTop(rest.Height - 1 - words)
	l.readout, l.words = rest.CutTop(1)
	return l
}

// placeControls flows the named controls along the top of an area. The sliders of a line share its spare width.
func placeControls(theme *themes.Theme, controls []control, area screen.Area) (places []screen.Area, lines int) {
	widths := make([]int, len(controls))
	for k, c := range controls {
		if c.name != "" {
			widths[k] = c.leastWidth(theme)
		}
	}
	places = flow(widths, area.Width)
	for first := 0; first < len(places); lines++ {
		end, spare, sliders := first, area.Width, 0
		for ; end < len(places) && places[end].Y == lines; end++ {
			if spare -= places[end].Width; widths[end] > 0 && controls[end].isSlider() {
				sliders++
			}
		}
		for x := area.X; first < end; first++ {
			at := &places[first]
			if widths[first] > 0 && controls[first].isSlider() {
				at.Width += spare / sliders
			}
			at.X, at.Y, x = x, area.Y+lines, x+at.Width
		}
	}
	return places, lines
}

// View implements screen.Screen.
func (c *course) View(s screen.State, theme *themes.Theme, size screen.Area) string {
	c.theme = theme
	return c.draw(s, theme, size)
}

func (c *course) draw(s screen.State, theme *themes.Theme, size screen.Area) string {
	_, strip, _ := c.strip(theme, size.Width)
	if c.current == Contents {
		return layout.Column(strip, c.contents(theme, size))
	}
	p := c.page()
	controls := p.lesson.controls(s)
	l := p.plan(theme, controls, size)
	drawn, bar := p.picture(s, theme, controls, l.picture), c.controlLines(theme, controls, l.controls)
	words := c.words(s, theme, l.words)
	for k, line := range drawn.readout {
		drawn.readout[k] = layout.Center(layout.Truncate(theme, line, l.readout.Width), l.readout.Width)
	}
	readout := layout.FitLines(drawn.readout, l.readout.Width, l.readout.Height)
	var body string
	switch {
	case p.shape == beside:
		body = layout.Row(drawn.block, layout.Column(layout.Fit(bar, l.words.Width, l.readout.Y-l.picture.Y), readout, words))
	case p.shape == below:
		body = layout.Column(bar, drawn.block, readout, words)
	case c.command != "" || p.quiz.phase != reading:
		body = layout.Column(bar, layout.Fit(drawn.block, size.Width, l.words.Y-l.picture.Y), words)
	default:
		body = layout.Column(bar, drawn.block)
	}
	return layout.Fit(layout.Column(strip, body), size.Width, size.Height)
}

func (p *page) picture(s screen.State, theme *themes.Theme, controls []control, area screen.Area) picture {
	if p.ready(s) {
		c := canvas{theme: theme, Area: area, phase: p.quiz.phase}
		if !p.picking {
			c.focus = controls[min(p.focus, len(controls)-1)].value
		}
		return p.lesson.draw(c)
	}
	text := s.WhyMissing(theme, job.Activity, worker.Status{})
	if t := p.lesson.task(s); t.do == nil {
		text = s.Awaiting(theme, worker.Fit)
	} else if !p.wants(s) {
		text = theme.Bad.Render(screen.OneLine(p.have.err.Error()))
	}
	return picture{block: area.Message(theme, layout.Box{Title: p.Title}, text)}
}

func (c *course) controlLines(theme *themes.Theme, controls []control, places []screen.Area) string {
	p, lines := c.page(), make([]string, places[len(places)-1].Y-places[0].Y+1)
	for k, at := range places {
		if at.Width > 0 {
			lines[at.Y-places[0].Y] += controls[k].view(theme, at.Width, k == p.focus && !p.picking)
		}
	}
	if c.prompt != nil { // it takes its control's whole line
		label := theme.Accent.Render(theme.Glyphs.Pointer + " " + controls[p.focus].label + " = ")
		room := places[0].Width
		if p.shape != beside {
			room = layout.Width(lines[0])
		}
		lines[places[p.focus].Y-places[0].Y] = label + c.prompt.View(theme, room-layout.Width(label))
	}
	return strings.Join(lines, "\n")
}

// words is the box with the lesson's text, its question or its command.
func (c *course) words(s screen.State, theme *themes.Theme, area screen.Area) string {
	p, width := c.page(), area.Width-2
	open, isOpen := p.question(s)
	box := layout.Box{Title: p.Title}
	if isOpen {
		box.Title = fmt.Sprintf("Question %d of %d", p.quiz.number+1, len(p.lesson.questions()))
	}
	if p.seed != 1 {
		box.Note = fmt.Sprintf("seed %d", p.seed)
	}
	var lines []string
	switch {
	case c.command != "":
		// It has no side borders, so that it can be selected and copied.
		rule := theme.Border.Render(layout.Repeat(theme.Glyphs.Horizontal, area.Width))
		lines = append([]string{rule, theme.Muted.Render("This reopens the lesson as it stands:")}, continued(theme, c.command, area.Width)...)
		if len(lines) > area.Height || slices.ContainsFunc(lines, func(line string) bool { return layout.Width(line) > area.Width }) {
			lines = append(lines[:1], layout.Indented(theme.Text.Render("The command is too long to show here, so it is printed when you quit."), area.Width)...)
		}
		return layout.FitLines(lines, area.Width, area.Height)
	case isOpen && p.quiz.phase == asking:
		box.Focused, box.Footer = p.picking, "enter picks; x tells you"
		if count := len(open.Right); count > 1 {
			box.Footer = fmt.Sprintf("pick %d with enter; x tells you", count)
		}
		lines, _ = p.quiz.asked(theme, open, width, p.picking)
	case isOpen:
		box.Footer, lines = "x goes on", p.quiz.answered(theme, open, width, area.Height-2)
	case p.ready(s):
		lines = layout.Indented(theme.Text.Render(p.lesson.text()), width)
		if !p.ofStudy {
			box.Footer, box.FooterNote = "x asks a question", screen.FirstThatFits(width-24, "n new data, y command, i SVG", "n new data")
		}
	}
	return area.Lines(theme, box, lines)
}

// continued breaks a command between its words, with the shell's mark at the end of each line.
func continued(theme *themes.Theme, command string, width int) []string {
	mark := " \\"
	if runtime.GOOS == "windows" {
		mark = " `"
	}
	lines := []string{""}
	for k, piece := range strings.Split(command, " --") {
		if k > 0 {
			piece = " --" + piece
		}
		if last := &lines[len(lines)-1]; k > 0 && layout.Width(*last+piece+mark) > width {
			*last, lines = *last+mark, append(lines, "")
		}
		lines[len(lines)-1] += piece
	}
	return layout.Lines(theme.Strong.Render(strings.Join(lines, "\n")))
}

// strip names as many lessons as fit around the current one. Its places begin with that of first.
func (c *course) strip(theme *themes.Theme, width int) (first int, line string, places []screen.Area) {
	name := func(k int) string {
		if k == Contents {
			return "contents"
		}
		return c.pages[k].Name
	}
	const margin = 2 // for the ellipsis at either end
	first, last, used := c.current, c.current, 2*margin+len(name(c.current))+2
	for grown := true; grown; {
		grown = false
		for _, k := range []int{last + 1, first - 1} {
			if k >= Contents && k < len(c.pages) && used+len(name(k))+2 <= width {
				first, last, used, grown = min(first, k), max(last, k), used+len(name(k))+2, true
			}
		}
	}
	if line = " "; first > Contents {
		line = theme.Muted.Render(theme.Glyphs.Ellipsis)
	}
	for k := first; k <= last; k++ {
		places = append(places, screen.Area{X: layout.Width(line), Width: len(name(k)) + 2, Height: 1})
		if k == c.current {
			line += theme.Accent.Render("[" + name(k) + "]")
		} else {
			line += theme.Muted.Render(" " + name(k) + " ")
		}
	}
	if last < len(c.pages)-1 {
		line += theme.Muted.Render(theme.Glyphs.Ellipsis)
	}
	return first, layout.Pad(line, width), places
}

// headings come before the lessons of those places.
var headings = map[int]string{0: "The lecture", 5: "The lab", 7: "On a study"}

// contentsPlaces returns each lesson's line.
func (c *course) contentsPlaces(size screen.Area) (places []screen.Area) {
	const width = 74
	y := 1 + max((size.Height-len(c.pages)-2*len(headings))/2, 1) - 1
	for k := range c.pages {
		if headings[k] != "" {
			y += 2
		}
		places = append(places, screen.Area{X: max((size.Width-width)/2, 1), Y: y, Width: width, Height: 1})
		y++
	}
	return places
}

func (c *course) contents(theme *themes.Theme, size screen.Area) string {
	const titleWidth, top = 23, 2
	lines := make([]string, max(size.Height, chrome.MinHeight))
	for k, at := range c.contentsPlaces(size) {
		p, margin, pointer, style := c.pages[k], layout.Spaces(at.X-1), " ", theme.Title
		if k == c.cursor {
			pointer, style = theme.Glyphs.Pointer, theme.Cursor
		}
		if headings[k] != "" {
			lines[at.Y-top-1] = margin + theme.Accent.Render(headings[k])
		}
		left := theme.Accent.Render(pointer) + theme.Muted.Render(fmt.Sprintf("%2d ", k+1)) + layout.Pad(style.Render(" "+p.Title+" "), titleWidth)
		lines[at.Y-top] = margin + layout.Spread(theme, left+theme.Text.Render(p.Summary), theme.Muted.Render(p.Name), at.Width)
	}
	return layout.Box{Title: "How does the algorithm work?"}.Render(theme, size.Width, size.Height-1, strings.Join(lines, "\n"))
}
