package validate

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate/internal/constants"
)

// Teaching is what the other views, and the samples with no outcome, did for the deployed views.
type Teaching struct {
	// Alone is the skill of the deployed views' own panel, Taught that of their taught
	// one, and All that of the teacher: an average over every view.
	Alone, Taught, All Skill
	// Gain is Taught − Alone and Gap is All − Taught, with standard errors from paired differences.
	Gain, Gap Skill
	// Untaught counts the models that are the own panel, as teaching did not help, out of Models.
	Untaught, Models int
}

// lesson is the three models of a search for a deployed panel.
type lesson struct{ alone, taught, all *engine.Fit }

// deploy finds a teacher, and then a panel of the deployed views both with and without it.
// Each split's panel is taught by that split's own teacher, on the same folds.
func (f *Folds) deploy(ctx context.Context, base engine.Settings, o TuneOptions) (*Tuning, error) {
	panel, teaching, err := o.Goal.parts(base, f.design.Data())
	if err != nil {
		return nil, err
	}
	const stages = 3
	own, stage := o.Goal, 0
	own.Deploy = [engine.MaxViews]bool{}
	search := func(s engine.Settings, rule Rule, goal Goal, teacher *Tuning) (*Tuning, error) {
		t, err := f.newTuner(s, TuneOptions{Rule: rule, Goal: goal, Observe: func(t *Tuning) {
			if o.Observe != nil { // only the progress, since no stage's candidates are the answer
				o.Observe(&Tuning{Plan: t.Plan, Rule: t.Rule, Measure: t.Measure, Goal: o.Goal, Progress: Progress{stage*t.Total + t.Done, stages * t.Total}})
			}
		}})
		if err != nil {
			return nil, err
		}
		defer func() { stage++ }()
		return t.taughtBy(teacher).run(ctx)
	}
	all, err := search(teaching, RuleMin, Goal{Average: true, HoldJoint: own.HoldJoint}, nil)
	if err != nil {
		return nil, err
	}
	alone, err := search(panel, o.Rule, own, nil)
	if err != nil {
		return nil, err
	}
	taught, err := search(panel, o.Rule, own, all)
	if err != nil {
		return nil, err
	}
	chosen, found := *taught, f.compareTeaching(alone.Score, taught.Score, all.Score)
	if found.Models = 1; found.Gain.Value < -constants.UntaughtErrors*found.Gain.SE || math.IsNaN(found.Gain.SE) && found.Gain.Value < 0 {
		chosen, found.Untaught = *alone, 1
		chosen.Cautions = append(slices.Clip(chosen.Cautions), untaught{})
		chosen.Warnings = chosen.Cautions.Words()
	}
	chosen.Goal, chosen.Teaching, chosen.lesson = o.Goal, found, lesson{alone.Fit, taught.Fit, all.Fit}
	chosen.Progress = Progress{stages * chosen.Total, stages * chosen.Total}
	if o.Observe != nil {
		o.Observe(&chosen)
	}
	return &chosen, nil
}

// parts divides what was held between the panel, which has only the deployed views, and its
// teacher. The panel takes their sizes and the ridge. The teacher takes c, and chooses its own sizes.
func (g Goal) parts(base engine.Settings, data *engine.Data) (panel, teacher engine.Settings, err error) {
	panel, teacher = base, base
	teacher.Ridge = engine.Param{}
	for k, deployed := range g.Deploy {
		v := engine.View(k)
		switch view := base.View(v); {
		case k >= data.NumViews() && deployed:
			return panel, teacher, fmt.Errorf("view %d cannot be deployed, as the study has only %d", k+1, data.NumViews())
		case k >= data.NumViews():
		case deployed && view.Omitted:
			return panel, teacher, fmt.Errorf("%v cannot be both deployed and left out", v)
		default:
			view.Size = 0
			if teacher = teacher.WithView(v, view); !deployed {
				panel = panel.WithView(v, engine.ViewSettings{Omitted: true})
			}
		}
	}
	return panel, teacher, nil
}

// taughtBy makes every fit of a search agree with a finished one's model for the same rows. Nil changes nothing.
func (t *tuner) taughtBy(teacher *Tuning) *tuner {
	if teacher == nil {
		return t
	}
	for _, fit := range append(slices.Clip(teacher.Score.Fits), teacher.Fit) {
		data := t.folds.design.Data()
		score := fit.Blend().Apply(fit.ViewScores(data), data.Outcome.Columns())
		t.teachers = append(t.teachers, &engine.Teacher{Score: score, Agreement: t.space.unit, Share: constants.TeacherShare})
	}
	t.space.forStudents()
	return t
}

// studentSlope rescales a taught trial, by the mean of two slopes on held-out rows. One is fitted to the
// outcomes, which are few. The other is Σ(η − η₀)·(τ − η₀) / Σ(η − η₀)², where η₀ is the no-feature score. That
// is steady, but only as well calibrated as the teacher. It also bounds the first, which a nearly constant teacher would blow up.
func (t *tuner) studentSlope(trial *trial, scores [][][]float64, toOutcomes float64) float64 {
	data := t.folds.design.Data()
	var cross, square float64
	for k, split := range t.folds.Splits {
		pick := func(score []float64) []float64 { return engine.PickScores(score, data.Samples(), split.Test) }
		base, teacher := pick(t.baselines[k].Score), pick(t.teachers[k].Score)
		for i, eta := range pick(trial.fits[k].Blend().Apply(scores[k], data.Outcome.Columns())) {
			if product := (eta - base[i]) * (teacher[i] - base[i]); !math.IsNaN(product) {
				cross, square = cross+product, square+(eta-base[i])*(eta-base[i])
			}
		}
	}
	if !(cross > 0) {
		return 0
	}
	toTeacher := cross / square
	return (toTeacher + min(toOutcomes, constants.SteepestStudent*toTeacher)) / 2
}

// teacher returns that of split k, or nil. One past the last split is all the rows.
func (t *tuner) teacher(k int) *engine.Teacher {
	if t.teachers == nil {
		return nil
	}
	return t.teachers[k]
}

func (f *Folds) compareTeaching(alone, taught, all *Result) *Teaching {
	null := taught.Baseline
	return &Teaching{
		Alone: alone.Skill, Taught: taught.Skill, All: all.Skill,
		Gain: f.gain(taught.Combined, alone.Combined, null), Gap: f.gain(all.Combined, taught.Combined, null),
	}
}

// judgeTeaching judges each split's three models on its held-out rows.
func (f *Folds) judgeTeaching(tunings []*Tuning) *Teaching {
	var alone, taught, all []*engine.Fit
	untaught := 0
	for _, t := range tunings {
		alone, taught, all = append(alone, t.lesson.alone), append(taught, t.lesson.taught), append(all, t.lesson.all)
		untaught += t.Teaching.Untaught
	}
	found := f.compareTeaching(f.judge(alone), f.judge(taught), f.judge(all))
	found.Untaught, found.Models = untaught, len(tunings)
	return found
}

type untaught struct{}

func (untaught) String() string {
	return "teaching did not help on held-out samples, so this is the deployed views' own panel"
}
