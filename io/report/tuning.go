package report

import (
	"fmt"
	"math"
	"strconv"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/words"
)

// Tuning is a finished search and the fit that it chose, ready to present.
type Tuning struct {
	Fit
	Search *validate.Tuning
}

// Text is the readable summary. It ends with the search, because the lists of
// features can be longer than a screen.
func (t Tuning) Text() string {
	s := t.Search
	text := t.Selection() + "\n" + paragraph(fmt.Sprintf("Tuning tried %s by %s.", words.Count(s.Tried, "setting"), s.Description))
	if len(s.Grid) > 0 {
		text += fmt.Sprintf("\nThe %s of views fitted apart, by s1 (down) and s2 (across)\n%v", s.Measure.Label, t.gridTable())
	}
	if len(s.Curve) > 1 {
		at := s.Curve[0].Settings
		text += fmt.Sprintf("\nOver c, at sizes %s and ridge %s\n%v", describeSizes(at, " + "), setting(at.Ridge), t.curveTable())
	}
	return text + frontierText(t.Study, s) + "\n" + paragraph("Chosen: "+s.Reason()+".") +
		fmt.Sprintf("\nTuning score (optimistic: 'gpna cv %s' is honest)\n%v", goalFlags(s.Goal, s.Rule), heldOutTable(t.Study, t.views(), s.Score)) +
		fmt.Sprintf("  Skill %s\n", describeSkill(s.Score.Skill)) + indented(describeSharing(t.Fit.Fit)) + tunedTeaching(t.Study, s).text()
}

func goalFlags(goal validate.Goal, rule validate.Rule) string {
	return ShellCommand(goalArgs(goal, rule)...)
}

// cell shows a loss to the decimal place that suits the baseline's, so that
// losses line up, but to three significant digits where that would leave too few.
func (t Tuning) cell(c *validate.Candidate) string {
	if c == nil {
		return "·"
	}
	text := Digits(c.Loss, 3)
	if baseline := t.Search.Baseline; baseline >= 1e-3 && baseline < 1e6 && c.Loss < 100*baseline {
		fixed := strconv.FormatFloat(c.Loss, 'f', max(3-int(math.Round(math.Log10(baseline))), 0), 64)
		if len(fixed) >= len("0.000") {
			text = fixed
		}
	}
	return text
}

func (t Tuning) gridTable() Table {
	s := t.Search
	table := Table{Header: []string{""}, Align: "r"}
	for _, size := range s.Sizes[engine.Z] {
		table.Header = append(table.Header, strconv.Itoa(size))
	}
	for i, cells := range s.Grid {
		row := []string{strconv.Itoa(s.Sizes[engine.X][i])}
		for _, c := range cells {
			row = append(row, t.cell(c))
		}
		table.Add(row...)
	}
	return table
}

func (t Tuning) curveTable() Table {
	agreements, losses := []string{"c"}, []string{t.Search.Measure.Label}
	for _, c := range t.Search.Curve {
		agreements, losses = append(agreements, setting(c.Settings.Agreement)), append(losses, t.cell(c))
	}
	return Table{Rows: [][]string{agreements, losses}}
}
