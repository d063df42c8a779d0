package report

import (
	"fmt"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/clinical"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/study"
)

// teaching is what the other views did for the deployed ones, ready to present.
type teaching struct {
	*validate.Teaching
	plan       validate.Plan
	deployed   []string
	optimistic bool
}

// newTeaching is nil unless the goal deploys.
func newTeaching(st *study.Study, found *validate.Teaching, plan validate.Plan, goal validate.Goal, optimistic bool) *teaching {
	if found == nil {
		return nil
	}
	return &teaching{found, plan, eachDeployed(goal, func(v engine.View) string { return st.View(v).Name }), optimistic}
}

func eachDeployed(goal validate.Goal, name func(engine.View) string) (names []string) {
	for v, deployed := range goal.Deploy {
		if deployed {
			names = append(names, name(engine.View(v)))
		}
	}
	return names
}

func tunedTeaching(st *study.Study, t *validate.Tuning) *teaching {
	if t == nil {
		return nil
	}
	return newTeaching(st, t.Teaching, t.Plan, t.Goal, true)
}

func heldOutTeaching(st *study.Study, r *validate.Result) *teaching {
	return newTeaching(st, r.Teaching, r.Plan, r.Procedure.Goal, r.Honesty == validate.Optimistic)
}

// teaching prefers the held-out figures to those that made the choice.
func (p *Page) teaching() *teaching {
	if p.HeldOut != nil && p.HeldOut.Teaching != nil {
		return heldOutTeaching(p.Study, p.HeldOut)
	}
	return tunedTeaching(p.Study, p.Tuning)
}

func (t *teaching) estimate(s validate.Skill) clinical.Estimate {
	low, high := t.plan.Interval(s)
	return clinical.Estimate{Value: s.Value, Low: low, High: high}
}

func (t *teaching) title() string {
	if t.optimistic {
		return "What teaching bought (optimistic, as these folds made the choices)"
	}
	return "What teaching bought, held out"
}

func (t *teaching) table() Table {
	name := shortLabel(listInWords(t.deployed))
	return Table{Header: []string{"", "skill", "gain on the row above (95% interval)"}, Align: "lrl", Rows: [][]string{
		{name + " alone", decimals(t.Alone.Value)},
		{name + ", taught", decimals(t.Taught.Value), signedWithInterval(t.estimate(t.Gain))},
		{"all the views", decimals(t.All.Value), signedWithInterval(t.estimate(t.Gap))},
	}}
}

func (t *teaching) verdict() string {
	text := "Teaching made no clear difference."
	if gain := t.estimate(t.Gain); gain.Low > 0 {
		text = "Teaching clearly helped."
	} else if gain.High < 0 {
		text = "Teaching did harm."
	}
	switch {
	case t.Untaught > 0 && t.Models == 1:
		return text + " The model is the untaught panel."
	case t.Untaught > 0:
		return fmt.Sprintf("%s In %d of %d training sets it did not help, and the untaught panel was used.", text, t.Untaught, t.Models)
	}
	return text
}

// text is empty for a nil teaching.
func (t *teaching) text() string {
	if t == nil {
		return ""
	}
	return fmt.Sprintf("\n%s\n%v%s", t.title(), t.table(), paragraph(t.verdict()))
}

func (t *teaching) section() *section {
	if t == nil {
		return nil
	}
	s := newSection("teaching", "Teaching", t.title())
	s.text("The model uses only %s. The other views, and any samples without an outcome, taught it. %s", listInWords(t.deployed), t.verdict())
	s.table(t.table()).Emphasis = 1
	s.note("The differences are paired by split. The teacher is the model of all the views.")
	return s
}

type teachingJSON struct {
	Deployed   []string     `json:"deployed"`
	Alone      skillJSON    `json:"alone"`
	Taught     skillJSON    `json:"taught"`
	All        skillJSON    `json:"all"`
	Gain       intervalJSON `json:"taught_over_alone"`
	Gap        intervalJSON `json:"all_over_taught"`
	Untaught   int          `json:"untaught"`
	Models     int          `json:"models"`
	Optimistic bool         `json:"optimistic"`
}

type intervalJSON struct {
	skillJSON
	Interval [2]jsonNumber `json:"interval"`
}

func (t *teaching) json() *teachingJSON {
	if t == nil {
		return nil
	}
	paired := func(s validate.Skill) intervalJSON {
		e := t.estimate(s)
		return intervalJSON{newSkillJSON(s), [2]jsonNumber{jsonNumber(e.Low), jsonNumber(e.High)}}
	}
	return &teachingJSON{
		t.deployed, newSkillJSON(t.Alone), newSkillJSON(t.Taught), newSkillJSON(t.All),
		paired(t.Gain), paired(t.Gap), t.Untaught, t.Models, t.optimistic,
	}
}
