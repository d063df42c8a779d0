package study

import (
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/absence"
	"github.com/gpna/gpna/io/study/internal/warning"
)

// adjustForAbsence adds a 0/1 covariate for each view whose absence goes with
// the outcome. saved, if it is not nil, lists those of a model that is being reopened.
func (s *Study) adjustForAbsence(saved []engine.View) (err error) {
	findings := absence.Informative(s.Data)
	views := saved
	for k := 0; saved == nil && k < len(findings); k++ {
		views = append(views, findings[k].View)
	}
	var columns [][]float64
	for _, v := range views {
		lacks := func(i int) bool { return v >= 0 && !s.Data.Has(v, i) }
		ids := s.samplesWhere(lacks)
		if ids == nil {
			continue
		}
		name := "lacks " + s.View(v).Name
		s.Recipe.Lacks, s.Covariates, columns = append(s.Recipe.Lacks, v), append(s.Covariates, name), append(columns, marks(len(s.Samples), lacks))
		if k := slices.IndexFunc(findings, func(f absence.Finding) bool { return f.View == v }); k >= 0 {
			s.warn(warning.List{warning.InformativeAbsence{View: s.View(v).Name, Covariate: name, Samples: ids, P: findings[k].P}})
		}
	}
	s.Data.Covariates, err = withColumns(s.Data.Covariates, columns)
	return err
}

// markAbsence adds the covariates of Recipe.Lacks to new samples.
func (c *Cohort) markAbsence(o CohortOptions) (err error) {
	var columns [][]float64
	for _, v := range o.Recipe.Lacks {
		has := c.View(v).Has
		if columns = append(columns, marks(len(has), func(i int) bool { return !has[i] })); !slices.Contains(has, true) {
			c.Cautions, c.Warnings = record(c.Cautions, c.Warnings, warning.List{warning.AbsenceIsRead{View: v}})
		}
	}
	c.Covariates, err = withColumns(c.Covariates, columns)
	return err
}

func marks(n int, test func(i int) bool) []float64 {
	column := make([]float64, n)
	for i := range column {
		if test(i) {
			column[i] = 1
		}
	}
	return column
}

// withColumns returns a matrix, which may be nil, with more columns.
func withColumns(m *engine.Matrix, more [][]float64) (*engine.Matrix, error) {
	if len(more) == 0 {
		return m, nil
	}
	var columns [][]float64
	for j := range m.Cols() {
		columns = append(columns, m.Column(j))
	}
	return engine.NewMatrix(len(more[0]), append(columns, more...))
}
