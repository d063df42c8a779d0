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

	// Columns names where Groups, Assigned and Holdout come from, so that a saved
	// Scheme can find them again with Bind.
	Columns Columns
}

// Columns are those of an outcome table that divide its samples. An empty one is not used.
type Columns struct {
	Group, Fold string
	// Holdout is a column, and HoldoutValues the list of its values that are held out.
	Holdout, HoldoutValues string
}

// Names lists the columns in use, which a study must be loaded with.
func (c Columns) Names() []string {
	return slices.DeleteFunc([]string{c.Group, c.Fold, c.Holdout}, func(name string) bool { return name == "" })
}

// Labels are the columns of an outcome table, as a study.Study has them.
type Labels interface {
	Groups(column string) []string
	Having(column, values string) ([]bool, error)
}

// Bind returns the scheme with the labels of its Columns filled in.
func (s Scheme) Bind(table Labels) (_ Scheme, err error) {
	c := s.Columns
	if c.Group != "" {
		s.Groups = table.Groups(c.Group)
	}
	if c.Fold != "" {
		s.Assigned = table.Groups(c.Fold)
	}
	if c.Holdout != "" {
		if s.Holdout, err = table.Having(c.Holdout, c.HoldoutValues); err != nil {
			return s, fmt.Errorf("--holdout: %w", err)
		}
	}
	return s, nil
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
	switch {
	case s.Assigned != nil:
		return p.assigned(s.Assigned)
	case s.Holdout != nil:
		return p.holdout(s.Holdout)
	case s.TestSize > 0:
		return p.randomSplits(s.TestSize, cmp.Or(s.Repeats, 1), s.random(splitStream))
	}
	return p.kFold(cmp.Or(s.Folds, DefaultFolds), cmp.Or(s.Repeats, 1), s.random(splitStream))
}

// One seed feeds a separate stream of random numbers for each use.
const (
	splitStream = iota + 1
	subsampleStream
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
	switch c := s.Columns; {
	case c.Group != "" && s.Groups == nil, c.Fold != "" && s.Assigned == nil, c.Holdout != "" && s.Holdout == nil:
		return fmt.Errorf("the samples are to be divided by %q, which the study was not loaded with", c.Names())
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
