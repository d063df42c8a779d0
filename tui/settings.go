package tui

import (
	"fmt"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/tui/internal/slider"
)

// setting is one slider's part of the settings.
type setting struct {
	label, meaning string
	// view is that of a size or a weight, and otherwise noView.
	view engine.View
	// slider returns the scale and the value.
	slider func(engine.Settings) slider.Model
	// with returns the settings with another value. The zero Param is the default.
	with func(engine.Settings, engine.Param) engine.Settings
}

const noView engine.View = -1

// settingsOf lists a study's sliders. Two views have the paper's, in its order.
// More put their weights last, since those are the least often moved.
func settingsOf(o *opened) (settings []setting) {
	var weights []setting
	for _, v := range o.views() {
		settings, weights = append(settings, sizeSetting(o, v)), append(weights, weightSetting(o, v))
	}
	switch len(settings) {
	case 1:
		return append(settings, ridgeSetting)
	case 2:
		return append(append(settings, weights...), agreementSetting, ridgeSetting, jointSetting)
	}
	return append(append(settings, agreementSetting, ridgeSetting, jointSetting), weights...)
}

func sizeSetting(o *opened, v engine.View) setting {
	features := o.study.Data.View(v).Cols()
	g := setting{label: "s" + subscript(v), view: v,
		meaning: fmt.Sprintf("How many features of %s to select; 0 leaves the view out. More fit the training samples better, but not always new ones.", o.viewName(v))}
	if o.study.NumViews() == 1 {
		g.label, g.meaning = "s", "How many features to select. More fit the training samples better, but not always new ones."
	}
	g.slider = func(s engine.Settings) slider.Model {
		least := len(s.View(v).Pinned)
		if inUse := viewsInUse(s); len(inUse) == 1 && inUse[0] == v {
			least = max(least, 1)
		}
		return slider.Model{Scale: slider.Integer{Min: least, Max: features}, Value: float64(s.View(v).Size), Note: fmt.Sprintf("of %d", features)}
	}
	g.with = func(s engine.Settings, p engine.Param) engine.Settings {
		view := s.View(v)
		view.Size, view.Omitted = int(p.Value), p == engine.Fixed(0)
		return s.WithView(v, view)
	}
	return g
}

func weightSetting(o *opened, v engine.View) setting {
	label := "a" + subscript(v)
	if o.twoViews() {
		label = [...]string{"a", "b"}[v]
	}
	return setting{label: label, view: v,
		meaning: fmt.Sprintf("The weight of %s's fit to the outcome. Auto is its share of all the selected features.", o.viewName(v)),
		slider: func(s engine.Settings) slider.Model {
			return paramSlider(s.View(v).Weight, slider.Log{Min: 1e-3, Max: 100})
		},
		with: func(s engine.Settings, p engine.Param) engine.Settings {
			view := s.View(v)
			view.Weight = p
			return s.WithView(v, view)
		}}
}

func paramSlider(p engine.Param, scale slider.Scale) slider.Model {
	return slider.Model{Scale: scale, Value: p.Value, Auto: !p.Manual}
}

var (
	penaltyScale = slider.Log{Min: 1e-4, Max: 100, Zero: true}

	agreementSetting = setting{label: "c", view: noView,
		meaning: "How hard the views' predictions are pulled together; 0 does not pull. Auto is 1 over the sum of the sizes.",
		slider:  func(s engine.Settings) slider.Model { return paramSlider(s.Agreement, penaltyScale) },
		with:    func(s engine.Settings, p engine.Param) engine.Settings { s.Agreement = p; return s }}
	ridgeSetting = setting{label: "λ", view: noView,
		meaning: "The ridge, which shrinks every coefficient. Auto is 0 for a linear outcome, otherwise 0.01.",
		slider:  func(s engine.Settings) slider.Model { return paramSlider(s.Ridge, penaltyScale) },
		with:    func(s engine.Settings, p engine.Param) engine.Settings { s.Ridge = p; return s }}
	jointSetting = setting{label: "t", view: noView,
		meaning: "How far the views share one regression. At 0 each must predict alone; at 1 each explains what the others leave.",
		slider:  func(s engine.Settings) slider.Model { return slider.Model{Scale: slider.Fraction{}, Value: s.Joint} },
		with:    func(s engine.Settings, p engine.Param) engine.Settings { s.Joint = p.Value; return s }}
)
