package study

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/table"
	"github.com/gpna/gpna/io/words"
)

// ErrNoViews says that one file was given for a whole study, and that nothing
// tells which of its columns are which view.
var ErrNoViews = errors.New("give three files, X Z Y, or any number of views and then the outcome table; " +
	"or one wide table with --columns NAME=COLUMNS for each view; or a MultiAssayExperiment")

// Override changes how one view is read.
type Override struct {
	// View is a number or a name, as for FindView. Empty means every view. With
	// Columns, a new name or number makes another view of a wide table.
	View string
	// Each of these is as in ViewSource, and changes nothing if it is empty.
	ID             string
	Orientation    Orientation
	Columns        []string
	Transform      Transform
	FeaturesIn     string
	MinPresent     float64
	Feature, Value string
}

func (o Options) views() []ViewSource {
	views := make([]ViewSource, o.NumViews())
	for v := range views {
		views[v] = o.View(engine.View(v))
	}
	return views
}

// hasOneViewPath tells whether only the first view has a path.
func (o Options) hasOneViewPath() bool {
	views := o.views()
	return views[0].Path != "" && !slices.ContainsFunc(views[1:], func(view ViewSource) bool { return view.Path != "" })
}

func (o Options) isOneFile() bool { return o.Outcome.Path == "" && o.hasOneViewPath() }

// arranged returns the options with a path for every view and for the outcome,
// and with the overrides applied. If the one file is a container, parts has the
// path of each experiment and then that of its table of samples.
func (o Options) arranged(parts []string) (Options, error) {
	views, oneFile := slices.Concat(o.Views[:], o.More), o.isOneFile()
	switch {
	case len(parts) > 2:
		experiments := parts[:len(parts)-1]
		views = append(views, make([]ViewSource, len(experiments))...)[:len(experiments)]
		for v, path := range experiments {
			views[v].Path = path
		}
	case o.hasOneViewPath():
		if parts != nil {
			views[0].Path = parts[0]
		}
		var err error
		if views, err = splitWide(views, o.Overrides); err != nil {
			return o, err
		}
	}
	if parts != nil {
		o.Outcome.Path = parts[len(parts)-1]
	} else if oneFile {
		o.Outcome.Path = views[0].Path
	}
	if err := cmp.Or(checkPaths(views, o.Outcome), applyOverrides(views, o.Overrides)); err != nil {
		return o, err
	}
	if oneFile && parts == nil && len(views[0].Columns) == 0 {
		return o, ErrNoViews
	}
	o.SetViews(views)
	o.Overrides = nil
	return o, nil
}

func checkPaths(views []ViewSource, y Source) error {
	if len(views) > engine.MaxViews {
		return fmt.Errorf("a study takes up to %d views, and this has %d: %s; give the ones that you want, each as an argument",
			engine.MaxViews, len(views), words.UpTo(len(views), viewNames(views)))
	}
	if v := slices.IndexFunc(views, func(view ViewSource) bool { return view.Path == "" }); v >= 0 {
		return fmt.Errorf("the path of %v is empty", engine.View(v))
	}
	if y.Path == "" {
		return errors.New("the path of the outcome table is empty")
	}
	return nil
}

// splitWide makes a view of the first one's table for each selection of columns.
// Numbered selections keep their places, and named ones take the rest in order.
func splitWide(given []ViewSource, overrides []Override) ([]ViewSource, error) {
	views := append(slices.Clone(given), make([]ViewSource, engine.MaxViews+len(overrides))...)
	selected := make([]bool, len(views))
	var names []string
	for _, override := range overrides {
		number, err := strconv.Atoi(override.View)
		switch {
		case len(override.Columns) == 0 || override.View == "":
		case err == nil && number >= 1 && number <= engine.MaxViews:
			selected[number-1] = true
		case err != nil && !slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, override.View) }):
			names = append(names, override.View)
		}
	}
	for _, name := range names {
		v := slices.IndexFunc(views, func(view ViewSource) bool { return strings.EqualFold(view.Name, name) })
		if v < 0 {
			v = slices.Index(selected, false)
		}
		selected[v], views[v].Name = true, name
	}
	count := 1
	for v := range views {
		if selected[v] = selected[v] || len(views[v].Columns) > 0; selected[v] {
			count = v + 1
		}
		views[v].Path = given[0].Path
	}
	if v := slices.Index(selected[:count], false); v >= 0 && count > 1 {
		return nil, fmt.Errorf("%s holds several views, so each needs its columns; give %s", table.Clean(given[0].Path), sheet.Role(v).Flag("columns", ""))
	}
	return views[:count], nil
}

// applyOverrides changes the views. Selections of one view add up, and other
// settings must agree. Numbers go first, since a selection can change a name.
func applyOverrides(views []ViewSource, overrides []Override) error {
	merged, first := make([]Override, len(views)), viewNames(views)
	for _, numbered := range []bool{true, false} {
		names := viewNames(views)
		for _, override := range overrides {
			if _, err := strconv.Atoi(override.View); (err == nil) != numbered {
				continue
			}
			targets, err := override.targets(names, first)
			if err != nil {
				return err
			}
			for _, v := range targets {
				if !numbered && override.View != "" && len(override.Columns) > 0 {
					views[v].Name = names[v] // or the selection would rename it
				}
				if err := merged[v].merge(override); err != nil {
					return fmt.Errorf("view %d (%s) %w", v+1, names[v], err)
				}
				merged[v].applyTo(&views[v])
			}
		}
	}
	return nil
}

// targets finds the override's views by their present names, or else by their first.
func (o Override) targets(names, first []string) ([]engine.View, error) {
	if o.View == "" {
		return engine.EachView(len(names)), nil
	}
	v, err := FindView(names, o.View)
	if k := slices.Index(first, o.View); err != nil && k >= 0 {
		v, err = engine.View(k), nil
	}
	return []engine.View{v}, err
}

func (o *Override) merge(other Override) error {
	o.Columns = append(o.Columns, other.Columns...)
	return cmp.Or(agree(&o.ID, other.ID, "id"), agree(&o.Orientation, other.Orientation, "samples"), agree(&o.Transform, other.Transform, "transform"),
		agree(&o.Feature, other.Feature, "feature"), agree(&o.Value, other.Value, "value"),
		agree(&o.MinPresent, other.MinPresent, "min-present"), agree(&o.FeaturesIn, other.FeaturesIn, "features-in"))
}

func agree[T comparable](setting *T, value T, flag string) error {
	if *setting = cmp.Or(*setting, value); value != *new(T) && value != *setting {
		return fmt.Errorf("is given --%s twice, as %v and as %v; give one", flag, *setting, value)
	}
	return nil
}

func (o Override) applyTo(view *ViewSource) {
	view.ID, view.Orientation, view.Transform = cmp.Or(o.ID, view.ID), cmp.Or(o.Orientation, view.Orientation), cmp.Or(o.Transform, view.Transform)
	view.Feature, view.Value = cmp.Or(o.Feature, view.Feature), cmp.Or(o.Value, view.Value)
	view.MinPresent, view.FeaturesIn = cmp.Or(o.MinPresent, view.MinPresent), cmp.Or(o.FeaturesIn, view.FeaturesIn)
	if len(o.Columns) > 0 {
		view.Columns = o.Columns
	}
}
