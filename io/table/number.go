package table

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"github.com/gpna/gpna/engine"
)

// IsMissing tells whether text is one of the usual spellings of a missing value.
// "None" and "-" are not among them, since either can name a class; they count
// as missing only where a number is due.
func IsMissing(text string) bool {
	if len(text) > 20 {
		return false
	}
	switch strings.Trim(strings.ToLower(text), "[]<>") {
	case "", "na", "n/a", "n.a.", "#n/a", "#na", "nan", "-nan", "null", "nil", ".", "?", "--", "'--", "---", `\n`,
		"missing", "no data", "unknown", "not available", "not applicable", "not evaluated", "not reported", "discrepancy", "pending":
		return true
	}
	return false
}

func isMissingNumber(text string) bool {
	return IsMissing(text) || text == "-" || text == "–" || text == "—" || strings.EqualFold(text, "none")
}

// kind is what a field looks like, whichever the decimal mark.
type kind int

const (
	missingKind kind = iota
	numberKind
	wordKind
)

func kindOf(text string) kind {
	if _, _, ok := spelling(text); ok {
		return numberKind
	}
	if isMissingNumber(text) {
		return missingKind
	}
	if _, ok := logical(text); ok {
		return numberKind
	}
	return wordKind
}

func logical(text string) (value float64, ok bool) {
	if strings.EqualFold(text, "true") {
		return 1, true
	}
	return 0, strings.EqualFold(text, "false")
}

// marks is the set of decimal marks under which some text is a number.
type marks int

const (
	pointMark marks = 1 << iota
	commaMark
	eitherMark = pointMark | commaMark
)

var typography = strings.NewReplacer("−", "-", "–", "-", "’", "'")

// isGrouped tells whether text is a number whose digits are in thousands, as in 1,234.5 or 1 234.5.
func isGrouped(text string, separator, mark byte) bool {
	digits := func() (count int) {
		for ; text != "" && text[0]-'0' <= 9; text = text[1:] {
			count++
		}
		return count
	}
	if text != "" && (text[0] == '-' || text[0] == '+') {
		text = text[1:]
	}
	if strings.HasPrefix(text, "0") {
		return false
	}
	leading, groups := digits(), 0
	for ; text != "" && (text[0] == separator || text[0] == '\'' || text[0] == ' '); groups++ {
		if text = text[1:]; digits() != 3 {
			return false
		}
	}
	if text != "" && text[0] == mark {
		text = text[1:]
		digits()
	}
	return leading >= 1 && leading <= 3 && groups > 0 && text == ""
}

// spelling returns text in ASCII, and the marks under which it is a number.
// A percent sign is a unit: 5% is 5.
func spelling(text string) (ascii string, valid marks, ok bool) {
	if !isPlain(text) {
		text = typography.Replace(width.Narrow.String(text))
	}
	if number, percent := strings.CutSuffix(text, "%"); percent {
		text = strings.TrimSuffix(number, " ")
	}
	if text == "" || strings.ContainsFunc(text, isForeignToNumbers) {
		return text, 0, false
	}
	points, commas := strings.Count(text, "."), strings.Count(text, ",")
	if points+commas <= 1 && isFloat(strings.Replace(text, ",", ".", 1)) {
		valid = [2][2]marks{{eitherMark, commaMark}, {pointMark}}[points][commas]
	}
	if valid&pointMark == 0 && isGrouped(text, ',', '.') {
		valid |= pointMark
	}
	if valid&commaMark == 0 && isGrouped(text, '.', ',') {
		valid |= commaMark
	}
	return text, valid, valid != 0
}

func isForeignToNumbers(r rune) bool {
	return (r < '0' || r > '9') && !strings.ContainsRune("+-.,eE' ", r)
}

func isFloat(text string) bool {
	value, err := strconv.ParseFloat(text, 64)
	return err == nil || math.IsInf(value, 0)
}

// numberStyle is how one file writes its numbers.
type numberStyle struct {
	// mark is the decimal mark. It is 0 if the file could have either.
	mark byte
	// settled is set if the file or the user has shown which mark it is.
	settled bool
	// grouped is set if the other mark is known to group thousands.
	grouped bool
	// storedPoints is set if the file stores numbers, which reach the parser with
	// decimal points. The rest of the style is then for numbers that were typed as text.
	storedPoints bool
}

// styleOf finds the style from some of a file's fields, unless mark gives it.
func styleOf(fields []string, sep, mark byte) numberStyle {
	if mark != 0 {
		return numberStyle{mark: mark, settled: true, grouped: true}
	}
	var votes [eitherMark + 1]int
	var grouped [eitherMark + 1]bool
	var doubtfulPoint, doubtfulComma bool
	for _, field := range fields {
		text, valid, _ := spelling(field)
		point, comma := strings.Contains(text, "."), strings.Contains(text, ",")
		votes[valid]++
		grouped[valid] = grouped[valid] || valid == pointMark && comma || valid == commaMark && point
		doubtfulPoint = doubtfulPoint || valid == eitherMark && point
		doubtfulComma = doubtfulComma || valid == eitherMark && comma
	}
	switch {
	case votes[commaMark] > votes[pointMark]:
		return numberStyle{mark: ',', settled: true, grouped: grouped[commaMark]}
	case votes[pointMark] > 0:
		return numberStyle{mark: '.', settled: true, grouped: grouped[pointMark]}
	case sep == ';' && doubtfulPoint:
		// Semicolons come from places where 1.234 is over a thousand.
		return numberStyle{}
	case sep == ';' && doubtfulComma:
		return numberStyle{mark: ',', settled: true}
	}
	return numberStyle{mark: '.'}
}

// wordError is text that is nothing like a number.
type wordError string

func (e wordError) Error() string {
	if _, below := (numberStyle{mark: '.', grouped: true}).belowLimit(string(e)); below {
		return fmt.Sprintf("%q is a value below a detection limit, which is small rather than missing at random; give --below-limit half, or replace it with a number", Shorten(string(e)))
	}
	if aboveNote.MatchString(string(e)) {
		return fmt.Sprintf("%q is a value above the limit of quantification, which is large rather than missing at random; replace it with a number, such as that limit", Shorten(string(e)))
	}
	return fmt.Sprintf("%q is not a number; correct it, or write NA if it is missing", Shorten(string(e)))
}

// parse reads every spelling of a number that scanNumbers leaves.
func (s numberStyle) parse(text string) (float64, error) {
	ascii, valid, ok := spelling(text)
	if !ok {
		return parseWord(text)
	}
	point, comma := strings.Contains(ascii, "."), strings.Contains(ascii, ",")
	mark := s.mark
	switch foreign := point && mark != '.' || comma && mark != ','; {
	case s.storedPoints && valid&pointMark != 0 && !comma:
		mark = '.'
	case valid == eitherMark && foreign && !s.grouped:
		return emptyCell, fmt.Errorf("%q could have a decimal mark or a thousands separator; say which with --decimal point or --decimal comma", text)
	case valid != eitherMark:
		mark = [...]byte{pointMark: '.', commaMark: ','}[valid]
		if s.settled && mark != s.mark {
			return emptyCell, fmt.Errorf("%q does not have the file's decimal mark, %q; correct it, or set the mark with --decimal", text, s.mark)
		}
	}
	value, _ := strconv.ParseFloat(strings.Map(func(r rune) rune {
		switch {
		case r == rune(mark):
			return '.'
		case strings.ContainsRune(".,' ", r):
			return -1
		}
		return r
	}, ascii), 64) // it is well formed, and an overflow gives ±Inf
	if math.Abs(value) > engine.MaxMagnitude {
		return emptyCell, fmt.Errorf("%s is beyond the limit of ±%g; rescale it", Shorten(text), engine.MaxMagnitude)
	}
	return value, nil
}

func parseWord(text string) (float64, error) {
	if isMissingNumber(text) {
		return emptyCell, nil
	}
	if value, ok := logical(text); ok {
		return value, nil
	}
	switch strings.ToLower(strings.TrimLeft(text, "+-−")) {
	case "inf", "infinity", "∞":
		return emptyCell, fmt.Errorf("%q is infinite, as the log of 0 is; replace it with a finite number, or with NA", text)
	}
	return emptyCell, wordError(text)
}

// parseLong reads the fractions that scanNumbers gives up on, such as those
// with 20 digits or no leading zero, so that they need not be kept as text.
func parseLong(text []byte, mark byte) (value float64, ok bool) {
	k := bytes.IndexByte(text, mark)
	if k < 0 || len(bytes.Trim(text[:k], "0123456789+-")) > 0 || len(bytes.Trim(text[k+1:], "0123456789+-eE")) > 0 {
		return 0, false
	}
	value, err := strconv.ParseFloat(string(text[:k])+"."+string(text[k+1:]), 64)
	return value, err == nil && math.Abs(value) <= engine.MaxMagnitude
}
