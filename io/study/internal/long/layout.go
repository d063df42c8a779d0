package long

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/gpna/gpna/io/internal/known"
	"github.com/gpna/gpna/io/internal/pattern"
	"github.com/gpna/gpna/io/table"
)

// layout is where a long table has its three columns.
type layout struct {
	sample, feature, value int
	// export is the known layout whose columns the table has, or nil.
	export *known.Layout
	// guessed is set if nothing but its repeats said which column names the
	// features, and unoriented if the samples could be either column.
	guessed, unoriented bool
}

var (
	sampleName  = pattern.New(`(?i)^(id|run|bioreplicate|(r\.)?file[ ._]?name)$`)
	featureName = pattern.New(`(?i)^[._]?(feature|variable|assay|analyte|gene|protein|peptide|transcript|probe|metabolite|compound|lipid|marker|biomarker|cytokine|taxon|otu|asv|snp|cpg)s?[ ._-]?(id|name|symbol|group)?$`)
	valueName   = pattern.New(`(?i)^(value|abundance|intensity|expression|expr|counts?|concentration|npx)$`)
)

func namesSamples(name string) bool {
	return table.NamesSamples(name) || sampleName.MatchString(name) || name == ".sample"
}

// findLayout returns nil if the table is not long.
func (s *source) findLayout() (*layout, error) {
	o := s.options
	told := o.Given.Feature != "" || o.Given.Value != ""
	if told && s.SamplesKnown && s.Samples == table.Columns {
		return nil, fmt.Errorf("it is a matrix (%s), and %s and %s are for long tables", s.Format, o.Flags.Feature, o.Flags.Value)
	}
	const mostColumns = 200
	if !told && (s.SamplesKnown || s.Len(table.Columns) < 3 || s.Len(table.Columns) > mostColumns || s.Len(table.Rows) < 3) {
		return nil, nil
	}
	l := &layout{sample: s.column(o.Given.Sample), feature: s.column(o.Given.Feature), value: s.column(o.Given.Value)}
	if number, err := strconv.Atoi(o.Given.Sample); l.sample < 0 && err == nil && number >= 1 && number <= s.Len(table.Columns) {
		l.sample = number - 1
	}
	switch {
	case o.Given.Sample != "" && l.sample < 0 && !told:
		return nil, nil
	case o.Given.Sample != "" && l.sample < 0:
		return nil, s.noColumn(o.Given.Sample, o.Flags.Sample)
	case o.Given.Feature != "" && l.feature < 0:
		return nil, s.noColumn(o.Given.Feature, o.Flags.Feature)
	case o.Given.Value != "" && l.value < 0:
		return nil, s.noColumn(o.Given.Value, o.Flags.Value)
	}
	if s.column(o.Preferred.Feature) >= 0 && s.column(o.Preferred.Value) >= 0 {
		s.suggest(l, o.Preferred)
		told = true
	}
	for k := range known.Layouts {
		if names := s.namesAmong(known.Layouts[k].Long); names.Feature != "" && names.Value != "" {
			s.suggest(l, names)
			l.export, told = &known.Layouts[k], true
			break
		}
	}
	if !told && !s.looksLong(l) {
		return nil, nil
	}
	if found, err := s.findKeys(l, told); !found || err != nil {
		return nil, err
	}
	if l.value < 0 {
		if err := s.findValue(l); err != nil {
			return nil, err
		}
	}
	if l.sample == l.feature || l.sample == l.value || l.feature == l.value {
		return nil, fmt.Errorf("%s, %s and %s must be three different columns", o.Flags.Sample, o.Flags.Feature, o.Flags.Value)
	}
	return l, nil
}

// suggest fills the columns that are still open.
func (s *source) suggest(l *layout, names Names) {
	for column, name := range map[*int]string{&l.sample: names.Sample, &l.feature: names.Feature, &l.value: names.Value} {
		if *column < 0 {
			*column = s.column(name)
		}
	}
}

// namesAmong returns the first name of each list that the table has.
func (s *source) namesAmong(c known.Columns) Names {
	first := func(names []string) string {
		if k := slices.IndexFunc(names, func(name string) bool { return s.column(name) >= 0 }); k >= 0 {
			return names[k]
		}
		return ""
	}
	return Names{first(c.Sample), first(c.Feature), first(c.Value)}
}

// columnKind is what a column holds.
type columnKind int

const (
	emptyColumn columnKind = iota
	textColumn
	numberColumn
)

// kind goes by most of the first values, since a few may be notes such as "<LOD".
func (s *source) kind(j int) columnKind {
	const enough = 25
	texts, numbers := 0, 0
	for i := 1; i < s.Len(table.Rows) && texts+numbers < enough; i++ {
		if x, err := s.Number(table.Cell{i, j}); s.IsText(table.Cell{i, j}) {
			texts++
		} else if err != nil || !math.IsNaN(x) {
			numbers++
		}
	}
	switch {
	case texts > numbers:
		return textColumn
	case numbers > 0:
		return numberColumn
	}
	return emptyColumn
}

// couldBeKey tells whether a column could name samples or features.
func (s *source) couldBeKey(j int) bool {
	name := s.name(j)
	return name != "" && (s.kind(j) == textColumn || table.NamesIDs(name) || namesSamples(name) || featureName.MatchString(name))
}

func (s *source) named(test func(string) bool, columns []int) []int {
	return slices.DeleteFunc(slices.Clone(columns), func(j int) bool { return !test(s.name(j)) })
}

// looksLong tells whether a table cannot be wide: no column tells its rows apart.
func (s *source) looksLong(l *layout) bool {
	all := s.allColumns()
	samples := s.named(namesSamples, all)
	if l.sample >= 0 {
		samples = []int{l.sample}
	}
	repeats := func(j int) bool { return 2*len(s.key(j).first) < s.Len(table.Rows) }
	if len(s.named(featureName.MatchString, all)) > 0 && len(s.named(valueName.MatchString, all)) > 0 && slices.ContainsFunc(samples, repeats) {
		return true
	}
	if s.options.HasOutcome || !s.Header || l.sample >= 0 && !repeats(l.sample) {
		return false
	}
	keys := slices.DeleteFunc(all, func(j int) bool { return !s.couldBeKey(j) && s.kind(j) != textColumn && j != l.sample })
	// Among many columns of numbers, repeats are more likely a wide table's visits.
	const mostOthers = 12
	return len(keys) >= 2 && (s.Len(table.Columns)-len(keys) <= mostOthers || len(s.named(featureName.MatchString, keys)) > 0) &&
		!slices.ContainsFunc(keys, func(j int) bool { return !repeats(j) })
}

// findKeys finds the two columns whose pairs tell the rows apart.
func (s *source) findKeys(l *layout, told bool) (found bool, err error) {
	if l.sample >= 0 && l.feature >= 0 {
		return true, nil
	}
	const mostKeys = 40
	open := slices.DeleteFunc(s.allColumns(), func(j int) bool { return j == l.sample || j == l.feature || j == l.value || !s.couldBeKey(j) })
	open = open[:min(len(open), mostKeys)]
	// choices returns a column if it is settled, or else those named for the job, or else all.
	choices := func(settled int, named func(string) bool) (columns []int, found bool) {
		if settled >= 0 {
			return []int{settled}, true
		}
		if columns = s.named(named, open); len(columns) > 0 {
			return columns, true
		}
		return open, false
	}
	samples, sampleKnown := choices(l.sample, namesSamples)
	features, featureKnown := choices(l.feature, featureName.MatchString)
	var rows, cols []int
	for _, a := range samples {
		for _, b := range features {
			if a != b && (sampleKnown || featureKnown || a < b) && s.tellApart(s.key(a), s.key(b)) {
				rows, cols = append(rows, a), append(cols, b)
			}
		}
	}
	flags := s.options.Flags
	switch {
	case len(rows) == 1:
		l.sample, l.feature, l.guessed, l.unoriented = rows[0], cols[0], !featureKnown, !sampleKnown && !featureKnown
	case len(rows) == 0 && len(samples) == 1 && len(features) == 1 && sampleKnown && featureKnown && samples[0] != features[0]:
		l.sample, l.feature = samples[0], features[0] // its repeats will be the error
	case len(rows) == 0 && !told && !(sampleKnown && featureKnown):
		return false, nil
	case len(rows) == 0 || !sampleKnown && !featureKnown:
		return false, fmt.Errorf("it seems to be a long table; name its columns of samples and of features with %s and %s, from %s", flags.Sample, flags.Feature, s.list(open))
	case slices.Min(rows) != slices.Max(rows):
		return false, fmt.Errorf("it is a long table whose samples could be in %s; choose with %s", s.list(rows), flags.Sample)
	default:
		return false, fmt.Errorf("it is a long table whose features could be in %s; choose with %s", s.list(cols), flags.Feature)
	}
	return true, nil
}

// tellApart tells whether most rows have a pair of texts of their own. Control
// wells may repeat.
func (s *source) tellApart(a, b *key) bool {
	rows := s.Len(table.Rows) - 1
	enough := rows - rows/5
	if len(a.first)*len(b.first) < enough {
		return false
	}
	pairs := make([]int64, 0, rows)
	for i := range a.of {
		if a.of[i] >= 0 && b.of[i] >= 0 {
			pairs = append(pairs, int64(a.of[i])<<32|int64(b.of[i]))
		}
	}
	slices.Sort(pairs)
	return len(slices.Compact(pairs)) >= enough
}

// findValue finds the one column of numbers that describes neither the sample nor the feature.
func (s *source) findValue(l *layout) error {
	numbers := slices.DeleteFunc(s.allColumns(), func(j int) bool {
		return j == l.sample || j == l.feature || s.name(j) == "" || s.kind(j) != numberColumn || table.NamesIDs(s.name(j))
	})
	varying := slices.DeleteFunc(slices.Clone(numbers), func(j int) bool {
		return s.determines(s.key(l.sample), j) || s.determines(s.key(l.feature), j)
	})
	if len(varying) > 0 { // with one sample, the feature determines everything
		numbers = varying
	}
	if plain := s.column("value"); slices.Contains(numbers, plain) {
		numbers = []int{plain}
	}
	flag := s.options.Flags.Value
	switch len(numbers) {
	case 0:
		return errors.New("it seems to be a long table, but has no column of numbers; name its values with " + flag)
	case 1:
		l.value = numbers[0]
		return nil
	}
	return fmt.Errorf("it has a row for each %s and %s, and its values could be in %s; choose with %s, or give a table with one row for each sample",
		cmp.Or(table.Shorten(s.name(l.sample)), "sample"), table.Shorten(s.name(l.feature)), s.list(numbers), flag)
}
