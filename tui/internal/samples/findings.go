package samples

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/caution"
	"github.com/gpna/gpna/engine/samples"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/io/words"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/picker"
	"github.com/gpna/gpna/tui/internal/screen"
)

// finding is something odd about some samples or a column, with the plane that shows it and the way to deal with it.
type finding struct {
	text    string
	samples []string
	column  string
	plane   plane
	fix     screen.Action
}

// offer says what fix does.
func (f finding) offer() string {
	if f.column != "" {
		return "allow for it"
	}
	return "leave out"
}

// mostOfAKind keeps one kind of finding from crowding out the rest. The list and the table have them all.
const mostOfAKind = 5

// findings has the first of each kind, then the second of each, and so on, so that the lines in sight show every kind.
func findings(r results) (all []finding) {
	kinds := [][]finding{r.outliers(), r.mismatches(), r.oddColumns()}
	for rank := range mostOfAKind {
		for _, kind := range kinds {
			if rank < len(kind) {
				all = append(all, kind[rank])
			}
		}
	}
	return all
}

func aboutSamples(text string, on plane, ids ...string) finding {
	return finding{text: text, samples: ids, plane: on, fix: screen.Remedy{Action: caution.DropSamples, Names: ids}}
}

// furthest returns the view in which a sample is furthest from the rest, and that distance.
func (r results) furthest(row int) (view engine.View, distance float64) {
	distance = r.views[0].Distance[row]
	for v, c := range r.views {
		if cmp.Less(distance, c.Distance[row]) {
			view, distance = engine.View(v), c.Distance[row]
		}
	}
	return view, distance
}

func (r results) outliers() (found []finding) {
	type outlier struct {
		row, view int
		distance  float64
	}
	var far []outlier
	for v, c := range r.views {
		for _, i := range c.Outliers {
			far = append(far, outlier{i, v, c.Distance[i]})
		}
	}
	slices.SortStableFunc(far, func(a, b outlier) int { return cmp.Compare(b.distance, a.distance) })
	seen := map[int]bool{}
	for _, o := range far {
		if id, view := r.Study.Samples[o.row], engine.View(o.view); !seen[o.row] {
			text := fmt.Sprintf("%s is an outlier in %s: %.1f times the usual distance", id, r.ViewName(view), o.distance)
			found, seen[o.row] = append(found, aboutSamples(text, plane{view: view}, id)), true
		}
	}
	return found
}

func (r results) mismatches() (found []finding) {
	if r.model == nil {
		return nil
	}
	for _, m := range r.model.Mismatches {
		one, other := r.Study.Samples[m.Row], r.Study.Samples[m.Other]
		first, second := r.ViewName(m.Views[0]), r.ViewName(m.Views[1])
		on := plane{ofScores, m.Views[0], int(m.Views[1])}
		f := aboutSamples(fmt.Sprintf("%s's %s fits %s's %s far better than its own", one, first, other, second), on, one, other)
		if m.Swapped {
			f.text = fmt.Sprintf("%s and %s look swapped, in %s or %s", one, other, first, second)
		}
		// With more views, one swap shows in several pairs.
		if !slices.ContainsFunc(found, func(earlier finding) bool { return slices.Equal(earlier.samples, f.samples) }) {
			found = append(found, f)
		}
	}
	return found
}

// batchStrength is how strongly levels must go with a component to look like batches.
const batchStrength = 0.5

// strongestComponent returns the component that a column goes with most, of those with which it clearly does.
func (t *table) strongestComponent(row samples.Confounding) (best target, strength float64) {
	for k, a := range row.Others {
		if t.targets[k].component >= 0 && a.Clear() && a.Strength > strength {
			best, strength = t.targets[k], a.Strength
		}
	}
	return best, strength
}

// oddColumns finds the columns that the analysis ignores, but that go with a component, or with the outcome and the score.
func (r results) oddColumns() (found []finding) {
	if r.table == nil {
		return nil
	}
	for _, row := range r.table.rows {
		c, _ := r.Study.Column(row.Column)
		component, strength := r.table.strongestComponent(row)
		f := finding{column: c.Name, plane: plane{view: component.view}}
		switch {
		case c.Use != study.Unused:
			continue
		case strength >= batchStrength && couldBeBatch(c):
			f.text = fmt.Sprintf("%s goes with PC%d of %s (%.2f): a batch?", c.Name, component.component+1, r.ViewName(component.view), strength)
		case row.Suspect():
			f.text = fmt.Sprintf("%s goes with the outcome and the score: a confounder?", c.Name)
		default:
			continue
		}
		f.fix = askForRemedy(c)
		found = append(found, f)
	}
	return found
}

func couldBeBatch(c study.Column) bool {
	const smallestBatch = 5
	levels := c.Variable().Levels
	return levels != nil && len(levels)*smallestBatch <= len(c.Level)
}

// askForRemedy offers the ways to allow for a column. Which is right depends on what it is, and only the user knows.
func askForRemedy(c study.Column) screen.Action {
	q := screen.Question{Title: "Allow for " + c.Name + " how?",
		Text: "Leave it alone if it is a result of the outcome or of the biology: allowing for it would then remove a real effect."}
	var actions []caution.Action
	offer := func(action caution.Action, name, description string) {
		actions, q.Items = append(actions, action), append(q.Items, picker.Item{Name: name, Description: description})
	}
	if couldBeBatch(c) {
		offer(caution.Batch, "Correct for it", "even out each feature between its batches")
	}
	offer(caution.Adjust, "Adjust for it", "as a covariate, so that features must add to it")
	if c.Level != nil {
		offer(caution.Group, "Group by it", "keep the samples of each value in one fold")
	}
	q.Answer = func(item int) screen.Action { return screen.Remedy{Action: actions[item], Names: []string{c.Name}} }
	return q
}

func describeColumn(c study.Column) string {
	if c.Numbers != nil {
		return "numbers"
	}
	return words.Count(len(c.Levels), "level") + ": " + words.UpTo(3, c.Levels)
}

// allClear stands in for the findings when there are none, and says what could not be looked for.
func (r results) allClear(theme *themes.Theme) string {
	switch {
	case r.table == nil || r.model == nil:
		status := tabulating.Status(r.Now())
		status.Err = cmp.Or(assessing.Status(r.Now()).Err, status.Err)
		return r.WhyMissing(theme, "looking for outliers, swaps and batches", status)
	case len(r.views) > 1 && r.model.Shared < samples.FewestShared:
		return theme.Muted.Render("Nothing stands out, though the views share too little to show a swap.")
	}
	return theme.Muted.Render("No sample or column stands out.")
}
