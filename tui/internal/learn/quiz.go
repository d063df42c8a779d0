package learn

import (
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/lab"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/screen"
)

// quiz is the class's progress through a lesson's questions.
type quiz struct {
	phase  phase
	number int   // of the open question, from 0
	cursor int   // among its options
	picked []int // ascending
	// words are those of the open question and its answer. If a control changes them, it is asked afresh.
	words string
}

// advance opens the first question, gives the answer of an open one, or goes on from an answer.
func (q *quiz) advance(count int) {
	switch {
	case q.phase == asking:
		q.phase, q.picked = marked, nil
	case q.phase == reading && count > 0:
		*q = quiz{phase: asking}
	case q.number+1 < count:
		*q = quiz{phase: asking, number: q.number + 1}
	default:
		*q = quiz{}
	}
}

// follow keeps the quiz on a question that exists.
func (q *quiz) follow(questions []lab.Question) {
	switch {
	case q.phase == reading:
		return
	case len(questions) == 0:
		*q = quiz{}
		return
	case q.number >= len(questions) || q.words != "" && q.words != questions[q.number].Prompt+questions[q.number].Because:
		*q = quiz{phase: asking, number: min(q.number, len(questions)-1)}
	}
	open := questions[q.number]
	q.words, q.cursor = open.Prompt+open.Because, max(min(q.cursor, len(open.Options)-1), 0)
	q.picked = slices.DeleteFunc(q.picked, func(k int) bool { return k >= len(open.Options) })
	if len(q.picked) >= len(open.Right) {
		q.phase = marked
	}
}

// pick takes the option under the cursor, or puts it back.
func (q *quiz) pick() {
	if k, found := slices.BinarySearch(q.picked, q.cursor); found {
		q.picked = slices.Delete(q.picked, k, k+1)
	} else {
		q.picked = slices.Insert(q.picked, k, q.cursor)
	}
}

// flow lays out cells in lines, and returns where each is.
func flow(widths []int, width int) (places []screen.Area) {
	x, y := 0, 0
	for _, w := range widths {
		if x > 0 && x+w > width {
			x, y = 0, y+1
		}
		places, x = append(places, screen.Area{X: x, Y: y, Width: min(w, width), Height: 1}), x+w
	}
	return places
}

// asked returns an open question's lines, and the place of each option among them.
func (q *quiz) asked(theme *themes.Theme, open lab.Question, width int, focused bool) (lines []string, places []screen.Area) {
	lines = layout.Indented(theme.Strong.Render(open.Prompt), width)
	cells, widths := make([]string, len(open.Options)), make([]int, len(open.Options))
	for k, option := range open.Options {
		box, style, pointer := "( )", theme.Text, " "
		if slices.Contains(q.picked, k) {
			box = "(" + theme.Glyphs.Knob + ")"
		}
		if k == q.cursor && focused {
			style, pointer = theme.Cursor, theme.Accent.Render(theme.Glyphs.Pointer)
		}
		cells[k] = pointer + style.Render(box+" "+option) + " "
		widths[k] = layout.Width(cells[k])
	}
	top := len(lines)
	places = flow(widths, width)
	for k := range places {
		if places[k].Y += top; places[k].Y == len(lines) {
			lines = append(lines, "")
		}
		lines[places[k].Y] += cells[k]
	}
	return lines, places
}

// answered returns the mark and the reason, under the question if there is room.
func (q *quiz) answered(theme *themes.Theme, open lab.Question, width, height int) []string {
	right := strings.Join(engine.Pick(open.Options, open.Right), ", ")
	verdict := theme.Accent.Render("Answer: " + right + ".")
	if slices.Equal(q.picked, open.Right) {
		verdict = theme.Good.Render(theme.Glyphs.Tick + " Right: " + right + ".")
	} else if len(q.picked) > 0 {
		verdict = theme.Bad.Render(theme.Glyphs.Cross+" Wrong.") + " " + verdict
	}
	prompt, lines := layout.Indented(theme.Strong.Render(open.Prompt), width), layout.Indented(verdict+" "+theme.Text.Render(open.Because), width)
	if len(prompt)+len(lines) > height {
		return lines
	}
	return append(prompt, lines...)
}
