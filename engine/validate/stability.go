package validate

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/perview"
)

const (
	// defaultSubsamples gives a frequency a standard error of at most 7 points.
	defaultSubsamples = 50
	// Chance is measured on this many shuffles, each with this share of the subsamples.
	shuffles, shuffleShare = 8, 0.4
	// beyondChance is the nominal share of views of noise that have a feature above chance. It is half
	// of 1 in 20, as the limit is that of a normal law, and the top frequency has a longer tail.
	beyondChance = 0.025
)

// StabilityOptions adjust MeasureStability. The zero value is the default.
type StabilityOptions struct {
	Subsamples int // 0 means 50
	Seed       uint64
	Groups     []string // as in Scheme
	Progress   func(Progress)
	// Search is that of each fit, but at most engine.SearchQuick.
	Search engine.Search
}

// Stability is how often each feature is selected from half of the samples.
type Stability struct {
	Settings   engine.Settings // resolved
	Subsamples int
	// Frequency maps each column that was ever selected to its share of the
	// subsamples. Any other column thus reads as 0.
	Frequency [2]map[int]float64
	// More holds the views after the first two.
	//
	// Deprecated: use View, which reaches every view.
	More []map[int]float64

	design   *engine.Design
	supports [][][]int // by subsample and view
	chance   []float64 // by view
}

// View returns one view's Frequency.
func (s *Stability) View(v engine.View) map[int]float64 { return perview.At(s.Frequency, s.More, v) }

// Chance returns the frequency that the view's most stable feature stays within in 19 of 20 studies
// whose outcome is shuffled, with a list of the same size. Pinned features do not count.
// A frequency that is not above it says nothing.
func (s *Stability) Chance(v engine.View) float64 {
	if int(v) >= len(s.chance) {
		return math.NaN()
	}
	return s.chance[v]
}

// MeasureStability fits the setting, from cold, to random halves of the
// design's rows. The halves are stratified, and come in complementary pairs.
func MeasureStability(ctx context.Context, design *engine.Design, s engine.Settings, o StabilityOptions) (*Stability, error) {
	s, err := s.Resolve(design.Data())
	if err != nil {
		return nil, err
	}
	count := cmp.Or(o.Subsamples, defaultSubsamples)
	if count < 1 || count > MaxRepeats {
		return nil, fmt.Errorf("the subsamples must be from 1 to %d, not %d", MaxRepeats, count)
	}
	perShuffle := int(math.Ceil(shuffleShare * float64(count)))
	progress := newCounter(count+shuffles*perShuffle, o.Progress)
	// The stream keeps these halves apart from the folds of the same seed.
	random := Scheme{Seed: o.Seed}.random(subsampleStream)
	selectFrom := func(design *engine.Design, count int, search engine.Search) ([][][]int, error) {
		halves, err := halvesOf(design, Scheme{Folds: 2, Repeats: (count + 1) / 2, Seed: random.Uint64(), Groups: o.Groups}, count)
		if err != nil {
			return nil, err
		}
		return halves.supports(ctx, s, search, progress)
	}
	stability := &Stability{Settings: s, Subsamples: count, design: design, chance: make([]float64, s.NumViews())}
	if stability.supports, err = selectFrom(design, count, max(o.Search, engine.SearchQuick)); err != nil {
		return nil, err
	}
	stability.Frequency, stability.More = perview.Split(frequencies(stability.supports))
	tops := make([][]float64, s.NumViews())
	for range shuffles {
		shuffled, err := design.Reshuffled(shuffleRows(design, o.Groups, random))
		if err != nil {
			return nil, err
		}
		// Without exchanges a list is steadier, so this errs towards calling a feature chance.
		supports, err := selectFrom(shuffled, perShuffle, engine.SearchNone)
		if err != nil {
			return nil, err
		}
		for v, frequency := range frequencies(supports) {
			top := 0.0
			for column, share := range frequency {
				if !colset.Contains(s.View(engine.View(v)).Pinned, column) {
					top = max(top, share)
				}
			}
			tops[v] = append(tops[v], top)
		}
	}
	for v, top := range tops {
		stability.chance[v] = upperBound(top)
	}
	return stability, nil
}

// upperBound is the one-sided prediction limit, mean + t·sd·√(1 + 1/k), for one more of k shares. It is
// taken on the scale of arcsin √share, where their spread does not depend on their level.
func upperBound(shares []float64) float64 {
	k := float64(len(shares))
	mean, sd := stat.MeanStdDev(perview.Make(len(shares), func(i int) float64 { return math.Asin(math.Sqrt(shares[i])) }), nil)
	t := distuv.StudentsT{Sigma: 1, Nu: k - 1}.Quantile(1 - beyondChance)
	return math.Pow(math.Sin(min(mean+t*sd*math.Sqrt(1+1/k), math.Pi/2)), 2)
}

func halvesOf(design *engine.Design, scheme Scheme, count int) (*Folds, error) {
	plan, err := scheme.Plan(design.Data(), design.Rows())
	if err != nil {
		return nil, fmt.Errorf("stability needs two halves of the samples that can each be fitted: %w", err)
	}
	for k := range plan.Splits {
		plan.Splits[k].Name = fmt.Sprintf("subsample %d", k+1)
	}
	return &Folds{Plan: Plan{Splits: plan.Splits[:count]}, design: design}, nil
}

// supports returns what each split selects, by view.
func (f *Folds) supports(ctx context.Context, s engine.Settings, search engine.Search, progress *counter) ([][][]int, error) {
	supports := make([][][]int, len(f.Splits))
	return supports, f.each(ctx, func(k int, half *engine.Design) error {
		fit, err := engine.NewFitter(half).Fit(ctx, s, engine.Options{Search: search})
		if err != nil {
			return err
		}
		supports[k] = perview.Make(fit.NumViews(), func(v engine.View) []int { return fit.View(v).Support() })
		progress.add(1)
		return nil
	})
}

func frequencies(supports [][][]int) []map[int]float64 {
	return perview.Make(len(supports[0]), func(v int) map[int]float64 {
		frequency := map[int]float64{}
		for _, support := range supports {
			for _, column := range support[v] {
				frequency[column]++
			}
		}
		for column := range frequency {
			frequency[column] /= float64(len(supports))
		}
		return frequency
	})
}

// shuffleRows returns, for each of the design's rows, the row whose outcome it is
// to take. Whole groups change places, so that a group's outcomes stay alike.
func shuffleRows(design *engine.Design, groups []string, random *rand.Rand) []int {
	data := design.Data()
	known := slices.DeleteFunc(slices.Clone(design.Rows()), func(i int) bool { return !data.Outcome.Known(i) })
	p, source := newPool(data, known, groups), colset.Sequence(data.Samples())
	var from []int
	for _, u := range p.shuffled(random) {
		from = append(from, u.rows...)
	}
	for _, u := range p.units {
		for _, i := range u.rows {
			source[i], from = from[0], from[1:]
		}
	}
	return engine.Pick(source, design.Rows())
}
