package long

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gpna/gpna/io/internal/known"
	"github.com/gpna/gpna/io/table"
	"github.com/gpna/gpna/io/words"
)

// matrix says where a wide table's cells are in the long one.
type matrix struct {
	// values holds a row of the long table for each cell, or 0.
	values [][]int32
	// samples and features hold a row of the long table that names each row and column.
	samples, features []int
	// controls names the control wells that were left out because they repeat.
	controls []string
	// unassigned counts the rows that were left out because they have no feature.
	unassigned int
}

func (s *source) pivot(l *layout) (*table.Table, error) {
	m, err := s.place(l)
	if err != nil {
		return nil, err
	}
	header := []string{s.name(l.sample)}
	for _, i := range m.features {
		header = append(header, s.featureName(l, i))
	}
	// Each of the first rows comes from a column that names or describes the features.
	described := append([]int{l.feature}, s.describers(l)...)
	wide, err := s.Gather(header, len(described)-1+len(m.samples), func(c table.Cell) (table.Cell, bool) {
		switch row, i, j := c[table.Rows], c[table.Rows]-len(described), c[table.Columns]-1; {
		case row == 0 && j < 0:
			return table.Cell{0, l.sample}, true
		case i < 0 && j < 0:
			return table.Cell{0, described[row]}, true
		case i < 0:
			return table.Cell{m.features[j], described[row]}, true
		case j < 0:
			return table.Cell{m.samples[i], l.sample}, true
		default:
			return table.Cell{int(m.values[i][j]), l.value}, m.values[i][j] > 0
		}
	})
	if err != nil {
		return nil, err
	}
	kind := "long table"
	if l.export != nil {
		kind = l.export.Name + " long table"
	}
	wide.Format = fmt.Sprintf("%s of %s by %s and %s, %s", kind, table.Shorten(s.name(l.value)), table.Shorten(s.name(l.sample)), table.Shorten(s.name(l.feature)), s.Format)
	if !l.unoriented {
		wide.Samples, wide.SamplesKnown, wide.Leading = table.Rows, true, [2]int{len(described), 1}
	}
	if l.guessed {
		wide.Warnings = append(wide.Warnings, fmt.Sprintf("read as a long table of %s by %s and %s; %s and %s name its columns",
			table.Shorten(s.name(l.value)), table.Shorten(s.name(l.sample)), table.Shorten(s.name(l.feature)), s.options.Flags.Feature, s.options.Flags.Value))
	}
	if m.unassigned > 0 {
		wide.Warnings = append(wide.Warnings, fmt.Sprintf("left out %s with no %s", words.Count(m.unassigned, "row"), s.name(l.feature)))
	}
	if len(m.controls) > 0 {
		wide.Warnings = append(wide.Warnings, fmt.Sprintf("left out %s: %s", words.Count(len(m.controls), "repeated control"), words.Some(m.controls)))
	}
	if s.options.HasOutcome {
		wide.SampleTable, err = s.sampleTable(l)
	}
	return wide, err
}

func (s *source) featureName(l *layout, row int) string {
	if c := (table.Cell{row, l.feature}); s.Label(c) != "" {
		return s.Label(c)
	}
	return s.Text(table.Cell{row, l.feature})
}

// describers lists the columns by which the table's layout tells its bookkeeping.
func (s *source) describers(l *layout) (columns []int) {
	if l.export == nil || l.unoriented {
		return nil
	}
	for _, rule := range l.export.Bookkeeping {
		columns = append(columns, s.named(rule.Field.Test(), s.allColumns())...)
	}
	return columns
}

func (s *source) allowsUnassigned(l *layout) bool { return l.export != nil && l.export.Long.Unassigned }

// place finds each value's cell. A sample with a second, different value for a
// feature gets a second row: whether that matters depends on whether it is used.
func (s *source) place(l *layout) (*matrix, error) {
	samples, features := s.key(l.sample), s.key(l.feature)
	m := &matrix{features: features.first}
	if len(m.features) == 0 || len(samples.first) == 0 {
		return nil, errors.New("it has no rows that name both a sample and a feature")
	}
	const bytesInCell = 12 // its value, and where that came from
	if int64(2*len(samples.first))*int64(len(m.features)) > table.AvailableMemory()/bytesInCell {
		return nil, fmt.Errorf("its %s by %s need more memory than is free; check %s and %s", words.Count(len(samples.first), "sample"),
			words.Count(len(m.features), "feature"), s.options.Flags.Sample, s.options.Flags.Feature)
	}
	m.samples = slices.Clone(samples.first)
	for range m.samples {
		m.values = append(m.values, make([]int32, len(m.features)))
	}
	repeated := map[int32]bool{}
	for i := 1; i < len(samples.of); i++ {
		sample, feature := samples.of[i], features.of[i]
		if sample >= 0 && feature < 0 && s.allowsUnassigned(l) {
			m.unassigned++
			continue
		}
		if sample < 0 || feature < 0 {
			if value := (table.Cell{i, l.value}); !table.IsMissing(s.Text(value)) {
				return nil, fmt.Errorf("%s: the value has no %s or no %s; fill it in, or remove the row", s.Place(value), s.name(l.sample), s.name(l.feature))
			}
			continue
		}
		switch cell := &m.values[sample][feature]; {
		case *cell == 0:
			*cell = int32(i)
		case repeated[sample] || s.same(i, int(*cell), l.value):
		case s.isControlWell(l, i):
			repeated[sample], m.controls = true, append(m.controls, s.Text(table.Cell{i, l.sample}))
			m.samples[sample] = 0
		case l.unoriented || 2*(len(repeated)-len(m.controls)+1) > len(samples.first):
			return nil, s.repeatError(l, int(*cell), i)
		default:
			repeated[sample] = true
			m.samples[sample] = int(*cell)
			m.samples, m.values = append(m.samples, i), append(m.values, make([]int32, len(m.features)))
			m.values[len(m.values)-1][feature] = int32(i)
		}
	}
	kept := 0
	for k, i := range m.samples {
		if i > 0 {
			m.samples[kept], m.values[kept], kept = i, m.values[k], kept+1
		}
	}
	if m.samples, m.values = m.samples[:kept], m.values[:kept]; kept == 0 {
		return nil, errors.New("it has only control wells")
	}
	return m, nil
}

// isControlWell tells the wells that a laboratory puts on every plate under one name.
func (s *source) isControlWell(l *layout, row int) bool {
	return l.export != nil && slices.ContainsFunc(l.export.Wells, func(rule known.Rule) bool {
		columns := []int{l.sample}
		if rule.Field != "" {
			columns = s.named(rule.Field.Test(), s.allColumns())
		}
		return slices.ContainsFunc(columns, func(j int) bool { return rule.Value.Test()(s.Text(table.Cell{row, j})) })
	})
}

func (s *source) repeatError(l *layout, first, second int) error {
	differing := slices.DeleteFunc(s.allColumns(), func(j int) bool { return s.same(first, second, j) })
	return fmt.Errorf("it has two values of %s for %s (%s, and %s), in rows that differ in %s; keep one, or choose other columns with %s and %s",
		table.Shorten(s.featureName(l, first)), table.Shorten(s.Text(table.Cell{first, l.sample})), s.Place(table.Cell{first, l.value}), s.Place(table.Cell{second, l.value}),
		s.list(differing), s.options.Flags.Sample, s.options.Flags.Feature)
}

// sampleTable gathers the columns that have one value for each sample.
func (s *source) sampleTable(l *layout) (*table.Table, error) {
	samples := s.key(l.sample)
	columns, header := []int{l.sample}, []string{s.name(l.sample)}
	for _, j := range s.allColumns() {
		if j != l.sample && j != l.feature && j != l.value && s.name(j) != "" && s.determines(samples, j) {
			columns, header = append(columns, j), append(header, s.name(j))
		}
	}
	rows := append([]int{0}, samples.first...)
	t, err := s.Gather(header, len(samples.first), func(c table.Cell) (table.Cell, bool) {
		return table.Cell{rows[c[table.Rows]], columns[c[table.Columns]]}, true
	})
	if err == nil {
		t.Format, t.Warnings = "the columns of a long table that have one value for each sample, "+s.Format, nil
		t.Samples, t.SamplesKnown, t.Leading = table.Rows, true, [2]int{1, 1}
	}
	return t, err
}
