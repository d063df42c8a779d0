// Package frame is what the parsers of typed files hand over: named columns of
// numbers or text. It also has the small tools that they share.
package frame

import (
	"math"
	"time"
)

// Frame is one data set.
type Frame struct {
	// Format describes the file, such as "Stata 118".
	Format   string
	Rows     int
	Columns  []Column
	Warnings []string
	// Undecoded names the text's encoding, if that has no Decoder.
	Undecoded string
}

// Column is one variable.
type Column struct {
	Name string
	// Labels leaves out the codes that mean a missing value.
	Labels []Label
	// Read stores the values in dst, which has room for just the Frame's rows.
	Read func(dst []Value) error
}

// Value is text, if Text is not empty, and otherwise a number. NaN is a missing value.
type Value struct {
	Number float64
	Text   string
}

// Missing is the value of an empty cell.
var Missing = Value{Number: math.NaN()}

// Text returns text as a value. Empty text is missing.
func Text(text string) Value { return Value{Number: math.NaN(), Text: text} }

// Label is the meaning of one code.
type Label struct {
	Code Value
	Text string
}

// Reserve asks for room before a parser unpacks that many more bytes.
type Reserve func(bytes int64) error

// Clock turns a count of time into a date. Dates are text, so that they never pass for features.
type Clock struct {
	// Epoch is the time of count 0, in seconds from 1970, and Unit is in seconds.
	Epoch, Unit float64
	// WithTime is set if the time of day counts.
	WithTime bool
}

// Day is in seconds, and Epoch1960 is that of SAS and Stata.
const Day, Epoch1960 = 86400, -3653 * 86400

// Value returns a number as a date. The zero Clock leaves it a number.
func (c Clock) Value(count float64) Value {
	if c.Unit == 0 {
		return Value{Number: count}
	}
	seconds := math.Floor(c.Epoch + count*c.Unit + 1e-4)
	if !(math.Abs(seconds) < 1e12) {
		return Missing
	}
	layout := time.DateOnly
	if c.WithTime {
		layout = time.DateTime
	}
	return Text(time.Unix(int64(seconds), 0).UTC().Format(layout))
}

// Unsupported is the error for a sound file of a kind that is not read.
type Unsupported struct{ What, Advice string }

func (u Unsupported) Error() string {
	return "it is " + u.What + ", which is unsupported: gpna does not read it; " + u.Advice
}
