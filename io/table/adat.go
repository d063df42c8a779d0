package table

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gpna/gpna/io/internal/pattern"
)

var adatStart = pattern.New(`^"?(\^HEADER|!Checksum)\b`)

// findADAT reads the top of a SomaScan file. After ^TABLE_BEGIN, indented lines
// describe the aptamers, and then one names the columns that describe the samples:
//
//	                   SeqId   10000-28  10001-7
//	                   Target  CRBB2     c-Raf
//	PlateId  SampleId
//	P1       S1                476.5     310.1
func findADAT(h *head, t *Table) (layout, error) {
	d := h.reader.dialect
	l := layout{dialect: d}
	var described [][]string
	for begun, kept := false, 0; l.header == nil; h.skip(1) {
		if err := h.refill(); err != nil {
			return layout{}, err
		}
		if len(h.records) == 0 {
			return layout{}, errors.New("it is a SomaScan file that is cut off before its table; download it again")
		}
		text := h.bytes(h.records[0])
		switch first := d.split(text, 1)[0]; {
		case d.isBlank(text):
		case !begun:
			begun = first == "^TABLE_BEGIN"
		case first != "":
			l.header, l.headerLine = d.rawFields(text), h.records[0].line
		default:
			if kept += len(text); kept > maxLine {
				return layout{}, errLongLine
			}
			described = append(described, d.rawFields(text))
		}
	}
	l.trimHeader()
	labels := len(l.header) // the column of the indented lines' labels, which is blank in the samples' lines
	k := slices.IndexFunc(described, func(row []string) bool { return len(row) > labels && Clean(row[labels]) == "SeqId" })
	if k < 0 {
		return layout{}, fmt.Errorf("it is a SomaScan file without a line of SeqIds that starts after the %d names on line %d", labels, l.headerLine)
	}
	l.header = slices.Concat(l.header, []string{""}, described[k][labels+1:])
	l.cols = labels + 1
	l.trimHeader()
	l.cols = len(l.header)
	for _, fields := range slices.Delete(described, k, k+1) {
		if len(fields) <= labels || len(l.annotations) == sampleLines {
			continue
		}
		row := make([]string, l.cols)
		row[0] = fields[labels]
		copy(row[labels+1:], fields[labels+1:])
		l.annotations = append(l.annotations, row)
	}
	t.settleLayout("SomaScan .adat", Rows, [2]int{1 + len(l.annotations), labels})
	return l, h.refill()
}
