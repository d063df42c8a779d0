package samples

import (
	"fmt"
	"math"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/input"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/picker"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
)

// mapView is the samples as points, over the findings.
type mapView struct {
	*focus
	// visited is the text of the finding that was last shown. Findings arrive one kind at a time, so their places change.
	visited string
	// The last drawing, for the mouse: the chart's frame, and where the findings are.
	frame        plot.Frame
	box, list    screen.Area
	firstFinding int
}

var (
	nextKey   = screen.Key{Label: "o", Short: "next oddity", Long: "show the next finding on the map", Names: []string{"o"}}
	fixKey    = screen.Fix.Saying("fix", "deal with the marked finding")
	planeKey  = screen.Vary.Saying("axes", "other axes: each view's components, the views' scores, the residuals")
	colourKey = screen.Colour.Saying("colour", "colour by the outcome or another column")
)

func (m *mapView) Keys(s screen.State) []screen.Key {
	if m.detailed {
		return detailKeys()
	}
	keys := []screen.Key{planeKey, colourKey, openKey, leaveKey, screen.Adjust.Saying("move", "go to the nearest sample to the left or right; a click chooses one too"),
		screen.Choose.Saying("", "go to the nearest sample above or below"), findKey}
	if len(findings(resultsOf(s))) > 0 {
		return append([]screen.Key{nextKey, fixKey}, keys...)
	}
	return keys
}

func (*mapView) Terms(screen.State) []screen.Term {
	return []screen.Term{
		{Name: "PC1, PC2", Meaning: "a view's principal components, with every feature standardised, and their shares of its variance"},
		{Name: "corrected", Meaning: "the batches have been evened out, as the model sees them"},
		{Name: "held out", Meaning: "from the fits that never saw the sample"},
		{Name: "swapped", Meaning: "each sample's first view goes far better with the other's second. Which of the two views was mixed up cannot be told"},
	}
}

func (m *mapView) Update(s screen.State, msg tea.Msg, _ screen.Area) screen.Action {
	r := resultsOf(s)
	all, found := planes(r), findings(r)
	if !slices.Contains(all, m.plane) && (r.views != nil || int(m.plane.view) >= len(r.Views()) || m.plane.kind != ofComponents) {
		m.plane = plane{}
	}
	marked, visited := m.marked(found)
	if action, done := m.updateSample(r, msg, m.row(r)); done {
		return action
	}
	mouse, isMouse := msg.(tea.MouseMsg)
	switch {
	case planeKey.Is(msg):
		m.plane = all[(slices.Index(all, m.plane)+1)%len(all)]
	case colourKey.Is(msg):
		return m.askForColour(r)
	case nextKey.Is(msg) && len(found) > 0:
		if visited {
			marked++
		}
		m.visit(found[marked%len(found)])
	case fixKey.Is(msg) && len(found) > 0:
		return found[marked].fix
	case isMouse && input.Clicked(mouse) && m.list.Holds(mouse) && m.firstFinding+mouse.Y-m.list.Y < len(found):
		m.visit(found[m.firstFinding+mouse.Y-m.list.Y])
	case isMouse && mouse.Button == tea.MouseButtonLeft && m.box.Holds(mouse):
		m.pointAt(r, mouse.X-m.box.X-1, mouse.Y-m.box.Y-1)
	default:
		m.move(r, screen.Adjust.Direction(msg), -screen.Choose.Direction(msg))
	}
	return nil
}

// marked returns the place of the finding that the fix key acts on: the one that was last shown, or else the first.
func (m *mapView) marked(found []finding) (place int, visited bool) {
	place = slices.IndexFunc(found, func(f finding) bool { return f.text == m.visited })
	return max(place, 0), place >= 0
}

func (m *mapView) visit(f finding) {
	if m.visited, m.plane, m.colour = f.text, f.plane, f.column; f.column == "" {
		m.sample = f.samples[0]
	}
}

func (m *mapView) askForColour(r results) screen.Action {
	q, names := screen.Question{Title: "Colour by what?", Items: []picker.Item{{Name: r.OutcomeName(), Description: "the outcome"}}}, []string{""}
	for _, c := range r.Study.Columns {
		if c.Use != study.AsID && c.Name != r.OutcomeName() {
			q.Items, names = append(q.Items, picker.Item{Name: c.Name, Description: describeColumn(c)}), append(names, c.Name)
		}
	}
	q.Answer = func(item int) screen.Action {
		m.colour = names[item]
		return nil
	}
	return q
}

// chooseCheapest moves the cursor to the sample of least cost, unless all are infinite.
func (m *mapView) chooseCheapest(r results, at placed, cost func(i int) float64) {
	least := math.Inf(1)
	for i := range at.x {
		if !at.has(i) {
			continue
		}
		if c := cost(i); c < least {
			least, m.sample = c, r.Study.Samples[i]
		}
	}
}

// cellAspect is a cell's height over its width.
const cellAspect = 2

func (m *mapView) pointAt(r results, column, row int) {
	at := m.plane.place(r)
	m.chooseCheapest(r, at, func(i int) float64 {
		x, y := m.frame.Cell(at.x[i], at.y[i])
		return math.Hypot(float64(x-column), cellAspect*float64(y-row))
	})
}

// move goes to the nearest sample in a direction. Straying from that direction costs more than going on.
func (m *mapView) move(r results, right, up int) {
	const straying = 2
	at, from := m.plane.place(r), m.row(r)
	if right == 0 && up == 0 || at.x == nil {
		return
	}
	span := func(values []float64) float64 {
		known := append(screen.WithoutNaN(values), 0)
		return max(slices.Max(known)-slices.Min(known), math.SmallestNonzeroFloat64)
	}
	width, height := span(at.x), span(at.y)
	m.chooseCheapest(r, at, func(i int) float64 {
		if !at.has(from) {
			return 0
		}
		dx, dy := (at.x[i]-at.x[from])/width, (at.y[i]-at.y[from])/height
		ahead, aside := dx*float64(right)+dy*float64(up), dx*float64(up)+dy*float64(right)
		if ahead <= 0 {
			return math.Inf(1)
		}
		return math.Hypot(ahead, straying*aside)
	})
}

func (m *mapView) View(s screen.State, theme *themes.Theme, size screen.Area) string {
	r := resultsOf(s)
	return m.withDetail(r, theme, size, m.row(r), func(size screen.Area) string {
		found := findings(r)
		m.box, m.list = size.CutTop(size.Height - min(max(len(found), 1), max(size.Height/6, 1)))
		return layout.Column(m.drawMap(r, theme, found), m.drawFindings(r, theme, found))
	})
}

func (m *mapView) drawMap(r results, theme *themes.Theme, found []finding) string {
	at, row := m.plane.place(r), m.row(r)
	frame := layout.Box{Title: at.title}
	switch {
	case at.x == nil && m.plane.kind == ofComponents:
		return m.box.Message(theme, frame, r.WhyMissing(theme, placing.Activity, placing.Status(r.Latest)))
	case at.x == nil:
		return m.box.Message(theme, frame, r.Awaiting(theme, worker.HeldOut))
	}
	by, groups := colouring(r, m.colour)
	chart := plot.Chart{Series: at.series(theme, groups, m.box), X: plot.Axis{Label: at.across}, Y: plot.Axis{Label: at.up}, Legend: true}
	mark := func(i int, style themes.Style, marker string) {
		chart.Series = append(chart.Series, plot.Series{X: at.x[i : i+1], Y: at.y[i : i+1], Kind: plot.Scatter, Style: style, Marker: marker})
	}
	for _, f := range found {
		for _, id := range f.samples {
			mark(slices.Index(r.Study.Samples, id), theme.Warning, theme.Glyphs.Warning)
		}
	}
	mark(row, theme.Cursor, theme.Glyphs.Pointer)
	frame.Title += ", coloured by " + by
	frame.Note = at.note
	if !frame.NoteFits(m.box.Width) {
		frame.Note, frame.FooterNote = "", at.note
	}
	frame.Footer = theme.Strong.Render(theme.Glyphs.Pointer+" "+r.Study.Samples[row]) + " " + theme.Muted.Render(m.caption(r, at, row))
	m.frame = chart.Frame(theme, m.box.Width-2, m.box.Height-2)
	return m.box.Chart(theme, frame, chart)
}

// caption says a few things of the sample under the cursor.
func (m *mapView) caption(r results, at placed, row int) string {
	text := r.outcomeLabel() + " " + r.outcomeOf(row)
	if c, found := r.Study.Column(m.colour); found && m.colour != "" {
		text += ", " + c.Name + " " + valueOf(c, row)
	}
	if !at.has(row) {
		text += ", not on this map"
	}
	return text
}

func (m *mapView) drawFindings(r results, theme *themes.Theme, found []finding) string {
	if len(found) == 0 {
		return layout.Cell(theme, " "+r.allClear(theme), m.list.Width)
	}
	marked, _ := m.marked(found)
	m.firstFinding = max(min(marked-m.list.Height+1, len(found)-m.list.Height), 0)
	var lines []string
	for k := m.firstFinding; k < m.firstFinding+m.list.Height; k++ {
		pointer, style, more := " ", theme.Muted, ""
		if k == marked {
			pointer, style = theme.Accent.Render(theme.Glyphs.Pointer), theme.Text
		}
		if below := len(found) - k - 1; below > 0 && len(lines) == m.list.Height-1 {
			more = theme.Muted.Render(fmt.Sprintf("%s %d ", theme.Glyphs.Down, below))
		}
		line := pointer + theme.Warning.Render(theme.Glyphs.Warning) + " " + style.Render(found[k].text)
		if offer := "  " + theme.Accent.Render(fixKey.Label+": "+found[k].offer()); k == marked && layout.Width(line+offer+more) < m.list.Width {
			line += offer
		}
		lines = append(lines, layout.Spread(theme, line, more, m.list.Width))
	}
	return layout.Column(lines...)
}
