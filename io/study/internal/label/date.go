package label

import (
	"fmt"
	"strings"
	"time"

	"github.com/gpna/gpna/io/internal/pattern"
)

// DateOrder says which comes first in a date such as 03/04/2020.
type DateOrder int

// The orders.
const (
	UnknownOrder DateOrder = iota
	DayFirst
	MonthFirst
)

var (
	// clock is a time of day after a date. Its zone is ignored, as one study keeps one clock.
	clock = pattern.New(`(?i)[T :]+(\d\d?:\d\d)(:\d\d)?([.,]\d+)? ?([AP]M)? ?(Z|UTC|GMT|[-+]\d\d(:?\d\d)?)?$`)
	// dateShape is three parts, of which one may be a month's name.
	dateShape = pattern.New(`^(\d{1,4}|[A-Za-z]{3,9})[-/., ]+(\d\d?|[A-Za-z]{3,9})[-/., ]+(\d{1,4})$|^(\d\d?)([A-Za-z]{3})(\d{2,4})$|^(19\d\d|20\d\d)(\d\d)(\d\d)$`)

	clearLayouts = []string{"2006 1 2", "2 Jan 2006", "2 January 2006", "Jan 2 2006", "January 2 2006", "2006 Jan 2"}
	orderLayouts = map[DateOrder]string{DayFirst: "2 1 2006", MonthFirst: "1 2 2006"}
)

// splitDate returns a date's three parts with spaces between, or "", and its time of day in days.
func splitDate(text string) (date string, fraction float64) {
	if parts := clock.FindStringSubmatch(text); parts != nil {
		layout := "15:04"
		if parts[2] != "" {
			layout += ":05"
		}
		if parts[4] != "" {
			layout = strings.Replace(layout, "15", "3", 1) + "PM"
		}
		t, err := time.Parse(layout, parts[1]+parts[2]+strings.ToUpper(parts[4]))
		if err != nil {
			return "", 0
		}
		text, fraction = strings.TrimSuffix(text, parts[0]), t.Sub(t.Truncate(24*time.Hour)).Hours()/24
	}
	parts := dateShape.FindStringSubmatch(text)
	if parts == nil {
		return "", 0
	}
	return strings.Join(strings.Fields(strings.Join(parts[1:], " ")), " "), fraction
}

// LooksLikeDate tells whether text is written as a date, though Date may not be able to tell which.
func LooksLikeDate(text string) bool {
	if _, numeric := Number(text); numeric {
		_, err := Date(text, UnknownOrder)
		return err == nil
	}
	date, _ := splitDate(text)
	return date != ""
}

// OrderOf finds the order from the first date that can be read only one way.
func OrderOf(texts []string) DateOrder {
	for _, text := range texts {
		_, dayErr := Date(text, DayFirst)
		_, monthErr := Date(text, MonthFirst)
		if dayErr == nil && monthErr != nil {
			return DayFirst
		} else if dayErr != nil && monthErr == nil {
			return MonthFirst
		}
	}
	return UnknownOrder
}

// Date returns a date as a spreadsheet counts it: in days since 30 December 1899.
func Date(text string, order DateOrder) (days float64, err error) {
	const secondsInDay, unixEpoch = 86400, 25569
	date, fraction := splitDate(text)
	read := func(layout string) bool {
		t, err := time.Parse(layout, date)
		days = float64(t.Unix()/secondsInDay+unixEpoch) + fraction
		return err == nil
	}
	for _, layout := range clearLayouts {
		if read(layout) {
			return days, nil
		}
	}
	if order != UnknownOrder && read(orderLayouts[order]) {
		return days, nil
	}
	if order == UnknownOrder && (read(orderLayouts[DayFirst]) || read(orderLayouts[MonthFirst])) {
		return 0, fmt.Errorf("%q could have its day or its month first; write the dates as YYYY-MM-DD", text)
	}
	return 0, fmt.Errorf("%q is not a date like the others, with a year of four digits; write the dates as YYYY-MM-DD", text)
}
