package validate

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// assigned makes one fold of each label, in the order in which they first appear.
func (p *pool) assigned(labels []string) (plan Plan, err error) {
	seen := map[string]bool{}
	for _, i := range p.rows {
		if label := labels[i]; !seen[label] && !p.isUnplaced(labels, i) {
			seen[label] = true
			plan.Splits = append(plan.Splits, p.split(fmt.Sprintf("fold %q", label), func(row int) bool { return labels[row] == label }))
		}
	}
	if len(plan.Splits) < 2 {
		return plan, errors.New("every sample is in the same fold: cross-validation needs at least 2")
	}
	plan.Description = fmt.Sprintf("cross-validation over %d given folds", len(plan.Splits))
	return plan, p.check(plan.Splits...)
}

// holdout makes the one split that tests the marked samples.
func (p *pool) holdout(marked []bool) (Plan, error) {
	split := p.split("the held-out set", func(row int) bool { return marked[row] })
	return Plan{Splits: []Split{split}, Description: "a held-out set of " + counted(len(split.Test), "sample")}, p.check(split)
}

func (p *pool) kFold(folds, repeats int, random *rand.Rand) (plan Plan, err error) {
	limit, reason := p.foldLimit()
	if limit < 2 {
		return plan, fmt.Errorf("cannot cross-validate: %s is %d, and at least 2 are needed", reason, limit)
	}
	if folds > limit {
		plan.Notes = append(plan.Notes, fmt.Sprintf("using %d folds, not %d, because %s is %d", limit, folds, reason, limit))
		folds = limit
	}
	for r := range repeats {
		suffix := ""
		if repeats > 1 {
			suffix = fmt.Sprintf(" of repeat %d", r+1)
		}
		splits, err := p.drawUsable(func() (splits []Split) {
			foldOf := p.deal(folds, random)
			for k := range folds {
				splits = append(splits, p.split(fmt.Sprintf("fold %d%s", k+1, suffix), func(row int) bool { return foldOf[row] == k }))
			}
			return splits
		})
		if err != nil {
			return plan, err
		}
		plan.Splits = append(plan.Splits, splits...)
	}
	plan.Description = fmt.Sprintf("%s%d-fold cross-validation", p.manner(), folds)
	if repeats > 1 {
		plan.Description += fmt.Sprintf(", repeated %d times", repeats)
	}
	return plan, nil
}

// drawUsable repeats a random draw until its splits pass their check. One draw
// can fail by chance, as when it holds out every count above 0 together.
func (p *pool) drawUsable(draw func() []Split) (splits []Split, err error) {
	const attempts = 30
	for range attempts {
		splits = draw()
		if err = p.check(splits...); err == nil {
			break
		}
	}
	return splits, err
}

func (p *pool) manner() (words string) {
	if p.strata != nil {
		words += "stratified "
	}
	if p.groups != nil {
		words += "grouped "
	}
	return words
}

// foldLimit is the most folds that can each have a unit from every stratum
// that a fit needs: every class, or the events but not the censored times.
func (p *pool) foldLimit() (limit int, reason string) {
	noun := "samples"
	if p.groups != nil {
		noun = "groups"
	}
	limit, reason = len(p.units), "the number of "+noun
	if p.data.Outcome.Unknown != nil {
		unknown := func(u unit) bool { return !slices.ContainsFunc(u.rows, p.data.Outcome.Known) }
		limit, reason = len(slices.DeleteFunc(slices.Clone(p.units), unknown)), reason+" with an outcome"
	}
	if p.strata == nil {
		return limit, reason
	}
	which := " in the smaller class"
	if p.data.Outcome.Family.IsSurvival() {
		which = " with an event"
	} else if p.data.Outcome.Columns() > 2 {
		which = " in the smallest class"
	}
	for stratum := range p.total {
		others := p.split("", func(row int) bool { return p.stratum(row) == stratum }).Train
		if len(others) > 0 && p.data.Outcome.Subset(others).Check() == nil {
			continue
		}
		units := 0
		for _, u := range p.units {
			units += min(u.count[stratum], 1)
		}
		if units < limit {
			limit, reason = units, "the number of "+noun+which
		}
	}
	return limit, reason
}

func (p *pool) shuffled(random *rand.Rand) []unit {
	units := slices.Clone(p.units)
	random.Shuffle(len(units), func(i, j int) { units[i], units[j] = units[j], units[i] })
	return units
}

// deal gives each unit, largest first, to the fold with the least of its strata
// so far. Single samples are thus dealt like cards, one stratum after the other.
func (p *pool) deal(folds int, random *rand.Rand) (foldOf []int) {
	units := p.shuffled(random)
	slices.SortStableFunc(units, func(a, b unit) int { return cmp.Or(len(b.rows)-len(a.rows), slices.Compare(b.count[1:], a.count[1:])) })
	foldOf = make([]int, p.data.Samples())
	counts, sizes := make([][]int, folds), make([]int, folds)
	for k := range counts {
		counts[k] = make([]int, len(p.total))
	}
	for _, u := range units {
		crowding := func(count []int) (sum float64) {
			for s, total := range p.total {
				sum += float64(count[s]*u.count[s]) / float64(max(total*total, 1))
			}
			return sum
		}
		best := 0
		for k, count := range counts {
			if cmp.Or(cmp.Compare(crowding(count), crowding(counts[best])), sizes[k]-sizes[best]) < 0 {
				best = k
			}
		}
		for _, i := range u.rows {
			foldOf[i] = best
			counts[best][p.stratum(i)]++
			sizes[best]++
		}
	}
	return foldOf
}

func (p *pool) randomSplits(size, repeats int, random *rand.Rand) (plan Plan, err error) {
	if size > len(p.rows)-2 {
		return plan, fmt.Errorf("cannot hold out %d of %d samples: at least 2 must be left to fit", size, len(p.rows))
	}
	for r := range repeats {
		splits, err := p.drawUsable(func() []Split { return []Split{p.draw(fmt.Sprintf("split %d", r+1), size, random)} })
		if err != nil {
			return plan, err
		}
		plan.Splits = append(plan.Splits, splits...)
	}
	about := ""
	if p.groups != nil {
		about = "about "
	}
	plan.Description = fmt.Sprintf("%s with %s%s held out", counted(repeats, p.manner()+"random split"), about, counted(size, "sample"))
	return plan, nil
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// quota shares size between the strata in proportion. Where rounding would
// distort a stratum's share, or leave it untested, it rounds up or down at
// random so that the shares are right on average.
func (p *pool) quota(size int, random *rand.Rand) []int {
	const distortion = 0.2
	wanted, samples := make([]int, len(p.total)), len(p.rows)
	for s := len(p.total) - 1; s > 0 && samples > 0; s-- {
		exact := float64(size*p.total[s]) / float64(samples)
		whole := math.Round(exact)
		if math.Abs(whole-exact) > distortion*min(exact, float64(size)-exact) {
			whole = math.Floor(exact + random.Float64())
		}
		wanted[s] = int(whole)
		size, samples = size-wanted[s], samples-p.total[s]
	}
	wanted[0] = size
	return wanted
}

// draw holds out size samples, shared between the strata in proportion. With
// groups it comes as near to that as whole groups, in random order, allow.
func (p *pool) draw(name string, size int, random *rand.Rand) Split {
	wanted := p.quota(size, random)
	heldOut := make([]bool, p.data.Samples())
	for k, u := range p.shuffled(random) {
		gain := 0 // the fall in the squared distance from what is wanted
		for s, count := range u.count {
			gain += count * (2*wanted[s] - count)
		}
		if gain > 0 || k == len(p.units)-1 && !slices.Contains(heldOut, true) {
			for _, i := range u.rows {
				heldOut[i] = true
				wanted[p.stratum(i)]--
			}
		}
	}
	return p.split(name, func(row int) bool { return heldOut[row] })
}
