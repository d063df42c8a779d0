package validate

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// SmallestNearBest returns the place in the Frontier of the first point whose Loss is within
// one standard error of the least, which is how RuleOneSE chooses. It is −1 if there are no points.
func (t *Tuning) SmallestNearBest() int {
	if len(t.Frontier) == 0 {
		return -1
	}
	least := slices.MinFunc(t.Frontier, func(a, b FrontierPoint) int { return cmp.Compare(a.Loss, b.Loss) })
	return slices.IndexFunc(t.Frontier, func(p FrontierPoint) bool { return p.Loss == least.Loss || p.Loss <= least.Loss+least.SE })
}

// Interval is the 95% interval of a skill, or of a difference in skill, from the
// splits of a plan. It takes Student's t, as the standard error is from a few folds.
func (p Plan) Interval(s Skill) (low, high float64) {
	t := distuv.UnitNormal.Quantile(0.975) // one split has a standard error from its samples
	if len(p.Splits) > 1 {
		folds := max(math.Round(1/math.Pow(p.errorShare(), 2)), 2)
		t = distuv.StudentsT{Sigma: 1, Nu: folds - 1}.Quantile(0.975)
	}
	return s.Value - t*s.SE, s.Value + t*s.SE
}
