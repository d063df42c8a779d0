package study

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study/internal/outcome"
	"github.com/gpna/gpna/io/study/internal/sampleid"
)

// Orientation says which way a table's samples run.
type Orientation string

// The orientations. The zero value finds it from the sample IDs.
const (
	SamplesInRows    Orientation = "rows"
	SamplesInColumns Orientation = "columns"
)

// Transform is a fixed function of a sample's values in one view. It learns
// nothing from other samples, so it may come before cross-validation.
type Transform string

// The transforms. The zero value leaves the values alone.
const (
	Log2   Transform = "log2"   // log2(1 + x)
	LogCPM Transform = "logcpm" // log2(1 + counts per million of the sample's total)
	// CLR is the centred log-ratio, ln x less its mean over the sample's features.
	// A zero counts as half of the sample's least positive value.
	CLR Transform = "clr"
)

// Transforms lists the transforms.
func Transforms() []Transform { return []Transform{Log2, LogCPM, CLR} }

// BelowLimit is what becomes of values such as "< LOD". The zero value refuses them.
type BelowLimit string

// HalfLimit takes half of the limit that a cell states, or else half of its feature's least positive value.
const HalfLimit BelowLimit = "half"

func (b BelowLimit) check() error {
	if b != "" && b != HalfLimit {
		return fmt.Errorf("--below-limit takes %s; got %q", HalfLimit, b)
	}
	return nil
}

// NoID, as a Source's ID, pairs the table's samples with the others by position.
const NoID = "none"

// Source is one table, and any overrides of how it is read.
type Source struct {
	// Path is a file, "-" for standard input, or FILE:PART for a sheet or an R
	// object. Sources with the same path are read once.
	Path string
	// ID names the column (or row) of sample IDs. Empty finds it.
	ID          string
	Orientation Orientation
}

// ViewSource is where a view's features come from.
type ViewSource struct {
	Source
	// Name is what the view is called. Empty takes it from the selection or the path.
	Name string
	// Columns picks features by name, glob or FIRST..LAST range. Empty takes all.
	// Where a table has blocks of the same samples, a glob picks one.
	Columns   []string
	Transform Transform
	// MinPresent keeps the features that are neither 0 nor missing in at least this share of the samples.
	MinPresent float64
	// FeaturesIn is a table or a list. If it is given, only the features that it has too are kept.
	FeaturesIn string
	// Feature and Value name those columns of a long table, whose samples ID
	// names. Empty finds them. Feature also names the rows of a search engine's table.
	Feature, Value string

	trained Shape // of a saved model's view
}

// Progress is how far reading has come.
type Progress struct {
	File string
	// Done and Total count the bytes of all the files. Total is 0 if unknown.
	Done, Total int64
}

// Options says what to read and how to join it.
//
// If only the first view has a path, that file may be a wide table, with a view
// for each selection of Columns. If the outcome has no path either, the file
// holds that too. It may then be a Bioconductor container, such as a
// MultiAssayExperiment, whose experiments are the views.
type Options struct {
	// Views holds the first two views. See SetViews.
	Views [2]ViewSource
	// More holds the views after the first two.
	//
	// Deprecated: use View and SetViews, which reach every view.
	More    []ViewSource
	Outcome Source
	// Overrides change views that are known only by a name or a number.
	Overrides []Override

	// The rest name columns of the outcome table, except Positive and Family.
	Response string        // empty takes the only column there is
	Positive string        // the class that counts as 1, or a list of them
	Family   engine.Family // empty chooses from the values
	Time     string        // with Event, a censored time in place of Response; of a list, the first with a value
	Event    string
	Origin   string // the date or time from which Time and Entry count
	Entry    string // when each sample came under observation, if that was after time 0
	Offset   string
	Weights  string
	Adjust   []string // covariates; text is dummy-coded
	Strata   string   // gives a survival outcome a baseline hazard for each value, or names the matched sets of a binary one
	Batch    string   // each sample's cohort, site or plate
	// Labels are wanted as text in Study.Labels, such as each sample's group or
	// fold. A sample that lacks one is dropped, or has "" if it has no outcome either.
	Labels []string

	// Subset, as COLUMN=VALUE, keeps only the samples with that value in a
	// column of the outcome table. VALUE may be a list. Empty keeps all. The
	// other operators are !=, <, <=, > and >=, and the column "sample" is the IDs.
	Subset string
	// MoreSubsets are further conditions of that kind, which must all hold.
	MoreSubsets []string
	// KeepIncomplete keeps the samples that lack some views, or the outcome.
	KeepIncomplete bool
	// SampleTypes keeps only the samples whose TCGA barcode has one of these
	// codes, such as 01 for a primary tumour. Empty keeps all.
	SampleTypes []string
	// Rename is a file with two columns: features' present names, and new ones.
	Rename     string
	BelowLimit BelowLimit
	// Decimal is "point" or "comma", for files where a number such as 1,234
	// could be either. Empty tells from the file.
	Decimal string

	// Progress, if set, is called often while reading, by one goroutine at a time.
	Progress func(Progress)

	// lacks is a saved model's Recipe.Lacks. It is nil if those are yet to be found, and empty if there are none.
	lacks []engine.View
}

// subsetsOf lists all the conditions.
func subsetsOf(first string, more []string) []string {
	if first == "" {
		return more
	}
	return append([]string{first}, more...)
}

// Subsets lists Subset and MoreSubsets.
func (o Options) Subsets() []string { return slices.Clone(subsetsOf(o.Subset, o.MoreSubsets)) }

// SetSubsets replaces all the conditions.
func (o *Options) SetSubsets(conditions []string) {
	if o.Subset, o.MoreSubsets = cmp.Or(conditions...), nil; len(conditions) > 1 {
		o.MoreSubsets = slices.Clone(conditions[1:])
	}
}

func (o Options) request() outcome.Request {
	return outcome.Request{Response: o.Response, Time: o.Time, Event: o.Event, Offset: o.Offset, Weights: o.Weights, Strata: o.Strata,
		Batch: o.Batch, Origin: o.Origin, Entry: o.Entry,
		Adjust: o.Adjust, Labels: o.Labels, Subsets: o.Subsets(), Positive: o.Positive, Family: o.Family}
}

// Check reports options that contradict each other, whatever the files hold.
func (o Options) Check() error {
	if err := cmp.Or(o.checkOutcome(), o.BelowLimit.check(), outcome.CheckSubsets(o.Subsets()), sampleid.CheckSampleTypes(o.SampleTypes)); err != nil {
		return err
	}
	for _, view := range o.views() {
		if share := view.MinPresent; !(share >= 0 && share <= 1) {
			return fmt.Errorf("--min-present takes a share from 0 to 1; got %g", share)
		}
	}
	if o.isOneFile() {
		return nil // its views are not known yet
	}
	_, err := o.arranged(nil)
	return err
}

func (o Options) checkOutcome() error {
	survival, twoClasses := o.Time != "" || o.Event != "", o.Family.IsBinary() || o.Family.IsMatched()
	switch {
	case survival && (o.Time == "" || o.Event == ""):
		return errors.New("a survival outcome needs both --time and --event")
	case survival && o.Response != "":
		return errors.New("give either --response, or --time and --event, not both")
	case survival && o.Family != "" && !o.Family.IsSurvival():
		return fmt.Errorf("--time and --event mean --family cox, not %s", o.Family)
	case !survival && o.Family.IsSurvival():
		return errors.New("--family cox needs --time and --event")
	case !survival && o.Origin+o.Entry != "":
		return errors.New("--origin and --entry belong to a survival outcome; give --time and --event")
	case o.Family.IsMatched() && o.Strata == "":
		return errors.New("conditional logistic regression needs the matched sets; give --strata")
	case !survival && o.Strata != "" && o.Family != "" && !twoClasses:
		return fmt.Errorf("--strata needs --time and --event, or cases and controls; for --family %s, use --adjust", o.Family)
	case o.Family.HasColumnPerClass() && o.Positive != "":
		return errors.New("--family multinomial fits every class, and --positive sets one against the rest; give one")
	case o.Family.HasColumnPerClass() && o.Offset != "":
		return errors.New("--family multinomial takes no --offset, as it would be the same for every class")
	case !survival && o.Positive != "" && o.Family != "" && !twoClasses:
		return fmt.Errorf("--positive names a class, and --family %s has none", o.Family)
	}
	for _, name := range []string{o.Response, o.Time, o.Event} {
		if name != "" && slices.ContainsFunc(append([]string{o.Offset}, o.Adjust...), func(other string) bool { return strings.EqualFold(name, other) }) {
			return fmt.Errorf("%s is the outcome, so it cannot also be a covariate or the offset", name)
		}
	}
	return nil
}
