package table

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// sampleRows makes one row for each thing that a series' lines say of its
// samples. A characteristic is "tag: value". Samples that lack a tag have their
// later ones moved up, so such a value belongs to its tag, never to its line.
// A value without a tag has only its line to go by.
func sampleRows(lines [][]string, header []string) ([][]string, error) {
	described := factRows{width: len(header), named: map[string][]int{}}
	linesOf := map[string]int{}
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
		lineName := strings.TrimSuffix(key, "_ch1")
		if linesOf[key]++; linesOf[key] > 1 {
			lineName += "#" + strconv.Itoa(linesOf[key])
		}
		for j := 1; j < len(header); j++ {
			facts := taggedFacts(key, line[j])
			if facts == nil && line[j] != "" {
				facts = []fact{{lineName, line[j]}}
			}
			for _, f := range facts {
				if err := described.add(j, f); err != nil {
					return nil, err
				}
			}
		}
	}
	return described.rows, nil
}

type fact struct{ name, value string }

// factRows collects facts, in a row for each name.
type factRows struct {
	width int
	rows  [][]string
	// named lists the rows of each name in lower case, which submitters do not keep to.
	named map[string][]int
}

// add records a fact of sample j. A name that a sample repeats needs a further row.
func (r *factRows) add(j int, f fact) error {
	const mostRows = 2000
	key := strings.ToLower(f.name)
	for _, i := range r.named[key] {
		if r.rows[i][j] == "" {
			r.rows[i][j] = f.value
			return nil
		}
	}
	if len(r.rows) == mostRows {
		return fmt.Errorf("its samples have more than the limit of %d characteristics", mostRows)
	}
	row := make([]string, r.width)
	row[0], row[j] = f.name, f.value
	r.named[key], r.rows = append(r.named[key], len(r.rows)), append(r.rows, row)
	return nil
}
