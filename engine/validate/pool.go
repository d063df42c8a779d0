package validate

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gpna/gpna/engine"
)

// pool is the rows to divide, as units that must stay whole.
type pool struct {
	data   *engine.Data
	rows   []int
	groups []string // nil if each sample is its own unit
	strata []int    // nil if the family has none
	units  []unit
	total  []int // samples in each stratum
}

type unit struct {
	rows  []int
	count []int // samples in each stratum
}

func newPool(data *engine.Data, rows []int, groups []string) *pool {
	groups = data.Outcome.Units(groups)
	if rows == nil {
		for i := range data.Samples() {
			rows = append(rows, i)
		}
	}
	p := &pool{data: data, rows: rows, groups: groups, strata: data.Outcome.Strata()}
	p.total = make([]int, max(2, data.Outcome.Columns()))
	if data.Outcome.Unknown != nil {
		p.total = append(p.total, 0) // the samples with no outcome are a stratum of their own
	}
	place := map[string]int{}
	for _, i := range rows {
		k := len(p.units)
		if groups != nil && !p.isUnplaced(groups, i) {
			if earlier, seen := place[groups[i]]; seen {
				k = earlier
			}
			place[groups[i]] = k
		}
		if k == len(p.units) {
			p.units = append(p.units, unit{count: make([]int, len(p.total))})
		}
		p.units[k].rows = append(p.units[k].rows, i)
		p.units[k].count[p.stratum(i)]++
		p.total[p.stratum(i)]++
	}
	return p
}

func (p *pool) stratum(row int) int {
	if !p.data.Outcome.Known(row) {
		return len(p.total) - 1
	}
	if p.strata == nil {
		return 0
	}
	return p.strata[row]
}

// isUnplaced reports whether a row has neither an outcome nor a label. It belongs to no group, and to no given fold.
func (p *pool) isUnplaced(labels []string, row int) bool {
	return labels[row] == "" && !p.data.Outcome.Known(row)
}

func (p *pool) split(name string, heldOut func(row int) bool) Split {
	split := Split{Name: name}
	for _, i := range p.rows {
		if heldOut(i) {
			split.Test = append(split.Test, i)
		} else {
			split.Train = append(split.Train, i)
		}
	}
	return split
}

// fittable reports why no model can be fitted to the given rows.
func (p *pool) fittable(rows []int) error {
	if weights := p.data.Weights; weights != nil {
		rows = slices.DeleteFunc(slices.Clone(rows), func(i int) bool { return weights[i] == 0 })
	}
	if len(rows) < 2 {
		return errors.New("a fit needs at least 2 samples")
	}
	return p.data.Outcome.Subset(rows).Check()
}

// check reports the first split that cannot be fitted or tested, or that divides a group.
func (p *pool) check(splits ...Split) error {
	for _, split := range splits {
		if err := p.checkSplit(split); err != nil {
			return err
		}
	}
	return nil
}

func (p *pool) checkSplit(split Split) error {
	if len(split.Test) == 0 {
		return fmt.Errorf("%s has no samples", split.Name)
	}
	if !slices.ContainsFunc(split.Test, p.data.Outcome.Known) {
		return fmt.Errorf("%s has no sample with an outcome", split.Name)
	}
	if err := p.fittable(split.Train); err != nil {
		return fmt.Errorf("the samples outside %s cannot be fitted (%w): divide them another way", split.Name, err)
	}
	if p.groups == nil {
		return nil
	}
	tested := map[string]bool{}
	for _, i := range split.Test {
		tested[p.groups[i]] = true
	}
	for _, i := range split.Train {
		if tested[p.groups[i]] && !p.isUnplaced(p.groups, i) {
			return fmt.Errorf("group %q has samples both inside and outside %s: give each group one fold", p.groups[i], split.Name)
		}
	}
	return nil
}
