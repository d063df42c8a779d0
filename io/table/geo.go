package table

import (
	"bytes"
	"errors"
	"fmt"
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
		if err := h.refill(); err != nil {
			return layout{}, err
		}
		if len(h.records) == 0 {
			return layout{}, errors.New("it is a GEO series matrix that is cut off before its table; download it again")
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
	t.settleLayout("GEO series matrix", Columns, [2]int{1 + len(l.annotations), 1})
	return l, nil
}

func describesSamples(key string) bool {
	name, ok := strings.CutPrefix(key, "!Sample_")
	return ok && (name == "title" || name == "geo_accession" || name == "description" ||
		strings.HasPrefix(name, "source_name") || strings.HasPrefix(name, "characteristics"))
}
