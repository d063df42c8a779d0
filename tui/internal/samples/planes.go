package samples

import (
	"fmt"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/words"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/byoutcome"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
)

// plane is a way to place the samples. The zero value is the first view's first two components.
type plane struct {
	kind planeKind
	view engine.View
	// other is the first of two components, or the view whose score goes up the side.
	other int
}

type planeKind int

const (
	ofComponents planeKind = iota
	ofScores
	ofResiduals
)

// planes lists the ways in the order in which a key visits them.
func planes(r results) (all []plane) {
	addComponents := func(first int) {
		for _, v := range r.Views() {
			if first == 0 || r.views != nil && len(r.views[v].Scores) > first+1 {
				all = append(all, plane{ofComponents, v, first})
			}
		}
	}
	addComponents(0)
	used := screen.ViewsInUse(r.Settings)
	for k, v := range used {
		for _, other := range used[k+1:] {
			all = append(all, plane{ofScores, v, int(other)})
		}
	}
	all = append(all, plane{kind: ofResiduals})
	for first := 2; first < shownComponents; first += 2 {
		addComponents(first)
	}
	return all
}

// placed is the samples on a plane. x is nil until the jobs have found it.
type placed struct {
	title, note, across, up string
	x, y                    []float64
}

func (p plane) place(r results) placed {
	if p.kind == ofComponents {
		return p.placeByComponents(r)
	}
	held, n := r.held(), len(r.Study.Samples)
	at := placed{title: "Held-out residuals", across: "predicted", up: "residual"}
	if p.kind == ofScores {
		at = placed{title: "Held-out scores", across: r.ViewName(p.view), up: r.ViewName(engine.View(p.other))}
	}
	switch family := r.Study.Data.Outcome.Family; {
	case held == nil:
	case p.kind == ofScores && family.HasColumnPerClass():
		at.note, at.x, at.y = "for each sample's own class", ownClass(r, held.Views[p.view]), ownClass(r, held.Views[p.other])
	case p.kind == ofScores:
		at.x, at.y = held.Views[p.view], held.Views[p.other]
	case family.HasColumnPerClass():
		at.across, at.x, at.y = "score of its own class", ownClass(r, held.Score), held.Residual
	case family.HasIntercept():
		at.x, at.y = held.Expected, held.Residual
	default:
		at.across, at.note, at.x, at.y = "score", "observed less expected events", held.Score[:n], held.Residual
	}
	return at
}

func (p plane) placeByComponents(r results) placed {
	at := placed{title: r.ViewName(p.view)}
	if r.views == nil {
		return at
	}
	c := r.views[p.view]
	axis := func(k int) (string, []float64) {
		if k >= len(c.Scores) {
			return "no more components", make([]float64, len(c.Distance))
		}
		return fmt.Sprintf("PC%d %s", k+1, screen.Percent(c.Shares[k])), c.Scores[k]
	}
	at.across, at.x = axis(p.other)
	at.up, at.y = axis(p.other + 1)
	if c.Used < c.Features {
		at.note = "the " + words.Grouped(c.Used) + " most variable features"
	}
	if r.Study.Data.Batch != nil {
		at.title += ", corrected"
	}
	return at
}

func ownClass(r results, score []float64) []float64 {
	own := screen.KnownOutcomes(r.Study.Data.Outcome)
	for i, class := range own {
		if !math.IsNaN(class) {
			own[i] = score[int(class)*len(own)+i]
		}
	}
	return own
}

func (at placed) has(i int) bool { return !math.IsNaN(at.x[i] + at.y[i]) }

// mostColours is how many levels get a colour of their own.
const mostColours = 8

// colouring divides the samples by a column, or by the outcome. Those in no group have no value.
func colouring(r results, column string) (name string, groups []byoutcome.Group) {
	o := r.Study.Data.Outcome
	name, levels, values := r.OutcomeName(), r.ClassNames(), screen.KnownOutcomes(o)
	if c, found := r.Study.Column(column); found && column != "" {
		v := c.Variable()
		name, levels, values = v.Name, v.Levels, v.Values
	} else if o.Family.IsSurvival() {
		levels = []string{"censored", "event"}
		for i, event := range o.Event {
			if o.Known(i) {
				values[i] = map[bool]float64{true: 1}[event]
			}
		}
	}
	if levels == nil {
		return name, byRange(values)
	}
	groups = make([]byoutcome.Group, len(levels))
	for i, level := range values {
		if !math.IsNaN(level) {
			groups[int(level)] = byoutcome.Group{Name: levels[int(level)], Rows: append(groups[int(level)].Rows, i)}
		}
	}
	if groups = slices.DeleteFunc(groups, func(g byoutcome.Group) bool { return g.Rows == nil }); len(groups) <= mostColours {
		return name, groups
	}
	slices.SortStableFunc(groups, func(a, b byoutcome.Group) int { return len(b.Rows) - len(a.Rows) })
	rest := byoutcome.Group{Name: words.Count(len(groups)-mostColours+1, "other")}
	for _, g := range groups[mostColours-1:] {
		rest.Rows = append(rest.Rows, g.Rows...)
	}
	return name, append(groups[:mostColours-1], rest)
}

// byRange divides numbers into thirds, each named by its range.
func byRange(values []float64) []byoutcome.Group {
	groups, _ := byoutcome.Split(values, 3)
	for k, g := range groups {
		if own := engine.Pick(values, g.Rows); slices.Min(own) < slices.Max(own) {
			groups[k].Name = plot.Number(slices.Min(own)) + " to " + plot.Number(slices.Max(own))
		}
	}
	return groups
}

// series draws each group in its colour, over the samples that are in none.
func (at placed) series(theme *themes.Theme, groups []byoutcome.Group, box screen.Area) []plot.Series {
	const cellsPerMarker = 3
	all := []plot.Series{{Kind: plot.Scatter, Style: theme.Faint, X: slices.Clone(at.x), Y: at.y}}
	for k, g := range groups {
		s := plot.Series{Name: g.Name, Kind: plot.Scatter, Peer: true, X: engine.Pick(at.x, g.Rows), Y: engine.Pick(at.y, g.Rows)}
		if s.Style, s.Marker = theme.Series(k); len(at.x)*cellsPerMarker > box.Width*box.Height && theme.Name != themes.Mono {
			s.Marker = ""
		}
		for _, i := range g.Rows {
			all[0].X[i] = math.NaN()
		}
		all = append(all, s)
	}
	if len(screen.WithoutNaN(all[0].X)) > 0 {
		all[0].Name = "missing"
	}
	return all
}
