package teach

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/tui/internal/chrome"
	"github.com/gpna/gpna/tui/internal/layout"
)

func (m *model) View() string {
	if notice, small := chrome.TooSmall(m.theme, m.width, m.height); small {
		return notice
	}
	var body string
	switch height := m.height - 2; {
	case m.help:
		body = layout.Box{Title: "Keys", Footer: "press any key to go back"}.Render(m.theme, m.width, height, m.helpText())
	case m.inMenu:
		body = m.menuView()
	case m.page().err != nil:
		body = layout.Message(m.theme.Bad.Render(fmt.Sprintf("This lesson failed %v.\nPress esc for the others.", m.page().err)), m.width, height)
	case m.page().stage == nil:
		body = layout.Message(m.theme.Muted.Render("Fitting…"), m.width, height)
	default:
		body = m.lessonView()
	}
	return layout.Column(m.header(), body, m.footer())
}

func (m *model) header() string {
	left, tabs := " "+m.theme.Accent.Render("gpna teach"), ""
	if !m.inMenu {
		left += "  " + m.theme.Title.Render(m.page().Title)
		for k := range m.pages {
			if k == m.chosen {
				tabs += m.theme.Cursor.Render(fmt.Sprintf("[%d]", k+1))
			} else {
				tabs += m.theme.Muted.Render(fmt.Sprintf(" %d ", k+1))
			}
		}
	}
	return layout.Spread(m.theme, left, tabs+" ", m.width)
}

func (m *model) footer() string {
	switch {
	case m.typing:
		prompt := " " + m.theme.Accent.Render(m.page().label+" = ") + m.theme.Strong.Render(m.typed) + m.theme.Cursor.Render("_")
		return layout.Spread(m.theme, prompt, m.theme.Muted.Render("enter sets it, esc cancels "), m.width)
	case m.notice != "":
		return layout.Cell(m.theme, " "+m.theme.Warning.Render(m.notice), m.width)
	case m.inMenu:
		return chrome.KeyLine(m.theme, m.width, menuKeys(), lastKeys())
	}
	return chrome.KeyLine(m.theme, m.width, lessonKeys(), lastKeys())
}

func (m *model) helpText() string {
	const keyWidth = 20
	lines := []string{""}
	for _, binding := range slices.Concat(lessonKeys(), lastKeys()) {
		help := binding.Help()
		lines = append(lines, layout.PadLeft(m.theme.Accent.Render(help.Key), keyWidth)+"  "+m.theme.Text.Render(help.Desc))
	}
	more := "Tab goes to the next lesson and shift+tab to the one before, as do the page keys of a presenter's remote control. " +
		"The mouse drags the slider, and a click on the question shows its answer."
	return strings.Join(slices.Concat(lines, []string{""}, layout.Indented(m.theme.Muted.Render(more), m.width-2)), "\n")
}

// rows is a lesson's page from top to bottom: the header, the text, the picture,
// its readout, the slider, the question's box and the footer.
type rows struct {
	// text is 0 on a short screen, where it shares the question's box with the answer.
	text, picture, question int
}

func (r rows) slider() int { return 1 + r.text + r.picture + 1 }

// tallLesson is the height from which the text and the answer both show.
const tallLesson = 30

// words is a page's prose, wrapped.
type words struct{ text, question, answer []string }

func (m *model) words() words {
	p, theme, width := m.page(), m.theme, m.width-2
	return words{
		text:     layout.Indented(theme.Text.Render(p.text), width),
		question: layout.Indented(theme.Strong.Render(p.question), width),
		answer:   layout.Indented(theme.Good.Render(p.stage.answer), width),
	}
}

// rows does not depend on whether the answer shows, so that the picture keeps still.
func (m *model) rows() (r rows) {
	w := m.words()
	r.question = 2 + len(w.question) + max(len(w.answer), len(w.text))
	if m.height >= tallLesson {
		r.text, r.question = 2+len(w.text), 2+len(w.question)+len(w.answer)
	}
	r.picture = m.height - r.text - r.question - 4
	return r
}

func (m *model) lessonView() string {
	p, w, r := m.page(), m.words(), m.rows()
	drawn := p.stage.draw(canvas{m.theme, m.width, r.picture, p.revealed}, p.stage.values.Index(p.slider.Value))

	box, lines := layout.Box{Title: "Question", Footer: "press space for the answer"}, w.question
	switch {
	case p.revealed:
		box, lines = layout.Box{Title: "Question and answer"}, slices.Concat(w.question, w.answer)
	case r.text == 0:
		box.Title, lines = "Lesson and question", slices.Concat(w.text, w.question)
	}
	return layout.Column(
		layout.Box{Title: "Lesson"}.Render(m.theme, m.width, r.text, strings.Join(w.text, "\n")),
		drawn.block,
		layout.Center(drawn.readout, m.width),
		m.sizedSlider().View(m.theme, m.width, true),
		box.Render(m.theme, m.width, r.question, strings.Join(lines, "\n")),
	)
}

// menu is where the list of lessons lies on the screen.
type menu struct{ top, slot, count int }

const menuLines = 2 // a title and a summary

func (m *model) menu() menu {
	inner, count := m.height-4, len(m.pages)
	slot := min(inner/count, 2*menuLines)
	return menu{top: 2 + (inner-slot*(count-1)-menuLines)/2, slot: slot, count: count}
}

func (l menu) lessonAt(y int) (int, bool) {
	k := (y - l.top) / l.slot
	return k, y >= l.top && k < l.count && (y-l.top)%l.slot < menuLines
}

func (m *model) menuView() string {
	const listWidth = 66
	place, margin := m.menu(), layout.Spaces((m.width-2-listWidth)/2)
	lines := make([]string, m.height-4)
	for k, p := range m.pages {
		pointer, style := " ", m.theme.Title
		if k == m.chosen {
			pointer, style = m.theme.Accent.Render(m.theme.Glyphs.Pointer), m.theme.Cursor
		}
		title := pointer + " " + m.theme.Accent.Render(strconv.Itoa(k+1)) + " " + style.Render(" "+p.Title+" ")
		y := place.top - 2 + k*place.slot
		lines[y] = margin + layout.Spread(m.theme, title, m.theme.Faint.Render(p.Name), listWidth)
		lines[y+1] = margin + "     " + m.theme.Muted.Render(p.Summary)
	}
	return layout.Box{Title: "Lessons"}.Render(m.theme, m.width, m.height-2, strings.Join(lines, "\n"))
}
