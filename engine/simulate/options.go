package simulate

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/gpna/gpna/engine"
)

// Options describes a study. Equal options give an equal study at any thread count.
type Options struct {
	Family   engine.Family
	Samples  int     // n
	Features [2]int  // p₁ and p₂
	Size     [2]int  // s₁ and s₂, the numbers of true features
	Rho      float64 // the correlation of neighbouring features, in [0, 1)
	Seed     uint64
	// Holdout is a number of further samples, drawn with the same truth for
	// Result.Test. They are complete, and do not change the study itself.
	Holdout int

	// ViewCount is the number of views, where 0 means two, and More describes
	// those after Z. WithViews sets both.
	ViewCount int
	More      [engine.MaxViews - 2]ViewOptions
	// Classes is the number of a multinomial outcome's classes. 0 means three.
	Classes int
	// Absent is the share of the samples that lack one view, and Unknown the
	// share that lack the outcome. No sample lacks both.
	Absent, Unknown float64
}

// ViewOptions is one view's number of features, and how many of them are true.
type ViewOptions struct{ Features, Size int }

// NumViews returns the number of views.
func (o Options) NumViews() int { return cmp.Or(o.ViewCount, 2) }

// View describes one view.
func (o Options) View(v engine.View) ViewOptions {
	if v <= engine.Z {
		return ViewOptions{o.Features[v], o.Size[v]}
	}
	return o.More[v-2]
}

// WithViews returns the options with all their views replaced.
func (o Options) WithViews(views ...ViewOptions) Options {
	var all [engine.MaxViews]ViewOptions
	copy(all[:], views)
	o.Features, o.Size = [2]int{all[0].Features, all[1].Features}, [2]int{all[0].Size, all[1].Size}
	o.ViewCount, o.More = len(views), [len(o.More)]ViewOptions(all[2:])
	return o
}

const fewestClasses = 3

// emptyOutcome is the outcome before any sample is drawn.
func (o Options) emptyOutcome() engine.Outcome {
	if o.Family == engine.Multinomial {
		return engine.Outcome{Family: o.Family, Classes: cmp.Or(o.Classes, fewestClasses)}
	}
	return engine.Outcome{Family: o.Family}
}

// Check reports why the options describe no study.
func (o Options) Check() error {
	_, known := outcomes[o.Family]
	switch {
	case !known:
		return fmt.Errorf("cannot simulate the family %q: choose from %v", o.Family, engine.AllFamilies())
	case o.Samples < 2 || o.Holdout < 0:
		return fmt.Errorf("n is %d with %d held out, but a study needs at least 2 samples", o.Samples, o.Holdout)
	case o.NumViews() < 1 || o.NumViews() > engine.MaxViews:
		return fmt.Errorf("there are %d views, but a study has from 1 to %d", o.NumViews(), engine.MaxViews)
	case !(o.Rho >= 0 && o.Rho < 1):
		return fmt.Errorf("rho is %g, but must be at least 0 and below 1", o.Rho)
	case o.Classes != 0 && o.Family != engine.Multinomial:
		return fmt.Errorf("a number of classes suits the multinomial family, not the %s one", o.Family)
	case o.Classes != 0 && (o.Classes < fewestClasses || o.Classes > engine.MaxClasses):
		return fmt.Errorf("there are %d classes, but there must be from %d to %d", o.Classes, fewestClasses, engine.MaxClasses)
	case !(o.Absent >= 0 && o.Unknown >= 0 && o.Absent+o.Unknown < 1):
		return fmt.Errorf("shares of %g lack a view and %g the outcome, but both must be at least 0, and their sum below 1", o.Absent, o.Unknown)
	case o.Absent+o.Unknown > 0 && o.NumViews() == 1:
		return errors.New("incomplete samples need at least 2 views: with one, they would inform nothing")
	}
	for _, v := range engine.EachView(o.NumViews()) {
		if view := o.View(v); view.Size < 1 || view.Size > view.Features {
			return fmt.Errorf("s%d is %d, but must be from 1 to p%[1]d, which is %[3]d", v+1, view.Size, view.Features)
		}
	}
	return nil
}

// Bytes is about how much memory Generate needs.
func (o Options) Bytes() float64 {
	const perValue, perSample, perFeature = 8, 64, 100
	n, p, views := float64(o.Samples)+float64(o.Holdout), 0.0, min(o.NumViews(), engine.MaxViews)
	for v := range engine.View(views) {
		p += float64(o.View(v).Features)
	}
	scores := float64(views * o.emptyOutcome().Columns())
	return perValue*n*(p+scores) + perSample*n + perFeature*p
}
