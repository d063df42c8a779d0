package learn

import (
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/lab"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
	"github.com/gpna/gpna/tui/internal/slider"
)

// projection sets the two operators side by side, on one vector.
type projection struct {
	vector    []float64
	s, lambda float64
	reach     float64 // of the pictures; it grows with the vector, but not during a drag
}

// startingVector is the paper's example, with its tie, or else one from the seed.
func startingVector(seed uint64) []float64 {
	if example := []float64{2, 4, 3, -3, 1}; seed == 1 {
		return example
	}
	return lab.Vector(seed, 5)
}

func newProjection(seed uint64, _ bool) lesson {
	p := &projection{vector: startingVector(seed), s: 2, lambda: 2}
	p.fitVector()
	return p
}

func (p *projection) fitVector() {
	p.s, p.reach = min(p.s, float64(len(p.vector))), 5*math.Ceil(largest(p.vector, []float64{1})/5)
}

func (p *projection) controls(screen.State) []control {
	controls := []control{
		{name: "vector", label: "θ", vector: &p.vector, changed: p.fitVector},
		{name: "s", label: "s", scale: slider.Integer{Max: len(p.vector)}, value: &p.s},
		{name: "lambda", label: "λ", scale: span{0, largestEntry, 0.5}.showing(p.reach), value: &p.lambda},
	}
	for j := range p.vector {
		controls = append(controls, control{label: fmt.Sprintf("entry %d", j+1), scale: entries, value: &p.vector[j], changed: func() {
			if p.vector[j] = math.Round(100*p.vector[j]) / 100; lab.Support(p.vector) == nil {
				p.vector[j] = entries.step // the vector must stay one that can be typed
			}
			p.fitVector()
		}})
	}
	return controls
}

var entries = span{-largestEntry, largestEntry, 0.5}

func (*projection) task(screen.State) task { return task{} }
func (*projection) take(any)               {}

func (p *projection) text() string {
	return "Hard thresholding, Π, keeps the s entries of greatest magnitude as they are: no vector with so few is nearer. " +
		"Soft thresholding, the lasso's step, moves every entry towards zero by λ. " +
		"Press enter to type θ, or go down to an entry, or drag its bar."
}

func (p *projection) questions() (questions []lab.Question) {
	s, held := int(p.s), len(lab.Support(p.vector))
	other := s + 1
	if other >= held {
		other = max(min(s, held)-1, 1)
	}
	kept := lab.Hard(p.vector, other)
	survivors := lab.Question{
		Prompt: fmt.Sprintf("With s = %d, which entries of θ survive hard thresholding?", other), Right: lab.Support(kept),
		Because: fmt.Sprintf("Magnitude decides, not sign, and a tie goes to the lower index. The result is %s.", vector(kept)),
	}
	for _, value := range p.vector {
		survivors.Options = append(survivors.Options, entry(value))
	}

	nearest, rival := lab.Hard(p.vector, s), lab.Rival(p.vector, s)
	because := "No entry that is dropped is as large as one that is kept. Make two tie at the cut, and there will be two nearest vectors."
	if rival != nil {
		because = fmt.Sprintf("Entries tie at the cut, so %s is just as near. The sparse vectors are not a convex set, so a projection "+
			"need not be unique. The solver keeps the lower index.", vector(rival))
	}
	unique := lab.YesOrNo(fmt.Sprintf("With s = %d, is %s the only nearest vector?", s, vector(nearest)), rival == nil, because)

	lambda := p.lambda + 1
	shrunk := lab.Soft(p.vector, lambda)
	count, counts := len(lab.Support(shrunk)), []int{0}
	for k := range p.vector {
		counts = append(counts, k+1)
	}
	soft := among(fmt.Sprintf("With λ = %s, how many entries of θ survive soft thresholding?", entry(lambda)),
		count, counts,
		fmt.Sprintf("Only magnitudes above λ survive, and each loses λ. The result is %s.", vector(shrunk)))
	return []lab.Question{survivors, unique, soft}
}

// The columns of the table: a pointer, the entry, its bar, and the two results.
const (
	numberWidth = 7
	tableLead   = 1 + numberWidth
)

func (p *projection) widths(c canvas) []int { return layout.Split(c.Width, 18, 11, 11) }

func (p *projection) barWidth(c canvas) int { return p.widths(c)[0] - 2 - tableLead - 2*numberWidth }

// slot is the lines that each entry has.
func (p *projection) slot(c canvas) int { return max((c.Height-3)/len(p.vector), 1) }

func (p *projection) point(c canvas, x, y int) {
	half := (p.barWidth(c) - 1) / 2
	if x -= 1 + tableLead + half; y >= 2 && (y-2)/p.slot(c) < len(p.vector) && max(x, -x) <= half+1 {
		reach := p.reach
		controls := p.controls(screen.State{})
		controls[len(controls)-len(p.vector)+(y-2)/p.slot(c)].set(entries.round(reach * max(min(float64(x)/float64(half), 1), -1)))
	}
}

func (p *projection) draw(c canvas) picture {
	hard, soft, cut := lab.Hard(p.vector, int(p.s)), lab.Soft(p.vector, p.lambda), lab.Cut(p.vector, int(p.s))
	widths, slot := p.widths(c), p.slot(c)
	heading := func(text string, style themes.Style) string { return layout.PadLeft(style.Render(text), numberWidth) }
	hardStyle, _ := c.theme.Series(hardSeries)
	softStyle, _ := c.theme.Series(softSeries)
	lines := []string{" " + heading("θ ", c.theme.Muted) + layout.Spaces(p.barWidth(c)) + heading("hard", hardStyle) + heading("soft", softStyle)}
	for j, value := range p.vector {
		pointer, style := " ", c.theme.Text
		if c.focus == &p.vector[j] {
			pointer, style = c.theme.Accent.Render(c.theme.Glyphs.Pointer), c.theme.Accent
		}
		result := func(value float64, style themes.Style) string {
			if value == 0 {
				style = c.theme.Faint
			}
			return heading(entry(value), style)
		}
		bar := plot.Gauge{Value: hard[j], Ghost: value, Limit: p.reach}.Render(c.theme, p.barWidth(c))
		lines = append(lines, pointer+heading(entry(value)+" ", style)+bar+result(hard[j], hardStyle)+result(soft[j], softStyle))
		for row := 1; row < slot; row++ {
			if row == slot-1 {
				bar = plot.Gauge{}.Render(c.theme, p.barWidth(c))
			}
			lines = append(lines, layout.Spaces(tableLead)+bar)
		}
	}
	table := layout.Box{Title: "The vector", Footer: c.theme.Glyphs.Shade + " cut away by Π"}
	hardNote := "cut at " + entry(cut)
	if p.s == 0 {
		hardNote = ""
	}
	cut, lambda, r := min(cut, p.reach), min(p.lambda, p.reach), p.reach
	gap := math.NaN()
	return picture{
		layout.Row(
			table.Render(c.theme, widths[0], c.Height, strings.Join(lines, "\n")),
			c.box(layout.Box{Title: "Hard", Note: hardNote}, widths[1],
				p.graph(c, hardSeries, []float64{-r, -cut, gap, -cut, cut, gap, cut, r}, []float64{-r, -cut, gap, 0, 0, gap, cut, r}, hard).Render),
			c.box(layout.Box{Title: "Soft", Note: "λ = " + entry(p.lambda)}, widths[2],
				p.graph(c, softSeries, []float64{-r, -lambda, lambda, r}, []float64{lambda - r, 0, 0, r - lambda}, soft).Render)),
		[]string{c.figures("Squared distance from θ:  hard", squaredDistance(p.vector, hard), "soft", squaredDistance(p.vector, soft))},
	}
}

func squaredDistance(a, b []float64) string { return entry(math.Pow(floats.Distance(a, b, 2), 2)) }

// graph draws what comes out of an operator against what goes in, with the vector's entries on it.
func (p *projection) graph(c canvas, series int, x, y, results []float64) plot.Chart {
	style, _ := c.theme.Series(series)
	axis := plot.Axis{Min: -p.reach, Max: p.reach}
	chart := plot.Chart{X: axis, Y: axis, Series: []plot.Series{
		{X: x, Y: y, Style: style},
		{X: p.vector, Y: results, Kind: plot.Scatter, Style: c.theme.Strong, Marker: c.theme.Glyphs.Knob},
	}}
	chart.X.Label = "θ"
	return chart
}
