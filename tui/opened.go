package tui

import (
	"context"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/model"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/tui/internal/features"
	"github.com/gpna/gpna/tui/internal/screen"
)

// opened is a study that is ready for a worker, and the model to show first.
type opened struct {
	*screen.Opened
	first step
	start *engine.Fit // for the first fit to begin from, or nil
	note  string      // for the status line
}

func newOpened(ctx context.Context, st *study.Study, analysis screen.Analysis) (*opened, error) {
	design, err := engine.NewDesign(ctx, st.Data)
	if err != nil {
		return nil, err
	}
	o := &opened{Opened: &screen.Opened{Analysis: analysis, Study: st, Design: design, Unit: validate.PenaltyUnit(design)}}
	for _, v := range o.Views() {
		o.Indexes = append(o.Indexes, features.NewIndex(st.View(v).Features))
	}
	return o, nil
}

// begin chooses the folds and the first model as the options ask.
func (o *opened) begin(ctx context.Context, options Options) (err error) {
	if options.Scheme != nil {
		if o.Scheme, err = options.Scheme(o.Study); err != nil {
			return err
		}
	}
	var saved model.Reopened
	var settings engine.Settings
	if options.Start != nil {
		if saved, err = options.Start.Reopen(ctx, o.Study, engine.NewFitter(o.Design)); err != nil {
			return err
		}
		settings, o.start, o.note = saved.Fit.Settings, saved.Fit, reopeningNote(options.Start, saved, o.Study)
		if options.Scheme == nil {
			o.Scheme = saved.Model.Procedure.Scheme
		}
	}
	o.Analysis.Folds = unbound(o.Scheme)
	if options.Settings != nil {
		settings, err = options.Settings(settings, o.Study)
	} else {
		settings, err = settings.Resolve(o.Study.Data)
	}
	if err != nil {
		return err
	}
	var given *validate.Procedure
	if options.Procedure != nil {
		p, err := options.Procedure(o.Study)
		if given = &p; err != nil {
			return err
		}
	}
	// The paper's solver is there to show the paper, so it keeps the paper's defaults.
	if options.Given != nil && settings.Solver != engine.Paper {
		if o.first.aim, err = aimOf(options, given, o.Study); err != nil {
			return err
		}
	}
	p := validate.Procedure{LearnBlend: true}
	switch {
	case saved.Model != nil:
		if o.first.aim != nil && !o.first.aim.Goal.Deploys() {
			o.first.aim.Goal.Deploy = saved.Model.Procedure.Goal.Deploy
		}
		o.first.choice = reopenedChoice(saved, settings)
		return nil
	case given != nil && !given.Choose:
		p = *given
	case o.first.aim != nil:
		return o.guess()
	}
	p.Settings = settings
	o.first.choice = screen.Choice{Settings: settings, Procedure: p}
	if options.From != nil {
		o.start, err = options.From(ctx, o.Study, o.Design, settings)
	}
	return err
}

// aimOf is the procedure of the recommendation, which holds what the user gave.
func aimOf(options Options, given *validate.Procedure, st *study.Study) (*validate.Procedure, error) {
	aim := validate.Procedure{Choose: true, Goal: validate.Goal{Suggest: true}}
	held, err := options.Given(st)
	switch {
	case given == nil:
		aim.Goal.HoldJoint = options.JointGiven
	case given.Choose:
		aim = *given
	default: // what was given is where the sliders stand
		for _, v := range engine.EachView(held.NumViews()) {
			held = held.WithView(v, engine.ViewSettings{Pinned: held.View(v).Pinned, Excluded: held.View(v).Excluded})
		}
		held.Agreement, held.Ridge, held.Joint = engine.Param{}, engine.Param{}, 0
	}
	aim.Settings = held
	return &aim, err
}

// guess shows a first guess, until the recommendation arrives.
func (o *opened) guess() error {
	settings, err := validate.FirstGuess(o.Design, o.first.aim.Settings)
	p := o.first.aim.Holding(settings)
	p.Informed = false // nothing has been chosen yet
	o.first.choice, o.first.following = screen.Choice{Settings: settings, Procedure: p}, true
	return err
}

// reopenedChoice shows a saved model as it stands, unless its data or its settings have changed.
func reopenedChoice(saved model.Reopened, settings engine.Settings) screen.Choice {
	c := screen.ChoiceOf(saved.Model)
	switch {
	case saved.Exact && settings.Equal(c.Settings):
	case saved.Exact && c.BeyondSliders() && !screen.SamePins(settings, c.Settings):
		c.Settings, c.Procedure.Amended = settings, &settings
	default:
		c = screen.Choice{Settings: settings, Procedure: c.Procedure.Holding(settings)}
		c.Procedure.LearnBlend = true
	}
	return c
}

func reopeningNote(m *model.Model, saved model.Reopened, st *study.Study) string {
	notes := m.Recipe().Changes(st.Recipe).Words()
	if !saved.Exact {
		notes = append(notes, "the model was fitted on other data, so this is a new fit that started from it")
	} else if saved.Assumed != nil {
		notes = append(notes, saved.Assumed.String())
	}
	if notes == nil {
		return ""
	}
	return "Note: " + strings.Join(notes, "; ") + "."
}

// unbound returns a scheme without the labels of any one study's samples.
func unbound(s validate.Scheme) validate.Scheme {
	s.Groups, s.Assigned, s.Holdout = nil, nil, nil
	return s
}

// carryOver goes on from the model of another analysis of the same tables.
func (o *opened) carryOver(before screen.State) error {
	sameKind := before.Study.Data.Outcome.Family == o.Study.Data.Outcome.Family
	if before.Aim != nil {
		aim := *before.Aim
		if p := before.Procedure; p.Choose && !before.Following { // a saved model has a goal of its own
			aim.Goal, aim.Rule = p.Goal, p.Rule
		}
		aim.Settings = o.carried(aim.Settings, before.Study, sameKind)
		deployed := aim.Goal.Deploy
		clear(aim.Goal.Deploy[:])
		for v, name := range o.Study.ViewNames() {
			was := slices.Index(before.Study.ViewNames(), name)
			aim.Goal.Deploy[v] = was >= 0 && deployed[was]
		}
		o.first.aim = &aim
		if before.Following || before.Procedure.Choose || before.Study.Response != o.Study.Response || !sameKind {
			return o.guess()
		}
	}
	settings, err := o.carried(before.Settings, before.Study, sameKind).Resolve(o.Study.Data)
	o.first.choice = screen.Choice{Settings: settings, Procedure: before.Procedure.Holding(settings)}
	return err
}

// carried finds another study's views and features by name. The penalties suit only the same kind of outcome.
func (o *opened) carried(s engine.Settings, from *study.Study, sameKind bool) engine.Settings {
	views := make([]engine.ViewSettings, o.Study.NumViews())
	for v, name := range o.Study.ViewNames() {
		was := engine.View(slices.Index(from.ViewNames(), name))
		if was < 0 {
			continue
		}
		names := o.Study.View(engine.View(v)).Features
		find := func(columns []int) (found []int) {
			for _, j := range columns {
				if k := slices.Index(names, from.View(was).Features[j]); k >= 0 {
					found = append(found, k)
				}
			}
			return found
		}
		view := s.View(was)
		view.Size, view.Pinned, view.Excluded = min(view.Size, len(names)), find(view.Pinned), find(view.Excluded)
		views[v] = view
	}
	if !slices.ContainsFunc(views, func(v engine.ViewSettings) bool { return !v.Omitted }) {
		clear(views)
	}
	s = s.WithViews(views...)
	if !sameKind {
		s.Agreement, s.Ridge = engine.Param{}, engine.Param{}
	}
	return s
}
