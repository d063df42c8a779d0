package average

import (
	"context"
	"errors"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/validate/internal/calibrate"
)

// Amend is validate.Amend, for a fit that has its blend with it.
func Amend(ctx context.Context, design *engine.Design, fit *engine.Fit, s engine.Settings) (*engine.Fit, error) {
	data, settings := design.Data(), fit.Settings
	for _, v := range engine.EachView(data.NumViews()) {
		view := settings.View(v)
		view.Pinned, view.Excluded, view.Size, view.Omitted = s.View(v).Pinned, s.View(v).Excluded, 0, false
		view.Weight.Manual = view.Weight.Manual && view.Weight.Value > 0
		settings = settings.WithView(v, view)
	}
	settings, err := settings.Resolve(data)
	if err != nil {
		return nil, err
	}
	model := New(design)
	model.AddFit(fit, 1)
	kept := slices.DeleteFunc(model.features(), func(f feature) bool { return colset.Contains(settings.View(f.view).Excluded, f.column) })
	var pinned []feature
	for _, v := range engine.EachView(data.NumViews()) {
		for _, j := range settings.View(v).Pinned {
			if _, sd := design.Moments(v, j); sd > 0 && model.effects[feature{v, j}] == nil {
				pinned = append(pinned, feature{v, j})
			}
		}
	}
	if len(pinned) == 0 && len(kept) == len(model.effects) {
		same := *fit
		for _, v := range engine.EachView(data.NumViews()) {
			view := fit.Settings.View(v)
			view.Pinned, view.Excluded = settings.View(v).Pinned, settings.View(v).Excluded
			view.Size = max(view.Size, len(view.Pinned))
			view.Omitted = view.Size == 0
			same.Settings = same.Settings.WithView(v, view)
		}
		return &same, nil
	}
	model = model.keep(kept)
	model.include(pinned, calibrate.Curvature(data, design.Rows(), !settings.NoIntercept))
	if len(model.effects) == 0 {
		return nil, errors.New("every feature of the tuned model is left out: tune again without them")
	}
	return model.Evaluate(ctx, settings)
}
