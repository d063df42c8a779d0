package fit

import (
	"fmt"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/tui/internal/screen"
	"github.com/gpna/gpna/tui/internal/slider"
)

// setting is one slider's part of the choice.
type setting struct {
	symbol, name, meaning string
	// view is that of a size or a weight, and otherwise noView.
	view engine.View
	// term is the part of f that it acts on.
	term termKind
	// slider returns the scale and the value.
	slider func(screen.State) slider.Model
	// set asks for another value. The zero Param is the default.
	set func(screen.State, engine.Param) screen.Action
}

const noView engine.View = -1

// settingsOf lists a study's sliders: those always in sight, and those a key away.
// Two views have the paper's five, in its order. More have the sizes and c first.
func settingsOf(o *screen.Opened) (main, more []setting) {
	var weights []setting
	for _, v := range o.Views() {
		main, weights = append(main, sizeSetting(o, v)), append(weights, weightSetting(o, v))
	}
	switch len(main) {
	case 1:
		return append(main, ridgeSetting(o)), []setting{exchangesSetting}
	case 2:
		return append(append(main, weights...), agreementSetting(o)), []setting{ridgeSetting(o), jointSetting, exchangesSetting}
	}
	return append(main, agreementSetting(o)), slices.Concat([]setting{ridgeSetting(o), jointSetting}, weights, []setting{exchangesSetting})
}

// changing makes a setting's action from its change to the settings.
func changing(change func(*engine.Settings, engine.Param)) func(screen.State, engine.Param) screen.Action {
	return func(s screen.State, p engine.Param) screen.Action {
		settings := onSliders(s)
		change(&settings, p)
		return screen.ChangeSettings{To: settings}
	}
}

// viewLabel is X or Z, which head the lists, and among more views the name.
func viewLabel(o *screen.Opened, v engine.View) string {
	if o.TwoViews() {
		return o.ViewSymbol(v)
	}
	return o.ViewName(v)
}

func sizeSetting(o *screen.Opened, v engine.View) setting {
	features := o.Study.Data.View(v).Cols()
	g := setting{symbol: "s" + screen.Subscript(v), name: viewLabel(o, v) + " size", view: v, term: lossTerm,
		meaning: fmt.Sprintf("How many features of %s to select; 0 leaves it out. More fit the training samples better, but not always new ones.", o.ViewName(v))}
	if o.Study.NumViews() > 2 {
		g.name = o.ViewName(v)
	}
	g.slider = func(s screen.State) slider.Model {
		least := len(s.Settings.View(v).Pinned)
		if inUse := screen.ViewsInUse(s.Settings); len(inUse) == 1 && inUse[0] == v {
			least = max(least, 1)
		}
		return slider.Model{Scale: sizeScale(least, features, len(o.Study.Samples)), Value: float64(s.Settings.View(v).Size), Note: fmt.Sprintf("of %d", features)}
	}
	g.set = changing(func(s *engine.Settings, p engine.Param) {
		view := s.View(v)
		view.Size, view.Omitted = int(p.Value), p == engine.Fixed(0)
		*s = s.WithView(v, view)
	})
	return g
}

func weightSetting(o *screen.Opened, v engine.View) setting {
	symbol := "a" + screen.Subscript(v)
	if o.TwoViews() {
		symbol = [...]string{"a", "b"}[v]
	}
	scale := slider.Ladder{Rungs: []float64{0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 1, 2, 5}, Scale: slider.Log{Min: 1e-3, Max: 100}}
	return setting{symbol: symbol, name: viewLabel(o, v) + " weight", view: v, term: lossTerm,
		meaning: fmt.Sprintf("How much it matters that %s fits the outcome. Auto is its share of all the selected features.", o.ViewName(v)),
		slider:  func(s screen.State) slider.Model { return paramSlider(s.Settings.View(v).Weight, scale) },
		set: changing(func(s *engine.Settings, p engine.Param) {
			view := s.View(v)
			view.Weight = p
			*s = s.WithView(v, view)
		})}
}

func paramSlider(p engine.Param, scale slider.Scale) slider.Model {
	return slider.Model{Scale: scale, Value: p.Value, Auto: !p.Manual}
}

func agreementSetting(o *screen.Opened) setting {
	scale := o.AgreementScale()
	return setting{symbol: "c", name: "agreement", view: noView, term: disagreementTerm,
		meaning: "How hard the views' predictions are pulled together; 0 does not pull. Auto is 1 over the sum of the sizes.",
		slider:  func(s screen.State) slider.Model { return paramSlider(s.Settings.Agreement, scale) },
		set:     changing(func(s *engine.Settings, p engine.Param) { s.Agreement = p })}
}

func ridgeSetting(o *screen.Opened) setting {
	scale := slider.Penalty(o.Unit/100, 10*o.Unit)
	return setting{symbol: "λ", name: "ridge", view: noView, term: ridgeTerm,
		meaning: "How hard every coefficient is shrunk towards 0. Auto is 0 for a linear outcome, otherwise 0.01.",
		slider:  func(s screen.State) slider.Model { return paramSlider(s.Settings.Ridge, scale) },
		set:     changing(func(s *engine.Settings, p engine.Param) { s.Ridge = p })}
}

var jointSetting = setting{symbol: "t", name: "joint", view: noView, term: jointTerm,
	meaning: "How far the views share one regression. At 0, the paper's model, each must predict alone; at 1 each explains what the others leave.",
	slider: func(s screen.State) slider.Model {
		return slider.Model{Scale: slider.Ladder{Rungs: []float64{0, 0.25, 0.5, 0.75, 0.9, 1}, Scale: slider.Fraction{}}, Value: s.Settings.Joint}
	},
	set: changing(func(s *engine.Settings, p engine.Param) { s.Joint = p.Value })}

var exchangesSetting = setting{name: "exchanges", view: noView,
	meaning: "On, features are also swapped in search of the lowest f, as gpna fit does. Off, each fit goes on from the last, so the lists are steadier.",
	slider:  func(s screen.State) slider.Model { return switchSlider(s.Exchanges()) },
	set: func(s screen.State, p engine.Param) screen.Action {
		if s.Settings.Solver == engine.Paper {
			return screen.Tell("The paper's solver makes no exchanges.")
		}
		if s.Exchanges() == (p.Value > 0) {
			return nil
		}
		next := s.ByEye(onSliders(s))
		if next.Procedure.Search = engine.SearchNone; p.Value > 0 {
			next.Procedure.Search = engine.SearchThorough
		}
		return next
	}}

// playbackSetting changes only the screen.
func playbackSetting(off *bool) setting {
	return setting{name: "playback", view: noView,
		meaning: "On, each refit's own iterations are played for up to half a second. Off, its result shows at once.",
		slider:  func(screen.State) slider.Model { return switchSlider(!*off) },
		set:     func(_ screen.State, p engine.Param) screen.Action { *off = p == engine.Fixed(0); return nil }}
}
