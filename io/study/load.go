package study

import (
	"context"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/engine"
)

// Load reads the files and joins them.
func Load(ctx context.Context, o Options) (*Study, error) {
	files, err := Read(ctx, o)
	if err != nil {
		return nil, err
	}
	return files.Join(ctx, o)
}

// Files is tables that have been read, but not yet joined.
type Files struct{ tables [3]*plain }

// Read reads the three sources.
func Read(ctx context.Context, o Options) (*Files, error) {
	f := &Files{}
	for r, source := range o.sources() {
		var err error
		if f.tables[r], err = readPlain(source.Path); err != nil {
			return nil, err
		}
	}
	return f, ctx.Err()
}

// ResponseError says that the outcome table has several columns, and that
// none was chosen. Files.Join can be tried again with one of them.
type ResponseError struct {
	Path       string
	Candidates []Candidate
}

// Candidate is a column that could be the outcome.
type Candidate struct {
	Name string
	// Description is short, such as "2 classes: normal 18, tumour 12".
	Description string
	// Classes lists the labels of a column that has more than two, and so needs
	// Options.Positive as well. Otherwise it is nil.
	Classes []string
}

func (e *ResponseError) Error() string {
	return fmt.Sprintf("%s has several columns; choose the outcome with --response: %v", e.Path, e.Candidates)
}

// Join makes the study. It uses the sources that Read was given, and all else
// from o. It may be called again after an error about the outcome. On success
// the study takes over the tables' memory, and the Files is spent.
func (f *Files) Join(ctx context.Context, o Options) (*Study, error) {
	y := f.tables[outcomeRole]
	response := o.Response + o.Time
	if response == "" && len(y.names) == 1 {
		response = y.names[0]
	}
	j := slices.Index(y.names, response)
	if j < 0 {
		e := &ResponseError{Path: o.Outcome.Path}
		for _, name := range y.names {
			e.Candidates = append(e.Candidates, Candidate{Name: name})
		}
		return nil, e
	}
	s := Study{Name: filepath.Base(filepath.Dir(o.Outcome.Path)), Response: response, Options: o, Data: &engine.Data{}, Labels: map[string][]string{}}
	for _, id := range f.tables[0].ids {
		if f.tables[1].rows[id] != nil && y.rows[id] != nil {
			s.Samples = append(s.Samples, id)
		}
	}
	for v, t := range f.tables[:2] {
		s.Views[v] = View{Name: strings.TrimSuffix(filepath.Base(o.Views[v].Path), ".csv"), Features: t.names}
		columns := make([][]float64, len(t.names))
		for j := range columns {
			columns[j] = t.numbers(j, s.Samples)
		}
		s.Data.Views[v], _ = engine.NewMatrix(len(s.Samples), columns)
	}
	out := engine.Outcome{Family: o.Family, Y: y.numbers(j, s.Samples)}
	classes := slices.Compact(slices.Sorted(slices.Values(y.text(j, s.Samples))))
	if k := slices.Index(y.names, o.Event); k >= 0 {
		out.Family, s.Classes = engine.Cox, [2]string{"0", "1"}
		for _, e := range y.numbers(k, s.Samples) {
			out.Event = append(out.Event, e == 1)
		}
	} else if len(classes) == 2 && (o.Family == "" || o.Family == engine.Logistic) {
		out.Family, s.Classes = engine.Logistic, [2]string(classes)
		for i, label := range y.text(j, s.Samples) {
			out.Y[i] = float64(slices.Index(classes, label))
		}
	} else if o.Family == "" {
		out.Family = engine.Linear
	}
	s.Data.Outcome = out
	for _, name := range o.Labels {
		k := slices.Index(y.names, name)
		if k < 0 {
			return nil, fmt.Errorf("%s has no column %s", o.Outcome.Path, name)
		}
		s.Labels[name] = y.text(k, s.Samples)
	}
	return New(s)
}

// plain is a CSV or TSV file with a header, and IDs in its first column.
type plain struct {
	names, ids []string
	rows       map[string][]string
}

func readPlain(path string) (*plain, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	reader := csv.NewReader(file)
	if strings.HasSuffix(path, ".tsv") {
		reader.Comma = '\t'
	}
	records, err := reader.ReadAll()
	if err != nil || len(records) == 0 {
		return nil, fmt.Errorf("%s is not a table: %v", path, err)
	}
	t := &plain{names: records[0][1:], rows: map[string][]string{}}
	for _, record := range records[1:] {
		t.ids = append(t.ids, record[0])
		t.rows[record[0]] = record[1:]
	}
	return t, nil
}

func (t *plain) text(j int, ids []string) []string {
	text := make([]string, len(ids))
	for i, id := range ids {
		if row := t.rows[id]; row != nil {
			text[i] = row[j]
		}
	}
	return text
}

func (t *plain) numbers(j int, ids []string) []float64 {
	numbers := make([]float64, len(ids))
	for i, text := range t.text(j, ids) {
		var err error
		if numbers[i], err = strconv.ParseFloat(text, 64); err != nil {
			numbers[i] = math.NaN()
		}
	}
	return numbers
}
