package study

import (
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study/internal/match"
	"github.com/gpna/gpna/io/study/internal/outcome"
	"github.com/gpna/gpna/io/study/internal/sampleid"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/source"
	"github.com/gpna/gpna/io/table"
)

// describe starts a study with all but its views' values. It needs the sheets whole.
func describe(o Options, tables []source.Table, set sheet.Set, r *match.Roster, coded *outcome.Coded) Study {
	if o.Progress, o.lacks = nil, nil; o.Time == "" {
		o.Response = coded.Name
	}
	s := Study{
		Name: studyName(o), Samples: r.IDs(), Options: o, Recipe: recipeOf(coded.Coding),
		Data:     &engine.Data{Outcome: coded.Outcome, Covariates: coded.Covariates, Weights: coded.Weights, Batch: coded.Batch},
		Response: coded.Name, ClassNames: coded.Coding.ClassNames, Covariates: coded.CovariateNames,
	}
	if family := coded.Outcome.Family; family.IsBinary() || family.IsSurvival() || family.IsMatched() {
		s.Classes = coded.Coding.Classes
	}
	s.Recipe.Subset, s.Recipe.MoreSubsets, s.Recipe.SampleTypes, s.Recipe.KeepIncomplete = o.Subset, o.MoreSubsets, o.SampleTypes, o.KeepIncomplete
	summaries := make([]ViewSummary, o.NumViews())
	for v, view := range o.views() {
		summaries[v] = ViewSummary{Table: describeTable(set[v]), Transform: view.Transform}
		s.Recipe.addInput(tables[v], view.Source)
	}
	s.Recipe.addInput(tables[o.NumViews()], o.Outcome)
	s.Recipe.Decimal, s.Recipe.BelowLimit, s.Recipe.Rename = o.Decimal, o.BelowLimit, absolute(o.Rename)
	s.Summary.Views, s.Summary.More = splitViews(summaries)
	s.Summary.Outcome.Table, s.Summary.IDRule = describeTable(set[sheet.Outcome]), strings.Join(r.Rules, "; ")
	if r.Merged {
		_, repeats := set[sheet.Outcome].IDs.IndexBy(sampleid.Exact)
		s.Summary.Outcome.Table.Samples -= len(repeats)
	}
	for _, dropped := range r.Dropped {
		s.Summary.Dropped = append(s.Summary.Dropped, Dropped{dropped.Reason.String(), dropped.IDs})
	}
	return s
}

func describeTable(s *sheet.Sheet) TableSummary {
	t := TableSummary{Path: s.Path, Format: s.Format, Orientation: SamplesInRows, IDs: "none", Samples: s.Listed(), Annotations: s.AnnotationColumns()}
	if !s.HasHeader {
		t.Format += ", no header"
	}
	if s.IDs != nil {
		t.IDs = s.IDs.Where()
	}
	if s.Along == table.Columns {
		t.Orientation = SamplesInColumns
	}
	return t
}
