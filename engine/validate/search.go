package validate

import (
	"context"
	"slices"

	"github.com/gpna/gpna/engine"
)

// ridgePath is candidates of one structure and ridge, each started from the last, by growing size.
type ridgePath struct {
	structure
	ridge      float64
	sizes      ladder[int]
	candidates []*Candidate
}

// extend returns the path's next trial, which starts from the given one.
func (p *ridgePath) extend(rung int, start *trial) *trial {
	return &trial{recipe: recipe{p.structure, p.ridge, p.sizes.all()[rung]}, start: start}
}

func (t *tuner) addPaths(ridge float64) []*ridgePath {
	from := len(t.paths)
	for _, st := range t.space.structures {
		t.paths = append(t.paths, &ridgePath{structure: st, ridge: ridge, sizes: t.space.sizes(st, len(t.folds.design.Rows()))})
	}
	return t.paths[from:]
}

// climb takes every path up its ladder, a rung at a time.
func (t *tuner) climb(ctx context.Context) error {
	for _, ridge := range t.space.ridges.usual {
		t.addPaths(ridge)
	}
	for {
		climbed, err := t.climbRung(ctx, t.paths)
		if !climbed || err != nil {
			return err
		}
		t.publish(1)
	}
}

// climbRung adds a candidate to each path that has a rung worth trying, and reports whether any had.
func (t *tuner) climbRung(ctx context.Context, paths []*ridgePath) (bool, error) {
	var climbing []*ridgePath
	var trials []*trial
	for _, p := range paths {
		rung := len(p.candidates)
		if rung < len(p.sizes.usual) || rung < len(p.sizes.all()) && p.candidates[rung-1] == t.bestOf(p.structure) {
			var start *trial
			if rung > 0 {
				start = p.candidates[rung-1].trial
			}
			climbing, trials = append(climbing, p), append(trials, p.extend(rung, start))
		}
	}
	if len(trials) == 0 {
		return false, nil
	}
	found, err := t.try(ctx, trials)
	for k := 0; err == nil && k < len(found); k++ {
		climbing[k].candidates = append(climbing[k].candidates, found[k])
	}
	return true, err
}

// bestOf returns the best candidate of one structure, or nil.
func (t *tuner) bestOf(st structure) *Candidate {
	return best(t.triedWhere(func(c *Candidate) bool { return c.trial.structure == st }))
}

func (t *tuner) triedWhere(keep func(*Candidate) bool) []*Candidate {
	return slices.DeleteFunc(slices.Clone(t.tried), func(c *Candidate) bool { return !keep(c) })
}

// fadeRidge goes on to fainter ridges, for as long as the faintest so far is the best.
func (t *tuner) fadeRidge(ctx context.Context) error {
	for _, ridge := range t.space.ridges.further {
		leader := t.state.Chosen
		if t.space.averages() {
			leader = t.state.Best
		}
		if leader.trial.ridge != t.paths[len(t.paths)-1].ridge {
			break
		}
		paths := t.addPaths(ridge)
		for _, p := range paths {
			// With less ridge the best size falls, so there is no need to go far past it.
			beyond, _ := slices.BinarySearch(p.sizes.usual, leader.trial.size)
			p.sizes = ladder[int]{usual: p.sizes.usual[:min(beyond+1, len(p.sizes.usual))], further: p.sizes.all()[min(beyond+1, len(p.sizes.usual)):]}
		}
		for climbed := true; climbed; {
			var err error
			if climbed, err = t.climbRung(ctx, paths); err != nil {
				return err
			}
		}
		t.publish(1)
	}
	return nil
}

// apart returns the best candidate whose views each have a size of their own, or nil.
func (t *tuner) apart() *Candidate {
	if len(t.space.structures) < 2 {
		return nil
	}
	return t.bestOf(t.space.structures[1])
}

// raiseAgreement walks up the values of c, from the best candidate whose views are fitted apart.
func (t *tuner) raiseAgreement(ctx context.Context) error {
	from := t.apart()
	if from == nil {
		return nil
	}
	t.state.Curve = []*Candidate{from}
	if len(t.space.agreements) == 0 {
		return nil
	}
	var trials []*trial
	for last := from.trial; len(trials) < len(t.space.agreements); last = trials[len(trials)-1] {
		next := &trial{recipe: last.recipe, start: last}
		next.agreement = t.space.agreements[len(trials)]
		trials = append(trials, next)
	}
	found, err := t.try(ctx, trials)
	if err != nil {
		return err
	}
	t.state.Curve = append([]*Candidate{from}, found...)
	t.publish(1)
	return nil
}

// fillGrid makes the heat map of two views' sizes, from the path of the best
// candidate that is fitted apart. With c and t at 0 each view's fit owes nothing to
// the other's, so that path gives every pair. Otherwise it gives only the diagonal.
func (t *tuner) fillGrid(ctx context.Context) error {
	from := t.apart()
	if from == nil || t.space.data.NumViews() != 2 {
		return nil
	}
	path := t.paths[slices.IndexFunc(t.paths, func(p *ridgePath) bool { return slices.Contains(p.candidates, from) })]
	var axes [2][]*Candidate
	var sizes [2][]int
	for _, v := range engine.EachView(2) {
		axes[v] = slices.CompactFunc(slices.Clone(path.candidates), func(a, b *Candidate) bool { return a.Settings.Size[v] == b.Settings.Size[v] })
		for _, c := range axes[v] {
			sizes[v] = append(sizes[v], c.Settings.Size[v])
		}
	}
	var pairs []*trial
	for _, x := range axes[engine.X] {
		for _, z := range axes[engine.Z] {
			if x != z && from.Settings.Joint == 0 && from.Settings.Agreement.Value == 0 {
				pairs = append(pairs, pairOf(x.trial, z.trial))
			}
		}
	}
	found, err := t.judge(ctx, pairs)
	if err != nil {
		return err
	}
	grid := make([][]*Candidate, len(sizes[engine.X]))
	for i := range grid {
		grid[i] = make([]*Candidate, len(sizes[engine.Z]))
	}
	for _, c := range slices.Concat(found, path.candidates) {
		grid[slices.Index(sizes[engine.X], c.Settings.Size[engine.X])][slices.Index(sizes[engine.Z], c.Settings.Size[engine.Z])] = c
	}
	t.state.Sizes, t.state.Grid = sizes, grid
	t.publish(1)
	return nil
}

// pairOf joins X of one trial to Z of another.
func pairOf(x, z *trial) *trial {
	pair := &trial{recipe: x.recipe}
	for k, fit := range x.fits {
		joined := new(*fit)
		joined.Settings = fit.Settings.WithView(engine.Z, z.fits[k].Settings.View(engine.Z))
		joined.SetPredictors([]engine.ViewFit{fit.View(engine.X), z.fits[k].View(engine.Z)})
		if pair.fits = append(pair.fits, joined); x.scores != nil {
			pair.scores = append(pair.scores, [][]float64{x.scores[k][engine.X], z.scores[k][engine.Z]})
		}
	}
	return pair
}
