package xlsx

import (
	"encoding/xml"
	"math"
	"strconv"
	"strings"

	"github.com/gpna/gpna/io/internal/pattern"
	"github.com/gpna/gpna/io/table/internal/frame"
)

// The days from 1970 back to serial number 0, in each of Excel's two date systems.
const daysTo1900, daysTo1904 = -25569, -24107

// literals are the parts of a number format that are shown as they stand, and its colours and conditions.
var literals = pattern.New(`"[^"]*"|[\\_*].|\[[^\]]*\]`)

// showsDate tells whether a number format shows a day, a month or a year. Times of day and durations stay numbers.
func showsDate(id int, custom map[int]string) bool {
	code, defined := custom[id]
	if !defined { // ECMA-376 part 1, 18.8.30, with the East Asian formats
		return id >= 14 && id <= 17 || id == 22 || id >= 27 && id <= 31 || id == 36 || id >= 50 && id <= 54 || id == 57 || id == 58
	}
	code = strings.ToLower(literals.ReplaceAllString(code, ""))
	return !strings.ContainsAny(code, "#?") && (strings.Contains(code, "yy") || strings.Contains(code, "mmm") || strings.Contains(code, "d") && strings.Contains(code, "m"))
}

func (w *Workbook) readStyles(d *xml.Decoder) error {
	var styles struct {
		Formats []struct {
			ID   int    `xml:"numFmtId,attr"`
			Code string `xml:"formatCode,attr"`
		} `xml:"numFmts>numFmt"`
		Cells []struct {
			Format int `xml:"numFmtId,attr"`
		} `xml:"cellXfs>xf"`
	}
	if err := d.Decode(&styles); err != nil {
		return err
	}
	custom := map[int]string{}
	for _, format := range styles.Formats {
		custom[format.ID] = format.Code
	}
	w.dateStyles = map[string]bool{}
	for k, cell := range styles.Cells {
		if showsDate(cell.Format, custom) {
			w.dateStyles[strconv.Itoa(k)] = true
		}
	}
	return nil
}

// date writes a serial number as the date that its cell shows, so that it never passes for a measurement.
func (w *Workbook) date(serial string) string {
	days, err := strconv.ParseFloat(strings.TrimSpace(serial), 64)
	const leapDay, lastDay = 60, 2958465 // Excel counts a 29 February 1900, and ends with the year 9999
	if err != nil || !(days >= 1 && days <= lastDay) {
		return serial
	}
	if w.epoch == daysTo1900 && days < leapDay {
		days++
	}
	clock := frame.Clock{Epoch: w.epoch * frame.Day, Unit: 1, WithTime: days != math.Trunc(days)}
	return clock.Value(math.Round(days * frame.Day)).Text
}
