package cli

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study"
)

// fromFlag names features for a fit to start from. It lets a command repeat a refit of the explorer's, which began where the last ended.
type fromFlag []string

func (f *fromFlag) register(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar((*[]string)(f), "from", nil, "start the fit from these `FEATURES`, named as for --pin; it is free to leave them")
}

// start returns the best fit of just those features, or nil if there are none.
func (f *fromFlag) start(ctx context.Context, st *study.Study, design *engine.Design, s engine.Settings) (*engine.Fit, error) {
	if len(*f) == 0 {
		return nil, nil
	}
	columns, err := findFeatures(st, "--from", *f)
	if err != nil {
		return nil, err
	}
	for _, v := range engine.EachView(st.NumViews()) {
		view := s.View(v)
		view.Pinned = slices.Concat(view.Pinned, columns[v])
		s = s.WithView(v, view)
	}
	fit, err := engine.NewFitter(design).Fit(ctx, s, engine.Options{Search: engine.SearchNone})
	if err != nil {
		return nil, fmt.Errorf("--from: %w", err)
	}
	return fit, nil
}
