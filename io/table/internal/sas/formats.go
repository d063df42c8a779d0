// Package sas reads SAS data sets: transport files as SAS's paper TS-140 describes
// them, and .sas7bdat files and their catalogs of value labels, whose layouts are
// known from the sas7bdat, ReadStat and Parso projects.
package sas

import (
	"strings"

	"github.com/gpna/gpna/io/internal/pattern"
	"github.com/gpna/gpna/io/table/internal/frame"
)

var (
	dateTimeFormat = pattern.New(`^(DATETIME|DATEAMPM|MDYAMPM|DT(DATE|MONYY|WKDATX|YEAR|YYQC)|[BE]8601(D[NTXZ]|LX)|IS8601D[NTZ]|NLDATM[A-Z]*|EURDFDT)$`)
	dateFormat     = pattern.New(`^(DATE|DAY|DOWNAME|(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|JULDAY|JULIAN|MONNAME|MONTH|MONYY|QTRR?|WEEKDAT[EX]|WEEKDAY|WEEK[UVW]|WORDDAT[EX]|YEAR|YYMON|([BE]|IS)8601DA|NLDATE[A-Z]*|EURDF[A-Z]+|MINGUO|NENGO)$`)
	// plainFormat shows a value as it is.
	plainFormat = pattern.New(`^(|BESTD?X?|[DEFZ]|(COMMA|DOLLAR|EURO|NUM)X?|PERCENTN?|NEGPAREN|PVALUE|NL[A-Z]+|TIME(AMPM)?|TOD|HHMM|MMSS|HOUR|([BE]|IS)8601(T[MZ]|LZ)|\$(|F|CHAR|UPCASE|VARYING|ASCII|QUOTE))$`)
)

// formatName drops a format's width.
func formatName(format string) string {
	return strings.ToUpper(strings.TrimRight(format, "0123456789."))
}

func clockOf(format string) frame.Clock {
	switch {
	case dateTimeFormat.MatchString(format):
		return frame.Clock{Epoch: frame.Epoch1960, Unit: 1, WithTime: true}
	case dateFormat.MatchString(format):
		return frame.Clock{Epoch: frame.Epoch1960, Unit: frame.Day}
	}
	return frame.Clock{}
}

// variable is a field of a row.
type variable struct {
	name, format  string
	offset, width int
	text          bool
}

// DataSet is a frame whose value labels are still in a catalog.
type DataSet struct {
	frame.Frame
	Name      string
	variables []variable
}

// addColumns makes the columns. row returns a row's bytes, and number reads a numeric field.
func (d *DataSet) addColumns(row func(i int) []byte, number func([]byte) float64, decode frame.Decoder) {
	for _, v := range d.variables {
		d.Columns = append(d.Columns, frame.Column{Name: v.name, Read: func(dst []frame.Value) error {
			clock := clockOf(v.format)
			for i := range dst {
				if field := row(i)[v.offset:][:v.width]; v.text {
					dst[i] = frame.Text(decode(field))
				} else {
					dst[i] = clock.Value(number(field))
				}
			}
			return nil
		}})
	}
}

// Label gives the columns their labels from a catalog, which may be nil. It
// names the columns whose formats are neither there nor among SAS's own.
func (d *DataSet) Label(catalog Catalog) (unlabelled []string) {
	for k, v := range d.variables {
		labels, found := catalog[v.format]
		if d.Columns[k].Labels = labels; !found && !plainFormat.MatchString(v.format) && clockOf(v.format) == (frame.Clock{}) {
			unlabelled = append(unlabelled, v.name)
		}
	}
	return unlabelled
}

// fits tells whether a variable lies within a row, and has a width that its type can have.
func (v variable) fits(rowSize int) bool {
	return v.offset >= 0 && v.width >= 0 && v.offset <= rowSize && v.width <= rowSize-v.offset && (v.text || v.width >= 2 && v.width <= 8)
}
