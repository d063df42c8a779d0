package validate

import (
	"context"
	"math"

	"github.com/gpna/gpna/engine"
)

// trial is one setting, fitted to every split.
type trial struct {
	settings engine.Settings
	start    *Candidate // whose fits it begins from, or nil
	fits     []*engine.Fit
	scores   [2][][]float64 // by view and split, of every sample
}

// searchTol is Refined's tolerance while searching, unless one is given. Further
// digits would not change the order of the candidates.
const searchTol = 1e-4

// fit makes the trials' fits, with the splits side by side.
func (f *Folds) fit(ctx context.Context, trials ...*trial) error {
	for _, t := range trials {
		t.fits = make([]*engine.Fit, len(f.Splits))
		t.scores = [2][][]float64{make([][]float64, len(f.Splits)), make([][]float64, len(f.Splits))}
	}
	return f.each(ctx, func(k int, train *engine.Design) (err error) {
		fitter := engine.NewFitter(train)
		for _, t := range trials {
			s, o := t.settings, engine.Options{Search: engine.SearchNone}
			if s.Tol == 0 && s.Solver == engine.Refined {
				s.Tol = searchTol
			}
			if t.start != nil {
				o.Start = t.start.fit(k)
			}
			if t.fits[k], err = fitter.Fit(ctx, s, o); err != nil {
				return err
			}
			for v, score := range t.fits[k].Scores(train.Data()) {
				t.scores[v][k] = score
			}
		}
		return nil
	})
}

// candidate joins X of one trial to Z of another, and learns their blend. The
// trials may differ only in their sizes, and only if c is 0.
func (b *blender) candidate(x, z *trial, start engine.Blend) *Candidate {
	c := &Candidate{Settings: x.settings, from: [2]*trial{x, z}}
	c.Settings.Size[engine.Z] = z.settings.Size[engine.Z]
	scores := [2][][]float64{x.scores[engine.X], z.scores[engine.Z]}
	c.Blend = b.learn(scores, start)
	if c.Loss, c.SE = b.judge(scores, c.Blend); math.IsNaN(c.Loss) {
		c.Loss = math.Inf(1)
	}
	return c
}

// fit returns the candidate's predictors on split k.
func (c *Candidate) fit(k int) *engine.Fit {
	x, z := c.from[engine.X].fits[k], c.from[engine.Z].fits[k]
	return &engine.Fit{Family: x.Family, Settings: c.Settings, Views: [2]engine.ViewFit{x.Views[engine.X], z.Views[engine.Z]}}
}

func (c *Candidate) features() int { return c.Settings.Size[engine.X] + c.Settings.Size[engine.Z] }
