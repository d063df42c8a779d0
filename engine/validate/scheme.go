// Package validate measures what holds up on unseen samples: cross-validation,
// tuning, nested cross-validation, selection stability and coefficient paths.
//
// Scaling, imputation and selection all happen inside each fold, and no fold
// starts from a fit that has seen its held-out rows. Every job stops with its
// context's error when that is cancelled, and equal input and seed give equal
// results at any thread count. Callbacks are made one at a time, but not
// always from the caller's goroutine. Results are immutable.
package validate

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/gpna/gpna/engine"
)

// DefaultFolds is the K of a Scheme that gives none.
const DefaultFolds = 5

// Scheme says how to divide the samples. The zero value is stratified 5-fold
// cross-validation. Set at most one of Assigned, Holdout and TestSize. Each
// slice has one entry for every sample of the data.
type Scheme struct {
	Folds   int // 0 means DefaultFolds
	Repeats int // of the K folds or the random split; 0 means 1, but see Tune
	Seed    uint64
	// Groups keeps samples with the same label on the same side of every split.
	Groups []string

	// Assigned names each sample's fold.
	Assigned []string
	// Holdout marks the test samples of a single split.
	Holdout []bool
	// TestSize asks for random splits, as in the paper, with this many test samples.
	TestSize int
}

// Split is one division of the samples. Rows are those of the data, ascending.
type Split struct {
	Train, Test []int
	Name        string // such as "fold 2"
}

func (s Split) samples() int { return len(s.Train) + len(s.Test) }

// Plan is a Scheme's splits.
type Plan struct {
	Splits []Split
	// Description is a phrase such as "stratified 5-fold cross-validation".
	Description string
	// Notes say where the plan differs from what was asked for.
	Notes []string
}

// Plan divides the given rows of the data. Nil rows are all of them.
func (s Scheme) Plan(data *engine.Data, rows []int) (Plan, error) {
	if err := s.check(data.Samples()); err != nil {
		return Plan{}, err
	}
	p := newPool(data, rows, s.Groups)
	var plan Plan
	var err error
	switch {
	case s.Assigned != nil:
		plan, err = p.assigned(s.Assigned)
	case s.Holdout != nil:
		split := p.split("the held-out set", func(row int) bool { return s.Holdout[row] })
		plan = Plan{Splits: []Split{split}, Description: fmt.Sprintf("a held-out set of %d samples", len(split.Test))}
	case s.TestSize > 0:
		plan, err = p.randomSplits(s.TestSize, cmp.Or(s.Repeats, 1), s.random(splitStream))
	default:
		plan, err = p.kFold(cmp.Or(s.Folds, DefaultFolds), cmp.Or(s.Repeats, 1), s.random(splitStream))
	}
	if err != nil {
		return Plan{}, err
	}
	for _, split := range plan.Splits {
		if err := p.check(split); err != nil {
			return Plan{}, err
		}
	}
	return plan, nil
}

// One seed feeds a separate stream of random numbers for each use.
const (
	splitStream = iota + 1
	subsampleStream
	probeStream
)

func (s Scheme) isKFold() bool { return s.Assigned == nil && s.Holdout == nil && s.TestSize == 0 }

func (s Scheme) random(stream uint64) *rand.Rand { return rand.New(rand.NewPCG(s.Seed, stream)) }

// MaxRepeats is far more than any estimate needs, and stops a slip of the
// finger from filling the memory with splits.
const MaxRepeats = 10_000

func (s Scheme) check(n int) error {
	if err := cmp.Or(checkLabels(s.Groups, n), checkLabels(s.Assigned, n), checkLabels(s.Holdout, n)); err != nil {
		return err
	}
	fixed := s.Assigned != nil || s.Holdout != nil
	switch {
	case s.Folds < 0 || s.Folds == 1:
		return fmt.Errorf("cross-validation needs at least 2 folds, not %d", s.Folds)
	case s.Repeats < 0 || s.Repeats > MaxRepeats:
		return fmt.Errorf("the repeats must be from 1 to %d, not %d", MaxRepeats, s.Repeats)
	case s.TestSize < 0:
		return fmt.Errorf("a random split cannot hold out %d samples", s.TestSize)
	case s.Assigned != nil && s.Holdout != nil || fixed && s.TestSize > 0:
		return errors.New("choose only one of given folds, a held-out set and random splits")
	case fixed && s.Repeats > 1:
		return errors.New("given folds are the same every time, so they cannot be repeated")
	}
	return nil
}

func checkLabels[T any](labels []T, n int) error {
	if labels != nil && len(labels) != n {
		return fmt.Errorf("%d group or fold labels for %d samples", len(labels), n)
	}
	return nil
}

// pool is the rows to divide, as units that must stay whole.
type pool struct {
	data   *engine.Data
	rows   []int
	groups []string // nil if each sample is its own unit
	strata []int    // nil if the family has none
	units  []unit
	total  [2]int // samples in each stratum
}

type unit struct {
	rows  []int
	count [2]int // samples in each stratum
}

func newPool(data *engine.Data, rows []int, groups []string) *pool {
	if rows == nil {
		for i := range data.Samples() {
			rows = append(rows, i)
		}
	}
	p := &pool{data: data, rows: rows, groups: groups, strata: data.Outcome.Strata()}
	place := map[string]int{}
	for _, i := range rows {
		k := len(p.units)
		if groups != nil {
			if earlier, seen := place[groups[i]]; seen {
				k = earlier
			}
			place[groups[i]] = k
		}
		if k == len(p.units) {
			p.units = append(p.units, unit{})
		}
		p.units[k].rows = append(p.units[k].rows, i)
		p.units[k].count[p.stratum(i)]++
		p.total[p.stratum(i)]++
	}
	return p
}

func (p *pool) stratum(row int) int {
	if p.strata == nil {
		return 0
	}
	return p.strata[row]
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

func (p *pool) check(split Split) error {
	if len(split.Test) == 0 {
		return fmt.Errorf("%s has no samples", split.Name)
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
		if tested[p.groups[i]] {
			return fmt.Errorf("group %q has samples both inside and outside %s: give each group one fold", p.groups[i], split.Name)
		}
	}
	return nil
}
