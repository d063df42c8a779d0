package study

import (
	"slices"
	"strconv"

	"github.com/gpna/gpna/io/study/internal/label"
	"github.com/gpna/gpna/io/study/internal/sheet"
)

// Args returns the paths and the flags that give these options, one argument
// each and not quoted for a shell. Labels are left to the flags that asked for them.
func (o Options) Args() []string {
	if arranged, err := o.arranged(nil); err == nil {
		o = arranged
	}
	views, args := o.views(), o.pathArgs()
	add := func(flag, value string) {
		if value != "" {
			args = append(args, "--"+flag, value)
		}
	}
	add("response", o.Response)
	add("positive", o.Positive)
	if !o.Family.IsMatched() { // which --strata says
		add("family", string(o.Family))
	}
	add("time", o.Time)
	add("event", o.Event)
	add("origin", o.Origin)
	add("entry", o.Entry)
	add("strata", o.Strata)
	add("batch", o.Batch)
	add("offset", o.Offset)
	add("weights", o.Weights)
	add("adjust", label.JoinList(o.Adjust))
	for _, subset := range o.Subsets() {
		add("subset", subset)
	}
	add("sample-type", label.JoinList(o.SampleTypes))
	add("rename", o.Rename)
	add("below-limit", string(o.BelowLimit))
	add("decimal", o.Decimal)
	if o.KeepIncomplete {
		add("incomplete", "keep")
	}
	addFor := func(role sheet.Role, flag, value string) {
		if value != "" {
			args = append(args, role.Args(flag, value)...)
		}
	}
	for v, view := range views {
		role, columns := sheet.Role(v), label.JoinList(view.Columns)
		addFor(role, "id", view.ID)
		addFor(role, "feature", view.Feature)
		addFor(role, "value", view.Value)
		addFor(role, "samples", string(view.Orientation))
		if view.Name != "" && columns != "" && (o.isWide() || view.Name == pathName(view.Path)) {
			add("columns", view.Name+"="+columns)
		} else {
			addFor(role, "columns", columns)
		}
		addFor(role, "transform", string(view.Transform))
		addFor(role, "features-in", view.FeaturesIn)
		if view.MinPresent > 0 {
			addFor(role, "min-present", strconv.FormatFloat(view.MinPresent, 'g', -1, 64))
		}
	}
	addFor(sheet.Outcome, "id", o.Outcome.ID)
	addFor(sheet.Outcome, "samples", string(o.Outcome.Orientation))
	return args
}

// isWide tells whether the views are selections from one table, some with names of their own.
func (o Options) isWide() bool {
	views := o.views()
	return slices.ContainsFunc(views, func(view ViewSource) bool { return view.Name != "" }) &&
		!slices.ContainsFunc(views, func(view ViewSource) bool { return view.Path != views[0].Path || len(view.Columns) == 0 })
}

func (o Options) pathArgs() (paths []string) {
	for _, view := range o.views() {
		paths = append(paths, view.Path)
	}
	if o.isWide() { // only a file that is given once can name its views
		paths = paths[:1]
	}
	if !o.isOneFile() {
		paths = append(paths, o.Outcome.Path)
	}
	for k, path := range paths {
		if len(path) > 1 && path[0] == '-' {
			paths[k] = "./" + path
		}
	}
	return paths
}
