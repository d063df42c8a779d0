package lab

import (
	"context"
	"fmt"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/study"
)

// PaperProblem is a problem that all the paper's methods take: two views of complete
// samples, one column of scores, one baseline hazard and t = 0.
type PaperProblem struct {
	Design   *engine.Design
	Settings engine.Settings
	Scheme   validate.Scheme
	Changes  []string // what it took to make it one, as phrases
}

// AsInThePaper returns the paper's problem that is nearest to a study's. The settings are resolved ones.
func AsInThePaper(ctx context.Context, st *study.Study, d *engine.Design, s engine.Settings, scheme validate.Scheme) (p PaperProblem, err error) {
	p = PaperProblem{Design: d, Settings: s, Scheme: scheme}
	data := *d.Data()
	p.pairViews(st, &data)
	p.simplifyOutcome(st, &data.Outcome)
	p.keepComplete(&data)
	if len(p.Changes) > 0 {
		if p.Design, err = engine.NewDesign(ctx, &data); err != nil {
			return p, err
		}
	}
	if s.Joint > 0 {
		p.Settings.Joint, p.Changes = 0, append(p.Changes, "t = 0")
	}
	return p, p.loosenRidge()
}

// loosenRidge goes back to the default from a firmer ridge. The rivals have none, and a comparison
// does not rescale a score that a ridge has shrunk, as the Fit screen does.
func (p *PaperProblem) loosenRidge() error {
	loose := p.Settings
	loose.Ridge = engine.Param{}
	loose, err := loose.Resolve(p.Design.Data())
	if err == nil && loose.Ridge.Value < p.Settings.Ridge.Value {
		p.Settings.Ridge, p.Changes = loose.Ridge, append(p.Changes, fmt.Sprintf("ridge %g", loose.Ridge.Value))
	}
	return err
}

// pairViews takes the first two views in use, with one that was left out if need be. A lone view is cut in two.
func (p *PaperProblem) pairViews(st *study.Study, data *engine.Data) {
	s := p.Settings
	var used, omitted []engine.View
	for _, v := range engine.EachView(s.NumViews()) {
		if s.View(v).Omitted {
			omitted = append(omitted, v)
		} else {
			used = append(used, v)
		}
	}
	if len(used) == 2 && len(omitted) == 0 {
		return
	}
	p.Settings = p.Settings.WithViews(s.View(engine.X), s.View(engine.Z))
	if s.NumViews() == 1 {
		p.halve(st, data)
		return
	}
	whole, pair := *data, slices.Concat(used, omitted)[:2]
	data.SetViews([]*engine.Matrix{whole.View(pair[0]), whole.View(pair[1])})
	data.Absent = make([][]bool, 2)
	for k, v := range pair {
		view := s.View(v)
		if view.Omitted {
			view = engine.ViewSettings{Size: min(s.View(used[0]).Size, whole.View(v).Cols()), Excluded: view.Excluded}
		}
		p.Settings = p.Settings.WithView(engine.View(k), view)
		if int(v) < len(whole.Absent) {
			data.Absent[k] = whole.Absent[v]
		}
	}
	p.Changes = append(p.Changes, fmt.Sprintf("%s and %s as X and Z", st.View(pair[0]).Name, st.View(pair[1]).Name))
}

func (p *PaperProblem) halve(st *study.Study, data *engine.Data) {
	whole, view := data.Views[engine.X], p.Settings.View(engine.X)
	var columns [2][][]float64
	var halves [2]engine.ViewSettings
	for j := range min(whole.Cols(), mostCopied/whole.Rows()) {
		columns[j%2] = append(columns[j%2], whole.Column(j))
		if half := &halves[j%2]; slices.Contains(view.Pinned, j) {
			half.Pinned = append(half.Pinned, j/2)
		} else if slices.Contains(view.Excluded, j) {
			half.Excluded = append(half.Excluded, j/2)
		}
	}
	for k, half := range halves {
		half.Size = max(min((view.Size+1-k)/2, len(columns[k])), len(half.Pinned), 1)
		data.Views[k], _ = engine.NewMatrix(whole.Rows(), columns[k]) // the lengths are the matrix's own
		p.Settings = p.Settings.WithView(engine.View(k), half)
	}
	change := "alternate features of " + st.View(engine.X).Name + " as X and Z"
	if taken := len(columns[0]) + len(columns[1]); taken < whole.Cols() {
		change += fmt.Sprintf(", from its first %d", taken)
	}
	p.Changes = append(p.Changes, change)
}

// mostCopied bounds the values of a view that are copied, which is 400 MB.
const mostCopied = 50_000_000

func (p *PaperProblem) simplifyOutcome(st *study.Study, o *engine.Outcome) {
	if o.Baseline != nil {
		o.Baseline, p.Changes = nil, append(p.Changes, "no strata")
	}
	if o.Columns() == 1 {
		return
	}
	counts := make([]int, o.Classes)
	for i, class := range o.Y {
		if o.Known(i) {
			counts[int(class)]++
		}
	}
	largest, y := slices.Index(counts, slices.Max(counts)), make([]float64, len(o.Y))
	for i, class := range o.Y {
		if o.Known(i) && int(class) == largest {
			y[i] = 1
		}
	}
	*o = engine.Outcome{Family: engine.Logistic, Y: y, Unknown: o.Unknown}
	p.Changes = append(p.Changes, st.ClassNames[largest]+" against the rest")
}

func (p *PaperProblem) keepComplete(data *engine.Data) {
	var rows []int
	for i := range data.Samples() {
		if data.Outcome.Known(i) && data.Has(engine.X, i) && data.Has(engine.Z, i) {
			rows = append(rows, i)
		}
	}
	if len(rows) == data.Samples() {
		return
	}
	pick := func(m *engine.Matrix) *engine.Matrix {
		if m == nil {
			return nil
		}
		columns := make([][]float64, m.Cols())
		for j := range columns {
			columns[j] = engine.Pick(m.Column(j), rows)
		}
		m, _ = engine.NewMatrix(len(rows), columns)
		return m
	}
	*data = engine.Data{
		Views: [2]*engine.Matrix{pick(data.Views[engine.X]), pick(data.Views[engine.Z])}, Covariates: pick(data.Covariates),
		Outcome: data.Outcome.Subset(rows), Weights: engine.Pick(data.Weights, rows), Batch: engine.Pick(data.Batch, rows),
	}
	s := &p.Scheme
	s.Groups, s.Assigned, s.Holdout = engine.Pick(s.Groups, rows), engine.Pick(s.Assigned, rows), engine.Pick(s.Holdout, rows)
	p.Changes = append(p.Changes, fmt.Sprintf("the %d complete samples", len(rows)))
}
