package tui

import (
	"fmt"
	"math"

	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/words"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
)

// frontierPane is the best held-out skill for each number of features, with a cursor.
type frontierPane struct {
	// features is that of the chosen point. It is 0 until the cursor has been moved, which then follows smallestAdequate.
	features int
}

func frontierOf(s state) []validate.FrontierPoint {
	if t := s.tuning(); t != nil {
		return t.Frontier
	}
	return nil
}

// smallestAdequate returns the first point within one standard error of the best.
func smallestAdequate(points []validate.FrontierPoint) int {
	best := 0
	for k, p := range points {
		if p.Skill.Value > points[best].Skill.Value {
			best = k
		}
	}
	for k, p := range points {
		if p.Skill.Value >= points[best].Skill.Value-points[best].Skill.SE {
			return k
		}
	}
	return best
}

// cursor returns the place of the chosen point, among at least one.
func (f frontierPane) cursor(points []validate.FrontierPoint) int {
	if f.features == 0 {
		return smallestAdequate(points)
	}
	return nearestPoint(points, float64(f.features))
}

func nearestPoint(points []validate.FrontierPoint, features float64) (nearest int) {
	distance := func(k int) float64 { return math.Abs(math.Log(float64(points[k].Features) / features)) }
	for k := range points {
		if distance(k) < distance(nearest) {
			nearest = k
		}
	}
	return nearest
}

func (f *frontierPane) move(points []validate.FrontierPoint, steps int) {
	f.features = points[max(min(f.cursor(points)+steps, len(points)-1), 0)].Features
}

// click chooses the point nearest to column x of the screen.
func (f *frontierPane) click(s state, x int, box area) {
	points := frontierOf(s)
	features := f.chart(s, measuringTheme, box).XAt(measuringTheme, x-box.x-1, box.width-2, box.height-2)
	f.features = points[nearestPoint(points, features)].Features
}

// use moves the sliders to the chosen point.
func (f frontierPane) use(points []validate.FrontierPoint) action {
	return choice{settings: points[f.cursor(points)].Settings, noExchanges: true, optimistic: true}
}

func (f frontierPane) chart(s state, theme *themes.Theme, box area) plot.Chart {
	points := frontierOf(s)
	var features, skill, low, high []float64
	for _, p := range points {
		features, skill = append(features, float64(p.Features)), append(skill, p.Skill.Value)
		low, high = append(low, p.Skill.Value-p.Skill.SE), append(high, p.Skill.Value+p.Skill.SE)
	}
	at := f.cursor(points)
	return plot.Chart{X: plot.Axis{Label: "features", Log: true, Integer: true}, Legend: box.height >= 16,
		Rules: []plot.Rule{{Value: features[at], Vertical: true, Style: theme.Muted}},
		Series: []plot.Series{
			{X: features, Y: low, Style: theme.Faint, Name: "± one standard error"}, {X: features, Y: high, Style: theme.Faint},
			{X: features, Y: skill, Style: theme.Accent},
			{X: features, Y: skill, Style: theme.Accent, Kind: plot.Scatter, Marker: theme.Glyphs.Gradient},
			{X: features[at : at+1], Y: skill[at : at+1], Style: theme.Strong, Kind: plot.Scatter, Marker: theme.Glyphs.Knob, Name: "chosen point"},
		}}
}

func (f frontierPane) view(s state, theme *themes.Theme, box area, focused bool) string {
	frame, points := layout.Box{Title: "Frontier", Note: "skill by panel size", Focused: focused}, frontierOf(s)
	if len(points) == 0 {
		return box.message(theme, frame, s.whyMissing(theme, worker.Tune))
	}
	if enough := words.Count(points[smallestAdequate(points)].Features, "feature"); s.tuning().Finished() {
		frame.Footer = firstThatFits(box.width-4, fmt.Sprintf("%s: within one standard error of the best", enough), fmt.Sprintf("%s: within 1 SE of the best", enough))
	}
	return box.chart(theme, frame, f.chart(s, theme, box))
}
