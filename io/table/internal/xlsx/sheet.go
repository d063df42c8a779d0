package xlsx

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"strconv"
	"strings"
)

// The size of a sheet.
const maxRows, maxColumns = 1 << 20, 1 << 14

// Row is a row's values, up to its last. Number counts from 1.
type Row struct {
	Number int
	Cells  []string
}

// FormulaError is a formula whose result the file does not hold.
type FormulaError struct{ Cell string }

func (e *FormulaError) Error() string {
	return fmt.Sprintf("cell %s has a formula, but no stored value; open the workbook in a spreadsheet program, recalculate it and save it", e.Cell)
}

// Rows calls visit, in order, with each row of sheet k that has a value. Numbers
// have all their digits, whatever their format shows, and dates are text. visit must not keep the cells.
func (w *Workbook) Rows(k int, visit func(Row) error) error {
	return w.decode(w.sheetParts[k], func(d *xml.Decoder) error {
		if err := enterRoot(d); err != nil {
			return err
		}
		s := sheetReader{book: w, decoder: d}
		err := eachNamed(d, "sheetData", func(xml.StartElement) error {
			return eachNamed(d, "row", func(e xml.StartElement) error {
				if err := s.readRow(e); err != nil || len(s.row.Cells) == 0 {
					return err
				}
				return visit(s.row)
			})
		})
		// XlsxWriter stores 0 for every formula, and leaves the work to Excel.
		if err == nil && w.stale && s.firstFormula != "" && !s.calculated {
			return &FormulaError{s.firstFormula}
		}
		return err
	})
}

type sheetReader struct {
	book    *Workbook
	decoder *xml.Decoder
	row     Row
	column  int // of the latest cell, from 1

	firstFormula string
	// calculated is set once a formula has a value other than 0.
	calculated bool
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (s *sheetReader) readRow(e xml.StartElement) error {
	number := s.row.Number + 1
	if given := attribute(e, "r"); given != "" {
		number, _ = strconv.Atoi(given) // 0 is refused below
	}
	if number <= s.row.Number || number > maxRows {
		return fmt.Errorf("row %d comes after row %d", number, s.row.Number)
	}
	s.row, s.column = Row{number, s.row.Cells[:0]}, 0
	return eachNamed(s.decoder, "c", s.readCell)
}

func (s *sheetReader) readCell(e xml.StartElement) error {
	if s.column = cmp.Or(columnNumber(attribute(e, "r")), s.column+1); s.column > maxColumns {
		return fmt.Errorf("row %d has a cell past the last column", s.row.Number)
	}
	var value string
	var formula, stored bool
	err := eachChild(s.decoder, func(child xml.StartElement) (err error) {
		switch child.Name.Local {
		case "v":
			value, err = readText(s.decoder)
			stored = true
		case "is":
			value, err = readRichText(s.decoder)
			stored = true
		default:
			formula, err = formula || child.Name.Local == "f", s.decoder.Skip()
		}
		return err
	})
	if err != nil {
		return err
	}
	kind := attribute(e, "t")
	if formula {
		// Only a formula for text can have an empty result.
		if !stored || value == "" && kind != "str" && kind != "inlineStr" {
			return &FormulaError{s.place()}
		}
		if s.calculated = s.calculated || value != "0"; s.firstFormula == "" {
			s.firstFormula = s.place()
		}
	}
	switch {
	case kind == "s" && value != "":
		k, err := strconv.Atoi(strings.TrimSpace(value))
		if err != nil || k < 0 || k >= len(s.book.shared) {
			return fmt.Errorf("the text of cell %s is missing", s.place())
		}
		value = s.book.shared[k]
	case kind == "str":
		value = unescape(value)
	case (kind == "" || kind == "n") && s.book.dateStyles[attribute(e, "s")]:
		value = s.book.date(value)
	}
	if strings.TrimSpace(value) != "" {
		for len(s.row.Cells) < s.column {
			s.row.Cells = append(s.row.Cells, "")
		}
		s.row.Cells[s.column-1] = value
	}
	return nil
}

// columnNumber returns 28 for AB7, and 0 if the reference has no letters.
func columnNumber(reference string) (number int) {
	for _, b := range []byte(reference) {
		if letter := b | 0x20; letter >= 'a' && letter <= 'z' && number <= maxColumns {
			number = 26*number + int(letter-'a') + 1
		}
	}
	return number
}

// place names the latest cell as Excel does.
func (s *sheetReader) place() string {
	name := strconv.Itoa(s.row.Number)
	for n := s.column; n > 0; n = (n - 1) / 26 {
		name = string(rune('A'+(n-1)%26)) + name
	}
	return name
}
