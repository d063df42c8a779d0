package table

import (
	"fmt"
	"strconv"
	"time"

	"github.com/gpna/gpna/io/internal/pattern"
	"github.com/gpna/gpna/io/words"
)

// A spreadsheet takes genes such as SEPT2, MARCH1, DEC1, OCT4, FEB3, APR1 and NOV1 for dates.
const (
	geneMonth   = `(feb|mar|mär|mrz|apr|sep|oct|okt|nov|dec|dez)[a-z]{0,6}\.?`
	numberedDay = `(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](\d\d)?\d\d)([ T]00:00(:00)?Z?)?`
)

var (
	// R's make.names puts an X before a digit, and points for dashes.
	writtenDate = pattern.New(`(?i)^X?(\d\d?[-. /]+` + geneMonth + `([-. /]\d{2,4})?|` + geneMonth + `[-/ ]\d\d?|` + numberedDay + `)$`)
	geneSymbol  = pattern.New(`^[A-Z][A-Za-z0-9.-]{1,14}$`)
)

// warnOfDates looks for dates among gene symbols, wherever a table may have its names.
func warnOfDates(t *Table) {
	const searchedColumns = 3
	dates := datesAmongGenes(t, Columns, 0)
	for j := 0; j < min(t.Len(Columns), searchedColumns) && dates == nil; j++ {
		dates = datesAmongGenes(t, Rows, j)
	}
	if dates != nil {
		t.Warnings = append(t.Warnings, fmt.Sprintf("a spreadsheet seems to have turned %s, such as SEPT2 or MARCH1, into dates: %s; restore them from the original data",
			words.Count(len(dates), "gene name"), words.Some(dates)))
	}
}

// datesAmongGenes returns the dates along one row or column, if most of its other cells could be genes.
func datesAmongGenes(t *Table, along Axis, across int) (dates []string) {
	const sampled = 200
	count, symbols, others := t.Len(along), 0, 0
	for k := 1; k < count; k += count/sampled + 1 {
		if name := t.Text(along.At(k, across)); geneSymbol.MatchString(name) {
			symbols++
		} else if name != "" && !isDate(name) {
			others++
		}
	}
	if symbols <= 4*others {
		return nil
	}
	for k := 1; k < count; k++ {
		if name := t.Text(along.At(k, across)); isDate(name) {
			dates = append(dates, name)
		}
	}
	if 2*len(dates) >= count {
		return nil
	}
	return dates
}

func isDate(name string) bool {
	if len(name) < 5 || len(name) > 20 {
		return false
	}
	plain := true
	for i := range len(name) {
		plain = plain && name[i] != '-' && name[i] != '.' && name[i] != '/' && name[i] != ' '
	}
	if !plain {
		return writtenDate.MatchString(name)
	}
	if len(name) != 5 || name[0] != '3' && name[0] != '4' {
		return false
	}
	// A workbook stores a date as a count of days.
	days, err := strconv.Atoi(name)
	year, month, day := time.Date(1899, 12, 30+days, 0, 0, 0, 0, time.UTC).Date()
	return err == nil && year >= 2000 && day <= 15 && (month >= time.September || month >= time.February && month <= time.April)
}
