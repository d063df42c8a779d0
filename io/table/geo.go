package table

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
)

const (
	seriesBegin = "!series_matrix_table_begin"
	seriesEnd   = "!series_matrix_table_end"
)

func isSeriesMatrix(first []byte) bool {
	first = bytes.TrimPrefix(first, []byte(`"`))
	return bytes.HasPrefix(first, []byte("!Series_")) || bytes.HasPrefix(first, []byte("!Sample_")) || bytes.HasPrefix(first, []byte(seriesBegin))
}

// findSeriesMatrix reads a GEO series matrix down to its table's header. The
// lines that describe samples become annotation rows.
func findSeriesMatrix(h *head, t *Table) (layout, error) {
	d := h.reader.dialect
	l := layout{dialect: d, terminator: seriesEnd}
	var described [][]string
	for begun, kept := false, 0; l.header == nil; h.skip(1) {
		if len(h.records) == 0 {
			if err := h.read(); err != nil {
				return layout{}, err
			}
			if len(h.records) == 0 {
				return layout{}, errors.New("it is a GEO series matrix that is cut off before its table; download it again")
			}
		}
		text := h.bytes(h.records[0])
		switch key := d.split(text, 1)[0]; {
		case d.isBlank(text):
		case begun:
			l.header, l.headerLine = d.rawFields(text), h.records[0].line
		case key == seriesBegin:
			begun = true
		case describesSamples(key):
			if kept += len(text); kept > maxLine {
				return layout{}, fmt.Errorf("its sample descriptions are longer than the limit of %d MB", maxLine>>20)
			}
			described = append(described, d.rawFields(text))
		}
	}
	l.cols = 1
	l.trimHeader()
	l.cols = len(l.header)
	var err error
	if l.annotations, err = sampleRows(described, l.header); err != nil {
		return layout{}, err
	}
	t.Format = "GEO series matrix"
	t.Header, t.HeaderKnown = true, true
	t.Samples, t.SamplesKnown, t.Leading = Columns, true, [2]int{1 + len(l.annotations), 1}
	return l, nil
}

func describesSamples(key string) bool {
	name, ok := strings.CutPrefix(key, "!Sample_")
	return ok && (name == "title" || name == "geo_accession" || name == "description" ||
		strings.HasPrefix(name, "source_name") || strings.HasPrefix(name, "characteristics"))
}

// sampleRows makes one row for each thing that the lines say of the samples.
// A characteristic is "tag: value". Samples that lack a tag have their later
// ones moved up, so a value belongs to its tag, never to its line.
func sampleRows(lines [][]string, header []string) ([][]string, error) {
	const mostRows = 2000
	var rows [][]string
	named := map[string][]int{}
	for _, line := range lines {
		key := strings.TrimPrefix(line[0], "!Sample_")
		if len(line) < len(header) || slices.ContainsFunc(line[len(header):], func(s string) bool { return s != "" }) {
			return nil, fmt.Errorf("its %s line describes %d samples, but its table has %d", Clean(line[0]), len(line)-1, len(header)-1)
		}
		if key == "geo_accession" {
			if !slices.Equal(line[1:len(header)], header[1:]) {
				return nil, errors.New("its table's columns are not the samples of its !Sample_geo_accession line, in that order")
			}
			continue
		}
		for j := 1; j < len(header); j++ {
			for _, fact := range facts(key, line[j]) {
				// A tag that a sample repeats needs a further row.
				k := slices.IndexFunc(named[fact.name], func(i int) bool { return rows[i][j] == "" })
				if k < 0 {
					if len(rows) == mostRows {
						return nil, fmt.Errorf("its samples have more than the limit of %d characteristics", mostRows)
					}
					k, named[fact.name] = len(named[fact.name]), append(named[fact.name], len(rows))
					rows = append(rows, append([]string{fact.name}, make([]string, len(header)-1)...))
				}
				rows[named[fact.name][k]][j] = fact.value
			}
		}
	}
	return rows, nil
}

type fact struct{ name, value string }

// facts splits one cell. Older series pack several tags into it, between semicolons.
func facts(key, cell string) []fact {
	if cell == "" {
		return nil
	}
	if !strings.HasPrefix(key, "characteristics") || !strings.Contains(cell, ":") {
		return []fact{{strings.TrimSuffix(key, "_ch1"), cell}}
	}
	parts := strings.Split(strings.TrimSuffix(cell, ";"), ";")
	if slices.ContainsFunc(parts, func(part string) bool { return !strings.Contains(part, ": ") }) {
		parts = []string{cell}
	}
	var found []fact
	for _, part := range parts {
		tag, value, spaced := strings.Cut(part, ": ")
		if !spaced {
			tag, value, _ = strings.Cut(part, ":")
		}
		if tag = strings.TrimSpace(tag); !strings.HasSuffix(key, "_ch1") {
			tag += strings.TrimPrefix(key, "characteristics")
		}
		found = append(found, fact{tag, strings.TrimSpace(value)})
	}
	return found
}
