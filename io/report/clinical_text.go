package report

import (
	"fmt"
	"slices"

	"github.com/gpna/gpna/engine/clinical"
)

// text is the evaluation for a terminal. A nil one has none.
func (c *Clinical) text() string {
	if c == nil {
		return ""
	}
	text := "\nThe combined score\n" + estimatesTable(slices.Concat(c.Performance, c.Calibration)).String()
	if d, found := c.DecisionAt(c.threshold); found {
		text += fmt.Sprintf("\nCalling a risk above %s positive (--threshold)\n%v", exact(d.Threshold), estimatesTable(d.Estimates()))
	}
	if len(c.Horizons) > 0 {
		table := c.horizonsTable()
		for k, row := range table.Rows { // 80 columns have no room for these intervals
			row[3], row[4] = decimals(c.Horizons[k].Observed.Value), decimals(c.Horizons[k].Predicted.Value)
		}
		table.Header[3], table.Header[4] = "observed", "predicted"
		text += "\nThe risk of an event by a time (--at), weighted for censoring\n" + table.String()
	}
	if c.Added != nil {
		title := "What each view adds, by held-out "
		if len(c.Added.Views) == 0 {
			title = "What the views add, by "
		}
		text += fmt.Sprintf("\n%s%s\n%v", title, c.Headline().Label, c.addedTable())
	}
	text += "\n" + paragraph(c.describeIntervals())
	for _, doubt := range c.DescribeDoubts() {
		text += paragraph(doubt)
	}
	return text
}

func estimatesTable(estimates clinical.Estimates) Table {
	table := Table{Header: []string{"", "estimate", "95% interval"}}
	for _, e := range estimates {
		table.Add(e.Label, estimateValue(e), interval(e))
	}
	return table
}

func (c *Clinical) horizonsTable() Table {
	table := Table{Header: []string{"time", "AUC", "Brier score", "observed risk", "mean predicted risk"}}
	for _, h := range c.Horizons {
		table.Add(exact(h.Time), withInterval(h.AUC), withInterval(h.Brier), withInterval(h.Observed), withInterval(h.Predicted))
	}
	return table
}

// addedTable heads each run of contrasts with the model that they add to.
func (c *Clinical) addedTable() Table {
	table, to := Table{Header: []string{"", "without", "with", "difference (95% interval)", ""}, Align: "lrrll"}, ""
	for _, row := range c.Contrasts() {
		if row.To != to {
			to = row.To
			table.Add("to " + to)
		}
		table.Add("  "+shortLabel(row.Added), estimateValue(row.Without), estimateValue(row.With), signedWithInterval(row.Difference), row.Verdict())
	}
	return table
}
