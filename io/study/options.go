package study

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/table"
)

// Orientation says which way a table's samples run.
type Orientation string

// The orientations. The zero value finds it from the sample IDs.
const (
	SamplesInRows    Orientation = "rows"
	SamplesInColumns Orientation = "columns"
)

func (o Orientation) axis() table.Axis {
	if o == SamplesInColumns {
		return table.Columns
	}
	return table.Rows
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
	Columns   []string
	Transform Transform
}

// Progress is how far reading has come.
type Progress struct {
	File string
	// Done and Total count the bytes of all the files. Total is 0 if unknown.
	Done, Total int64
}

// Options says what to read and how to join it. For one wide table, give the
// same path three times, and Columns for both views.
type Options struct {
	// Views holds the first two views, and More the rest. See SetViews.
	Views   [2]ViewSource
	More    []ViewSource
	Outcome Source

	// The rest name columns of the outcome table, except Positive and Family.
	Response string        // empty takes the only column there is
	Positive string        // the class that counts as 1
	Family   engine.Family // empty chooses from the values
	Time     string        // with Event, a censored time in place of Response
	Event    string
	Offset   string
	Weights  string
	Adjust   []string // covariates; text is dummy-coded
	Strata   string   // gives a survival outcome a baseline hazard for each value
	// Labels are wanted as text in Study.Labels, such as each sample's group or
	// fold. Samples that lack one are dropped.
	Labels []string

	// Subset, as COLUMN=VALUE, keeps only the samples with that value in a
	// column of the outcome table. Empty keeps all.
	Subset string
	// MoreSubsets are further conditions of that kind, which must all hold.
	MoreSubsets []string
	// KeepIncomplete keeps the samples that lack some views, or the outcome.
	KeepIncomplete bool
	// SampleTypes keeps only the samples whose TCGA barcode has one of these
	// codes, such as 01 for a primary tumour. Empty keeps all.
	SampleTypes []string
	// Decimal is "point" or "comma", for files where a number such as 1,234
	// could be either. Empty tells from the file.
	Decimal string

	// Progress, if set, is called often while reading, by one goroutine at a time.
	Progress func(Progress)
}

// Args returns the three paths and the flags that give these options, one
// argument each and not quoted for a shell. Labels are left to the flags that
// asked for them.
func (o Options) Args() []string {
	var args []string
	for _, path := range []string{o.Views[engine.X].Path, o.Views[engine.Z].Path, o.Outcome.Path} {
		if len(path) > 1 && path[0] == '-' {
			path = "./" + path
		}
		args = append(args, path)
	}
	add := func(flag, value string) {
		if value != "" {
			args = append(args, "--"+flag, value)
		}
	}
	add("response", o.Response)
	add("positive", o.Positive)
	add("family", string(o.Family))
	add("time", o.Time)
	add("event", o.Event)
	add("offset", o.Offset)
	add("weights", o.Weights)
	add("adjust", joinList(o.Adjust))
	add("subset", o.Subset)
	add("sample-type", joinList(o.SampleTypes))
	add("decimal", o.Decimal)
	for r, source := range o.sources() {
		prefix := role(r).prefix()
		add(prefix+"-id", source.ID)
		add(prefix+"-samples", string(source.Orientation))
		if role(r) != outcomeRole {
			add(prefix+"-columns", joinList(o.Views[r].Columns))
			add(prefix+"-transform", string(o.Views[r].Transform))
		}
	}
	return args
}

// joinList writes names as one CSV record, which is how list flags are read.
func joinList(names []string) string {
	fields := make([]string, len(names))
	for k, name := range names {
		if strings.ContainsAny(name, `,"`) {
			name = `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
		}
		fields[k] = name
	}
	return strings.Join(fields, ",")
}

// role is a table's place on the command line. The views come first, so that
// an engine.View converts to it.
type role int

const outcomeRole role = 2

func (r role) String() string { return [3]string{"X", "Z", "the outcome table"}[r] }

// prefix starts the names of the role's flags.
func (r role) prefix() string { return [3]string{"x", "z", "y"}[r] }

func (o Options) sources() [3]Source {
	return [3]Source{o.Views[engine.X].Source, o.Views[engine.Z].Source, o.Outcome}
}

// Check reports options that contradict each other, whatever the files hold.
func (o Options) Check() error {
	survival := o.Time != "" || o.Event != ""
	switch {
	case survival && (o.Time == "" || o.Event == ""):
		return errors.New("a survival outcome needs both --time and --event")
	case survival && o.Response != "":
		return errors.New("give either --response, or --time and --event, not both")
	case survival && o.Family != "" && o.Family != engine.Cox:
		return fmt.Errorf("--time and --event mean --family cox, not %s", o.Family)
	case !survival && o.Family == engine.Cox:
		return errors.New("--family cox needs --time and --event")
	case !survival && o.Positive != "" && o.Family != "" && o.Family != engine.Logistic:
		return fmt.Errorf("--positive names a class, and --family %s has none", o.Family)
	}
	for _, name := range []string{o.Response, o.Time, o.Event} {
		if name != "" && slices.ContainsFunc(append([]string{o.Offset}, o.Adjust...), func(other string) bool { return strings.EqualFold(name, other) }) {
			return fmt.Errorf("%s is the outcome, so it cannot also be a covariate or the offset", name)
		}
	}
	for r, source := range o.sources() {
		if source.Path == "" {
			return fmt.Errorf("the path of %s is empty", role(r))
		}
	}
	return cmp.Or(checkSubset(o.Subset), checkSampleTypes(o.SampleTypes))
}
