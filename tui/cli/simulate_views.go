package cli

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/simulate"
)

// simulatedViews is the flags that shape a simulation's views.
type simulatedViews struct {
	count           int
	features, sizes []int
	first           [2]simulate.ViewOptions // from --p1, --s1, --p2 and --s2
}

func (f *simulatedViews) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Var(intBetween(&f.count, 1, engine.MaxViews), "views", "draw `K` views (default 2, or as many as --p or --sizes lists)")
	flags.IntSliceVar(&f.features, "p", nil, "each view's features, as `COUNTS` with commas, or one for all (default 500)")
	flags.IntSliceVar(&f.sizes, "sizes", nil, "each view's true features, as `COUNTS` likewise (default 10)")
	for v := range f.first {
		flags.Var(intBetween(&f.first[v].Features, 1, math.MaxInt32), fmt.Sprintf("p%d", v+1), fmt.Sprintf("give %v `N` features", engine.View(v)))
		flags.Var(intBetween(&f.first[v].Size, 1, math.MaxInt32), fmt.Sprintf("s%d", v+1), fmt.Sprintf("make `N` features of %v true", engine.View(v)))
	}
}

// list returns the views. A flag for one view overrides a number for all.
func (f *simulatedViews) list() ([]simulate.ViewOptions, error) {
	const defaultFeatures, defaultSize = 500, 10
	count := cmp.Or(f.count, max(2, len(f.features), len(f.sizes)))
	features, err := countForEach("p", f.features, count)
	if err != nil {
		return nil, err
	}
	sizes, err := countForEach("sizes", f.sizes, count)
	if err != nil {
		return nil, err
	}
	views := make([]simulate.ViewOptions, count)
	if copy(views, f.first[:]) == 1 && f.first[engine.Z] != (simulate.ViewOptions{}) {
		return nil, usagef("--p2 and --s2 describe a second view, and there is only one")
	}
	for v := range views {
		view := &views[v]
		if view.Features > 0 && len(f.features) > 1 || view.Size > 0 && len(f.sizes) > 1 {
			return nil, usagef("view %d is described twice: give either a list, or --p%[1]d and --s%[1]d", v+1)
		}
		view.Features = cmp.Or(view.Features, features[v], defaultFeatures)
		view.Size = cmp.Or(view.Size, sizes[v], min(defaultSize, view.Features))
	}
	return views, nil
}

// countForEach spreads a flag's list over the views. Without the flag, each gets 0.
func countForEach(flag string, given []int, views int) ([]int, error) {
	switch {
	case len(given) == 0:
		return make([]int, views), nil
	case slices.Min(given) < 1 || slices.Max(given) > math.MaxInt32:
		return nil, usagef("--%s takes whole numbers from 1 to %d", flag, math.MaxInt32)
	case len(given) == 1:
		return slices.Repeat(given, views), nil
	case len(given) != views:
		return nil, usagef("--%s lists %d numbers for %d views: give one for each, or one for all", flag, len(given), views)
	}
	return given, nil
}
