package sheet

import (
	"slices"
	"strings"

	"github.com/gpna/gpna/io/internal/pattern"
	"github.com/gpna/gpna/io/table"
)

var (
	// designName is a row that says how a sample was grouped or run.
	designName = pattern.New(`(?i)^(#!\{.*|(sample|client|lc|ms)?[ ._-]?(labels?|class|group|condition|treatment|phenotype|diagnosis|cohort|batch|plate|box|well|` +
		`(injection|run|analytical|acquisition)[ ._-]?(order|day|index)|order|replicate|rep|subject|patient|sample|donor|eweight|time[ ._-]?point|visit|type|amount)` +
		`[ ._-]?(id|no|number|name|desc|description)?)$`)
	// traitName is a row that describes the subject, and that a clinical view may well have as a feature.
	traitName = pattern.New(`(?i)^(age|sex|gender|bmi|weight|height|time|day|week|dose|status|outcome|response|event|stage|grade|race|site|smoking|smoker)([ _.(].*)?$`)
	// featureHeading is the name that pandas leaves on an empty row, under a header of several rows.
	featureHeading = pattern.New(`(?i)^(gene|metabolite|compound|protein|feature|probe|analyte)s?[ ._]?(id|name|symbol)?$`)
)

// SampleRows counts the first of a view's variables that describe its samples
// instead of measuring them, in a table whose format does not say.
func (s *Sheet) SampleRows(variables []Variable) (count int) {
	if s.Along != table.Columns || s.SamplesKnown {
		return 0
	}
	const searched, manyFeatures = 30, 30
	for k, v := range variables[:min(len(variables), searched)] {
		// Rows of other names are taken along only if far more follow.
		reaches := k == count || 3*(k+1) <= len(variables) && !digitsApart(variables[count].Name, variables[len(variables)-1].Name)
		switch {
		case k == len(variables)-1:
		case reaches && (s.isCalled(v, designName) || s.holdsClasses(v)):
			count = k + 1
		case reaches && s.isCalled(v, featureHeading) && !slices.ContainsFunc(s.Places(), func(j int) bool { return s.Text(table.Cell{v.Index, j}) != "" }):
			count = k + 1
		case k == count && len(variables) > manyFeatures && s.isCalled(v, traitName):
			count++
		}
	}
	return count
}

// isCalled tests a row's name, which may stand in another leading column if it has none of its own.
func (s *Sheet) isCalled(v Variable, name *pattern.Pattern) bool {
	for j := 0; slices.Contains(s.Renamed, v.Name) && j < s.Places()[0]; j++ {
		if name.MatchString(s.Text(table.Cell{v.Index, j})) {
			return true
		}
	}
	return name.MatchString(v.Name)
}

// holdsClasses tells whether a row is several words and no numbers. Notes such as <LOD are no words here.
func (s *Sheet) holdsClasses(v Variable) bool {
	p := s.profileOf(table.Columns, s.Places(), v.Index)
	return p.distinct > 1 && p.words == p.filled &&
		!slices.ContainsFunc(s.Places(), func(j int) bool { return strings.ContainsAny(s.Text(table.Cell{v.Index, j}), "<>") })
}
