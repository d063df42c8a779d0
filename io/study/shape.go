package study

import (
	"cmp"
	"slices"

	"github.com/gpna/gpna/io/study/internal/long"
	"github.com/gpna/gpna/io/study/internal/outcome"
	"github.com/gpna/gpna/io/study/internal/reshape"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/source"
	"github.com/gpna/gpna/io/table"
)

// Shape is how a view was taken from a table that was not one matrix.
type Shape struct {
	// Sample, Feature and Value are the columns of a long table. Feature alone is
	// the column that was chosen to name the rows of a search engine's table.
	Sample  string `json:"sample,omitempty"`
	Feature string `json:"feature,omitempty"`
	Value   string `json:"value,omitempty"`
	// Block is what stood around the samples' IDs, as a glob.
	Block string `json:"block,omitempty"`
}

func shapeOf(s reshape.Shape) Shape {
	return Shape{s.Names.Sample, s.Names.Feature, s.Names.Value, s.Block}
}

func (s Shape) internal() reshape.Shape {
	return reshape.Shape{Names: long.Names{Sample: s.Sample, Feature: s.Feature, Value: s.Value}, Block: s.Block}
}

// layOut makes the sheets of the views' tables, and of the outcome table that
// follows them, and passes them to join. That may be called again.
func layOut(tables []source.Table, views []ViewSource, y Source, q outcome.Request, sampleTypes []string, join func(sheet.Set, []reshape.View) error) error {
	t := reshape.Tables{Outcome: y.of(tables[len(views)].OfSamples())}
	for v, view := range views {
		t.Views = append(t.Views, reshape.View{Source: view.of(tables[v]), Feature: view.Feature, Value: view.Value, Columns: view.Columns, Trained: view.trained.internal()})
	}
	return t.Join(func(sources [sheet.Roles]sheet.Source) error {
		set, err := sheet.NewSet(sources, sheet.Hints{Reserved: q.Names(), Filters: q.Filters(), SampleTypes: sampleTypes})
		if err != nil {
			return err
		}
		return join(set, t.Views)
	})
}

func (s Source) of(t source.Table) sheet.Source {
	along := map[Orientation]*table.Axis{SamplesInRows: new(table.Rows), SamplesInColumns: new(table.Columns)}
	return sheet.Source{Table: t.Table, Path: t.Path, ID: s.ID, Along: along[s.Orientation]}
}

// withShapes spells out the columns that only a saved model had named, so that Args gives them.
func (o Options) withShapes(shaped []reshape.View) Options {
	views := o.views()
	for v, view := range views {
		if names := shaped[v].Shape.Names; view.trained != (Shape{}) {
			views[v].ID, views[v].Feature, views[v].Value = cmp.Or(names.Sample, view.ID), names.Feature, names.Value
		}
	}
	o.SetViews(views)
	return o
}

// selection returns the patterns that picked the view's features, not its block.
func (r ViewRecipe) selection() []string {
	return slices.DeleteFunc(slices.Clone(r.Columns), func(glob string) bool { return glob == r.Shape.Block })
}
