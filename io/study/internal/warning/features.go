package warning

import (
	"fmt"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/caution"
	"github.com/gpna/gpna/io/table"
	"github.com/gpna/gpna/io/words"
)

// RawCounts is a view that may need a transform, which Flag would give.
type RawCounts struct {
	View engine.View
	Flag string
}

func (w RawCounts) String() string {
	return fmt.Sprintf("%v looks like raw counts; consider %s or log2", w.View, w.Flag)
}

// Remedy names the transform that suits counts.
func (w RawCounts) Remedy() caution.Remedy {
	return caution.Remedy{Action: caution.Transform, View: int(w.View), Names: []string{"logcpm"}}
}

// CopyLeftOut is a view's copy of a column of the outcome table.
type CopyLeftOut struct {
	View                 engine.View
	Feature, OutcomePath string
}

func (w CopyLeftOut) String() string {
	return fmt.Sprintf("%v: left out %s, which is a copy of that column of %s", w.View, w.Feature, w.OutcomePath)
}

// SharedFeatures is two views that select the same features of one table.
type SharedFeatures struct {
	Views    [2]engine.View
	Path     string
	Features []string
}

func (w SharedFeatures) String() string {
	return fmt.Sprintf("%v and %v have %s of %s in common, so they agree by construction: %s",
		w.Views[0], w.Views[1], words.Count(len(w.Features), "feature"), w.Path, words.Some(w.Features))
}

// TextLeftOut is rows or columns of a view that hold no number.
type TextLeftOut struct {
	View  engine.View
	Axis  table.Axis
	Names []string
}

func (w TextLeftOut) String() string {
	return fmt.Sprintf("%v: left out %s of text: %s; to use one as 0/1 terms, name it in --columns",
		w.View, words.Count(len(w.Names), w.Axis.String()), words.Some(w.Names))
}

// TotalLeftOut is a view's closing total.
type TotalLeftOut struct {
	View engine.View
	Name string
}

func (w TotalLeftOut) String() string {
	return fmt.Sprintf("%v: left out %s, which seems to sum up the other features", w.View, w.Name)
}

// Numbered is features that were given names.
type Numbered struct {
	View     engine.View
	Features []string
}

func (w Numbered) String() string {
	return fmt.Sprintf("%v: numbered %s that had a blank or repeated name: %s", w.View, words.Count(len(w.Features), "feature"), words.UpTo(4, w.Features))
}

// BlankSamples is samples that a view lists, but has no value for.
type BlankSamples struct {
	View    engine.View
	Samples []string
}

func (w BlankSamples) String() string {
	return fmt.Sprintf("%v has no values at all for %s: %s; to leave them out of this view, give --incomplete keep", w.View, words.Count(len(w.Samples), "sample"), words.Some(w.Samples))
}

// Remedy leaves the samples out.
func (w BlankSamples) Remedy() caution.Remedy { return dropping(w.Samples) }

// MissingValues is the cells of a view that will be filled.
type MissingValues struct {
	View            engine.View
	Cells, Features int
}

func (w MissingValues) String() string {
	return fmt.Sprintf("%v has %s in %s; each is filled with its feature's mean over the training rows",
		w.View, words.Count(w.Cells, "missing value"), words.Count(w.Features, "feature"))
}

// ConstantFeatures is features that have one value.
type ConstantFeatures struct {
	View     engine.View
	Features []string
}

func (w ConstantFeatures) String() string {
	return fmt.Sprintf("%v: set aside %s: %s", w.View, words.Count(len(w.Features), "constant feature"), words.Some(w.Features))
}

// EmptyFeatures is features that have no value.
type EmptyFeatures struct {
	View     engine.View
	Features []string
}

func (w EmptyFeatures) String() string {
	return fmt.Sprintf("%v: set aside %s: %s", w.View, words.Count(len(w.Features), "empty feature"), words.Some(w.Features))
}

// Respelt is features of new samples that were Found under other names than the model's.
type Respelt struct {
	View          engine.View
	Found, Wanted []string
}

func (w Respelt) String() string {
	pairs := make([]string, len(w.Found))
	for k, found := range w.Found {
		pairs[k] = found + " for " + w.Wanted[k]
	}
	return fmt.Sprintf("%v: took %s", w.View, words.Some(pairs))
}

// FoundByOrder is features of new samples whose names do not identify them.
type FoundByOrder struct {
	View     engine.View
	Features []string
}

func (w FoundByOrder) String() string {
	return fmt.Sprintf("%v: only their order in the file tells apart features with a blank or repeated name: %s", w.View, words.Some(w.Features))
}

// OtherTotals is counts per million over another number of features than the model's.
type OtherTotals struct {
	View          engine.View
	Here, Trained int
}

func (w OtherTotals) String() string {
	return fmt.Sprintf("%v: counts per million are of %s here, but were of %s for the model; give the same features, or the scores will be off",
		w.View, words.Count(w.Here, "feature"), words.Grouped(w.Trained))
}

// SampleRows is the first rows of a view, which describe its samples. Flag would keep them.
type SampleRows struct {
	View  engine.View
	Names []string
	Flag  string
}

func (w SampleRows) String() string {
	return fmt.Sprintf("%v: left out %s of sample annotations above its features: %s; to keep any, choose the features with %s",
		w.View, words.Count(len(w.Names), "row"), words.Some(w.Names), w.Flag)
}

// SwappedAlleles is variants of new samples whose file counts the other allele than the model does.
type SwappedAlleles struct {
	View     engine.View
	Features []string
}

func (w SwappedAlleles) String() string {
	return fmt.Sprintf("%v: recounted %s whose alleles are in the other order than in training: %s", w.View, words.Count(len(w.Features), "variant"), words.Some(w.Features))
}
