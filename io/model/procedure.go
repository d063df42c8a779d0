package model

import (
	"fmt"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/study"
)

// procedure is a validate.Procedure. Its seed is the file's, and so is any blend that was given.
type procedure struct {
	Choice     *choice `json:"choice,omitempty"` // none if the file's settings were fitted as they are
	LearnBlend bool    `json:"learn_blend"`
	GivenBlend bool    `json:"given_blend,omitempty"`
	Search     string  `json:"search"`
	Folds      folds   `json:"folds"`
	Informed   bool    `json:"informed"`
}

type choice struct {
	Held         held          `json:"held"`
	Rule         validate.Rule `json:"rule,omitempty"`
	MaxFeatures  int           `json:"max_features,omitempty"`
	Average      bool          `json:"average,omitempty"`
	Suggest      bool          `json:"suggest,omitempty"`
	Deploy       []int         `json:"deploy,omitempty"` // views, counted from 1
	InnerFolds   int           `json:"inner_folds,omitempty"`
	InnerRepeats int           `json:"inner_repeats,omitempty"`
	// Amended says that the pins and exclusions of the file's views were worked in afterwards.
	Amended bool `json:"amended,omitempty"`
}

// held is what was not left to the search. The scaling and the solver are those of the file's settings.
type held struct {
	Views []heldView `json:"views"`
	C     *float64   `json:"c,omitempty"`
	Ridge *float64   `json:"ridge,omitempty"`
	Joint *float64   `json:"joint,omitempty"`
}

type heldView struct {
	Size     *int     `json:"size,omitempty"` // 0 leaves the view out
	Weight   *float64 `json:"weight,omitempty"`
	Pinned   []string `json:"pinned,omitempty"`
	Excluded []string `json:"excluded,omitempty"`
}

type folds struct {
	Folds         int    `json:"k,omitempty"`
	Repeats       int    `json:"repeats,omitempty"`
	TestSize      int    `json:"test_size,omitempty"`
	Group         string `json:"group,omitempty"`
	FoldColumn    string `json:"fold_column,omitempty"`
	Holdout       string `json:"holdout,omitempty"`
	HoldoutValues string `json:"holdout_values,omitempty"`
	// Unnamed says that labels which are in no column divided the samples. They cannot be found again.
	Unnamed bool `json:"unnamed_labels,omitempty"`
}

var searchNames = map[engine.Search]string{engine.SearchThorough: "thorough", engine.SearchQuick: "quick", engine.SearchNone: "none"}

func (p *procedure) search() (engine.Search, bool) {
	for search, name := range searchNames {
		if name == p.Search {
			return search, true
		}
	}
	return 0, false
}

func saveProcedure(st *study.Study, p validate.Procedure) *procedure {
	s, c := p.Scheme, p.Scheme.Columns
	saved := &procedure{LearnBlend: p.LearnBlend, GivenBlend: p.Blend != nil, Search: searchNames[p.Search], Informed: p.Informed}
	saved.Folds = folds{s.Folds, s.Repeats, s.TestSize, c.Group, c.Fold, c.Holdout, c.HoldoutValues, false}
	saved.Folds.Unnamed = s.Groups != nil && c.Group == "" || s.Assigned != nil && c.Fold == "" || s.Holdout != nil && c.Holdout == ""
	if p.Choose {
		saved.Choice = &choice{
			Held: saveHeld(st, p), Rule: p.Rule, MaxFeatures: p.Goal.MaxFeatures, Average: p.Goal.Average, Suggest: p.Goal.Suggest,
			InnerFolds: p.InnerFolds, InnerRepeats: p.InnerRepeats, Amended: p.Amended != nil,
		}
		for v, deployed := range p.Goal.Deploy {
			if deployed {
				saved.Choice.Deploy = append(saved.Choice.Deploy, v+1)
			}
		}
	}
	return saved
}

func saveHeld(st *study.Study, p validate.Procedure) held {
	s := p.Settings
	h := held{C: manual(s.Agreement), Ridge: manual(s.Ridge)}
	if p.Goal.HoldJoint || s.Joint > 0 {
		h.Joint = &s.Joint
	}
	for _, v := range engine.EachView(st.NumViews()) {
		view, names := s.View(v), st.View(v).Features
		saved := heldView{Weight: manual(view.Weight), Pinned: namesAt(view.Pinned, names), Excluded: namesAt(view.Excluded, names)}
		if view.Omitted {
			saved.Size = new(0)
		} else if view.Size > 0 {
			saved.Size = &view.Size
		}
		h.Views = append(h.Views, saved)
	}
	return h
}

func manual(p engine.Param) *float64 {
	if !p.Manual {
		return nil
	}
	return &p.Value
}

func param(value *float64) engine.Param {
	if value == nil {
		return engine.Param{}
	}
	return engine.Fixed(*value)
}

// Scheme is how the model's samples were divided, without the labels: see validate.Scheme.Bind.
// A model of format 1 or 2 has only its seed.
func (m *Model) Scheme() validate.Scheme {
	var f folds
	if m.file.Procedure != nil {
		f = m.file.Procedure.Folds
	}
	columns := validate.Columns{Group: f.Group, Fold: f.FoldColumn, Holdout: f.Holdout, HoldoutValues: f.HoldoutValues}
	return validate.Scheme{Folds: f.Folds, Repeats: f.Repeats, TestSize: f.TestSize, Seed: m.file.Seed, Columns: columns}
}

// restore returns the procedure that made a fit of a study, without its Scheme.
func (p *procedure) restore(st *study.Study, fit *engine.Fit) validate.Procedure {
	// Without its labels, a validation could part the samples that they kept together.
	restored := validate.Procedure{Settings: fit.Settings, LearnBlend: p.LearnBlend, Informed: p.Informed || p.Folds.Unnamed}
	if restored.Search, _ = p.search(); p.GivenBlend {
		restored.Blend = new(fit.Blend())
	}
	c := p.Choice
	if c == nil {
		return restored
	}
	restored.Choose, restored.Rule, restored.InnerFolds, restored.InnerRepeats = true, c.Rule, c.InnerFolds, c.InnerRepeats
	restored.Goal = validate.Goal{MaxFeatures: c.MaxFeatures, Average: c.Average, Suggest: c.Suggest, HoldJoint: c.Held.Joint != nil}
	for _, v := range c.Deploy {
		restored.Goal.Deploy[v-1] = true
	}
	if restored.Settings = c.Held.over(fit.Settings, st); c.Amended {
		restored.Amended = &fit.Settings
	}
	return restored
}

// over returns some settings with what was held in place of all that a search can choose.
func (h held) over(s engine.Settings, st *study.Study) engine.Settings {
	s.Agreement, s.Ridge, s.Joint = param(h.C), param(h.Ridge), param(h.Joint).Value
	for k, saved := range h.Views {
		features := indexNames(st.View(engine.View(k)).Features)
		view := engine.ViewSettings{Weight: param(saved.Weight), Pinned: features.columns(saved.Pinned), Excluded: features.columns(saved.Excluded)}
		if saved.Size != nil {
			view.Size, view.Omitted = *saved.Size, *saved.Size == 0
		}
		s = s.WithView(engine.View(k), view)
	}
	return s
}

func (f *file) checkProcedure() error {
	p := f.Procedure
	if (p != nil) != (f.Version >= 3) {
		return fmt.Errorf("it has format %d, and only format 3 and later have a procedure, always", f.Version)
	}
	if p == nil {
		return nil
	}
	if _, known := p.search(); !known {
		return fmt.Errorf("unknown search %q", p.Search)
	}
	switch c := p.Choice; {
	case c == nil:
	case len(c.Held.Views) != len(f.Views):
		return fmt.Errorf("its procedure holds settings for %d views of %d", len(c.Held.Views), len(f.Views))
	case slices.ContainsFunc(c.Deploy, func(v int) bool { return v < 1 || v > len(f.Views) }):
		return fmt.Errorf("it deploys the views %v of %d", c.Deploy, len(f.Views))
	case c.Rule != "" && !slices.Contains(validate.Rules(), c.Rule):
		return fmt.Errorf("unknown rule %q", c.Rule)
	}
	return nil
}
